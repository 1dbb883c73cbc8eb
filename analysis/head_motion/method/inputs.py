"""A recording as the detectors see it: acceleration in the head's frame, and no other channel."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from analysis import parameters
from analysis.data.recording import ACC, Recording
from analysis.errors import UserError
from analysis.head_motion.method.mounting import HeadFrame, find_frame
from analysis.head_motion.method.movements import Movement, as_table, turn_deg
from analysis.head_motion.method.parameters import Mounting

LOWEST_RATE_HZ = 50
#: A logger's clock is allowed to run this much below its nominal rate.
RATE_TOLERANCE = 0.02
GRAVITY_RANGE_G = (0.8, 1.2)
#: A stretch between gaps that is shorter than this is not searched.
SHORTEST_STRETCH_S = 2.0
#: Long stretches are searched in blocks that overlap, which bounds the memory.
BLOCK_S, MARGIN_S = 3600, 60

#: Acceleration in the head's frame, and its rate -> movements, timed from the first sample.
Detector = Callable[[np.ndarray, float], list[Movement]]


@dataclass(frozen=True)
class Stretch:
    """Samples without a gap, in the sensor's own axes."""

    time_s: np.ndarray
    acc_g: np.ndarray


@dataclass(frozen=True)
class Head:
    rate_hz: float
    mounting: Mounting
    frame: HeadFrame
    stretches: list[Stretch]

    @property
    def duration_s(self) -> float:
        return sum(len(stretch.time_s) for stretch in self.stretches) / self.rate_hz

    def search(self, detector: Detector) -> pd.DataFrame:
        """The movements that a detector finds, on the recording's clock."""
        found = as_table(one for part in self.stretches for one in self._search(part, detector))
        if self.mounting.radius_m is not None:
            turns = turn_deg(found["travel_m"], self.mounting.radius_m, self.mounting.side)
            found["angle_deg"] = found["angle_deg"].fillna(turns)
        return found

    def _search(self, stretch: Stretch, detector: Detector) -> Iterator[Movement]:
        block, margin = round(BLOCK_S * self.rate_hz), round(MARGIN_S * self.rate_hz)
        for core in range(0, len(stretch.time_s), block):
            first = max(0, core - margin)
            acc_g = self.frame.acceleration(stretch.acc_g[first : core + block + margin])
            for movement in detector(acc_g, self.rate_hz):
                start = first + round(movement.start_s * self.rate_hz)
                stop = first + round(movement.end_s * self.rate_hz)
                if core <= start < core + block:
                    end_s = stretch.time_s[stop - 1] + 1 / self.rate_hz
                    yield movement._replace(start_s=stretch.time_s[start], end_s=end_s)


def objection(recording: Recording) -> str | None:
    """Why the method cannot run on a recording, if it cannot."""
    if not recording.has("time_s", *ACC):
        return "it has no three-axis acceleration"
    if recording.rate_hz < LOWEST_RATE_HZ * (1 - RATE_TOLERANCE):
        return (
            f"its rate is {recording.rate_hz:.3g} Hz, and movements of 0.3 s need at least "
            f"{LOWEST_RATE_HZ} Hz"
        )
    if recording.gravity is False:
        return "its acceleration has no gravity, from which tilt is read; export the raw signal"
    if not (stretches := _stretches(recording)):
        return f"it has no {SHORTEST_STRETCH_S:g} s of acceleration without a gap"
    size_g = np.median(np.concatenate([np.linalg.norm(s.acc_g[::10], axis=1) for s in stretches]))
    if not GRAVITY_RANGE_G[0] <= size_g <= GRAVITY_RANGE_G[1]:
        return (
            f"its acceleration is typically {size_g:.2g} g, not the 1 g of gravity, from which "
            "tilt is read; export the raw signal, and check its unit"
        )
    return None


def head_of(recording: Recording, default: Mounting) -> Head:
    """Mount a recording as its row of `recordings.csv` says, or else as `default` does."""
    if reason := objection(recording):
        raise UserError(f"Head motion cannot be found in {recording.name}: {reason}.")
    values = {name: recording.meta.get(name, value) for name, value in asdict(default).items()}
    stretches = _stretches(recording)
    try:
        (mounting,) = parameters.build([Mounting], values)
        frame = find_frame((part.acc_g for part in stretches), recording.rate_hz, mounting)
    except UserError as error:
        raise UserError(f"The mounting of {recording.name} is wrong: {error}") from None
    return Head(recording.rate_hz, mounting, frame, stretches)


def _stretches(recording: Recording) -> list[Stretch]:
    return [
        Stretch(segment.time_s, segment.array(*ACC))
        for segment in recording.segments(*ACC)
        if segment.duration_s >= SHORTEST_STRETCH_S
    ]
