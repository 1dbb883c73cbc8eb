"""Searches for the best F1: every setting of the paper's method, and two of the learned one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from typing import Any

import numpy as np

from analysis.head_motion.method import learned, network, published
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.parameters import Decoding, Published
from analysis.head_motion.method.signals import low_pass
from analysis.head_motion.replication.scoring import Cover, as_spans, match_spans
from analysis.head_motion.replication.study import Trial
from analysis.head_motion.replication.truth import spans_within

SHORTEST_S = (0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0, 1.3, 1.7, 2.5, 10)
CHANGES_MG = (5, 10, 20, 40, 80, 160, 320)
#: The values that the search tries for each parameter.
VALUES: dict[str, tuple[Any, ...]] = {
    "shortest_yaw_s": SHORTEST_S,
    "shortest_pitch_s": SHORTEST_S,
    "shortest_roll_s": SHORTEST_S,
    "variance_mg2": (10, 20, 35, 60, 102, 170, 300, 500, 1000, 3000),
    "level_g": (0.5, 0.8, 0.9, 0.93, 0.96, 0.98, 0.99, 0.995),
    "change_x_mg": CHANGES_MG,
    "change_y_mg": CHANGES_MG,
    "change_z_mg": CHANGES_MG,
    "variance_window_s": (0.1, 0.2, 0.3, 0.45, 0.6, 0.9),
    "change_lag_s": (0.06, 0.12, 0.25, 0.5),
    "level_span_s": (0.1, 0.25, 0.5, 1, 2),
    "cutoff_hz": (1, 2, 5, 10, 20),
}
#: The parameters that shape the signals. The others are applied to those.
WINDOWS = ("variance_window_s", "change_lag_s", "level_span_s", "cutoff_hz")
#: A search changes one parameter at a time, and can stall. So it starts from several rules.
STARTS = (
    Published(cutoff_hz=10, variance_window_s=0.6, variance_mg2=300, shortest_yaw_s=0.8),
    Published(),
    Published(level_g=0.8, variance_mg2=35, shortest_yaw_s=0.8, shortest_roll_s=10),
    Published(variance_window_s=0.9, variance_mg2=500, level_g=0.9, shortest_yaw_s=1.0),
)
REST_WEIGHTS, GROWTHS = (0.35, 0.5, 0.75, 1.1), (0.1, 0.2, 0.35, 0.5)


def retune(trials: Sequence[Trial], cover: Cover, starts: int = len(STARTS)) -> Published:
    """The rule with the best F1 on these trials that a search from the first `starts` finds."""
    parts = [
        (trial, stretch.time_s, trial.head.frame.acceleration(stretch.acc_g))
        for trial in trials
        for stretch in trial.head.stretches
    ]
    truths = [as_spans(trial.truth.movements) for trial, _, _ in parts]
    true_count = sum(len(trial.truth.movements) for trial in trials)

    @lru_cache(maxsize=2)
    def filtered(cutoff_hz: float) -> list[tuple[np.ndarray, float]]:
        raw = ((acc_g, trial.head.rate_hz) for trial, _, acc_g in parts)
        return [(low_pass(acc_g, rate_hz, cutoff_hz), rate_hz) for acc_g, rate_hz in raw]

    @lru_cache(maxsize=2)
    def signals(*windows: Any) -> list[published.Features]:
        rule = replace(Published(baseline="mean"), **dict(zip(WINDOWS, windows, strict=True)))
        return [published.measure_filtered(*part, rule) for part in filtered(rule.cutoff_hz)]

    @cache
    def f1(rule: Published) -> float:
        correct = detections = 0
        measured = signals(*(getattr(rule, name) for name in WINDOWS))
        for (trial, time_s, _), true, features in zip(parts, truths, measured, strict=True):
            start, stop, kind = published.spans(features, rule).T
            found = np.column_stack([time_s[start], time_s[stop - 1] + 1 / features.rate_hz, kind])
            found = found[spans_within(found, trial.truth.covered)]
            correct += int((match_spans(true, found, cover) >= 0).sum())
            detections += len(found)
        return 2 * correct / max(true_count + detections, 1)

    def climb(rule: Published) -> Published:
        before = None
        while rule != before:
            before = rule
            for name, values in VALUES.items():
                rule = max([rule, *(replace(rule, **{name: one}) for one in values)], key=f1)
        return rule

    return max(map(climb, STARTS[:starts]), key=f1)


def redecode(trials: Sequence[Trial], rule: Learned, covers: Sequence[Cover]) -> list[Decoding]:
    """For each match, the decoding of these networks' answers with the best F1 on these trials."""
    grid = [Decoding(*pair) for pair in product(REST_WEIGHTS, GROWTHS)]
    correct, detections = np.zeros((len(covers), len(grid))), np.zeros(len(grid))
    for trial in trials:
        head, true = trial.head, as_spans(trial.truth.movements)
        for stretch in head.stretches:
            acc_g = head.frame.acceleration(stretch.acc_g)
            seen_g = network.seen(acc_g, head.rate_hz, head.mounting.side)
            chances, _ = learned.mean_answer(seen_g, rule)
            cuts = {w: learned.spans_of(learned.likeliest_states(chances, w)) for w in REST_WEIGHTS}
            for place, decoding in enumerate(grid):
                spans = cuts[decoding.rest_weight]
                times_s = stretch.time_s[0] + learned.edges_s(spans, decoding.growth)
                found = np.column_stack([times_s, network.KINDS[spans[:, 2]]])
                found = found[spans_within(found, trial.truth.covered)]
                correct[:, place] += [(match_spans(true, found, one) >= 0).sum() for one in covers]
                detections[place] += len(found)
    true_count = sum(len(trial.truth.movements) for trial in trials)
    return [grid[best] for best in (correct / np.maximum(true_count + detections, 1)).argmax(1)]
