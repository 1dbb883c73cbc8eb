"""Describe each window of each axis by twenty values, which F1 to F4 then choose from."""

import numpy as np
from numba import njit

from analysis.peak_features.method.codec import decode, encode, sense, signed_byte
from analysis.peak_features.method.detector import window_samples
from analysis.peak_features.method.parameters import Method

PEAKS = 5
# Where each value stands. From the samples:
MEAN, VARIANCE, MAXIMUM, MINIMUM = range(4)
# From the peaks:
WIDTHS, HEIGHTS, GRADIENTS = range(4, 9), range(9, 14), range(14, 19)
PEAK_MEAN = 19
VALUES = 20
#: The values that come from the 7-byte records alone.
SENT = [*WIDTHS, *HEIGHTS, PEAK_MEAN]


def window_starts(samples: int, rate_hz: float, window_s: float, hop_s: float) -> np.ndarray:
    """The first sample of every whole window. They are a hop apart, and at least a sample."""
    last = samples - window_samples(window_s, rate_hz)
    hop = max(1, hop_s * rate_hz)
    starts = np.floor(np.arange(max(0, int((last + 1) / hop) + 1)) * hop + 0.5).astype(np.int64)
    return starts[starts <= last]


def describe(
    samples_g: np.ndarray,
    rate_hz: float,
    starts: np.ndarray,
    method: Method,
    opened: np.ndarray | None = None,
) -> np.ndarray:
    """An array of (windows, axes, `VALUES`) for samples with a column for each axis.

    `opened` gives each window a sample at which its stream starts afresh with an opening record,
    so that it holds no mean from before. The detector itself runs on.
    """
    length = window_samples(method.window_s, rate_hz)
    described = np.empty((len(starts), samples_g.shape[1], VALUES))
    for axis, samples in enumerate(np.ascontiguousarray(samples_g.T)):
        received = receive(samples, rate_hz, method)
        described[:, axis, : WIDTHS.start] = window_statistics(samples, starts, length)
        described[:, axis, WIDTHS.start :] = window_peaks(received, rate_hz, starts, length)
        if opened is not None:
            times = _positions(received, rate_hz)
            silent = np.searchsorted(times, opened) == np.searchsorted(times, starts + length)
            opening = signed_byte(samples[opened[silent]], method.mean_step_g)
            described[silent, axis, PEAK_MEAN] = opening * method.mean_step_g * method.opening_mean
    return described


def receive(samples_g: np.ndarray, rate_hz: float, method: Method) -> np.ndarray:
    """One axis's records as the host decodes them, with the gradients that only F4 needs."""
    sent = sense(samples_g, rate_hz, method)
    received = decode(encode(sent, method), method)
    received["gradient_g"] = sent["gradient_g"]
    return received


@njit(cache=True)
def window_statistics(samples: np.ndarray, starts: np.ndarray, length: int) -> np.ndarray:
    """Mean, variance, maximum and minimum of one axis, a row for each window."""
    statistics = np.empty((len(starts), 4))
    for row, start in enumerate(starts):
        window = samples[start : start + length]
        mean = window.sum() / length
        squares, highest, lowest = 0.0, window[0], window[0]
        for sample in window:
            squares += (sample - mean) ** 2
            highest, lowest = max(highest, sample), min(lowest, sample)
        statistics[row] = (mean, squares / length, highest, lowest)
    return statistics


def window_peaks(
    received: np.ndarray, rate_hz: float, starts: np.ndarray, length: int
) -> np.ndarray:
    """Five widths, heights and gradients, and the mean, from a stream with its opening record."""
    chosen, latest = leading_peaks(received, rate_hz, starts, length)
    columns = [
        np.where(chosen >= 0, received[name][chosen], 0)
        for name in ("width_s", "height_g", "gradient_g")
    ]
    mean = received["mean_g"][np.where(chosen[:, 0] >= 0, chosen[:, 0], latest)]
    return np.column_stack([*columns, mean])


def leading_peaks(
    received: np.ndarray, rate_hz: float, starts: np.ndarray, length: int
) -> tuple[np.ndarray, np.ndarray]:
    """For each window, where its largest peak and the four after it stand in the stream, with -1
    for a missing one; and where the latest record before its end stands.
    """
    times, peaks = _positions(received, rate_hz), np.flatnonzero(received["width_s"] > 0)
    first, stop = np.searchsorted(times[peaks], [starts, starts + length])
    chosen = _largest(np.abs(received["height_g"][peaks]), first, stop)[:, None] + np.arange(PEAKS)
    positions = np.append(peaks, -1)[np.where(chosen < stop[:, None], chosen, -1)]
    return positions, np.searchsorted(times, starts + length) - 1


def _positions(received: np.ndarray, rate_hz: float) -> np.ndarray:
    """The records' times in samples. Half a sample absorbs the rounding to 1 ms."""
    return received["time_s"] * rate_hz + 0.5


@njit(cache=True)
def _largest(sizes: np.ndarray, first: np.ndarray, stop: np.ndarray) -> np.ndarray:
    """The position of the largest size in each range: the earliest of equals, `first` if empty."""
    largest = first.copy()
    for row in range(len(first)):
        for position in range(first[row] + 1, stop[row]):
            if sizes[position] > sizes[largest[row]]:
                largest[row] = position
    return largest
