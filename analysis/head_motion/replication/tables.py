"""The tables about the paper's method."""

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import paper_signals
from analysis.head_motion.method.movements import MOTIONS, TILTS
from analysis.head_motion.replication.claims import (
    correct_percent,
    direction_percent,
    error_deg,
    hits,
)
from analysis.head_motion.replication.scoring import (
    DETECTION_OUTCOMES,
    MOVEMENT_OUTCOMES,
    rates,
)
from analysis.head_motion.replication.study import Study, Trial

POSTURES = ("level throughout", "crosses the limit", "tilted throughout")
TURN_SIZES = {"under 20°": 0, "20° to 45°": 20, "45° or more": 45}


def table_1(study: Study) -> pd.DataFrame:
    """Movements by kind. Without any ground truth, only detections are counted."""
    found = study.detections if study.labelled else pd.concat(study.found)
    table = pd.DataFrame({"motion": [*MOTIONS, "all"]})
    if study.labelled:
        table["movements"] = [len(_of_kind(study.movements, kind)) for kind in table["motion"]]
    return table.assign(detections=[len(_of_kind(found, kind)) for kind in table["motion"]])


def table_2(study: Study) -> pd.DataFrame:
    people = [recording.participant for recording in study.recordings]
    sizes = {
        "minutes": [head.duration_s / 60 for head in study.heads],
        "detections": [len(found) for found in study.found],
    }
    table = pd.DataFrame(sizes).groupby(pd.Index(people, name="person"), sort=False).sum()
    if study.labelled:
        scored = [trial.recording.participant for trial in study.trials]
        true = (
            study.movements["participant"].value_counts().reindex(list(set(scored)), fill_value=0)
        )
        table.insert(1, "movements", true.astype("Int64"))
    return table.reset_index()


def mountings(study: Study) -> pd.DataFrame:
    sources = {t.recording.name: t.truth.source for t in study.trials} if study.labelled else {}
    return pd.DataFrame(
        {
            "recording": recording.name,
            "up": _axis(head.frame.up_axis),
            "lean_deg": head.frame.lean_deg,
            "forward": _axis(head.mounting.forward),
            "side": head.mounting.side,
            "gravity_g": head.frame.gravity_g,
            "truth": sources.get(recording.name, "none"),
            "ahead_m": ahead_m,
            "outward_m": outward_m,
        }
        for recording, (head, ahead_m, outward_m) in zip(
            study.recordings, study.checked, strict=True
        )
    )


def by_kind(study: Study) -> pd.DataFrame:
    """Recall and precision under the claims' rule, and where any overlap counts."""
    rows, lenient = [], study.under({"correct_if": "overlap"})
    for kind in (*MOTIONS, "all"):
        loose = _rates(lenient, kind)
        rows.append(
            {
                "motion": kind,
                **_rates(study, kind),
                "any_overlap_recall_percent": loose["recall_percent"],
                "any_overlap_precision_percent": loose["precision_percent"],
            }
        )
    return pd.DataFrame(rows)


def by_person(study: Study) -> pd.DataFrame:
    rows = []
    for person in dict.fromkeys(trial.recording.participant for trial in study.trials):
        true = study.movements[study.movements["participant"] == person]
        found = study.detections[study.detections["participant"] == person]
        turns = hits(true, "yaw")
        rows.append(
            {
                "person": person,
                **rates(np.array([(true["outcome"] == "correct").sum(), len(true), len(found)])),
                "turns_found": len(turns),
                "direction_right_percent": direction_percent(turns).mean(),
            }
        )
    return pd.DataFrame(rows)


def movement_outcomes(study: Study) -> pd.DataFrame:
    return _outcomes(study.movements, MOVEMENT_OUTCOMES)


def detection_outcomes(study: Study) -> pd.DataFrame:
    return _outcomes(study.detections, DETECTION_OUTCOMES)


def by_posture(study: Study) -> pd.DataFrame:
    """What the level test costs: recall by how the test saw the head during the movement."""
    postures = np.concatenate([_postures(trial, study) for trial in study.trials])
    rows = []
    for name, kinds in (("yaw", ["yaw"]), ("pitch or roll", TILTS)):
        for posture in POSTURES:
            true = study.movements[study.movements["motion"].isin(kinds) & (postures == posture)]
            rows.append((name, posture, len(true), correct_percent(true).mean()))
    return pd.DataFrame(rows, columns=["motion", "head", "movements", "recall_percent"])


def barred_by_level_test(study: Study) -> tuple[int, int]:
    """The tilts of a level head and the turns of a tilted one, which no other threshold finds."""
    table = by_posture(study).set_index(["motion", "head"])["movements"]
    level, _, tilted = POSTURES
    return table["pitch or roll", level], table["yaw", tilted]


def by_turn_size(study: Study) -> pd.DataFrame:
    turns = _of_kind(study.movements, "yaw").dropna(subset="angle_deg")
    if turns.empty:
        raise NotComputable("true turns with an angle")
    edges = [*TURN_SIZES.values(), np.inf]
    sizes = pd.cut(turns["angle_deg"].abs(), edges, right=False, labels=list(TURN_SIZES))
    return pd.DataFrame(
        {
            "turn": size,
            "movements": len(group),
            "recall_percent": correct_percent(group).mean(),
            "direction_right_percent": direction_percent(hits(group, "yaw")).mean(),
        }
        for size, group in turns.groupby(sizes, observed=True)
    )


def tilt_errors(study: Study) -> pd.DataFrame:
    rows = []
    for motion in TILTS:
        tilts = hits(study.movements, motion)
        rows.append(
            {
                "motion": motion,
                "found": len(tilts),
                "end_error_deg": error_deg(tilts).mean(),
                "change_error_deg": error_deg(tilts, "change_deg").mean(),
                "direction_right_percent": direction_percent(tilts).mean(),
                "people": tilts["participant"].nunique(),
            }
        )
    return pd.DataFrame(rows)


def _axis(name: str) -> str:
    """Without a leading + or -, which a spreadsheet would take for a formula."""
    return name.removeprefix("+").replace("-", "−")


def _of_kind(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    return table if kind == "all" else table[table["motion"] == kind]


def _outcomes(table: pd.DataFrame, outcomes: tuple[str, ...]) -> pd.DataFrame:
    return pd.DataFrame(
        {"motion": kind} | {o: (_of_kind(table, kind)["outcome"] == o).sum() for o in outcomes}
        for kind in (*MOTIONS, "all")
    )


def _rates(study: Study, kind: str) -> dict[str, float]:
    true, found = _of_kind(study.movements, kind), _of_kind(study.detections, kind)
    return rates(np.array([(true["outcome"] == "correct").sum(), len(true), len(found)]))


def _postures(trial: Trial, study: Study) -> np.ndarray:
    seen = paper_signals(trial.head, study.rule)
    true = study.movements[study.movements["recording"] == trial.recording.name]
    tilted_so_far = np.append(0, np.cumsum(~seen["level"]))
    start, stop = np.searchsorted(seen["time_s"], true[["start_s", "end_s"]].to_numpy().T)
    tilted = tilted_so_far[stop] - tilted_so_far[start]
    return np.array(POSTURES)[np.select([tilted == 0, tilted < stop - start], [0, 1], 2)]
