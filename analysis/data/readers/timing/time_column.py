"""Which of a table's columns is the time."""

import re
from collections.abc import Iterable

import numpy as np

from analysis.data.readers.messages import listed
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.timing.dates import is_date_or_time
from analysis.errors import UserError

#: Unix time as a spreadsheet saves it.
_ROUNDED = re.compile(r"\d([.,]\d{1,6})?E\+(09|1\d)", re.IGNORECASE)


def time_columns(table: Table) -> tuple[Column | None, list[int]]:
    """A time or counter in numbers, or else the one or two columns that spell date and time."""
    columns = table.of("time", "date")
    cells_of = {column.index: table.layout.cells(column.index) for column in columns}
    running = {index for index, cells in cells_of.items() if len(set(cells)) > 1}
    numeric: list[Column] = []
    clocks: list[Column] = []
    days: list[Column] = []
    for column in columns:
        cells = cells_of[column.index]
        if sum(map(is_date_or_time, cells)) > len(cells) / 2:
            (clocks if ":" in cells[0] else days).append(column)
        elif column.kind == "time" and any(text.number(cell) is not None for cell in cells):
            numeric.append(column)
    if any(column.index in running for column in numeric + clocks):  # another was never set
        numeric = [column for column in numeric if column.index in running]
        clocks = [column for column in clocks if column.index in running]
    intact = [column for column in numeric if not _is_rounded(cells_of[column.index])]
    if stated := [column for column in intact if column.unit]:
        return next((column for column in stated if is_plain_time(column)), stated[0]), []
    for column in clocks:
        if not cells_of[column.index][0].split(":")[0].isdigit():  # it has a date of its own
            return None, [column.index]
    if clocks:
        return None, [column.index for column in days[:1] + clocks[:1]]
    if numeric and not intact:
        raise UserError(
            f"Its times were rounded to {cells_of[numeric[0].index][0]}, as a spreadsheet saves "
            "long numbers. Give the device's own file, or leave the column out with "
            f"-p columns {numeric[0].index + 1}=- and give -p rate_hz."
        )
    counters = [column for column in table.of("counter") if table.layout.cells(column.index)]
    return next(iter(intact + counters), None), []


def is_plain_time(column: Column | None) -> bool:
    return column is not None and column.title.lower() == "time_s"


def check_one_clock(table: Table, time: Column, used: Iterable[Column]) -> None:
    """Refuse sensors that stand side by side, each after a time column of its own."""
    indices = [column.index for column in used]
    for other in table.of("time"):
        between = any(time.index < index < other.index for index in indices)
        if not between or other.index > max(indices) or other.unit != time.unit:
            continue
        ours, theirs = table.layout.numbers(time.index), table.layout.numbers(other.index)
        rows = min(len(ours), len(theirs))
        if rows > 1 and np.median(np.abs(ours[:rows] - theirs[:rows])) > np.ptp(ours) / len(ours):
            raise UserError(
                f"Its sensors have time columns of their own, which differ: "
                f"{listed([time.title, other.title])}. Name one time and the columns that go with "
                "it, in order, with -p columns and - for one to skip."
            )


def no_time(table: Table) -> UserError:
    for column in table.of("time"):
        if cells := table.layout.cells(column.index):
            return UserError(
                f"Its column {column.title} holds '{listed(cells[:1])}', which is neither a number "
                "nor a date and time. Export it with one of those, or give -p rate_hz."
            )
    unknown = listed(column.title for column in table.of("") if column.title not in ("", "-"))
    return UserError(
        "It has no time column and states no sampling rate. Give -p rate_hz, or name its time "
        "column with -p columns, as in Zeit=time_s."
        + (f" Columns not understood: {unknown}." if unknown else "")
    )


def _is_rounded(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells) / 2 and all(map(_ROUNDED.fullmatch, cells))
