"""The sensor side: find the excursions of one axis from a tube around its moving mean."""

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from analysis.errors import UserError
from analysis.peak_features.method.parameters import Method

FIELDS = ("time_s", "width_s", "height_g", "mean_g", "gradient_g")
#: `time_s` is that of the apex, counted from the first sample.
PEAK = np.dtype([(name, float) for name in FIELDS])
#: The gradient compares the apex with the samples this far before and after it.
REACH = 2
#: Samples scanned at a time: few enough to stay in the processor's cache. The running sum is
#: added up afresh at each block of the stream, so that rounding errors cannot build up.
BLOCK = 2**14


def window_samples(window_s: float, rate_hz: float) -> int:
    """Samples in a window. One sample would be its own mean, so there are at least two."""
    return max(2, round(window_s * rate_hz))


class PeakDetector:
    """Takes one axis in chunks of any size. The peaks do not depend on where the chunks end."""

    def __init__(self, rate_hz: float, method: Method | None = None) -> None:
        self.rate_hz = float(rate_hz)
        self.method = method or Method()
        self._window = window_samples(self.method.window_s, rate_hz)
        #: The last window's samples, zeros at first, and then those that are not yet scanned.
        self._held = np.zeros(self._window)
        self._scanned = 0
        #: The running sum, and the peak under way: apex, width, height, mean and gradient.
        self._state = np.zeros(6)

    def push(self, samples_g: ArrayLike, last: bool = False) -> np.ndarray:
        """The peaks that these samples complete, as an array of `PEAK`.

        The newest `REACH` samples wait for later ones, unless the chunk is the `last`. A peak
        that is still under way when the stream ends is not reported.
        """
        samples = np.atleast_1d(np.asarray(samples_g, dtype=float))
        chunks = [samples[start : start + BLOCK] for start in range(0, len(samples), BLOCK)]
        if last:
            chunks.append(np.repeat(samples[-1] if len(samples) else self._held[-1], REACH))
        # Room for a peak at every sample. Memory that is never written to costs nothing.
        peaks, count = np.empty((len(samples) + REACH, len(FIELDS))), 0
        for chunk in chunks:
            if chunk.ndim != 1 or not np.isfinite(chunk).all():
                raise UserError(
                    "The peak detector takes one axis of finite samples. "
                    "Start a new detector for each axis and after each gap."
                )
            self._held = np.concatenate([self._held, chunk])
            count += self._scan_held(peaks[count:])
        peaks.resize((count, len(FIELDS)), refcheck=False)
        return peaks.view(PEAK)[:, 0]

    def _scan_held(self, peaks: np.ndarray) -> int:
        count = 0
        while (ready := len(self._held) - self._window - REACH) > 0:
            if self._scanned % BLOCK == 0:
                self._state[0] = self._held[: self._window].sum()
            length = min(ready, BLOCK - self._scanned % BLOCK)
            count += _scan(
                self._held[: self._window + length + REACH],
                self._scanned,
                self._window,
                self.rate_hz,
                self.method.epsilon_g,
                self.method.mean_at == "end",
                self._state,
                peaks[count:],
            )
            self._held = self._held[length:]
            self._scanned += length
        return count


def detect(samples_g: ArrayLike, rate_hz: float, method: Method | None = None) -> np.ndarray:
    """Every peak of one axis without gaps."""
    return PeakDetector(rate_hz, method).push(samples_g, last=True)


@njit(cache=True, error_model="numpy")
def _scan(
    held: np.ndarray,
    first: int,
    window: int,
    rate_hz: float,
    epsilon: float,
    at_end: bool,
    state: np.ndarray,
    peaks: np.ndarray,
) -> int:
    """Scan from `held[window]`, which is sample `first` of the stream. Returns how many peaks."""
    x = held[window:]
    means, edges, state[0] = _crossings(held, first, window, epsilon, state[0], np.sign(state[3]))
    apex, width, height, mean, gradient = state[1:]
    count = 0
    for run in range(len(edges) - 1):
        start, stop = edges[run], edges[run + 1]
        if start < stop and abs(x[start] - means[start]) > epsilon:
            top, size = start, 0.0
            for i in range(start, stop):
                distance = abs(x[i] - means[i])
                top, size = (i, distance) if distance > size else (top, size)
            width += stop - start
            if size > abs(height):
                apex, height, mean = float(first + top), x[top] - means[top], means[top]
                before = held[window + max(top - REACH, -first)]
                gradient = abs(x[top] - before) + abs(x[top] - x[top + REACH])
        if width and stop < len(means):
            peak = (
                apex / rate_hz,
                width / rate_hz,
                height,
                means[stop] if at_end else mean,
                gradient,
            )
            for field, value in enumerate(peak):
                peaks[count, field] = value
            count += 1
            width = height = 0.0
    state[1:] = (apex, width, height, mean, gradient)
    return count


@njit(cache=True, error_model="numpy")
def _crossings(
    held: np.ndarray, first: int, window: int, epsilon: float, total: float, last_side: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """The moving means, the edges of the runs above, inside and below the tube, and the new sum.

    The loop does not branch on the signal, which makes it about twice as fast as the plain one.
    """
    x = held[window:-REACH]
    means, edges = np.empty(len(x)), np.empty(len(x) + 2, dtype=np.uint32)
    edges[0] = 0
    runs, previous = np.uint64(1), int(last_side)
    for i in range(len(x)):
        total += x[i] - held[i]
        mean = total / min(first + i + 1, window)
        side = int(x[i] - mean > epsilon) - int(x[i] - mean < -epsilon)
        means[i], edges[runs] = mean, i
        runs += np.uint64(side != previous)
        previous = side
    edges[runs] = len(x)
    return means, edges[: runs + np.uint64(1)], total
