"""Where a table starts in a text file, and how its cells are written."""

import re
from dataclasses import dataclass

from analysis.data.readers import text
from analysis.data.readers.dates import is_date_or_time
from analysis.data.readers.headers import understand
from analysis.data.readers.source import Source
from analysis.data.readers.units import unit_named
from analysis.errors import UserError

HEAD_LINES = 200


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

    def cells(self, index: int) -> list[str]:
        """The cells of one column in the first rows, without the missing ones."""
        cells = (row[index] for row in self.rows if index < len(row))
        return [cell for cell in cells if cell.lower() not in text.MISSING]


def find_layout(source: Source, given_encoding: str | None) -> Layout:
    encoding, notes = text.encoding_of(source.head(text.HEAD_BYTES), given_encoding)
    with text.open_text(source, encoding) as stream:
        head = stream.read(text.HEAD_BYTES)
    if not head.strip():
        raise UserError("The file is empty. Export the recording again.")
    lines = head.split("\n", HEAD_LINES)[:HEAD_LINES]
    if len(head) == text.HEAD_BYTES:
        del lines[-1]  # it may be a part of one
    delimiter = _delimiter(lines)
    rows = {n: row for n, line in enumerate(lines) if (row := text.split(line, delimiter))}
    data = [n for n, row in rows.items() if _is_data(row) and not _COMMENT.match(lines[n])]
    header, start = _header_and_start(rows, data)
    body = [rows[n] for n in data if n >= start]
    titles = [] if header is None else [_COMMENT.sub("", rows[header][0]), *rows[header][1:]]
    if delimiter == " " and titles and not titles[0]:
        del titles[0]
    between = [row for n, row in rows.items() if header is not None and header < n < start]
    width = len(titles) or max(map(len, body))
    if titles:
        _check_width(titles, body, delimiter)
    return Layout(
        encoding=encoding,
        delimiter=delimiter,
        decimal=text.decimal_mark((cell for row in body for cell in row), delimiter),
        banner="\n".join(lines[: start if header is None else header]),
        titles=titles,
        units=next((row for row in between if any(map(unit_named, row))), []),
        skip=start,
        width=width,
        trailing=max(0, lines[start].count(delimiter) + 1 - width) if delimiter != " " else 0,
        rows=body,
        notes=notes,
    )


_COMMENT = re.compile(r"^\s*(#+(?!N/A)|//|%)\s*")


def _is_data(row: list[str]) -> bool:
    """Whether two of its cells are numbers or times."""
    values = (cell for cell in row if text.number(cell) is not None or is_date_or_time(cell))
    return len(row) > 1 and all(next(values, None) for _ in range(2))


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
            "Give a table with a row for each sample."
        )
    return next(delimiter for delimiter, score in scores.items() if score > best / 2)


def _header_and_start(rows: dict[int, list[str]], data: list[int]) -> tuple[int | None, int]:
    """The header is the row with the most known titles, or else the row just above the data."""
    if not data:
        raise UserError("All its rows are comments. Give a table with a row for each sample.")
    is_data = set(data)
    above = [n for n in rows if n not in is_data and n < data[-1]]
    known = {n: sum(bool(understand(title).kind) for title in rows[n]) for n in above}
    width = len(rows[data[len(data) // 2]])
    headers = [n for n in above if known[n] >= 2 and _is_header(rows[n])]
    if headers:
        header = max(headers, key=known.__getitem__)
        return header, next(n for n in data if n > header)
    order = list(rows)
    runs = (n for at, n in enumerate(order) if is_data.issuperset(order[at : at + 3]))
    start = next(runs, data[0])
    for n in reversed([n for n in order if n < start][-2:]):
        if len(rows[n]) >= width and _is_header(rows[n]) and not all(map(unit_named, rows[n])):
            return n, start
    return None, start


def _is_header(row: list[str]) -> bool:
    return all(text.number(cell) is None for cell in row)


def _check_width(titles: list[str], body: list[list[str]], delimiter: str) -> None:
    wider = [row for row in body if len(row) > len(titles)]
    if len(wider) <= len(body) / 2:
        return
    counts = f"Its rows have {len(wider[0])} cells under a header of {len(titles)}"
    if delimiter == "," and not any(re.fullmatch(r"-?\d*\.\d+", cell) for cell in wider[0][1:]):
        raise UserError(
            f"{counts}: decimal commas were written into a comma-separated file, so its numbers "
            "cannot be told apart. Export it again with decimal points, or with semicolons."
        )
    raise UserError(f"{counts}. Give every column a title.")
