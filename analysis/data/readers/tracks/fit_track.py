"""FIT files."""

import warnings
from datetime import datetime
from typing import Any

import pandas as pd

from analysis.data.readers.parsing.source import Source
from analysis.data.readers.tracks.log import KNOWN, Log
from analysis.errors import UserError

_DEGREES_PER_SEMICIRCLE = 180 / 2**31
_TICKS_PER_S = 1024


def read_fit(source: Source) -> Log:
    import fitdecode

    log, stretch, strap = Log(), 0, _Strap()
    try:
        with source.open() as stream, warnings.catch_warnings(action="ignore"):
            for frame in fitdecode.FitReader(stream, check_crc=fitdecode.CrcCheck.RAISE):
                log.count_others(1)
                if not isinstance(frame, fitdecode.FitDataMessage):
                    continue
                values = {one.name: one.value for one in frame.fields if one.value is not None}
                if frame.name == "record":
                    if point := _record(values):
                        log.count_point()
                        log.points.append(point | {"stretch": stretch, "part": 0})
                elif frame.name == "event" and values.get("event") == "timer":
                    stretch += values.get("event_type") == "start"
                elif frame.name == "hr":
                    log.beats += strap.beats(frame, values)
                elif frame.name in ("sport", "session"):
                    log.sports.add(str(values.get("sport", "")))
                if frame.name in ("hr", "hrv") or "avg_heart_rate" in values:
                    log.other_heart_rate = True
    except fitdecode.FitEOFError:
        log.notes.append("The file is cut short; the points before the cut were read.")
    except (UserError, MemoryError):
        raise
    except Exception:  # the decoder meets damage with errors of every kind
        raise UserError("The FIT file is damaged. Copy it from the device again.") from None
    return log


def _record(values: dict[str, Any]) -> dict[str, Any]:
    point: dict[str, Any] = {
        name: value * (_DEGREES_PER_SEMICIRCLE if name.startswith("position") else 1)
        for name, value in values.items()
        if name in KNOWN and isinstance(value, int | float)
    }
    stamp = values.get("timestamp")
    if isinstance(stamp, int):  # seconds since the device was switched on
        stamp = pd.Timestamp(stamp, unit="s")
    return point | ({"time": str(stamp)} if stamp is not None else {})


class _Strap:
    """A chest strap stamps its beats on a clock of its own, which some messages tie to the date.

    The others hold only the last 12 bits of each stamp.
    """

    def __init__(self) -> None:
        self.ticks = 0
        self.zero_s: float | None = None

    def beats(self, frame: Any, values: dict[str, Any]) -> list[tuple[float, float]]:
        written = {one.name: one.raw_value for one in frame.fields if one.field_def}
        stamps = _several(written.get("event_timestamp"))
        self.ticks = stamps[-1] if stamps and stamps[-1] is not None else self.ticks
        if packed := bytes(_several(written.get("event_timestamp_12"))):
            bits = int.from_bytes(packed, "little")
            for place in range(0, 8 * len(packed) - 11, 12):
                self.ticks += ((bits >> place) - self.ticks) % 4096
                stamps.append(self.ticks)
        if (when := values.get("timestamp")) is not None:
            stamps = stamps or [self.ticks]
            seconds = when.timestamp() if isinstance(when, datetime) else when
            seconds += values.get("fractional_timestamp", 0)
            self.zero_s = seconds - (stamps[0] or 0) / _TICKS_PER_S
        if self.zero_s is None:
            return []
        pairs = zip(stamps, _several(written.get("filtered_bpm")), strict=False)
        return [
            (self.zero_s + at / _TICKS_PER_S, bpm) for at, bpm in pairs if bpm and at is not None
        ]


def _several(value: Any) -> list[Any]:
    return [] if value is None else list(value) if isinstance(value, tuple | bytes) else [value]
