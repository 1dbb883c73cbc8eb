"""The paper's features for recognition: MFCCs and six statistics of each axis."""

import numpy as np
from scipy.fft import dct

from analysis.upsampling.method.parameters import Recognition

POWER_FLOOR_G2 = 1e-12


def window_features(
    signal: np.ndarray, length: int, rate_hz: float, recognition: Recognition
) -> np.ndarray:
    """A row for each whole window of `length` samples in a stretch. Windows do not overlap."""
    count, axes = len(signal) // length, signal.shape[1]
    windows = signal[: count * length].reshape(count, length, axes).swapaxes(1, 2)
    parts = np.concatenate([mfcc(windows, rate_hz, recognition), statistics(windows)], axis=2)
    return parts.reshape(count, axes * parts.shape[2])


def statistics(windows: np.ndarray) -> np.ndarray:
    """Mean, sum, maximum, minimum, range and standard deviation along the last dimension."""
    measures = (np.mean, np.sum, np.max, np.min, np.ptp, np.std)
    return np.stack([measure(windows, axis=-1) for measure in measures], axis=-1)


def mfcc(windows: np.ndarray, rate_hz: float, recognition: Recognition) -> np.ndarray:
    """The cosine transform of the log power in mel bands, along the last dimension."""
    length = windows.shape[-1]
    centred = windows - windows.mean(axis=-1, keepdims=True)
    power = np.abs(np.fft.rfft(centred * np.hamming(length))) ** 2
    bands = power @ mel_filters(length, rate_hz, recognition.mel_bands).T
    return dct(np.log(bands + POWER_FLOOR_G2), norm="ortho")[..., : recognition.cepstra]


def mel_filters(length: int, rate_hz: float, bands: int) -> np.ndarray:
    """Triangles evenly spaced in mel from 0 to half the rate: `(bands, frequencies)`."""
    corners_hz = 700 * np.expm1(np.linspace(0, np.log1p(rate_hz / 2 / 700), bands + 2))
    frequencies = np.fft.rfftfreq(length, 1 / rate_hz)
    return np.array(
        [np.interp(frequencies, corners_hz[band : band + 3], [0, 1, 0]) for band in range(bands)]
    )
