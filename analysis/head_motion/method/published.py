"""The paper's detector. It takes acceleration in g in the head's frame, and nothing else."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from analysis.head_motion.method.movements import (
    MOTIONS,
    Movement,
    direction_of,
    leftward,
    tilt_between,
)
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
    return measure_filtered(low_pass(acc_g, rate_hz, rule.cutoff_hz), rate_hz, rule)


def measure_filtered(smooth: np.ndarray, rate_hz: float, rule: Published) -> Features:
    """As `measure`, for acceleration that has passed the low-pass filter."""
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
        np.asfortranarray(np.abs(smooth - smooth[earlier]) * MG_PER_G),  # read an axis at a time
        forward - baseline(forward, odd_length(rule.baseline_window_s, rate_hz)),
    )


def detect(acc_g: np.ndarray, rate_hz: float, rule: Published, side: str) -> list[Movement]:
    """Turns where the head is level, and tilts where it is not."""
    features, movements = measure(acc_g, rate_hz, rule), []
    for start, stop, kind in spans(features, rule).tolist():
        times = start / rate_hz, stop / rate_hz
        if MOTIONS[kind] == "yaw":
            travel = speed_mps(features.tangential_g[start:stop], rate_hz).sum() / rate_hz
            direction = direction_of("yaw", travel * leftward(side))
            movements.append(Movement(*times, "yaw", direction, travel_m=travel))
        else:
            movements.append(tilt_between(*times, features.acc_g[[start, stop - 1]]))
    return movements


def spans(features: Features, rule: Published) -> np.ndarray:
    """A row (first sample, last + 1, place in `MOTIONS`) for each detection, in order of time."""
    level = features.vertical_mean_g >= rule.level_g
    x, y, z = features.change_mg.T
    changing = (x >= rule.change_x_mg) | (y >= rule.change_y_mg) | (z >= rule.change_z_mg)
    turns, tilts = (
        runs(level & (features.variance_mg2 >= rule.variance_mg2)),
        runs(~level & changing),
    )
    # Equations 3 and 4.
    forward, lateral, _ = np.abs(features.acc_g[tilts[:, 1] - 1] - features.acc_g[tilts[:, 0]]).T
    kinds = np.append(np.zeros(len(turns), int), np.where(forward > lateral, 1, 2))
    found = np.column_stack([np.vstack([turns, tilts]), kinds])
    shortest_s = np.array([rule.shortest_yaw_s, rule.shortest_pitch_s, rule.shortest_roll_s])
    lengths_s = (found[:, 1] - found[:, 0]) / features.rate_hz
    kept = found[lengths_s >= rule.shortest_factor * shortest_s[kinds]]
    return kept[np.argsort(kept[:, 0])]
