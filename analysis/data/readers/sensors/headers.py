"""What a column's title means: its quantity, axis, sensor and unit."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from analysis.data.readers.sensors.units import FACTORS, factor, unit_named


@dataclass(frozen=True)
class Column:
    title: str
    #: A key of `FACTORS` or `_WORDS`; "axis" for a bare x, y or z; "front", "rear" or "load" for
    #: an insole; "" if unknown.
    kind: str = ""
    #: x, y or z, or the number of an insole's sensor.
    axis: str = ""
    #: The title's other words: which accelerometer, or which foot.
    sensor: str = ""
    unit: str | None = None
    #: The title says that gravity was removed.
    linear: bool = False
    #: What stands in the title's brackets, if that is no unit of this quantity.
    odd_unit: str = ""
    index: int = 0
    #: Only its unit says what it measures.
    by_unit: bool = False


_TRIADS = {
    "": r"angular ?acc\w*|角加速度|magn?|magnet\w*|compass|磁\w*|bias",
    "gravity": r"gravity|grav|重力(加速度)?",
    "acc": r"accelerometer|acceleration|accel|accl?|beschleunigung|加速度|g ?force"
    r"|accélération|aceleración|\bac(?=[xyz]\b)",
    "gyr": r"gyroscope|gyroskop|gyro ?rotation|gyro?"
    r"|angular( ?(velocity|rate))?|rotation ?rate|omega|角速度|ジャイロ|\bgy(?=[xyz]\b)",
}
_LETTERS = {"a": "acc", "gf": "acc", "g": "gyr", "w": "gyr"}
_LINEAR = re.compile(r"\b(lin[eé]a\w*|lin|free|\w*user|dynamic)\b|線形|without g")
_WORDS = {
    "date": r"(rtc ?)?date|datum|日付",
    "time": r"(?!.*\b(delta|diff|interval|lap|step|stride|stance|contact)\b)"
    r"(.* )?(time ?stamps?|(date|unix|sample|logging|rtc) ?time|time|epoch?|elapsed)"
    r"( ?(unix|utc|local|fine|cal|stamp|elapsed|since .*))*"
    r"|t|zeit|temps|tiempo|(経過)?時間|時刻|日時",
    "counter": r"(packet|sample|frame)? ?(counter|index|number|no)|sample|frame|packet",
    "heart_rate": r"heart ?rate( ?bpm)?( value)?|hr|pulse( ?rate)?|puls|herzfrequenz|心拍数?",
    "speed": r"(enhanced |gps ?|location ?)?speed|velocity|geschwindigkeit|速度",
    "distance": r"(total |cumulative )?dist(ances?)?|distanz|距離",
    "elevation": r"(enhanced |gps ?|location ?)?(elevation|altitude)|ele|alt|höhe|標高|高度",
    "cadence": r"(run ?)?cad(ence)?|step rate|ケイデンス|ピッチ",
    "latitude": r"(gps ?|position |location ?)?lat(itude)?( ?degrees)?|breitengrad|緯度",
    "longitude": r"(gps ?|position |location ?)?(lon|lng|long|longitude)( ?degrees)?"
    r"|längengrad|経度",
    "owner": r"(sensor|device|node|imu|subject|participant|user|person|trial)( ?(id|name|type|no))?"
    r"|(mac ?)?address|(device )?mac|被験者",
    "tag": r"id|name|type|tag|source|channel|foot|side|leg|placement|position|location",
}
#: These may follow a sensor's name, as in "hrm_heartrate", but no word of `_DERIVED`.
_AFTER_A_NAME = {
    "heart_rate": r"heart ?rate( ?(bpm|value))?",
    "elevation": r"elevation|altitude",
    "cadence": r"cadence",
}
_DERIVED = re.compile(
    r"(?<![a-z])(max|min(?!i[^m])|avg|average|mean|median|std|sd\b|rest|target|predict|delta|diff"
    r"|total|lap\b|sun|solar|sat|fractional|has\b|is\b)"
)
_SIDES = {"left": "left", "l": "left", "左": "left", "right": "right", "r": "right", "右": "right"}
_FOOT = {
    "front": r"front|fore ?foot|toes?|つま先|前",
    "rear": r"rear( ?foot)?|heel|かかと|後",
    "load": r"(?:pressure|sensor|force|load|fsr|cell|ch|p|s)? ?(?P<number>\d{1,3})",
}
_BRACKETS = re.compile(r"\((.*)\)|\[(.*)\]")


@lru_cache(maxsize=4096)
def understand(title: str, unit_cell: str = "") -> Column:
    """The meaning of a title such as "Gyroscope X (deg/s)", "acc_z_g" or "left pressure 3"."""
    words, unit = name_and_unit(title[:200])
    if unit_cell:
        unit = unit_named(unit_cell) or unit
    column = _triad(title, words, unit) or _single(title, words, unit) or _insole(title, words)
    if column is None:
        return Column(title)
    if column.kind in FACTORS and unit and factor(column.kind, unit) is None:
        return replace(column, unit=None, odd_unit=unit)
    return column


@lru_cache(maxsize=4096)
def prefixed_kind(title: str) -> str:
    """What a title such as "polar_heart_rate" measures. Any plainer title is to be preferred."""
    words, unit = name_and_unit(title[:200])
    if _DERIVED.search(words):
        return ""
    if unit == "bpm" and words.endswith((" hr", " pulse")):
        return "heart_rate"
    return next((kind for kind, end in _AFTER_A_NAME.items() if re.search(f"({end})$", words)), "")


def name_and_unit(title: str) -> tuple[str, str | None]:
    """A title's words in lower case, and the unit in its brackets or at its end."""
    text = unicodedata.normalize("NFKC", title).lower().strip()
    unit = None
    if brackets := _BRACKETS.search(text):
        inside = brackets[1] or brackets[2] or ""
        if inside in ("x", "y", "z"):
            return _words(text), None
        return _words(_BRACKETS.sub(" ", text)), unit_named(inside) or inside or None
    if text in ("seconds_elapsed", "seconds", "sec", "millis", "ms", "micros"):
        return "time", unit_named(text.removesuffix("_elapsed"))
    if text == "bpm":
        return "heart rate", text
    if text in ("distancemeters", "altitudemeters"):
        return text.removesuffix("meters"), "m"
    for separator in re.finditer(r"[_ /.]", text):
        if unit := unit_named(text[separator.end() :]):
            return _words(text[: separator.start()]).removesuffix(" in"), unit
    return _words(text), None


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))


