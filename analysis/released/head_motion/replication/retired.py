"""Tables that only the notebook of version 0.1.0 shows. `specifications.csv` replaces them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.errors import NotComputable
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.parameters import Mounting, Published, TruthRule
from analysis.head_motion.replication.scoring import match
from analysis.head_motion.replication.study import Study, Trial
from analysis.head_motion.replication.truth import truth_of
from analysis.parameters import build, flatten
from analysis.workers import parallel_map

SHORTEST = ("shortest_yaw_s", "shortest_pitch_s", "shortest_roll_s")
READINGS: dict[str, dict[str, Any]] = {
    "Variance threshold 100": {"variance_mg2": 100},
    "Mean, not median": {"baseline": "mean"},
    "Cut-off 2 Hz": {"cutoff_hz": 2},
    "Cut-off 10 Hz": {"cutoff_hz": 10},
    "Level test over 1 s in all": {"level_span_s": 0.5},
    "Shortest movement 0.5 s": dict.fromkeys(SHORTEST, 0.5),
    "Shortest movement 0.8 s": dict.fromkeys(SHORTEST, 0.8),
    "First rest taken as level": {"level": "start"},
}
TRUTH_RULES = ((5, 10), (20, 10), (10, 2), (10, 5), (10, 20))


def other_readings(study: Study) -> pd.DataFrame:
    """Each reading changed on its own."""
    table = _rerun(study, list(READINGS.values()))
    table.insert(0, "reading", ["As in this run", *READINGS])
    return table.drop(columns="movements")


def other_truths(study: Study) -> pd.DataFrame:
    """The same detections against other rules for what a true movement is."""
    if all(trial.truth.source != "gyroscope" for trial in study.trials):
        raise NotComputable("ground truth from a gyroscope, not from events files")
    rule = study.settings.of(TruthRule)
    used = (rule.true_speed_dps, rule.true_angle_deg)
    others = [pair for pair in TRUTH_RULES if pair != used]
    table = _rerun(study, [{"true_speed_dps": s, "true_angle_deg": a} for s, a in others])
    rules = pd.DataFrame([used, *others], columns=["least_speed_dps", "least_angle_deg"])
    return rules.join(table)


def _rerun(study: Study, changes: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """A row for the study as it is, and one for each set of changes."""
    counted = parallel_map(partial(_count, study.settings, changes), study.trials, "Other choices")
    correct, true, found, right, directed = np.sum(counted, axis=0).T
    with np.errstate(invalid="ignore"):
        return pd.DataFrame(
            {
                "movements": true,
                "recall_percent": 100 * correct / true,
                "precision_percent": 100 * correct / found,
                "direction_right_percent": 100 * right / directed,
            }
        )


def _count(settings: Settings, changes: Sequence[Mapping[str, Any]], trial: Trial) -> np.ndarray:
    values = flatten([trial.head.mounting, settings.of(Published), settings.of(TruthRule)])
    rows = []
    for change in ({}, *changes):
        mounting, rule, truth_rule = build((Mounting, Published, TruthRule), values | dict(change))
        case = trial
        if mounting != trial.head.mounting or truth_rule != settings.of(TruthRule):
            head = head_of(replace(trial.recording, meta={}), mounting)
            truth = truth_of(trial.recording, head, truth_rule)
            assert truth is not None
            case = Trial(trial.recording, head, truth)
        true, found = case.truth.movements, case.find(rule)
        partner = match(true, found)
        turns = (partner >= 0) & (true["motion"] == "yaw") & (true["direction"] != "")
        right = true["direction"][turns] == found["direction"].to_numpy()[partner[turns]]
        rows.append(((partner >= 0).sum(), len(true), len(found), right.sum(), len(right)))
    return np.array(rows)
