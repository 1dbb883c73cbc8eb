"""Axivity AX3 and AX6 `.cwa` files, decoded by actfast."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from analysis.data.readers.devices.blocks import Blocks, damage_notes
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing.source import Source
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

_SECTOR_BYTES = 512


def read_cwa(source: Source) -> Blocks:
    decoded = _decoded(source)
    samples, sectors = (decoded["timeseries"][f"{one}_frequency"] for one in ("high", "low"))
    stamps_ns, starts_ns = samples.pop("datetime"), np.sort(sectors["datetime"])
    if len(stamps_ns) < 2:
        raise UserError("It holds no samples. Download the recording from the device again.")
    # The library spaces a sector's samples at the set rate, which is not the true one.
    set_hz = 1e9 / max(1, np.median(np.diff(stamps_ns[:100])))
    firsts = np.flatnonzero(
        starts_ns.take(starts_ns.searchsorted(stamps_ns), mode="clip") == stamps_ns
    )
    firsts = firsts[np.r_[(np.diff(stamps_ns[firsts]) != 0) | (np.diff(firsts) > 20), True]]
    firsts[0] = 0
    starts_s, sizes = stamps_ns[firsts] / 1e9, np.diff(firsts, append=len(stamps_ns))
    del stamps_ns
    channels: dict[str, np.ndarray] = {}
    for names, key in ((ACC, "acceleration"), (GYR, "gyroscope")):
        if key in samples:
            axes = samples.pop(key).T
            channels |= {name: axis.astype(float) for name, axis in zip(names, axes, strict=True)}
    notes = damage_notes(len(decoded["warnings"]), "sector")
    if others := sorted({*samples, *sectors} - {"datetime"}):
        notes.append(f"Values not used: {listed(others)}.")
    if source.size % _SECTOR_BYTES:
        notes.append("The file is cut short; the samples before the cut were read.")
    return Blocks(starts_s, sizes, set_hz, channels, notes)


def _decoded(source: Source) -> Any:
    import actfast

    with tempfile.TemporaryDirectory() as scratch:
        path = source.path or Path(scratch, "unpacked.cwa")
        if source.path is None:  # the library takes only a path
            with source.open() as packed, path.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
        try:
            return actfast.read(path, lenient=True)
        except (KeyboardInterrupt, MemoryError):
            raise
        except BaseException:  # a panic in the library's Rust code is not an Exception
            raise UserError(
                "The .cwa file is damaged. Download it again, or export it as CSV from OmGui."
            ) from None
