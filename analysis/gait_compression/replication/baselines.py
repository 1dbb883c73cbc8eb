"""General-purpose compression to set beside the paper's. Samples have a column for each sensor."""

import numpy as np
import zstandard
from numba import njit

from analysis.gait_compression.method.steps import LONGEST_SPAN


def every_nth(count: int, n: int) -> np.ndarray:
    """The samples that plain downsampling keeps, with the last one."""
    return np.union1d(np.arange(0, count, n), [count - 1])


@njit(cache=True)
def swinging_door(samples: np.ndarray, tolerance: float) -> np.ndarray:
    """The samples to keep so that straight lines between them stay within `tolerance`.

    The door is the range of slopes from the last kept sample that passes near all samples since.
    When the line to the next sample falls outside it, in any column, the present one is kept.
    """
    kept = [0]
    low, high = np.full(samples.shape[1], -np.inf), np.full(samples.shape[1], np.inf)
    for i in range(1, len(samples) - 1):
        span = i - kept[-1]
        rise = samples[i] - samples[kept[-1]]
        low = np.maximum(low, (rise - tolerance) / span)
        high = np.minimum(high, (rise + tolerance) / span)
        slope = (samples[i + 1] - samples[kept[-1]]) / (span + 1)
        if (slope < low).any() or (slope > high).any() or span == LONGEST_SPAN:
            kept.append(i)
            low[:], high[:] = -np.inf, np.inf
    if len(samples) > 1:
        kept.append(len(samples) - 1)
    return np.array(kept)


def interpolate(samples: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """All samples, from straight lines between the kept ones."""
    everywhere = np.arange(len(samples))
    return np.column_stack([np.interp(everywhere, kept, column[kept]) for column in samples.T])


def delta_zstd(counts: np.ndarray) -> bytes:
    """Lossless: each sensor's 16-bit differences, compressed with zstd as one block."""
    differences = np.diff(counts.T, prepend=0).astype("<i2")
    return zstandard.compress(differences.tobytes(), 19)
