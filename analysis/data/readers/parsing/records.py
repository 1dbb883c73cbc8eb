"""The small tables that people type themselves: `recordings.csv` and events files."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import count, listed
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.source import check_size, file_source, unpack
from analysis.data.readers.sensors.headers import name_and_unit
from analysis.data.readers.sensors.units import factor
from analysis.data.readers.timing.dates import DAY_S, both_orders, is_date_or_time, settle_order
from analysis.data.readers.timing.stamps import UNIX_S
from analysis.data.recording import Recording
from analysis.errors import UserError

MAX_BYTES = 10**8
_TITLE_ROWS = 50


@dataclass(frozen=True)
class Records:
    #: In lower case, with _ for spaces and brackets.
    titles: list[str]
    #: Each row's filled cells, by its line number.
    rows: dict[int, dict[str, str]]
    decimal: str
    notes: list[str]


def read_records(path: Path, key: str, needs: str, encoding: str | None) -> Records:
    """The table whose header has a title that matches `key`. `needs` says so to the user."""
    sources = unpack(file_source(path, path.name))
    if not sources:
        raise UserError(f"It holds no table. Give a CSV file with the columns {needs}.")
    check_size(sources[0].size, MAX_BYTES)
    encoding, notes = text.encoding_of(sources[0].head(MAX_BYTES), encoding)
    with text.open_text(sources[0], encoding) as stream:
        content = re.sub(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f]", "", stream.read())
    lines = unicodedata.normalize("NFC", content).split("\n")  # macOS stores é as two characters
    if garbled := [number for number, line in enumerate(lines, start=1) if "\ufffd" in line]:
        raise UserError(
            f"Line {garbled[0]} has a letter that is not {encoding}, which would change a name. "
            "Type it again, or give another -p encoding."
        )
    headers = [
        (len(cells), -at, delimiter)
        for at, line in enumerate(lines[:_TITLE_ROWS])
        for delimiter in ",;\t"
        if (cells := text.split(line, delimiter))
        and any(re.fullmatch(key, _title(cell)) for cell in cells)
    ]
    if not headers:
        raise UserError(f"It has no header with the columns {needs}. Add one.")
    _, above, delimiter = max(headers)
    titles = [_title(cell) for cell in text.split(lines[-above], delimiter)]
    if twice := {title for title in titles if title and titles.count(title) > 1}:
        raise UserError(f"It has two columns named {listed(sorted(twice))}. Rename one.")
    body = io.StringIO("\n".join(lines[1 - above :]))
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    rows = {}
    try:
        for cells in reader:
            line = 1 - above + reader.line_num
            if cells and cells[0].startswith("# "):
                continue
            if any(cell.strip() for cell in cells[len(titles) :]):
                raise UserError(
                    f"Line {line} has more cells than the header. Put quotes around a cell with "
                    f"'{delimiter}' in it, and write numbers with a decimal point."
                )
            pairs = zip(titles, map(str.strip, cells), strict=False)
            if row := {title: cell for title, cell in pairs if title and cell}:
                rows[line] = row
    except csv.Error:
        raise UserError("A quote in it is never closed. Close or remove it.") from None
    decimal = text.decimal_mark((cell for row in rows.values() for cell in row.values()), delimiter)
    return Records(titles, rows, decimal, [f"{path.name}: {note}" for note in notes])


def read_events(
    path: Path, recording: Recording, options: ReadOptions
) -> tuple[pd.DataFrame, list[str]]:
    """Events with `start_s` and `end_s` on the recording's clock, and their other columns."""
    records = read_records(path, r"start(_time)?(_m?s)?", "start_s and end_s", options.encoding)
    if not recording.has("time_s"):
        raise UserError("Its recording is a route without times. Leave its events cell empty.")
    columns = {}
    for title in filter(None, records.titles):
        cells = [row.get(title, "") for row in records.rows.values()]
        word, unit = name_and_unit(title)
        if (word := word.removesuffix(" time")) in ("start", "end"):
            columns[f"{word}_s"] = _times(cells, unit or "s", records, recording, options)
        else:
            columns[title] = _values(cells, records.decimal)
    if "end_s" not in columns or "start_s" not in columns:
        raise UserError("It lacks the column start_s or end_s. Add it.")
    events = pd.DataFrame(columns)
    for line, start_s, end_s in zip(records.rows, events["start_s"], events["end_s"], strict=True):
        if not -np.inf < start_s <= end_s < np.inf:
            raise UserError(f"Line {line} needs a start and an end, in seconds and in that order.")
    first_s, last_s = recording.time_s[[0, -1]]
    outside = int(((events["end_s"] < first_s) | (events["start_s"] > last_s)).sum())
    if outside and outside == len(events):
        raise UserError(
            f"None of its events is within the recording, which runs from {first_s:g} to "
            f"{last_s:g} s. Give times on that clock, or as the recording writes its own."
        )
    notes = [f"{path.name} has {count(outside, 'event')} outside the recording."] if outside else []
    return events, records.notes + notes


def _title(cell: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", cell).lower()))


def _values(cells: list[str], decimal: str) -> pd.Series:
    """Numbers if every filled cell is one, and otherwise text."""
    numbers = [text.number(cell, decimal) for cell in cells]
    pairs = zip(numbers, cells, strict=True)
    if any(
        number is None and cell.lower() not in ("", "nan", "na", "n/a", "-")
        for number, cell in pairs
    ):
        return pd.Series([text.tidy(cell) or None for cell in cells], dtype="str")
    values = pd.Series(numbers, dtype=float)
    return (
        values.astype(int) if cells and all(re.fullmatch(r"\d{1,15}", c) for c in cells) else values
    )


def _times(
    cells: list[str], unit: str, records: Records, recording: Recording, options: ReadOptions
) -> np.ndarray:
    if cells and is_date_or_time(cells[0]):
        orders = both_orders(pd.Series(cells))
        seconds = settle_order(*orders, options.day_first)[0]
        if (seconds > UNIX_S[0]).any():
            return seconds - recording.origin_s
        # A time of day, or else the time since the start, as a video player shows it.
        start = recording.origin_s % DAY_S
        of_day = cells[0].count(":") > 1 and (seconds >= start - 3600).all() and start > 3600
        return seconds - start * of_day
    seconds = np.array([text.number(cell, records.decimal) for cell in cells], dtype=float)
    seconds *= factor("time", unit) or np.nan
    return seconds - recording.origin_s * (seconds > UNIX_S[0])
