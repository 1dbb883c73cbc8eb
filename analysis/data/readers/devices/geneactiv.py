"""GENEActiv `.bin` files: a header, and pages of 300 samples in hexadecimal text.

actfast is not used. It reads a damaged calibration or a decimal comma wrongly without a word, and
a damaged count of pages makes it end the process.
"""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import IO

import numpy as np

from analysis.data.readers.devices.blocks import Blocks, damage_notes, unpack_12_bits
from analysis.data.readers.parsing.source import Source
from analysis.data.recording import ACC
from analysis.errors import UserError

PAGE_SAMPLES = 300
#: x, y and z in 12 bits each, then the light and the button.
_SAMPLE_DIGITS = 12
_PAGE = b"Recorded Data"
_HEADER_BYTES = 1 << 16
_TIME = re.compile(rb"Page Time:(\d{4})-(\d\d?)-(\d\d?) (\d\d?):(\d\d?):(\d\d?)[:.](\d{1,3})\r?\n")
_DIGITS = re.compile(rb"Frequency:[^\n]{0,30}\n([0-9A-Fa-f]*)(\s*)")


def read_bin(source: Source) -> Blocks:
    header = source.head(_HEADER_BYTES).partition(_PAGE)[0]
    set_hz = _stated(header, "Measurement Frequency", 1, 1e4)
    gains = [_stated(header, f"{axis} gain", 1e4, 1e5) for axis in "xyz"]
    offsets = [_stated(header, f"{axis} offset", -1e5, 1e5) for axis in "xyz"]
    sizes: list[int] = []
    starts, packed, notes, damaged = [], bytearray(), [], 0
    with source.open() as stream:
        for page, last in _pages(stream):
            start_s, found = _start_s(page), _DIGITS.search(page)
            digits = found[1] if found and found.end() == len(page.rstrip(b"\0")) else b""
            size = len(digits) // _SAMPLE_DIGITS
            cut = last and 0 < size < PAGE_SAMPLES and page.endswith(digits)
            if start_s is None or not (cut or len(digits) == PAGE_SAMPLES * _SAMPLE_DIGITS):
                damaged += 1
                if damaged > 1000 + len(sizes):
                    break
                continue
            if cut:
                notes.append("The file is cut short; the samples before the cut were read.")
            starts.append(start_s)
            sizes.append(size)
            packed += bytes.fromhex(digits[: size * _SAMPLE_DIGITS].decode())
    if not sizes or damaged > max(10, len(sizes)):
        raise UserError("It holds few or no whole pages. Extract it from the device again.")
    counts = unpack_12_bits(np.frombuffer(packed, np.uint8).reshape(-1, _SAMPLE_DIGITS // 2))
    channels = {
        name: (100.0 * counts[:, at] - offsets[at]) / gains[at] for at, name in enumerate(ACC)
    }
    notes = ["The device's calibration was applied.", *notes, *damage_notes(damaged, "page")]
    notes.append("Its light, button and temperature were not read.")
    return Blocks(np.array(starts), np.array(sizes), set_hz, channels, notes)


def _stated(header: bytes, name: str, least: float, most: float) -> float:
    found = re.search(rf"(?m)^{name}: *(-?\d+(?:[.,]\d+)?)[ \0]*(?:Hz)?\s*$".encode(), header)
    if not found or not least <= (value := float(found[1].replace(b",", b"."))) <= most:
        raise UserError(f"Its header has no usable {name}. Extract it from the device again.")
    return value


def _pages(stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
    """The text of each page, and whether it is the last."""
    rest, in_header = b"", True
    while piece := stream.read(1 << 20):
        *pages, rest = (rest[-_HEADER_BYTES:] + piece).split(_PAGE)
        yield from ((page, False) for page in pages[in_header:])
        in_header = in_header and not pages
    if not in_header:
        yield rest, True


def _start_s(page: bytes) -> float | None:
    if not (found := _TIME.search(page)):
        return None
    year, month, day, hour, minute, second, ms = map(int, found.groups())
    try:
        return datetime(year, month, day, hour, minute, second, 1000 * ms, UTC).timestamp()
    except ValueError:
        return None
