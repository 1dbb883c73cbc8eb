"""ClassyGlass, which has seated people with both sensors on their glasses, and BROAD."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from analysis.data.manifest import listed_files
from analysis.data.public import read_broad_trial, read_classyglass_sensor
from analysis.data.recording import ACC, GYR, Recording

RATE_HZ = 100.0
#: The data set that is no head, and only tests the angle of a tilt.
OPTICAL = "broad"
#: The main data set, and the one that was added after every detector had been fixed.
MAIN, FRESH = "classyglass", "classyglass-restless"
#: User -> up axis, forward axis and side. The data set does not document them: they are inferred
#: from gravity, and from the lever arm that links the gyroscope to the accelerometer.
MOUNTINGS = {
    1: ("+y", "-x", "left"),
    2: ("+y", "+x", "right"),
    13: ("-y", "+x", "right"),
    14: ("+z", "+x", "right"),
    15: ("+y", "+x", "right"),
    16: ("+y", "-x", "right"),
    17: ("-y", "+x", "right"),
    19: ("-y", "+x", "right"),
    21: ("+y", "-x", "right"),
    22: ("+y", "-x", "right"),
    24: ("-y", "+x", "left"),
    27: ("+x", "-y", "right"),
}
#: The same for `FRESH`. For 7, 8, 10 and 11 the lever arm also allows forward +z on the left. They
#: get the mounting of 9, who was recorded between them with the same up axis.
FRESH_MOUNTINGS = {
    **dict.fromkeys((3, 4, 5, 6, 26), ("+y", "+x", "right")),
    **dict.fromkeys((7, 8, 9, 10, 11), ("-y", "-x", "right")),
    **dict.fromkeys((18, 20, 23), ("+y", "-x", "right")),
    25: ("+y", "-x", "left"),
}
#: The people whose scores guided the design of our two detectors, which are not scored on them.
DESIGN_USERS = (1, 2, 13, 14)


def load_public(folders: Mapping[str, Path]) -> list[Recording]:
    people = [_read_user(MAIN, folders[MAIN], user) for user in MOUNTINGS]
    if FRESH in folders:
        people += [_read_user(FRESH, folders[FRESH], user) for user in sorted(FRESH_MOUNTINGS)]
    slow = (
        listed_files(OPTICAL, folders[OPTICAL], "*_slow_rotation_*") if OPTICAL in folders else []
    )
    return [*people, *map(read_broad_trial, slow)]


def _read_user(dataset: str, folder: Path, user: int) -> Recording:
    """The time that both sensors cover, on the accelerometer's clock."""
    acc_ms, acc = read_classyglass_sensor(folder, user, "Accelerometer", dataset)
    gyr_ms, gyr = read_classyglass_sensor(folder, user, "Gyroscope", dataset)
    shared = (acc_ms >= gyr_ms[0]) & (acc_ms <= gyr_ms[-1])
    aligned = [np.interp(acc_ms[shared], gyr_ms, axis) for axis in gyr.T]
    up, forward, side = (MOUNTINGS | FRESH_MOUNTINGS)[user]
    # No upright rest is marked, so the first rest can be any posture.
    meta = {"up": up, "forward": forward, "side": side, "level": "usual"}
    return Recording.regular(
        f"U{user:02}",
        RATE_HZ,
        dict(zip(ACC + GYR, [*acc[shared].T, *aligned], strict=True)),
        participant=f"U{user:02}",
        meta=meta | ({"used_for_design": "yes"} if user in DESIGN_USERS else {}),
        dataset=dataset,
        gravity=True,
    )
