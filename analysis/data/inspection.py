"""What was understood of a file, for `compendium inspect`."""

import math
from typing import Any

import numpy as np

from analysis.data.readers.sensors.track import NAMES
from analysis.data.recording import ACC, Recording


def describe(recording: Recording) -> dict[str, Any]:
    """A recording's facts as plain JSON values, with None for what it does not have.

    `samples`, `duration_s`, `distance_m` and `mean_heart_rate_bpm` are those of the file's own
    rows, before any resampling. `duration_s` runs from first to last, gaps included.
    """
    summary = recording.summary
    timed = recording.has("time_s")
    facts = {
        "samples": int(summary.get("samples", len(recording))),
        "rate_hz": _plain(recording.rate_hz),
        "duration_s": _plain(summary.get("duration_s", np.ptp(recording.time_s)))
        if timed
        else None,
        "channels": recording.channels,
        "gravity": recording.gravity,
        "median_g": _plain(_median_g(recording)),
        "gaps": len(recording.gaps_s),
    }
    if any(recording.has(name) for name in NAMES.values()):
        samples = recording.samples.reindex(columns=["distance_m", "heart_rate_bpm"])
        own = {
            "distance_m": samples["distance_m"].max() - samples["distance_m"].min(),
            "mean_heart_rate_bpm": samples["heart_rate_bpm"].mean(),
        }
        facts |= {key: _plain(summary.get(key, value)) for key, value in own.items()}
    return facts | {"notes": list(recording.notes)}


def _median_g(recording: Recording) -> float:
    if not recording.has(*ACC):
        return math.nan
    return float(np.sqrt(sum(recording.samples[axis] ** 2 for axis in ACC)).median())


def _plain(value: float) -> float | None:
    return round(float(value), 6) if math.isfinite(value) else None
