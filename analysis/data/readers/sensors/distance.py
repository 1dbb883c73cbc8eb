"""The distance along a track, from the device's own count or from its positions."""

from itertools import pairwise

import numpy as np

from analysis.data.readers.messages import Dropped, count
from analysis.data.readers.timing.clock import Channels

EARTH_RADIUS_M = 6_371_008.8
#: A leg is impossible if it is faster than this, and than five times the track's brisk pace.
FASTEST_MPS = 15.0
#: Fixes scatter by this much, however close in time they are.
SCATTER_M = 10.0
#: Fixes between impossible legs are stray if there are at most this many of them.
MOST_STRAY = 30


def settle_distance(time: np.ndarray | None, channels: Channels, stretch: np.ndarray) -> list[str]:
    """Give `channels` a distance that can be believed, in place of its positions."""
    latitude, longitude = channels.pop("latitude", None), channels.pop("longitude", None)
    own, measured, notes = channels.get("distance_m"), None, []
    stray = np.zeros(len(stretch), dtype=bool)
    measuring: list[str] = []
    if latitude is not None and longitude is not None:
        measured, stray, measuring = _between_positions(time, latitude, longitude, stretch)
    if own is not None:
        moves = any(np.nanmax(channels.get(name, 0)) > 0 for name in ("speed_mps", "cadence_spm"))
        covered = 0 if measured is None else np.nanmax(measured)
        if np.nanmax(own) - np.nanmin(own) < 1 and (moves or covered > 1):
            notes.append("Its own distance never moves, and was left out.")
            del channels["distance_m"]
        elif time is None and measured is not None and (np.diff(own[np.isfinite(own)]) < 0).any():
            del channels["distance_m"]  # each route counts from its own start
        elif time is not None:
            notes += _run_on(time, channels)
    if "distance_m" not in channels and measured is not None:
        others = {name: channels.pop(name) for name in list(channels)}
        channels |= {"distance_m": measured} | others
        notes += ["Distance was measured between positions, which were not kept.", *measuring]
        if stray.any() and "elevation_m" in channels:
            channels["elevation_m"] = np.where(stray, np.nan, channels["elevation_m"])
    return notes


def _run_on(time: np.ndarray, channels: Channels) -> list[str]:
    """Sum the parts of a distance that starts again, without values that stray."""
    distance, notes = channels["distance_m"].copy(), []
    rows = np.flatnonzero(np.isfinite(distance))
    steps = np.diff(distance[rows])
    if (steps < 0).sum() > max(5, len(steps) / 5):
        del channels["distance_m"]
        return ["Its own distance goes up and down, so it is not from the start, and was left out."]
    # A device that has no distance for a while writes 0, and then goes on where it was.
    most = np.maximum.accumulate(distance[rows])
    moved = np.flatnonzero(distance[rows] != 0)
    resumed = np.r_[distance[rows][moved], 0][np.searchsorted(moved, np.arange(len(rows)))]
    if (unknown := (distance[rows] == 0) & (most > SCATTER_M) & (resumed >= most)).any():
        distance[rows[unknown]], rows = np.nan, rows[~unknown]
        steps = np.diff(distance[rows])
    leaps = _impossible(np.maximum(steps, 0), np.diff(time[rows]))
    again = (steps < -SCATTER_M) & (distance[rows[1:]] < distance[rows[:-1]] / 2)
    again &= ~np.r_[False, leaps[:-1]]  # it only comes back from a leap
    wrong = ~again & (leaps | (steps < -SCATTER_M))
    if again.any() or wrong.any():
        anew = np.where(
            _impossible(distance[rows[1:]], np.diff(time[rows]), steps), 0, distance[rows[1:]]
        )
        steps = np.where(again, anew, np.where(wrong, 0, steps))
        distance[rows] = distance[rows[0]] + np.r_[0, np.cumsum(steps)]
    if again.any():
        notes.append(
            f"Its distance started again {count(again.sum(), 'time')}; the parts were added up."
        )
    if wrong.any():
        notes.append(f"Left {count(wrong.sum(), 'impossible leap')} out of its distance.")
    channels["distance_m"] = distance
    return notes


def _between_positions(
    time: np.ndarray | None, latitude: np.ndarray, longitude: np.ndarray, stretch: np.ndarray
) -> tuple[np.ndarray | None, np.ndarray, list[str]]:
    """The distance without what was covered in a pause, which fixes were stray, and notes."""
    fixed = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 180)
    fixed &= (latitude != 0) | (longitude != 0)  # what a receiver writes before its first fix
    rows, stray = np.flatnonzero(fixed), np.zeros(len(fixed), dtype=bool)
    notes: list[str] = []
    if not len(rows):
        return None, stray, notes

    def legs_and_leaps() -> tuple[np.ndarray, np.ndarray]:
        legs = _great_circles_m(latitude[rows], longitude[rows]) * (np.diff(stretch[rows]) == 0)
        return legs, legs < 0 if time is None else _impossible(legs, np.diff(time[rows]))

    legs, leaps = legs_and_leaps()
    if leaps.any():
        pieces = [rows[a:b] for a, b in pairwise([0, *np.flatnonzero(leaps) + 1, len(rows)])]
        most = min(MOST_STRAY, max(map(len, pieces)) // 2)
        for piece in pieces:
            stray[piece] = len(piece) <= most
        rows = rows[~stray[rows]]
        legs, leaps = legs_and_leaps()
    if stray.any() and time is not None:
        note = f"Left out the position of {count(stray.sum(), 'point')} that nobody could reach."
        notes.append(Dropped.at(time[stray], note, "distance_m"))
    if leaps.any():
        notes.append(f"Left {count(leaps.sum(), 'impossible leap')} out of its distance.")
    distance = np.full(len(fixed), np.nan)
    distance[rows] = np.r_[0, np.cumsum(legs * ~leaps)]
    return distance, stray, notes


def _impossible(
    legs_m: np.ndarray, took_s: np.ndarray, usual_m: np.ndarray | None = None
) -> np.ndarray:
    """Which legs are too fast, for a track whose legs are `usual_m`, or else these."""
    took_s = np.maximum(took_s, 0.1)
    speeds = (legs_m if usual_m is None else usual_m) / took_s
    speeds = speeds[speeds > 0]
    brisk = np.percentile(speeds, 75, method="lower") if len(speeds) else 0
    return legs_m > SCATTER_M + max(FASTEST_MPS, 5 * brisk) * took_s


def _great_circles_m(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    north, east = np.radians(latitude), np.radians(longitude)
    haversine = np.sin(np.diff(north) / 2) ** 2
    haversine += np.cos(north[:-1]) * np.cos(north[1:]) * np.sin(np.diff(east) / 2) ** 2
    return 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
