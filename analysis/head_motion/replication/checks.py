"""What a gyroscope or cameras say about the errors of the paper's method."""

from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import paper_signals
from analysis.head_motion.method.movements import TILTS, leftward
from analysis.head_motion.method.signals import speed_mps
from analysis.head_motion.replication.claims import hits
from analysis.head_motion.replication.optical import Optical
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.tables import barred_by_level_test
from analysis.head_motion.replication.truth import (
    SPIN_DEG,
    forward_without_gravity,
    like_the_papers,
)

ENDS = {"the detector": ["found_start_s", "found_end_s"], "the gyroscope": ["start_s", "end_s"]}


def obstacles(study: Study) -> pd.DataFrame:
    """For each data set of heads: how it differs from cued movement, and what that costs."""
    return pd.DataFrame(map(_obstacles, study.with_fresh))


def _obstacles(study: Study) -> dict[str, object]:
    true, found = study.movements, study.detections
    if true.empty:
        raise NotComputable("true movements")
    cued = pd.concat(like_the_papers(trial.truth.movements) for trial in study.trials)
    false = found.loc[found["outcome"] != "correct", "outcome"]
    with_true_ends = np.nan
    with suppress(NotComputable):
        causes = direction_causes(study).set_index(["start_and_end_from", "gravity_from"])
        with_true_ends = causes["direction_right_percent"]["the gyroscope", "the paper's filter"]
    return {
        "data": ", ".join(study.datasets),
        "people": len({trial.recording.participant for trial in study.trials}),
        "movements": len(true),
        "spins": (true.loc[true["motion"] == "yaw", "angle_deg"].abs() > SPIN_DEG).sum(),
        "like_the_papers_percent": 100 * cued.mean(),
        "barred_by_level_test_percent": 100 * sum(barred_by_level_test(study)) / len(true),
        "false_on_small_rotations_percent": 100 * (false == "small").mean(),
        "direction_with_true_ends_percent": with_true_ends,
    }


def tilts_by_data(study: Study) -> pd.DataFrame:
    """What H4 and H5 rest on in each data set of heads, even where that is too little to judge."""
    rows = []
    for people, motion in product(study.with_fresh, TILTS):
        tilts = people.tilts(motion).dropna(subset="error_deg")
        rows.append(
            {
                "data": ", ".join(people.datasets),
                "motion": motion,
                "movements": (people.movements["motion"] == motion).sum(),
                "found": len(tilts),
                "people": tilts["participant"].nunique(),
                "mean_error_deg": tilts["error_deg"].mean(),
                "median_error_deg": tilts["error_deg"].median(),
            }
        )
    return pd.DataFrame(rows)


def direction_causes(study: Study) -> pd.DataFrame:
    """The direction of the same turns, if a gyroscope gave their ends, or gravity, or both."""
    turns, rows = hits(study.movements, "yaw"), []
    for trial in (one for one in study.trials if one.truth.source == "gyroscope"):
        own = turns[turns["recording"] == trial.recording.name]
        seen = paper_signals(trial.head, study.rule)
        signals = {
            "the paper's filter": (seen["time_s"].to_numpy(), seen["tangential_g"].to_numpy()),
            "the gyroscope": forward_without_gravity(trial.recording, trial.head),
        }
        signs = np.sign(own["angle_deg"]) * leftward(trial.head.mounting.side)
        for ends, gravity in product(ENDS, signals):
            time_s, forward_g = signals[gravity]
            spans = np.searchsorted(time_s, own[ENDS[ends]].to_numpy())
            for (start, stop), sign in zip(spans, signs, strict=True):
                travel = speed_mps(forward_g[start:stop], trial.head.rate_hz).sum()
                rows.append((ends, gravity, 100.0 * (travel * sign > 0)))
    if not rows:
        raise NotComputable("correctly detected turns with ground truth from a gyroscope")
    table = pd.DataFrame(rows, columns=["start_and_end_from", "gravity_from", "right"])
    cases = table.groupby(["start_and_end_from", "gravity_from"], sort=False)["right"]
    return cases.agg(turns="count", direction_right_percent="mean").reset_index()


def optical_errors(study: Study) -> pd.DataFrame:
    """The angle of a tilt against cameras."""
    optical = Optical(study.optical, study.settings)
    tilts = {motion: optical.tilts(motion) for motion in TILTS}
    return pd.DataFrame(
        {
            "read_as": motion,
            "rotations": table["error_deg"].count(),
            "end_error_deg": table["error_deg"].mean(),
            "median_end_error_deg": table["error_deg"].median(),
            "largest_end_error_deg": table["error_deg"].max(),
            "other_tilt_there_deg": table.nlargest(1, "error_deg")["other_tilt_deg"].max(),
            "change_error_deg": table["change_error_deg"].mean(),
        }
        for motion, table in tilts.items()
    )
