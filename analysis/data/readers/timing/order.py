"""Rows into the order of time, without losing a sample or mixing two recordings."""

import numpy as np

from analysis.data.readers.messages import Dropped, count
from analysis.data.readers.timing.clock import Channels
from analysis.errors import UserError

#: A stamp this far from the others was written before the clock was set, or is garbled.
STRAY_S = 366 * 86400
_NO_TIME = "To go by the rows' order, give -p rate_hz and drop the column: -p columns time=-."


def in_order(time: np.ndarray, channels: Channels) -> tuple[np.ndarray, Channels, list[str]]:
    """Sorted rows, without those that have no time or that only repeat another."""
    if len(time) > 1 and (time[1:] > time[:-1]).all() and time[-1] - time[0] < STRAY_S:
        return time, channels, []
    notes: list[str] = []
    rows = np.flatnonzero(np.isfinite(time))
    if len(rows) < 2:
        raise UserError("It has fewer than two rows with a time. Give a longer recording.")
    if untimed := len(time) - len(rows):
        if untimed > max(10, len(rows)):
            raise UserError(f"{count(untimed, 'row')} have no time that can be read. {_NO_TIME}")
        note = f"Dropped {count(untimed, 'row')} without a time."
        notes.append(Dropped.beside(np.flatnonzero(~np.isfinite(time)), time, note))
    if np.nanmax(time) - np.nanmin(time) > STRAY_S:
        stray = np.abs(time[rows] - np.median(time[rows])) > STRAY_S
        if 0 < stray.mean() < 0.2:
            note = f"Dropped {count(stray.sum(), 'row')} stamped over a year from the rest."
            others = np.where(stray, np.nan, time[rows])
            notes.append(Dropped.beside(np.flatnonzero(stray), others, note))
            rows, untimed = rows[~stray], untimed + stray.sum()
    steps = np.diff(time[rows])
    backward = np.flatnonzero(steps < 0)
    first_back = rows[backward[0] + 1] + 1 if len(backward) else 0
    if len(backward) > len(rows) / 10 and len(np.unique(time[rows])) < len(rows) / 20:
        raise UserError(f"Its times go up and down among a few values, as intervals do. {_NO_TIME}")
    if len(backward) > 10 * (steps > 0).sum():  # newest first
        rows = rows[::-1]
    rows = rows[np.argsort(time[rows], kind="stable")]
    copies = _copies(time, channels, rows)
    copied_s, rows = time[rows[copies]], np.delete(rows, copies)
    if len(backward):
        # A moved row or block breaks the order in three places. A second run interleaves.
        breaks = (np.abs(np.diff(rows)) != 1).sum()
        if breaks > 10 * len(backward) + 10 + len(copies) + untimed:
            raise UserError(
                f"Its clock starts again at row {first_back:,}, so it holds several recordings or "
                f"sensors, or the clock was reset. Split the file there. {_NO_TIME}"
            )
        notes.append(f"Sorted the rows, as time ran backwards in {count(len(backward), 'place')}.")
    if len(copies):
        note = f"Dropped {count(len(copies), 'row')} that repeated another, time and all."
        notes.append(Dropped.at(copied_s, note))
    if len(rows) < 2:
        raise UserError("All its rows are the same. Give a longer recording.")
    return time[rows], take(channels, rows), notes


def take(channels: Channels, rows: np.ndarray) -> Channels:
    """These rows of each channel. It empties `channels`, to hold one copy in memory."""
    return {name: channels.pop(name)[rows] for name in list(channels)}


def _copies(time: np.ndarray, channels: Channels, rows: np.ndarray) -> np.ndarray:
    """Where a row equals the one before. Among packets such a row is a sample like any other."""
    shared = np.flatnonzero(np.diff(time[rows]) == 0) + 1
    same = np.ones(len(shared), dtype=bool)
    for values in channels.values():
        this, last = values[rows[shared]], values[rows[shared - 1]]
        same &= (this == last) | (np.isnan(this) & np.isnan(last))
    return shared if same.all() else shared[:0]
