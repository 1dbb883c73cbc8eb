"""The three answers that open the chapter."""

import math

from analysis.report.markup import number, quantity
from analysis.report.standing import Judged, listed
from analysis.upsampling.page import findings
from analysis.upsampling.replication import contest, rule
from analysis.upsampling.replication.study import Study


def does_it_hold(study: Study, judged: Judged) -> str:
    sentences = []
    for key, where in (("U1", "on movement"), ("U7", "on vibration"), ("U6", "in the pose")):
        row = judged.main(key)
        if not math.isnan(row["value"]):
            found = findings.difference(row["value"], row["low"], row["high"])
            sentences.append(
                f"{found} {where}, where the paper has {float(row['paper_value']):g}% less"
            )
    lead = f"Set against linear interpolation, the network has {'; '.join(sentences)}. "
    reason = study.main.shortfall
    preview = f" These figures are a preview: {reason}." if reason else ""
    return f"{lead * bool(sentences)}{judged.summary()}{preview}"


def when(study: Study, judged: Judged) -> str:
    table = rule.cases(study)
    recorded, copies = table[table["copy"] == ""], table[table["copy"] != ""]
    paid, gain = recorded[rule.pays(recorded)], recorded["proposed_percent"]
    names = listed([f"`{name}`" for name in paid["data"].unique()])
    words = (
        f"The gain over linear interpolation runs from {number(gain.min(), 0)} to "
        f"{quantity(gain.max(), '%', 0)} with the kind of signal. But the network has at least "
        f"{rule.PAYS_PERCENT}% less error than the better of two untrained interpolators in "
        f"{len(paid)} of {len(recorded)} kinds{f', all in {names}' * bool(names)}."
    )
    if copies.empty:
        return words
    most = copies[["proposed_percent", "spline_percent"]].max()
    return (
        f"{words} On copies that we low-passed, it does so in {rule.pays(copies).sum()} of "
        f"{len(copies)}. There its gain reaches {quantity(most['proposed_percent'], '%', 0)}, and "
        f"a plain spline's {quantity(most['spline_percent'], '%', 0)}."
    )


def what_to_use(study: Study, judged: Judged) -> str:
    table = contest.contest(study).dropna(subset="compact_percent")
    worth = table[table["compact_low"] > 0]
    gain = contest.unseen(study)["blend_percent"]
    words = (
        "With no high-rate recordings of your device, use our blend of SciPy's `makima` and a "
        f"cubic spline. On unseen data it has {number(1 - gain.max() / 100, 2)} to "
        f"{number(1 - gain.min() / 100, 2)} times the error of the better of the two, so all that "
        "it surely saves is the choice between them."
    )
    if worth.empty:
        return f"{words} Training on these recordings gave no detectable gain."
    return (
        f"{words} With such recordings, train our compact network and check it here: it beat both "
        f"interpolators in {len(worth)} of {len(table)} cases, by up to "
        f"{quantity(worth['compact_percent'].max(), '%', 0)}."
    )
