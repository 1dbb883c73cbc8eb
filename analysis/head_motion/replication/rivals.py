"""The tables that go beyond the paper: thresholds, our detectors, and the angle of a turn."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from statistics import mode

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
from analysis.head_motion.replication.retuning import VALUES
from analysis.head_motion.replication.scoring import (
    BOTH_HALVES,
    HALF,
    MATCHES,
    Cover,
    counts,
    judge_movements,
    rates,
)
from analysis.head_motion.replication.study import Trial, find_all
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import Estimate, estimate

PAPER, RETUNED = "Paper's method", "Paper's method, retuned"
ADAPTIVE, FIXED = "Adaptive variant", "Variant, one threshold for all"
LEARNED, REDECODED = "Learned detector", "Learned detector, retuned"
#: Half the breadth of a head, for recordings that give no `radius_m`.
NOMINAL_RADIUS_M = 0.08
#: Chance is the score of the same detections, moved round the recording by these parts of it.
SHIFTS = np.arange(1, 10) / 10


def threshold_curves(sweep: Sweep) -> pd.DataFrame:
    rules = [rule for curve in sweep.curves.values() for rule in curve.values()]
    find_all(sweep.held_out, rules, "Thresholds")
    return pd.DataFrame(
        {"threshold": name, "value": value, **rates(sweep.total(rule))}
        for name, curve in sweep.curves.items()
        for value, rule in curve.items()
    )


def comparison(sweep: Sweep) -> pd.DataFrame:
    """Every detector on the held-out people under both matches, and the learned one's lead."""
    if "comparison" not in sweep.tables:
        sweep.tables["comparison"] = _comparison(sweep)
    return sweep.tables["comparison"]


def _comparison(sweep: Sweep) -> pd.DataFrame:
    rows = []
    for match, cover in MATCHES.items():
        detectors = _rules(sweep, cover)
        for name, rules in detectors.items():
            lead = Estimate(np.nan)
            if LEARNED in detectors and name not in (LEARNED, REDECODED):
                lead = f1_gain(sweep, name, LEARNED, cover)
            rows.append(
                {
                    "match": match,
                    "method": name,
                    **rates(_counts(sweep.held_out, rules, cover).sum(axis=0)),
                    "chance_f1_percent": _chance_f1(sweep.held_out, rules, cover),
                    "turn_direction_percent": _right(_directions(sweep.held_out, rules, cover)),
                    "learned_leads_by_points": lead.value,
                    "low": lead.low,
                    "high": lead.high,
                }
            )
    return pd.DataFrame(rows)


def methods(sweep: Sweep) -> pd.DataFrame:
    """Each method on the held-out people, with one setting for both matches."""
    trials, rows = sweep.held_out, []
    for name, rules in _rules(sweep).items():
        found = pd.concat(map(Trial.find, trials, rules))
        rows.append(
            {
                "method": name,
                **rates(_counts(trials, rules, HALF).sum(axis=0)),
                "chance_f1_percent": _chance_f1(trials, rules, HALF),
                "strict_f1_percent": _f1(_counts(trials, rules, BOTH_HALVES)),
                "median_length_s": pd.Series(lengths_s(found)).median(),
            }
        )
    return pd.DataFrame(rows)


def retuned_settings(sweep: Sweep) -> pd.DataFrame:
    """What the search chose in each fold."""
    table = pd.DataFrame({"parameter": list(VALUES)})
    table["in_this_run"] = [getattr(sweep.study.rule, name) for name in VALUES]
    for match, cover in MATCHES.items():
        chosen = sweep.folds.retuned(cover)
        for number, (person, *_) in enumerate(sweep.folds.groups, start=1):
            table[f"{match}_{number}"] = [getattr(chosen[person], name) for name in VALUES]
    return table


def methods_by_kind(sweep: Sweep) -> pd.DataFrame:
    rows = []
    for name, rules in _untuned(sweep).items():
        true = _judged(sweep.held_out, rules)
        found = pd.concat(map(Trial.find, sweep.held_out, rules))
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


def f1_gain(
    sweep: Sweep, baseline: str = PAPER, method: str = ADAPTIVE, cover: Cover = HALF
) -> Estimate:
    """One method's F1 less another's, in points, with a paired interval over held-out people."""
    units = _paired(sweep, _counts, method, baseline, cover)
    return estimate(units, lambda u: _f1(u[:, :3]) - _f1(u[:, 3:]), bounds=(-100, 100))


