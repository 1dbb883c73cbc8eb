"""Rows that a logger writes when it has no sample: zeros, or its last reading again.

A sensor that is really still repeats its values too, so each rule asks for evidence from the
rest of the signal.
"""

import numpy as np

from analysis.data.readers.messages import count
from analysis.data.readers.sensors.motion import WITH_GRAVITY_G, gravity_length
from analysis.data.readers.timing.clock import Channels
from analysis.data.readers.timing.evidence import some_rows
from analysis.data.recording import ACC, GYR

#: A reading has frozen if it lasts this long, and this many rows.
FROZEN_S, FROZEN_ROWS = 2.0, 50
#: A change of more than this many of a sensor's smallest steps is movement, not a flickering bit.
MOVED_STEPS = 3
#: Rows are held if this share of movements is followed by an exact repeat.
HELD_SHARE = 0.05
_KEEP = "(see -p keep_filler)"


def blank_filler(time: np.ndarray, channels: Channels, unit: str | None) -> list[str]:
    """Turn an idle accelerometer's zeros and frozen readings into lost values, in place."""
    if not all(name in channels for name in ACC):
        return []
    axes = [channels[name] for name in ACC]
    zeros = np.flatnonzero(axes[0] == 0)
    zeros = zeros[(axes[1][zeros] == 0) & (axes[2][zeros] == 0)]
    starts, stops = _runs(_repeats(axes))
    long = (stops - starts >= FROZEN_ROWS) & (time[stops - 1] - time[starts] >= FROZEN_S)
    if len(zeros) == len(time) or not (len(zeros) or long.any()):
        return []
    rows = np.delete(np.arange(len(time)), zeros)
    rows = rows[some_rows(len(rows))]
    rate_hz = (len(time) - 1) / max(time[-1] - time[0], 1e-9)
    one_g = gravity_length([axis[rows] for axis in axes], rate_hz, unit)

    notes = []
    if one_g and len(zeros) and len(zeros := _not_falling(zeros, axes, one_g)):
        _blank(channels, zeros)
        notes.append(f"Took {count(len(zeros), 'row')} of 0, 0, 0 in acceleration as lost {_KEEP}.")
    frozen = doubtful = 0
    for start, stop in zip(starts[long], stops[long], strict=True):
        before = np.column_stack([axis[max(0, start - FROZEN_ROWS) : start] for axis in axes])
        if not np.isfinite(before[-1:]).all() or not before[-1:].any():
            continue
        if verdict := _is_frozen(before, one_g):
            _blank(channels, np.arange(start, stop))
            frozen += stop - start
        elif verdict is None:
            doubtful += stop - start
    if frozen:
        notes.append(
            f"Took {count(frozen, 'row')} in which the acceleration froze as lost {_KEEP}."
        )
    if doubtful:
        notes.append(
            f"The acceleration stops changing for {count(doubtful, 'row')}, which were kept: "
            "the sensor was still, or it froze."
        )
    return notes


def new_readings(signals: list[np.ndarray]) -> np.ndarray | None:
    """Which rows are samples, if rows were written faster than the sensor gave readings.

    No real signal leaps and then repeats itself exactly on every channel, again and again.
    """
    some = np.column_stack([signal[some_rows(len(signal))] for signal in signals])
    changes = np.abs(np.diff(some, axis=0))
    leapt = changes > MOVED_STEPS * np.array([_smallest_step(one) for one in changes.T])
    moved = np.flatnonzero(leapt.sum(axis=1) >= 2)
    ends = np.r_[np.flatnonzero(changes.any(axis=1)), len(changes)]
    lengths = ends[np.searchsorted(ends, moved) + 1] - moved
    if len(lengths) < 20 or (lengths > 1).sum() < max(10, HELD_SHARE * len(lengths)):
        return None
    # A coarse sensor's channels repeat by chance, each alone. A logger holds them all at once.
    inner = moved[moved < len(changes) - 1]
    alone = (leapt[inner] & (changes[inner + 1] == 0)).any(axis=1) & changes[inner + 1].any(axis=1)
    if alone.sum() > (lengths > 1).sum():
        return None
    shortest, longest = np.percentile(lengths, [10, 97], method="lower")
    if longest > min(2 * shortest + 1, FROZEN_ROWS):  # pauses in a movement, not a logger's rhythm
        return None
    rows_each = lengths[lengths <= longest].mean()
    new = ~_repeats(signals)
    # While the sensor is still, its own samples repeat too.
    starts, stops = _runs(~new)
    still = stops - starts >= longest
    for start, stop in zip(starts[still] - 1, stops[still], strict=True):
        samples = max(1, round((stop - start) / rows_each))
        new[start + np.arange(samples) * (stop - start) // samples] = True
    return new


def _smallest_step(changes: np.ndarray) -> float:
    """If most changes are of one size, that is the step, whatever rounding or sums have added."""
    changes = changes[changes > 0]
    if not len(changes):
        return np.inf
    usual = np.median(changes)
    return float(usual if np.mean(np.abs(changes / usual - 1) < 0.15) > 0.5 else changes.min())


def _repeats(signals: list[np.ndarray]) -> np.ndarray:
    same = np.ones(len(signals[0]), dtype=bool)
    same[0] = False
    for signal in signals:
        same[1:] &= signal[1:] == signal[:-1]
    return same


def _runs(marked: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


def _not_falling(zeros: np.ndarray, axes: list[np.ndarray], one_g: float) -> np.ndarray:
    """A sensor in free fall reaches zero too, but briefly, and from values close to it."""
    first = np.r_[True, np.diff(zeros) > 1]
    starts, stops = zeros[first], zeros[np.r_[first[1:], True]] + 1
    falling = (starts > 0) & (stops < len(axes[0])) & (stops - starts < FROZEN_ROWS)
    for beside in (starts - 1, stops % len(axes[0])):
        falling &= np.linalg.norm([axis[beside] for axis in axes], axis=0) < 0.3 * one_g
    return zeros[np.repeat(~falling, stops - starts)]


def _is_frozen(before: np.ndarray, one_g: float | None) -> bool | None:
    """Whether the last of these readings, which then lasts, is filler. None if nothing tells."""
    changes = np.diff(before, axis=0)
    changed = np.count_nonzero(changes, axis=1) > 0
    if len(before) < FROZEN_ROWS or min(changed.mean(), changed[-10:].mean()) < 0.5:
        return False  # it is coarse enough to repeat itself
    if one_g and not WITH_GRAVITY_G[0] < np.linalg.norm(before[-1]) / one_g < WITH_GRAVITY_G[1]:
        return True  # nothing rests at that
    slowed = np.abs(changes[-1]).max() < 0.25 * np.abs(changes).max()
    if slowed and (changes[1:] * changes[:-1] < 0).mean() < 0.15:
        return False  # a smooth signal without noise has come to rest
    # A sensor of coarse steps may well stay within one.
    fine = one_g and np.abs(changes[changes != 0]).min() < 0.01 * one_g
    at_rest = one_g and fine and np.ptp(before, axis=0).max() < 0.1 * one_g
    return True if at_rest else None  # it was noisy at rest, and then the noise ceased


def _blank(channels: Channels, rows: np.ndarray) -> None:
    """The acceleration, and a gyroscope that stands still with it."""
    turning = [channels[name][rows] for name in GYR if name in channels]
    inside = np.diff(rows) == 1
    idle = all(not np.diff(values)[inside].any() for values in turning)
    idle = idle and (inside.any() or not np.any(turning))
    for name in (*ACC, *GYR) if idle else ACC:
        if name in channels:
            channels[name][rows] = np.nan
