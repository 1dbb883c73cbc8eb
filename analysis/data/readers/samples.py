"""A text table to a recording."""

import re
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import Dropped, count, listed
from analysis.data.readers.parsing.cells import Cells, Wanted, read_cells
from analysis.data.readers.parsing.groups import (
    check_not_in_turns,
    check_one_group,
    group_columns,
    only_rows,
    wanted_rows,
)
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.channels import Plan, plan_channels
from analysis.data.readers.sensors.filler import blank_filler, new_readings
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.sensors.marks import blank_marks, check_turning
from analysis.data.readers.sensors.motion import GRAVITY, settle_acceleration, unit_shown
from analysis.data.readers.sensors.track import NAMES, track_recording
from analysis.data.readers.sensors.vendors import stated_rate_hz
from analysis.data.readers.timing.clock import (
    Channels,
    Clocked,
    onto,
    regular_period,
    regularise,
    space_evenly,
)
from analysis.data.readers.timing.order import in_order, take
from analysis.data.readers.timing.stamps import read_stamps
from analysis.data.readers.timing.time_column import check_one_clock, is_plain_time, time_columns
from analysis.data.recording import ACC, GYR, SIMULATED, Recording
from analysis.errors import UserError

FASTEST_HZ = 1e6


def read_table(table: Table, options: ReadOptions) -> Recording:
    recording = _samples(table, options)
    return replace(recording, dataset="simulated") if _is_simulated(table) else recording


def _is_simulated(table: Table) -> bool:
    """By the file's own header, so that `-p columns` cannot rename the mark away."""
    titles = [title.lower() for title in table.layout.titles]
    cells = table.layout.cells(titles.index(SIMULATED)) if SIMULATED in titles else []
    return any(cell.lower() in ("1", "1.0", "yes", "true") for cell in cells)


def _samples(table: Table, options: ReadOptions) -> Recording:
    time_column, dated = time_columns(table)
    plan = plan_channels(table, options, plain=is_plain_time(time_column))
    cells = _cells(table, plan, time_column, dated, options)
    notes = table.notes + cells.notes + plan.notes
    channels = {}
    for name, columns in plan.columns.items():
        for column in columns:
            notes += blank_marks(name, cells.numbers[column.index])
        channels[name] = reduce(np.add, (cells.numbers.pop(column.index) for column in columns))
        if name in plan.factors:
            channels[name] *= plan.factors[name]
        if name in GYR and not options.gyr_unit:
            check_turning(channels[name], table.unit(columns[0], options))

    untimed = not dated and (time_column is None or time_column.kind == "counter")
    if untimed and not plan.lead and "elevation_m" in channels:
        moving = {"heart_rate_bpm", "speed_mps", "cadence_spm"} & set(channels)
        if not moving:
            return track_recording(None, channels, notes + _idle(table, plan, False, options))
    stamps = read_stamps(
        table, time_column, cells, options, not plan.lead, [channels[name] for name in plan.lead]
    )
    if (dropped := cells.dropped) is not None:
        notes[notes.index(dropped)] = Dropped.beside(dropped.places, stamps.seconds, dropped)
    del cells  # its readings of the dates are as large as channels
    notes += stamps.notes + _idle(table, plan, bool(dated), options)
    if not plan.lead:
        as_written = not options.speed_unit and plan.factors.get("speed_mps") == 1
        return track_recording(
            stamps.seconds,
            channels,
            notes,
            stamps.own_zero,
            dated=bool(dated),
            speed_as_written=as_written,
        )

    if empty := [name for name, values in channels.items() if np.isnan(values).all()]:
        notes.append(f"Left out {listed(empty)}, with no value in any row.")
        channels = {name: values for name, values in channels.items() if name not in empty}
    time, channels, sorting = in_order(stamps.seconds, channels)
    origin = 0.0 if stamps.own_zero else float(time[0])
    if origin:
        time -= origin
    if ACC[0] in channels and not options.keep_filler:
        sorting += blank_filler(time, channels, table.unit(plan.columns[ACC[0]][0], options))
    summary = {"samples": float(len(time)), "duration_s": float(time[-1] - time[0])}
    clocked = _on_clock(time, origin, channels, plan, table, options)
    try:
        gravity, settling = _settle(clocked, plan, table, options)
    except UserError as error:
        if ACC[0] in plan.lead:
            raise
        gravity, settling = None, [f"The insole's acceleration was left out. {error}"]
        for name in ACC:
            clocked.channels.pop(name, None)
    return Recording(
        "",
        pd.DataFrame({"time_s": clocked.time_s} | clocked.channels, copy=False),
        clocked.rate_hz,
        gravity=gravity,
        notes=tuple(dict.fromkeys(notes + sorting + clocked.notes + settling)),
        origin_s=origin,
        summary=summary,
    )


def _idle(table: Table, plan: Plan, dated: bool, options: ReadOptions) -> list[str]:
    """A note for each parameter that this table leaves nothing to settle."""
    spelled = any(re.fullmatch(r"\d+:\d\d", cell) for row in table.layout.rows[:5] for cell in row)
    lacks = {
        "gravity": ACC[0] not in plan.columns and "it has no acceleration",
        "keep_filler": not plan.lead and "it is a track",
        "day_first": not dated and "it has no dates",
        "time_unit": not spelled
        and (dated or not table.of("time"))
        and "its time is no bare number",
        "rate_hz": not plan.lead and (dated or table.of("time")) and "its stamps give the time",
    }
    return [
        f"-p {name} had no effect, as {cause}."
        for name, cause in lacks.items()
        if cause and getattr(options, name) is not None
    ]


