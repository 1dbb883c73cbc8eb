"""From a recording to the method's inputs, window by window."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable
from analysis.heart_rate.method import steps, terrain
from analysis.heart_rate.method.parameters import Windowing

Columns = dict[str, np.ndarray]
#: Faster than anyone runs: a jump of the position, or a vehicle.
FASTEST_MPS = 12.0
STOP_MPS = 0.1
NO_HEART_RATE = "Windows without heart rate"
#: In `speed_from`, where the speed rests on `step_length_m`.
ASSUMED = "an assumed"
PLAUSIBLE_STEP_M = (0.2, 2.5)
#: Outside this range a monitor has lost the pulse. Many write 0 or 255 then.
PLAUSIBLE_BPM = (25, 250)
#: Channels whose window means are kept as they are.
AVERAGED = ("heart_rate_bpm", "device_amplitude_g", "measured_uptake_ml_kg_min")
#: The longest gap that is bridged, by the source of speed. A distance says how far the walker went
#: meanwhile. A speed or a cadence does not, and bridged acceleration has no steps.
LONGEST_BRIDGE_S = {"distance_m": 30.0, "speed_mps": 10.0, "cadence_spm": 10.0, ACC[0]: 2.0}


@dataclass(frozen=True)
class Windows:
    """A recording's windows, as columns of equal length.

    `time_s` is a window's end. Since the window before it, the walker has moved for `step_s`, and
    `pause_s` were not recorded. `speed_mps` is horizontal, and `gradient` is a fraction.
    `distance_m` and `elevation_m` are those of the window's middle. `rise_mps` is the change of
    height as it was recorded, even where that is steeper than any `gradient`.
    """

    columns: Columns
    #: Where the speed comes from, in words.
    speed_from: str
    #: What was awkward in the recording and what was done about it, a sentence each.
    notes: tuple[str, ...]


def speed_channels(recording: Recording) -> tuple[str, ...]:
    """The channels that speed is taken from. Empty if the recording has none."""
    raw = recording.rate_hz >= steps.LOWEST_RATE_HZ and recording.gravity is not False
    if raw and all(_count(recording, axis) for axis in ACC):
        return ACC
    measured = max(("distance_m", "speed_mps"), key=lambda name: _count(recording, name))
    return next(((name,) for name in (measured, "cadence_spm") if _count(recording, name)), ())


def heart_rate_bpm(recording: Recording) -> np.ndarray:
    """The measured heart rate, with NaN for each dropout."""
    bpm = recording.array("heart_rate_bpm")[:, 0]
    return np.where((bpm >= PLAUSIBLE_BPM[0]) & (bpm <= PLAUSIBLE_BPM[1]), bpm, np.nan)


def windows_of(recording: Recording, windowing: Windowing) -> Windows:
    """Bridge the short gaps, and cut each stretch between long ones into overlapping windows."""
    channels = speed_channels(recording)
    whole, bridges = _without_short_gaps(recording, channels)
    stretches = whole.segments(*channels)
    paths, speed_from = _paths(stretches, channels, windowing.step_length_m)
    sloped = _count(recording, "elevation_m") > 1
    parts, lost_s, previous_end_s = [], 0.0, float(recording.time_s[0])
    for stretch, path_m in zip(stretches, paths, strict=True):
        lost_s += stretch.time_s[0] - previous_end_s
        previous_end_s = stretch.time_s[0] + stretch.duration_s
        if round(windowing.window_s * stretch.rate_hz) <= len(stretch):
            part = _stretch_windows(stretch, path_m, windowing, sloped, channels == ACC)
            parts.append(part | {"pause_s": np.full(len(part["time_s"]), lost_s)})
    if not parts:
        gap = f"a gap of over {LONGEST_BRIDGE_S[channels[0]]:g} s" if stretches[1:] else "a gap"
        raise NotComputable(f"at least {windowing.window_s:g} s without {gap}, which is one window")

    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    columns["pause_s"] = np.diff(columns["pause_s"], prepend=0)
    first_centre_s = recording.time_s[0] + windowing.window_s / 2
    columns["step_s"] = np.diff(columns["time_s"], prepend=first_centre_s) - columns["pause_s"]
    columns["distance_m"] = np.cumsum(columns["speed_mps"] * columns["step_s"])
    gaps = _gap_notes(stretches, bridges, len(columns["time_s"]), windowing.window_s)
    return Windows(columns, speed_from, (*gaps, *_notes(recording, columns)))


def _without_short_gaps(recording: Recording, channels: tuple[str, ...]) -> tuple[Recording, int]:
    """Straight lines across the short gaps in `channels`, and how many there were.

    Every other channel stays missing there, so no heart rate is made up.
    """
    if not channels:
        return recording, 0
    time_s, rate_hz = recording.time_s, recording.rate_hz
    rows = np.flatnonzero(np.isfinite(recording.array(*channels)).all(axis=1))
    lost = np.round(np.diff(time_s[rows]) * rate_hz).astype(int) - 1
    short = np.flatnonzero((lost > 0) & (lost <= LONGEST_BRIDGE_S[channels[0]] * rate_hz + 1e-6))
    if not len(short):
        return recording, 0
    in_gap = np.zeros(len(time_s), dtype=bool)
    in_gap[rows[0] : rows[-1]] = np.repeat(np.isin(np.arange(len(lost)), short), np.diff(rows))
    absent = np.where(in_gap[:-1], np.round(np.diff(time_s) * rate_hz) - 1, 0).clip(min=0)
    places = np.arange(len(time_s)) + np.r_[0, np.cumsum(absent, dtype=int)]
    every = np.arange(places[-1] + 1)
    samples = recording.samples.set_axis(places).reindex(every)
    samples["time_s"] = np.interp(every, places, time_s)
    filled = np.repeat(in_gap, np.diff(places, append=len(every)))
    for name in channels:
        line = np.interp(every, places[rows], recording.array(name)[rows, 0])
        samples[name] = np.where(filled, line, samples[name])
    return replace(recording, samples=samples), len(short)


def _gap_notes(
    stretches: list[Recording], bridges: int, windows: int, window_s: float
) -> list[str]:
    notes = [f"Short gaps, bridged: {bridges:,}."] if bridges else []
    if gaps := len(stretches) - 1:
        span_s = stretches[-1].time_s[0] + stretches[-1].duration_s - stretches[0].time_s[0]
        lost_s = span_s - sum(one.duration_s for one in stretches)
        possible = max(windows, int(2 * span_s / window_s + 1e-6) - 1)
        notes.append(
            f"Gaps, taken for standing still: {gaps:,}, of {lost_s:,.0f} s in all. They cost "
            f"{possible - windows:,} of {possible:,} windows."
        )
    return notes


def _paths(
    stretches: list[Recording], channels: tuple[str, ...], step_length_m: float
) -> tuple[list[np.ndarray], str]:
    """For each stretch, the distance covered before each sample and after the last."""
    assumed = f"{ASSUMED} {step_length_m:g} m a step"
    if channels == ("cadence_spm",):
        paths = [step_length_m / 60 * _integral(one, "cadence_spm") for one in stretches]
        return paths, f"cadence × {assumed}"
    if channels != ACC:
        words = "recorded " + channels[0].partition("_")[0]
        return [_recorded_path(one, channels[0]) for one in stretches], words
    counts = [
        np.searchsorted(steps.find_steps(one.array(*ACC), one.rate_hz), np.arange(len(one) + 1))
        for one in stretches
    ]
    all_steps = max(1, sum(count[-1] for count in counts))
    for channel in ("distance_m", "speed_mps"):
        route_m = sum(_recorded_path(one, channel)[-1] for one in stretches if _count(one, channel))
        if PLAUSIBLE_STEP_M[0] <= route_m / all_steps <= PLAUSIBLE_STEP_M[1]:
            return [count * route_m / all_steps for count in counts], "steps × route length a step"
    return [count * step_length_m for count in counts], f"steps × {assumed}"


def _recorded_path(stretch: Recording, channel: str) -> np.ndarray:
    if channel == "speed_mps" or len(stretch) < 2:
        return _integral(stretch, channel) if channel == "speed_mps" else np.zeros(2)
    moves_m = np.diff(_bridged(stretch, channel)).clip(min=0)
    return np.cumsum(np.r_[0, moves_m, moves_m[-1]])


def _integral(stretch: Recording, channel: str) -> np.ndarray:
    return np.r_[0, np.cumsum(_bridged(stretch, channel).clip(min=0))] / stretch.rate_hz


def _bridged(stretch: Recording, channel: str) -> np.ndarray:
    values = stretch.array(channel)[:, 0]
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known])


def _stretch_windows(
    stretch: Recording, path_m: np.ndarray, windowing: Windowing, sloped: bool, raw: bool
) -> Columns:
    width = max(1, round(windowing.window_s * stretch.rate_hz))
    starts = np.arange(0, len(stretch) - width + 0.5, max(1, width / 2)).astype(int)
    stops = starts + width
    length_m = path_m[stops] - path_m[starts]
    columns = {"time_s": stretch.time_s[starts] + width / stretch.rate_hz}
    if sloped:
        heights = np.r_[stretch.array("elevation_m")[:, 0], np.nan]
        heights = terrain.smooth_elevation(path_m, heights, windowing.smoothing_m)
        rise_m = heights[stops] - heights[starts]
        length_m, columns["gradient"] = terrain.horizontal_and_gradient(length_m, rise_m)
        columns["rise_mps"] = rise_m * stretch.rate_hz / width
        columns["elevation_m"] = heights[(starts + stops) // 2]
    columns["speed_mps"] = np.minimum(length_m * stretch.rate_hz / width, FASTEST_MPS)
    if raw:
        acc_g = stretch.array(*ACC)
        sizes = np.array([steps.amplitudes(acc_g[start : start + width]) for start in starts])
        columns |= dict(zip(steps.AMPLITUDES, sizes.T, strict=True))
    for name in filter(stretch.has, AVERAGED):
        values = heart_rate_bpm(stretch) if name == "heart_rate_bpm" else stretch.array(name)[:, 0]
        columns[name] = _means(values, starts, stops)
    return columns


def _means(values: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """The mean of each window's readings; NaN unless both of its halves have one."""
    known = np.isfinite(values)
    counts, sums = (np.r_[0, np.cumsum(one)] for one in (known, np.where(known, values, 0)))
    middles = (starts + stops) // 2
    covered = (counts[middles] > counts[starts]) & (counts[stops] > counts[middles])
    means = (sums[stops] - sums[starts]) / np.maximum(counts[stops] - counts[starts], 1)
    return np.where(covered, means, np.nan)


