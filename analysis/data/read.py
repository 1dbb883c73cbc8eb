"""One recording from a file as its device wrote it, or from a folder of one recording's files."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.bundle import join, read_bundle
from analysis.data.readers.messages import about, count
from analysis.data.readers.parsing.source import Source, file_source, files_in, unpack
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError

#: Acceleration that is logged more slowly than this is a summary of samples.
SLOWEST_RAW_HZ = 2.0


def read_recording(
    path: Path, options: ReadOptions | None = None, gyroscope: Path | None = None
) -> Recording:
    """Samples in plain names and units on a regular clock, with notes on what that took.

    `gyroscope` is a second file on the same clock. What cannot be read, or can be read in two
    ways, raises a UserError that names the parameter that settles it.
    """
    options = options or ReadOptions()
    recording = _read(path, options)
    if gyroscope is not None:
        other = _read(gyroscope, replace(options, columns=None, acc_unit=None))
        with about(gyroscope):
            if not (other.has(*GYR) and recording.has("time_s")):
                raise UserError("It adds no gyroscope to a timed recording. Check the two files.")
            recording = join(recording, other, gyroscope.name)
    name = path.resolve().name if path.is_dir() else Path(path.name.removesuffix(".gz")).stem
    return replace(recording, name=name, notes=(*recording.notes, *_remarks(recording)))


def _read(path: Path, options: ReadOptions) -> Recording:
    with about(path):
        sources: list[Source] = []
        if not path.is_dir():
            sources = unpack(file_source(path, path.name))
        else:
            for file in files_in(path):
                with about(file):
                    sources += unpack(file_source(file, file.relative_to(path).as_posix()))
        return read_bundle(sources, options, str(path))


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
