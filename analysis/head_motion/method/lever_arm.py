"""Check `forward` and `side` against a gyroscope.

A turn swings the sensor round the head's axis, and the two sensors together say where it sits:
out to one side, and as a rule a little ahead. Most wrong mountings would put it elsewhere.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple, get_args

import numpy as np
import pandas as pd

from analysis.data.recording import STANDARD_GRAVITY_MPS2, Recording
from analysis.errors import UserError
from analysis.head_motion.method.gyroscope import Motion, gravity_of, motions_of
from analysis.head_motion.method.inputs import Head, head_of
from analysis.head_motion.method.mounting import frame_of
from analysis.head_motion.method.movements import TILTS, direction_of, leftward
from analysis.head_motion.method.parameters import Axis, Mounting
from analysis.head_motion.method.signals import low_pass, moving_mean, odd_length

CUTOFF_HZ = 5.0
#: No more than this is read, which bounds the time on a long recording.
MOST_SAMPLES = 1_000_000
#: The fit counts if it puts the sensor this far from the axis, with no larger a standard error.
DISTANCE_M, LARGEST_ERROR_M = (0.04, 0.2), 0.01
#: Seen from the axis, the sensor may be this far behind and ahead of straight out to the side.
#: The limits were set with the public wearers in view, who lie between 10° and 40° ahead.
BEHIND_DEG, AHEAD_DEG = 8, 50
#: So many listed tilts with a direction can tell front from back.
FEWEST_TILTS = 3


class Checked(NamedTuple):
    head: Head
    #: How far ahead of the axis, and out to the named side, the gyroscope puts the sensor. NaN if
    #: there is none, the check is off, or the head turns too little.
    ahead_m: float = np.nan
    outward_m: float = np.nan

    @property
    def place(self) -> str:
        ahead = "ahead of" if self.ahead_m > 0 else "behind"
        side = "right" if self.outward_m * leftward(self.head.mounting.side) > 0 else "left"
        return (
            f"{100 * abs(self.ahead_m):.0f} cm {ahead} the axis of a turn and "
            f"{100 * abs(self.outward_m):.0f} cm to the {side}"
        )


def checked_head(
    recording: Recording, default: Mounting, events: pd.DataFrame | None = None
) -> Checked:
    """As `head_of`, but refuse a mounting that the gyroscope contradicts, and name the right one.

    `events` are known movements. The directions of their tilts tell front from back.
    """
    try:
        head = head_of(recording, default)
    except UserError as error:
        raise UserError(f"{error}{_other_forward(recording, default, events)}") from None
    if (fit := _fit(recording, head, events)) is None or not fit.mountings:
        return Checked(head)
    forward, side = given = head.mounting.forward, head.mounting.side
    checked = Checked(head, *fit.place(forward, side))
    if given in fit.mountings:
        return checked
    swapped = "" if fit.tilts_agree(forward) else ", and the listed tilts would go the other way"
    raise UserError(
        f"The gyroscope of {recording.name} contradicts forward = {forward} and side = {side}: the "
        f"sensor would sit {checked.place}{swapped}. {_remedy(recording, given, fit.mountings)} If "
        "the mounting is right as it is, give `-p check_mounting no`."
    )


class _Fit(NamedTuple):
    """What the gyroscope says, in the sensor's own axes."""

    up: np.ndarray
    position_m: np.ndarray
    #: For each listed tilt: its kind, its direction and the rotation that the gyroscope measured.
    tilts: list[tuple[str, str, np.ndarray]]

    @property
    def mountings(self) -> list[tuple[str, str]]:
        """Each forward axis and side that fits."""
        behind_deg = AHEAD_DEG if len(self.tilts) >= FEWEST_TILTS else BEHIND_DEG
        fitting = []
        for forward, side in product(get_args(Axis), ("right", "left")):
            with suppress(UserError):
                bearing_deg = np.degrees(np.arctan2(*self.place(forward, side)))
                if -behind_deg <= bearing_deg <= AHEAD_DEG and self.tilts_agree(forward):
                    fitting.append((forward, side))
        return fitting

    def place(self, forward: str, side: str) -> tuple[float, float]:
        ahead_m, left_m, _ = frame_of(self.up, forward).rotate(self.position_m)
        return ahead_m, -left_m * leftward(side)

    def tilts_agree(self, forward: str) -> bool:
        frame, agreed = frame_of(self.up, forward), 0
        for motion, direction, rotation in self.tilts:
            about_x, about_y, _ = frame.rotate(rotation)
            agreed += direction_of(motion, -about_y if motion == "pitch" else about_x) == direction
        return len(self.tilts) < FEWEST_TILTS or agreed > len(self.tilts) / 2


