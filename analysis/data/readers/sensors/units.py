"""The units that files use, and what each is worth in ours."""

import math
import re
import unicodedata
from collections.abc import Container

from analysis.data.options import ReadOptions
from analysis.data.recording import STANDARD_GRAVITY_MPS2

_ACCELERATION = {"g": 1.0, "m/s2": 1 / STANDARD_GRAVITY_MPS2, "mg": 1e-3}
_ACCELERATION |= {"cm/s2": 0.01 / STANDARD_GRAVITY_MPS2, "ft/s2": 0.3048 / STANDARD_GRAVITY_MPS2}
_LENGTH = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344}

#: For each quantity, our unit first.
FACTORS: dict[str, dict[str, float]] = {
    "time": {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0},
    "acc": _ACCELERATION,
    "gravity": _ACCELERATION,
    "gyr": {"deg/s": 1.0, "rad/s": 180 / math.pi, "mdps": 1e-3},
    "speed": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "m/min": 1 / 60, "knots": 1852 / 3600},
    "distance": _LENGTH,
    "elevation": _LENGTH,
    "cadence": {"steps/min": 1.0, "strides/min": 2.0},
    "heart_rate": {"bpm": 1.0},
}

_SPELLINGS = {
    "s": "sec secs second seconds 秒",
    "ms": "msec millis millisecond milliseconds ミリ秒",
    "us": "μs usec micros microsecond microseconds",
    "ns": "nsec nanos nanosecond nanoseconds",
    "min": "minutes",
    "h": "hours",
    "d": "days",
    "g": "g's",
    "m/s2": "m/s/s m/sec2 mps2 ms2 ms-2 m_s2 mss",
    "cm/s2": "gal",
    "deg/s": "dps °/s deg/sec °/sec degrees/s degrees/sec deg_s degps",
    "rad/s": "rad/sec radians/s rad_s radps rads",
    "m/s": "mps m_s",
    "km/h": "kmh kph km_h",
    "knots": "knot kn kt kts",
    "m": "meters metres",
    "ft": "feet",
    "mi": "miles",
    "steps/min": "spm",
    "strides/min": "rpm",
    "bpm": "beats/min",
}
_NAMES = {unit: unit for factors in FACTORS.values() for unit in factors} | {
    spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_MULTIPLE = re.compile(r"\s*(\d*\.?\d+(?:e-?\d+)?)(?:/(\d*\.?\d+))?\s*(.+)", re.IGNORECASE)


def unit_named(text: str) -> str | None:
    """The usual spelling of a unit: "m/s2" for "m/(s^2)". None if it is no unit of ours."""
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    return _NAMES.get(re.sub(r"[\s()\[\]^*·]", "", text))


def factor(quantity: str, unit: str) -> float | None:
    """What one `unit`, such as "km/h" or "1/4096 g", is in our unit of this quantity."""
    size = 1.0
    if multiple := _MULTIPLE.fullmatch(unit):
        divisor = float(multiple[2] or 1)
        size, unit = float(multiple[1]) / divisor if divisor else 0.0, multiple[3]
    value = size * FACTORS[quantity].get(unit_named(unit) or "", 0.0)
    return value if 0 < value < math.inf else None


def idle_units(options: ReadOptions, found: Container[str]) -> list[str]:
    """A note for each unit that was given for a quantity that the file lacks."""
    return [
        f"-p {quantity}_unit had no effect, as no such values were found."
        for quantity in ("acc", "gyr", "speed", "distance", "elevation", "cadence")
        if options.unit(quantity) and quantity not in found
    ]


def choices(quantity: str) -> str:
    *most, last = FACTORS[quantity]
    return f"{', '.join(most)} or {last}"
