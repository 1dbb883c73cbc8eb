"""Small operations on sampled signals."""

from functools import lru_cache

import numpy as np
from scipy import integrate, ndimage, signal

from analysis.data.recording import STANDARD_GRAVITY_MPS2

#: Length of the FIR filter, in periods of its cut-off frequency.
FILTER_PERIODS = 4


def odd_length(duration_s: float, rate_hz: float) -> int:
    """The samples in a window that is centred on one of them."""
    return 2 * round(duration_s * rate_hz / 2) + 1


def low_pass(values: np.ndarray, rate_hz: float, cutoff_hz: float) -> np.ndarray:
    """Each column through a Hamming-window FIR filter, centred so that it shifts nothing."""
    return ndimage.convolve1d(values, _taps(rate_hz, cutoff_hz), axis=0, mode="reflect")


@lru_cache(maxsize=32)
def _taps(rate_hz: float, cutoff_hz: float) -> np.ndarray:
    return signal.firwin(odd_length(FILTER_PERIODS / cutoff_hz, rate_hz), cutoff_hz, fs=rate_hz)


def moving_mean(values: np.ndarray, length: int) -> np.ndarray:
    return ndimage.uniform_filter1d(values, length, axis=0, mode="reflect")


def speed_mps(acc_g: np.ndarray, rate_hz: float) -> np.ndarray:
    """The integral of an acceleration, less the linear drift, so that it is 0 at both ends."""
    speed = integrate.cumulative_trapezoid(acc_g, dx=1 / rate_hz, initial=0)
    return (speed - np.linspace(0, speed[-1], len(speed))) * STANDARD_GRAVITY_MPS2


def runs(mask: np.ndarray) -> np.ndarray:
    """A row (first index, last index + 1) for each run of true values."""
    padded = np.zeros(len(mask) + 2, dtype=bool)
    padded[1:-1] = mask
    return (padded[1:] != padded[:-1]).nonzero()[0].reshape(-1, 2)


def whole_seconds(values: np.ndarray, rate_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """For each whole second of a three-axis signal: its mean, and its RMS distance from that."""
    length = round(rate_hz)
    seconds = values[: len(values) // length * length].reshape(-1, length, 3)
    return seconds.mean(axis=1), np.sqrt(sum(seconds[..., axis].var(axis=1) for axis in range(3)))


def minimum_jerk(phase: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A smooth step from 0 to 1 as the phase goes from 0 to 1, and its first two derivatives."""
    step = np.polynomial.Polynomial([0, 0, 0, 10, -15, 6])
    held = np.clip(phase, 0, 1)
    return step(held), step.deriv()(held), step.deriv(2)(held)
