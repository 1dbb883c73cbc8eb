"""A track's stamps, held against its path."""

from itertools import pairwise

import numpy as np

from analysis.data.readers.messages import count
from analysis.data.readers.timing.clock import Channels

#: What only a recorded walk has.
MEASURED = ("heart_rate_bpm", "speed_mps", "cadence_spm")
#: A stamp that is only unsteady goes back by no more than this.
LONGEST_SLIP_S = 30.0
#: If more than this share go back, all are unsteady, and each is averaged with so many neighbours.
_UNSTEADY, _NEIGHBOURS = 0.02, 15


def settle_stamps(time: np.ndarray, channels: Channels) -> tuple[np.ndarray | None, list[str]]:
    """The times of the points in the file's order, or None if it is a planned route."""
    rows = np.flatnonzero(np.isfinite(time))
    few, one = len(rows) < len(time) / 2, not np.diff(time[rows]).any()
    has = {name for name, values in channels.items() if np.isfinite(values).any()}
    if (few or one) and "elevation_m" in has and has.isdisjoint(MEASURED):
        cause = f"Only {len(rows):,} of its points have a time" if few else "It has only one time"
        return None, [f"{cause}, so it was read as a planned route."]
    if few and not one and (np.diff(time[rows]) >= 0).all():
        spaced = np.interp(np.arange(len(time)), rows, time[rows], left=np.nan, right=np.nan)
        return spaced, [f"Only {len(rows):,} of its points have a time; those between were spaced."]
    steps = np.diff(time[rows])
    slips = int((steps < 0).sum())
    if not slips or steps.min() < -LONGEST_SLIP_S:
        return time, []
    by_stamp = rows[np.argsort(time[rows], kind="stable")]
    if not _path(channels, rows) < _path(channels, by_stamp) * (1 - 1e-9):
        return time, []
    steady = time.copy()
    steady[rows] = time[by_stamp]
    if slips > _UNSTEADY * len(rows):
        pauses = np.flatnonzero(np.diff(steady[rows]) > np.median(steps) - 2 * steps.min()) + 1
        for start, stop in pairwise([0, *pauses, len(rows)]):
            steady[rows[start:stop]] = _smoothed(steady[rows[start:stop]])
    note = (
        f"Time ran backwards in {count(slips, 'place')} while the path ran on. The points kept "
        "their order, and the stamps were evened out."
    )
    return steady, [note]


def _path(channels: Channels, rows: np.ndarray) -> float:
    """How long the way through these rows is, in no particular unit. 0 if nothing tells."""
    for names in (("latitude", "longitude"), ("distance_m",)):
        if all(name in channels for name in names):
            places = np.column_stack([channels[name][rows] for name in names])
            places = places[np.isfinite(places).all(axis=1) & places.any(axis=1)]
            if length := np.linalg.norm(np.diff(places, axis=0), axis=1).sum():
                return float(length)
    return 0.0


def _smoothed(time: np.ndarray) -> np.ndarray:
    """A moving mean that keeps the first and the last."""
    reach = min(_NEIGHBOURS, len(time) - 1)
    padded = np.pad(time - time[0], reach, mode="reflect", reflect_type="odd")
    return time[0] + np.convolve(padded, np.ones(2 * reach + 1), "valid") / (2 * reach + 1)
