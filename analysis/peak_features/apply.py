"""`compendium apply peak_features`: one recording's peaks and, with a model, its activities."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.errors import UserError
from analysis.peak_features.method import codec
from analysis.peak_features.method.detector import window_samples
from analysis.peak_features.method.inputs import Signal, signals_of
from analysis.peak_features.method.model import Model, Recogniser, load
from analysis.peak_features.method.parameters import Method, Selection
from analysis.report.spreadsheet import write_csv

PEAK_COLUMNS = ["time_s", "width_s", "height_g", "mean_g"]
ROWS_AT_A_TIME = 100_000
#: The number of peaks depends on the rate, so a model's rate must be met to within this share.
RATE_TOLERANCE = 0.2


def apply(job: Application) -> list[str]:
    from analysis.peak_features.page import overview  # brings in matplotlib
    from analysis.report import traces

    method, signals, table = job.settings.of(Method), signals_of(job.recording), None
    if job.model is None:
        lines = write_peaks(signals, method, job.out, job.cautions)
    else:
        lines, table = _recognise(job, load(job.model), signals)
    sent = codec.PeakFile.from_bytes((job.out / "peaks.bin").read_bytes())
    draw = partial(overview.draw, job.recording, sent, table)
    traces.write_picture(job.out / traces.OVERVIEW, job.recording, draw)
    return lines


def _recognise(
    job: Application, model: Model, signals: Sequence[Signal]
) -> tuple[list[str], pd.DataFrame]:
    """Write the peaks under the model's parameters, and the activities."""
    values = asdict(job.settings.of(Method))
    method = replace(model.method, **{name: values[name] for name in job.given & set(values)})
    placement = _placement(model, job)
    recogniser = model.placements[placement]
    lines = write_peaks(signals, method, job.out, job.cautions)
    slowed = [signal.near(recogniser.rate_hz) for signal in signals]
    table = activities(slowed, recogniser, method)
    write_csv(table, job.out / "activities.csv")
    shares = table["activity"].value_counts(normalize=True).head(3)
    commonest = ", ".join(f"{activity} {share:.0%}" for activity, share in shares.items())
    lines.append(
        f"{len(table):,} windows, by the model for '{placement}'. The commonest: {commonest}."
        if len(table)
        else f"activities.csv is empty: no {method.window_s:g} s are free of gaps."
    )
    if (rate_hz := slowed[0].rate_hz) < job.recording.rate_hz:
        job.background.append(
            f"Activities come from the peaks at {rate_hz:.4g} Hz, nearer the model's rate."
        )
    job.background.append(
        f"Every window gets one of the model's activities: {', '.join(recogniser.activities)}."
    )
    job.cautions.extend(_cautions(job, model, recogniser, method, rate_hz))
    return lines, table


def write_peaks(
    signals: Sequence[Signal], method: Method, out: Path, cautions: list[str] | None = None
) -> list[str]:
    """Write `peaks.csv` with the values as detected, and `peaks.bin` with those that are sent.

    Returns the result in words, with any caution unless `cautions` is given to take it.
    """
    start_s, streams, count, saturated = signals[0].start_s, {}, 0, 0
    with (out / "peaks.csv").open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(["axis", *PEAK_COLUMNS]) + "\n")
        for column, axis in enumerate(codec.AXES):
            sent = np.concatenate([_sense(signal, column, start_s, method) for signal in signals])
            streams[axis] = codec.encode(sent, method)
            saturated += int(codec.saturated(sent, method).sum())
            for first in range(0, len(sent), ROWS_AT_A_TIME):
                rows = sent[first : first + ROWS_AT_A_TIME]
                rows = rows[rows["width_s"] > 0]
                rows["time_s"] += start_s
                line = f"{axis},%.4f,%.4f,%.4f,%.4f\n"
                file.writelines(line % row for row in rows[PEAK_COLUMNS].tolist())
                count += len(rows)
    size = (out / "peaks.bin").write_bytes(codec.PeakFile(streams, method, start_s).to_bytes())
    records = sum(map(len, streams.values())) // codec.RECORD.itemsize
    raw = codec.RAW_SAMPLE_BYTES * sum(len(signal.samples_g) for signal in signals)
    lines = [
        f"{count:,} peaks beyond {method.epsilon_g:g} g from the mean of {method.window_s:g} s.",
        f"peaks.bin has {size:,} bytes, {size / raw:.1%} of the raw samples' {raw:,}.",
    ]
    if method.method == "drift":
        drifts = records - count - len(codec.AXES) * len(signals)
        lines.append(f"It includes {drifts:,} records of a mean that drifted {method.drift_g:g} g.")
    if saturated:
        (lines if cautions is None else cautions).append(
            f"{saturated:,} records have a value that does not fit its byte, and hold the limit. "
            "Raise width_step_s, height_step_g or mean_step_g to widen the range."
        )
    return lines


def activities(signals: Sequence[Signal], recogniser: Recogniser, method: Method) -> pd.DataFrame:
    """A row for each window. None spans a gap."""
    rate_hz = signals[0].rate_hz
    found = [recogniser.recognise(signal, method) for signal in signals]
    start_s = np.concatenate(
        [one.start_s + starts / rate_hz for one, (starts, _) in zip(signals, found, strict=True)]
    )
    end_s = start_s + window_samples(method.window_s, rate_hz) / rate_hz
    names = np.array(recogniser.activities, dtype=object)
    chosen = names[np.concatenate([positions for _, positions in found])]
    return pd.DataFrame({"start_s": start_s.round(4), "end_s": end_s.round(4), "activity": chosen})


def _sense(signal: Signal, axis: int, origin_s: float, method: Method) -> np.ndarray:
    sent = codec.sense(signal.samples_g[:, axis], signal.rate_hz, method)
    sent["time_s"] += signal.start_s - origin_s
    return sent


def _placement(model: Model, job: Application) -> str:
    """The one given, the model's only one, or the only one that the file's name holds."""
    known, wanted = list(model.placements), job.settings.of(Selection).placement
    named = [
        placement
        for placement in known
        if f"_{_words(placement)}_" in f"_{_words(job.recording.name)}_"
    ]
    choices = [wanted] if wanted is not None else known if len(known) == 1 else named
    if len(choices) != 1 or choices[0] not in known:
        raise UserError(
            f"The model knows sensors at: {', '.join(known)}. Say which of them "
            f"{job.recording.name} is from, as in `-p placement {known[0]}`."
        )
    return choices[0]


def _words(name: str) -> str:
    return "".join(letter if letter.isalnum() else "_" for letter in name.casefold())


def _cautions(
    job: Application, model: Model, recogniser: Recogniser, method: Method, rate_hz: float
) -> list[str]:
    """Each way in which the recording or the parameters are not what the model learnt from."""
    trained = model.method
    # Records of drift only make the held mean truer, so they suit a model of the paper's method.
    drift: dict[str, Any] = (
        {"method": "paper", "drift_g": trained.drift_g} if trained.method == "paper" else {}
    )
    doubts = {
        f"it was trained at {recogniser.rate_hz:.4g} Hz, not {rate_hz:.4g} Hz": (
            abs(rate_hz / recogniser.rate_hz - 1) > RATE_TOLERANCE
        ),
        "only one of this file and its training data includes gravity": (
            {model.gravity, job.recording.gravity} == {True, False}
        ),
        "it was trained with other parameters": (
            replace(method, hop_s=trained.hop_s, **drift) != trained
        ),
        "its SVM did not converge": not recogniser.converged,
    }
    return [f"Doubt the model's activities: {why}." for why, holds in doubts.items() if holds]
