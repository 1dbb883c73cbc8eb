"""A user's own data: one file, or a folder with a `recordings.csv` index."""

import dataclasses
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.read import read_recording
from analysis.data.readers.bundle import SeveralRecordings
from analysis.data.readers.messages import about
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.records import read_events, read_records
from analysis.data.readers.parsing.source import files_in
from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.parameters import build

INDEX = "recordings.csv"
#: The index's columns that name a file.
FILE_COLUMNS = ("file", "gyroscope_file", "events")
_OPTIONS = [field.name for field in dataclasses.fields(ReadOptions)]
#: The columns that say which samples a row is about.
_SELECTORS = ("file", "member", "sheet", "sensor", "columns", "only_rows")
_YES = ("yes", "true", "1")

Row = dict[str, str]


def read_recordings(path: Path, options: ReadOptions | None = None) -> list[Recording]:
    """The recordings that a folder's index lists, or the one recording of anything else."""
    options = options or ReadOptions()
    if (index := _index_of(path)) is None:
        return [_alone(path, options)]
    rows, notes = _rows(index, options.encoding)
    recordings = []
    for (line, row), name in zip(rows.items(), _names(rows), strict=True):
        with about(f"{index}, line {line}"):
            given = {key: row.pop(key) for key in _OPTIONS if key in row}
            (own,) = build([ReadOptions], dataclasses.asdict(options) | given)
        files = {key: index.parent / row.pop(key) for key in FILE_COLUMNS if key in row}
        recording = read_recording(files["file"], own, files.get("gyroscope_file"), shared=True)
        if "events" in files:
            with about(files["events"]):
                events, remarks = read_events(files["events"], recording, own)
            recording = replace(recording, events=events, notes=(*recording.notes, *remarks))
        simulated = row.pop("simulated", "").lower() in _YES
        recordings.append(
            replace(
                recording,
                name=name,
                participant=row.pop("participant"),
                dataset="simulated" if simulated else recording.dataset,
                meta={**recording.meta, **row},
                notes=(*recording.notes, *notes),
            )
        )
    return recordings


def input_files(path: Path, options: ReadOptions | None = None) -> dict[str, Path]:
    """Every file that `read_recordings` reads, by the name that a run record gives it."""
    if (index := _index_of(path)) is None:
        return _files(path, path.resolve().name if path.is_dir() else path.name)
    files = {INDEX: index}
    for row in _rows(index, options.encoding if options else None)[0].values():
        for name in (row[key] for key in FILE_COLUMNS if key in row):
            shown = _shown(name)
            while files.get(shown, index.parent / name) != index.parent / name:
                shown = f"_{shown}"
            files |= _files(index.parent / name, shown)
    return files


def write_recordings(recordings: Sequence[Recording], folder: Path) -> None:
    """Write a folder that `read_recordings` reads back."""
    rows = []
    for recording in recordings:
        row = {"file": f"{recording.name}.csv", "participant": recording.participant}
        row |= recording.meta
        (folder / row["file"]).parent.mkdir(parents=True, exist_ok=True)
        samples = recording.marked(recording.samples)
        samples.to_csv(folder / row["file"], index=False, float_format="%.10g")
        if recording.events is not None:
            row["events"] = f"{recording.name}_events.csv"
            recording.events.to_csv(folder / row["events"], index=False, float_format="%.10g")
        if recording.gravity is False:
            row["gravity"] = "no"
        if recording.dataset == "simulated":
            row["simulated"] = "yes"
        rows.append(row)
    pd.DataFrame(rows).to_csv(folder / INDEX, index=False)


def read_alone(path: Path, options: ReadOptions, *, shared: bool = False) -> Recording:
    """A file without its index, which still counts if it calls the file simulated.

    Version 0.1.0 marked its example files there alone.
    """
    recording = read_recording(path, options, shared=shared)
    try:
        index = pd.read_csv(path.with_name(INDEX), dtype=str)
        marks = index.loc[index["file"] == path.name, "simulated"].str.lower()
    except (OSError, ValueError, KeyError):
        return recording
    return replace(recording, dataset="simulated") if marks.isin(_YES).any() else recording


def _alone(path: Path, options: ReadOptions) -> Recording:
    try:
        recording = read_alone(path, options)
    except SeveralRecordings:
        if path.is_dir():
            raise UserError(
                f"{path} holds several recordings and has no {INDEX}. Add one with the columns "
                "file and participant; `compendium data example` writes a folder to copy from."
            ) from None
        raise
    return replace(recording, participant=recording.name)


def _index_of(path: Path) -> Path | None:
    if not path.exists():
        raise UserError(f"{path} does not exist. Give a file, or a folder with a {INDEX}.")
    with about(path):
        candidates = sorted(path.iterdir(), reverse=True) if path.is_dir() else [path]
    return next((one for one in candidates if one.name.lower() == INDEX and one.is_file()), None)


def _rows(index: Path, encoding: str | None) -> tuple[dict[int, Row], list[str]]:
    """The index's rows by line, without their empty cells."""
    with about(index):
        records = read_records(index, "file", "file and participant", encoding)
        if not records.rows:
            raise UserError("It lists no recording. Add a row for each file.")
    seen: dict[tuple[str | None, ...], int] = {}
    for line, row in records.rows.items():
        with about(f"{index}, line {line}"):
            for column in ("file", "participant"):
                if column not in row:
                    raise UserError(f"It has no '{column}'. Fill it in.")
            for column, cell in list(row.items()):
                if column in FILE_COLUMNS:
                    row[column] = _existing(index.parent, cell)
                elif re.search(r"_(hz|bpm|kg|m|cm|s|years)$", column):
                    if cell.lower() in text.MISSING:
                        del row[column]
                    elif (value := text.number(cell, records.decimal)) is not None:
                        row[column] = f"{value:.12g}"
                elif column not in _OPTIONS:
                    row[column] = text.tidy(cell)
            same = tuple(map(row.get, _SELECTORS))
            if seen.setdefault(same, line) != line:
                raise UserError(f"It names the same recording as line {seen[same]}. Remove one.")
    return records.rows, records.notes


def _existing(folder: Path, cell: str) -> str:
    """A path as it is on disk, also if it was typed on Windows, where case does not matter."""
    path = PurePosixPath(cell.replace("\\", "/"))
    if "\0" not in cell and len(cell) < 250:
        if (folder / path).exists():
            return path.as_posix()
        others = (folder / path).parent.glob("*")
        names = [other.name for other in others if _folded(other.name) == _folded(path.name)]
        if len(names) == 1:
            return path.with_name(names[0]).as_posix()
    raise UserError(f"It names {cell[:250]}, which is not there. Give a path from its own folder.")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()


def _names(rows: dict[int, Row]) -> list[str]:
    """Each row's file without its suffix, and with its line where two would be the same."""
    names = [re.sub(r"(?<=[^/])\.\w+(\.gz)?$", "", _shown(row["file"])) for row in rows.values()]
    return [
        name if names.count(name) == 1 else f"{name}_{line}"
        for line, name in zip(rows, names, strict=True)
    ]


def _shown(name: str) -> str:
    """A path without any folder outside the user's data, which a report should not show."""
    path = PurePosixPath(name)
    return path.name if path.is_absolute() or ".." in path.parts else name


def _files(path: Path, name: str) -> dict[str, Path]:
    if not path.is_dir():
        return {name: path}
    with about(path):
        return {f"{name}/{file.relative_to(path).as_posix()}": file for file in files_in(path)}
