"""Points of a walk or a route, at whatever times they were logged, to one row a second."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.data.readers.messages import count, listed
from analysis.data.readers.timing.clock import Channels, onto
from analysis.data.readers.timing.order import in_order
from analysis.data.recording import Recording
from analysis.errors import UserError

NAMES = {
    "distance": "distance_m",
    "speed": "speed_mps",
    "elevation": "elevation_m",
    "cadence": "cadence_spm",
    "heart_rate": "heart_rate_bpm",
}
EARTH_RADIUS_M = 6_371_008.8
#: The longest hole that is bridged, in a log of every second and in one that skips seconds.
STEADY_HOLE_S = 5.0
SPARSE_HOLE_S = 90.0


def track_recording(
    time: np.ndarray | None, channels: Channels, notes: list[str], own_zero: bool = False
) -> Recording:
    """A walk, or without times a planned route.

    `channels` may hold `latitude` and `longitude`, which become distance and go no further, and
    `stretch`, which changes where the device marked a pause.
    """
    points = len(next(iter(channels.values())))
    if time is not None:
        time, channels, sorting = in_order(time, channels)
        notes = notes + sorting
    stretch = channels.pop("stretch", np.zeros(len(next(iter(channels.values())))))
    latitude, longitude = channels.pop("latitude", None), channels.pop("longitude", None)
    empty = [name for name, values in channels.items() if not np.isfinite(values).any()]
    if empty:
        notes = [*notes, f"Left out {listed(empty)}, with no value in any row."]
        channels = {name: values for name, values in channels.items() if name not in empty}
    if "distance_m" not in channels and latitude is not None and longitude is not None:
        distance = _distance_m(latitude, longitude, stretch)
        if np.isfinite(distance).any():
            channels = {"distance_m": distance} | channels
            notes = [*notes, "Distance was measured between positions, which were not kept."]
    summary: dict[str, Any] = {"samples": float(points)}
    if "distance_m" in channels:
        summary["distance_m"] = np.nanmax(channels["distance_m"]) - np.nanmin(
            channels["distance_m"]
        )
    if "heart_rate_bpm" in channels:
        summary["mean_heart_rate_bpm"] = np.nanmean(channels["heart_rate_bpm"])
    if time is None:
        return _route(channels, notes, summary)
    if not channels:
        raise UserError("Its points hold nothing but times. Export it with all data fields.")
    origin = 0.0 if own_zero else time[0]
    samples, filling = _each_second(time - origin, channels, stretch)
    summary["duration_s"] = time[-1] - time[0]
    return Recording("", samples, 1.0, notes=(*notes, *filling), origin_s=origin, summary=summary)


def _route(channels: Channels, notes: list[str], summary: dict[str, float]) -> Recording:
    if missing := [name for name in ("distance_m", "elevation_m") if name not in channels]:
        raise UserError(
            f"It has no times, so it is a planned route, but it lacks {' and '.join(missing)}. "
            "Export the route with positions and elevation."
        )
    points = pd.DataFrame({name: channels[name] for name in ("distance_m", "elevation_m")})
    route = points.dropna().reset_index(drop=True)
    if len(route) < len(points):
        lost = count(len(points) - len(route), "point")
        notes = [*notes, f"Dropped {lost} without a distance or an elevation."]
    if len(route) < 2:
        raise UserError("The route has fewer than two points. Give a longer one.")
    if not route["distance_m"].is_monotonic_increasing:
        raise UserError("The route's distance falls. Give the distance from the start, in order.")
    return Recording("", route, float("nan"), notes=tuple(notes), summary=summary)


def _each_second(
    time: np.ndarray, channels: Channels, stretch: np.ndarray
) -> tuple[pd.DataFrame, list[str]]:
    steps = np.diff(time)
    if not steps.any() or np.median(steps[steps > 0]) > SPARSE_HOLE_S:
        raise UserError(
            f"Its points have one time, or are more than {SPARSE_HOLE_S:g} s apart. "
            "Check -p time_unit, or export it with a point every few seconds."
        )
    pauses = (steps > _longest_hole_s(time)) | ((np.diff(stretch) != 0) & (steps > 1.5))
    edges = [0, *(np.flatnonzero(pauses) + 1), len(time)]
    seconds = [
        np.arange(np.ceil(time[a] - time[0] - 1e-3), np.floor(time[b - 1] - time[0] + 1e-3) + 1)
        for a, b in pairwise(edges)
    ]
    clock = time[0] + np.concatenate(seconds)
    if len(clock) < 2:
        raise UserError("It lasts less than a second. Check -p time_unit, or give a longer track.")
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
            notes.append(
                f"{name} is missing from {count((~known).sum(), 'point')}; "
                f"holes of up to {longest_s:g} s were bridged."
            )
    return pd.DataFrame(samples), notes


def _longest_hole_s(time: np.ndarray) -> float:
    skips = len(time) > 1 and np.mean(np.diff(time) > 1.5) > 0.2
    return SPARSE_HOLE_S if skips else STEADY_HOLE_S


def _distance_m(latitude: np.ndarray, longitude: np.ndarray, stretch: np.ndarray) -> np.ndarray:
    """Great-circle distance along the points, without what was covered in a pause."""
    distance = np.full(len(latitude), np.nan)
    fixed = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 180)
    fixed &= (latitude != 0) | (longitude != 0)  # what a receiver writes before its first fix
    north, east = np.radians(latitude[fixed]), np.radians(longitude[fixed])
    haversine = np.sin(np.diff(north) / 2) ** 2
    haversine += np.cos(north[:-1]) * np.cos(north[1:]) * np.sin(np.diff(east) / 2) ** 2
    legs = 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
    distance[fixed] = np.r_[0, np.cumsum(legs * (np.diff(stretch[fixed]) == 0))][: fixed.sum()]
    return distance
