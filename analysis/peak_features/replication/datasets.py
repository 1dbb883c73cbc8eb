"""The chapter's public data sets, as one recording for each sensor."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.manifest import listed_files
from analysis.data.public import DSADS_RATE_HZ, read_dsads_file, read_fallalld
from analysis.data.recording import ACC, Recording

#: The nearest that the data set has to the paper's wrist, hip and ankle.
DSADS_PLACEMENTS = ("right_arm", "torso", "right_leg")
DSADS_ACTIVITIES = {
    "a01": "sit",
    "a02": "stand",
    "a03": "lie on back",
    "a04": "lie on side",
    "a05": "stairs up",
    "a06": "stairs down",
    "a07": "stand in a lift",
    "a08": "move in a lift",
    "a09": "walk",
    "a10": "treadmill, flat",
    "a11": "treadmill, inclined",
    "a12": "run",
    "a13": "stepper",
    "a14": "cross trainer",
    "a15": "exercise bike, horizontal",
    "a16": "exercise bike, vertical",
}
#: Consecutive files join up, except stairs by anyone but p5, and perhaps these of p8.
DSADS_P8_APART = ("a01", "a02", "a07", "a08")
SELFBACK_ACTIVITIES = {
    "downstairs": "stairs down",
    "jogging": "jog",
    "lying": "lie",
    "sitting": "sit",
    "standing": "stand",
    "upstairs": "stairs up",
    "walk_fast": "walk quickly",
    "walk_mod": "walk",
    "walk_slow": "walk slowly",
}
SELFBACK_PLACEMENTS = ("wrist", "thigh")
FALLALLD_MOVEMENTS = {
    "020": "walk slowly",
    "022": "walk quickly",
    "024": "jog slowly",
    "025": "jog quickly",
    "030": "stairs up",
    "035": "stairs up quickly",
    "033": "stairs down",
    "036": "stairs down quickly",
}
#: Postures have no trials of their own: they are the end or the start of a change of posture.
#: The whole trial is kept too, without a label, to see what the host knows after such a change.
FALLALLD_POSTURES = {"013": ("sit", "end"), "016": ("lie", "end"), "019": ("stand", "start")}
POSTURE_S = 6.0


def load_public(folders: Mapping[str, Path]) -> list[Recording]:
    """The first data set with labels is the main one."""
    loaders: dict[str, Callable[[Path], Iterable[Recording]]] = {
        "dsads": _dsads,
        "selfback": _selfback,
        "fallalld": _fallalld,
        "paat-day": _day,
    }
    return [one for name in loaders if name in folders for one in loaders[name](folders[name])]


def objection(recording: Recording) -> str | None:
    if not recording.has("time_s", *ACC):
        return "it has no acceleration on three axes"
    if not recording.samples[list(ACC)].notna().all(axis=1).any():
        return "no row has a value for all three axes"
    return None


def _dsads(folder: Path) -> Iterator[Recording]:
    listed = listed_files("dsads", folder, "a*/p*/s*.txt")
    for trial, paths in groupby(listed, key=lambda path: path.parent):
        label, person = DSADS_ACTIVITIES[trial.parent.name], trial.name
        padded = [read_dsads_file(path, DSADS_PLACEMENTS) for path in paths]
        files = [file[: np.flatnonzero(file.any(axis=1))[-1] + 1] for file in padded]
        samples = np.vstack(files)
        time_s = np.arange(len(samples)) / DSADS_RATE_HZ
        stairs = label.startswith("stairs") and person != "p5"
        if stairs or (person == "p8" and trial.parent.name in DSADS_P8_APART):
            # These files do not join up. A gap, of a length that is made up, keeps them apart.
            time_s += np.repeat(np.arange(len(files)) * 5.0, [len(file) for file in files])
        for placement, sensor in zip(DSADS_PLACEMENTS, np.hsplit(samples, 3), strict=True):
            yield Recording(
                f"{person}_{trial.parent.name}_{placement}",
                pd.DataFrame({"time_s": time_s} | dict(zip(ACC, sensor.T, strict=True))),
                DSADS_RATE_HZ,
                participant=person,
                meta={"label": label, "placement": placement},
                dataset="dsads",
                gravity=True,
            )


def _selfback(folder: Path) -> Iterator[Recording]:
    """Each sensor keeps its own true rate. The two of a trial share a clock."""
    for listed in listed_files("selfback", folder, "wrist34/*/*.csv"):
        activity, person = listed.parent.name, listed.stem
        tables = [
            pd.read_csv(folder / f"{placement}34" / activity / listed.name)
            for placement in SELFBACK_PLACEMENTS
        ]
        origin = min(pd.Timestamp(table["time"].iloc[0]) for table in tables)
        for placement, table in zip(SELFBACK_PLACEMENTS, tables, strict=True):
            ends = pd.to_datetime(table["time"].iloc[[0, -1]])
            first_s, last_s = (ends - origin).dt.total_seconds()
            columns = {"time_s": np.linspace(first_s, last_s, len(table))}
            columns |= dict(zip(ACC, table[[*"xyz"]].to_numpy().T, strict=True))
            yield Recording(
                f"{person}_{activity}_{placement}",
                pd.DataFrame(columns),
                (len(table) - 1) / (last_s - first_s),
                participant=person,
                meta={"label": SELFBACK_ACTIVITIES[activity], "placement": placement},
                dataset="selfback",
                gravity=True,
            )


def _fallalld(folder: Path) -> Iterator[Recording]:
    for trial in read_fallalld(folder, "waist"):
        activity, samples = trial.meta["activity"], trial.samples
        if activity in FALLALLD_POSTURES:
            yield replace(trial, name=f"{trial.name}_whole", meta={"placement": "waist"})
            label, part = FALLALLD_POSTURES[activity]
            count = round(POSTURE_S * trial.rate_hz)
            samples = samples.tail(count) if part == "end" else samples.head(count)
        else:
            label = FALLALLD_MOVEMENTS[activity]
        meta = {"label": label, "placement": "waist"}
        yield replace(trial, samples=samples.reset_index(drop=True), meta=meta)


def _day(folder: Path) -> Iterator[Recording]:
    # Despite its name, the file is a gzipped CSV with a row for every second.
    table = pd.read_csv(folder / "example_day.csv.tar.gz", compression="gzip", usecols=[*"XYZ"])
    columns = dict(zip(ACC, table.to_numpy().T, strict=True))
    yield Recording.regular(
        "example_day", 1.0, columns, participant="example", dataset="paat-day", gravity=True
    )
