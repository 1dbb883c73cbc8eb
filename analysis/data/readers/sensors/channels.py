"""Which of a table's columns become which channels."""

import re
from dataclasses import dataclass
from itertools import chain

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.sensors.insoles import HOW_TO_MAP, choose_insoles
from analysis.data.readers.sensors.motion import choose_motion
from analysis.data.readers.sensors.track import NAMES
from analysis.data.readers.sensors.units import choices, factor, idle_units
from analysis.data.recording import ACC, SIMULATED
from analysis.errors import UserError

#: A further column of a plain file is kept if its unit shows that it is no coordinate.
_EXTRA = re.compile(r"[a-z][a-z0-9_]*_(g|dps|bpm|spm|mps|hz|percent|min)")
_NEED_UNITS = ("gyr", "speed", "distance", "elevation", "cadence")


@dataclass(frozen=True)
class Plan:
    #: Each channel is the sum of its columns.
    columns: dict[str, list[Column]]
    #: What turns a channel into our unit. Acceleration is settled later, from its values.
    factors: dict[str, float]
    #: The channels whose samples set the clock. A track has none.
    lead: list[str]
    notes: list[str]


def plan_channels(table: Table, options: ReadOptions, plain: bool) -> Plan:
    motion, notes = choose_motion(table, options)
    insoles, mapping = choose_insoles(table, options)
    notes += mapping
    columns = insoles | {name: [column] for name, column in motion.items()}
    accelerometers = [name for name, column in motion.items() if column.kind in ("acc", "axis")]
    lead = list(insoles) or accelerometers or list(motion)
    for kind, name in NAMES.items():
        if found := table.of(kind):
            columns[name] = [min(found, key=lambda column: column.title.lower() != name)]
    if not lead and table.of("latitude") and table.of("longitude"):
        columns |= {kind: table.of(kind)[:1] for kind in ("latitude", "longitude")}

    factors = {}
    unknown: dict[str, list[str]] = {}
    for name, (column, *_) in list(columns.items()):
        if name not in insoles and column.kind in _NEED_UNITS:
            if unit := table.unit(column, options):
                factors[name] = factor(column.kind, unit) or 1.0
            else:
                unknown.setdefault(column.kind, []).append(columns.pop(name)[0].title)
    # Axes in different units are brought to the first one's.
    sizes = {n: factor("acc", c.unit) for n, c in motion.items() if c.kind == "acc" and c.unit}
    if len(set(sizes.values())) > 1 and (first := sizes.get(ACC[0])) and not options.acc_unit:
        factors |= {name: size / first for name, size in sizes.items() if size}
    if unknown:
        remedy = "; ".join(f"-p {kind}_unit {choices(kind)}" for kind in unknown)
        problem = f"No unit is stated for {listed(chain(*unknown.values()))}"
        if not (insoles or accelerometers):
            raise UserError(f"{problem}. Give {remedy}.")
        notes.append(f"{problem}, so that sensor was left out. To read it, give {remedy}.")
    if not columns:
        raise UserError(_nothing_known(table))

    used = {column.index for group in columns.values() for column in group}
    for column in table.columns:
        if plain and column.index not in used and _is_extra(column, table):
            columns.setdefault(column.title.lower(), [column])
            used.add(column.index)
    notes += idle_units(options, {column.kind for column in table.columns})
    unused = [
        column.title or _untitled(column, table)
        for column in table.columns
        if column.index not in used and column.kind not in ("time", "date", "counter")
    ]
    if unused := [title for title in unused if title not in ("", "-", SIMULATED)]:
        notes.append(f"Columns not used: {listed(unused)}.")
    if len(table.of("load")) > 1 and not insoles:
        notes.append(f"Its numbered columns may be an insole's sensors. {HOW_TO_MAP}")
    return Plan(
        dict(sorted(columns.items(), key=lambda item: _rank(item, plain))), factors, lead, notes
    )


def _untitled(column: Column, table: Table) -> str:
    """A name for a column without a title, if it holds numbers and does not count the rows."""
    numbers = table.layout.numbers(column.index)
    counts = len(numbers) > 1 and (np.diff(numbers) == 1).all()
    return f"column {column.index + 1}" if len(numbers) and not counts else ""


def _rank(item: tuple[str, list[Column]], plain: bool) -> int:
    """A plain file keeps its own order of columns."""
    return item[1][0].index if plain else 0


def _is_extra(column: Column, table: Table) -> bool:
    name, cells = column.title.lower(), table.layout.cells(column.index)
    named = not column.kind and _EXTRA.fullmatch(name)
    return bool(named and cells and all(text.number(cell) is not None for cell in cells))


def _nothing_known(table: Table) -> str:
    if loads := table.of("load"):
        return f"It has numbered sensors: {listed(column.title for column in loads)}. {HOW_TO_MAP}"
    if table.of("gravity"):
        return (
            "It holds gravity alone. Give the folder or zip archive with the accelerometer's file."
        )
    return (
        "None of its columns is known as three axes of acceleration or rotation, an insole or a "
        f"track: {listed((column.title for column in table.columns), 20)}. Name them with "
        "-p columns, as in Zeit=time_s,Ferse=rear or V=acc_z_g."
    )
