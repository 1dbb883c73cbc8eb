"""The slipper's side: samples in, a packet out for each finished step."""

import numpy as np
from numba import njit

from analysis.errors import UserError
from analysis.gait_compression.method.packets import (
    BALANCE,
    BOUNDED,
    HEADER_BYTES,
    KEY,
    PREDICTED,
    TABLE,
    TWO_CHANNEL,
)
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.predictive import SINCE_KEY, Memory, code_step
from analysis.gait_compression.method.steps import (
    Calibration,
    Limits,
    classify,
    cut_steps,
    to_levels,
)
from analysis.gait_compression.method.table import code_by_table, shipped_table

BLOCK = 1 << 14
#: The most that a sample can cost: a step of its own, with two entries of two longest codes.
MOST_BYTES_A_SAMPLE = HEADER_BYTES + 17


class StepEncoder:
    """Takes samples in chunks of any size, and holds no more than the unfinished step.

    The predictive codec also holds the rounded values of the four steps before it.
    """

    def __init__(self, calibration: Calibration, rate_hz: float, coding: Coding) -> None:
        self.calibration = calibration
        self.limits = Limits.of(coding, calibration, rate_hz)
        self._front = self._rear = np.empty(0, dtype=np.int32)
        self._start = 0
        self._level = np.nan
        self._key_steps = coding.key_steps
        predicts = coding.method == "predictive"
        self._memory = Memory.empty(self.limits.longest) if predicts else None
        #: These methods end a packet with the sample that also starts the next one.
        self._shared = 1 if coding.method in ("paper", "bounded") else 0

    @property
    def held(self) -> int:
        """The number of samples in memory."""
        return len(self._front)

    def push(self, front: np.ndarray, rear: np.ndarray) -> bytes:
        """The packets of the steps that these samples finish."""
        if len(front) != len(rear) or not (np.isfinite(front).all() and np.isfinite(rear).all()):
            raise UserError(
                "Front and rear must be equally long and have no missing value. "
                "Encode each stretch between gaps on its own."
            )
        blocks = (slice(first, first + BLOCK) for first in range(0, len(front), BLOCK))
        return b"".join(self._encode(front[block], rear[block], False) for block in blocks)

    def finish(self) -> bytes:
        """The packet of the unfinished last step, if it has a sample that was not sent yet."""
        unsent = self.held - (self._shared if self._start else 0)
        return self._encode(np.empty(0), np.empty(0), True) if unsent else b""

    def _encode(self, front: np.ndarray, rear: np.ndarray, last: bool) -> bytes:
        front = np.concatenate([self._front, self.calibration.counts(front)])
        rear = np.concatenate([self._rear, self.calibration.counts(rear)])
        out = np.empty(MOST_BYTES_A_SAMPLE * len(front), dtype=np.uint8)
        if last:
            starts = np.array([0, len(front) - self._shared])
        else:
            starts, self._level = cut_steps(front, rear, self._level, self.limits)
        steps = (front, rear, starts, self._start, self.limits, out)
        if self._shared:
            size = _write_steps(*steps)
        else:
            levels = to_levels(front, rear, self.limits.grid).ravel()
            if self._memory is None:
                size = _write_table_steps(*steps, levels, shipped_table())
            else:
                size = _write_predicted_steps(*steps, levels, self._memory, self._key_steps)
        used = int(starts[-1])
        self._front, self._rear = front[used:].copy(), rear[used:].copy()
        self._start += used
        return out[:size].tobytes()


@njit(cache=True)
def _write_steps(
    front: np.ndarray,
    rear: np.ndarray,
    starts: np.ndarray,
    first: int,
    limits: Limits,
    out: np.ndarray,
) -> int:
    """Write the step between each two `starts`, which count from sample `first`."""
    size = 0
    for i in range(len(starts) - 1):
        step = slice(starts[i], starts[i + 1] + 1)
        size += _write_packet(front[step], rear[step], first + starts[i], limits, out[size:])
    return size


@njit(cache=True)
def _write_predicted_steps(
    front: np.ndarray,
    rear: np.ndarray,
    starts: np.ndarray,
    first: int,
    limits: Limits,
    out: np.ndarray,
    levels: np.ndarray,
    memory: Memory,
    key_steps: int,
) -> int:
    size = 0
    for i in range(len(starts) - 1):
        start, end = starts[i], starts[i + 1]
        group, _ = classify(front[start : end + 1], rear[start : end + 1], limits.large)
        key = memory.state[SINCE_KEY] in (0, key_steps)
        size = _put_header(out, size, first + start, KEY if key else PREDICTED, group, end - start)
        size += code_step(levels[2 * start : 2 * end], key, memory, out[size:], None)
    return size


