"""A table's numbers, read a block at a time so that memory holds little but the result."""

import io
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analysis.data.readers import text
from analysis.data.readers.dates import both_orders, is_date_or_time
from analysis.data.readers.layout import Layout
from analysis.data.readers.messages import count
from analysis.data.readers.source import Source
from analysis.errors import UserError

BLOCK_CHARACTERS = 1 << 21
#: A file with more than this share of unreadable rows is refused, and not patched up.
MOST_UNREADABLE = 0.2
#: Larger values are a logger's mark for "none", and would overflow when squared.
LARGEST = 1e30


@dataclass(frozen=True)
class Cells:
    rows: int
    numbers: dict[int, np.ndarray]
    #: Date text as seconds, with the day first and with the month first.
    dates: tuple[np.ndarray, np.ndarray]
    notes: list[str]


@dataclass
class _Faults:
    """The line numbers of what could not be read."""

    dropped: list[int] = field(default_factory=list)
    blanked: list[int] = field(default_factory=list)


def read_cells(
    source: Source, layout: Layout, numeric: Sequence[int], dated: Sequence[int] = ()
) -> Cells:
    """The `numeric` columns, and the time that the `dated` columns spell together."""
    numbers = {index: bytearray() for index in numeric}  # these grow in place
    dates = bytearray(), bytearray()
    faults, rows, line = _Faults(), 0, layout.skip + 1
    for block in _blocks(source, layout):
        frame = _quickly(block, layout, numeric, dated)
        if frame is None:
            frame = _carefully(block, line, layout, numeric, dated, faults)
        values = frame[list(numeric)].to_numpy(dtype=float)
        readable = np.abs(values) < LARGEST
        if not readable.all():
            filled = readable.any(axis=1) | frame[list(dated)].notna().to_numpy().any(axis=1)
            frame, values = frame[filled], np.where(readable, values, np.nan)[filled]
        for index, column in zip(numeric, values.T, strict=True):
            numbers[index] += column.tobytes()
        if dated:
            stamps = frame[dated[0]] if len(dated) == 1 else frame[dated[0]] + " " + frame[dated[1]]
            for store, seconds in zip(dates, both_orders(stamps), strict=True):
                store += seconds.tobytes()
        rows += len(frame)
        line += block.count("\n")
    return Cells(
        rows,
        {index: np.frombuffer(store) for index, store in numbers.items()},
        (np.frombuffer(dates[0]), np.frombuffer(dates[1])),
        _notes(faults, rows),
    )


def _blocks(source: Source, layout: Layout) -> Iterator[str]:
    """Whole lines. A last line without an ending comes alone, as it may have been cut short."""
    with text.open_text(source, layout.encoding) as stream:
        for _ in range(layout.skip):
            stream.readline()
        while block := stream.read(BLOCK_CHARACTERS):
            block += stream.readline(BLOCK_CHARACTERS)
            end = block.rfind("\n") + 1
            yield from filter(None, (block[:end], block[end:]))


def _quickly(
    block: str, layout: Layout, numeric: Sequence[int], dated: Sequence[int]
) -> pd.DataFrame | None:
    """A block in which every row is as it should be, or else None."""
    if not block.endswith("\n") or "\0" in block:
        return None
    first = block[: block.index("\n")]
    width = max(layout.width, first.count(layout.delimiter) + 1 if layout.delimiter != " " else 0)
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            frame = pd.read_csv(
                io.BytesIO(block.encode()),
                sep=r"\s+" if layout.delimiter == " " else layout.delimiter,
                decimal=layout.decimal,
                names=range(width),
                index_col=False,
                dtype=dict.fromkeys(numeric, float) | dict.fromkeys(dated, str),
                skipinitialspace=True,
                low_memory=False,
            )
    except (ValueError, OverflowError, pd.errors.ParserWarning):
        return None
    spilled = frame.iloc[:, layout.width :].notna().to_numpy().any()
    swallowed = '"' in block and len(frame) < sum(map(bool, block.split("\n")))  # by a lone quote
    return None if spilled or swallowed else frame


def _carefully(
    block: str,
    first_line: int,
    layout: Layout,
    numeric: Sequence[int],
    dated: Sequence[int],
    faults: _Faults,
) -> pd.DataFrame:
    """A block with comments, repeated headers, garbled rows or unusual numbers in it."""
    rows = []
    cut = not block.endswith("\n") and _is_cut(block, layout)
    for line, content in enumerate(block.split("\n"), start=first_line):
        if not (cells := text.split(content, layout.delimiter)):
            continue
        too_wide = len(cells) > layout.width
        cells += [""] * (layout.width - len(cells))
        values = [text.number(cells[index], layout.decimal) for index in numeric]
        stamps = [cells[index] if is_date_or_time(cells[index]) else None for index in dated]
        if cut or too_wide or not (any(stamps) or any(value is not None for value in values)):
            faults.dropped.append(line)
            continue
        pairs = zip(numeric, values, strict=True)
        if any(value is None and cells[i].lower() not in text.MISSING for i, value in pairs):
            faults.blanked.append(line)
        rows.append(values + stamps)
    frame = pd.DataFrame(rows, columns=[*numeric, *dated], dtype=object)
    return frame.astype(dict.fromkeys(numeric, float) | dict.fromkeys(dated, "string"))


def _is_cut(last_line: str, layout: Layout) -> bool:
    """Whether it has fewer cells than any of the first rows."""
    if layout.delimiter == " ":
        return len(last_line.split()) < layout.width
    return last_line.count(layout.delimiter) + 1 < min(map(len, layout.rows[:-1] or layout.rows))


def _notes(faults: _Faults, rows: int) -> list[str]:
    lines = faults.dropped + faults.blanked
    if len(lines) > max(10, MOST_UNREADABLE * rows):
        raise UserError(
            f"{count(len(lines), 'row')} have too many cells or text in place of a number, "
            f"the first at line {min(lines):,}. Export it again, with one number in each cell."
        )
    notes = []
    if faults.dropped:
        notes.append(
            f"Dropped {count(len(faults.dropped), 'row')} of text or with the wrong number of "
            f"cells, the first at line {faults.dropped[0]:,}."
        )
    if faults.blanked:
        notes.append(
            f"Took text in place of a number as a lost value in {count(len(faults.blanked), 'row')}"
            f", the first at line {faults.blanked[0]:,}."
        )
    return notes
