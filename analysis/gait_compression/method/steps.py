"""Cut one foot's signal into steps, and sort each step into one of the paper's four groups."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import njit

from analysis.gait_compression.method.parameters import Coding

GROUPS = "ABCD"
#: Sensor values are held within this many counts, so that their difference fits 16 bits.
FULL_SCALE = 16383
#: The time field has 8 bits.
LONGEST_SPAN = 255


@dataclass(frozen=True)
class Calibration:
    """What the slipper must know of its wearer before the first step, in the sensors' unit."""

    load_range: float
    #: The size of one count.
    quantum: float

    @classmethod
    def of(cls, front: np.ndarray, rear: np.ndarray) -> "Calibration":
        """The load range runs from zero to the 99th percentile of front plus rear."""
        largest = float(
            max(np.max(front), np.max(rear), -float(np.min(front)), -float(np.min(rear)))
        )
        largest = largest if largest > 1e-300 else 1.0
        load_range = _percentile_99(np.asarray(front) + np.asarray(rear))
        return cls(load_range if load_range > 0 else largest, largest / FULL_SCALE)

    def counts(self, values: np.ndarray) -> np.ndarray:
        return np.rint(values / self.quantum).clip(-FULL_SCALE, FULL_SCALE).astype(np.int32)


def _percentile_99(values: np.ndarray) -> float:
    """Exactly `np.percentile(values, 99)`, which is several times slower. It reorders `values`."""
    below, part = divmod((len(values) - 1) * 0.99, 1)
    values.partition(int(below))
    return float(np.quantile(np.sort(values[int(below) :])[:2], part))


class Limits(NamedTuple):
    """The parameters in counts and samples, as the slipper holds them."""

    contact: float
    large: float
    flat: float
    shortest: int
    longest: int
    most_points: int
    #: Our codecs' spacing of values. Zero stands for the paper's method.
    grid: int
    extrema_only: bool = False

    @classmethod
    def of(cls, coding: Coding, calibration: Calibration, rate_hz: float) -> "Limits":
        load = calibration.load_range / calibration.quantum
        longest = min(max(round(coding.longest_step_s * rate_hz), 1), LONGEST_SPAN)
        # Rounding to counts has used up half a count of the tolerance.
        grid = 2 * max(int(coding.tolerance_share * load - 0.5), 0) + 1
        return cls(
            contact=coding.contact_share * load,
            large=coding.large_share * load,
            flat=coding.flat_share_per_s * load / rate_hz,
            shortest=round(coding.shortest_step_s * rate_hz),
            longest=longest,
            most_points=min(coding.most_points or LONGEST_SPAN + 1, LONGEST_SPAN + 1),
            grid=0 if coding.method == "paper" else grid,
            extrema_only=coding.change_points == "extrema",
        )


@njit(cache=True)
def cut_steps(
    front: np.ndarray, rear: np.ndarray, level: float, limits: Limits
) -> tuple[np.ndarray, float]:
    """The first sample of each step, the unfinished last one included, and that one's `level`."""
    starts = np.zeros(len(front), np.int64)
    count = 0
    while True:
        span, level = step_end(front[starts[count] :], rear[starts[count] :], level, limits)
        count += 1
        if span < 0:
            return starts[:count], level
        starts[count] = starts[count - 1] + span


def to_levels(front: np.ndarray, rear: np.ndarray, grid: int) -> np.ndarray:
    """Counts rounded to the grid, as a row of rear and front for each sample."""
    levels = np.empty((len(front), 2), np.int16)
    levels[:, 0], levels[:, 1] = (rear + grid // 2) // grid, (front + grid // 2) // grid
    return levels


@njit(cache=True)
def step_end(
    front: np.ndarray, rear: np.ndarray, level: float, limits: Limits
) -> tuple[int, float]:
    """The sample that ends the step starting at sample 0, or -1 if it has not come yet.

    A step ends at the next heel contact. If the foot stayed loaded through the last step, `level`
    is the middle of that step's balance, and this one ends when the balance falls through it.
    Otherwise `level` is NaN. The second value returned is the `level` for the next step.
    """
    unloaded = forward = False
    lowest = highest = front[0] - rear[0]
    margin = limits.contact / 4
    for i in range(len(front)):
        load, balance = front[i] + rear[i], front[i] - rear[i]
        lowest, highest = min(lowest, balance), max(highest, balance)
        if unloaded and load > limits.contact:
            if i >= limits.shortest:
                return i, np.nan
            unloaded = False
        unloaded |= load < limits.contact / 2
        forward |= balance > level + margin
        cycled = forward and not unloaded and balance < level - margin and i >= limits.shortest
        if cycled or i == limits.longest:
            return i, np.nan if unloaded else (lowest + highest) / 2
    return -1, level


@njit(cache=True)
def classify(front: np.ndarray, rear: np.ndarray, large: float) -> tuple[int, bool]:
    """A step's index into `GROUPS`, and whether front and rear must be coded apart.

    They must be where the balance never swings to a side although that side's sensor is loaded.
    """
    forward = rearward = front_loaded = rear_loaded = False
    for i in range(len(front)):
        forward |= front[i] - rear[i] > large
        rearward |= rear[i] - front[i] > large
        front_loaded |= front[i] > large
        rear_loaded |= rear[i] > large
    group = (0 if forward else 1) if rearward else (2 if forward else 3)
    return group, (front_loaded and not forward) or (rear_loaded and not rearward)
