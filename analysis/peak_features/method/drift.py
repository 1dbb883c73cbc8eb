"""Our variant: besides its peaks, an axis at rest sends its mean whenever that has drifted.

The paper's host holds the mean of the latest peak. After a change of posture that mean is still
mostly the old posture's, and a slow change causes no peak at all.
"""

import numpy as np
from numba import njit

from analysis.peak_features.method.detector import PEAK, window_samples
from analysis.peak_features.method.parameters import Method


def with_drift(
    sent: np.ndarray, samples_g: np.ndarray, rate_hz: float, method: Method
) -> np.ndarray:
    """An opening record and the peaks after it, with records of width 0 put in between.

    One is sent where no peak is under way, none has had its apex in the past window, and the moving
    mean is more than `drift_g` from the last one sent. A window with a peak has no use for one.
    """
    positions, means_g = _drifts(
        np.ascontiguousarray(samples_g, dtype=float),
        np.rint(sent["time_s"][1:] * rate_hz).astype(np.int64),
        sent["mean_g"].copy(),
        window_samples(method.window_s, rate_hz),
        method.epsilon_g,
        method.drift_g,
    )
    records = np.zeros(len(positions), dtype=PEAK)
    records["time_s"], records["mean_g"] = positions / rate_hz, means_g
    return np.insert(sent, np.searchsorted(sent["time_s"], records["time_s"], "right"), records)


@njit(cache=True)
def _drifts(
    x: np.ndarray,
    apexes: np.ndarray,
    sent_means: np.ndarray,
    window: int,
    epsilon: float,
    drift: float,
) -> tuple[np.ndarray, np.ndarray]:
    positions, means = np.empty(len(x), dtype=np.int64), np.empty(len(x))
    count, peaks, last_apex, held, total = 0, 0, -1, sent_means[0], 0.0
    for t in range(len(x)):
        total += x[t] - (x[t - window] if t >= window else 0.0)
        if peaks < len(apexes) and apexes[peaks] == t:
            peaks += 1
            last_apex, held = t, sent_means[peaks]
        mean = total / window
        if t - last_apex >= window and abs(x[t] - mean) <= epsilon and abs(mean - held) > drift:
            positions[count], means[count], held = t, mean, mean
            count += 1
    return positions[:count], means[:count]
