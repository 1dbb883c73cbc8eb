"""A track's own speed, held against its distance."""

import numpy as np

from analysis.data.readers.sensors.distance import SCATTER_M
from analysis.data.readers.sensors.units import FACTORS
from analysis.data.readers.timing.clock import Channels

#: Speed and distance are compared over stretches of this length, and at least this many.
STRETCH_S, FEWEST_STRETCHES = 15.0, 3
#: They disagree outside these ratios. Scattered fixes lengthen a path, so the lower is lenient.
AGREEMENT = (0.4, 1.5)
#: A ratio is that of a unit if its median and its quartiles are within these shares of it.
_MEDIAN_OFF, _QUARTILES_OFF = 0.06, 0.2


def settle_speed(time: np.ndarray | None, channels: Channels, as_written: bool) -> list[str]:
    """`as_written` says that the file's numbers were taken as m/s, and not on the user's word."""
    if "speed_mps" not in channels or "distance_m" not in channels:
        return []
    speed, distance = channels["speed_mps"], channels["distance_m"]
    if not np.nanmax(speed) > 0 and np.nanmax(distance) - np.nanmin(distance) > SCATTER_M:
        del channels["speed_mps"]
        return ["Its own speed is always 0 while its distance grows, and was left out."]
    if time is None or len(ratios := _ratios(time, speed, distance)) < FEWEST_STRETCHES:
        return []
    low, ratio, high = np.percentile(ratios, [25, 50, 75])
    if AGREEMENT[0] < ratio < AGREEMENT[1]:
        return []
    found = f"Its speed is {ratio:.2g} times what its distance gives"
    for unit in ("km/h", "mph", "knots") if as_written else ():
        size = FACTORS["speed"][unit]
        steady = max(1 - low * size, high * size - 1) < _QUARTILES_OFF
        if steady and abs(ratio * size - 1) < _MEDIAN_OFF:
            channels["speed_mps"] = speed * size
            return [f"{found}, and was taken as {unit} (see -p speed_unit)."]
    return [f"{found}. Check the units of both (see -p speed_unit)."]


def _ratios(time: np.ndarray, speed: np.ndarray, distance: np.ndarray) -> np.ndarray:
    """The way that the speed gives over the distance's own, in the stretches where both move."""
    known = np.isfinite(speed + distance)
    time, speed, distance = time[known], speed[known], distance[known]
    if len(time) < 2:
        return np.empty(0)
    way = np.r_[0, np.cumsum(np.diff(time) * (speed[1:] + speed[:-1]) / 2)]
    knots = np.unique((time - time[0]) // STRETCH_S, return_index=True)[1]
    by_speed, own = np.diff(way[knots]), np.diff(distance[knots])
    moving = (np.minimum(by_speed, own) > 0) & (np.maximum(by_speed, own) > SCATTER_M)
    return by_speed[moving] / own[moving]
