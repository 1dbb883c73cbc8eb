"""The tables that go beyond the paper: thresholds, our detectors, and the angle of a turn."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule
from analysis.head_motion.method.movements import MOTIONS, turn_deg
from analysis.head_motion.replication.claims import (
    correct_percent,
    direction_percent,
    error_deg,
    hits,
)
from analysis.head_motion.replication.scoring import (
    HALF,
    MATCHES,
    Cover,
    as_spans,
    judge_movements,
    match,
    match_spans,
    rates,
)
from analysis.head_motion.replication.study import Trial, find_all
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import PERCENTAGE, Estimate, estimate

PAPER, RETUNED = "Paper's method", "Paper's method, retuned"
ADAPTIVE, FIXED = "Adaptive variant", "Variant, one threshold for all"
LEARNED, REDECODED = "Learned detector", "Learned detector, retuned"
#: Half the breadth of a head, for recordings that give no `radius_m`.
NOMINAL_RADIUS_M = 0.08
#: Chance is the score of the same detections, moved round the recording by these parts of it.
SHIFTS = np.arange(1, 10) / 10
#: What is counted for each person: for F1, and for the share of right turn directions.
FOUND, TURNS = ["correct", "movements", "detections"], ["right_turns", "turns"]


def threshold_curves(sweep: Sweep) -> pd.DataFrame:
    rules = [rule for curve in sweep.curves.values() for rule in curve.values()]
    find_all(sweep.held_out, rules, "Thresholds")
    return pd.DataFrame(
        {"threshold": name, "value": value, **rates(sweep.total(rule))}
        for name, curve in sweep.curves.items()
        for value, rule in curve.items()
    )


def comparison(sweep: Sweep) -> pd.DataFrame:
    """Every detector on the held-out people under both matches, and the learned one's leads."""
    if "comparison" not in sweep.tables:
        sweep.tables["comparison"] = pd.DataFrame(
            {"match": words, "method": name, **_scores(sweep, name, cover)}
            for words, cover in MATCHES.items()
            for name in _rules(sweep, cover)
        )
    return sweep.tables["comparison"]


def _scores(sweep: Sweep, method: str, cover: Cover) -> dict[str, float]:
    rules, people = _rules(sweep, cover), _by_person(sweep, method, cover)
    f1 = estimate(people[FOUND], _f1, bounds=PERCENTAGE)
    right = estimate(people[TURNS], _right, bounds=PERCENTAGE)
    lead = turns_lead = Estimate(np.nan)
    if LEARNED in rules and method not in (LEARNED, REDECODED):
        lead = f1_gain(sweep, method, LEARNED, cover)
        turns_lead = direction_gain(sweep, method, LEARNED, cover)
    return {
        **rates(people[FOUND].to_numpy().sum(axis=0)),
        "f1_low": f1.low,
        "f1_high": f1.high,
        "chance_f1_percent": _chance_f1(sweep.held_out, rules[method], cover),
        "turn_direction_percent": right.value,
        "turn_direction_low": right.low,
        "turn_direction_high": right.high,
        "learned_leads_by_points": lead.value,
        "low": lead.low,
        "high": lead.high,
        "direction_lead_points": turns_lead.value,
        "direction_lead_low": turns_lead.low,
        "direction_lead_high": turns_lead.high,
    }


def best_rule(sweep: Sweep, under: str, measure: str) -> dict[Any, Any]:
    """The row of `comparison` of the detector without a network that is best by one measure."""
    table = comparison(sweep)
    rules = table[(table["match"] == under) & ~table["method"].isin([LEARNED, REDECODED])]
    return rules.sort_values(measure, ascending=False, kind="stable").to_dict("records")[0]


def advised(sweep: Sweep) -> str:
    """The one detector to use.

    It is the learned one if that leads the best rule in strict F1 or in the direction of turns,
    by its whole interval, and trails in neither. Otherwise it is the rule with the best strict F1.
    """
    finder = best_rule(sweep, "strict", "f1_percent")
    pointer = best_rule(sweep, "half", "turn_direction_percent")
    leads = finder["low"] > 0 or pointer["direction_lead_low"] > 0
    trails = finder["high"] < 0 or pointer["direction_lead_high"] < 0
    return LEARNED if leads and not trails else finder["method"]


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
    units = _paired(sweep, FOUND, method, baseline, cover)
    return estimate(units, lambda u: _f1(u[:, :3]) - _f1(u[:, 3:]), bounds=(-100, 100))


