"""`compendium apply upsampling`: raise one recording's rate with a model or an interpolator."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.data.recording import ACC, GAP_PERIODS, GYR, Recording
from analysis.errors import UserError
from analysis.progress import track
from analysis.report.record import StoredRun, required_reference
from analysis.report.standing import listed
from analysis.upsampling.method import blend
from analysis.upsampling.method.inputs import RATE_TOLERANCE
from analysis.upsampling.method.interpolation import INTERPOLATORS, interleave
from analysis.upsampling.method.parameters import Applying, Training

if TYPE_CHECKING:
    from analysis.upsampling.method.model import Upsampler

CHUNK_ROWS = 50_000
#: Rows on each side of a chunk that its windows reach.
CONTEXT_ROWS = 16


@dataclass(frozen=True)
class Doubler:
    """A method that takes any axis at any rate, in the shape of an `Upsampler`."""

    method: str
    between: Callable[[np.ndarray], np.ndarray]
    factor = 2
    channels = ACC + GYR

    def transform(self, low: np.ndarray, rate_hz: float, channels: Sequence[str]) -> np.ndarray:
        return interleave(low, self.between(low))


def apply(job: Application) -> list[str]:
    from analysis.report import traces  # brings in matplotlib
    from analysis.upsampling.page import overview

    recording = job.recording
    upsampler = _choose(job)
    any_rate = isinstance(upsampler, Doubler)
    job.chosen.parameters["method"] = upsampler.method if any_rate else "trained"
    if not (sensors := _sensors(recording, upsampler)):
        raise UserError(
            f"The model raises {', '.join(upsampler.channels)}, which {recording.name} does not "
            "have. Give `-p method spline`, which takes either sensor."
        )
    shown_s = recording.time_s[overview.close_up(recording, sensors[0])][[0, -1]]
    rows, shown = 0, []
    with (job.out / "upsampled.csv").open("w", encoding="utf-8", newline="") as file:
        for chunk in upsample(recording, upsampler):
            # Floats are written in full, so a measured sample reads back as the same number.
            recording.marked(chunk).to_csv(file, header=not rows, index=False, lineterminator="\n")
            rows += len(chunk)
            shown.append(chunk[chunk["time_s"].between(*shown_s)])
    draw = partial(overview.draw, recording, sensors, pd.concat(shown))
    traces.write_picture(job.out / traces.OVERVIEW, recording, draw)

    if unfilled := len(recording) - 1 - (rows - len(recording)) // (upsampler.factor - 1):
        job.cautions.append(f"Nothing was estimated at {unfilled:,} gaps or missing values.")
    covered = [name for sensor in sensors for name in sensor]
    if others := [name for name in recording.channels if name not in covered]:
        job.cautions.append(f"Not upsampled, and so empty in the new rows: {', '.join(others)}.")
    return [
        f"{len(recording):,} samples at {recording.rate_hz:.4g} Hz became {rows:,} at "
        f"{upsampler.factor * recording.rate_hz:.4g} Hz, with {_name(upsampler)}."
    ]


def upsample(
    recording: Recording, upsampler: "Upsampler | Doubler", chunk_rows: int = CHUNK_ROWS
) -> Iterator[pd.DataFrame]:
    """Every measured row, with new rows between neighbours, in tables to be joined end to end."""
    starts = range(0, len(recording), chunk_rows)
    for start in track(starts, "Upsampling", len(starts)):
        first = max(0, start - CONTEXT_ROWS)
        samples = recording.samples.iloc[first : start + chunk_rows + CONTEXT_ROWS]
        periods = _periods(samples, recording, upsampler)[start - first :][:chunk_rows]
        table = pd.DataFrame(periods.reshape(-1, samples.shape[1]), columns=samples.columns)
        yield table[table["time_s"].notna()]


def _periods(
    samples: pd.DataFrame, recording: Recording, upsampler: "Upsampler | Doubler"
) -> np.ndarray:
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


def _sensors(recording: Recording, upsampler: "Upsampler | Doubler") -> list[tuple[str, ...]]:
    return [one for one in (ACC, GYR) if recording.has(*one) and one[0] in upsampler.channels]


def _name(upsampler: "Upsampler | Doubler") -> str:
    untrained = upsampler.method in INTERPOLATORS
    return f"the {upsampler.method} {'interpolator' if untrained else 'model'}"


def _choose(job: Application) -> "Upsampler | Doubler":
    """The method that the user asked for. What there is to say of it goes to `job`."""
    method = job.settings.of(Applying).method
    if method in INTERPOLATORS:
        return Doubler(method, lambda low: INTERPOLATORS[method](low, 2))
    folder = job.model or required_reference("upsampling").folder / "model"
    whose = "this run's" if job.model else "the book's"
    job.chosen.run = folder.parent if job.model is None else None
    has_blend = (folder / blend.FILE_NAME).exists()
    if method == "blend" and not has_blend:
        raise UserError(
            f"{folder.parent} holds no blend. Leave out --model to use the book's, or run the "
            "chapter with `-p saved_method blend`."
        )
    if method != "trained" and has_blend:
        model = blend.Blend.load(folder / blend.FILE_NAME)
        _describe_blend(job, model.origin, whose, StoredRun(folder.parent))
        return Doubler("blend", model.between)
    from analysis.upsampling.method.model import FILE_NAME, Upsampler  # brings in PyTorch

    upsampler = Upsampler.load(folder / FILE_NAME, job.settings.of(Training).device)
    upsampler.require_rate(job.recording.rate_hz)
    if job.model is None:
        job.cautions.append(
            "The book's compact model knows one device, and its error on any other is not known."
        )
    return upsampler


def _describe_blend(job: Application, origin: blend.Origin, whose: str, run: StoredRun) -> None:
    (low_hz, high_hz), rate_hz = origin.rates_hz, job.recording.rate_hz
    job.background.append(
        f"The model is {whose}, trained on {listed(origin.data)} at {low_hz:.0f} to "
        f"{high_hz:.0f} Hz."
    )
    table = run.table("extra_unseen")
    if table is not None and run.record["data_kind"] == "public":
        left, over = 1 - table["blend_percent"] / 100, 1 - table["rival_over_linear_percent"] / 100
        job.background.append(
            "On data sets that were left out of its training, though they shaped its design, its "
            f"mean absolute error was {left.min():.2f} to {left.max():.2f} times that of the best "
            f"interpolator, and {(left * over).min():.2f} to {(left * over).max():.2f} times that "
            "of a straight line." + " So a line can be better." * bool((left * over).max() > 1)
        )
    if not low_hz * (1 - RATE_TOLERANCE) <= rate_hz <= high_hz * (1 + RATE_TOLERANCE):
        job.cautions.append(
            f"The blend was trained at {low_hz:.0f} to {high_hz:.0f} Hz, so its error at "
            f"{rate_hz:.4g} Hz is not known. Each estimate still lies between those of makima and "
            "the spline."
        )
