"""`compendium apply upsampling`: raise one recording's rate with a trained model."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.data.recording import ACC, GAP_PERIODS, GYR, Recording
from analysis.errors import UserError
from analysis.progress import track
from analysis.upsampling.method.parameters import Training

if TYPE_CHECKING:
    from analysis.upsampling.method.model import Upsampler

CHUNK_ROWS = 50_000
#: Rows on each side of a chunk that its windows reach.
CONTEXT_ROWS = 16


def apply(job: Application) -> list[str]:
    if job.model is None:
        raise UserError(
            "Upsampling needs a model. Train one on recordings at twice this file's rate with "
            "`compendium run upsampling --data FOLDER`, and name that run with --model."
        )
    from analysis.upsampling.method.model import FILE_NAME, Upsampler  # brings in PyTorch

    recording = job.recording
    upsampler = Upsampler.load(job.model / FILE_NAME, job.settings.of(Training).device)
    upsampler.require_rate(recording.rate_hz)
    rows = 0
    with (job.out / "upsampled.csv").open("w", encoding="utf-8", newline="") as file:
        for chunk in upsample(recording, upsampler):
            # Floats are written in full, so a measured sample reads back as the same number.
            recording.marked(chunk).to_csv(file, header=not rows, index=False, lineterminator="\n")
            rows += len(chunk)

    lines = [
        f"{len(recording):,} samples at {recording.rate_hz:.4g} Hz became {rows:,} at "
        f"{upsampler.factor * recording.rate_hz:.4g} Hz, with the {upsampler.method} model."
    ]
    if unfilled := len(recording) - 1 - (rows - len(recording)) // (upsampler.factor - 1):
        lines.append(f"Nothing was estimated at {unfilled:,} gaps or missing values.")
    covered = [name for sensor in _sensors(recording, upsampler) for name in sensor]
    if others := [name for name in recording.channels if name not in covered]:
        lines.append(f"Not upsampled, and so empty in the new rows: {', '.join(others)}.")
    return lines


def upsample(
    recording: Recording, upsampler: "Upsampler", chunk_rows: int = CHUNK_ROWS
) -> Iterator[pd.DataFrame]:
    """Every measured row, with new rows between neighbours, in tables to be joined end to end."""
    starts = range(0, len(recording), chunk_rows)
    for start in track(starts, "Upsampling", len(starts)):
        first = max(0, start - CONTEXT_ROWS)
        samples = recording.samples.iloc[first : start + chunk_rows + CONTEXT_ROWS]
        periods = _periods(samples, recording, upsampler)[start - first :][:chunk_rows]
        table = pd.DataFrame(periods.reshape(-1, samples.shape[1]), columns=samples.columns)
        yield table[table["time_s"].notna()]


def _periods(samples: pd.DataFrame, recording: Recording, upsampler: "Upsampler") -> np.ndarray:
    """`(rows, factor, columns)`: each measured row and the rows after it, NaN where unknown."""
    factor, time_s = upsampler.factor, samples["time_s"].to_numpy(dtype=float)
    periods = np.full((len(samples), factor, samples.shape[1]), np.nan)
    periods[:, 0] = samples.to_numpy(dtype=float)
    adjacent = np.diff(time_s) <= GAP_PERIODS / recording.rate_hz
    between_s = time_s[:-1, None] + np.diff(time_s)[:, None] * np.arange(1, factor) / factor
    clock = samples.columns.get_loc("time_s")
    for sensor in _sensors(recording, upsampler):
        columns = samples.columns.get_indexer(list(sensor))
        low = periods[:, 0, columns]
        whole = np.isfinite(low.sum(axis=1))
        joined = adjacent & whole[:-1] & whole[1:]
        edges = np.flatnonzero(np.diff(joined, prepend=False, append=False))
        for start, last in edges.reshape(-1, 2):
            high = upsampler.transform(low[start : last + 1], recording.rate_hz, sensor)
            periods[start:last, 1:, columns] = high[:-1].reshape(-1, factor, 3)[:, 1:].round(7)
            periods[start:last, 1:, clock] = between_s[start:last].round(9)
    return periods


def _sensors(recording: Recording, upsampler: "Upsampler") -> list[tuple[str, ...]]:
    return [one for one in (ACC, GYR) if recording.has(*one) and one[0] in upsampler.channels]
