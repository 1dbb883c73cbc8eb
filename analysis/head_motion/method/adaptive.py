"""Our variant. It finds a whole movement first, at any posture, and names its kind afterwards."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy import ndimage, signal

from analysis.head_motion.method.movements import Movement, direction_of, leftward, tilt_between
from analysis.head_motion.method.parameters import Adaptive
from analysis.head_motion.method.signals import low_pass, moving_mean, odd_length, speed_mps

CUTOFF_HZ = 5.0
ACTIVITY_WINDOW_S = 0.4
#: A burst is a peak of activity that stands this many times above the valleys beside it.
PROMINENCE = 1.5
#: How far from a peak its valleys are looked for.
VALLEY_REACH_S = 30.0
#: A burst ends at a valley, or where the activity falls to this share of its peak.
EDGE_SHARE = 0.2
#: The window of the median that stands for gravity during a turn, as in the paper.
GRAVITY_WINDOW_S = 1.0


def detect(acc_g: np.ndarray, rate_hz: float, rule: Adaptive, side: str) -> list[Movement]:
    """A burst of activity is a tilt if it leaves gravity pointing elsewhere, and else a turn."""
    smooth = low_pass(acc_g, rate_hz, CUTOFF_HZ)
    activity = activity_g_per_s(smooth, rate_hz)
    least = max(rule.least_activity_g_per_s, rule.activity_ratio * float(np.median(activity)))
    forward = smooth[:, 0]
    tangential_g = forward - ndimage.median_filter(forward, odd_length(GRAVITY_WINDOW_S, rate_hz))
    movements = []
    for start, stop in _bursts(activity, least, rate_hz):
        times, ends = (start / rate_hz, stop / rate_hz), smooth[[start, stop - 1]]
        if _angle_deg(*ends) >= rule.least_tilt_deg:
            movements.append(tilt_between(*times, ends))
        else:
            travel = _main_lobe(speed_mps(tangential_g[start:stop], rate_hz)) / rate_hz
            direction = direction_of("yaw", travel * leftward(side))
            movements.append(Movement(*times, "yaw", direction, travel_m=travel))
    return movements


def activity_g_per_s(acc_g: np.ndarray, rate_hz: float) -> np.ndarray:
    """The moving RMS of the rate at which the forward and the lateral axis change."""
    squares = (np.gradient(acc_g[:, :2], 1 / rate_hz, axis=0) ** 2).sum(axis=1)
    mean = moving_mean(squares, odd_length(ACTIVITY_WINDOW_S, rate_hz))
    return np.sqrt(np.maximum(mean, 1e-12))


def _bursts(activity: np.ndarray, least: float, rate_hz: float) -> Iterator[tuple[int, int]]:
    peaks, _ = signal.find_peaks(
        np.log(activity),
        height=np.log(least),
        prominence=np.log(PROMINENCE),
        wlen=odd_length(2 * VALLEY_REACH_S, rate_hz),
    )
    valleys = [a + int(np.argmin(activity[a:b])) for a, b in pairwise(peaks)]
    for peak, first, last in zip(peaks, [0, *valleys], [*valleys, len(activity)], strict=False):
        quiet = first + np.flatnonzero(activity[first:last] < EDGE_SHARE * activity[peak])
        yield quiet[quiet < peak].max(initial=first - 1) + 1, quiet[quiet > peak].min(initial=last)


def _main_lobe(values: np.ndarray) -> float:
    """The sum over the run of one sign that holds the largest value."""
    lobe = np.cumsum(np.diff(np.sign(values), prepend=0) != 0)
    return float(values[lobe == lobe[np.argmax(np.abs(values))]].sum())


def _angle_deg(one: np.ndarray, other: np.ndarray) -> float:
    return float(np.degrees(np.arctan2(np.linalg.norm(np.cross(one, other)), one @ other)))
