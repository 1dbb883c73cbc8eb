"""Dates and times of day, written as text, to seconds."""

import re
from datetime import UTC, datetime

import numpy as np
import pandas as pd

from analysis.errors import UserError

DAY_S = 86400.0

_DATE = (
    r"\d{1,4}[-/.年]\d{1,2}[-/.月]\d{1,4}日?"
    r"|\d{1,2}[- ][A-Za-z]{3,9}[- ]\d{2,4}|[A-Za-z]{3,9}\.? \d{1,2},? \d{4}"
)
_STAMP = re.compile(
    rf"(?:(?P<date>{_DATE})(?:[Tt_ ,]+|$)|(?P<days>\d{{1,3}}) days?,? )?"
    r"(?:(?:(?P<h>\d{1,3}):)?(?P<m>\d{1,2}):(?P<s>\d{1,2})(?:[.,:](?P<part>\d{1,9}))?"
    r" ?(?P<half>[AaPp][Mm])? ?(?:[Zz]|UTC|GMT)?(?:(?P<zone_h>[+-]\d\d):?(?P<zone_m>\d\d)?)?)?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-][\d:]+)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def is_date_or_time(cell: str) -> bool:
    return bool(cell and _STAMP.fullmatch(cell))


def both_orders(cells: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Unix time if the day is written first, and if the month is. NaN where it cannot be."""
    cells = cells.fillna("").astype(str).str.strip()
    seconds = np.full(len(cells), np.nan)
    if len(cells) and _ISO.fullmatch(cells.iloc[0]):
        whole = cells.where(cells.str.len() >= len("2024-01-01 00:00:00"))
        stamps = pd.to_datetime(whole, format="ISO8601", utc=True, errors="coerce")
        seconds = stamps.dt.tz_localize(None).to_numpy("datetime64[us]").view("int64") / 1e6
        seconds[stamps.isna().to_numpy()] = np.nan
    day_first, month_first = seconds, seconds.copy()
    rest = np.flatnonzero(np.isnan(seconds))
    days: dict[str | None, tuple[float, float]] = {None: (0.0, 0.0)}
    for row, cell in zip(rest, cells.to_numpy()[rest], strict=True):
        if cell and (match := _STAMP.fullmatch(cell)):
            if (date := match["date"]) not in days:
                days[date] = _midnights(date)
            clock = _seconds_of_day(match)
            day_first[row], month_first[row] = days[date][0] + clock, days[date][1] + clock
    return day_first, month_first


def unpadded_shift(cells: pd.Series) -> np.ndarray:
    """What to add to each time if its last part counts milliseconds, so that .20 is 0.020 s."""
    import pyarrow as pa
    import pyarrow.compute as pc

    short = r"\d:\d\d?:\d\d?[.,:](?P<part>\d\d?)(?:\D|$)"
    found = pc.extract_regex(pa.array(cells, pa.large_string(), from_pandas=True), short)
    parts = pc.struct_field(found, [0]).fill_null("0")
    number, digits = np.asarray(parts.cast(pa.float64())), np.asarray(pc.utf8_length(parts))
    return number / 1000 - number / 10.0**digits


def settle_padding(seconds: np.ndarray, shift: np.ndarray) -> list[str]:
    """Apply `unpadded_shift` in place, if time runs more evenly with it."""
    if not 0 < np.count_nonzero(shift) < 0.6 * len(shift):  # most have all three digits
        return []
    rows = np.flatnonzero(shift[1:] != shift[:-1])
    steps = seconds[rows + 1] - seconds[rows]
    usual = np.nanmedian(np.r_[np.diff(seconds[:10_000]), 0])
    as_written, shifted = (
        np.nansum(np.minimum(np.abs(one - usual), 1))
        for one in (steps, steps + shift[rows + 1] - shift[rows])
    )
    if not shifted < as_written / 2:
        return []
    seconds += shift
    return ["The last part of its times counts milliseconds without leading zeros: 20 is 0.020 s."]


def settle_order(
    day_first: np.ndarray, month_first: np.ndarray, given: bool | None
) -> tuple[np.ndarray, list[str]]:
    """The one reading that the dates allow. The order matters only if the date changes."""
    if given is not None:
        return day_first if given else month_first, []
    lost = np.isnan(day_first).sum(), np.isnan(month_first).sum()
    if lost[0] != lost[1] or lost[0] == len(day_first):
        return day_first if lost[0] < lost[1] else month_first, []
    shift = day_first - month_first
    if not np.isfinite(shift).any() or np.nanmax(shift) - np.nanmin(shift) < 1:
        return day_first, []
    jumps = [np.abs(np.diff(time[np.isfinite(time)])).max() for time in (day_first, month_first)]
    if min(jumps) < DAY_S / 24 < max(jumps):
        first = "day" if jumps[0] < jumps[1] else "month"
        note = f"Dates were read {first} first, as only then does time run on at midnight."
        return day_first if first == "day" else month_first, [note]
    raise UserError(
        "Its dates can be read with the day first or with the month first. "
        "Give -p day_first yes or -p day_first no."
    )


def undo_winter_time(seconds: np.ndarray) -> list[str]:
    """Local time repeats an hour in autumn. Let it run on, in place."""
    falls = np.flatnonzero(seconds[1:] < seconds[:-1] - 60)
    if len(falls) != 1:
        return []
    last, first = seconds[falls[0]], seconds[falls[0] + 1]
    if not (0 <= first + 3600 - last <= 60 and first % 3600 < 60):
        return []
    seconds[falls[0] + 1 :] += 3600
    return [f"Its clock went back an hour at row {falls[0] + 2:,}; later rows were moved on by it."]


def _seconds_of_day(match: re.Match[str]) -> float:
    if match["m"] is None:
        return 0.0
    hours, minutes, seconds = int(match["h"] or 0), int(match["m"]), int(match["s"])
    hours += 24 * int(match["days"] or 0)
    if match["h"] is None and not match["part"] and (match["date"] or match["half"]):
        hours, minutes, seconds = minutes, seconds, 0
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].lower() == "pm" else 0)
    if zone := match["zone_h"]:
        hours -= int(zone)
        minutes -= int(zone[0] + (match["zone_m"] or "0"))
    return 3600 * hours + 60 * minutes + seconds + float(f"0.{match['part'] or 0}")


def _midnights(date: str) -> tuple[float, float]:
    numbers = [int(digits) for digits in re.findall(r"\d+", date)]
    if name := re.search(r"[a-z]{3}", date.lower()):
        month = _MONTHS.index(name[0]) + 1 if name[0] in _MONTHS else 0
        return (_midnight(numbers[1], month, numbers[0]),) * 2
    first, second, third = numbers
    if first > 31:
        return (_midnight(first, second, third),) * 2
    return _midnight(third, second, first), _midnight(third, first, second)


def _midnight(year: int, month: int, day: int) -> float:
    try:
        return datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC).timestamp()
    except ValueError:
        return np.nan