def direction_gain(sweep: Sweep, baseline: str, method: str = LEARNED) -> Estimate:
    """The same for the share of right directions, each among the turns that it finds."""
    units = _paired(sweep, _directions, method, baseline, HALF)
    return estimate(units, lambda u: _right(u[:, :2]) - _right(u[:, 2:]), bounds=(-100, 100))


def usual_rule(sweep: Sweep, method: str) -> Rule:
    """The setting of a method that most held-out trials got."""
    return mode(_rules(sweep)[method])


def found_turns(sweep: Sweep) -> dict[str, pd.DataFrame]:
    """For each detector, the correctly detected turns that have a true and an estimated angle."""
    turns = {
        name: hits(_judged(sweep.held_out, rules), "yaw").dropna(subset="angle_deg")
        for name, rules in _untuned(sweep).items()
    }
    turns = {name: table for name, table in turns.items() if len(table) > 1}
    if PAPER not in turns:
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


def _untuned(sweep: Sweep) -> dict[str, list[Rule]]:
    """The rule for each held-out trial of the methods that `apply` has."""
    people = [trial.recording.participant for trial in sweep.held_out]
    rules: dict[str, list[Rule]] = {
        PAPER: [sweep.study.rule] * len(people),
        ADAPTIVE: [sweep.study.variant] * len(people),
    }
    with suppress(NotComputable):
        if sweep.with_learned:
            rules[LEARNED] = [sweep.folds.learned[person] for person in people]
    return rules


def _rules(sweep: Sweep, cover: Cover = HALF) -> dict[str, list[Rule]]:
    """With the rivals that are tuned for this match. One person alone leaves no one to tune on."""
    people, rules = [trial.recording.participant for trial in sweep.held_out], _untuned(sweep)
    with suppress(NotComputable):
        rules[RETUNED] = [sweep.folds.retuned(cover)[person] for person in people]
        rules[FIXED] = [sweep.best_without(person, sweep.fixed_grid, cover) for person in people]
        if LEARNED in rules:
            rules[REDECODED] = [sweep.folds.redecoded[cover][person] for person in people]
    order = PAPER, RETUNED, FIXED, ADAPTIVE, LEARNED, REDECODED
    return {name: rules[name] for name in order if name in rules}


def _paired(
    sweep: Sweep, count: Callable[..., np.ndarray], method: str, baseline: str, cover: Cover
) -> pd.DataFrame:
    """A row for each held-out person: the counts of one method, then those of the other."""
    rules, trials = _rules(sweep, cover), sweep.held_out
    if not {method, baseline} <= rules.keys():
        raise NotComputable("a second participant with ground truth")
    rows = np.hstack([count(trials, rules[name], cover) for name in (method, baseline)])
    return pd.DataFrame(rows).groupby(pd.Index([t.recording.participant for t in trials])).sum()


def _directions(trials: Sequence[Trial], rules: Sequence[Rule], cover: Cover) -> np.ndarray:
    """For each trial, the detected turns with the right direction, and those that have one."""
    rows = []
    for trial, rule in zip(trials, rules, strict=True):
        judged = judge_movements(trial.truth.movements, trial.find(rule), cover)
        right = direction_percent(hits(judged, "yaw"))
        rows.append((right.sum() / 100, right.count()))
    return np.array(rows)


def _right(rows: np.ndarray) -> float:
    right, turns = rows.sum(axis=0)
    return 100 * right / turns if turns else np.nan


def _counts(trials: Sequence[Trial], rules: Sequence[Rule], cover: Cover) -> np.ndarray:
    pairs = zip(trials, rules, strict=True)
    return np.array(
        [counts(trial.truth.movements, trial.find(rule), cover) for trial, rule in pairs]
    )


def _chance_f1(trials: Sequence[Trial], rules: Sequence[Rule], cover: Cover) -> float:
    return _f1(
        [
            counts(trial.truth.movements, _shifted(trial.find(rule), trial, share), cover)
            for trial, rule in zip(trials, rules, strict=True)
            for share in SHIFTS
        ]
    )


def _judged(trials: Sequence[Trial], rules: Sequence[Rule]) -> pd.DataFrame:
    """The true movements with their detections, in which every turn has an angle."""
    tables = []
    for trial, rule in zip(trials, rules, strict=True):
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
