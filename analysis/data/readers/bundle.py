"""One recording from several files or sheets, as phones and some loggers write them."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.devices.device_files import is_device_file, read_device_file
from analysis.data.readers.messages import FileError, about, listed
from analysis.data.readers.parameter_use import check_parameters
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.parsing.table import Table, survey
from analysis.data.readers.parsing.track_files import is_track, read_track
from analysis.data.readers.samples import read_table
from analysis.data.readers.sensors.track import NAMES
from analysis.data.readers.sensors.units import idle_units
from analysis.data.readers.timing.clock import onto
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError

#: What a part is about, by its columns. The first of these that any part has is the recording.
_ROLES = {
    "main": ("acc", "front", "rear", "load"),
    "xyz": ("axis",),
    "gyr": ("gyr",),
    "track": tuple(NAMES),
    "gravity": ("gravity",),
}
#: Phone apps' own names for their files, the better first.
_USUAL = ("totalacceleration", "accelerometer", "raw data", "linear acceleration", "gyroscope")


class SeveralRecordings(FileError):
    """An archive, workbook or folder holds more than one recording."""


@dataclass(frozen=True)
class _Part:
    source: Source
    role: str
    #: None for a track or a device's own file.
    table: Table | None = None


def read_source(source: Source, options: ReadOptions) -> Recording:
    if is_track(source):
        return read_track(source, options)
    if is_device_file(source):
        return read_device_file(source, options)
    return read_table(survey(source, options), options)


def read_bundle(
    sources: list[Source],
    options: ReadOptions,
    where: str,
    packed: bool = True,
    shared: bool = False,
) -> Recording:
    """The main sensor's part, with gravity and a gyroscope from other parts if it lacks them.

    `packed` and `shared` are those of `check_parameters`.
    """
    if len(sources) > 1 or not shared:
        sources = _named(sources, "member", options.member if packed or sources[1:] else None)
        sources = _named(sources, "sheet", options.sheet)
    if len(sources) == 1:
        ignored = check_parameters(sources[0], options, packed, shared)
        recording = read_source(sources[0], options)
        return replace(recording, notes=(*recording.notes, *ignored))
    parts = _parts(sources, options)
    role = next(role for role in _ROLES if any(part.role == role for part in parts))
    main = _only(parts, role)
    if main is None:
        rivals = [part.source for part in parts if part.role == role]
        sheets = {source.sheet for source in rivals}
        parameter = "sheet" if all(sheets) and len(sheets) == len(rivals) else "member"
        names = [one.name if parameter == "member" else str(one.sheet) for one in rivals]
        raise SeveralRecordings(
            f"{where} holds several recordings: {listed(names)}. Choose one with -p {parameter}."
        )
    with about(f"{where}, {main.source.name}"):
        ignored = check_parameters(main.source, options, packed, shared)
        recording = read_source(main.source, options)
    used = [main.source]
    plain = for_another_sensor(options)
    for role, lacks in (("gravity", recording.gravity is False), ("gyr", not recording.has(*GYR))):
        if lacks and recording.has(*ACC) and (part := _only(parts, role)) and part.table:
            columns = [
                replace(c, kind="acc") if c.kind == "gravity" else c for c in part.table.columns
            ]
            with about(f"{where}, {part.source.name}"):
                other = read_table(replace(part.table, columns=columns), plain)
                recording = join(recording, other, part.source.name)
            used.append(part.source)
    # A unit that the main file has no use for may be the gyroscope's.
    idle = idle_units(ReadOptions(gyr_unit=options.gyr_unit), ()) if recording.has(*GYR) else []
    notes = [note for note in recording.notes if note not in idle]
    note = f"Read {listed(source.name for source in used)}"
    if rest := [source.name for source in sources if source not in used]:
        note += f", and not {listed(rest)}"
    return replace(recording, notes=(f"{note}.", *notes, *ignored))


def for_another_sensor(options: ReadOptions) -> ReadOptions:
    """Without the parameters that speak of the main file alone."""
    units = dict.fromkeys(f"{kind}_unit" for kind in ("acc", *NAMES) if options.unit(kind))
    return replace(options, gravity=None, columns=None, **units)


def join(recording: Recording, other: Recording, name: str) -> Recording:
    """Add another file's gyroscope, or else its gravity, at the recording's own times."""
    columns = GYR if other.has(*GYR) else ACC
    time = other.time_s + (other.origin_s - recording.origin_s)
    samples = recording.samples.copy(deep=False)
    for column in columns:
        values = onto(recording.time_s, time, other.array(column)[:, 0], 1.5 / other.rate_hz)
        if np.isnan(values).all():
            raise UserError(
                "Its times do not overlap the accelerometer's. Give the files of one recording."
            )
        samples[column] = values if columns == GYR else samples[column] + values
    what = "the gyroscope" if columns == GYR else "gravity"
    notes = [f"Added {what} from {listed([name])}, at the accelerometer's times by straight lines."]
    notes += [f"{listed([name])}: {note}" for note in other.notes if note not in recording.notes]
    gravity = recording.gravity if columns == GYR else True
    return replace(recording, samples=samples, gravity=gravity, notes=(*recording.notes, *notes))


def _named(sources: list[Source], parameter: str, wanted: str | None) -> list[Source]:
    """The sources of that name, or else those whose name contains it."""
    names = [(source.name if parameter == "member" else source.sheet or "") for source in sources]
    if not wanted or not any(names):
        return sources
    key = wanted.lower()
    pairs = [(name.lower(), source) for name, source in zip(names, sources, strict=True)]
    exact = [one for name, one in pairs if key in (name, PurePosixPath(name).name, one.stem)]
    if found := exact or [one for name, one in pairs if key in name]:
        return found
    raise UserError(f"It has no {parameter} '{wanted}'. Give one of: {listed(names, 20)}.")


def _parts(sources: list[Source], options: ReadOptions) -> list[_Part]:
    """The sources that hold samples. The others are empty, or describe the device."""
    parts, reasons = [], []
    for source in sources:
        if is_track(source) or is_device_file(source):
            parts.append(_Part(source, "track" if is_track(source) else "main"))
            continue
        try:
            table = survey(source, options)
        except UserError as error:
            reasons.append((source.size, f" {listed([source.name])}: {error}"))
            continue
        if role := next((role for role, kinds in _ROLES.items() if table.of(*kinds)), None):
            parts.append(_Part(source, role, table))
        else:
            reasons.append((source.size, f" Name the columns of {source.name} with -p columns."))
    if not parts:
        reason = max(reasons)[1] if reasons else " Give a table, a track or a device's own file."
        raise UserError(f"Nothing in it can be read as samples.{reason}")
    return parts


def _may_be_gauss(part: _Part) -> bool:
    """Whether nothing but a capital G speaks of acceleration, in its titles or its name."""
    columns = part.table.of("acc") if part.table and "acc" not in part.source.stem else []
    return bool(columns) and all(one.by_unit and re.search(r"\bG\b", one.title) for one in columns)


def _only(parts: list[_Part], role: str) -> _Part | None:
    """The one part in this role, or the best of one phone recording's."""
    found = [part for part in parts if part.role == role]
    found = [part for part in found if not _may_be_gauss(part)] or found
    if len(found) > 1 and len({PurePosixPath(part.source.name).parent for part in found}) == 1:
        best = next((name for name in _USUAL if any(p.source.stem == name for p in found)), None)
        found = [part for part in found if part.source.stem == best]
    return found[0] if len(found) == 1 else None
