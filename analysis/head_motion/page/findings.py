"""The sentences of the chapter that hold a result."""

from contextlib import suppress
from functools import partial

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.movements import MOTIONS, TILTS, lengths_s
from analysis.head_motion.method.parameters import TruthRule
from analysis.head_motion.replication import claims, rivals, tables
from analysis.head_motion.replication.scoring import counts
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import gyroscope_truth
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import Estimate
from analysis.report.markup import quantity
from analysis.report.paper import load_paper

TARGET_GAIN_POINTS = 15
_percent = partial(quantity, unit="%", decimals=1)
_degrees = partial(quantity, unit="°", decimals=1)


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
        for value, claim in zip(_values(study), paper.values(), strict=True)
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
    gain, table = rivals.f1_gain(sweep), rivals.methods(sweep).set_index("method")
    if sweep.study.movements.empty:
        raise NotComputable("true movements")
    ours, paper = table.loc[rivals.ADAPTIVE], table.loc[rivals.PAPER]
    where = "people who had no part in its design"
    if sweep.study.simulated:
        where = "the simulator, on which it was designed"
    return (
        f"On {where}, our variant has an F1 (the harmonic mean of "
        f"recall and precision) of **{_percent(ours['f1_percent'])}** against the paper method's "
        f"{_percent(paper['f1_percent'])}. The difference, {_points(gain)}, "
        f"{'meets' if gain.value >= TARGET_GAIN_POINTS else 'misses'} the target of "
        f"+{TARGET_GAIN_POINTS}; under a stricter match, which long detections fail, it is "
        f"{_signed(ours['strict_f1_percent'] - paper['strict_f1_percent'])}."
    )


def cued_protocol(study: Study) -> str:
    """The claims' measures on the simulator, beside the published and the measured ones."""
    paper = load_paper("head_motion").claims
    columns = {"Published, cued": [float(claim.paper_value) for claim in paper.values()]}
    if study.labelled and not study.simulated:
        columns["Measured"] = _values(study)
    columns["Simulated, cued"] = _values(study.cued)
    names = ("Recall", "Precision", "Turn direction", "Pitch error", "Roll error")
    rows = [["Measure", *columns], ["---", *["--:"] * len(columns)]]
    for name, claim, *values in zip(names, paper.values(), *columns.values(), strict=True):
        rows.append([name, *(quantity(value, claim.unit, 1) for value in values)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def truth_check(study: Study) -> str:
    """The gyroscope's rule against movements that are known."""
    cued, rule = study.cued, study.settings.of(TruthRule)
    totals = [
        counts(trial.truth.movements, derived.movements)
        for trial in cued.trials
        if trial.truth.source == "events"
        and (derived := gyroscope_truth(trial.recording, trial.head, rule))
    ]
    if not totals:
        raise NotComputable("simulated recordings with a gyroscope and known movements")
    correct, true, found = sum(totals[1:], totals[0])
    return (
        f"On the simulator, the gyroscope rule recovers {correct} of {true} known movements, and "
        f"adds {found - correct}. Natural movement has no such clear ends."
    )


def errors(study: Study) -> str:
    true, found = study.movements, study.detections
    if true.empty or found.empty:
        raise NotComputable("movements and detections")
    lost, false = true["outcome"].value_counts(), found["outcome"].value_counts()
    return (
        f"Of {len(true) - lost.get('correct', 0)} movements that are not found, "
        f"{lost.get('missed', 0)} have no detection at all and {lost.get('confused', 0)} are "
        f"taken for another kind. Of {len(found) - false.get('correct', 0)} false detections, "
        f"{false.get('small', 0)} lie on a rotation too small to count, "
        f"{false.get('fragment', 0)} on part of a movement of their own kind, and "
        f"{false.get('spurious', 0)} on no rotation. The median movement lasts "
        f"{np.median(lengths_s(true)):.2f} s, and the median detection "
        f"{np.median(lengths_s(found)):.2f} s."
    )


def level_cost(study: Study) -> str:
    table = tables.by_posture(study).set_index(["motion", "head"])["movements"]
    level, _, tilted = tables.POSTURES
    tilts = study.movements["motion"].isin(TILTS).sum()
    return (
        f"Whatever the other thresholds, the level test rules out {table['pitch or roll', level]} "
        f"of {tilts} tilts and {table['yaw', tilted]} of {len(study.movements) - tilts} turns."
    )


def source_of_gain(sweep: Sweep) -> str:
    table = rivals.methods(sweep).set_index("method")
    above = table["f1_percent"] - table["chance_f1_percent"]
    words = (
        "Counting only what each method scores above its own chance level, the variant's F1 "
        f"differs from the paper method's by "
        f"{_signed(above[rivals.ADAPTIVE] - above[rivals.PAPER])} points."
    )
    with suppress(NotComputable):
        retuned, fixed = (rivals.f1_gain(sweep, name) for name in (rivals.RETUNED, rivals.FIXED))
        words += (
            f" Against the retuned method, the difference is {_points(retuned)}. Against one "
            f"threshold for all it is {_points(fixed)}, so adapting to the wearer "
            f"{'adds to the score' if fixed.low > 0 else 'brings no gain that can be shown'}."
        )
    return words


def turn_angle(sweep: Sweep) -> str:
    row = rivals.turn_angles(sweep).iloc[0]
    words = (
        f"With the paper's detector, the angle is off by {_degrees(row['mean_error_deg'])} on "
        f"average. Always answering 0° would be off by {_degrees(row['mean_size_deg'])}."
    )
    if not sweep.study.simulated:
        cued = rivals.turn_angles(Sweep(sweep.study.cued)).iloc[0]
        words += (
            f" For simulated, cued turns, the two errors are {_degrees(cued['mean_error_deg'])} "
            f"and {_degrees(cued['mean_size_deg'])}."
        )
    return words


def _values(study: Study) -> list[float]:
    """The measures of H1 to H5, without intervals."""
    true = study.movements
    return [
        claims.correct_percent(true).mean(),
        claims.correct_percent(study.detections).mean(),
        claims.direction_percent(claims.hits(true, "yaw")).mean(),
        *(claims.error_deg(claims.hits(true, motion)).mean() for motion in TILTS),
    ]


def _points(gain: Estimate) -> str:
    ends = f" (95% interval {_signed(gain.low)} to {_signed(gain.high)}, {gain.over})"
    return f"{_signed(gain.value)} points{'' if gain.needs else ends}"


def _signed(points: float) -> str:
    return ("+" if points > 0 else "") + quantity(points, "", 1)
