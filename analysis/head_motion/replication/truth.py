"""Ground truth, from an events file or a gyroscope. No detector imports this module."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.head_motion.method.gyroscope import Motion, gravity_of, motions_of
from analysis.head_motion.method.inputs import Head
from analysis.head_motion.method.movements import (
    MOTIONS,
    Movement,
    as_table,
    direction_of,
    tilt_deg,
)
from analysis.head_motion.method.parameters import TruthRule
from analysis.head_motion.method.signals import low_pass, runs
from analysis.head_motion.replication.events_file import checked_events

CUTOFF_HZ = 5.0
#: The head has reversed where its axis of rotation swings past a right angle within this time.
REVERSAL_S = 0.1
#: A movement like the paper's is this large, and has no other within this time.
CUED_DEG, PAUSE_S = 20, 0.5
#: No neck turns further than this, so the whole body has spun.
SPIN_DEG = 180


@dataclass(frozen=True)
class Truth:
    #: "events" or "gyroscope".
    source: str
    movements: pd.DataFrame
    #: Rows (start_s, end_s) of the time that the truth covers.
    covered: np.ndarray
    #: Rotations too small to count. An events file has none.
    small: pd.DataFrame

    def at_least(self, angle_deg: float) -> "Truth":
        """With another least rotation of a movement. Listed events count whatever their size."""
        if self.source == "events":
            return self
        rotations = pd.concat([self.movements, self.small]).sort_index()
        large = sizes_deg(rotations) >= angle_deg
        return replace(self, movements=rotations[large], small=rotations[~large])


def truth_of(recording: Recording, head: Head, rule: TruthRule) -> Truth | None:
    """The recording's events if it has them, or else its gyroscope's movements."""
    if recording.events is None:
        return gyroscope_truth(recording, head, rule)
    covered = _spans([stretch.time_s for stretch in head.stretches], head.rate_hz)
    events = checked_events(recording)
    return Truth("events", events[within(events, covered)], covered, as_table([]))


def gyroscope_truth(recording: Recording, head: Head, rule: TruthRule) -> Truth | None:
    if not (motions := list(motions_of(recording, head))):
        return None
    rotations = as_table(m for one in motions for m in _rotations(one, head.rate_hz, rule))
    covered = _spans([motion.time_s for motion in motions], head.rate_hz)
    return Truth("gyroscope", rotations, covered, as_table([])).at_least(rule.true_angle_deg)


def forward_without_gravity(recording: Recording, head: Head) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the forward acceleration less the orientation filter's gravity, in g."""
    motions = list(motions_of(recording, head))
    parts = [(one.acc_g - gravity_of(one, head.rate_hz))[:, 0] for one in motions]
    return np.concatenate([motion.time_s for motion in motions]), np.concatenate(parts)


def sizes_deg(movements: pd.DataFrame) -> pd.Series:
    """How far each movement rotates. An events file does not say so of a tilt."""
    turns_deg = movements["angle_deg"].where(movements["motion"] == "yaw")
    return movements["change_deg"].fillna(turns_deg).abs()


def like_the_papers(movements: pd.DataFrame) -> pd.Series:
    """Which of a recording's movements have a pause on each side and are not known to be small."""
    before_s = movements["start_s"] - movements["end_s"].shift()
    after_s = movements["start_s"].shift(-1) - movements["end_s"]
    return ~((sizes_deg(movements) < CUED_DEG) | (before_s < PAUSE_S) | (after_s < PAUSE_S))


def within(movements: pd.DataFrame, spans: np.ndarray) -> np.ndarray:
    """Which movements have their middle inside one of the spans."""
    return spans_within(movements[["start_s", "end_s"]].to_numpy(), spans)


def spans_within(rows: np.ndarray, spans: np.ndarray) -> np.ndarray:
    """As `within`, for rows that begin with a start and an end."""
    middle_s = (rows[:, 0] + rows[:, 1]) / 2
    span = np.searchsorted(spans[:, 0], middle_s, side="right") - 1
    return (span >= 0) & (middle_s < spans[span, 1])


def _spans(clocks: list[np.ndarray], rate_hz: float) -> np.ndarray:
    return np.array([(time_s[0], time_s[-1] + 1 / rate_hz) for time_s in clocks])


def _rotations(signals: Motion, rate_hz: float, rule: TruthRule) -> Iterator[Movement]:
    """Every stroke of the head, named for the axis about which it rotates most.

    The tilt at its end comes from a filter that the accelerometer feeds, so no claim uses it.
    """
    time_s, gravity = signals.time_s, gravity_of(signals, rate_hz)
    smooth = low_pass(signals.gyr_dps, rate_hz, CUTOFF_HZ)
    for start, stop in _strokes(smooth, rate_hz, rule.true_speed_dps):
        about_x, about_y, about_z = smooth[start:stop].sum(axis=0) / rate_hz
        rotation_deg = dict(zip(MOTIONS, (about_z, -about_y, about_x), strict=True))
        motion = max(MOTIONS, key=lambda kind: abs(rotation_deg[kind]))
        amount = rotation_deg[motion]
        angles = (amount,) if motion == "yaw" else (tilt_deg(gravity[stop - 1], motion), amount)
        times = (time_s[start], time_s[stop - 1] + 1 / rate_hz)
        yield Movement(*times, motion, direction_of(motion, amount), *angles)


def _strokes(gyr_dps: np.ndarray, rate_hz: float, least_dps: float) -> Iterator[tuple[int, int]]:
    """Runs of angular speed, cut at the slowest sample of each reversal."""
    speed = np.linalg.norm(gyr_dps, axis=1)
    half = max(1, round(REVERSAL_S * rate_hz / 2))
    reversing = np.zeros(len(speed), dtype=bool)
    reversing[half:-half] = (gyr_dps[: -2 * half] * gyr_dps[2 * half :]).sum(axis=1) < 0
    for start, stop in runs(speed >= least_dps):
        cuts = [a + int(np.argmin(speed[a:b])) for a, b in start + runs(reversing[start:stop])]
        yield from pairwise(sorted({start, *cuts, stop}))
