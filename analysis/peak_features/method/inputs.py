"""From recordings, one for each sensor, to stretches of time that all the sensors cover."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.data.recording import ACC, Recording

#: The placement of a sensor that has none.
SENSOR = "sensor"


@dataclass(frozen=True, eq=False)
class Signal:
    """One sensor's samples without a gap, with a column for each axis."""

    samples_g: np.ndarray
    rate_hz: float
    start_s: float = 0.0

    @property
    def duration_s(self) -> float:
        return len(self.samples_g) / self.rate_hz

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s

    def between(self, start_s: float, end_s: float) -> "Signal":
        first, stop = (max(0, round((t - self.start_s) * self.rate_hz)) for t in (start_s, end_s))
        return Signal(self.samples_g[first:stop], self.rate_hz, self.start_s + first / self.rate_hz)

    def step_to(self, rate_hz: float) -> int:
        return max(1, int(self.rate_hz / rate_hz + 0.5))

    def near(self, rate_hz: float, filtered: bool = False) -> "Signal":
        """Every n-th sample, as a slower sensor takes them, with or without a filter before."""
        step = self.step_to(rate_hz)
        samples_g = self.samples_g[::step]
        if filtered and step > 1:
            from scipy.signal import resample_poly  # slow to import, and `apply` does not need it

            samples_g = resample_poly(self.samples_g, 1, step, padtype="mean")
        return Signal(samples_g, self.rate_hz / step, self.start_s)


@dataclass(frozen=True, eq=False)
class Stretch:
    """One person at one activity, with every sensor running, each at its own rate."""

    participant: str
    label: str
    #: By placement.
    signals: Mapping[str, Signal]

    @property
    def duration_s(self) -> float:
        return min(signal.duration_s for signal in self.signals.values())

    def near(self, rate_hz: float, filtered: bool = False) -> "Stretch":
        signals = {name: one.near(rate_hz, filtered) for name, one in self.signals.items()}
        return replace(self, signals=signals)

    def first(self, duration_s: float) -> "Stretch":
        signals = {k: v.between(v.start_s, v.start_s + duration_s) for k, v in self.signals.items()}
        return replace(self, signals=signals)


def signals_of(recording: Recording) -> list[Signal]:
    return [
        Signal(part.array(*ACC), part.rate_hz, float(part.samples["time_s"].iloc[0]))
        for part in recording.segments(*ACC)
    ]


def is_labelled(recording: Recording) -> bool:
    return bool(recording.meta.get("label")) or _has_labelled_events(recording)


def labelled_stretches(recordings: Sequence[Recording]) -> tuple[list[Stretch], list[str]]:
    """The stretches of labelled recordings, and a sentence for each thing that was left out.

    Files of one participant, session and label with different placements were recorded together.
    If a placement has several such files, they pair up in the order in which they are listed.
    """
    takes: dict[tuple[str, str, str, int], dict[str, list[Signal]]] = defaultdict(dict)
    seen: Counter[tuple[str, ...]] = Counter()
    for recording in recordings:
        placement = recording.meta.get("placement", SENSOR)
        for label, signals in _labelled_signals(recording):
            key = (recording.participant, recording.meta.get("session", ""), label)
            takes[*key, seen[*key, placement]][placement] = signals
            seen[*key, placement] += 1
    if not takes:
        return [], []

    setups = Counter(frozenset(take) for take in takes.values())
    commonest = max(setups, key=lambda setup: (setups[setup], len(setup)))
    placements = next(list(take) for take in takes.values() if set(take) == commonest)
    stretches, notes = [], []
    for (participant, _, label, _), take in takes.items():
        name = f"'{label}' by {participant}"
        if missing := [placement for placement in placements if placement not in take]:
            notes.append(f"A recording of {name} is left out: it has no {', '.join(missing)}.")
            continue
        if extra := [placement for placement in take if placement not in commonest]:
            notes.append(f"In {name}, {', '.join(extra)} is not used: most recordings lack it.")
        together = _overlaps([take[placement] for placement in placements])
        if not together:
            notes.append(f"A recording of {name} is left out: its sensors share no time.")
        for signals in together:
            by_placement = dict(zip(placements, signals, strict=True))
            stretches.append(Stretch(participant, label, by_placement))
    return stretches, list(dict.fromkeys(notes))


def _has_labelled_events(recording: Recording) -> bool:
    return recording.events is not None and {"start_s", "end_s", "label"} <= set(recording.events)


def _labelled_signals(recording: Recording) -> Iterator[tuple[str, list[Signal]]]:
    """A whole file under its label, or each labelled event of it."""
    signals = signals_of(recording)
    if recording.events is None or not _has_labelled_events(recording):
        yield recording.meta["label"], signals
        return
    events = recording.events[["start_s", "end_s", "label"]].dropna()
    for start_s, end_s, label in events.itertuples(index=False):
        parts = (signal.between(start_s, end_s) for signal in signals)
        yield str(label), [part for part in parts if len(part.samples_g)]


def _overlaps(sensors: Sequence[Sequence[Signal]]) -> list[list[Signal]]:
    """Each span of time in which every sensor has a signal, with the signals cut to it."""
    found, positions = [], [0] * len(sensors)
    while all(at < len(sensor) for at, sensor in zip(positions, sensors, strict=True)):
        current = [sensor[at] for at, sensor in zip(positions, sensors, strict=True)]
        ends_s = [signal.end_s for signal in current]
        start_s = max(signal.start_s for signal in current)
        cut = [signal.between(start_s, min(ends_s)) for signal in current]
        if all(len(signal.samples_g) for signal in cut):
            found.append(cut)
        positions[int(np.argmin(ends_s))] += 1
    return found
