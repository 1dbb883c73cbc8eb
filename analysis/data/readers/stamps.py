"""Which column is the time, and what it is in seconds."""

from dataclasses import dataclass

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers import text
from analysis.data.readers.cells import Cells
from analysis.data.readers.dates import DAY_S, is_date_or_time, settle_order
from analysis.data.readers.headers import Column
from analysis.data.readers.table import Table
from analysis.data.readers.units import FACTORS, choices, factor
from analysis.data.readers.vendors import stated_rate_hz
from analysis.errors import UserError

#: The years 1990 to 2100.
UNIX_S = (6.3e8, 4.1e9)
#: Steps at which a time without a unit is believed. Each range spans less than a factor of 1,000,
#: so at most one unit fits.
MOTION_STEP_S = (1 / 1999, 0.25)
TRACK_STEP_S = (0.1, 60.0)


@dataclass(frozen=True)
class Stamps:
    seconds: np.ndarray
    #: The file counts seconds from a start of its own, and `time_s` keeps its numbers.
    own_zero: bool
    notes: list[str]


def time_columns(table: Table) -> tuple[Column | None, list[int]]:
    """A time or counter in numbers, or else the one or two columns that spell date and time."""
    numeric, dated = [], []
    for column in table.of("time", "date"):
        cells = table.layout.cells(column.index)
        if sum(map(is_date_or_time, cells)) > len(cells) / 2:
            dated.append((column.index, ":" in cells[0], not cells[0].split(":")[0].isdigit()))
        elif column.kind == "time" and any(text.number(cell) is not None for cell in cells):
            numeric.append(column)
    if stated := [column for column in numeric if column.unit]:
        return next((column for column in stated if is_plain_time(column)), stated[0]), []
    clocks = [(index, has_date) for index, has_clock, has_date in dated if has_clock]
    if clocks:
        days = [index for index, has_clock, _ in dated if not has_clock]
        index, has_date = max(clocks, key=lambda clock: clock[1])
        return None, [index] if has_date else [*days[:1], index]
    counters = [column for column in table.of("counter") if table.layout.cells(column.index)]
    return next(iter(numeric + counters), None), []


def is_plain_time(column: Column | None) -> bool:
    return column is not None and column.title.lower() == "time_s"


def read_stamps(
    table: Table, column: Column | None, cells: Cells, options: ReadOptions, track: bool
) -> Stamps:
    if cells.dates:
        seconds, notes = settle_order(cells.dates[0], cells.dates[1], options.day_first)
        if not (seconds > 2 * DAY_S).any():  # times of day, or minutes and seconds
            seconds = _unwrapped(seconds, (3600, DAY_S))
        return Stamps(seconds, False, notes)
    rate_hz = options.rate_hz or stated_rate_hz(table.layout.banner)
    if column is not None and column.kind == "time":
        values = _unwrapped(cells.numbers[column.index], (2**32,))
        unit, notes = table.unit(column, options), []
        step = 0.0 if options.time_unit or column.unit else _mean_step(values)
        if unit and not (options.time_unit or column.unit):  # only the device's habit
            unit = unit if step * (factor("time", unit) or 0) >= MOTION_STEP_S[0] else None
        if not unit:
            unit = _unit_by_size(values, step, rate_hz, track)
            notes = [f"Time has no unit, and by its size was taken as {unit} (see -p time_unit)."]
        if unit:
            if unit != "s":
                values *= factor("time", unit) or 1.0
            return Stamps(values, unit == "s" and not (values > UNIX_S[0]).any(), notes)
        if not (rate_hz and step == 1):
            raise UserError(
                f"The unit of its time is not stated, and not plain from its steps. Give "
                f"-p time_unit {choices('time')}; or -p rate_hz if the column counts samples."
            )
    if not rate_hz:
        raise UserError(
            "It has no time column and states no sampling rate. Give -p rate_hz, "
            "or name its time column with -p columns, as in Zeit=time_s."
        )
    counter = np.arange(cells.rows, dtype=float)
    if column is not None:
        counter = _unwrapped(cells.numbers[column.index], (2**8, 2**16, 2**32))
    counted = "rows" if column is None else "its counter"
    origin = "-p rate_hz" if options.rate_hz else "its banner"
    note = f"Time was made from {counted}, at the {rate_hz:g} Hz of {origin}."
    return Stamps(counter / rate_hz, False, [note])


def _mean_step(values: np.ndarray) -> float:
    """The usual step from row to row, whatever the order, the packets and the gaps."""
    distinct, repeats = np.unique(values[np.isfinite(values)][:10_000], return_counts=True)
    return float(np.median(np.diff(distinct)) / np.median(repeats)) if len(distinct) > 1 else 0.0


def _unit_by_size(
    values: np.ndarray, step: float, rate_hz: float | None, track: bool
) -> str | None:
    if not step:
        return None
    start = float(np.nanmedian(values[np.isfinite(values)][:100]))
    units = {unit: FACTORS["time"][unit] for unit in ("s", "ms", "us", "ns")}
    for unit, size in units.items():
        if UNIX_S[0] < start * size < UNIX_S[1] and MOTION_STEP_S[0] < step * size <= 60:
            return unit
    low, high = TRACK_STEP_S if track else MOTION_STEP_S
    if rate_hz:
        low, high = 0.4 / rate_hz, 2.5 / rate_hz
    elif step == 1 and not track:  # seconds, milliseconds or a count
        return None
    return next((unit for unit, size in units.items() if low <= step * size <= high), None)


def _unwrapped(values: np.ndarray, moduli: tuple[float, ...]) -> np.ndarray:
    """Undo the overflow of a counter or a clock, which falls from near its top to near zero."""
    if not (values[1:] < values[:-1]).any():
        return values
    modulus = next((modulus for modulus in moduli if np.nanmax(values) < modulus), None)
    if modulus is None or np.nanmax(values) < 0.9 * modulus:
        return values
    known = np.isfinite(values)
    turns = np.trunc(np.diff(values[known], prepend=values[known][0]) / (0.9 * modulus))
    values[known] -= modulus * np.cumsum(turns)
    return values
