"""The sentences of the chapter that hold a result."""

from dataclasses import asdict
from functools import partial

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.movements import TILTS, lengths_s
from analysis.head_motion.method.parameters import Adaptive, Published, TruthRule
from analysis.head_motion.replication import checks, claims, rivals, tables
from analysis.head_motion.replication.scoring import MATCHES, counts
from analysis.head_motion.replication.simulate import PEOPLE
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import gyroscope_truth
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.markup import quantity
from analysis.report.paper import load_paper

#: The value of the parameter `method` for each type of rule.
METHODS = {Published: "paper", Adaptive: "adaptive", Learned: "learned"}
_degrees = partial(quantity, unit="°", decimals=1)


def cued_protocol(study: Study) -> str:
    """The claims' measures on the simulator, beside the published and the measured ones."""
    paper = load_paper("head_motion").claims
    columns = {"Published, cued": [float(claim.paper_value) for claim in paper.values()]}
    if study.labelled and not study.simulated:
        columns["Measured"] = measures(study)
    columns["Simulated, cued"] = measures(study.cued)
    names = ("Recall", "Precision", "Turn direction", "Pitch error", "Roll error")
    rows = [["Measure", *columns], ["---", *["--:"] * len(columns)]]
    for name, claim, *values in zip(names, paper.values(), *columns.values(), strict=True):
        rows.append([name, *(quantity(value, claim.unit, 1) for value in values)])
    words = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    recalls = tables.by_person(study.cued)["recall_percent"]
    if recalls.notna().any():
        words += (
            f"\n\nThe simulated column pools {len(recalls)} wearers, whose recall runs from "
            f"{recalls.min():.0f}% to {recalls.max():.0f}%."
        )
    return words


def truth_check(study: Study) -> str:
    """The gyroscope's rule against movements that are known."""
    cued, rule = study.cued, study.settings.of(TruthRule)
    totals = [
        counts(trial.truth.movements, derived.movements)
        for trial in cued.trials[: len(PEOPLE)]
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


def optical_check(study: Study) -> str:
    row = checks.optical_errors(study).iloc[0]
    if not row["rotations"]:
        raise NotComputable("a rotation with an optical reference")
    return (
        f"On `broad`, which is no head, the tilt at the end of {row['rotations']} rotations is off "
        f"by {_degrees(row['end_error_deg'])} on average, with a median of "
        f"{_degrees(row['median_end_error_deg'])}. The largest error is "
        f"{_degrees(row['largest_end_error_deg'])}, where the sensor leans by "
        f"{row['other_tilt_there_deg']:.0f}° about the other axis: near 90°, both terms of the "
        "paper's ratio vanish. H4 and H5 read the same rotations there, with another forward axis."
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
    level_tilts, tilted_turns = tables.barred_by_level_test(study)
    tilts = study.movements["motion"].isin(TILTS).sum()
    return (
        f"Whatever the other thresholds, the level test rules out {level_tilts} "
        f"of {tilts} tilts and {tilted_turns} of {len(study.movements) - tilts} turns."
    )


def turn_angle(sweep: Sweep) -> str:
    """For the last detector of the table: the learned one, where there is one."""
    row = rivals.turn_angles(sweep).iloc[-1]
    return (
        f"With the {row['method'].lower()}, the angle is off by {_degrees(row['mean_error_deg'])} "
        f"on average, with a median of {_degrees(row['median_error_deg'])}. Always answering 0° "
        f"would be off by {_degrees(row['mean_size_deg'])} on average."
    )


def commands(sweep: Sweep) -> str:
    """What a reader gives `apply` to get each detector of the comparison."""
    rows: dict[tuple[str, str], list[str]] = {}
    for match, method in rivals.comparison(sweep)[["match", "method"]].to_numpy():
        rows.setdefault((method, options(sweep, method, match)), []).append(match)
    lines = ["| Detector | Match | Give `apply` |", "|---|---|---|"]
    for (method, words), matches in rows.items():
        match = "both" if len(matches) > 1 else matches[0]
        lines.append(f"| {method} | {match} | `{words}` |")
    return "\n".join(lines)


def options(sweep: Sweep, method: str, match: str) -> str:
    """The options of `apply` for a detector. Where folds chose differently, most chose these."""
    rule = rivals.usual_rule(sweep, method, MATCHES[match])
    values = rule.decoding if isinstance(rule, Learned) else rule
    default = asdict(type(values)())
    changed = {key: value for key, value in asdict(values).items() if value != default[key]}
    given = {"method": METHODS[type(rule)], **changed}
    if all(trial.head.mounting.level == "usual" for trial in sweep.held_out):
        given["level"] = "usual"
    return " ".join(f"-p {key} {value}" for key, value in given.items())


def measures(study: Study) -> list[float]:
    """The measures of H1 to H5, without intervals."""
    true = study.movements
    return [
        claims.correct_percent(true).mean(),
        claims.correct_percent(study.detections).mean(),
        claims.direction_percent(claims.hits(true, "yaw")).mean(),
        *(study.tilts(motion)["error_deg"].mean() for motion in TILTS),
    ]
