"""Horizontal speed and gradient from the length of the path and its height."""

import numpy as np
from scipy.signal import savgol_filter

GRID_M = 2.0
MOST_GRID_POINTS = 1_000_000
#: Over a shorter path, as in a stop, a change of height is the altimeter's and not the ground's.
SHORTEST_PATH_M = 3.0
#: Steeper than a staircase: a fault of the altimeter.
STEEPEST_GRADIENT = 0.7
#: A rise and fall within this length is a bump, and not a hill.
BUMP_M = 200.0
NEGLIGIBLE_CLIMB_M = 20.0


def smooth_elevation(path_m: np.ndarray, elevation_m: np.ndarray, over_m: float) -> np.ndarray:
    """Elevation averaged along the path. Missing values are bridged; with none, it is level."""
    known = np.isfinite(elevation_m)
    places, first = np.unique(path_m[known], return_index=True)
    if len(places) < 2:
        return np.zeros(len(path_m))
    points = min(int((places[-1] - places[0]) / GRID_M) + 2, MOST_GRID_POINTS)
    grid = np.linspace(places[0], places[-1], points)
    heights = np.interp(grid, places, elevation_m[known][first])
    width = min(2 * round(over_m / (grid[1] - grid[0]) / 2) + 1, points - 1 + points % 2)
    if width >= 3:
        heights = savgol_filter(heights, width, 1)  # a moving mean that keeps the ends' slopes
    return np.interp(path_m, grid, heights)


def horizontal_and_gradient(
    path_m: np.ndarray, rise_m: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Equations 2 and 4 solved together: the path is the hypotenuse, the rise its height."""
    sine = np.where(path_m >= SHORTEST_PATH_M, rise_m / np.maximum(path_m, SHORTEST_PATH_M), 0)
    steepest = np.sin(np.arctan(STEEPEST_GRADIENT))
    angle = np.arcsin(np.clip(sine, -steepest, steepest))
    return path_m * np.cos(angle), np.tan(angle)


def climb_m(elevation_m: np.ndarray) -> float:
    return float(np.diff(elevation_m).clip(min=0).sum())


def is_rough(path_m: np.ndarray, elevation_m: np.ndarray) -> bool:
    """Whether bumps make most of the climb. Noise does that, and it adds to the demand."""
    hills_m = climb_m(smooth_elevation(path_m, elevation_m, BUMP_M))
    return climb_m(elevation_m) - hills_m > max(hills_m, NEGLIGIBLE_CLIMB_M)
