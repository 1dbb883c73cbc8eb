"""A table's numbers, a long file's in blocks so that memory holds little but the result."""

import io
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from mmap import ACCESS_READ, mmap
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd

from analysis.data.readers.messages import count
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.layout import Layout
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.timing.dates import both_orders, is_date_or_time
from analysis.errors import UserError

BLOCK_CHARACTERS = 1 << 21
#: Enough for a day of three axes at 100 Hz. Reading at once is faster, and takes more memory.
AT_ONCE_BYTES = 3 * 10**8
#: A file with more than this share of unreadable rows is refused, and not patched up.
MOST_UNREADABLE = 0.2
#: Larger values are a logger's mark for "none", and would overflow when squared.
LARGEST = 1e30


@dataclass(frozen=True)
class Labels:
    """A column of text: each row's code is a place in `names`."""

    codes: np.ndarray
    names: list[str]


@dataclass(frozen=True)
class Cells:
    rows: int
    numbers: dict[int, np.ndarray]
    #: Date text as seconds, with the day first and with the month first. Empty if there is none.
    dates: list[np.ndarray]
    labels: dict[int, Labels]
    notes: list[str]


@dataclass(frozen=True)
class Wanted:
    """The columns to read, by their index."""

    numeric: Sequence[int]
    #: They spell a time together.
    dated: Sequence[int] = ()
    labelled: Sequence[int] = ()


@dataclass
class _Faults:
    """The line numbers of what could not be read."""

    dropped: list[int] = field(default_factory=list)
    blanked: list[int] = field(default_factory=list)


def read_cells(source: Source, layout: Layout, wanted: Wanted) -> Cells:
    faults = _Faults()
    names: dict[int, dict[str, int]] = {index: {} for index in wanted.labelled}
    if (whole := _at_once(source, layout, wanted)) is not None:
        columns = _arrays(whole, wanted, names)
    else:
        number = len(wanted.numeric) + len(names) + 2 * bool(wanted.dated)
        stores = [bytearray() for _ in range(number)]  # these grow in place
        for frame in _frames(source, layout, wanted, faults):
            for store, column in zip(stores, _arrays(frame, wanted, names), strict=True):
                store += column.data
        columns = [np.frombuffer(store) for store in stores]
    rows = len(columns[0])
    numbers = {index: columns.pop(0) for index in wanted.numeric}
    labels = {index: Labels(columns.pop(0).astype(np.int32), [*names[index]]) for index in names}
    return Cells(rows, numbers, columns, labels, _notes(faults, rows))


def _arrays(
    frame: pd.DataFrame, wanted: Wanted, names: dict[int, dict[str, int]]
) -> list[np.ndarray]:
    """Numbers, the codes of labels and both readings of the dates, without blank rows."""
    columns = [np.ascontiguousarray(frame[index].to_numpy()) for index in wanted.numeric]
    for column in columns:
        column.flags.writeable = True  # nothing else uses the frame
    if len(frame) and not all(-LARGEST < one.min() <= one.max() < LARGEST for one in columns):
        filled = frame[list(wanted.dated)].notna().to_numpy(dtype=bool).any(axis=1)
        for column in columns:
            readable = np.abs(column) < LARGEST
            column[~readable] = np.nan
            filled |= readable
        if not filled.all():
            frame, columns = frame[filled], [column[filled] for column in columns]
    for index, known in names.items():
        codes, found = pd.factorize(frame[index].fillna(""))
        places = [known.setdefault(name.strip(), len(known)) for name in found]
        columns.append(np.array(places, dtype=float)[codes])
    if dated := wanted.dated:
        columns += both_orders(
            frame[dated[0]] + " " + frame[dated[1]] if dated[1:] else frame[dated[0]]
        )
    return columns


def _at_once(source: Source, layout: Layout, wanted: Wanted) -> pd.DataFrame | None:
    """A small, faultless file on disk, which pandas reads faster whole than in blocks."""
    if source.path is None or source.size > AT_ONCE_BYTES or layout.encoding != "utf-8":
        return None
    with source.path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as content:
        if content[-1:] != b"\n" or content.find(b'"') >= 0 or content.find(b"\0") >= 0:
            return None
    return _parse(source.path.resolve(), layout.skip, layout, wanted)


def _frames(
    source: Source, layout: Layout, wanted: Wanted, faults: _Faults
) -> Iterator[pd.DataFrame]:
    line = layout.skip + 1
    for block in _blocks(source, layout):
        frame, lines = None, block.count("\n")
        if lines and "\0" not in block:
            frame = _parse(io.BytesIO(block.encode()), 0, layout, wanted)
        if frame is None or len(frame) != lines:  # a lone quote swallows lines
            frame = _carefully(block, line, layout, wanted, faults)
        yield frame
        line += lines


def _blocks(source: Source, layout: Layout) -> Iterator[str]:
    """Whole lines. A last line without an ending comes alone, as it may have been cut short."""
    with text.open_text(source, layout.encoding) as stream:
        for _ in range(layout.skip):
            stream.readline()
        while block := stream.read(BLOCK_CHARACTERS):
            block += stream.readline(BLOCK_CHARACTERS)
            end = block.rfind("\n") + 1
            yield from filter(None, (block[:end], block[end:]))


def _parse(
    content: Path | IO[bytes], skip: int, layout: Layout, wanted: Wanted
) -> pd.DataFrame | None:
    """A row for each line if all are as they should be, or else None."""
    width, texts = layout.width + layout.trailing, [*wanted.dated, *wanted.labelled]
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # of columns that are not used
            frame = pd.read_csv(
                content,
                sep=r"\s+" if layout.delimiter == " " else layout.delimiter,
                decimal=layout.decimal,
                skiprows=skip,
                names=range(width),
                index_col=False,
                dtype=dict.fromkeys(wanted.numeric, float) | dict.fromkeys(texts, str),
                skip_blank_lines=False,
                compression=None,
            )
    except (ValueError, OverflowError, pd.errors.ParserWarning):
        return None
    spilled = any(frame[index].notna().any() for index in range(layout.width, width))
    return None if spilled else frame


def _carefully(
    block: str, first_line: int, layout: Layout, wanted: Wanted, faults: _Faults
) -> pd.DataFrame:
    """A block with comments, repeated headers, garbled rows or unusual numbers in it."""
    rows, numeric, dated = [], wanted.numeric, wanted.dated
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
        rows.append(values + stamps + [cells[index] for index in wanted.labelled])
    texts = [*dated, *wanted.labelled]
    frame = pd.DataFrame(rows, columns=[*numeric, *texts], dtype=object)
    return frame.astype(dict.fromkeys(numeric, float) | dict.fromkeys(texts, "string"))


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