def _notes(recording: Recording, columns: Columns) -> tuple[str, ...]:
    gradient = np.abs(columns.get("gradient", 0))
    counts = {
        "Windows at a stop": (columns["speed_mps"] < STOP_MPS).sum(),
        NO_HEART_RATE: np.isnan(columns.get("heart_rate_bpm", 0)).sum(),
        f"Windows cut to {FASTEST_MPS:g} m/s": (columns["speed_mps"] == FASTEST_MPS).sum(),
        f"Windows cut to a gradient of {terrain.STEEPEST_GRADIENT:.0%}": np.isclose(
            gradient, terrain.STEEPEST_GRADIENT
        ).sum(),
    }
    notes = [f"{words}: {count}." for words, count in counts.items() if count]
    if recording.has(*ACC) and "vertical_g" not in columns:
        notes.append(f"Acceleration is unused: it needs gravity and {steps.LOWEST_RATE_HZ:g} Hz.")
    if "gradient" in columns and terrain.is_rough(columns["distance_m"], columns["elevation_m"]):
        notes.append("Most of the climb is in short bumps. If they are noise, raise smoothing_m.")
    return tuple(notes)


def _count(recording: Recording, channel: str) -> int:
    return int(np.isfinite(recording.array(channel)).sum()) if recording.has(channel) else 0
