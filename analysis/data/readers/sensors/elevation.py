"""A track's elevation, held against what a body can climb."""

from itertools import pairwise

import numpy as np

from analysis.data.readers.messages import count
from analysis.data.readers.sensors.distance import MOST_STRAY, SCATTER_M
from analysis.data.readers.timing.clock import Channels

#: A change is impossible if it is faster than this, or on a route steeper than this.
FASTEST_CLIMB_MPS, STEEPEST = 3.0, 1.0
#: A receiver's elevation scatters by this much, however close in time its fixes are.
HEIGHT_SCATTER_M = 30.0
#: Nobody on foot gains this much in this time.
MOST_GAIN_M, GAIN_S = 250.0, 300.0


def settle_elevation(time: np.ndarray | None, channels: Channels, stretch: np.ndarray) -> list[str]:
    """Take out of `channels` the cliffs that a lost fix or a recalibration makes."""
    if "elevation_m" not in channels or (time is None and "distance_m" not in channels):
        return []
    height = channels["elevation_m"] = channels["elevation_m"].copy()
    reach = STEEPEST * channels["distance_m"] if time is None else FASTEST_CLIMB_MPS * time
    notes = []
    if zeros := _blank_zeros(height, reach, stretch):
        notes.append(
            f"Took an elevation of 0 as lost in {count(zeros, 'point')}, as nobody could climb "
            "to it or from it."
        )
    if time is None:  # a route may well have a ladder
        return notes
    spikes, steps = _level_leaps(height, reach)
    if spikes:
        notes.append(f"Left out the elevation of {count(spikes, 'point')} that nobody could reach.")
    if steps:
        notes.append(f"Left {count(steps, 'impossible leap')} out of its elevation.")
    known = np.isfinite(height)
    if known.any():
        gain = np.interp(time + GAIN_S, time[known], height[known]) - height
        if np.nanmax(gain) > MOST_GAIN_M:
            notes.append(
                f"Its elevation gains {np.nanmax(gain):,.0f} m in {GAIN_S / 60:g} minutes, which "
                "nobody does on foot: it is a lift, or not in metres (see -p elevation_unit)."
            )
    return notes


def _leaps(
    height: np.ndarray, reach: np.ndarray, scatter_m: float
) -> tuple[np.ndarray, np.ndarray]:
    """The rows that have a value, and which steps between them are impossible."""
    rows = np.flatnonzero(np.isfinite(height + reach))
    return rows, np.abs(np.diff(height[rows])) > scatter_m + np.abs(np.diff(reach[rows]))


def _blank_zeros(height: np.ndarray, reach: np.ndarray, stretch: np.ndarray) -> int:
    """A run of zeros is lost if it starts or ends with a leap. The shore does neither."""
    rows, leaps = _leaps(height, reach, SCATTER_M)
    leaps = np.r_[False, leaps & (np.diff(stretch[rows]) == 0), False]
    edges = np.flatnonzero(np.diff(height[rows] == 0, prepend=False, append=False))
    lost = 0
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        if leaps[start] or leaps[stop]:
            height[rows[start:stop]] = np.nan
            lost += stop - start
    return lost


def _level_leaps(height: np.ndarray, reach: np.ndarray) -> tuple[int, int]:
    """Blank the few points between two leaps, and close the leaps that last. It counts both."""
    rows, leaps = _leaps(height, reach, HEIGHT_SCATTER_M)
    if not leaps.any():
        return 0, 0
    pieces = [rows[a:b] for a, b in pairwise([0, *np.flatnonzero(leaps) + 1, len(rows)])]
    longest = max(pieces, key=len)
    short = [piece for piece in pieces if len(piece) <= min(MOST_STRAY, len(longest) // 2)]
    for piece in short:
        height[piece] = np.nan
    rows, leaps = _leaps(height, reach, HEIGHT_SCATTER_M)
    shift = np.r_[0, np.cumsum(np.diff(height[rows]) * leaps)]
    height[rows] -= shift - shift[np.searchsorted(rows, longest[0])]
    return sum(map(len, short)), int(leaps.sum())
