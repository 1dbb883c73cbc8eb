"""Ground truth, from an events file or a gyroscope. No detector imports this module."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
import vqf
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.head_motion.method.inputs import SHORTEST_STRETCH_S, Head
from analysis.head_motion.method.movements import (
    MOTIONS,
    Movement,
    as_table,
    direction_of,
    tilt_deg,
)
from analysis.head_motion.method.parameters import TruthRule
from analysis.head_motion.method.signals import low_pass, runs, whole_seconds
from analysis.head_motion.replication.events_file import checked_events

CUTOFF_HZ = 5.0
#: The head has reversed where its axis of rotation swings past a right angle within this time.
REVERSAL_S = 0.1


@dataclass(frozen=True)
class Truth:
    #: "events" or "gyroscope".
    source: str
    movements: pd.DataFrame
    #: Rows (start_s, end_s) of the time that the truth covers.
    covered: np.ndarray
    #: Rotations too small to count. An events file has none.
    small: pd.DataFrame


def truth_of(recording: Recording, head: Head, rule: TruthRule) -> Truth | None:
    """The recording's events if it has them, or else its gyroscope's movements."""
    if recording.events is None:
        return gyroscope_truth(recording, head, rule)
    covered = _spans([stretch.time_s for stretch in head.stretches], head.rate_hz)
    events = checked_events(recording)
    return Truth("events", events[within(events, covered)], covered, as_table([]))


def gyroscope_truth(recording: Recording, head: Head, rule: TruthRule) -> Truth | None:
    if not recording.has(*GYR):
        return None
    segments = _segments(recording)
    if not any(segment.array(*GYR).any() for segment in segments):
        return None
    bias_dps = _bias_dps(segments)
    rotations = as_table(m for s in segments for m in _rotations(s, head, bias_dps, rule))
    size_deg = rotations["change_deg"].fillna(rotations["angle_deg"]).abs()
    large = size_deg >= rule.true_angle_deg
    covered = _spans([segment.time_s for segment in segments], head.rate_hz)
    return Truth("gyroscope", rotations[large], covered, rotations[~large])


def forward_without_gravity(recording: Recording, head: Head) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the forward acceleration less the orientation filter's gravity, in g."""
    segments, parts = _segments(recording), []
    bias_dps = _bias_dps(segments)
    for segment in segments:
        gyr_dps = head.frame.rotate(segment.array(*GYR) - bias_dps)
        acc_g = head.frame.acceleration(segment.array(*ACC))
        parts.append((acc_g - _gravity(gyr_dps, acc_g, head.rate_hz))[:, 0])
    return np.concatenate([segment.time_s for segment in segments]), np.concatenate(parts)


def within(movements: pd.DataFrame, spans: np.ndarray) -> np.ndarray:
    """Which movements have their middle inside one of the spans."""
    middle_s = (movements["start_s"] + movements["end_s"]).to_numpy() / 2
    span = np.searchsorted(spans[:, 0], middle_s, side="right") - 1
    return (span >= 0) & (middle_s < spans[span, 1])


def _segments(recording: Recording) -> list[Recording]:
    return [s for s in recording.segments(*ACC, *GYR) if s.duration_s >= SHORTEST_STRETCH_S]


def _spans(clocks: list[np.ndarray], rate_hz: float) -> np.ndarray:
    return np.array([(time_s[0], time_s[-1] + 1 / rate_hz) for time_s in clocks])


def _bias_dps(segments: list[Recording]) -> np.ndarray:
    """The gyroscope's median reading in its stillest fifth of seconds."""
    seconds = [whole_seconds(segment.array(*GYR), segment.rate_hz) for segment in segments]
    means, spreads = (np.concatenate(part) for part in zip(*seconds, strict=True))
    return np.median(means[spreads <= np.percentile(spreads, 20)], axis=0)


def _rotations(
    segment: Recording, head: Head, bias_dps: np.ndarray, rule: TruthRule
) -> Iterator[Movement]:
    """Every stroke of the head, named for the axis about which it rotates most."""
    rate_hz, time_s = segment.rate_hz, segment.time_s
    gyr_dps = head.frame.rotate(segment.array(*GYR) - bias_dps)
    gravity = _gravity(gyr_dps, head.frame.acceleration(segment.array(*ACC)), rate_hz)
    smooth = low_pass(gyr_dps, rate_hz, CUTOFF_HZ)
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


def _gravity(gyr_dps: np.ndarray, acc_g: np.ndarray, rate_hz: float) -> np.ndarray:
    """Up in the head's frame, by Laidig and Seel's orientation filter, run both ways in time."""
    gyr, acc = np.radians(gyr_dps), acc_g * STANDARD_GRAVITY_MPS2
    result = vqf.offlineVQF(np.ascontiguousarray(gyr), np.ascontiguousarray(acc), None, 1 / rate_hz)
    return Rotation.from_quat(result["quat6D"], scalar_first=True).apply([0, 0, 1], inverse=True)
