"""One recording from a file as its device wrote it, or from a folder of one recording's files."""

from dataclasses import replace
from pathlib import Path, PurePosixPath

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.bundle import for_another_sensor, join, read_bundle
from analysis.data.readers.messages import about, count
from analysis.data.readers.parsing.source import Source, file_source, files_in, unpack
from analysis.data.readers.sensors.units import idle_units
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError

#: Acceleration that is logged more slowly than this is a summary of samples.
SLOWEST_RAW_HZ = 2.0
#: Sensor Logger says here whether it converted Apple's units.
METADATA = "Metadata.csv"


def read_recording(
    path: Path,
    options: ReadOptions | None = None,
    gyroscope: Path | None = None,
    *,
    shared: bool = False,
) -> Recording:
    """Samples in plain names and units on a regular clock, with notes on what that took.

    `gyroscope` is a second file on the same clock. What cannot be read, or can be read in two
    ways, raises a UserError that names the parameter that settles it. So does a parameter that the
    file's format ignores, unless the options are `shared` with other files.
    """
    options = options or ReadOptions()
    recording = _read(path, options, shared)
    if gyroscope is not None:
        other = _read(gyroscope, for_another_sensor(options), shared=True)
        idle = idle_units(ReadOptions(gyr_unit=options.gyr_unit), ())
        recording = replace(recording, notes=tuple(n for n in recording.notes if n not in idle))
        with about(gyroscope):
            if not (other.has(*GYR) and recording.has("time_s")):
                raise UserError("It adds no gyroscope to a timed recording. Check the two files.")
            recording = join(recording, other, gyroscope.name)
    name = path.resolve().name if path.is_dir() else Path(path.name.removesuffix(".gz")).stem
    return replace(recording, name=name, notes=(*recording.notes, *_remarks(recording)))


def _read(path: Path, options: ReadOptions, shared: bool) -> Recording:
    with about(path):
        sources: list[Source] = []
        if not path.is_dir():
            sources = unpack(file_source(path, path.name))
        else:
            for file in files_in(path):
                with about(file):
                    sources += unpack(file_source(file, file.relative_to(path).as_posix()))
        itself = path.name.removesuffix(".gz")
        packed = path.is_dir() or any(
            one.name not in (path.name, itself, f"{itself} [{one.sheet}]") for one in sources
        )
        return read_bundle(_with_metadata(sources, path), options, str(path), packed, shared)


def _with_metadata(sources: list[Source], path: Path) -> list[Source]:
    """Give each source the `METADATA` of its folder, in the archive or on disk."""
    files = [one for one in sources if PurePosixPath(one.name).name == METADATA]
    if not files and path.is_file() and (beside := path.with_name(METADATA)).is_file():
        files = [file_source(beside, METADATA)] if sources and sources[0].path else []
    texts = {PurePosixPath(one.name).parent: one.head(4096) for one in files}
    return [
        replace(one, metadata=texts.get(PurePosixPath(one.name).parent, b"").decode("latin-1"))
        for one in sources
    ]


def _remarks(recording: Recording) -> list[str]:
    """What a user should know of the result, however it was read."""
    notes = []
    if len(gaps := recording.gaps_s):
        notes.append(f"It has {count(len(gaps), 'gap')}, of {gaps.sum():,.2f} s in all.")
    lost = np.zeros(len(recording), dtype=bool)
    for channel in recording.channels:
        lost |= np.isnan(recording.samples[channel].to_numpy())
    if lost.any():
        notes.append(f"A value is missing from {count(lost.sum(), 'sample')}.")
    if recording.gravity is False:
        notes.append("Its acceleration does not include gravity (see -p gravity).")
    if recording.has(*ACC) and recording.rate_hz < SLOWEST_RAW_HZ:
        notes.append(
            f"At {recording.rate_hz:.3g} Hz its rows are probably summaries, not raw samples. "
            "Export the raw data if the device has them."
        )
    return notes
