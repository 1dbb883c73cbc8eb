"""Points of a walk or a route, at whatever times they were logged, to one row a second."""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.data.readers.messages import Dropped, count, listed
from analysis.data.readers.sensors import distance
from analysis.data.readers.sensors.elevation import settle_elevation
from analysis.data.readers.sensors.speed import settle_speed
from analysis.data.readers.timing.clock import Channels, onto
from analysis.data.readers.timing.order import in_order
from analysis.data.readers.timing.stamps import UNIX_S
from analysis.data.readers.timing.track_stamps import settle_stamps
from analysis.data.recording import Recording
from analysis.errors import UserError

NAMES = {
    "distance": "distance_m",
    "speed": "speed_mps",
    "elevation": "elevation_m",
    "cadence": "cadence_spm",
    "heart_rate": "heart_rate_bpm",
}
EARTH_RADIUS_M = distance.EARTH_RADIUS_M
#: People break into a run at about 2 m/s, and hardly anyone walks faster than this.
FASTEST_WALK_MPS = 2.5
#: The longest hole that is bridged, in a log of every second and in one that skips seconds.
STEADY_HOLE_S = 5.0
SPARSE_HOLE_S = 90.0


def track_recording(
    time: np.ndarray | None,
    channels: Channels,
    notes: list[str],
    own_zero: bool = False,
    *,
    dated: bool = False,
    speed_as_written: bool = True,
) -> Recording:
    """A walk, or without times a planned route.

    `channels` may hold `latitude` and `longitude`, which become distance and go no further, and
    `stretch`, which changes where the device marked a pause, or where another route starts.
    `dated` times have no unit to doubt. A `speed_as_written` was taken as m/s on the file's word.
    """
    if time is not None:
        time, stamping = settle_stamps(time, channels)
        notes = notes + stamping
    if time is not None:
        time, channels, sorting = in_order(time, channels)
        notes = notes + sorting
    stretch = channels.pop("stretch", np.zeros(len(next(iter(channels.values())))))
    place = {name: channels.pop(name) for name in ("latitude", "longitude") if name in channels}
    empty = [name for name, values in channels.items() if not np.isfinite(values).any()]
    if empty:
        notes = [*notes, f"Left out {listed(empty)}, with no value in any row."]
        channels = {name: values for name, values in channels.items() if name not in empty}
    channels = channels | place
    notes = notes + distance.settle_distance(time, channels, stretch)
    notes += settle_speed(time, channels, speed_as_written)
    notes += settle_elevation(time, channels, stretch)
    summary: dict[str, Any] = {"samples": float(len(stretch))}
    if "distance_m" in channels:
        summary["distance_m"] = np.nanmax(channels["distance_m"]) - np.nanmin(
            channels["distance_m"]
        )
    if "heart_rate_bpm" in channels and time is not None:
        summary["mean_heart_rate_bpm"] = np.nanmean(channels["heart_rate_bpm"])
    if time is None:
        return _route(channels, stretch, notes, summary)
    if not channels:
        raise UserError("Its points hold nothing but times. Export it with all data fields.")
    origin = 0.0 if own_zero else time[0]
    samples, filling = _each_second(time - origin, origin, channels, stretch, dated)
    summary["duration_s"] = time[-1] - time[0]
    walk = Recording("", samples, 1.0, notes=(*notes, *filling), origin_s=origin, summary=summary)
    if UNIX_S[0] < origin < UNIX_S[1]:
        start = datetime.fromtimestamp(origin, UTC)
        walk = replace(walk, meta={"start": f"{start:%Y-%m-%dT%H:%M:%SZ}"})
    if (speed := moving_speed_mps(walk)) > FASTEST_WALK_MPS:
        return replace(walk, notes=(*walk.notes, f"At {speed:.1f} m/s it is faster than a walk."))
    return walk


def moving_speed_mps(track: Recording, rows: np.ndarray | None = None) -> float:
    """The median speed in those of the rows in which it moves, or 0 if that is not known."""
    if track.has("speed_mps"):
        speed = track.samples["speed_mps"].to_numpy()
    elif track.has("time_s", "distance_m"):
        speed = np.gradient(track.samples["distance_m"].to_numpy(), track.time_s)
    else:
        return 0.0
    moving = speed[(speed > 0.2) & (True if rows is None else rows)]
    return float(np.median(moving)) if len(moving) else 0.0


