"""A recording's gyroscope. It checks the mounting and gives ground truth; no detector reads it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import vqf
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.head_motion.method.inputs import SHORTEST_STRETCH_S, Head
from analysis.head_motion.method.signals import whole_seconds


class Motion(NamedTuple):
    """Both sensors without a gap, in the head's frame, and the gyroscope without its bias."""

    time_s: np.ndarray
    acc_g: np.ndarray
    gyr_dps: np.ndarray


def motions_of(recording: Recording, head: Head) -> Iterator[Motion]:
    """Nothing, if the gyroscope is missing or reads 0 throughout."""
    if not recording.has(*GYR):
        return
    segments = [s for s in recording.segments(*ACC, *GYR) if s.duration_s >= SHORTEST_STRETCH_S]
    if not any(segment.array(*GYR).any() for segment in segments):
        return
    bias_dps = _bias_dps(segments)
    for segment in segments:
        gyr_dps = head.frame.rotate(segment.array(*GYR) - bias_dps)
        yield Motion(segment.time_s, head.frame.acceleration(segment.array(*ACC)), gyr_dps)


def gravity_of(motion: Motion, rate_hz: float) -> np.ndarray:
    """Up in the head's frame, by Laidig and Seel's orientation filter, run both ways in time."""
    gyr, acc = np.radians(motion.gyr_dps), motion.acc_g * STANDARD_GRAVITY_MPS2
    result = vqf.offlineVQF(np.ascontiguousarray(gyr), np.ascontiguousarray(acc), None, 1 / rate_hz)
    return Rotation.from_quat(result["quat6D"], scalar_first=True).apply([0, 0, 1], inverse=True)


def _bias_dps(segments: list[Recording]) -> np.ndarray:
    """The gyroscope's median reading in its stillest fifth of seconds."""
    seconds = [whole_seconds(segment.array(*GYR), segment.rate_hz) for segment in segments]
    means, spreads = (np.concatenate(part) for part in zip(*seconds, strict=True))
    return np.median(means[spreads <= np.percentile(spreads, 20)], axis=0)
