"""What a text table holds, judged from its first rows."""

import re
from dataclasses import dataclass, replace

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.cells import LARGEST
from analysis.data.readers.parsing.layout import Layout, find_layout
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.sensors.headers import Column, name_and_unit, prefixed_kind, understand
from analysis.data.readers.sensors.units import factor
from analysis.data.readers.sensors.vendors import Vendor, vendor_of, with_apples_units
from analysis.data.readers.timing.dates import is_date_or_time
from analysis.errors import UserError

_MAGNETIC = r"magnet|compass|^(?!.*acc).*(?<![a-z])magn?(?![a-z])"
#: What a file's name, or the sensor that `only_rows` names, says that bare x, y and z are.
_NAMED = {
    "": r"magnet|compass|orientation|location|position",
    "gyr": r"gyro|^gyr$|_gyr$",
    "acc": r"accel|^acc$|_acc$",
    "gravity": r"^gravity$",
}


@dataclass(frozen=True)
class Table:
    source: Source
    layout: Layout
    vendor: Vendor
    columns: list[Column]
    notes: list[str]

    def of(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def unit(self, column: Column, options: ReadOptions) -> str | None:
        """The unit that the user, the header or the device's convention gives a column."""
        return options.unit(column.kind) or column.unit or self.usual_unit(column)

    def usual_unit(self, column: Column) -> str | None:
        units = self.vendor.units
        return units.get(f"{column.kind}:{column.sensor}") or units.get(column.kind)


def survey(source: Source, options: ReadOptions) -> Table:
    in_order = options.columns and "=" not in options.columns
    names = len(re.split(r"[,;]", options.columns or "")) if in_order else 0
    layout = find_layout(source, options.encoding, names)
    vendor = vendor_of(layout.banner, layout.titles)
    vendor = with_apples_units(vendor, [source.stem, *layout.titles], source.metadata)
    if vendor.refusal:
        raise UserError(vendor.refusal)
    titles, notes = layout.titles, list(layout.notes)
    if options.columns:
        if not titles and "time=-" in options.columns.replace(" ", ""):
            titles = list(vendor.titles[: layout.width]) or _usual_titles(layout)
        titles = _renamed(titles, layout.width, options.columns, options.rate_hz)
    elif not titles:
        titles = list(vendor.titles[: layout.width]) or _usual_titles(layout)
        notes.append(
            f"It has no header; its columns were taken as {', '.join(titles)} (see -p columns)."
        )
    units = layout.units + [""] * len(titles)
    columns = [
        _in_context(replace(understand(title, units[index]), index=index), source, vendor, options)
        for index, title in enumerate(titles)
    ]
    notes += _by_company(columns)
    return Table(source, layout, vendor, columns, notes)


def _by_company(columns: list[Column]) -> list[str]:
    """Read in place the titles that are plain only among the others, and say so.

    "Height" beside positions is the elevation, and a lone "hrm_heartrate" the heart rate.
    """
    kinds, notes = {column.kind for column in columns}, []
    for at, column in enumerate(columns):
        words, unit = name_and_unit(column.title[:200])
        is_height = words == "height" and {"latitude", "longitude"} <= kinds
        kind = "elevation" if is_height else prefixed_kind(column.title)
        if kind and not column.kind and kind not in kinds and (not unit or factor(kind, unit)):
            columns[at] = replace(column, kind=kind, unit=unit)
            kinds.add(kind)
            notes.append(f"Took {listed([column.title])} as the {kind.replace('_', ' ')}.")
    return notes


def _in_context(column: Column, source: Source, vendor: Vendor, options: ReadOptions) -> Column:
    """Add what the file's name and the device say of a column."""
    names = (options.only_rows or "").lower().rpartition("=")[2], source.stem
    kinds = (kind for name in names for kind, word in _NAMED.items() if re.search(word, name))
    named = next(kinds, "axis")
    if column.kind == "axis":
        if options.acc_unit and named not in ("gyr", "gravity"):
            named = "acc"
        elif options.gyr_unit and named == "axis":
            named = "gyr"
        column = replace(column, kind=named)
    elif column.kind == "acc" and named == "gravity":
        column = replace(column, kind=named)
    elif column.kind == "acc" and column.by_unit and re.search(_MAGNETIC, " ".join(names)):
        column = replace(column, kind="")  # its G is gauss
    if column.kind != "acc":
        return column
    pattern = vendor.linear or r"linear.?acc"
    if re.search(pattern, column.title.lower()) or (
        not column.sensor and re.search(pattern, source.stem)
    ):
        return replace(column, linear=True)
    return column


def _renamed(titles: list[str], width: int, columns: str, rate_hz: float | None) -> list[str]:
    names = [name.strip() for name in re.split(r"[,;]", columns)]
    if "=" not in columns:
        if len(names) > width:
            raise UserError(
                f"-p columns has {len(names)} names for its {width} columns. Drop some."
            )
        return names + ["-"] * (width - len(names))
    renamed = titles + ["-"] * (width - len(titles))
    keys = {str(index + 1): index for index in range(width)}
    keys |= {title.lower(): index for index, title in enumerate(titles)}
    for old, _, new in (name.rpartition("=") for name in names):
        drops_time = (old.strip().lower(), new.strip()) == ("time", "-")
        if drops_time and (timing := _timing(titles)) and (rate_hz or "time" not in keys):
            renamed = ["-" if at in timing else one for at, one in enumerate(renamed)]
            continue
        if old.strip().lower() not in keys:
            raise UserError(
                f"-p columns names '{old or new}', which is not one of its columns. Write pairs "
                f"such as old=new, with a column's number or title: {listed(titles, 20)}."
            )
        renamed[keys[old.strip().lower()]] = new.strip()
    return renamed


def _timing(titles: list[str]) -> list[int]:
    """The columns that `time=-` drops, so that this remedy works under whatever titles."""
    kinds = [understand(title).kind for title in titles]
    times = [at for at, kind in enumerate(kinds) if kind in ("time", "date")]
    return times or [at for at, kind in enumerate(kinds) if kind == "counter"]


def _usual_titles(layout: Layout) -> list[str]:
    """Loggers that write no header write x, y and z, after the time if there is one."""
    first = layout.cells(0)
    numbers = [text.number(cell, layout.decimal) or 0.0 for cell in first]
    steps = np.diff(np.clip(numbers, -LARGEST, LARGEST))
    rising = len(steps) > 0 and np.mean(steps >= 0) > 0.9 and np.mean(steps) > 0
    timed = rising or any(map(is_date_or_time, first))
    if layout.width == (4 if timed else 3):
        return ["time", "x", "y", "z"][-layout.width :]
    if layout.width > max(50, len(layout.rows)):
        raise UserError(
            f"It has {layout.width:,} columns and no header, so a column may be a sample. "
            "Transpose it, to have a row for each sample, or name its columns with -p columns."
        )
    whole = layout.delimiter == "," and not any("." in cell for cell in layout.rows[0])
    raise UserError(
        f"It has {layout.width} columns and no header. Name them in order, with - for one to skip: "
        "-p columns time_s,acc_x_g,acc_y_g,acc_z_g for example."
        + (" If its commas are also decimal commas, export it again with points." if whole else "")
    )
