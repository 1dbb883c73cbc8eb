"""How far an upsampled signal is from the true one. Signals are `(samples, axes)`."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.upsampling.method.parameters import Spectra

#: The start and stop of each block of time, in high-rate samples.
Spans = Sequence[tuple[int, int]]


def absolute_errors(true: np.ndarray, restored: np.ndarray, factor: int) -> np.ndarray:
    """The mean absolute error of the samples estimated after each measured one."""
    errors = np.abs(restored - true)[:-1].reshape(-1, factor, true.shape[1])
    return errors[:, 1:].mean(axis=(1, 2))


def error_sums(
    true: np.ndarray, restored: np.ndarray, factor: int, spans: Spans
) -> list[dict[str, object]]:
    errors = absolute_errors(true, restored, factor)
    blocks = (errors[start // factor : stop // factor] for start, stop in spans)
    return [{"error": some.sum(), "samples": len(some)} for some in blocks]


def frame_length(rate_hz: float, spectra: Spectra) -> int:
    """The nearest even number of samples. Frames overlap by half."""
    return 2 * max(2, round(spectra.frame_s * rate_hz / 2))


def power_spectra(signal: np.ndarray, rate_hz: float, length: int) -> np.ndarray:
    """One-sided power densities of Hann-windowed frames: `(frames, axes, frequencies)`."""
    if len(signal) < length:
        return np.empty((0, signal.shape[1], length // 2 + 1))
    window = np.hanning(length + 1)[:-1]
    frames = sliding_window_view(signal, length, axis=0)[:: length // 2]
    power = np.abs(np.fft.rfft(frames * window)) ** 2 / (rate_hz * (window**2).sum())
    power[..., 1:-1] *= 2
    return power


def frame_spreads(signal: np.ndarray, length: int) -> np.ndarray:
    """Each frame's RMS distance from its mean."""
    if len(signal) < length:
        return np.empty(0)
    frames = sliding_window_view(signal, length, axis=0)[:: length // 2]
    return np.sqrt(frames.var(axis=2).sum(axis=1))


def moving_frames(acc_g: np.ndarray, rate_hz: float, spectra: Spectra) -> np.ndarray:
    return frame_spreads(acc_g, frame_length(rate_hz, spectra)) >= spectra.moving_g


def floor_db(signals: Sequence[np.ndarray], rate_hz: float, spectra: Spectra) -> float:
    """The floor as a number. That of rest is the median density in the stillest tenth of frames."""
    if spectra.floor_db != "rest":
        return spectra.floor_db
    length = frame_length(rate_hz, spectra)
    spreads = np.concatenate([frame_spreads(one, length) for one in signals])
    if not len(spreads):
        return 0.0
    power = np.concatenate([power_spectra(one, rate_hz, length) for one in signals])
    still = power[spreads <= np.quantile(spreads, 0.1), :, 2:]  # the level leaks into two bins
    return 10 * math.log10(np.clip(np.median(still), 1e-30, 1))


def spectral_distortions(
    true: np.ndarray, restored: np.ndarray, rate_hz: float, spectra: Spectra
) -> np.ndarray:
    """Each frame's LSD: the RMS over frequency of the spectra's difference in dB, mean of axes."""
    length, floor = frame_length(rate_hz, spectra), 10 ** (floor_db([true], rate_hz, spectra) / 10)
    one, other = (np.maximum(power_spectra(x, rate_hz, length), floor) for x in (true, restored))
    return np.sqrt(((10 * np.log10(one / other)) ** 2).mean(axis=2)).mean(axis=1)


def distortion_sums(
    true: np.ndarray,
    restored: np.ndarray,
    rate_hz: float,
    spectra: Spectra,
    counted: np.ndarray,
    spans: Spans,
) -> list[dict[str, object]]:
    """Over the frames that start in each block, and that are `counted`."""
    distortions = spectral_distortions(true, restored, rate_hz, spectra)
    hop = frame_length(rate_hz, spectra) // 2
    frames = (slice(start // hop, stop // hop) for start, stop in spans)
    blocks = (distortions[some][counted[some]] for some in frames)
    return [{"distortion": some.sum(), "frames": len(some)} for some in blocks]


def aliased_share(true: np.ndarray, factor: int) -> float:
    """The share of a signal's power, apart from its mean, above the low rate's Nyquist limit."""
    taper = np.hanning(len(true))[:, None]  # a step between the ends would count as aliased
    power = (np.abs(np.fft.fft((true - true.mean(axis=0)) * taper, axis=0)) ** 2).sum(axis=1)
    above = np.abs(np.fft.fftfreq(len(true))) > 0.5 / factor
    return float(power[above].sum() / power.sum()) if power.any() else 0.0
