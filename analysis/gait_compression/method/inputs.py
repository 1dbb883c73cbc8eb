"""From any recording to the signals of single feet."""

from dataclasses import dataclass

import numpy as np

from analysis.data.recording import Recording
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.steps import Calibration
from analysis.gait_compression.method.stream import FEET, Stream, encode


@dataclass(frozen=True)
class Foot:
    """One foot through one stretch without a gap."""

    recording: Recording
    side: str
    start_s: float
    rate_hz: float
    front: np.ndarray
    rear: np.ndarray
    calibration: Calibration

    def encode(self, coding: Coding) -> Stream:
        return encode(
            self.front,
            self.rear,
            self.rate_hz,
            coding,
            calibration=self.calibration,
            foot=self.side,
            start_s=self.start_s,
        )


def columns_of(side: str) -> tuple[str, str]:
    return (f"{side}_front", f"{side}_rear") if side else ("front", "rear")


def objection(recording: Recording) -> str | None:
    sides = [side for side in FEET if recording.has("time_s", *columns_of(side))]
    if not sides:
        return "it has no foot pressure (front and rear, or left_front, left_rear and so on)"
    if not any(recording.segments(*columns_of(side)) for side in sides):
        return "no row has both a front and a rear value"
    return None


def feet_of(recording: Recording, rate_hz: float | None) -> list[Foot]:
    """Each foot's stretches, thinned without a filter to about `rate_hz`, as a slower slipper."""
    n = max(round(recording.rate_hz / rate_hz), 1) if rate_hz else 1
    feet = []
    for side in FEET:
        columns = columns_of(side)
        stretches = recording.segments(*columns) if recording.has(*columns) else []
        signals = [stretch.array(*columns)[::n].T for stretch in stretches]
        if signals:
            calibration = Calibration.of(*np.hstack(signals))
            feet += [
                Foot(recording, side, stretch.time_s[0], recording.rate_hz / n, f, r, calibration)
                for stretch, (f, r) in zip(stretches, signals, strict=True)
            ]
    return feet
