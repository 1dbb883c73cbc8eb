"""The public recordings, and what the chapter asks of a user's."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analysis.data.manifest import listed_files
from analysis.data.public import read_fallalld
from analysis.data.recording import ACC, Recording
from analysis.heart_rate.method.steps import LOWEST_RATE_HZ
from analysis.heart_rate.method.windows import speed_channels

STILL_G = 0.05
STILL_MEDIAN_S = 31
REST_S = 120
#: Stepping is steady if it lasts this long. Getting up and walking to the start takes less.
STEADY_S = 30
#: The paper measures the resting rate over this long (section 5.1).
RESTING_MEAN_S = 180
#: In a recording's `meta`: the lowest such mean, where `resting_bpm` is their median.
LOWEST_RESTING = "lowest_resting_bpm"
SLOWEST_CLOCK_HZ = 0.1
FALLALLD_GAITS = {
    "020": "Walking slowly",
    "022": "Walking quickly",
    "024": "Jogging slowly",
    "025": "Jogging quickly",
}


def load_public(folders: Mapping[str, Path]) -> list[Recording]:
    trials = [
        replace(trial, meta={"label": FALLALLD_GAITS[trial.meta["activity"]]})
        for trial in read_fallalld(folders["fallalld"], "waist")
        if trial.meta["activity"] in FALLALLD_GAITS
    ]
    return [*read_beltrame(folders["beltrame"]), *read_hill_runs(folders["hill-runs"]), *trials]


def objection(recording: Recording) -> str | None:
    if not recording.has("time_s"):
        planned = recording.has("distance_m", "elevation_m")
        return None if planned else "it has neither times nor a route's distance and elevation"
    if recording.rate_hz < SLOWEST_CLOCK_HZ:
        return f"it has less than one sample in {1 / SLOWEST_CLOCK_HZ:g} s"
    if speed_channels(recording):
        return None
    if recording.has(*ACC):
        return f"counting steps needs acceleration with gravity at {LOWEST_RATE_HZ:g} Hz or more"
    return "it has no acceleration, distance, speed or cadence"


def read_beltrame(folder: Path) -> list[Recording]:
    """Each person's two walks, without the rests and daily activities between them."""
    recordings = []
    for number, rows in pd.read_csv(folder / "TB-File-01.csv").groupby("ID"):
        amplitude = rows["ACC"].rolling(STILL_MEDIAN_S, center=True, min_periods=1).median()
        moving = (amplitude >= STILL_G).to_numpy()
        first, second = walk_spans(moving)
        set_off = second.start + steady_from(rows["ACC"].to_numpy()[second])
        walks = {"1": first, "2": slice(set_off, second.stop)}
        walking = np.zeros(len(rows), dtype=bool)
        walking[np.r_[walks["1"], walks["2"]]] = True
        cadence, filled = filled_cadence(
            rows["CAD"].to_numpy(float), rows["ACC"].to_numpy(), moving & walking
        )
        columns = {
            "cadence_spm": cadence,
            "device_amplitude_g": rows["ACC"].to_numpy(),
            "heart_rate_bpm": rows["HR"].to_numpy(float),
            "measured_uptake_ml_kg_min": (rows["VO2"] / rows["Weight"]).to_numpy(),
        }
        rates = resting_rates(rows["HR"], moving)
        for route, span in walks.items():
            note = (
                f"Cadence read 0 in {filled[span].sum()} s of movement; estimated from amplitude."
            )
            recordings.append(
                Recording.regular(
                    f"p{number:02}_walk_{route}",
                    1.0,
                    {name: values[span] for name, values in columns.items()},
                    participant=f"p{number:02}",
                    meta={"route": route, **rates},
                    dataset="beltrame",
                    notes=(note,) if filled[span].any() else (),
                )
            )
    return recordings


def resting_rates(bpm: pd.Series, moving: np.ndarray) -> dict[str, str]:
    """The median and the lowest of the means over RESTING_MEAN_S without movement."""
    means = bpm.where(~moving).rolling(RESTING_MEAN_S).mean()
    return {"resting_bpm": f"{means.median():.2f}", LOWEST_RESTING: f"{means.min():.2f}"}


def walk_spans(moving: np.ndarray) -> tuple[slice, slice]:
    """The seconds before the first rest, and those after the last rest that a walk follows."""
    edges = np.flatnonzero(np.diff(np.r_[True, moving, True])).reshape(-1, 2)
    rests = [(a, b) for a, b in edges if b - a >= REST_S and b < len(moving)]
    return slice(0, rests[0][0]), slice(rests[-1][1], len(moving))


def steady_from(amplitude_g: np.ndarray) -> int:
    """The first second from which the wearer is never still for STEADY_S.

    Cadence cannot tell: the device counts no step in some people's slowest stage.
    """
    steady = sliding_window_view(amplitude_g >= STILL_G, STEADY_S).all(axis=1)
    return int(steady.argmax())


def filled_cadence(
    cadence_spm: np.ndarray, amplitude_g: np.ndarray, walking: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Replace a cadence of 0 in movement by the person's own line of cadence on log amplitude."""
    moving = walking & (amplitude_g >= STILL_G)
    counted, missed = moving & (cadence_spm > 0), moving & (cadence_spm == 0)
    level = np.log(np.maximum(amplitude_g, STILL_G))
    line = np.polyfit(level[counted], cadence_spm[counted], 1)
    return np.where(missed, np.polyval(line, level).clip(min=0), cadence_spm), missed


def read_hill_runs(folder: Path) -> list[Recording]:
    """The runs in order of date."""
    recordings = []
    for path in sorted(
        listed_files("hill-runs", folder, "*/RUN_*.csv"), key=lambda path: path.name
    ):
        rows = pd.read_csv(path)
        clock = pd.to_datetime(rows["timestamp"])
        samples = pd.DataFrame(
            {
                "time_s": (clock - clock[0]).dt.total_seconds(),
                "distance_m": rows["distance"],
                "elevation_m": rows["enhanced_altitude"],
                "heart_rate_bpm": rows["heart_rate"],
            }
        )
        name = path.name.removesuffix(".fit.csv")
        recordings.append(Recording(name, samples, 1.0, "runner", dataset="hill-runs"))
    return recordings
