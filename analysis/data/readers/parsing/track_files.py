"""GPX, TCX and FIT files."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing.source import MAX_DOCUMENT_BYTES, Source, check_size
from analysis.data.readers.sensors.marks import blank_marks
from analysis.data.readers.sensors.track import NAMES, moving_speed_mps, track_recording
from analysis.data.readers.sensors.units import factor, idle_units
from analysis.data.readers.timing.clock import Channels, onto
from analysis.data.readers.timing.dates import both_orders
from analysis.data.readers.timing.track_stamps import settle_stamps
from analysis.data.readers.tracks.fit_track import read_fit
from analysis.data.readers.tracks.log import FIELDS, Log
from analysis.data.readers.tracks.xml_track import read_xml
from analysis.data.recording import Recording
from analysis.errors import UserError

#: Sports that are not walking, by words in their names.
_SPORTS = {
    "cycling": r"bik|cycl|(?<!st)ride",
    "swimming": r"swim",
    "running": r"run|jog",
    "skiing or skating": r"(?<![a-z])ski|skat|snowboard",
    "rowing or paddling": r"(?<![a-z])row|paddl|kayak|canoe",
    "driving": r"driv|motor",
}
_ON_FOOT = {"walking": r"walk", "hiking": r"hik"}
#: Strava's older GPX files give the sport as a number.
_NUMBERED = {"1": "cycling", "4": "hiking", "9": "running", "10": "walking"}
_UNSTATED = ("other", "generic", "unknown", "all")
#: A lower median cadence counts strides, and a higher one steps. Between them, the speed decides.
_EITHER_PER_MIN = (55, 120)
#: Without a speed: nobody keeps up more strides a minute than this.
_MOST_STRIDES_PER_MIN = 110
#: A step's length over the cadence, in m per step a minute. People keep to about this at any speed.
_WALK_RATIO = 0.0065
_RUNNING_SPM = 180
_LONGEST_BEAT_S = 5.0


def is_track(source: Source) -> bool:
    head = source.head(200)
    bare = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    markup = rb"<(\?xml|!|[\w:]*(gpx|Training|kml|html))"
    return head[8:12] == b".FIT" or bool(re.match(markup, bare))


def is_fit(source: Source) -> bool:
    return source.head(12)[8:] == b".FIT"


def drops_time(options: ReadOptions) -> bool:
    """Whether `-p columns time=-` was given, which is all that it can say of a track file."""
    return (options.columns or "").replace(" ", "").lower() == "time=-"


def read_track(source: Source, options: ReadOptions) -> Recording:
    check_size(source.size, MAX_DOCUMENT_BYTES)
    log = read_fit(source) if is_fit(source) else read_xml(source, options.encoding)
    if len(log.points) < 2:
        raise UserError("It has fewer than two track points. Export the activity as GPX or TCX.")
    points = pd.DataFrame(log.points)
    time = both_orders(points["time"])[0] if "time" in points else None
    channels: Channels = {}
    for name, keys in FIELDS.items():
        if found := [points[key].to_numpy(dtype=float) for key in keys if key in points]:
            values = found[0]
            for other in found[1:]:
                values = np.where(np.isnan(values), other, values)
            if np.isfinite(values).any():
                channels[name] = np.where(np.abs(values) < 1e12, values, np.nan)
                log.notes += blank_marks(name, channels[name])
    if "cadence_spm" in channels and "fractional_cadence" in points:
        channels["cadence_spm"] += points["fractional_cadence"].fillna(0).to_numpy(dtype=float)
    for kind in ("speed", "distance", "elevation"):
        if (unit := options.unit(kind)) and NAMES[kind] in channels:
            channels[NAMES[kind]] *= factor(kind, unit) or 1.0
    log.notes += idle_units(options, [kind for kind, name in NAMES.items() if name in channels])
    if log.unused:
        log.notes.append(f"Values not used: {listed(sorted(log.unused))}.")
    if time is not None:
        _add_heart_rate(time, channels, log)
    if drops_time(options):
        time = np.arange(len(points)) / options.rate_hz if options.rate_hz else None
    elif time is not None:
        time, stamping = settle_stamps(time, channels)
        log.notes += stamping
    # The legs of one route join up.
    channels["stretch"] = points["part" if time is None else "stretch"].to_numpy(dtype=float)
    sports = sorted({name for stated in log.sports if (name := _sport(stated))})
    _name_sports(channels, log)
    as_written = not options.speed_unit
    track = track_recording(time, channels, log.notes, dated=True, speed_as_written=as_written)
    if sports:
        track = replace(track, meta={**track.meta, "sport": ", ".join(sports)})
    return _in_steps(track, options)


def _sport(stated: str) -> str:
    """One word as the file has it. Of free text, which may name a person, only the sport."""
    stated = stated.strip().lower()
    if re.fullmatch(r"[a-z_]{1,40}", stated):
        return "" if stated in _UNSTATED else stated
    found = (sport for sport, words in (_SPORTS | _ON_FOOT).items() if re.search(words, stated))
    return next(found, _NUMBERED.get(stated, ""))


def _add_heart_rate(time: np.ndarray, channels: Channels, log: Log) -> None:
    """A strap's own messages fill in what the points lack."""
    own = channels.get("heart_rate_bpm", np.full(len(time), np.nan))
    if log.beats:
        beat_s, bpm = np.array(sorted(log.beats), dtype=float).T
        order = np.argsort(time)
        strap = np.empty(len(time))
        strap[order] = onto(time[order], beat_s, bpm, _LONGEST_BEAT_S)
        if (np.isnan(own) & np.isfinite(strap)).any():
            channels["heart_rate_bpm"] = own = np.where(np.isnan(own), strap, own)
            log.notes.append(
                "Heart rate was taken from the strap's messages, at the points' times."
            )
    if log.other_heart_rate and np.isnan(own).all():
        log.notes.append(
            "It has a heart rate only as means or intervals, or at other times than its points. "
            "That was not read."
        )


def _name_sports(channels: Channels, log: Log) -> None:
    stated = " ".join(_NUMBERED.get(one, one) for one in log.sports).lower()
    if sports := [sport for sport, words in _SPORTS.items() if re.search(words, stated)]:
        log.notes.append(f"The file says that it holds {' and '.join(sports)}, not walking.")
        on_foot = "running" in sports or re.search("walk|hik", stated)
        if not on_foot and channels.pop("cadence_spm", None) is not None:
            log.notes.append("Its cadence counts no steps, and was left out.")


def _in_steps(recording: Recording, options: ReadOptions) -> Recording:
    """Watches count strides and some apps steps, and neither says so."""
    if not recording.has("cadence_spm"):
        return recording
    cadence = recording.samples["cadence_spm"].to_numpy()
    if not (cadence > 0).any():
        return recording
    usual, speed = np.median(cadence[cadence > 0]), moving_speed_mps(recording, cadence > 0)
    border, reason = float(_MOST_STRIDES_PER_MIN), ""
    if speed and not options.cadence_unit:
        steps = min(np.sqrt(60 * speed / _WALK_RATIO), _RUNNING_SPM)
        border, reason = np.clip(steps / np.sqrt(2), *_EITHER_PER_MIN), ", to fit its speed"
    unit = options.cadence_unit or ("strides/min" if usual <= border else "steps/min")
    return replace(
        recording,
        samples=recording.samples.assign(cadence_spm=cadence * (factor("cadence", unit) or 1.0)),
        notes=(*recording.notes, f"Cadence was read as {unit}{reason} (see -p cadence_unit)."),
    )
