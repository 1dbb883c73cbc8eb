"""A FIT file's points, unpacked directly. They are most of a file, and fitdecode is slow at them.

Only plain, whole files are taken. The tests hold the result against fitdecode's.
"""

import struct
from dataclasses import dataclass
from functools import cache
from typing import Any

from analysis.data.readers.tracks.log import KNOWN, Log

#: FIT counts seconds from the last day of 1989. Smaller stamps count from the device's start.
EPOCH_S, FIRST_DATE = 631_065_600, 0x10000000
_RECORD, _FIELD_DESCRIPTION, _PACKED_SPEED_AND_DISTANCE = 20, 206, 8
#: Sport, session, lap, event and a strap's beats; a developer and its fields.
_NEEDED = (12, 18, 19, 21, 132, 207, _FIELD_DESCRIPTION)
_BEAT_INTERVALS = 78
_COMPRESSED, _DEFINITION, _DEVELOPER = 0x80, 0x40, 0x20
#: By a type's number: its code for `struct`, and its mark for "no value".
_TYPES = {
    0x00: ("B", 0xFF),
    0x01: ("b", 0x7F),
    0x02: ("B", 0xFF),
    0x83: ("h", 0x7FFF),
    0x84: ("H", 0xFFFF),
    0x85: ("i", 0x7FFFFFFF),
    0x86: ("I", 0xFFFFFFFF),
    0x0A: ("B", 0),
    0x8B: ("H", 0),
    0x8C: ("I", 0),
}

Values = dict[str, Any]


class _Unusual(Exception):
    """The file is left to fitdecode."""


@dataclass(frozen=True)
class _Definition:
    message: int
    size: int
    unpacker: struct.Struct
    #: Of each value that is unpacked: its name, its mark for "no value", its scale and offset.
    fields: list[tuple[str, int, float, float]]
    #: The names of the others.
    skipped: list[str]


def split_off_points(content: bytes, log: Log) -> tuple[bytes, list[Values | None]] | None:
    """The file with only the other messages that are needed, and the order of both.

    In that order a point is its values, and another message is None. The new file has no checksum.
    """
    rest, at = bytearray(), 0
    order: list[Values | None] = []
    try:
        while at < len(content):  # files may be chained
            header, _, _, size, mark = struct.unpack_from("<BBHI4s", content, at)
            end = at + header + size
            if mark != b".FIT" or header not in (12, 14) or end + 2 > len(content):
                raise _Unusual
            if _checksum(content[at : end + 2]):
                raise _Unusual
            body = _split(content[at + header : end], order, log)
            rest += struct.pack("<BBHI4s", 12, 16, 0, len(body), mark) + body + b"\0\0"
            at = end + 2
    except (_Unusual, struct.error, LookupError):
        return None
    return bytes(rest), order


def _split(body: bytes, order: list[Values | None], log: Log) -> bytes:
    rest, at = bytearray(), 0
    definitions: dict[int, _Definition] = {}
    while at < len(body):
        head, start = body[at], at
        log.count_others(1)
        if head & _COMPRESSED:
            raise _Unusual
        if head & _DEFINITION:
            definitions[head & 15], at = _definition(body, at)
            rest += body[start:at]
            log.unused.update(definitions[head & 15].skipped)
            continue
        one = definitions[head & 15]
        at += 1 + one.size
        if one.message == _RECORD:
            log.count_point()
            pairs = zip(one.fields, one.unpacker.unpack_from(body, start + 1), strict=True)
            order.append(
                {
                    name: raw / scale - offset
                    for (name, none, scale, offset), raw in pairs
                    if raw != none
                }
            )
        elif one.message in _NEEDED:
            words = body[start:at]
            if one.message == _FIELD_DESCRIPTION and any(f"{n}\0".encode() in words for n in KNOWN):
                raise _Unusual  # a developer's field may stand in for one that is read
            rest += words
            order.append(None)
        elif one.message == _BEAT_INTERVALS:
            log.other_heart_rate = True
    if at != len(body):
        raise _Unusual
    return bytes(rest)


def _definition(body: bytes, at: int) -> tuple[_Definition, int]:
    """The definition that starts here, and where it ends."""
    from fitdecode.profile import MESSAGE_TYPES

    codes = ">" if body[at + 2] else "<"
    message, number = struct.unpack_from(f"{codes}HB", body, at + 3)
    end = at + 6 + 3 * number
    fields, skipped = [], []
    for key, size, kind in struct.iter_unpack("3B", body[at + 6 : end]):
        code, none = _TYPES.get(kind, ("", 0))
        field = MESSAGE_TYPES[_RECORD].fields.get(key) if message == _RECORD else None
        if field and key == _PACKED_SPEED_AND_DISTANCE:
            raise _Unusual
        if field and code and struct.calcsize(f"<{code}") == size:
            fields.append((field.name, none, field.scale or 1, field.offset or 0))
            codes += code
            continue
        if field and field.name in (*KNOWN, "timestamp"):
            raise _Unusual
        skipped += [field.name] if field else []
        codes += f"{size}x"
    if body[at] & _DEVELOPER:
        start, end = end + 1, end + 1 + 3 * body[end]
        codes += f"{sum(body[start + 1 : end : 3])}x"
    unpacker = struct.Struct(codes)
    return _Definition(message, unpacker.size, unpacker, fields, skipped), end


def _checksum(content: bytes) -> int:
    """0 for bytes that end in their own checksum."""
    table, value = _checksums(), 0
    for byte in content:
        value = value >> 8 ^ table[(value ^ byte) & 0xFF]
    return value


@cache
def _checksums() -> list[int]:
    from fitdecode.utils import compute_crc

    return [compute_crc(bytes([byte])) for byte in range(256)]
