"""Accelerometers and gyroscopes: which to take, in what unit, and whether with gravity."""

import re
from collections.abc import Container

import numpy as np

from analysis.data.options import ReadOptions
from analysis.data.readers.messages import listed
from analysis.data.readers.parsing.table import Table
from analysis.data.readers.sensors.headers import Column
from analysis.data.readers.sensors.units import FACTORS, factor
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

GRAVITY = ("gravity_x_g", "gravity_y_g", "gravity_z_g")
#: Movement averages out over this long, and gravity does not.
MEAN_WINDOW_S = 2.0
#: The length of the mean vector with gravity, and its most without.
WITH_GRAVITY_G = (0.7, 1.3)
WITHOUT_GRAVITY_G = 0.3
#: The share of samples within 5% of 1 g that shows gravity too.
AT_REST = 0.15

Triads = dict[str, list[Column]]


def choose_motion(table: Table, options: ReadOptions) -> tuple[dict[str, Column], list[str]]:
    """The columns to read, by the plain names that they will have."""
    accelerometers = _triads(table.of("acc") or table.of("axis"))
    gyroscopes = _triads(table.of("gyr"))
    sensors = accelerometers or gyroscopes
    if not sensors:
        return {}, ["-p sensor had no effect, as it has no three axes."] * bool(options.sensor)
    sensor, notes = _one_of(sensors, (options.sensor or "").lower(), table)
    chosen: dict[str, Column] = {}
    if accelerometers:
        chosen |= zip(ACC, accelerometers[sensor], strict=True)
        if gravity := _partner(sensor, _triads(table.of("gravity"))):
            chosen |= zip(GRAVITY, gravity, strict=True)
    if gyroscope := _partner(sensor, gyroscopes, others=accelerometers):
        chosen |= zip(GYR, gyroscope, strict=True)
    return chosen, notes


def settle_acceleration(
    axes: list[np.ndarray],
    rate_hz: float,
    column: Column,
    table: Table,
    options: ReadOptions,
    beside: str | None = None,
) -> tuple[bool | None, list[str]]:
    """Convert three axes to g in place, and say whether they include gravity.

    `beside` is the unit that the file's gravity columns show.
    """
    mean, lengths = _mean_vector(axes, rate_hz)
    seen = _unit_of_gravity(mean, lengths)
    unit, notes = options.acc_unit or column.unit, []
    if column.kind == "gravity":
        unit = seen or unit
    if unit is None:
        usual, reason = table.usual_unit(column), f"as {table.vendor.name} writes it"
        if beside and not table.vendor.own_acc_unit:
            usual, reason = beside, "as its gravity columns are"
        unit = usual if column.linear or options.gravity is False else seen or usual
        if unit is None:
            raise UserError(_no_unit(column, float(np.median(lengths))))
        reason = reason if unit == usual else "by the size of gravity"
        notes.append(f"Acceleration has no unit, and was taken as {unit}, {reason}.")
    elif (
        seen
        and factor("acc", seen) != factor("acc", unit)
        and not (options.acc_unit or column.linear)
    ):
        raise UserError(
            f"Its header gives acceleration in {unit}, but its mean vector is {mean:.3g} long, "
            f"which is gravity in {seen}. Give -p acc_unit {seen}, or -p acc_unit {unit} to insist."
        )
    elif beside and beside != unit == table.of("gravity")[0].unit and not options.acc_unit:
        raise UserError(
            f"Its header gives acceleration and gravity in {unit}, but its gravity is in {beside}. "
            f"Give -p acc_unit {beside}, or -p acc_unit {unit} to insist."
        )
    size = factor("acc", unit) or 1.0
    for axis in axes if size != 1 else ():
        axis *= size
    if options.gravity is not None or _shows_gravity(mean, lengths, size):
        return options.gravity is not False, notes
    if column.linear or mean * size < WITHOUT_GRAVITY_G:
        return False, notes
    notes.append(
        f"The mean vector is {mean * size:.3g} g long, which is neither gravity nor its absence. "
        "Check -p acc_unit, or give -p gravity yes or no."
    )
    return None, notes


def unit_shown(axes: list[np.ndarray], rate_hz: float) -> str | None:
    """g or m/s2, if these axes show gravity in one of them."""
    return _unit_of_gravity(*_mean_vector(axes, rate_hz))


def _unit_of_gravity(mean: float, lengths: np.ndarray) -> str | None:
    return next(
        (u for u in ("g", "m/s2") if _shows_gravity(mean, lengths, FACTORS["acc"][u])), None
    )


def gravity_length(axes: list[np.ndarray], rate_hz: float, unit: str | None) -> float | None:
    """What 1 g is in these axes' own numbers, or None if they show no gravity."""
    mean, lengths = _mean_vector(axes, rate_hz)
    sizes = (factor("acc", one) or 1.0 for one in (unit or "g", "g", "m/s2"))
    return next((1 / size for size in sizes if _shows_gravity(mean, lengths, size)), None)


