"""GPX, TCX and FIT files."""

import re
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from analysis.data.options import ReadOptions
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.source import MAX_DOCUMENT_BYTES, Source, check_size
from analysis.data.readers.sensors.marks import blank_marks
from analysis.data.readers.sensors.track import NAMES, track_recording
from analysis.data.readers.sensors.units import factor
from analysis.data.readers.timing.dates import both_orders
from analysis.data.recording import Recording
from analysis.errors import UserError

#: Tags, attributes and FIT fields, in lower case and without their namespace.
_FIELDS = {
    "latitude": ("lat", "latitudedegrees", "position_lat"),
    "longitude": ("lon", "longitudedegrees", "position_long"),
    "distance_m": ("distance", "distancemeters"),
    "speed_mps": ("enhanced_speed", "speed"),
    "elevation_m": ("ele", "altitudemeters", "enhanced_altitude", "altitude"),
    "cadence_spm": ("runcadence", "cad", "cadence"),
    "heart_rate_bpm": ("hr", "heartrate", "heart_rate", "heartratebpm"),
}
_KNOWN = {name for names in _FIELDS.values() for name in names} | {"fractional_cadence"}
_DEGREES_PER_SEMICIRCLE = 180 / 2**31
#: Nobody keeps up this many strides a minute, so a higher median cadence counts steps.
_MOST_STRIDES_PER_MIN = 110


@dataclass
class _Log:
    points: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def is_track(source: Source) -> bool:
    head = source.head(200)
    bare = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return head[8:12] == b".FIT" or bool(re.match(rb"<(\?xml|!|[\w:]*(gpx|Training))", bare))


def read_track(source: Source, options: ReadOptions) -> Recording:
    check_size(source.size, MAX_DOCUMENT_BYTES)
    log = _fit(source) if source.head(12)[8:] == b".FIT" else _xml(source, options)
    if len(log.points) < 2:
        raise UserError("It has fewer than two track points. Export the activity as GPX or TCX.")
    points = pd.DataFrame(log.points)
    channels = {"stretch": points["stretch"].to_numpy(dtype=float)}
    for name, keys in _FIELDS.items():
        if key := next((key for key in keys if key in points and points[key].notna().any()), None):
            values = points[key].to_numpy(dtype=float)
            channels[name] = np.where(np.abs(values) < 1e12, values, np.nan)
            log.notes += blank_marks(name, channels[name])
    if (cadence := channels.get(NAMES["cadence"])) is not None and (cadence > 0).any():
        if "fractional_cadence" in points:
            cadence += points["fractional_cadence"].fillna(0).to_numpy(dtype=float)
        strides = np.median(cadence[cadence > 0]) <= _MOST_STRIDES_PER_MIN
        unit = options.cadence_unit or ("strides/min" if strides else "steps/min")
        cadence *= factor("cadence", unit) or 1.0
        log.notes.append(f"Cadence was read as {unit} (see -p cadence_unit).")
    time = None
    if "time" in points:
        time = both_orders(points["time"])[0]
    else:
        channels["stretch"][:] = 0  # a route's legs join up
    return track_recording(time, channels, log.notes)


def _xml(source: Source, options: ReadOptions) -> _Log:
    log, stretch, lap_has_track = _Log(), 0, False
    route: list[dict[str, Any]] = []
    encoding, _ = text.encoding_of(source.head(text.HEAD_BYTES), options.encoding)
    with text.open_text(source, encoding) as stream:
        blank = len(head := stream.read(200)) - len(head.lstrip())
        stream.seek(0)
        stream.read(blank)
        try:
            for event, element in ElementTree.iterparse(stream, ("start", "end")):
                tag = _local(element.tag)
                if event == "start":
                    # A TCX file starts a track with each lap, and another after each pause.
                    stretch += tag == "trkseg" or (tag == "track" and lap_has_track)
                    lap_has_track = tag == "track" or (lap_has_track and tag != "lap")
                elif tag in ("trkpt", "trackpoint", "rtept"):
                    points = route if tag == "rtept" else log.points
                    points.append(_point(element) | {"stretch": stretch})
                    element.clear()
        except DefusedXmlException:
            raise UserError(
                "It defines XML entities, which are not expanded. Export it again without them."
            ) from None
        except ElementTree.ParseError as error:
            raise UserError(
                f"Its XML is damaged or cut short ({error}). Export it again."
            ) from None
    log.points = log.points or route
    return log


def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()


def _point(element: Any) -> dict[str, Any]:
    cells = {_local(name): value for name, value in element.attrib.items()}
    cells |= {_local(child.tag): "".join(child.itertext()).strip() for child in element.iter()}
    point: dict[str, Any] = {name: text.number(cells[name]) for name in _KNOWN & set(cells)}
    return point | ({"time": cells["time"]} if cells.get("time") else {})


def _fit(source: Source) -> _Log:
    import fitdecode

    log, stretch = _Log(), 0
    try:
        with source.open() as stream, warnings.catch_warnings(action="ignore"):
            for frame in fitdecode.FitReader(stream, check_crc=fitdecode.CrcCheck.RAISE):
                if not isinstance(frame, fitdecode.FitDataMessage):
                    continue
                values = {one.name: one.value for one in frame.fields if one.value is not None}
                if frame.name == "record":
                    log.points.append(_record(values) | {"stretch": stretch})
                elif frame.name == "event" and values.get("event") == "timer":
                    stretch += values.get("event_type") == "start"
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
        if name in _KNOWN and isinstance(value, int | float)
    }
    stamp = values.get("timestamp")
    if isinstance(stamp, int):  # seconds since the device was switched on
        stamp = pd.Timestamp(stamp, unit="s")
    return point | ({"time": str(stamp)} if stamp is not None else {})