def _route(
    channels: Channels, part: np.ndarray, notes: list[str], summary: dict[str, float]
) -> Recording:
    if missing := [name for name in ("distance_m", "elevation_m") if name not in channels]:
        raise UserError(
            f"It has no times, so it is a planned route, but it lacks {' and '.join(missing)}. "
            "Export the route with positions and elevation."
        )
    points = pd.DataFrame({name: channels[name] for name in ("distance_m", "elevation_m")})
    route = points.dropna().reset_index(drop=True)
    if len(route) < len(points):
        lost = count(len(points) - len(route), "point")
        rows = np.flatnonzero(points.isna().any(axis=1))
        note = f"Dropped {lost} without a distance or an elevation."
        notes = [*notes, Dropped.beside(rows, channels["distance_m"], note)]
    if others := [name for name in channels if name not in points]:
        notes = [*notes, f"Left out {listed(others)}, as a route has no times."]
    if len(route) < 2:
        raise UserError("The route has fewer than two points. Give a longer one.")
    if not route["distance_m"].is_monotonic_increasing:
        raise UserError("The route's distance falls. Give the distance from the start, in order.")
    if (joins := np.diff(part[points.notna().all(axis=1).to_numpy()]) != 0).any():
        route["elevation_m"] -= np.r_[0, np.cumsum(np.diff(route["elevation_m"]) * joins)]
        notes = [
            *notes,
            f"Its {joins.sum() + 1} routes were put end to end, without the way or the climb "
            "from one to the next.",
        ]
    return Recording("", route, float("nan"), notes=tuple(notes), summary=summary)


def _each_second(
    time: np.ndarray, origin_s: float, channels: Channels, stretch: np.ndarray, dated: bool
) -> tuple[pd.DataFrame, list[str]]:
    steps = np.diff(time)
    unit = "" if dated or not steps.any() else " Or its time has another unit: give -p time_unit."
    if not steps.any() or np.median(steps[steps > 0]) > SPARSE_HOLE_S:
        raise UserError(
            f"Its points have one time, or are more than {SPARSE_HOLE_S:g} s apart. "
            f"Export it with a point every few seconds.{unit}"
        )
    pauses = (steps > _longest_hole_s(time)) | ((np.diff(stretch) != 0) & (steps > 1.5))
    edges = [0, *(np.flatnonzero(pauses) + 1), len(time)]
    seconds = [
        np.arange(np.ceil(time[a] - time[0] - 1e-3), np.floor(time[b - 1] - time[0] + 1e-3) + 1)
        for a, b in pairwise(edges)
    ]
    clock = time[0] + np.concatenate(seconds)
    if len(clock) < 2:
        raise UserError(f"It lasts less than a second. Give a longer track.{unit}")
    samples, notes = {"time_s": clock}, []
    moved = len(clock) != len(time) or not np.allclose(clock, time, rtol=0, atol=1e-3)
    if moved:
        notes.append(
            f"{count(len(time), 'point')} were joined by straight lines to give "
            f"{count(len(clock), 'sample')}, one a second."
        )
    for name, values in channels.items():
        known = np.isfinite(values)
        longest_s = _longest_hole_s(time[known])
        as_it_is = not moved and longest_s == STEADY_HOLE_S and known.all()
        samples[name] = values if as_it_is else onto(clock, time, values, longest_s)
        if not known.all():
            note = (
                f"{name} is missing from {count((~known).sum(), 'point')}; "
                f"holes of up to {longest_s:g} s were bridged."
            )
            notes.append(Dropped.at(origin_s + time[~known], note, name))
    return pd.DataFrame(samples), notes


def _longest_hole_s(time: np.ndarray) -> float:
    skips = len(time) > 1 and np.mean(np.diff(time) > 1.5) > 0.2
    return SPARSE_HOLE_S if skips else STEADY_HOLE_S
