"""A user's own data: one file, or a folder with a `recordings.csv` index."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.read import read_recording
from analysis.data.recording import Recording
from analysis.errors import UserError

INDEX = "recordings.csv"


def read_recordings(path: Path, options: ReadOptions | None = None) -> list[Recording]:
    """The recordings of a folder, or the one recording of a file."""
    if (index := _index_of(path)) is None:
        recording = read_recording(path, options)
        return [replace(recording, participant=recording.name)]
    recordings = []
    for row in _rows(index):
        file, events = row.pop("file"), row.pop("events", None)
        recording = read_recording(index.parent / file, options)
        recordings.append(
            replace(
                recording,
                name=Path(file).with_suffix("").as_posix(),
                participant=row.pop("participant"),
                dataset="simulated" if row.pop("simulated", "") == "yes" else "own",
                meta=row,
                events=pd.read_csv(index.parent / events) if events else None,
            )
        )
    return recordings


def input_files(path: Path) -> dict[str, Path]:
    """Every file that `read_recordings` reads, by the name that a run record gives it."""
    if (index := _index_of(path)) is None:
        return {path.name: path}
    names = [row[key] for row in _rows(index) for key in ("file", "events") if key in row]
    return {INDEX: index} | {name: index.parent / name for name in names}


def write_recordings(recordings: Sequence[Recording], folder: Path) -> None:
    """Write a folder that `read_recordings` reads back."""
    rows = []
    for recording in recordings:
        row = {"file": f"{recording.name}.csv", "participant": recording.participant}
        row |= recording.meta
        recording.samples.to_csv(folder / row["file"], index=False, float_format="%.10g")
        if recording.events is not None:
            row["events"] = f"{recording.name}_events.csv"
            recording.events.to_csv(folder / row["events"], index=False, float_format="%.10g")
        if recording.dataset == "simulated":
            row["simulated"] = "yes"
        rows.append(row)
    pd.DataFrame(rows).to_csv(folder / INDEX, index=False)


def _index_of(path: Path) -> Path | None:
    if not path.exists():
        raise UserError(f"{path} does not exist. Give a file, or a folder with a {INDEX}.")
    if path.is_file():
        return path if path.name == INDEX else None
    if not (path / INDEX).is_file():
        raise UserError(
            f"{path} has no {INDEX}. Add one with the columns file and participant; "
            "`compendium data example` writes a folder to copy from."
        )
    return path / INDEX


def _rows(index: Path) -> list[dict[str, str]]:
    """The index's rows, without their empty cells."""
    table = pd.read_csv(index, dtype=str, keep_default_na=False)
    rows = [{str(k): v for k, v in row.items() if v} for row in table.to_dict("records")]
    if not rows:
        raise UserError(f"{index} lists no recording. Add a row for each file.")
    for line, row in enumerate(rows, start=2):
        for column in ("file", "participant"):
            if column not in row:
                raise UserError(f"Line {line} of {index} has no '{column}'. Fill it in.")
        for column in ("file", "events"):
            if column in row and not (index.parent / row[column]).is_file():
                raise UserError(f"Line {line} of {index} names {row[column]}, which is not there.")
    return rows
