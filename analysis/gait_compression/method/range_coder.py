"""An arithmetic coder in integers, which ends each packet on as few bytes as it can.

A `State` is the low end and the width of the interval so far, and the number of bytes written. A
symbol owns the counts from `first` up to `after`, out of `TOTAL`. To decode, find the symbol that
owns `peek`, and `put` it as the encoder did. So the decoder also learns where the packet ends.
"""

import numpy as np
from numba import njit

TOTAL_BITS = 32
TOTAL = 1 << TOTAL_BITS
#: The interval lies within a window of seven bytes, and is kept wider than six.
WINDOW, TOP_BYTE = 1 << 56, 1 << 48
State = tuple[int, int, int]


@njit(cache=True, inline="always")
def begin() -> State:
    return 0, WINDOW, 0


@njit(cache=True, inline="always")
def put(out: np.ndarray, state: State, first: int, after: int) -> State:
    low, width, size = state
    count = width >> TOTAL_BITS
    low, width = low + count * first, count * (after - first)
    while width < TOP_BYTE:
        low, width, size = _shift(out, low, size), width << 8, size + 1
    return low, width, size


@njit(cache=True, inline="always")
def close(out: np.ndarray, state: State) -> int:
    """Write the fewest bytes that stay in the interval whatever follows them. Returns the size."""
    low, width, size = state
    length = 1 if -low % TOP_BYTE + TOP_BYTE <= width else 2
    low += -low % (WINDOW >> (8 * length))
    for i in range(length):
        low = _shift(out, low, size + i)
    return size + length


@njit(cache=True)
def peek(received: np.ndarray, state: State) -> int:
    """The count that the next symbol of a received packet owns."""
    low, width, size = state
    code = np.int64(0)
    for i in range(size, size + 7):
        code = 256 * code + np.int64(received[i] if i < len(received) else 0)
    return int(code - low) % WINDOW // (width >> TOTAL_BITS)


@njit(cache=True, inline="always")
def _shift(out: np.ndarray, low: int, size: int) -> int:
    """Write the window's top byte, carrying into those before it. Returns the new low end."""
    carry = low // TOP_BYTE
    while True:
        out[size] = carry & 0xFF
        if carry < 256:
            return (low % TOP_BYTE) << 8
        size -= 1
        carry = out[size] + 1
