"""How the results move with the choices that the paper leaves to us."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.claims import correct_percent, direction_percent, hits
from analysis.head_motion.parameters import TruthRule
from analysis.head_motion.study import Study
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
    first = _measures(study)
    return pd.DataFrame([first, *parallel_map(partial(_with, study), changes, "Other choices")])


def _with(study: Study, changes: Mapping[str, Any]) -> dict[str, float]:
    return _measures(study.changed(**changes))


def _measures(study: Study) -> dict[str, float]:
    return {
        "movements": len(study.movements),
        "recall_percent": correct_percent(study.movements).mean(),
        "precision_percent": correct_percent(study.detections).mean(),
        "direction_right_percent": direction_percent(hits(study.movements, "yaw")).mean(),
    }
