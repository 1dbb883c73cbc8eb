"""What a movement is, for the detectors and the ground truth alike."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

#: For each kind of movement, the name of its positive and of its negative direction.
DIRECTIONS = {"yaw": ("left", "right"), "pitch": ("up", "down"), "roll": ("right", "left")}
MOTIONS = tuple(DIRECTIONS)
TILTS = ("pitch", "roll")


class Movement(NamedTuple):
    start_s: float
    end_s: float
    motion: str
    direction: str
    #: The tilt at the end of a pitch or roll, or the rotation of a turn. Signed as `DIRECTIONS`.
    angle_deg: float = np.nan
    #: How much a pitch or roll changed the tilt.
    change_deg: float = np.nan
    #: How far a detected turn carried the sensor forward.
    travel_m: float = np.nan


def as_table(movements: Iterable[Movement]) -> pd.DataFrame:
    """A row for each movement, in order of time."""
    in_order = sorted(movements, key=lambda movement: movement.start_s)
    return pd.DataFrame(
        {
            name: np.array([movement[column] for movement in in_order], dtype=kind)
            for column, (name, kind) in enumerate(Movement.__annotations__.items())
        }
    )


def lengths_s(movements: pd.DataFrame) -> np.ndarray:
    return movements["end_s"].to_numpy() - movements["start_s"].to_numpy()


def direction_of(motion: str, amount: float) -> str:
    positive, negative = DIRECTIONS[motion]
    return positive if amount > 0 else negative


def leftward(side: str) -> int:
    """The sign of the sensor's forward travel in a turn to the left."""
    return 1 if side == "right" else -1


def tilt_deg(gravity: np.ndarray, motion: str) -> np.ndarray:
    """The paper's equations 6 and 7, for one vector in the head's frame or for rows of them."""
    return np.degrees(np.arctan2(gravity[..., TILTS.index(motion)], gravity[..., 2]))


def tilt_between(start_s: float, end_s: float, ends_g: np.ndarray) -> Movement:
    """A pitch or a roll, by equations 3 and 4, from its first and its last acceleration."""
    forward, lateral, _ = np.abs(ends_g[1] - ends_g[0])
    motion = "pitch" if forward > lateral else "roll"
    before, after = tilt_deg(ends_g, motion)
    change = after - before
    return Movement(start_s, end_s, motion, direction_of(motion, change), after, change)


def turn_deg(travel_m: pd.Series, radius_m: float, side: str) -> pd.Series:
    """The angle, positive to the left, of an arc of this length and radius."""
    return travel_m * (leftward(side) * np.degrees(1 / radius_m))
