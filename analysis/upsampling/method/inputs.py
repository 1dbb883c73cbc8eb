"""From recordings to unbroken stretches that share a rate and a set of sensors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import NotComputable, UserError
from analysis.upsampling.method.holdout import SHORTEST

#: The paper's three experiments: handwriting, the pose from it, and appliances.
CATEGORIES = ("motion", "pose", "vibration")
#: Rates this close count as the same, as those of two loggers with one setting do.
RATE_TOLERANCE = 0.03


@dataclass(frozen=True)
class Corpus:
    stretches: list[Recording]
    sensors: tuple[tuple[str, ...], ...]
    rate_hz: float
    #: Time in stretches too short for a window.
    left_out_s: float

    @property
    def channels(self) -> list[str]:
        return [name for sensor in self.sensors for name in sensor]


def category_of(recording: Recording) -> str:
    category = recording.meta.get("category", "motion").lower()
    if category not in CATEGORIES:
        raise UserError(
            f"{recording.name} has the category '{category}'. "
            f"Use one of {', '.join(CATEGORIES)}, or leave it empty for motion."
        )
    return category


def gather(
    recordings: Sequence[Recording], high_rate_hz: float | None = None, gyroscope: bool = True
) -> Corpus:
    """The gyroscope is used if every recording has one. `high_rate_hz` thins faster recordings."""
    sensors = (ACC, GYR) if gyroscope and all(one.has(*GYR) for one in recordings) else (ACC,)
    pieces = [
        thin(piece, _step(one, high_rate_hz))
        for one in recordings
        for piece in one.segments(*(name for sensor in sensors for name in sensor))
    ]
    stretches = [one for one in pieces if len(one) >= SHORTEST]
    if not stretches:
        raise NotComputable(f"at least {SHORTEST} samples without a gap")
    by_rate = sorted(stretches, key=lambda one: one.rate_hz)
    slowest, fastest = by_rate[0], by_rate[-1]
    if not math.isclose(slowest.rate_hz, fastest.rate_hz, rel_tol=RATE_TOLERANCE):
        raise UserError(
            f"One model needs one rate, but {slowest.name} is at {slowest.rate_hz:.4g} Hz and "
            f"{fastest.name} at {fastest.rate_hz:.4g} Hz. Run them apart, or set high_rate_hz to "
            "a rate that divides both."
        )
    rate_hz = float(np.median([one.rate_hz for one in stretches]))
    left_out_s = sum(one.duration_s for one in pieces if len(one) < SHORTEST)
    return Corpus(stretches, sensors, rate_hz, left_out_s)


def _step(recording: Recording, high_rate_hz: float | None) -> int:
    if high_rate_hz is None:
        return 1
    step = max(1, round(recording.rate_hz / high_rate_hz))
    if not math.isclose(recording.rate_hz / step, high_rate_hz, rel_tol=RATE_TOLERANCE):
        raise UserError(
            f"Dropping samples cannot take {recording.name} from {recording.rate_hz:.4g} Hz to "
            f"{high_rate_hz:g} Hz. The nearest high_rate_hz is {recording.rate_hz / step:.4g}."
        )
    return step


def thin(recording: Recording, step: int) -> Recording:
    """One sample in `step`, with no filter, as a sensor that sleeps between readings gives."""
    samples = recording.samples.iloc[::step].reset_index(drop=True)
    return replace(recording, samples=samples, rate_hz=recording.rate_hz / step)
