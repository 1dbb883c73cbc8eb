"""A device's own file to a recording."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.readers.devices.actigraph import read_gt3x
from analysis.data.readers.devices.axivity import read_cwa
from analysis.data.readers.devices.blocks import RATE_TOLERANCE, Blocks
from analysis.data.readers.devices.geneactiv import read_bin
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.sensors.filler import blank_filler
from analysis.data.readers.sensors.motion import gravity_length
from analysis.data.readers.timing.clock import regularise
from analysis.data.readers.timing.evidence import some_rows
from analysis.data.recording import ACC, Recording
from analysis.errors import UserError

#: By what a file starts with. `unpack` leaves no other zip archive whole than a .gt3x file.
_DEVICES: dict[bytes, tuple[str, Callable[[Source], Blocks]]] = {
    rb"MD\xfc\x03": ("an Axivity .cwa", read_cwa),
    rb"PK\x03\x04": ("an ActiGraph .gt3x", read_gt3x),
    rb"Device Identity\r?\n": ("a GENEActiv .bin", read_bin),
}


def is_device_file(source: Source) -> bool:
    return _device(source) is not None


def read_device_file(source: Source, options: ReadOptions) -> Recording:
    device = _device(source)
    assert device
    blocks = device[1](source).without_copies()
    time, channels = blocks.time_s(), blocks.channels
    notes = [f"It is {device[0]} file, set to {blocks.set_hz:.5g} Hz.", *blocks.notes]
    if len(time) < 2:
        raise UserError("It has fewer than two samples. Give a longer recording.")
    if len(back := np.flatnonzero(time[1:] <= time[:-1])):
        raise UserError(
            f"Its clock goes back after {back[0] + 1:,} samples: it was reset, or the file is "
            "damaged. Export it as CSV from the device's own software, and split it there."
        )
    if not options.keep_filler:
        notes += blank_filler(time, channels, "g")
    summary = {"samples": float(len(time)), "duration_s": float(time[-1])}
    clocked = regularise(time, channels, blocks.set_hz)
    if abs(clocked.rate_hz / blocks.set_hz - 1) > RATE_TOLERANCE:
        raise UserError("Its times do not fit its sampling rate. Copy it from the device again.")
    axes = [clocked.channels[name][some_rows(len(clocked.time_s))] for name in ACC]
    if gravity_length(axes, clocked.rate_hz, "g") != 1:
        notes.append("Its acceleration shows no steady 1 g. Check the device's calibration.")
    return Recording(
        "",
        pd.DataFrame({"time_s": clocked.time_s} | clocked.channels, copy=False),
        clocked.rate_hz,
        gravity=options.gravity is not False,
        notes=(*notes, *clocked.notes),
        origin_s=float(blocks.starts_s[0]),
        summary=summary,
    )


def _device(source: Source) -> tuple[str, Callable[[Source], Blocks]] | None:
    head = source.head(20)
    return next((device for start, device in _DEVICES.items() if re.match(start, head)), None)