def _shows_gravity(mean: float, lengths: np.ndarray, size_g: float) -> bool:
    """A magnitude of 1 g is no proof, as brisk walking has that without gravity. A mean vector is.

    Turning shortens that vector and a swinging foot lengthens it, but both have moments at 1 g.
    """
    if not mean > np.median(lengths) / 2:
        return False
    at_rest = np.mean(np.abs(lengths * size_g - 1) < 0.05)
    return WITH_GRAVITY_G[0] < mean * size_g < WITH_GRAVITY_G[1] or bool(at_rest > AT_REST)


def _mean_vector(axes: list[np.ndarray], rate_hz: float) -> tuple[float, np.ndarray]:
    """The median length of short means across the recording, and their samples' own lengths."""
    length = len(axes[0])
    width = min(length, max(10, round(min(MEAN_WINDOW_S * rate_hz, 2000))))
    starts = np.linspace(0, length - width, min(50, length // width + 1)).astype(int)
    windows = np.stack([axis[starts[:, None] + np.arange(width)] for axis in axes], axis=-1)
    whole = np.isfinite(windows).all(axis=-1)
    if not whole.any():
        return np.nan, np.array([np.nan])
    counts = whole.sum(axis=1)
    means = (
        np.where(whole[..., None], windows, 0).sum(axis=1)[counts > 0] / counts[counts > 0, None]
    )
    return float(np.median(np.linalg.norm(means, axis=1))), np.linalg.norm(windows[whole], axis=1)


def _no_unit(column: Column, magnitude: float) -> str:
    remedy = "Give -p acc_unit g or -p acc_unit m/s2"
    if magnitude > 50:
        remedy = "If they are raw counts, give the size of one, as in -p acc_unit '1/4096 g'"
    if column.kind == "axis":
        remedy += "; for a gyroscope, give -p gyr_unit"
    if column.linear:
        return f"Its acceleration is without gravity, and its unit is not stated. {remedy}."
    return (
        "The unit of its x, y and z is not stated, and they show no steady gravity in g or m/s2 "
        f"to tell it by. {remedy}."
    )


def _triads(columns: list[Column]) -> Triads:
    """Sensors with all three axes, named by the words that tell them apart."""
    groups: dict[str, dict[str, Column]] = {}
    for column in columns:
        sensor = column.sensor or ("linear" if column.linear else "")
        while column.axis in groups.setdefault(sensor, {}):
            sensor = f"{sensor}_again".lstrip("_")
        groups[sensor][column.axis] = column
    return {name: [axes[a] for a in "xyz"] for name, axes in groups.items() if len(axes) == 3}


def _one_of(sensors: Triads, wanted: str, table: Table) -> tuple[str, list[str]]:
    if len(sensors) == 1:
        (only,) = sensors
        other = not set(re.findall(r"[^\W_]+", wanted)) <= set(only.split("_"))
        return only, ["-p sensor had no effect, as it has only one."] * other
    words = {sensor: (sensor or "main").split("_") for sensor in sensors}
    common = set.intersection(*map(set, words.values()))
    names = {
        "_".join([word for word in own if word not in common] or own): sensor
        for sensor, own in words.items()
    }
    if wanted:
        asked = re.findall(r"[^\W_]+", wanted)
        matches = [sensor for sensor in sensors if words[sensor] == asked] or [
            sensor for sensor in sensors if set(asked) <= set(words[sensor])
        ]
        if not matches and set(asked) in ({"main"}, {"again"}):  # their places, as if unnamed
            matches = list(sensors)[asked.count("again") :][:1]
        if len(matches) != 1:
            raise UserError(f"-p sensor {wanted} is not one of its sensors: {listed(names)}.")
        return matches[0], []
    name = min(names, key=lambda n: (n != table.vendor.sensor, *_doubts(sensors[names[n]], table)))
    note = f"Took the sensor '{listed([name])}' out of {listed(names)} (see -p sensor)."
    return names[name], [note]


def _doubts(triad: list[Column], table: Table) -> tuple[bool, bool, bool]:
    """Why not to take a sensor. G is also gauss, so that unit alone does not name acceleration."""
    axes = [table.layout.numbers(column.index) for column in triad]
    rows = min(map(len, axes))
    gravity = rows and gravity_length([axis[:rows] for axis in axes], rows, triad[0].unit)
    return triad[0].by_unit, triad[0].linear, not gravity


def _partner(sensor: str, triads: Triads, others: Container[str] = ()) -> list[Column] | None:
    """The triad of the same sensor, or the only one if it is no other sensor's."""
    if sensor in triads:
        return triads[sensor]
    free = [triad for name, triad in triads.items() if not name or name not in others]
    return free[0] if len(free) == 1 else None
