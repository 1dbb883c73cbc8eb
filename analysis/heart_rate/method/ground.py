"""What kind of going a recording holds: a walk or a run, a hill or the level, or no walk at all."""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from analysis.heart_rate.method import steps, terrain
from analysis.heart_rate.method.inputs import Walk

#: The column that marks the windows which nobody covers on foot.
NO_WALK = "no_walk"
MOVING_MPS = 0.2
#: A usual speed in this range is a run's. A faster one is a ride's, unless the file says otherwise.
RUN_MPS = (2.1, 4.5)
#: Speed, climb and descent, each of which alone is more than a walker manages. They share one
#: budget, so a chair lift is over it at a jogger's speed.
BEYOND_WALKING_MPS = (3.0, 1.3, 2.0)
#: A runner manages this many times as much.
RUNNER_TIMES = 2.5
#: Height that changes faster than this, and faster than the distance, is a cliff.
CLIFF_MPS = 0.4
#: A shorter spell that is no walk is a fault of the watch, and a longer one is a ride.
LONGEST_FAULT_S = 100.0
#: A hill is a change of HILL_M within HILL_PATH_M, or of LONG_HILL_M within any length. On the
#: level, a watch's elevation wanders by nearly as much as the first.
HILL_M, HILL_PATH_M, LONG_HILL_M = 20.0, 500.0, 60.0
_EFFORTS = ("speed_mps", "gradient", "rise_mps", "device_amplitude_g", *steps.AMPLITUDES)


def usual_speed_mps(walk: Walk) -> float:
    """The median speed while moving, without what even a runner cannot reach, if there is other."""
    speed_mps = walk.columns["speed_mps"]
    moving = speed_mps[speed_mps > MOVING_MPS]
    possible = moving[moving < RUNNER_TIMES * BEYOND_WALKING_MPS[0]]
    return float(np.median(possible if len(possible) else moving)) if len(moving) else 0.0


def on_foot(walk: Walk, *, wheels: bool = False, running: bool | None = None) -> Walk:
    """The walk with the column NO_WALK, and with those windows' efforts and heart rate taken out.

    Across a fault the walker goes on as before and after it. On a ride they rest. `wheels` and
    `running` are what the file says of itself.
    """
    if NO_WALK in walk.columns:
        return walk
    if running is None:
        running = RUN_MPS[0] < usual_speed_mps(walk) <= RUN_MPS[1]
    marked = _impossible(walk, running) | wheels
    columns = walk.columns | {NO_WALK: marked}
    if marked.any():
        spell = ndimage.label(marked)[0]
        ride = marked & (np.bincount(spell, columns["step_s"])[spell] > LONGEST_FAULT_S)
        time_s, kept = columns["time_s"], ride | ~marked | marked.all()
        for name in filter(columns.__contains__, _EFFORTS):
            values = np.where(marked, 0, columns[name])
            columns[name] = np.interp(time_s, time_s[kept], values[kept])
        if "heart_rate_bpm" in columns:
            columns["heart_rate_bpm"] = np.where(marked, np.nan, walk.measured_bpm)
    return replace(walk, columns=columns, running=running)


def rise_mps(walk: Walk) -> np.ndarray:
    """The rate of climb, negative downhill. A walk without gradient is level."""
    columns = walk.columns
    if "gradient" not in columns:
        return np.zeros(len(columns["time_s"]))
    return columns.get("rise_mps", columns["speed_mps"] * columns["gradient"])


def has_hill(walk: Walk) -> bool:
    """Whether the ground covered on foot rises or falls by more than a watch's own wandering."""
    step_s = walk.columns["step_s"]
    path_m = np.r_[0, np.cumsum(walk.columns["speed_mps"] * step_s)]
    height_m = np.r_[0, np.cumsum(rise_mps(walk) * step_s)]
    height_m = terrain.smooth_elevation(path_m, height_m, terrain.BUMP_M)
    change_m = np.interp(path_m + HILL_PATH_M, path_m, height_m) - height_m
    return bool(np.abs(change_m).max() >= HILL_M or np.ptp(height_m) >= LONG_HILL_M)


def _impossible(walk: Walk, running: bool) -> np.ndarray:
    """With the window on either side, which shares half of its samples."""
    speed, rise = walk.columns["speed_mps"], rise_mps(walk)
    efforts = np.column_stack([speed, rise.clip(min=0), (-rise).clip(min=0)])
    too_much = (efforts / BEYOND_WALKING_MPS).sum(axis=1) > (RUNNER_TIMES if running else 1)
    return ndimage.binary_dilation(too_much | (np.abs(rise) > np.maximum(speed, CLIFF_MPS)))