def _fit(recording: Recording, head: Head, events: pd.DataFrame | None) -> _Fit | None:
    first = replace(recording, samples=recording.samples.iloc[:MOST_SAMPLES])
    motions = list(motions_of(first, head)) if head.mounting.check_mounting else []
    if not motions or (position_m := _position_m(motions, head.rate_hz)) is None:
        return None
    to_sensor, tilts = head.frame.rotation.T, []
    if events is not None:
        time_s, _, gyr_dps = (np.concatenate(part) for part in zip(*motions, strict=True))
        listed = events[events["motion"].isin(TILTS) & (events["direction"] != "")]
        spans = np.searchsorted(time_s, listed[["start_s", "end_s"]].to_numpy())
        for (start, stop), motion, way in zip(
            spans, listed["motion"], listed["direction"], strict=True
        ):
            if stop > start:
                tilts.append((motion, way, to_sensor @ gyr_dps[start:stop].sum(axis=0)))
    return _Fit(head.frame.rotation[2], to_sensor @ position_m, tilts)


def _position_m(motions: Sequence[Motion], rate_hz: float) -> np.ndarray | None:
    """The sensor's place beside the axis of a turn, by least squares, if it is well determined.

    A neck bends about other points than it turns about, so pitch and roll get terms of their own.
    """
    parts = []
    for motion in motions:
        inertial = (motion.acc_g - gravity_of(motion, rate_hz))[:, :2] * STANDARD_GRAVITY_MPS2
        angular = np.gradient(np.radians(motion.gyr_dps), 1 / rate_hz, axis=0)
        smooth = low_pass(np.hstack([angular, inertial]), rate_hz, CUTOFF_HZ)
        parts.append(smooth - moving_mean(smooth, odd_length(1, rate_hz)))
    angular, inertial = np.split(np.vstack(parts), [3], axis=1)
    slopes = np.linalg.lstsq(angular, inertial)[0]
    squares = ((inertial - angular @ slopes) ** 2).sum(axis=0)
    independent = len(angular) * CUTOFF_HZ / rate_hz
    error_m = np.sqrt(squares.max() / independent * np.linalg.pinv(angular.T @ angular)[2, 2])
    position_m = np.array([slopes[2, 1], -slopes[2, 0], 0])
    plausible = DISTANCE_M[0] <= np.linalg.norm(position_m) <= DISTANCE_M[1]
    return position_m if plausible and error_m <= LARGEST_ERROR_M else None


def _other_forward(recording: Recording, default: Mounting, events: pd.DataFrame | None) -> str:
    """Where a mounting is refused and another forward axis is not: what the gyroscope says."""
    for forward in get_args(Axis):
        with suppress(UserError):
            head = head_of(replace(recording, meta={**recording.meta, "forward": forward}), default)
            if (fit := _fit(recording, head, events)) and fit.mountings:
                remedy = _remedy(recording, ("", head.mounting.side), fit.mountings)
                return f" The gyroscope shows how the sensor sat. {remedy}"
            break
    return ""


def _remedy(recording: Recording, given: tuple[str, str], fitting: list[tuple[str, str]]) -> str:
    """What to change for each mounting that fits, the one that keeps the forward axis first."""
    in_index = not {"forward", "side"}.isdisjoint(recording.meta)
    remedies = []
    for mounting in sorted(fitting, key=lambda one: one[0] != given[0]):
        pairs = zip(("forward", "side"), mounting, given, strict=True)
        changes = [(name, value) for name, value, old in pairs if value != old]
        if in_index:
            remedies.append(" and ".join(f"`{name}` to `{value}`" for name, value in changes))
        else:
            remedies.append(f"`{' '.join(f'-p {name} {value}' for name, value in changes)}`")
    lead = "In its row of recordings.csv, set" if in_index else "Give"
    doubt = " (the gyroscope cannot tell these apart)" * (len(remedies) > 1)
    return f"{lead} {', or else '.join(remedies)}{doubt}."
