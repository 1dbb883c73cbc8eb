"""File formats of the public data sets that more than one chapter reads."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.manifest import listed_files
from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording

#: The true inclination of a sensor: which way is up, as a unit vector in its own axes.
UP = ("up_x", "up_y", "up_z")

FALLALLD_RATE_HZ = 238.0
FALLALLD_PLACEMENTS = {"wrist": "D2", "waist": "D3"}
FALLALLD_G_PER_COUNT = 0.000244
FALLALLD_DPS_PER_COUNT = 0.07

DSADS_RATE_HZ = 25.0
#: The first of each sensor's three acceleration columns.
DSADS_COLUMNS = {"torso": 0, "right_arm": 9, "left_arm": 18, "right_leg": 27, "left_leg": 36}


def read_fallalld(folder: Path, placement: str) -> list[Recording]:
    """Every 20 s trial at the wrist or the waist. `meta["activity"]` is a code such as "020"."""
    recordings = []
    files = listed_files("fallalld", folder, f"S*_{FALLALLD_PLACEMENTS[placement]}_*.dat")
    for path in (path for path in files if path.name.endswith("_A.dat")):
        name = path.name.removesuffix("_A.dat")
        person, _, activity, trial = name.split("_")
        columns = dict(zip(ACC, _matrix(path).T * FALLALLD_G_PER_COUNT, strict=True))
        if (gyroscope := folder / f"{name}_G.dat") in files:
            columns |= dict(zip(GYR, _matrix(gyroscope).T * FALLALLD_DPS_PER_COUNT, strict=True))
        recordings.append(
            Recording.regular(
                name,
                FALLALLD_RATE_HZ,
                columns,
                participant=person,
                meta={"activity": activity[1:], "trial": trial[1:], "placement": placement},
                dataset="fallalld",
                gravity=True,
            )
        )
    return recordings


def read_dsads_file(path: Path, placements: Sequence[str]) -> np.ndarray:
    """One 5 s file's acceleration in g, with x, y and z columns for each placement in turn."""
    columns = [DSADS_COLUMNS[placement] + axis for placement in placements for axis in range(3)]
    return np.loadtxt(path, delimiter=",", usecols=columns) / STANDARD_GRAVITY_MPS2


def read_broad_trial(path: Path) -> Recording:
    """One trial. The optical reference, `UP`, is kept where the sensor was moved and in sight."""
    from scipy.io import loadmat

    trial = loadmat(path)
    up = up_of(trial["opt_quat"])
    up[trial["movement"][:, 0] == 0] = np.nan
    values = np.hstack([trial["imu_acc"] / STANDARD_GRAVITY_MPS2, np.degrees(trial["imu_gyr"]), up])
    return Recording.regular(
        path.stem,
        trial["sampling_rate"].item(),
        dict(zip((*ACC, *GYR, *UP), values.T, strict=True)),
        dataset="broad",
        gravity=True,
    )


def read_classyglass_sensor(
    folder: Path, user: int, sensor: str, dataset: str = "classyglass"
) -> tuple[np.ndarray, np.ndarray]:
    """The times in ms, and x, y and z, of a user's "Accelerometer" or "Gyroscope"."""
    (path,) = listed_files(dataset, folder, f"*/User{user}/*_{sensor}_*.csv")
    values = pd.read_csv(path, usecols=[0, 3, 4, 5]).to_numpy(dtype=float)
    return values[:, 0], values[:, 1:]


def up_of(quaternions: np.ndarray) -> np.ndarray:
    """The earth's z axis in a sensor's axes, from rows of (w, x, y, z)."""
    w, x, y, z = quaternions.T
    return np.column_stack([2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)])


def _matrix(path: Path) -> np.ndarray:
    return pd.read_csv(path, header=None).to_numpy(dtype=float)
