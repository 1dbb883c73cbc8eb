"""A table's numbers, a long file's in blocks so that memory holds little but the result."""

import codecs
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import IO, Any, AnyStr

import numpy as np
import pandas as pd

from analysis.data.readers.messages import Dropped, count
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.layout import Layout
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.parsing.titles import COMMENT
from analysis.data.readers.timing.dates import both_orders, is_date_or_time, unpadded_shift
from analysis.errors import UserError

#: pyarrow parses this much at a time, on all cores.
AT_ONCE_BYTES = 1 << 24
#: What it refuses is read in blocks of this size by pandas, and what that refuses line by line.
BLOCK_CHARACTERS = 1 << 21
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
    #: What to add to the dates if their milliseconds have no leading zeros.
    unpadded: np.ndarray | None = None
    #: The note on the lines that were dropped. Its places are row numbers.
    dropped: Dropped | None = None


@dataclass(frozen=True)
class Wanted:
    """The columns to read, by their index."""

    numeric: Sequence[int]
    #: They spell a time together.
    dated: Sequence[int] = ()
    labelled: Sequence[int] = ()
    #: Time will be made from the rows, so one without a value keeps its place.
    in_place: bool = False


@dataclass
class _Faults:
    """The line numbers of what could not be read."""

    dropped: list[int] = field(default_factory=list)
    blanked: list[int] = field(default_factory=list)
    beside: list[int] = field(default_factory=list)
    #: How many rows were read so far, and how many before each line that was dropped.
    rows: int = 0
    places: list[int] = field(default_factory=list)


#: A part of a table: numbers as arrays and text as series, by the column's index.
_Part = dict[int, Any]


def read_cells(source: Source, layout: Layout, wanted: Wanted) -> Cells:
    faults = _Faults()
    names: dict[int, dict[str, int]] = {index: {} for index in wanted.labelled}

    def parts() -> Iterator[list[np.ndarray]]:
        for part in _parts(source, layout, wanted, faults):
            arrays = _arrays(part, wanted, names)
            faults.rows += len(arrays[0])
            yield arrays

    columns = _joined(parts(), len(wanted.numeric) + len(names) + 3 * bool(wanted.dated))
    if wanted.in_place:  # a spreadsheet leaves empty rows below its table
        filled = reduce(np.logical_or, map(np.isfinite, columns[: len(wanted.numeric)]))
        rows = len(filled) - int(np.argmax(filled[::-1])) if filled.any() else 0
        columns = [column[:rows] for column in columns]
    rows = len(columns[0])
    numbers = {index: columns.pop(0) for index in wanted.numeric}
    labels = {index: Labels(columns.pop(0).astype(np.int32), [*names[index]]) for index in names}
    unpadded = columns.pop() if wanted.dated else None
    notes = _notes(faults, rows)
    dropped = Dropped.at(np.array(faults.places) - 0.5, notes[0]) if faults.dropped else None
    return Cells(rows, numbers, columns, labels, notes, unpadded, dropped)


def _joined(parts: Iterator[list[np.ndarray]], number: int) -> list[np.ndarray]:
    """Each column's parts in one array, which grows in place."""
    columns = next(parts, [np.empty(0)] * number)
    stores: list[bytearray] = []
    for part in parts:
        stores = stores or [bytearray(column.data) for column in columns]
        for store, column in zip(stores, part, strict=True):
            store += column.data
    return [np.frombuffer(store) for store in stores] or columns