def _cells(
    table: Table, plan: Plan, time: Column | None, dated: list[int], options: ReadOptions
) -> Cells:
    """The columns that the plan needs, in the rows of one recording."""
    used = [column for columns in plan.columns.values() for column in columns]
    if time and plan.lead:
        check_one_clock(table, time, [column for column in used if column.kind not in NAMES])
    numeric = sorted({column.index for column in [*used, time] if column})
    wanted = wanted_rows(table, options)
    if set(wanted) & {*numeric, *dated}:
        raise UserError("-p only_rows names a column of samples or times. Name one of labels.")
    groups = [column for column in group_columns(table) if column.index not in numeric]
    if any(column.kind == "load" for column in used):  # the other numbered ones are sensors too
        groups = [column for column in groups if column.kind != "load"]
    labelled = sorted({*wanted, *(column.index for column in groups)})
    in_place = not (time or dated) and bool(plan.lead or not table.of("elevation"))
    cells = read_cells(table.source, table.layout, Wanted(numeric, dated, labelled, in_place))
    cells = only_rows(cells, wanted, table)
    if cells.rows < 2:
        raise UserError("It has fewer than two rows. Give a longer recording.")
    stamps = cells.numbers[time.index] if time else next(iter(cells.dates), None)
    signals = [cells.numbers[column.index] for name in plan.lead for column in plan.columns[name]]
    check_one_group(cells, groups, stamps, signals)
    if stamps is not None and not options.columns:
        check_not_in_turns(stamps, signals)
    return cells


def _on_clock(
    time: np.ndarray,
    origin_s: float,
    channels: Channels,
    plan: Plan,
    table: Table,
    options: ReadOptions,
) -> Clocked:
    """The leading sensor sets the clock. Channels with rows of their own are brought onto it."""
    names = list(channels)
    lead = [name for name in plan.lead if name in channels]
    stated_hz = options.rate_hz or stated_rate_hz(table.layout.banner)
    own = np.zeros(len(time), dtype=bool)
    notes: list[str] = []
    for name in lead:
        own |= np.isfinite(channels[name])
    if not own.all() and own.mean() > 0.6 and regular_period(time, stated_hz):
        own[:] = True  # lost values, on a clock that ran on
    held = None
    if table.vendor.repeats and len(table.columns) > len(lead) + 2 and lead:
        fresh = np.any([np.diff(channels[name], prepend=0) != 0 for name in lead], axis=0)
        own &= fresh
    elif lead and not options.keep_filler:
        held = new_readings([channels[name] for name in lead])
        own &= True if held is None else held
    if own.sum() < 2:
        raise UserError("Fewer than two of its rows hold a sample. Give a longer recording.")
    apart = {
        name: channels.pop(name)
        for name in names
        if name not in lead and (not own.all() or _is_sparse(channels[name]))
    }
    if own.all():
        clocked = regularise(time, channels, stated_hz)
    else:
        see = "" if held is None else " (see -p keep_filler)"
        note = f"{count((~own).sum(), 'row')} held no new sample of {listed(lead)}{see}."
        notes.append(Dropped.at(origin_s + time[~own], note))
        if held is None:
            clocked = regularise(time[own], take(channels, own), stated_hz)
        else:  # the logger's stamps round the sensor's own times
            clocked = space_evenly(time[own], take(channels, own))
    if not 0 < clocked.rate_hz <= FASTEST_HZ or len(clocked.time_s) < 2:
        raise UserError("Its times give no sampling rate that a sensor has. Check -p time_unit.")
    if apart:
        notes.append(f"Brought {listed(apart)} onto the clock of {lead[0]} by straight lines.")
    if stated_hz and abs(clocked.rate_hz / stated_hz - 1) > 0.02:
        notes.append(f"Its stamps give {clocked.rate_hz:.5g} Hz; {stated_hz:g} Hz was not used.")
    merged = clocked.channels | {
        name: onto(clocked.time_s, time, values) for name, values in apart.items()
    }
    return replace(clocked, channels={n: merged[n] for n in names}, notes=notes + clocked.notes)


def _is_sparse(values: np.ndarray) -> bool:
    """Whether a channel was sampled more slowly than the rows, and not just lost for a while."""
    known = np.isfinite(values)
    return bool(known.sum() > 1 and (known[1:] & known[:-1]).sum() < known.sum() / 4)


def _settle(
    clocked: Clocked, plan: Plan, table: Table, options: ReadOptions
) -> tuple[bool | None, list[str]]:
    """Bring the acceleration to g, with gravity if the file has that in columns of its own."""
    channels = clocked.channels
    vector = [channels.pop(name) for name in GRAVITY if name in channels]
    axes = [channels[name] for name in ACC if name in channels]
    if not axes:
        return None, []
    if len(axes) < 3:
        raise UserError("One axis of its acceleration has no value. Export all three.")
    column = plan.columns[ACC[0]][0]
    beside = unit_shown(vector, clocked.rate_hz) if len(vector) == 3 else None
    gravity, notes = settle_acceleration(axes, clocked.rate_hz, column, table, options, beside)
    if gravity is not False or len(vector) < 3:
        return gravity, notes + ["Its gravity columns were not used."] * bool(vector)
    settle_acceleration(vector, clocked.rate_hz, plan.columns[GRAVITY[0]][0], table, options)
    for axis, part in zip(axes, vector, strict=True):
        axis += part
    return True, [*notes, "Added its gravity columns to its acceleration."]
