"""What a track file holds, gathered within limits."""

from dataclasses import dataclass, field
from typing import Any

from analysis.errors import UserError

#: Tags, attributes and FIT fields, in lower case and without their namespace.
FIELDS = {
    "latitude": ("lat", "latitudedegrees", "position_lat"),
    "longitude": ("lon", "longitudedegrees", "position_long"),
    "distance_m": ("distance", "distancemeters"),
    "speed_mps": ("enhanced_speed", "speed"),
    "elevation_m": ("ele", "altitudemeters", "enhanced_altitude", "altitude"),
    "cadence_spm": ("runcadence", "cad", "cadence"),
    "heart_rate_bpm": ("hr", "heartrate", "heart_rate", "heartratebpm", "pulse", "bpm"),
}
KNOWN = {name for names in FIELDS.values() for name in names} | {"fractional_cadence"}
#: Eleven days at one a second.
MAX_POINTS = 10**6
#: Of elements, attributes or messages that are not points: so many, and so many for each point.
MAX_OTHERS, OTHERS_PER_POINT = 200_000, 50


@dataclass
class Log:
    points: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: What the file calls its activities. It may be free text, so it is never shown.
    sports: set[str] = field(default_factory=set)
    #: Unix time and heart rate, where they are stored apart from the points.
    beats: list[tuple[float, float]] = field(default_factory=list)
    #: It has a heart rate that is no series, such as a lap's mean.
    other_heart_rate: bool = False
    _points: int = 0
    _others: int = 0
    #: The names of what else holds numbers.
    unused: set[str] = field(default_factory=set)

    def count_point(self) -> None:
        self._points += 1
        if self._points > MAX_POINTS:
            raise UserError(f"It holds more than the limit of {MAX_POINTS:,} points. Split it.")

    def count_others(self, number: int) -> None:
        self._others += number
        if self._others > MAX_OTHERS + OTHERS_PER_POINT * self._points:
            raise UserError(
                f"It holds more than the limit of {MAX_OTHERS:,} elements that are not track "
                f"points, and {OTHERS_PER_POINT} for each point. Export the activity alone."
            )
