"""The sentences that only the notebook of version 0.2.0 shows."""

from analysis.released.upsampling.replication import checks, rule
from analysis.report.markup import quantity
from analysis.upsampling.page.findings import _and, difference
from analysis.upsampling.replication.study import Study


def slow_pose(study: Study) -> str:
    table = checks.slow_pose(study).set_index("method")
    samples = sum(map(len, study.slow_pose.folds[0].train))
    found = (
        f"{name} has {difference(*table.loc[name, ['gain_percent', 'gain_low', 'gain_high']])}"
        for name in ("Proposed", "Spline")
    )
    return (
        f"From {quantity(table['low_rate_hz'].iloc[0], 'Hz', 0)}, Linear is off by "
        f"{quantity(table['mae_deg']['Linear'], '°', 2)}. Against that, {_and(found)}. At this "
        f"rate a network learns from only {samples:,} samples, "
        "so this does not show what it could do with more."
    )


def signs(study: Study) -> str:
    table, sentences = rule.left_out(study), []
    for sign, words in rule.SIGNS.items():
        total = table[table["sign"] == words].sum(numeric_only=True)
        limit = rule.threshold(rule.cases(study), sign)
        sentences.append(
            f"*{words}*, with its threshold from the other data sets, foresees "
            f"{total['foreseen']:.0f} of the {total['pays']:.0f} cases that pay, and wrongly picks "
            f"{total['false_alarms']:.0f} of the other {total['cases'] - total['pays']:.0f}. From "
            f"all data, its threshold is {quantity(limit, '%', 1)}."
        )
    totals = table.groupby("sign")[["pays", "foreseen", "false_alarms"]].sum()
    if (totals["foreseen"] - totals["false_alarms"] <= totals["pays"] / 2).all():
        sentences.append(
            "So neither sign carries over from one data set to another. The surer test is to run "
            "this chapter on your own high-rate recordings."
        )
    return " ".join(sentences)
