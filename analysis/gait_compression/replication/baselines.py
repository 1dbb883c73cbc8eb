"""General-purpose compression to set beside the paper's. Samples have a column for each sensor."""

import bz2
import zlib

import numpy as np
import zstandard
from numba import njit

from analysis.gait_compression.method import range_coder
from analysis.gait_compression.method.packets import LONGEST_CODE_BYTES
from analysis.gait_compression.method.steps import LONGEST_SPAN

#: The adaptive counts tell this many parts of a step apart, and add this much for a level seen.
#: That context and that amount did best on the people who shaped our codec.
PARTS, SEEN = 12, 8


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


def plain_bits(levels: np.ndarray) -> float:
    """The bits of a sample when a step is one long number, so that no part of a bit is wasted."""
    return float(np.log2(np.ptp(levels, axis=0) + 1.0).sum())


def difference_bits(levels: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The length of each sample's signed Exp-Golomb codes. A step's first sample counts from 0."""
    changes = np.diff(levels.astype(int), axis=0, prepend=0)
    changes[starts] = levels[starts]
    return (2 * np.frexp(np.abs(changes))[1] + 1).sum(axis=1)


@njit(cache=True)
def counted_sizes(levels: np.ndarray, bounds: np.ndarray, key_steps: int) -> np.ndarray:
    """The bytes of each step in our arithmetic coder, under the simplest model that learns.

    It counts how often each sensor had each level in each part of a step, since the key packet.
    """
    lowest = levels.min()
    counts = np.empty((PARTS, 2, levels.max() - lowest + 1), np.int64)
    sizes, out = np.empty(len(bounds) - 1, np.int64), np.empty(LONGEST_CODE_BYTES, np.uint8)
    for step in range(len(sizes)):
        if step % key_steps == 0:
            counts[:] = 1
            counts[:, :, 0] = SEEN
        coder, length = range_coder.begin(), bounds[step + 1] - bounds[step]
        for i in range(length):
            for sensor in range(2):
                row = counts[PARTS * i // length, sensor]
                level = levels[bounds[step] + i, sensor] - lowest
                below, share = row[:level].sum(), range_coder.TOTAL // row.sum()
                coder = range_coder.put(out, coder, share * below, share * (below + row[level]))
                row[level] += SEEN
        sizes[step] = range_coder.close(out, coder)
    return sizes


def bzip2(levels: np.ndarray) -> bytes:
    """A whole recording as one block. Of zstd, xz and bzip2, this packed rounded values best."""
    return bz2.compress(_narrow(levels).tobytes())


def deflate(levels: np.ndarray) -> bytes:
    """Some steps as one block, a sensor after the other. Alternating them, or differences, lost."""
    return zlib.compress(_narrow(levels).T.tobytes(), 9, wbits=-zlib.MAX_WBITS)


def delta_zstd(counts: np.ndarray) -> bytes:
    """Lossless: each sensor's 16-bit differences, compressed with zstd as one block."""
    differences = np.diff(counts.T, prepend=0).astype("<i2")
    return zstandard.compress(differences.tobytes(), 19)


def _narrow(levels: np.ndarray) -> np.ndarray:
    return levels.astype("i1" if np.abs(levels).max() < 128 else "<i2")
