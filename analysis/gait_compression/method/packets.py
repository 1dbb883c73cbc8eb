"""One step's packet. It decodes without any other packet.

A header of 6 bytes (first sample 32 bits, kind and group 8, entries less one 8) is followed by
little-endian entries of one kind:

    BALANCE      balance 16, time 8             for each change point
    TWO_CHANNEL  front 16, rear 16, time 8      for each change point of either sensor
    BOUNDED      two Exp-Golomb codes           for each sample
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.errors import UserError
from analysis.gait_compression.method.steps import GROUPS

HEADER = struct.Struct("<IBB")
HEADER_BYTES = HEADER.size
BALANCE, TWO_CHANNEL, BOUNDED = 0, 1, 2
KINDS = ("balance", "two-channel", "bounded")
RECORDS = {
    BALANCE: np.dtype([("balance", "<i2"), ("time", "u1")]),
    TWO_CHANNEL: np.dtype([("front", "<i2"), ("rear", "<i2"), ("time", "u1")]),
}
RAW_RECORD_BYTES = RECORDS[TWO_CHANNEL].itemsize
#: No difference of two counts needs more leading zeros than this.
LONGEST_PREFIX = 16


class DamagedData(UserError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"The compressed data cannot be decoded: {reason}.")


@dataclass(frozen=True)
class Packet:
    """A step as it was sent, with its samples decoded to counts. Both ends are included."""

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


def read_packets(content: bytes, grid: int = 0) -> Iterator[Packet]:
    """Decode packets that follow each other. Bounded ones need the `grid` they were coded on."""
    offset = 0
    while offset < len(content):
        packet = _read_packet(content, offset, grid)
        offset += len(packet.content)
        yield packet


def _read_packet(content: bytes, offset: int, grid: int) -> Packet:
    if offset + HEADER_BYTES > len(content):
        raise DamagedData("a packet's header is cut short")
    start, flags, last = HEADER.unpack_from(content, offset)
    kind, group = divmod(flags, len(GROUPS))
    body = offset + HEADER_BYTES
    if kind == BOUNDED and grid:
        differences, size = _read_codes(content, body, 2 * (last + 1))
        kept = np.arange(last + 1)
        front, rear = (grid * np.reshape(differences, (-1, 2)).cumsum(axis=0, dtype=float)).T
    elif kind in RECORDS:
        size = (last + 1) * RECORDS[kind].itemsize
        if body + size > len(content):
            raise DamagedData("a packet is cut short")
        records = np.frombuffer(content, RECORDS[kind], last + 1, body)
        kept = records["time"].astype(int)
        if kept[0] != 0 or (kept[1:] <= kept[:-1]).any():
            raise DamagedData("a packet's times do not rise from zero")
        front, rear = _join_up(records, kept, kind)
    else:
        raise DamagedData("a packet is of an unknown kind")
    return Packet(content[offset : body + size], start, GROUPS[group], kind, kept, front, rear)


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
