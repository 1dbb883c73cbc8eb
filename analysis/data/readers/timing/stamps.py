"""A table's time, in seconds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.parsing.cells import Cells
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.sensors.units import FACTORS, choices, factor
from analysis.data.readers.sensors.vendors import stated_rate_hz
from analysis.data.readers.timing.counters import run_on_past_overflow, sample_numbers, unwrapped
from analysis.data.readers.timing.dates import DAY_S, settle_order, settle_padding, undo_winter_time
from analysis.data.readers.timing.packets import packet_owners, start_packets
from analysis.data.readers.timing.time_column import no_time, time_columns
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


def read_stamps(
    table: Table,
    column: Column | None,
    cells: Cells,
    options: ReadOptions,
    track: bool,
    signals: Sequence[np.ndarray] = (),
) -> Stamps:
    """`signals` are the main sensor's channels, which tell what a counter counts."""
    written = cells.dates or ([cells.numbers[column.index]] if column else [])
    owners = None
    if written and not track:
        owners = packet_owners(reduce(np.logical_or, map(np.isfinite, written)))
    if owners is None:
        return _read(table, column, cells, options, track, signals)
    for values in written if cells.unpadded is None else [*written, cells.unpadded]:
        values[:] = values[owners]
    stamps = _read(table, column, cells, options, track, signals)
    if np.array_equal(stamps.seconds, stamps.seconds[owners], equal_nan=True):  # no counter's
        start_packets(stamps.seconds, owners)
    note = "Only one row of each packet has a stamp; the others were given its time."
    return replace(stamps, notes=[note, *stamps.notes])


def _read(
    table: Table,
    column: Column | None,
    cells: Cells,
    options: ReadOptions,
    track: bool,
    signals: Sequence[np.ndarray],
) -> Stamps:
    if cells.dates:
        return _from_dates(table, cells, options)
    rate_hz = options.rate_hz or stated_rate_hz(table.layout.banner)
    if column is not None and column.kind == "time":
        values = cells.numbers[column.index]
        overflow = run_on_past_overflow(values)
        if stamps := _from_numbers(values, table, column, options, rate_hz, track):
            return replace(stamps, notes=overflow + stamps.notes)
    if not rate_hz:
        raise no_time(table)
    counter, counted = np.arange(cells.rows, dtype=float), "rows"
    if column is not None:
        counter = unwrapped(cells.numbers[column.index], (2**8, 2**16, 2**24, 2**32))
        counted = "its counter"
        if (numbers := sample_numbers(counter, list(signals), bool(options.rate_hz))) is not None:
            counter, counted = numbers, "rows, as its counter does not count samples"
    origin = "-p rate_hz" if options.rate_hz else "its banner"
    note = f"Time was made from {counted}, at the {rate_hz:g} Hz of {origin}."
    return Stamps(counter / rate_hz, False, [note])


def _from_dates(table: Table, cells: Cells, options: ReadOptions) -> Stamps:
    seconds, notes = settle_order(cells.dates[0], cells.dates[1], options.day_first)
    if cells.unpadded is not None:
        notes += settle_padding(seconds, cells.unpadded)
    if (seconds > 2 * DAY_S).any():
        return Stamps(seconds, False, notes + undo_winter_time(seconds))
    written = table.layout.cells(time_columns(table)[1][-1])
    if all(re.fullmatch(r"\d+:\d\d", cell) for cell in written):
        if options.time_unit == "min":
            return Stamps(unwrapped(seconds * 60, (DAY_S,)), False, notes)
        known = seconds[np.isfinite(seconds)]
        if not options.time_unit and len(known) and known.max() < 24 * 60:
            if known.min() >= 60:
                raise UserError(
                    "Its times can be hours and minutes, or minutes and seconds. "
                    "Give the unit of their last part: -p time_unit min or -p time_unit s."
                )
            notes.append("Time was read as minutes and seconds (see -p time_unit).")
    return Stamps(unwrapped(seconds, (3600, DAY_S)), False, notes)


def _from_numbers(
    values: np.ndarray,
    table: Table,
    column: Column,
    options: ReadOptions,
    rate_hz: float | None,
    track: bool,
) -> Stamps | None:
    """None if the column only counts samples."""
    _check_thousands(values)
    unit, notes = options.time_unit or column.unit, []
    if not unit:
        step = _mean_step(values)
        if _is_time_of_day(values):
            hours, minutes = values // 10_000, values // 100 % 100
            seconds = unwrapped(3600 * hours + 60 * minutes + values % 100, (DAY_S,))
            return Stamps(seconds, False, ["Time was read as hhmmss (see -p time_unit)."])
        unit = table.usual_unit(column)
        if not unit or step * (factor("time", unit) or 0) < MOTION_STEP_S[0]:
            unit = _unit_by_size(values, step, rate_hz, track, only_unix=bool(column.odd_unit))
            notes = [f"Time has no unit, and by its size was taken as {unit} (see -p time_unit)."]
        if not unit and rate_hz and step == 1:
            return None
    if not unit:
        raise UserError(
            f"The unit of its time is not known, and not plain from its steps. Give -p time_unit "
            f"{choices('time')} (d for a spreadsheet's dates), or the size of a tick, as in "
            "'1/32768 s'; or -p rate_hz if the column counts samples."
        )
    if unit != "s":
        values *= factor("time", unit) or 1.0
    return Stamps(values, unit == "s" and not (values > UNIX_S[0]).any(), notes)


def _check_thousands(values: np.ndarray) -> None:
    """A time that runs 980, 1.000, 1.020 was written with a mark between thousands."""
    falls = np.flatnonzero(values[1:] < values[:-1])
    if len(falls) and 500 <= values[falls[0]] < 1000 and 1 <= values[falls[0] + 1] < 1.5:
        raise UserError(
            f"Its time falls from {values[falls[0]]:g} to {values[falls[0] + 1]:.3f}, so a mark "
            "between thousands looks like a decimal mark. Save it without such marks, or leave "
            "the column out with -p columns, as in time=-, and give -p rate_hz."
        )


def _is_time_of_day(values: np.ndarray) -> bool:
    """Whether it counts 095959, 100000 as GPS loggers do: it always leaps from 59 to 00."""
    first = values[:20_000]
    turns = np.flatnonzero(np.diff(first // 100) > 0)
    return bool(
        len(turns)
        and np.nanmax(first) < 240_000
        and not (first % 100 >= 60).any()
        and (first[turns] % 100 >= 55).all()
        and (first[turns + 1] % 100 < 5).all()
        and _mean_step(first) <= 5
    )


def _mean_step(values: np.ndarray) -> float:
    """The usual step from row to row, whatever the order, the packets and the gaps."""
    distinct, repeats = np.unique(values[np.isfinite(values)][:10_000], return_counts=True)
    return float(np.median(np.diff(distinct)) / np.median(repeats)) if len(distinct) > 1 else 0.0


def _unit_by_size(
    values: np.ndarray, step: float, rate_hz: float | None, track: bool, only_unix: bool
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
    elif only_unix or (step == 1 and not track):  # seconds, milliseconds or a count
        return None
    return next((unit for unit, size in units.items() if low <= step * size <= high), None)
