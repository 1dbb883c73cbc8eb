"""Check the movements that a user lists as ground truth."""

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.head_motion.method.movements import DIRECTIONS, MOTIONS, Movement, as_table

REQUIRED = ("start_s", "end_s", "motion")


def checked_events(recording: Recording) -> pd.DataFrame:
    """A recording's events as a table of movements. `direction` and `angle_deg` may be empty."""
    events = pd.DataFrame(recording.events).rename(columns=lambda name: str(name).strip().lower())
    where = f"events file of {recording.name}"
    if missing := [column for column in REQUIRED if column not in events]:
        raise UserError(
            f"The {where} has no column {', '.join(missing)}. It needs {', '.join(REQUIRED)}, "
            "and may have direction and angle_deg."
        )
    cells = events.reindex(columns=[*REQUIRED, "direction", "angle_deg"])
    movements = []
    for number, row in enumerate(cells.itertuples(index=False), start=1):
        try:
            movements.append(_movement(*row))
        except ValueError as error:
            raise UserError(f"Event {number} in the {where} {error}. Correct it.") from None
    table = as_table(movements)
    overlaps = table["start_s"] < table["end_s"].shift() - 1 / recording.rate_hz
    if overlaps.any():
        raise UserError(
            f"In the {where}, two events overlap at {table['start_s'][overlaps].iloc[0]:g} s. "
            "List one movement at a time, under its main kind."
        )
    return table


def _movement(start: object, end: object, kind: object, way: object, angle: object) -> Movement:
    start_s, end_s = _number(start, "start_s"), _number(end, "end_s")
    motion, direction = _word(kind), _word(way)
    if not end_s > start_s:
        raise ValueError("needs a start_s and a later end_s")
    if motion not in MOTIONS:
        raise ValueError(f"has the motion '{motion}', which is none of {', '.join(MOTIONS)}")
    if direction and direction not in DIRECTIONS[motion]:
        allowed = " or ".join(DIRECTIONS[motion])
        raise ValueError(f"has the direction '{direction}', but a {motion} goes {allowed}")
    return Movement(start_s, end_s, motion, direction, _number(angle, "angle_deg"))


def _word(cell: object) -> str:
    return "" if pd.isna(cell) else str(cell).strip().lower()


def _number(cell: object, column: str) -> float:
    if not (text := _word(cell)):
        return np.nan
    if not np.isfinite(number := pd.to_numeric(text, errors="coerce")):
        raise ValueError(f"has the {column} '{cell}', which is not a number")
    return float(number)
