"""FIT files."""

import io
import warnings
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from analysis.data.readers.parsing.source import Source
from analysis.data.readers.tracks.fit_points import EPOCH_S, FIRST_DATE, Values, split_off_points
from analysis.data.readers.tracks.log import KNOWN, Log
from analysis.errors import UserError

_DEGREES_PER_SEMICIRCLE = 180 / 2**31
_TICKS_PER_S = 1024
_NUMBER = (int, float)


def read_fit(source: Source) -> Log:
    import fitdecode

    content = source.head(source.size)
    split = split_off_points(content, log := Log())
    log, stretch, strap = log if split else Log(), 0, _Strap()
    try:
        with warnings.catch_warnings(action="ignore"):
            for frame, values in _quickly(*split) if split else _plainly(content, log):
                if frame is None:
                    if point := _record(values, log):
                        log.points.append(point | {"stretch": stretch, "part": 0})
                    continue
                if frame.name == "event" and values.get("event") == "timer":
                    stretch += values.get("event_type") == "start"
                elif frame.name == "hr":
                    log.beats += strap.beats(frame, values)
                elif frame.name in ("sport", "session"):
                    log.sports.add(str(values.get("sport", "")))
                elif frame.name == "field_description" and "field_name" in values:
                    log.unused |= {str(values["field_name"])} - KNOWN
                if frame.name in ("hr", "hrv") or "avg_heart_rate" in values:
                    log.other_heart_rate = True
    except fitdecode.FitEOFError:
        log.notes.append("The file is cut short; the points before the cut were read.")
    except (UserError, MemoryError):
        raise
    except Exception:  # the decoder meets damage with errors of every kind
        raise UserError("The FIT file is damaged. Copy it from the device again.") from None
    return log


def _plainly(content: bytes, log: Log) -> Iterator[tuple[Any, Values]]:
    """Each message and its values, all by fitdecode. A point comes without its message."""
    import fitdecode

    for frame in fitdecode.FitReader(io.BytesIO(content), check_crc=fitdecode.CrcCheck.RAISE):
        log.count_others(1)
        if not isinstance(frame, fitdecode.FitDataMessage):
            continue
        if frame.name != "record":
            yield frame, _values(frame)
            continue
        log.count_point()
        values = {name: one for name, one in _values(frame).items() if "unknown" not in name}
        yield None, values | {"timestamp": frame.get_raw_value("timestamp", fallback=None)}


def _quickly(rest: bytes, order: list[Values | None]) -> Iterator[tuple[Any, Values]]:
    """The same, from what `split_off_points` gave."""
    import fitdecode

    frames = fitdecode.FitReader(io.BytesIO(rest), check_crc=fitdecode.CrcCheck.DISABLED)
    others = (frame for frame in frames if isinstance(frame, fitdecode.FitDataMessage))
    for point in order:
        yield (frame := next(others), _values(frame)) if point is None else (None, point)


def _values(frame: Any) -> Values:
    return {one.name: one.value for one in frame.fields if one.value is not None}


def _record(values: Values, log: Log) -> Values:
    stamp = values.pop("timestamp", None)
    log.unused |= values.keys() - KNOWN
    point = {
        name: one for name, one in values.items() if name in KNOWN and isinstance(one, _NUMBER)
    }
    for name in ("position_lat", "position_long"):
        if name in point:
            point[name] *= _DEGREES_PER_SEMICIRCLE
    if not isinstance(stamp, _NUMBER):
        return point
    return point | {
        "time": str(datetime.fromtimestamp(stamp + EPOCH_S * (stamp >= FIRST_DATE), UTC))
    }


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
