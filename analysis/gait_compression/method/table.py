"""The fixed-table coder: code each rounded value by how often other people's steps had it.

`table.csv` has a row for each twelfth of a step, each sensor (rear, front) and each level of that
sensor a sample earlier, in that order. Its columns are the weights of the levels 0 to 31. A step
starts from level 0, so each packet decodes alone. The table is part of the stored format.

Any other level can be sent too, in four bytes.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numba import njit

from analysis.gait_compression.method import range_coder
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ
from analysis.gait_compression.method.predictive import EXTREME

PARTS, LEVELS = 12, 32
#: No row's weights add up to more. Its square leaves a count of the coder over for every level.
ROW_TOTAL = (1 << 16) - 1
TRAINED_TOLERANCE_SHARE = 0.02


def suits(rate_hz: float, tolerance_share: float) -> bool:
    """Whether the table was trained for about these settings. Under others, packets are larger."""
    return round(rate_hz) == PAPER_RATE_HZ and tolerance_share == TRAINED_TOLERANCE_SHARE


@cache
def shipped_table() -> np.ndarray:
    """For each part, sensor and level before, the sum of the weights below each level."""
    weights = np.loadtxt(Path(__file__).with_suffix(".csv"), np.int64, delimiter=",")
    return np.pad(weights.cumsum(axis=1), ((0, 0), (1, 0))).reshape(PARTS, 2, LEVELS, LEVELS + 1)


@njit(cache=True)
def code_by_table(
    levels: np.ndarray, table: np.ndarray, out: np.ndarray, received: np.ndarray | None
) -> int:
    """Code a step's alternating rear and front levels into `out`, and return its size in bytes.

    To decode, give the `received` bytes: `levels` is then filled from them.
    """
    coder, samples = range_coder.begin(), len(levels) // 2
    for j in range(len(levels)):
        before = min(max(levels[j - 2], 0), LEVELS - 1) if j >= 2 else 0
        row = table[PARTS * (j // 2) // samples, j % 2, before]
        if received is not None:
            levels[j] = _owner(range_coder.peek(received, coder), row)
        first, after = _counts_below(levels[j], row), _counts_below(levels[j] + 1, row)
        coder = range_coder.put(out, coder, first, after)
    return range_coder.close(out, coder)


@njit(cache=True, inline="always")
def _counts_below(level: int, row: np.ndarray) -> int:
    return level + EXTREME + ROW_TOTAL * row[min(max(level, 0), LEVELS)]


@njit(cache=True)
def _owner(count: int, row: np.ndarray) -> int:
    """The level whose counts include this one."""
    if count < EXTREME:
        return count - EXTREME
    for level in range(LEVELS):
        if count < _counts_below(level + 1, row):
            return level
    return min(LEVELS + count - _counts_below(LEVELS, row), EXTREME)
