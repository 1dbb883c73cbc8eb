"""Read one file of plain columns into a recording."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.recording import ACC, Recording
from analysis.errors import UserError


def read_recording(path: Path, options: ReadOptions | None = None) -> Recording:
    """A CSV file with a header of plain column names, such as `time_s,front,rear`."""
    options = options or ReadOptions()
    try:
        samples = pd.read_csv(path, dtype=float)
    except (OSError, ValueError) as error:
        raise UserError(
            f"{path} cannot be read: {error}. Give a CSV file with a header and rows of numbers."
        ) from None
    if len(samples) < 2:
        raise UserError(f"{path} has fewer than two rows. Give a longer recording.")
    if "time_s" not in samples and options.rate_hz:
        samples.insert(0, "time_s", np.arange(len(samples)) / options.rate_hz)
    if "time_s" not in samples:
        if {"distance_m", "elevation_m"} <= set(samples.columns):
            return Recording(path.stem, samples, float("nan"))
        raise UserError(f"{path} has no time_s column. Add one, or give -p rate_hz.")
    periods = np.diff(samples["time_s"])
    if not (periods > 0).all():
        row = int(np.argmin(periods > 0)) + 3
        raise UserError(f"In {path}, time_s does not increase at line {row}. Sort the rows.")
    rate_hz = round(1 / periods[periods < 1.5 * np.median(periods)].mean(), 6)
    gravity = True if set(ACC) <= set(samples.columns) else None
    return Recording(path.stem, samples, float(rate_hz), gravity=gravity)
