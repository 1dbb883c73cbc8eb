"""An insole's sensors, summed to the front and the rear of each foot."""

import re

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.errors import UserError

HOW_TO_MAP = (
    "Say which are under the forefoot and which under the heel, "
    "as in -p front_sensors 6-8 -p rear_sensors 1-3."
)
_LOADS = ("", "tag", "load", "front", "rear")


def choose_insoles(table: Table, options: ReadOptions) -> tuple[dict[str, list[Column]], list[str]]:
    """The columns that add up to `front` and `rear`, or to `left_front` and so on."""
    parts = {
        "front": options.front_sensors or table.vendor.front_sensors,
        "rear": options.rear_sensors or table.vendor.rear_sensors,
    }
    chosen: dict[str, list[Column]] = {}
    named = table.of("front", "rear")
    if not any(parts.values()) or (named and not table.of("load") and _are_plain(named)):
        for column in named:
            chosen.setdefault(_name(column.sensor, column.kind), []).append(column)
        titles = [column.title for column in named]
        if twice := [title for title in titles if titles.count(title) > 1]:
            raise UserError(
                f"It has several columns named {listed(twice[:1])}. Tell them apart by their "
                "numbers with -p columns, as in 2=left_front,3=left_rear,4=right_front."
            )
        return chosen, [
            f"{name} is the sum of {listed(column.title for column in columns)}."
            for name, columns in chosen.items()
            if len(columns) > 1
        ]
    for part, sensors in parts.items():
        if not sensors:
            raise UserError(f"Give -p {part}_sensors too. {HOW_TO_MAP}")
        for column in _columns(table, part, sensors):
            chosen.setdefault(_name(column.sensor, part), []).append(column)
    used = [column.index for columns in chosen.values() for column in columns]
    if len(set(used)) < len(used):
        raise UserError(
            "A sensor is named twice in -p front_sensors and -p rear_sensors. Drop one."
        )
    note = (
        f"Front is the sum of sensors {parts['front']}, and rear of {parts['rear']} "
        "(see -p front_sensors and -p rear_sensors)."
    )
    return dict(sorted(chosen.items())), [note]


def _are_plain(columns: list[Column]) -> bool:
    return all(column.title.lower() == _name(column.sensor, column.kind) for column in columns)


def _name(side: str, part: str) -> str:
    return f"{side}_{part}" if side else part


def _columns(table: Table, part: str, sensors: str) -> list[Column]:
    """The columns that a list such as "1-3,5" or "hallux,met1" names. A number means both feet."""
    found = []
    for item in (item.strip().lower() for item in re.split(r"[,;]", sensors)):
        keys = [item]
        if span := re.fullmatch(r"(\d{1,3}) ?- ?(\d{1,3})", item):
            low, high = sorted(map(int, span.groups()))
            keys = [str(number) for number in range(low, high + 1)]
        for key in keys:
            columns = [column for column in table.of("load") if column.axis == key] or [
                column for column in table.columns if column.title.lower() == key
            ]
            if not columns or any(column.kind not in _LOADS for column in columns):
                titles = (column.title for column in table.of("load") or table.columns)
                raise UserError(
                    f"-p {part}_sensors names '{key}', which is not one of its sensors. "
                    f"Give numbers or titles from: {listed(titles, 20)}."
                )
            if len({column.sensor for column in columns}) < len(columns):
                raise UserError(
                    f"It has several sensors '{key}' for one foot. Tell them apart by their "
                    f"numbers with -p columns, as in '{columns[-1].index + 1}=right {key}'."
                )
            found += columns
    return found
