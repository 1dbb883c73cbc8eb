"""What some devices' files leave unsaid. Everything else is read from the file itself."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Vendor:
    name: str = ""
    #: Searched in the lower-case banner, followed by a line of the titles joined by commas.
    signature: str = ""
    #: For columns that state none, by quantity, or by "quantity:sensor".
    units: Mapping[str, str] = field(default_factory=dict)
    #: Its first columns, if it writes no header.
    titles: Sequence[str] = ()
    #: Matches the title, or else the file name, of acceleration without gravity.
    linear: str | None = None
    #: The accelerometer to take when there are several.
    sensor: str | None = None
    #: A row is written whenever any sensor fires, and repeats the others' last values.
    repeats: bool = False
    front_sensors: str | None = None
    rear_sensors: str | None = None
    refusal: str | None = None
    #: Its gravity columns do not show the unit of its acceleration.
    own_acc_unit: bool = False


VENDORS = (
    Vendor(
        "ActiGraph",
        r"actigraph(?s:.*)epoch period \(hh:mm:ss\)\W+(?!00:00:00)\d\d:",
        refusal="It holds ActiGraph activity counts for each epoch, not acceleration. "
        "Export the raw data from ActiLife.",
    ),
    Vendor(
        "Epoch counts",
        r"\baxis ?1,axis ?2,axis ?3,(.*,)?(steps|vector ?magnitude|vm)\b|\bactiwatch|\bactiware"
        r"|\bactical\b",
        refusal="It holds activity counts for each epoch, not acceleration. "
        "Export the raw data, if the device keeps them.",
    ),
    Vendor("ActiGraph", r"actigraph", {"acc": "g"}),
    Vendor(
        "GENEActiv", r"device type\W+geneactiv", {"acc": "g"}, ("time", "acc_x", "acc_y", "acc_z")
    ),
    Vendor("Empatica E4", r"^empatica\n", {"acc": "1/64 g"}, ("acc_x", "acc_y", "acc_z")),
    Vendor("ROS", r"linear_acceleration\.x", {"acc": "m/s2", "gyr": "rad/s"}),
    Vendor(
        "Xsens MT",
        r"^\W*//(?s:.*)counter,.*acc_x",
        {"time": "0.1 ms", "acc": "m/s2", "gyr": "rad/s"},
    ),
    Vendor("Xsens DOT", r"sampletimefine", {"time": "us", "acc": "m/s2", "gyr": "deg/s"}),
    # The wide-range accelerometer, because the low-noise one saturates at 2 g.
    Vendor("Shimmer", r"accel_wr_x", sensor="wr"),
    Vendor(
        "Sensor Logger",
        r"\btime,seconds_elapsed,",
        {"acc": "m/s2", "gravity": "m/s2", "gyr": "rad/s", "speed": "m/s", "elevation": "m"},
        linear=r"accelerometer(?!\W?uncal)",
    ),
    Vendor(
        "Physics Toolbox",
        r"\btime,(.*,)?gfx",
        {"time": "s", "acc:gf": "g", "acc": "m/s2", "gyr": "rad/s"},
        linear=r"^a[xyz]",
        repeats=True,
    ),
    Vendor(
        "Moticon OpenGo",
        r"(left|right) pressure 16",
        {"time": "s"},
        front_sensors="9-16",
        rear_sensors="1-4",
    ),
    # The heel, and the forefoot with the toes, of the usual mask of four regions.
    Vendor(
        "pedar",
        r"time\sper\sframe(?s:.*)\btime\[secs\],.*\b98,(left |right )?99\b",
        front_sensors="55-99",
        rear_sensors="1-26",
    ),
    Vendor(
        "FIT",
        r"enhanced_(speed|altitude)",
        {"speed": "m/s", "distance": "m", "elevation": "m", "cadence": "strides/min"},
    ),
)

_RATE = re.compile(
    r"(?:(?:sampl\w*|update|output|data|measurement)[ _]?(?:rate|freq\w*)|^\W*(?:rate|fs|frequency)"
    r"|サンプリング(?:周波数|レート)|\bat(?= [\d.]+ ?hz))"
    r"\W*(?:hz\W*)?(\d+(?:[.,]\d+)?)(?![\d.]* ?m?s\b) ?(k?)",
    re.MULTILINE,
)


def vendor_of(banner: str, titles: Sequence[str]) -> Vendor:
    """The device that wrote this banner and these titles, or one of which nothing is known."""
    text = f"{banner}\n{','.join(titles)}".lower()
    return next((vendor for vendor in VENDORS if re.search(vendor.signature, text)), Vendor())


def with_apples_units(vendor: Vendor, names: Sequence[str], metadata: str) -> Vendor:
    """Sensor Logger's headphones give g beside gravity in m/s², unless it standardises units.

    `names` are the file's and its columns'.
    """
    if vendor.name != "Sensor Logger" or not re.search("(?i)headphone|devicelocation", str(names)):
        return vendor
    titles, _, values = metadata.lower().partition("\n")
    stated = dict(
        zip(*(re.split(r"\s*,\s*", one.strip()) for one in (titles, values)), strict=False)
    )
    if stated.get("standardisation") == "true":
        return vendor
    name = "Sensor Logger, unless its Metadata.csv says otherwise,"
    return replace(vendor, name=name, units={**vendor.units, "acc": "g"}, own_acc_unit=True)


def stated_rate_hz(banner: str) -> float | None:
    """The sampling rate in a line such as "// Sample rate: 50.0Hz"."""
    if match := _RATE.search(banner.lower()):
        rate_hz = float(match[1].replace(",", ".")) * (1000 if match[2] else 1)
        return rate_hz if 1e-3 <= rate_hz <= 1e6 else None
    return None
