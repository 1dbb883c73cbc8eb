"""Where a table starts in a text file, and how its cells are written."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.data.readers.messages import count
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.formats import refuse_foreign
from analysis.data.readers.parsing.shapes import (
    is_numbered_header,
    refuse_frames,
    table_edge,
    with_feet,
)
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.parsing.titles import (
    COMMENT,
    check_width,
    titles_of,
    with_groups,
    with_row_below,
    with_sensors,
)
from analysis.data.readers.sensors.headers import understand
from analysis.data.readers.sensors.units import unit_named
from analysis.data.readers.timing.dates import is_date_or_time
from analysis.errors import UserError

HEAD_LINES = 200
#: Kinds of title that a banner has too.
_VAGUE = ("", "owner", "tag")
#: A point that cannot stand between thousands.
_POINTED = re.compile(r"-?(0\.\d+|\d+\.(\d\d?|\d{4,}))")
#: Empatica's E4 writes each column's start time and rate as if they were samples.
_EMPATICA = re.compile(r"(\d{10}\.0+), ?\1, ?\1\n(\d+\.0+), ?\2, ?\2$")


@dataclass(frozen=True)
class Layout:
    encoding: str
    delimiter: str
    decimal: str
    #: The lines above the header.
    banner: str
    #: Empty if the file has no header.
    titles: list[str]
    #: The row of units below the header, if there is one.
    units: list[str]
    #: How many lines stand above the first row of data.
    skip: int
    width: int
    #: How many empty cells follow the last column.
    trailing: int
    #: The first rows of data.
    rows: list[list[str]]
    notes: list[str]
    #: It is a workbook's sheet, so no cell can have slipped into another column.
    sheet: bool = False
    #: Some columns have decimal commas and others decimal points, so neither marks thousands.
    both_marks: bool = False

    def number(self, cell: str) -> float | None:
        return text.number(cell.replace(".", ",") if self.both_marks else cell, self.decimal)

    def cells(self, index: int) -> list[str]:
        """The cells of one column in the first rows, without the missing ones."""
        cells = (row[index] for row in self.rows if index < len(row))
        return [cell for cell in cells if cell.lower() not in text.MISSING]

    def numbers(self, index: int) -> np.ndarray:
        """Those of the cells that are numbers."""
        numbers = map(self.number, self.cells(index))
        return np.array([number for number in numbers if number is not None]).clip(-1e30, 1e30)


def find_layout(source: Source, given_encoding: str | None, names: int = 0) -> Layout:
    """`names` is how many columns the user named in order, in place of the header."""
    refuse_foreign(head := source.head(text.HEAD_BYTES), source.name)
    encoding, notes = text.encoding_of(head, given_encoding if source.text else None)
    notes += source.notes
    lines = _first_lines(source, encoding)
    delimiter = _delimiter(lines)
    rows = {n: row for n, line in enumerate(lines) if (row := text.split(line, delimiter))}
    edge = table_edge(list(rows.values()))
    rows = {n: row[:edge] for n, row in rows.items() if any(row[:edge])}
    data = [n for n, row in rows.items() if _is_data(row) and not COMMENT.match(lines[n])]
    header, start = _numbered_header(rows, data) or _header_and_start(rows, data)
    banner = "\n".join(lines[: start if header is None else header]).replace("\0", "")
    body = [rows[n] for n in data if n >= start]
    titles: list[str] = []
    cells = len(max(body, key=len))
    between = [row for n, row in rows.items() if header is not None and header < n < start]
    if header is not None:
        above = [rows.get(header - up, []) for up in (1, 2, 3)]
        titles, feet = with_feet(titles_of(lines[header], delimiter, cells)[:edge], banner)
        titles = with_groups(with_sensors(titles, above[:1]), above[0])
        notes += feet
        if between and (joined := with_row_below(titles, between[0])) != titles:
            titles, between = joined, between[1:]
        titles = with_sensors(titles, above[1:])
        if lines[start].startswith(f'"1"{delimiter}') and len(titles) == cells - 1:
            titles.insert(0, "")  # R numbers its rows, and gives that column no title
        if names == cells != len(titles):
            titles = [""] * cells
        refuse_frames(lines, titles, cells)
        check_width(titles, body, delimiter)
    elif empatica := _EMPATICA.match("\n".join(lines[:2])):
        start, body, banner = 2, body[2:], f"Empatica\nRate: {empatica[2]}"
        if not body:
            raise UserError("It has no samples. Export the recording again.")
    else:
        refuse_frames(lines, [], cells)
    units = next((row for row in between if any(map(unit_named, row))), [])
    if skipped := len(between) - bool(units):
        notes.append(f"Skipped {count(skipped, 'row')} of text under the header.")
    width = len(titles) or cells
    decimal = _decimal_mark(source, encoding, delimiter, body)
    return Layout(
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        banner=banner,
        titles=titles,
        units=units,
        skip=start,
        width=width,
        trailing=max(0, lines[start].count(delimiter) + 1 - width) if delimiter != " " else 0,
        rows=body,
        notes=notes,
        sheet=source.sheet is not None,
        both_marks=decimal == "," and any(_POINTED.fullmatch(one) for row in body for one in row),
    )


def _first_lines(source: Source, encoding: str) -> list[str]:
    with text.open_text(source, encoding) as stream:
        head = stream.read(text.HEAD_BYTES)
    if not head.replace("\0", "").strip():
        raise UserError("The file is empty. Export the recording again.")
    if re.match(r'\s*(\[\s*)?\{\s*"', head):
        raise UserError("It is JSON, which is not read. Export it as CSV.")
    lines = head.split("\n", HEAD_LINES)[:HEAD_LINES]
    return lines[:-1] if len(head) == text.HEAD_BYTES else lines  # the last may be a part of one


def _is_data(row: list[str]) -> bool:
    """Whether two of its cells are numbers or times."""
    values = filter(_is_value, row)
    return len(row) > 1 and all(next(values, None) for _ in range(2))


def _is_value(cell: str) -> bool:
    return text.number(cell) is not None or is_date_or_time(cell)


def _is_sample(row: list[str]) -> bool:
    """Whether it starts with a value, or marks each of its values as lost."""
    return _is_value(row[0]) or (len(row) > 1 and {*map(str.lower, row)} <= {"na", "nan", "null"})


def _delimiter(lines: list[str]) -> str:
    """The first delimiter that splits the last lines about as well as any does."""
    last = [line for line in lines if any(map(str.isdigit, line))][-20:]
    scores = {
        delimiter: sum(_is_data(text.split(line, delimiter)) for line in last)
        for delimiter in text.DELIMITERS
    }
    best = max(scores.values())
    if not best:
        raise UserError(
            f"No row with two or more numbers is in its first {HEAD_LINES} lines. "
            "Give a table with a row for each sample, and a bare number in each cell."
        )
    return next(delimiter for delimiter, score in scores.items() if score > best / 2)


def _numbered_header(rows: dict[int, list[str]], data: list[int]) -> tuple[int, int] | None:
    """A header whose sensors are titled 1, 2, 3 looks like a row of data."""
    for header, start in pairwise(data):
        first = header == min(rows)
        if is_numbered_header(rows[header], first) and _is_value(rows[start][0]):
            return header, start
    return None


def _header_and_start(rows: dict[int, list[str]], data: list[int]) -> tuple[int | None, int]:
    """The header is a row of known titles, or else the row just above the data."""
    if not data:
        raise UserError("All its rows are comments. Give a table with a row for each sample.")
    is_data = set(data)
    above = [n for n in rows if n not in is_data and n < data[-1]]
    known = {n: sum(understand(title).kind not in _VAGUE for title in rows[n]) for n in above}
    width = len(rows[data[len(data) // 2]])
    headers = [n for n in above if known[n] >= 2 and _is_header(rows[n])]
    if headers:
        # A summary may stand above the samples, under a header of its own.
        best = max(headers, key=lambda n: (_rows_under(n, headers, data), known[n]))
        header = next(n for n in headers if rows[n] == rows[best])
        first = (n for n, row in rows.items() if n in is_data or _is_sample(row))
        return header, next(n for n in first if n > header)
    order = list(rows)
    runs = (n for at, n in enumerate(order) if is_data.issuperset(order[at : at + 3]))
    start = next(runs, data[0])
    for n in reversed([n for n in order if n < start][-2:]):
        if len(rows[n]) >= width and _is_header(rows[n]) and not all(map(unit_named, rows[n])):
            return n, start
    return None, start


def _rows_under(header: int, headers: list[int], data: list[int]) -> int:
    below = [n for n in data if n > header]
    end = next((n for n in headers if n > below[0]), HEAD_LINES)
    return sum(n < end for n in below)


def _is_header(row: list[str]) -> bool:
    return all(text.number(cell) is None for cell in row)


def _decimal_mark(source: Source, encoding: str, delimiter: str, body: list[list[str]]) -> str:
    """From the first rows or, if those hold whole numbers only, from the first with a comma."""
    cells = [cell for row in body for cell in row]
    fractions = (cell for cell in cells if "." in cell or "," in cell)
    if delimiter != "," and all(text.number(cell) is None for cell in fractions):
        with text.open_text(source, encoding) as stream:
            while lines := stream.readlines(text.HEAD_BYTES):
                lines = [line for line in lines if "," in line][:HEAD_LINES]
                rows = [row for line in lines if _is_data(row := text.split(line, delimiter))]
                if rows:
                    return text.decimal_mark((cell for row in rows for cell in row), delimiter)
    return text.decimal_mark(cells, delimiter)
