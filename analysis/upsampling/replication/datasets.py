"""The public recordings, at the high rates that the chapter restores."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.manifest import listed_files
from analysis.data.public import UP as UP
from analysis.data.public import read_broad_trial, read_classyglass_sensor, read_fallalld
from analysis.data.public import up_of as up_of
from analysis.data.recording import ACC, GYR, Recording
from analysis.upsampling.method.inputs import thin

#: The data sets that only judge the claims on movement once more.
FURTHER = ("classyglass", "selfback")
FURTHER_RATE_HZ = 100.0
#: In `meta`, it marks a second copy of a recording, at its sensor's own rate.
COPY = "second_copy"
SELFBACK_MOVEMENTS = {
    "downstairs": "stairs down",
    "jogging": "jog",
    "upstairs": "stairs up",
    "walk_fast": "walk quickly",
    "walk_mod": "walk",
    "walk_slow": "walk slowly",
}
FAN_RATE_HZ = 200.0
FAN_COUNTS_PER_G = 4096
FALLALLD_ACTIVITIES = {
    "002": "clap",
    "004": "clap once",
    "006": "wave",
    "008": "raise hand",
    "010": "hand up and down",
    "011": "shake hands",
    "012": "beat a table",
}
#: Those in which the hand strikes something.
IMPACTS = ("clap", "clap once", "beat a table")


def load_public(folders: Mapping[str, Path]) -> list[Recording]:
    wrist = [
        replace(one, meta={"category": "motion", "label": FALLALLD_ACTIVITIES[activity]})
        for one in read_fallalld(folders["fallalld"], "wrist")
        if (activity := one.meta["activity"]) in FALLALLD_ACTIVITIES
    ]
    trials = [read_broad(path) for path in listed_files("broad", folders["broad"], "*.mat")]
    fan = listed_files("nxp-fan", folders["nxp-fan"], "*.csv")
    # The fan's `off` state has one session, so no fold could both learn and test it.
    fan = [path for path in fan if path.stem[-3:] != "off"]
    return [
        *(thin(one, 2) for one in wrist),
        *(thin(one, 3) for one in trials),
        *(read_fan(path) for path in fan),
        *(read_classyglass(folders["classyglass"]) if "classyglass" in folders else ()),
        *(read_selfback(folders["selfback"]) if "selfback" in folders else ()),
        *(replace(one, meta={**one.meta, COPY: "yes"}) for one in (*wrist, *trials)),
    ]


def counted(recording: Recording) -> bool:
    return COPY not in recording.meta


def objection(recording: Recording) -> str | None:
    return None if recording.has("time_s", *ACC) else "it has no three-axis accelerometer"


def read_broad(path: Path) -> Recording:
    """One trial, labelled with its kind of motion."""
    words = [word for word in path.stem.split("_")[2:] if len(word) > 1]
    return replace(read_broad_trial(path), meta={"category": "pose", "label": " ".join(words)})


def read_fan(path: Path) -> Recording:
    _, session, _, state = path.stem.split("-")
    counts = pd.read_csv(path, usecols=["ax", "ay", "az"]).to_numpy(dtype=float)
    return Recording.regular(
        path.stem,
        FAN_RATE_HZ,
        dict(zip(ACC, counts.T / FAN_COUNTS_PER_G, strict=True)),
        meta={"category": "vibration", "label": state, "session": session},
        dataset="nxp-fan",
        gravity=True,
    )


def read_classyglass(folder: Path) -> Iterator[Recording]:
    """The sensors are aligned to the nearest sample, since resampling one would smooth it."""
    for path in listed_files("classyglass", folder, "*/User*/*_Accelerometer_*.csv"):
        user = int(path.parent.name.removeprefix("User"))
        both = [read_classyglass_sensor(folder, user, s) for s in ("Accelerometer", "Gyroscope")]
        start_ms = max(time_ms[0] for time_ms, _ in both)
        acc, gyr = (values[np.abs(time_ms - start_ms).argmin() :] for time_ms, values in both)
        yield Recording.regular(
            f"U{user:02}",
            FURTHER_RATE_HZ,
            dict(zip(ACC + GYR, [*acc[: len(gyr)].T, *gyr[: len(acc)].T], strict=True)),
            participant=f"U{user:02}",
            meta={"category": "motion", "label": "head and body"},
            dataset="classyglass",
            gravity=True,
        )


def read_selfback(folder: Path) -> Iterator[Recording]:
    """The moving wrist, at the sensors' nominal rate. Their true ones are up to 3% off."""
    for path in listed_files("selfback", folder, "wrist34/*/*.csv"):
        if label := SELFBACK_MOVEMENTS.get(path.parent.name):
            values = pd.read_csv(path, usecols=[*"xyz"]).to_numpy(dtype=float)
            yield Recording.regular(
                f"{path.stem}_{path.parent.name}",
                FURTHER_RATE_HZ,
                dict(zip(ACC, values.T, strict=True)),
                participant=path.stem,
                meta={"category": "motion", "label": label},
                dataset="selfback",
                gravity=True,
            )
