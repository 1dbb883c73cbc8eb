"""Our predictive codec: code each rounded value by how likely the last four steps make it.

Each remembered step offers its own value at the same time since heel contact. The offers are
weighed by how well each step has matched this one so far. Their mean and spread give a
distribution, with which an arithmetic coder sends the value. All of it is in integers, so that a
slipper and a server agree to the bit. Every constant here is part of the stored format.

A *level* is a value in steps of the grid. Means and spreads are in sixteenths of a level. A step's
levels alternate between rear and front, so `j - 2` is the same sensor a sample earlier.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from analysis.gait_compression.method import range_coder
from analysis.gait_compression.method.steps import FULL_SCALE

SLOTS = 4
#: No level is further from zero.
EXTREME = FULL_SCALE + 1
#: The counts that follow the distribution. Every level has one more, so that any can be sent.
SHARED = range_coder.TOTAL - 2 * EXTREME - 2
#: A remembered step's weight, by its mismatch in quarters of a level.
WEIGHTS = np.array([2**50 // (16 + mismatch) ** 4 for mismatch in range(1024)])
WIDEST_SPREAD = 1 << 15
#: With this added, no offer is negative.
LIFT = 64 * EXTREME
#: The places in `Memory.state`.
SINCE_KEY, FLOOR, REAR, FRONT = range(4)


class Memory(NamedTuple):
    """All that the slipper and the server each carry from one step to the next."""

    #: A row for each remembered step: the sample before it, its levels, and zeros.
    steps: np.ndarray
    lengths: np.ndarray
    mismatch: np.ndarray
    #: Steps since the key packet, the lowest level to expect, and the last sample.
    state: np.ndarray
    #: How many different steps fill the slots. The stored format has `SLOTS`.
    depth: int

    @classmethod
    def empty(cls, longest: int, depth: int = SLOTS) -> "Memory":
        """For steps of up to `longest` samples."""
        lengths, mismatch = np.zeros((2, SLOTS), np.int64)
        steps = np.zeros((SLOTS, 2 * longest + 2), np.int16)
        return cls(steps, lengths, mismatch, np.zeros(4, np.int64), depth)


@njit(cache=True, error_model="numpy", forceinline=True)
def code_step(
    levels: np.ndarray, key: bool, memory: Memory, out: np.ndarray, received: np.ndarray | None
) -> int:
    """Code a step into `out`, remember it, and return its size in bytes.

    To decode, give the `received` bytes: `levels` is then filled from them. A `key` step uses
    nothing that came before it.
    """
    steps, lengths, mismatch, state, depth = memory
    if key:
        state[:] = 0
    length, known, oldest = len(levels), min(state[SINCE_KEY], depth), state[SINCE_KEY] % depth
    floor, last, other = state[FLOOR], state[REAR], state[FRONT]
    # The part of a deviation that is gone a sample later, in sixteenths: less at a higher rate.
    fading = min(128 // length + 1, 16)
    least_spread = 1 + 16 // max(known, 1)
    after_zero = _counts_below(1, 0, least_spread // 2, 0)
    for k in range(SLOTS):
        mismatch[k] = 3 * abs(length - lengths[k])

    coder = range_coder.begin()
    for j in range(length):
        loaded = last
        for k in range(SLOTS):
            loaded |= steps[k, j + 2]
        if received is None and known and not (loaded | levels[j] | floor):
            # A short cut through the swing, to the same code.
            coder = range_coder.put(out, coder, EXTREME, after_zero)
        else:
            if not known:
                mean, spread = 16 * last, 4 + fading * abs(last) + (128 if j < 4 else 0)
            elif loaded:
                mean, spread = _expect(steps, j, mismatch, last, fading)
                spread += least_spread
            else:
                mean, spread = 0, least_spread // 2
            spread = min(spread, WIDEST_SPREAD)
            if received is not None:
                levels[j] = _owner(range_coder.peek(received, coder), mean, spread, floor)
            level = levels[j]
            first = _counts_below(level, mean, spread, floor)
            after = _counts_below(level + 1, mean, spread, floor)
            coder = range_coder.put(out, coder, first, after)
            floor = -EXTREME if level < 0 else floor
            if loaded | level:
                for k in range(SLOTS):
                    mismatch[k] = (3 * mismatch[k] >> 2) + 4 * abs(level - steps[k, j + 2])
        steps[oldest, j] = last  # this step replaces the oldest, as far as that is done with
        last, other = other, np.int64(levels[j])

    steps[oldest, length], steps[oldest, length + 1] = last, other
    for j in range(length, lengths[oldest]):
        steps[oldest, j + 2] = 0
    lengths[oldest] = length
    for k in range(depth if known else 1, SLOTS):  # no slot keeps a step from before the key
        for j in range(max(length, lengths[k]) + 2):
            steps[k, j] = steps[oldest, j]
        lengths[k] = length
    state[SINCE_KEY] += 1
    state[FLOOR], state[REAR], state[FRONT] = floor, last, other
    return range_coder.close(out, coder)


@njit(cache=True, inline="always")
def _expect(
    steps: np.ndarray, j: int, mismatch: np.ndarray, last: int, fading: int
) -> tuple[int, int]:
    """The weighted mean of the offers for level `j`, and the spread to allow around it."""
    weight = total = doubt = 0
    for k in range(SLOTS):
        weight += _weight(mismatch[k])
        total += _weight(mismatch[k]) * _offer(steps[k, j + 2], steps[k, j], last, fading)
    mean = _quotient(total + LIFT * weight, weight) - LIFT
    for k in range(SLOTS):
        off = abs(_offer(steps[k, j + 2], steps[k, j], last, fading) - mean)
        doubt += _weight(mismatch[k]) * (16 * off + fading * mismatch[k])
    return mean, _quotient(doubt, 16 * weight)


@njit(cache=True)
def _weight(mismatch: int) -> int:
    return WEIGHTS[np.uint64(min(mismatch, len(WEIGHTS) - 1))]


@njit(cache=True)
def _offer(level: int, before: int, last: int, fading: int) -> int:
    """A remembered level, moved by how far the `last` one lay from the one `before` it."""
    return 16 * level + (16 - fading) * (last - before) * (level != 0)


@njit(cache=True)
def _counts_below(level: int, mean: int, spread: int, floor: int) -> int:
    """The cumulative distribution: a bell with heavy tails.

    Its part below the `floor` goes to the floor, so a sensor in the air costs almost nothing.
    """
    if level <= floor:
        return level + EXTREME
    off, square = 16 * level - 8 - mean, spread * spread
    tail = _quotient(SHARED // 2 * square, square + (3 * spread * abs(off) >> 2) + off * off)
    return level + EXTREME + (tail if off < 0 else SHARED - tail)


@njit(cache=True)
def _owner(count: int, mean: int, spread: int, floor: int) -> int:
    """The level whose counts include this one, by bisection."""
    low, high = -EXTREME, EXTREME + 1
    while high - low > 1:
        middle = (low + high) // 2
        if _counts_below(middle, mean, spread, floor) <= count:
            low = middle
        else:
            high = middle
    return low


@njit(cache=True, error_model="numpy")
def _quotient(dividend: int, divisor: int) -> int:
    """`//` for positive numbers, which is faster without a sign."""
    return int(np.int64(np.uint64(dividend) // np.uint64(divisor)))