def _arrays(part: _Part, wanted: Wanted, names: dict[int, dict[str, int]]) -> list[np.ndarray]:
    """Numbers, the codes of labels and the readings of the dates, without blank rows."""
    columns = [np.require(part[index], float, ["C", "W"]) for index in wanted.numeric]
    texts = {index: part[index] for index in (*wanted.dated, *wanted.labelled)}
    if len(columns[0]) and not all(-LARGEST < one.min() <= one.max() < LARGEST for one in columns):
        filled = np.full(len(columns[0]), wanted.in_place)
        for index in wanted.dated:
            filled |= texts[index].notna().to_numpy()
        for column in columns:
            readable = np.abs(column) < LARGEST
            column[~readable] = np.nan
            filled |= readable
        if not filled.all():
            columns = [column[filled] for column in columns]
            texts = {index: cells[filled] for index, cells in texts.items()}
    for index, known in names.items():
        codes, found = pd.factorize(texts[index].fillna(""))
        places = [known.setdefault(name.strip(), len(known)) for name in found]
        columns.append(np.array(places, dtype=float)[codes])
    if dated := wanted.dated:
        stamps = texts[dated[0]] + " " + texts[dated[1]] if dated[1:] else texts[dated[0]]
        columns += [*both_orders(stamps), unpadded_shift(stamps)]
    return columns


def _parts(source: Source, layout: Layout, wanted: Wanted, faults: _Faults) -> Iterator[_Part]:
    """Each stretch of the file, by the fastest parser that finds nothing wrong with it."""
    line = layout.skip + 1
    for chunk in _chunks(source, layout):
        lines = int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))
        if part := _at_once(chunk, lines, layout, wanted):
            yield part
            line += lines
            continue
        with io.TextIOWrapper(io.BytesIO(chunk), "utf-8", errors="replace") as stream:
            for block in _blocks(stream, BLOCK_CHARACTERS):
                frame, lines = None, block.count("\n")
                if lines and "\0" not in block:
                    frame = _parse(block, layout, wanted)
                if frame is None or len(frame) != lines:  # a lone quote swallows lines
                    frame = _carefully(block, line, layout, wanted, faults)
                yield {index: frame[index] for index in frame}
                line += lines


def _chunks(source: Source, layout: Layout) -> Iterator[bytes]:
    """Whole lines of samples, in UTF-8."""
    size = max(AT_ONCE_BYTES, BLOCK_CHARACTERS)
    as_it_is = layout.encoding in ("utf-8", "utf-8-sig")
    if as_it_is and not re.search(rb"\r[^\n]", head := source.head(text.HEAD_BYTES)):
        with source.open() as raw:
            raw.read(len(codecs.BOM_UTF8) * head.startswith(codecs.BOM_UTF8))
            for _ in range(layout.skip):
                raw.readline()
            yield from _blocks(raw, size)
        return
    with text.open_text(source, layout.encoding) as stream:
        for _ in range(layout.skip):
            stream.readline()
        yield from (block.encode(errors="replace") for block in _blocks(stream, size))


def _blocks(stream: IO[AnyStr], size: int) -> Iterator[AnyStr]:
    """Whole lines. A last line without an ending comes alone, as it may have been cut short."""
    while block := stream.read(size):
        block += stream.readline(size)
        end = block.rfind("\n" if isinstance(block, str) else b"\n") + 1
        yield from filter(None, (block[:end], block[end:]))