def direction_gain(
    sweep: Sweep, baseline: str, method: str = LEARNED, cover: Cover = HALF
) -> Estimate:
    """The same for the share of right directions, each among the turns that it finds."""
    units = _paired(sweep, TURNS, method, baseline, cover)
    return estimate(units, lambda u: _right(u[:, :2]) - _right(u[:, 2:]), bounds=(-100, 100))


def usual_rule(sweep: Sweep, method: str, cover: Cover = HALF) -> Rule:
    """The setting of a method that most held-out trials got."""
    return mode(_rules(sweep, cover)[method])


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
    sweep: Sweep, columns: list[str], method: str, baseline: str, cover: Cover
) -> np.ndarray:
    """A row for each held-out person: the counts of one method, then those of the other."""
    return np.hstack([_by_person(sweep, name, cover)[columns] for name in (method, baseline)])


def _by_person(sweep: Sweep, method: str, cover: Cover) -> pd.DataFrame:
    """`FOUND` and `TURNS` for each held-out person."""
    if (key := f"{method} {cover}") not in sweep.tables:
        if method not in (rules := _rules(sweep, cover)):
            raise NotComputable("a second participant with ground truth")
        rows = map(partial(_tally, cover=cover), sweep.held_out, rules[method])
        people = pd.Index([trial.recording.participant for trial in sweep.held_out])
        sweep.tables[key] = pd.DataFrame(rows, columns=FOUND + TURNS).groupby(people).sum()
    return sweep.tables[key]


def _tally(trial: Trial, rule: Rule, cover: Cover) -> list[int]:
    true, found = trial.truth.movements, trial.find(rule)
    partner, way = match(true, found, cover), true["direction"].to_numpy()
    turns = (partner >= 0) & (true["motion"].to_numpy() == "yaw") & (way != "")
    right = way[turns] == found["direction"].to_numpy()[partner[turns]]
    return [(partner >= 0).sum(), len(true), len(found), right.sum(), len(right)]


def _right(rows: np.ndarray) -> float:
    right, turns = rows.sum(axis=0)
    return 100 * right / turns if turns else np.nan


def _chance_f1(trials: Sequence[Trial], rules: Sequence[Rule], cover: Cover) -> float:
    rows = []
    for trial, rule in zip(trials, rules, strict=True):
        true, found = as_spans(trial.truth.movements), as_spans(trial.find(rule))
        for share in SHIFTS:
            partner = match_spans(true, _shifted(found, trial, share), cover)
            rows.append(((partner >= 0).sum(), len(true), len(found)))
    return _f1(np.array(rows))


def _judged(trials: Sequence[Trial], rules: Sequence[Rule]) -> pd.DataFrame:
    """The true movements with their detections, in which every turn has an angle."""
    tables = []
    for trial, rule in zip(trials, rules, strict=True):
        found = trial.find(rule)
        nominal = turn_deg(found["travel_m"], NOMINAL_RADIUS_M, trial.head.mounting.side)
        found = found.assign(angle_deg=found["angle_deg"].fillna(nominal))
        tables.append(judge_movements(trial.truth.movements, found))
    return pd.concat(tables, ignore_index=True)


def _shifted(spans: np.ndarray, trial: Trial, share: float) -> np.ndarray:
    first_s, span_s = trial.truth.covered.min(), np.ptp(trial.truth.covered)
    start_s = first_s + (spans[:, 0] - first_s + share * span_s) % span_s
    moved = np.column_stack([start_s, start_s + spans[:, 1] - spans[:, 0], spans[:, 2]])
    return moved[np.argsort(start_s)]


def _f1(rows: np.ndarray) -> float:
    return rates(rows.sum(axis=0))["f1_percent"]