@njit(cache=True)
def _write_table_steps(
    front: np.ndarray,
    rear: np.ndarray,
    starts: np.ndarray,
    first: int,
    limits: Limits,
    out: np.ndarray,
    levels: np.ndarray,
    table: np.ndarray,
) -> int:
    size = 0
    for i in range(len(starts) - 1):
        start, end = starts[i], starts[i + 1]
        group, _ = classify(front[start : end + 1], rear[start : end + 1], limits.large)
        size = _put_header(out, size, first + start, TABLE, group, end - start)
        size += code_by_table(levels[2 * start : 2 * end], table, out[size:], None)
    return size


@njit(cache=True)
def _write_packet(
    front: np.ndarray, rear: np.ndarray, start: int, limits: Limits, out: np.ndarray
) -> int:
    group, apart = classify(front, rear, limits.large)
    if limits.grid:
        kind, entries = BOUNDED, len(front)
        size = _write_codes(front, rear, limits.grid, out[HEADER_BYTES:])
    else:
        kind = TWO_CHANNEL if apart else BALANCE
        entries, size = _write_change_points(front, rear, apart, limits, out[HEADER_BYTES:])
    return _put_header(out, 0, start, kind, group, entries) + size


@njit(cache=True)
def _write_change_points(
    front: np.ndarray, rear: np.ndarray, apart: bool, limits: Limits, out: np.ndarray
) -> tuple[int, int]:
    """A record for each end, and wherever a slope changes among rising, flat and falling.

    With extrema alone, a flat stretch goes on with the trend before it.
    """
    records = size = 0
    last = len(front) - 1
    before = (0, 0)
    for i in range(last + 1):
        after = before
        if i < last:
            to_front, to_rear = front[i + 1] - front[i], rear[i + 1] - rear[i]
            if apart:
                after = (_trend(to_front, limits.flat), _trend(to_rear, limits.flat))
            else:
                after = (_trend(to_front - to_rear, limits.flat), 0)
        turns = after != before
        if limits.extrema_only:
            turns = after[0] * before[0] < 0 or after[1] * before[1] < 0
            after = (after[0] or before[0], after[1] or before[1])
        if i in (0, last) or (turns and records < limits.most_points - 1):
            size = _put(out, size, front[i] if apart else front[i] - rear[i], 2)
            if apart:
                size = _put(out, size, rear[i], 2)
            size = _put(out, size, i, 1)
            records += 1
        before = after
    return records, size


@njit(cache=True)
def _write_codes(front: np.ndarray, rear: np.ndarray, grid: int, out: np.ndarray) -> int:
    """Our bounded variant: round to the grid, and code each change with as few bits as it needs."""
    size = pending = pending_bits = 0
    before = (0, 0)
    for i in range(len(front)):
        now = ((front[i] + grid // 2) // grid, (rear[i] + grid // 2) // grid)
        for change in (now[0] - before[0], now[1] - before[1]):
            code = 2 * change if change > 0 else 1 - 2 * change
            width = 1
            while code >> (width // 2 + 1):
                width += 2
            pending, pending_bits = pending << width | code, pending_bits + width
            while pending_bits >= 8:
                pending_bits -= 8
                size = _put(out, size, pending >> pending_bits, 1)
            pending &= 0xFF
        before = now
    return _put(out, size, pending << (8 - pending_bits), 1) if pending_bits else size


@njit(cache=True)
def _trend(change: int, flat: float) -> int:
    return int(change > flat) - int(change < -flat)


@njit(cache=True)
def _put_header(
    out: np.ndarray, offset: int, start: int, kind: int, group: int, entries: int
) -> int:
    _put(out, offset, start, 4)
    out[offset + 4], out[offset + 5] = 4 * kind + group, entries - 1
    return offset + HEADER_BYTES


@njit(cache=True)
def _put(out: np.ndarray, offset: int, value: int, size: int) -> int:
    for byte in range(size):
        out[offset + byte] = (value >> (8 * byte)) & 0xFF
    return offset + size
