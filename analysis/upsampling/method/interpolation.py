"""Upsampling that learns nothing. Signals have a row for each sample and a column for each axis."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.interpolate import Akima1DInterpolator, CubicSpline

SINC_HALF = 16


def interleave(low: np.ndarray, missing: np.ndarray) -> np.ndarray:
    """The measured samples, unchanged, with `missing[i, axis, :]` between samples i and i + 1."""
    periods = np.concatenate([low[:-1, :, None], missing], axis=2)
    return np.concatenate([periods.swapaxes(1, 2).reshape(-1, low.shape[1]), low[-1:]])


def linear(low: np.ndarray, factor: int) -> np.ndarray:
    """The missing samples, `(n - 1, axes, factor - 1)`, on the line between their neighbours."""
    return low[:-1, :, None] + np.diff(low, axis=0)[:, :, None] * _fractions(factor)


def spline(low: np.ndarray, factor: int) -> np.ndarray:
    """The same on a cubic spline. Beyond the paper's 32 samples its weights are below 1e-9."""
    places = np.arange(len(low))
    return CubicSpline(places, low)(places[:-1, None] + _fractions(factor)).swapaxes(1, 2)


def makima(low: np.ndarray, factor: int) -> np.ndarray:
    """The same on SciPy's modified Akima curve, which does not ring around a jolt."""
    if len(low) < 3:
        return linear(low, factor)
    places = np.arange(len(low))
    curve = Akima1DInterpolator(places, low, method="makima")
    return curve(places[:-1, None] + _fractions(factor)).swapaxes(1, 2)


def sinc(low: np.ndarray, factor: int) -> np.ndarray:
    """The same from a Hann-windowed sinc over 32 samples, which is best if nothing is aliased."""
    distance = np.arange(1 - SINC_HALF, SINC_HALF + 1)[:, None] - _fractions(factor)
    taps = np.sinc(distance) * np.cos(np.pi * distance / (2 * SINC_HALF)) ** 2
    padded = np.pad(low, ((SINC_HALF - 1, SINC_HALF - 1), (0, 0)), mode="edge")
    return sliding_window_view(padded, 2 * SINC_HALF, axis=0) @ (taps / taps.sum(axis=0))


def _fractions(factor: int) -> np.ndarray:
    return np.arange(1, factor) / factor


INTERPOLATORS: dict[str, Callable[[np.ndarray, int], np.ndarray]] = {
    "linear": linear,
    "spline": spline,
    "makima": makima,
    "sinc": sinc,
}
