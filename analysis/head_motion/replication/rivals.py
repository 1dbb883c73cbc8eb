"""The tables that go beyond the paper: thresholds, our variant, and the angle of a turn."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule
from analysis.head_motion.method.movements import MOTIONS, lengths_s, turn_deg
from analysis.head_motion.replication.claims import (
    correct_percent,
    direction_percent,
    error_deg,
    hits,
)
from analysis.head_motion.replication.scoring import BOTH_HALVES, counts, judge_movements, rates
from analysis.head_motion.replication.study import Trial
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import Estimate, bootstrap

PAPER, RETUNED = "Paper's method", "Paper's method, retuned"
ADAPTIVE, FIXED = "Adaptive variant", "Variant, one threshold for all"
#: Half the breadth of a head, for recordings that give no `radius_m`.
NOMINAL_RADIUS_M = 0.08
#: Chance is the score of the same detections, moved round the recording by these parts of it.
SHIFTS = np.arange(1, 10) / 10


def threshold_curves(sweep: Sweep) -> pd.DataFrame:
    return pd.DataFrame(
        {"threshold": name, "value": value, **rates(sweep.total(rule))}
        for name, curve in sweep.curves.items()
        for value, rule in curve.items()
    )


def methods(sweep: Sweep) -> pd.DataFrame:
    """Each method on the held-out people."""
    trials, rows = sweep.held_out, []
    for name, rules in _rules(sweep).items():
        found = [trial.find(rule) for trial, rule in zip(trials, rules, strict=True)]
        pairs = [(trial.truth.movements, one) for trial, one in zip(trials, found, strict=True)]
        moved = [
            (trial.truth.movements, _shifted(one, trial, share))
            for trial, one in zip(trials, found, strict=True)
            for share in SHIFTS
        ]
        rows.append(
            {
                "method": name,
                **rates(np.sum([counts(*pair) for pair in pairs], axis=0)),
                "chance_f1_percent": _f1([counts(*pair) for pair in moved]),
                "strict_f1_percent": _f1([counts(*pair, BOTH_HALVES) for pair in pairs]),
                "median_length_s": pd.Series(lengths_s(pd.concat(found))).median(),
            }
        )
    return pd.DataFrame(rows)


def methods_by_kind(sweep: Sweep) -> pd.DataFrame:
    rows = []
    for name, rule in ((PAPER, sweep.study.rule), (ADAPTIVE, sweep.study.variant)):
        true = _judged(sweep.held_out, rule)
        found = pd.concat(trial.find(rule) for trial in sweep.held_out)
        for motion in MOTIONS:
            of_kind, correct = true[true["motion"] == motion], hits(true, motion)
            detections = (found["motion"] == motion).sum()
            rows.append(
                {
                    "method": name,
                    "motion": motion,
                    "movements": len(of_kind),
                    "recall_percent": correct_percent(of_kind).mean(),
                    "precision_percent": 100 * len(correct) / detections if detections else np.nan,
                    "direction_right_percent": direction_percent(correct).mean(),
                }
            )
    return pd.DataFrame(rows)


def f1_gain(sweep: Sweep, baseline: str = PAPER) -> Estimate:
    """The variant's F1 less another method's, in points, resampled over held-out people."""
    rules = _rules(sweep)
    if baseline not in rules:
        raise NotComputable("a second participant with ground truth")
    rows = [
        [number for rule in pair for number in counts(trial.truth.movements, trial.find(rule))]
        for trial, *pair in zip(sweep.held_out, rules[ADAPTIVE], rules[baseline], strict=True)
    ]
    people = pd.Index([trial.recording.participant for trial in sweep.held_out])
    units = pd.DataFrame(rows).groupby(people).sum()
    return bootstrap(units, lambda u: _f1(u[:, :3]) - _f1(u[:, 3:]), seed=sweep.study.seed)


def found_turns(sweep: Sweep) -> dict[str, pd.DataFrame]:
    """For each detector, the correctly detected turns that have a true and an estimated angle."""
    turns = {
        name: hits(_judged(sweep.held_out, rule), "yaw").dropna(subset="angle_deg")
        for name, rule in ((PAPER, sweep.study.rule), (ADAPTIVE, sweep.study.variant))
    }
    if any(len(table) < 2 for table in turns.values()):
        raise NotComputable("correctly detected turns with a true angle")
    return turns


def turn_angles(sweep: Sweep) -> pd.DataFrame:
    """The error of the estimated angle, beside that of always answering 0°."""
    return pd.DataFrame(
        {
            "method": name,
            "turns": len(turns),
            "mean_size_deg": turns["angle_deg"].abs().mean(),
            "mean_error_deg": error_deg(turns).mean(),
            "median_error_deg": error_deg(turns).median(),
            "estimate_over_true": (turns["found_angle_deg"] / turns["angle_deg"]).median(),
        }
        for name, turns in found_turns(sweep).items()
    )


def _rules(sweep: Sweep) -> dict[str, list[Rule]]:
    """Each method's rule for each held-out trial. One person alone leaves no one to tune on."""
    people = [trial.recording.participant for trial in sweep.held_out]
    rules: dict[str, list[Rule]] = {PAPER: [sweep.study.rule] * len(people)}
    with suppress(NotComputable):
        rules[RETUNED] = [sweep.best_without(person, sweep.paper_grid) for person in people]
        rules[FIXED] = [sweep.best_without(person, sweep.fixed_grid) for person in people]
    return rules | {ADAPTIVE: [sweep.study.variant] * len(people)}


def _judged(trials: Sequence[Trial], rule: Rule) -> pd.DataFrame:
    """The true movements with their detections, in which every turn has an angle."""
    tables = []
    for trial in trials:
        found = trial.find(rule)
        nominal = turn_deg(found["travel_m"], NOMINAL_RADIUS_M, trial.head.mounting.side)
        found = found.assign(angle_deg=found["angle_deg"].fillna(nominal))
        tables.append(judge_movements(trial.truth.movements, found))
    return pd.concat(tables, ignore_index=True)


def _shifted(found: pd.DataFrame, trial: Trial, share: float) -> pd.DataFrame:
    first_s, span_s = trial.truth.covered.min(), np.ptp(trial.truth.covered)
    start_s = first_s + (found["start_s"] - first_s + share * span_s) % span_s
    return found.assign(start_s=start_s, end_s=start_s + lengths_s(found)).sort_values("start_s")


def _f1(rows: Sequence[np.ndarray] | np.ndarray) -> float:
    return rates(np.sum(rows, axis=0))["f1_percent"]
