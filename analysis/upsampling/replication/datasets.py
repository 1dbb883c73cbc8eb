"""The public recordings, at the high rates that the chapter restores."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analysis.data.manifest import listed_files
from analysis.data.public import UP as UP
from analysis.data.public import read_broad_trial, read_fallalld
from analysis.data.public import up_of as up_of
from analysis.data.recording import ACC, Recording
from analysis.upsampling.method.inputs import thin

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
    ]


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
