"""Sentences that only the notebook of version 0.1.0 shows."""

from contextlib import suppress

from analysis.errors import NotComputable
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.page.findings import measures
from analysis.head_motion.replication import claims, rivals, tables
from analysis.head_motion.replication.tuning import Sweep
from analysis.released.head_motion.page.findings import signed
from analysis.released.head_motion.replication.rivals import methods
from analysis.report.claims import Estimate
from analysis.report.markup import quantity
from analysis.report.paper import load_paper

TARGET_GAIN_POINTS = 15


def summary(sweep: Sweep) -> str:
    study, paper = sweep.study, load_paper("head_motion").claims
    if not study.labelled:
        table = tables.table_1(study).set_index("motion")["detections"]
        kinds = ", ".join(f"{table[motion]:,} {motion}" for motion in MOTIONS)
        return (
            f"The paper's method finds **{table['all']:,} movements** ({kinds}). With no "
            "gyroscope and no events file, there is no ground truth to score them against."
        )
    if study.movements.empty:
        return f"The ground truth holds no movement. There are {len(study.detections)} detections."
    recall, precision, direction, pitch, _ = (
        f"**{quantity(value, claim.unit, 1)}** (published: {claim.paper_value}{claim.unit})"
        for value, claim in zip(measures(study), paper.values(), strict=True)
    )
    derived = all(trial.truth.source == "gyroscope" for trial in study.trials)
    words = (
        f"Of {len(study.movements):,} {'gyroscope-derived' if derived else 'true'} movements, "
        f"the paper's method finds {recall}, and "
        f"{precision} of its detections are correct."
    )
    if claims.direction_percent(claims.hits(study.movements, "yaw")).count():
        words += f" Of the turns that it finds, {direction} get the right direction."
    if found := claims.error_deg(claims.hits(study.movements, "pitch")).count():
        true = (study.movements["motion"] == "pitch").sum()
        words += f" The angle of a pitch is off by {pitch}, on the {found} of {true} that it finds."
    return words


def variant(sweep: Sweep) -> str:
    gain, table = rivals.f1_gain(sweep), methods(sweep).set_index("method")
    if sweep.study.movements.empty:
        raise NotComputable("true movements")
    ours, paper = table.loc[rivals.ADAPTIVE], table.loc[rivals.PAPER]
    where = "people who had no part in its design"
    if sweep.study.simulated:
        where = "the simulator, on which it was designed"
    return (
        f"On {where}, our variant has an F1 (the harmonic mean of "
        f"recall and precision) of **{quantity(ours['f1_percent'], '%', 1)}** against the paper "
        f"method's {quantity(paper['f1_percent'], '%', 1)}. The difference, {_points(gain)}, "
        f"{'meets' if gain.value >= TARGET_GAIN_POINTS else 'misses'} the target of "
        f"+{TARGET_GAIN_POINTS}; under a stricter match, which long detections fail, it is "
        f"{signed(ours['strict_f1_percent'] - paper['strict_f1_percent'])}."
    )


def source_of_gain(sweep: Sweep) -> str:
    table = methods(sweep).set_index("method")
    above = table["f1_percent"] - table["chance_f1_percent"]
    words = (
        "Counting only what each method scores above its own chance level, the variant's F1 "
        f"differs from the paper method's by "
        f"{signed(above[rivals.ADAPTIVE] - above[rivals.PAPER])} points."
    )
    with suppress(NotComputable):
        retuned, fixed = (rivals.f1_gain(sweep, name) for name in (rivals.RETUNED, rivals.FIXED))
        words += (
            f" Against the retuned method, the difference is {_points(retuned)}. Against one "
            f"threshold for all it is {_points(fixed)}, so adapting to the wearer "
            f"{'adds to the score' if fixed.low > 0 else 'brings no gain that can be shown'}."
        )
    return words


def _points(gain: Estimate) -> str:
    ends = f" (95% interval {signed(gain.low)} to {signed(gain.high)}, {gain.over})"
    return f"{signed(gain.value)} points{'' if gain.needs else ends}"
