"""Recordings as walks: windows, with who walked where and their heart rate at the start."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.method.parameters import Walker, Windowing
from analysis.heart_rate.method.windows import Columns, heart_rate_bpm, windows_of

#: The starting rate is the mean over this long. No later reading enters a prediction.
START_S = 5.0
EVERYONE = "all"


@dataclass(frozen=True, eq=False)
class Walk:
    name: str
    participant: str
    route: str
    category: str
    columns: Columns
    #: NaN where it is not known.
    start_bpm: float
    resting_bpm: float
    speed_from: str = ""
    notes: tuple[str, ...] = ()
    #: The time of its first sample, and the length of its windows.
    start_s: float = 0.0
    window_s: float = Windowing().window_s
    #: Set by `ground.on_foot`.
    running: bool = False

    @property
    def measured_bpm(self) -> np.ndarray:
        return self.columns["heart_rate_bpm"]

    @property
    def has_heart_rate(self) -> bool:
        return bool(np.isfinite(self.columns.get("heart_rate_bpm", np.nan)).any())

    @property
    def first_window_bpm(self) -> float:
        return float(self.measured_bpm[np.isfinite(self.measured_bpm)][0])

    def without(self, *names: str) -> "Walk":
        return replace(self, columns={k: v for k, v in self.columns.items() if k not in names})


def walk_of(recording: Recording, windowing: Windowing, resting_bpm: float | None) -> Walk:
    """A recording without a route counts as a route of its own."""
    if not recording.has("time_s"):
        raise NotComputable("times; a planned route is for `compendium apply`")
    start_bpm, notes = np.nan, []
    if recording.has("heart_rate_bpm") and np.isfinite(bpm := heart_rate_bpm(recording)).any():
        first = int(np.isfinite(bpm).argmax())
        if (late_s := recording.time_s[first] - recording.time_s[0]) >= START_S:
            notes.append(f"Begun at the first heart rate, {late_s:.0f} s in.")
            recording, bpm = replace(recording, samples=recording.samples[first:]), bpm[first:]
        start_bpm = np.nanmean(bpm[recording.time_s < recording.time_s[0] + START_S])
    windows = windows_of(recording, windowing)
    return Walk(
        recording.name,
        recording.participant,
        recording.meta.get("route", recording.name),
        recording.meta.get("category", ""),
        windows.columns,
        float(start_bpm),
        _resting_bpm(recording, resting_bpm),
        windows.speed_from,
        (*notes, *windows.notes),
        float(recording.time_s[0]),
        windowing.window_s,
    )


def categorised(walks: Sequence[Walk]) -> list[Walk]:
    """Keep stated categories. With none, thirds of the people by resting rate stand in for them.

    The third with the highest rate is category 1, as the paper's least trained people are.
    """
    if any(walk.category for walk in walks):
        return [replace(walk, category=walk.category or "unstated") for walk in walks]
    resting = {walk.participant: walk.resting_bpm for walk in walks}
    if len(resting) < 6 or np.isnan(list(resting.values())).any():
        return [replace(walk, category=EVERYONE) for walk in walks]
    order = sorted(resting, key=lambda person: -resting[person])
    third = {person: str(1 + 3 * rank // len(order)) for rank, person in enumerate(order)}
    return [replace(walk, category=third[walk.participant]) for walk in walks]


def input_choices(columns: Collection[str]) -> list[tuple[str, ...]]:
    """The sets of network inputs, beside uptake, that these columns allow; the fullest first.

    Amplitude is the paper's measure of pace, so speed takes its place where there is none.
    """
    paces = (("vertical_g", "horizontal_g"), ("device_amplitude_g",), ("speed_mps",))
    choices = [(*slope, *pace) for slope in (("gradient",), ()) for pace in paces]
    return [names for names in choices if all(name in columns for name in names)]


def inputs_of(walks: Sequence[Walk]) -> tuple[str, ...]:
    """The fullest inputs that every walk has."""
    return input_choices(set.intersection(*(set(walk.columns) for walk in walks)))[0]


def in_words(inputs: Sequence[str]) -> str:
    words = {
        "vertical_g": "vertical amplitude",
        "horizontal_g": "horizontal amplitude",
        "device_amplitude_g": "the device's amplitude",
        "speed_mps": "speed",
    }
    *others, last = (words.get(name, name) for name in inputs)
    return f"{', '.join(others)} and {last}" if others else last


def _resting_bpm(recording: Recording, otherwise: float | None) -> float:
    stated = recording.meta.get("resting_bpm")
    try:
        checked = Walker(resting_bpm=float(stated.replace(",", ".")) if stated else otherwise)
    except ValueError:
        raise UserError(
            f"The resting_bpm of {recording.name} is '{stated}'. In recordings.csv, give a number "
            "from 25 to 150, or leave the cell empty."
        ) from None
    return checked.resting_bpm or np.nan