def _at_once(chunk: bytes, lines: int, layout: Layout, wanted: Wanted) -> _Part | None:
    """A row for each line if all are as they should be, or else None."""
    import pyarrow as pa
    from pyarrow import csv

    if not lines or layout.delimiter == " " or b"\0" in chunk:
        return None
    spare = range(layout.width, layout.width + layout.trailing)
    types = dict.fromkeys(wanted.numeric, pa.float64()) | dict.fromkeys(spare, pa.null())
    types |= dict.fromkeys([*wanted.dated, *wanted.labelled], pa.string())
    try:
        table = csv.read_csv(
            pa.BufferReader(chunk),
            csv.ReadOptions(column_names=list(map(str, range(spare.stop)))),
            csv.ParseOptions(
                delimiter=layout.delimiter, quote_char='"' if b'"' in chunk else False
            ),
            csv.ConvertOptions(
                column_types={str(index): kind for index, kind in types.items()},
                include_columns=list(map(str, types)),
                decimal_point=layout.decimal,
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != lines:
        return None
    return {
        index: cells.to_numpy() if kind == pa.float64() else cells.to_pandas()
        for (index, kind), cells in zip(types.items(), table.columns, strict=True)
        if index not in spare
    }


def _parse(block: str, layout: Layout, wanted: Wanted) -> pd.DataFrame | None:
    """As `_at_once`, but also with short rows, blank lines, and spaces between cells."""
    width, texts = layout.width + layout.trailing, [*wanted.dated, *wanted.labelled]
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # of columns that are not used
            frame = pd.read_csv(
                io.BytesIO(block.encode()),
                sep=r"\s+" if layout.delimiter == " " else layout.delimiter,
                decimal=layout.decimal,
                names=range(width),
                index_col=False,
                dtype=dict.fromkeys(wanted.numeric, float) | dict.fromkeys(texts, str),
                skip_blank_lines=wanted.in_place,  # or they would pass for lost samples
            )
    except (ValueError, OverflowError, pd.errors.ParserWarning):
        return None
    spilled = any(frame[index].notna().any() for index in range(layout.width, width))
    return None if spilled else frame


def _carefully(
    block: str, first_line: int, layout: Layout, wanted: Wanted, faults: _Faults
) -> pd.DataFrame:
    """A block with comments, repeated headers, garbled rows or unusual numbers in it."""
    rows: list[list[Any]] = []
    numeric, dated = wanted.numeric, wanted.dated
    cut = not block.endswith("\n") and _is_cut(block, layout)
    for line, content in enumerate(block.split("\n"), start=first_line):
        cells = text.split(content, layout.delimiter)
        if _has_cells_beside(content, cells, layout):
            faults.beside.append(line)
            if not any(cells := cells[: layout.width]):
                continue
        lost = wanted.in_place and _stands_for_a_sample(content, cells, layout)
        if not (cells or lost or "\0" in content):
            continue
        too_wide = len(cells) > layout.width
        cells += [""] * (layout.width - len(cells))
        values = [layout.number(cells[index]) for index in numeric]
        stamps = [cells[index] if is_date_or_time(cells[index]) else None for index in dated]
        if too_wide and lost:
            values = [None] * len(numeric)
        if cut or not (lost or (not too_wide and (any(stamps) or {*values} != {None}))):
            faults.dropped.append(line)
            faults.places.append(faults.rows + len(rows))
            continue
        pairs = zip(numeric, values, strict=True)
        if any(value is None and cells[i].lower() not in text.MISSING for i, value in pairs):
            faults.blanked.append(line)
        rows.append(values + stamps + [cells[index] for index in wanted.labelled])
    texts = [*dated, *wanted.labelled]
    frame = pd.DataFrame(rows, columns=[*numeric, *texts], dtype=object)
    return frame.astype(dict.fromkeys(numeric, float) | dict.fromkeys(texts, "string"))


def _has_cells_beside(line: str, cells: list[str], layout: Layout) -> bool:
    """Whether cells beyond the last title are notes in a spreadsheet, and not a garbled row."""
    if len(cells) <= layout.width:
        return False
    in_grid = line.count(layout.delimiter) < layout.width + layout.trailing and "" in cells
    return layout.sheet or in_grid or not any(cells[layout.width : layout.width + 2])


def _stands_for_a_sample(line: str, cells: list[str], layout: Layout) -> bool:
    """Whether a line has all the cells of a row, and is no comment and no repeated header."""
    width = len(cells) if layout.delimiter == " " else line.count(layout.delimiter) + 1
    header = bool(cells) and cells == layout.titles
    return width >= layout.width and not header and not COMMENT.match(line)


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
    if faults.beside:
        notes.append(
            f"Left out untitled cells beside the table in {count(len(faults.beside), 'row')}"
            f", the first at line {faults.beside[0]:,}."
        )
    return notes
