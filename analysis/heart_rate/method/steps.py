"""Steps and amplitudes from acceleration at the waist, with gravity, in any orientation."""

import numpy as np
from scipy import ndimage, signal

LOWEST_RATE_HZ = 10.0
STEP_BAND_HZ = (0.5, 3.0)
SHORTEST_STEP_S = 0.28
#: A smaller peak is sway or noise.
SMALLEST_PEAK_G = 0.03
#: A peak under this share of the largest one within `NEIGHBOURHOOD_S` is an echo of a step.
ECHO_SHARE = 0.3
NEIGHBOURHOOD_S = 0.6
STRIDE_S = (2 * SHORTEST_STEP_S, 2.4)
AMPLITUDES = ("x_g", "y_g", "z_g", "magnitude_g", "vertical_g", "horizontal_g")


def find_steps(acc_g: np.ndarray, rate_hz: float) -> np.ndarray:
    """The sample of each step: a peak of the band-passed magnitude."""
    if len(acc_g) <= 2 * rate_hz:
        return np.empty(0, dtype=int)
    band = signal.butter(2, STEP_BAND_HZ, "bandpass", fs=rate_hz, output="sos")
    swing = signal.sosfiltfilt(band, np.linalg.norm(acc_g, axis=1))
    nearby = ndimage.maximum_filter1d(swing, 2 * round(NEIGHBOURHOOD_S * rate_hz) + 1)
    height = np.maximum(SMALLEST_PEAK_G, ECHO_SHARE * nearby)
    return signal.find_peaks(swing, height=height, distance=SHORTEST_STEP_S * rate_hz)[0]


def amplitudes(acc_g: np.ndarray) -> np.ndarray:
    """One window's mean absolute values without the constant part, in the order of AMPLITUDES."""
    gravity = acc_g.mean(axis=0)
    up = gravity / max(float(np.linalg.norm(gravity)), 1e-9)
    moving = acc_g - gravity
    magnitude = np.linalg.norm(acc_g, axis=1)
    vertical = moving @ up
    horizontal = np.linalg.norm(moving - np.outer(vertical, up), axis=1)
    signals = np.column_stack([moving, magnitude - magnitude.mean(), vertical, horizontal])
    return np.abs(signals).mean(axis=0)


def periodic_cadence_spm(acc_g: np.ndarray, rate_hz: float) -> float:
    """Cadence from the lag at which all three axes repeat best, which is a stride of two steps.

    A check on `find_steps` that shares none of its filters or thresholds.
    """
    moving = acc_g - acc_g.mean(axis=0)
    likeness = np.sum([signal.correlate(axis, axis)[len(axis) - 1 :] for axis in moving.T], axis=0)
    shortest, longest = (round(time_s * rate_hz) for time_s in STRIDE_S)
    return float(120 * rate_hz / (shortest + np.argmax(likeness[shortest:longest])))
