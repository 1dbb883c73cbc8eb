"""ActiGraph `.gt3x` files: a zip archive of `info.txt` and a log with a record for each second.

actfast is not used, as it passes over the records of 16-bit samples without a word.
"""

import re
import struct
from collections import Counter
from collections.abc import Iterator
from typing import IO

import numpy as np

from analysis.data.readers.devices.blocks import Blocks, damage_notes, unpack_12_bits
from analysis.data.readers.parsing.source import Source, members_of
from analysis.data.recording import ACC
from analysis.errors import UserError

#: A separator, the record's type, its Unix time and the size of what follows, less a checksum.
_HEADER = struct.Struct("<BBIH")
_SEPARATOR = 0x1E
_SAMPLES_12_BITS, _SAMPLES_16_BITS, _PARAMETERS, _IMU = 0, 26, 21, 25
_EPOCHS, _HEART_RATES, _LIGHT = (9, 12, 15, 16), (4, 11, 14), 5
_SCALE_KEY = (0, 55)
#: Counts in 1 g, by the start of the serial number, for a file that does not state them.
_SCALES = {"NEO": 341.0, "CLE": 341.0, "MRA": 341.0, "MOS": 256.0, "TAS": 256.0}
#: Of records without samples: so many, and so many for each second of samples.
MAX_OTHERS, OTHERS_PER_SECOND = 500_000, 50
MAX_DAMAGED = 1000
#: Our own types: the start of a damaged stretch, and padding or the rest of that stretch.
_DAMAGED, _SKIPPED = -1, -2
_EXPORT = "Export the raw data as CSV from ActiLife."


def read_gt3x(source: Source) -> Blocks:
    members = members_of(source)
    if "log.bin" not in members:
        raise UserError(
            f"It is a .gt3x file of firmware 2.5 or older, which is not read. {_EXPORT}"
        )
    if "calibration.json" in members and re.search(
        rb'"isCalibrated"\s*:\s*(?!\s|true)', members["calibration.json"].head(1 << 20)
    ):
        raise UserError(f"Its samples need a calibration that is not applied here. {_EXPORT}")
    lines = members["info.txt"].head(1 << 16).decode("utf-8-sig", errors="replace").splitlines()
    info = {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    rate_hz, scale = _number(info.get("Sample Rate")), _number(info.get("Acceleration Scale"))
    if not 1 <= rate_hz <= 10_000:
        raise UserError(f"Its info.txt states no sampling rate. {_EXPORT}")

    starts, sizes, counts = [], [], bytearray()
    others: Counter[int] = Counter()
    with members["log.bin"].open() as stream:
        for kind, start_s, payload in _records(stream):
            if len(second := _samples(kind, payload)):
                starts.append(start_s)
                sizes.append(len(second))
                counts += second.tobytes()
                continue
            others[kind] += 1
            scale = scale or (_scale(payload) if kind == _PARAMETERS else 0)
            too_many = others.total() > MAX_OTHERS + OTHERS_PER_SECOND * len(sizes)
            if too_many or others[_DAMAGED] > MAX_DAMAGED:
                raise UserError(f"Its log is damaged, or holds hardly any samples. {_EXPORT}")
    if not sizes and any(others[kind] for kind in _EPOCHS):
        raise UserError(
            "It holds ActiGraph activity counts for each epoch, not acceleration. "
            "Set the device to keep raw data."
        )
    serial = info.get("Serial Number", "")[:3]
    scale = scale or _SCALES.get(serial, 0)
    if not sizes or not 16 <= scale <= 32_768:
        raise UserError(f"It holds no samples, or does not state their scale. {_EXPORT}")
    x, y, z = (axis / scale for axis in np.frombuffer(counts, np.int16).reshape(-1, 3).T)
    notes = damage_notes(others[_DAMAGED], "record")
    if (serial, info.get("Firmware")) == ("MOS", "1.6.0"):
        x, y = y, -x
        notes.append("Its firmware turned the axes about z; they were turned back.")
    for what, kinds in (("heart rate", _HEART_RATES), ("IMU", (_IMU,)), ("light", (_LIGHT,))):
        if any(others[kind] for kind in kinds):
            notes.append(f"Its {what} records were not read. ActiLife exports them as CSV.")
    channels = dict(zip(ACC, (x, y, z), strict=True))
    return Blocks(np.array(starts, dtype=float), np.array(sizes), rate_hz, channels, notes)


def _records(stream: IO[bytes]) -> Iterator[tuple[int, int, bytes]]:
    """Each record's type, time and payload. After damage, the next separator is tried."""
    held, at, in_step = b"", 0, True
    while True:
        if len(held) - at < 1 << 17:
            held, at = held[at:] + stream.read(1 << 20), 0
        if at >= len(held):
            return
        if held[at] == _SEPARATOR and len(held) - at > _HEADER.size:
            _, kind, start_s, size = _HEADER.unpack_from(held, at)
            record = held[at : at + _HEADER.size + size + 1]
            whole = len(record) == _HEADER.size + size + 1
            # One in 256 false starts passes the checksum, so the next must be a start too.
            follows = in_step or held[at + len(record) : at + len(record) + 1] in (
                b"",
                b"\0",
                b"\x1e",
            )
            if whole and np.bitwise_xor.reduce(np.frombuffer(record, np.uint8)) == 0xFF and follows:
                yield kind, start_s, record[_HEADER.size : -1]
                at, in_step = at + len(record), True
                continue
        stop = held.find(_SEPARATOR, at + 1) % (len(held) + 1)
        padding = not held[at:stop].strip(b"\0")
        yield (_DAMAGED if in_step and not padding else _SKIPPED), 0, b""
        at, in_step = stop, in_step and padding


def _samples(kind: int, payload: bytes) -> np.ndarray:
    """x, y and z in counts. A record of one byte marks a connection to a computer."""
    if kind == _SAMPLES_16_BITS:
        return np.frombuffer(payload, "<i2", len(payload) // 6 * 3).reshape(-1, 3)
    if kind != _SAMPLES_12_BITS or len(payload) < 5:
        return np.empty((0, 3))
    values = unpack_12_bits(np.frombuffer(payload, np.uint8)[None])[0]
    return values[: len(values) // 3 * 3].reshape(-1, 3)[:, [1, 0, 2]]


def _scale(parameters: bytes) -> float:
    """A number among the parameters is a fraction of 24 bits under an exponent of 8."""
    for *key, value in struct.iter_unpack("<HHI", parameters[: len(parameters) // 8 * 8]):
        if tuple(key) == _SCALE_KEY:
            return (value & 0xFFFFFF) / 2**23 * 2.0 ** (value >> 24)
    return 0.0


def _number(cell: str | None) -> float:
    found = re.fullmatch(r"\d{1,6}([.,]\d+)?", cell or "")
    return float(found[0].replace(",", ".")) if found else 0.0
