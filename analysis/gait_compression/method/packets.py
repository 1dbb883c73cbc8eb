"""One step's packet, and the server's side: packets in, samples out.

A header of 6 bytes (first sample 32 bits, kind and group 8, entries less one 8) is followed by
little-endian entries of one kind:

    BALANCE      balance 16, time 8             for each change point
    TWO_CHANNEL  front 16, rear 16, time 8      for each change point of either sensor
    BOUNDED      two Exp-Golomb codes           for each sample
    KEY          one arithmetic code            for all samples but the next step's first
    PREDICTED    the same
    TABLE        the same

A PREDICTED packet needs every packet since the last KEY. The other kinds decode alone.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.errors import UserError
from analysis.gait_compression.method.predictive import Memory, code_step
from analysis.gait_compression.method.steps import GROUPS, LONGEST_SPAN
from analysis.gait_compression.method.table import code_by_table, shipped_table

HEADER = struct.Struct("<IBB")
HEADER_BYTES = HEADER.size
BALANCE, TWO_CHANNEL, BOUNDED, KEY, PREDICTED, TABLE = range(6)
KINDS = ("balance", "two-channel", "bounded", "key", "predicted", "table")
RECORDS = {
    BALANCE: np.dtype([("balance", "<i2"), ("time", "u1")]),
    TWO_CHANNEL: np.dtype([("front", "<i2"), ("rear", "<i2"), ("time", "u1")]),
}
RAW_RECORD_BYTES = RECORDS[TWO_CHANNEL].itemsize
#: No difference of two counts needs more leading zeros than this.
LONGEST_PREFIX = 16
#: No arithmetic code of a step is longer than this: a value costs at most 32 bits and a little.
LONGEST_CODE_BYTES = 9 * (LONGEST_SPAN + 1)


class DamagedData(UserError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"The compressed data cannot be decoded: {reason}.")


@dataclass(frozen=True)
class Packet:
    """A step as it was sent, with its samples decoded to counts, from `start` to `end`."""

    content: bytes
    start: int
    group: str
    kind: int
    #: The samples that have an entry, counted from `start`.
    kept: np.ndarray
    front: np.ndarray
    rear: np.ndarray

    @property
    def end(self) -> int:
        return self.start + int(self.kept[-1])


class StepDecoder:
    """Takes one foot's packets as they arrive. Our codecs need the `grid` they were coded on."""

    def __init__(self, grid: int = 0) -> None:
        self.grid = grid
        self._memory = Memory.empty(LONGEST_SPAN + 1)
        self._next_start = -1

    def push(self, content: bytes, offset: int = 0) -> Packet | None:
        """The packet at `offset`, or None if it is predicted from one that did not arrive."""
        if offset + HEADER_BYTES > len(content):
            raise DamagedData("a packet's header is cut short")
        start, flags, last = HEADER.unpack_from(content, offset)
        kind, group = divmod(flags, len(GROUPS))
        body, kept = offset + HEADER_BYTES, np.arange(last + 1)
        if kind in RECORDS:
            records = _read_records(content, body, last + 1, kind)
            kept, size = records["time"].astype(int), records.nbytes
            front, rear = _join_up(records, kept, kind)
        elif kind == BOUNDED and self.grid:
            differences, size = _read_codes(content, body, 2 * (last + 1))
            front, rear = self.grid * np.reshape(differences, (-1, 2)).cumsum(0, dtype=float).T
        elif kind in (KEY, PREDICTED, TABLE) and self.grid:
            if kind == PREDICTED and start != self._next_start:
                return None
            levels, size = self._read_levels(content, body, start, last + 1, kind)
            rear, front = self.grid * levels.reshape(-1, 2).astype(float).T
        else:
            raise DamagedData("a packet is of an unknown kind")
        return Packet(content[offset : body + size], start, GROUPS[group], kind, kept, front, rear)

    def _read_levels(
        self, content: bytes, offset: int, start: int, samples: int, kind: int
    ) -> tuple[np.ndarray, int]:
        """Decoding codes the step again, which must give the bytes that came."""
        code = content[offset : offset + LONGEST_CODE_BYTES]
        levels, again = np.empty(2 * samples, np.int16), np.empty(LONGEST_CODE_BYTES, np.uint8)
        received = np.frombuffer(code, np.uint8)
        if kind == TABLE:
            size = code_by_table(levels, shipped_table(), again, received)
        else:
            size = code_step(levels, kind == KEY, self._memory, again, received)
        whole = again[:size].tobytes() == code[:size]
        self._next_start = start + samples if whole and kind != TABLE else -1
        if not whole:
            raise DamagedData("a packet is cut short or altered")
        return levels, size


def read_packets(content: bytes, grid: int = 0) -> Iterator[Packet]:
    """Decode packets that follow each other. Our codecs need the `grid` they were coded on."""
    decoder, offset = StepDecoder(grid), 0
    while offset < len(content):
        if (packet := decoder.push(content, offset)) is None:
            raise DamagedData("a packet is predicted from one that is missing")
        offset += len(packet.content)
        yield packet


def _read_records(content: bytes, offset: int, count: int, kind: int) -> np.ndarray:
    if offset + count * RECORDS[kind].itemsize > len(content):
        raise DamagedData("a packet is cut short")
    records = np.frombuffer(content, RECORDS[kind], count, offset)
    times = records["time"]
    if times[0] != 0 or (times[1:] <= times[:-1]).any():
        raise DamagedData("a packet's times do not rise from zero")
    return records


def _join_up(records: np.ndarray, kept: np.ndarray, kind: int) -> tuple[np.ndarray, np.ndarray]:
    """Straight lines between the records. A balance splits into its positive and negative parts."""
    samples = np.arange(kept[-1] + 1)
    if kind == TWO_CHANNEL:
        return np.interp(samples, kept, records["front"]), np.interp(samples, kept, records["rear"])
    balance = np.interp(samples, kept, records["balance"])
    return np.maximum(balance, 0), np.maximum(-balance, 0)


def _read_codes(content: bytes, offset: int, count: int) -> tuple[list[int], int]:
    """`count` signed Exp-Golomb codes, and the bytes that they fill."""
    window = content[offset : offset + (count * (2 * LONGEST_PREFIX + 1)) // 8 + 1]
    bits = f"{int.from_bytes(window):0{8 * len(window)}b}"
    values, position = [], 0
    for _ in range(count):
        one = bits.find("1", position, position + LONGEST_PREFIX + 1)
        position = 2 * one - position + 1
        if one < 0 or position > len(bits):
            raise DamagedData("a packet is cut short")
        code = int(bits[one:position], 2)
        values.append(-(code // 2) if code % 2 else code // 2)

    return values, (position + 7) // 8