def _triad(title: str, words: str, unit: str | None) -> Column | None:
    words = re.sub(r"axis|軸", " ", words)
    kind, rest = "axis", words
    for candidate, pattern in _TRIADS.items():
        rest, found = re.subn(rf"({pattern})(?=[xyz]?(?![a-z]))", " ", words)
        if found:
            kind = candidate
            break
    if kind == "axis" and (short := re.search(r"\b(a|gf|g|w) ?(?=[xyz]\d?\b)", words)):
        kind = "acc" if unit in FACTORS["acc"] else _LETTERS[short[1]]
        rest = words[: short.start()] + ("gf " if short[1] == "gf" else " ") + words[short.end() :]
    if kind == "axis" and unit in FACTORS["gyr"]:  # whatever stands before the axis, as in AsX
        rest = re.sub(r"(?<=[a-z])(?<!ma)(?=[xyz]$)", " ", rest)
    axes = re.findall(r"(?<![a-z])[xyz](?![a-z])", rest)
    if not kind or not axes:
        return None
    before, after = re.split(rf"(?<![a-z]){axes[-1]}(?![a-z])(?!.*\b{axes[-1]}\b)", rest)[:2]
    sensor = "_".join(f"{before} {after}".split())
    if by_unit := kind == "axis":
        kind = next((name for name in ("acc", "gyr") if unit in FACTORS[name]), kind)
        if kind == "axis" and (sensor or unit):
            return None
    linear = kind == "acc" and bool(_LINEAR.search(rest))
    return Column(title, kind, axes[-1], sensor, unit, linear, by_unit=by_unit)


def _single(title: str, words: str, unit: str | None) -> Column | None:
    if words == "x" and unit in FACTORS["time"]:  # the abscissa of a plot
        return Column(title, "time", unit=unit)
    for kind, pattern in _WORDS.items():
        if re.fullmatch(pattern, words):
            return Column(title, kind, unit=unit)
    return None


def _insole(title: str, words: str) -> Column | None:
    side = "|".join(_SIDES)
    for kind, pattern in _FOOT.items():
        # An insole's serial number may stand before its side, as in "A1-L::heel".
        serial = "" if kind == "load" else rf"(?:(?:\w*\d\w* |insole )+(?=(?:{side}) ))?"
        whole = (
            serial
            + rf"(?P<a>{side})? ?(?:foot )?(?:{pattern})(?: force| pressure)? ?(?P<b>{side})?"
        )
        if match := re.fullmatch(whole, words):
            number = str(int(match["number"])) if kind == "load" else ""
            return Column(title, kind, number, _SIDES.get(match["a"] or match["b"], ""))
    return None
