"""Tables whose rows belong to several sensors, feet or people, which must not be mixed."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import Dropped, count, listed
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.cells import Cells, Labels
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.timing.evidence import change
from analysis.errors import UserError

#: A column of any title may tell sensors apart, if it has at most this many values.
MOST_SENSORS = 20
#: Rows are compared with their neighbours this far into a file.
_COMPARED_ROWS = 20_000


def wanted_rows(table: Table, options: ReadOptions) -> dict[int, str]:
    """The value that `only_rows` asks of a column, by the column's index."""
    keys = {str(column.index + 1): column.index for column in table.columns}
    keys |= {column.title.lower(): column.index for column in table.columns}
    wanted = {}
    for pair in re.split(r"[,;]", options.only_rows) if options.only_rows else ():
        title, _, value = (part.strip().lower() for part in pair.partition("="))
        if title not in keys or not value:
            raise UserError(
                f"-p only_rows cannot take '{pair}'. Write pairs such as foot=left, with a "
                f"column's number or title: {listed((one.title for one in table.columns), 20)}."
            )
        wanted[keys[title]] = value
    return wanted


def group_columns(table: Table) -> list[Column]:
    """The columns that may say whose a row is. A column that numbers the rows does not."""
    found = []
    for column in table.of("owner", "tag", "", "load"):
        cells = table.layout.cells(column.index)
        if not cells or len(set(cells)) > len(cells) / 2 or column.title == "-":
            continue
        takes_turns = sum(a != b for a, b in pairwise(cells)) >= 4
        if column.kind in ("owner", "tag") or (takes_turns and len(set(cells)) <= MOST_SENSORS):
            found.append(column)
    return found


def only_rows(cells: Cells, wanted: dict[int, str], table: Table) -> Cells:
    if not wanted:
        return cells
    keep = np.ones(cells.rows, dtype=bool)
    for index, value in wanted.items():
        labels = cells.labels[index]
        codes = [code for code, name in enumerate(labels.names) if name.lower() == value]
        if not codes:
            raise UserError(
                f"No row has '{value}' as its {table.columns[index].title}. "
                f"Give -p only_rows one of: {listed(labels.names, 20)}."
            )
        keep &= np.isin(labels.codes, codes)
    dropped = cells.dropped
    if dropped is not None:
        dropped = Dropped.at(np.searchsorted(np.flatnonzero(keep), dropped.places) - 0.5, dropped)
    return Cells(
        int(keep.sum()),
        {index: cells.numbers.pop(index)[keep] for index in list(cells.numbers)},
        [dates[keep] for dates in cells.dates],
        {index: Labels(one.codes[keep], one.names) for index, one in cells.labels.items()},
        [*cells.notes, f"Left out {count((~keep).sum(), 'row')} for -p only_rows."],
        None if cells.unpadded is None else cells.unpadded[keep],
        dropped,
    )


def check_one_group(
    cells: Cells, columns: list[Column], time: np.ndarray | None, signals: Sequence[np.ndarray] = ()
) -> None:
    """Refuse rows of several owners. A tag may also be a label that changes now and then.

    A column of an unknown title tells owners apart if the `signals` say so.
    """
    for column in columns:
        labels = cells.labels[column.index]
        # A value in a few rows is a garbled line or a repeated header.
        usual = np.bincount(labels.codes, minlength=len(labels.names)) > max(1, cells.rows / 1000)
        usual &= [bool(name) for name in labels.names]
        if usual.sum() < 2:
            continue
        changes = np.flatnonzero(np.diff(labels.codes))
        overlap = time is not None and np.mean(time[changes + 1] <= time[changes]) > 0.25
        if column.kind in ("owner", "tag"):
            mixed = column.kind == "owner" or overlap or len(changes) > cells.rows / 4
        else:
            alternates = len(changes) > 0.4 * cells.rows
            words = any(text.number(name) is None for name in labels.names if name)
            apart = _are_apart(labels.codes[:_COMPARED_ROWS], signals)
            mixed = (apart and (overlap or alternates)) or (words and overlap and alternates)
        if mixed:
            names = [name for name, kept in zip(labels.names, usual, strict=True) if kept]
            raise UserError(
                f"Its column {column.title} tells of several recordings: {listed(names)}. Choose "
                f"one, as in -p only_rows '{column.title}={listed(names[:1])}'; or, if they are "
                f"one, ignore the column with -p columns {column.index + 1}=-."
            )


def check_not_in_turns(time: np.ndarray, signals: Sequence[np.ndarray]) -> None:
    """Refuse sensors that take turns under shared stamps, with no column to tell them apart."""
    time = time[:_COMPARED_ROWS]
    if np.mean(time[1:] == time[:-1]) < 0.4:
        return
    for number in range(2, 9):
        if _are_apart(np.arange(len(time)) % number, signals):
            raise UserError(
                f"Its rows seem to be those of {number} sensors in turn: they share their times, "
                "and the signal leaps from each to the next. Export each sensor alone, or with a "
                "column for -p only_rows."
            )


def _are_apart(codes: np.ndarray, signals: Sequence[np.ndarray]) -> bool:
    """Whether a row is much nearer to the last one with its label than to the row above it."""
    order = np.argsort(codes, kind="stable")
    own, rows = order[:-1], order[1:]
    resumed = (codes[own] == codes[rows]) & (rows - own > 1)
    own, rows = own[resumed], rows[resumed]
    return len(rows) >= 8 and change(signals, own, rows) < 0.5 * change(signals, rows - 1, rows)
