"""The peak detector beside scipy's, and the features F1 and F2 beside tsfel's."""

from functools import cache

import numpy as np
from comparison import Comparison

from analysis.data.recording import ACC, Recording
from analysis.peak_features.method import windows
from analysis.peak_features.method.detector import detect, window_samples
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication.simulate import simulate

RATE_HZ = 100
METHOD = Method()
#: In the order of `windows.window_statistics`.
TSFEL_NAMES = ("Mean", "Variance", "Max", "Min")


def recording(scale: int) -> Recording:
    """So many hours at 100 Hz."""
    columns = dict(zip(ACC, _samples(3600 * scale).T, strict=True))
    return Recording.regular("daily_life_torso", RATE_HZ, columns, gravity=True)


def comparisons() -> list[Comparison]:
    return [_detection(), _features()]


def _detection() -> Comparison:
    from scipy.signal import find_peaks

    axis = np.ascontiguousarray(_samples(24 * 3600)[:, 1])
    return Comparison(
        "Peak detection, 24 h at 100 Hz",
        "scipy.signal.find_peaks",
        lambda: detect(axis, RATE_HZ, METHOD),
        lambda: find_peaks(axis),
        most_ratio=2,
    )


def _features() -> Comparison:
    import tsfel

    samples, length = _samples(600), window_samples(METHOD.window_s, RATE_HZ)
    statistics = tsfel.get_features_by_domain("statistical")["statistical"]
    chosen = {"statistical": {name: statistics[name] for name in TSFEL_NAMES}}

    def ours() -> np.ndarray:
        starts = windows.window_starts(len(samples), RATE_HZ, METHOD.window_s, METHOD.hop_s)
        axes = np.ascontiguousarray(samples.T)
        return np.hstack([windows.window_statistics(axis, starts, length) for axis in axes])

    def theirs() -> np.ndarray:
        overlap = 1 - METHOD.hop_s / METHOD.window_s
        table = tsfel.time_series_features_extractor(
            chosen, samples, fs=RATE_HZ, window_size=length, overlap=overlap, verbose=0, n_jobs=None
        )
        return table[[f"{axis}_{name}" for axis in range(3) for name in TSFEL_NAMES]].to_numpy()

    np.testing.assert_allclose(ours(), theirs(), atol=1e-12)
    return Comparison("F1 and F2 features, 10 min at 100 Hz", "tsfel", ours, theirs, 1 / 50)


def _samples(seconds: int) -> np.ndarray:
    return np.resize(_daily_life(), (seconds * RATE_HZ, len(ACC)))


@cache
def _daily_life() -> np.ndarray:
    """The simulator's sitting, standing, walking and stairs: two of every three samples."""
    samples = next(one for one in simulate(0) if "label" not in one.meta).array(*ACC)
    return samples[np.arange(len(samples)) % 3 != 2]
