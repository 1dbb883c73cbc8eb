"""The paper's detector. It takes acceleration in g in the head's frame, and nothing else."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from analysis.head_motion.method.movements import Movement, direction_of, leftward, tilt_between
from analysis.head_motion.method.parameters import Published
from analysis.head_motion.method.signals import low_pass, moving_mean, odd_length, runs, speed_mps

MG_PER_G = 1000


@dataclass(frozen=True)
class Features:
    """What the thresholds are applied to, sample by sample."""

    rate_hz: float
    acc_g: np.ndarray
    vertical_mean_g: np.ndarray
    #: Equation 1.
    variance_mg2: np.ndarray
    #: Equation 2, for each axis.
    change_mg: np.ndarray
    #: Equation 5: the forward axis without gravity.
    tangential_g: np.ndarray


def measure(acc_g: np.ndarray, rate_hz: float, rule: Published) -> Features:
    smooth = low_pass(acc_g, rate_hz, rule.cutoff_hz)
    forward = smooth[:, 0]
    window = odd_length(rule.variance_window_s, rate_hz)
    variance = moving_mean(forward**2, window) - moving_mean(forward, window) ** 2
    earlier = np.maximum(np.arange(len(smooth)) - round(rule.change_lag_s * rate_hz), 0)
    baseline = ndimage.median_filter if rule.baseline == "median" else moving_mean
    return Features(
        rate_hz,
        smooth,
        moving_mean(smooth[:, 2], odd_length(2 * rule.level_span_s, rate_hz)),
        variance * MG_PER_G**2,
        np.abs(smooth - smooth[earlier]) * MG_PER_G,
        forward - baseline(forward, odd_length(rule.baseline_window_s, rate_hz)),
    )


def detect(acc_g: np.ndarray, rate_hz: float, rule: Published, side: str) -> list[Movement]:
    """Turns where the head is level, and tilts where it is not."""
    features = measure(acc_g, rate_hz, rule)
    level = features.vertical_mean_g >= rule.level_g
    return [*_turns(features, level, rule, side), *_tilts(features, ~level, rule)]


def _turns(features: Features, level: np.ndarray, rule: Published, side: str) -> Iterator[Movement]:
    rate_hz = features.rate_hz
    for start, stop in runs(level & (features.variance_mg2 >= rule.variance_mg2)):
        if (stop - start) / rate_hz >= rule.shortest_yaw_s:
            travel = speed_mps(features.tangential_g[start:stop], rate_hz).sum() / rate_hz
            direction = direction_of("yaw", travel * leftward(side))
            yield Movement(start / rate_hz, stop / rate_hz, "yaw", direction, travel_m=travel)


def _tilts(features: Features, tilted: np.ndarray, rule: Published) -> Iterator[Movement]:
    rate_hz = features.rate_hz
    least_mg = (rule.change_x_mg, rule.change_y_mg, rule.change_z_mg)
    shortest_s = {"pitch": rule.shortest_pitch_s, "roll": rule.shortest_roll_s}
    for start, stop in runs(tilted & (features.change_mg >= least_mg).any(axis=1)):
        tilt = tilt_between(start / rate_hz, stop / rate_hz, features.acc_g[[start, stop - 1]])
        if (stop - start) / rate_hz >= shortest_s[tilt.motion]:
            yield tilt
