"""A foot's packets with what it takes to turn them back into a signal, and the file of them.

The file is `MAGIC`, a version byte, the streams, and a CRC-32 of all that. Each stream is a
`STREAM_HEADER` and its packets.
"""

import struct
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.gait_compression.method.encoder import StepEncoder
from analysis.gait_compression.method.packets import (
    HEADER,
    HEADER_BYTES,
    KEY,
    PREDICTED,
    TABLE,
    DamagedData,
    Packet,
    StepDecoder,
    read_packets,
)
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.steps import GROUPS, Calibration

MAGIC = b"GAIT"
FORMAT_VERSION = 3
#: The version that added a kind of packet. A file has the lowest version that knows all of its own.
ADDED_IN = {KEY: 2, PREDICTED: 2, TABLE: 3}
#: Foot, start (s), rate (Hz), quantum, grid, samples, bytes of packets.
STREAM_HEADER = struct.Struct("<BdddHII")
CHECKSUM = struct.Struct("<I")
FEET = ("", "left", "right")


@dataclass(frozen=True)
class Stream:
    """One foot through one stretch without a gap."""

    foot: str
    start_s: float
    rate_hz: float
    quantum: float
    grid: int
    samples: int
    content: bytes

    @cached_property
    def packets(self) -> list[Packet]:
        return list(read_packets(self.content, self.grid))

    @property
    def time_s(self) -> np.ndarray:
        return self.start_s + np.arange(self.samples) / self.rate_hz

    def decode(self, arrived: Iterable[Packet] | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Front and rear from the packets that arrived, all by default. What is lost is NaN.

        After a lost packet of the predictive codec, so is every step up to the next key packet.
        """
        front, rear = np.full((2, self.samples), np.nan)
        for packet in self._usable(arrived):
            if packet.end >= self.samples:
                raise DamagedData("a packet lies beyond the end of its stream")
            front[packet.start : packet.end + 1] = packet.front
            rear[packet.start : packet.end + 1] = packet.rear
        return front * self.quantum, rear * self.quantum

    @property
    def _first_kind(self) -> int:
        header = self.content[:HEADER_BYTES].ljust(HEADER_BYTES, b"\0")
        return int(HEADER.unpack(header)[1] // len(GROUPS))

    def _usable(self, arrived: Iterable[Packet] | None) -> Iterable[Packet]:
        if arrived is None:  # `packets` if they have been read, but do not start to hold them
            return vars(self).get("packets") or read_packets(self.content, self.grid)
        if self._first_kind not in (KEY, PREDICTED):
            return arrived
        decoder = StepDecoder(self.grid)
        in_order = sorted(arrived, key=lambda packet: packet.start)
        return filter(None, (decoder.push(packet.content) for packet in in_order))


def encode(
    front: np.ndarray,
    rear: np.ndarray,
    rate_hz: float,
    coding: Coding | None = None,
    *,
    calibration: Calibration | None = None,
    foot: str = "",
    start_s: float = 0.0,
) -> Stream:
    """Encode a whole signal. Without a calibration, one is taken from the signal itself."""
    calibration = calibration or Calibration.of(front, rear)
    encoder = StepEncoder(calibration, rate_hz, coding or Coding())
    content = encoder.push(front, rear) + encoder.finish()
    grid = encoder.limits.grid
    return Stream(foot, start_s, rate_hz, calibration.quantum, grid, len(front), content)


def to_bytes(streams: Sequence[Stream]) -> bytes:
    version = max((ADDED_IN.get(stream._first_kind, 1) for stream in streams), default=1)
    parts = [MAGIC, bytes([version])]
    for s in streams:
        numbers = (s.start_s, s.rate_hz, s.quantum, s.grid, s.samples, len(s.content))
        parts += [STREAM_HEADER.pack(FEET.index(s.foot), *numbers), s.content]
    body = b"".join(parts)
    return body + CHECKSUM.pack(zlib.crc32(body))


def from_bytes(file: bytes) -> list[Stream]:
    """The streams of a `compressed.bin`. A foreign, cut or altered file is refused."""
    if not file.startswith(MAGIC) or len(file) < len(MAGIC) + 1 + CHECKSUM.size:
        raise DamagedData("this is not a file that `compendium apply gait_compression` wrote")
    if not 1 <= (version := file[len(MAGIC)]) <= FORMAT_VERSION:
        raise DamagedData(f"the file has format version {version}; upgrade wearable-compendium")
    body, checksum = file[: -CHECKSUM.size], file[-CHECKSUM.size :]
    if CHECKSUM.pack(zlib.crc32(body)) != checksum:
        raise DamagedData("the file is cut short or altered; copy it again")
    streams, offset = [], len(MAGIC) + 1
    while offset < len(body):
        header = body[offset : offset + STREAM_HEADER.size].ljust(STREAM_HEADER.size, b"\xff")
        foot, start_s, rate_hz, quantum, grid, samples, size = STREAM_HEADER.unpack(header)
        offset += STREAM_HEADER.size + size
        if foot >= len(FEET) or offset > len(body):
            raise DamagedData("a stream's header is not valid")
        content = body[offset - size : offset]
        streams.append(Stream(FEET[foot], start_s, rate_hz, quantum, grid, samples, content))
    return streams
