from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.errors import NotComputable
from analysis.head_motion.chapter import CHAPTER
from analysis.head_motion.method.movements import leftward
from analysis.head_motion.method.parameters import Adaptive
from analysis.head_motion.method.signals import low_pass
from analysis.head_motion.page import figures, findings, traces
from analysis.head_motion.replication import checks, claims, rivals, tables
from analysis.head_motion.replication.simulate import CUES, Wearer, perform
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import forward_without_gravity
from analysis.head_motion.replication.tuning import VARIANCE, Sweep
from analysis.report.paper import load_paper

FOUR = [("yaw", 40), ("yaw", 0), ("pitch", 50), ("pitch", 0)]


def person(name, cues=FOUR, **changes):
    recording = perform(cues, Wearer(slowness=0.7), np.random.default_rng(0), 50, name)
    return replace(recording, **changes)


def study_of(*recordings):
    return Study(recordings, CHAPTER.settings())


def test_the_claims_count_what_the_events_say():
    """Every movement is found, but one listed turn is false, and the first points the wrong way."""
    people = [person(name, FOUR * 4) for name in "ABC"]
    for one in people:
        one.events.loc[0, "direction"] = "right"
        one.events.loc[one.events["motion"] == "pitch", "angle_deg"] += 10
        one.events.loc[16] = [0.5, 1.0, "yaw", "left", 20]
    study = study_of(*people)
    assert claims.claim_h1(study).value == pytest.approx(100 * 16 / 17)
    assert claims.claim_h2(study).value == 100
    assert claims.claim_h3(study).value == pytest.approx(100 * 7 / 8)
    pitch = claims.claim_h4(study)
    assert pitch.value == pytest.approx(10, abs=0.5) and pitch.over == "3 participants"
    assert not pitch.needs and "these data have 0" in claims.claim_h5(study).needs
    first = checks.other_readings(study).iloc[0, 1:]
    assert list(first) == pytest.approx([100 * 16 / 17, 100, 100 * 7 / 8])


def test_fewer_than_twenty_movements_give_a_value_but_no_test():
    estimate = claims.claim_h1(study_of(*(person(name) for name in "ABC")))
    assert estimate.value == 100 and np.isnan(estimate.low) and "have 12" in estimate.needs


def test_no_one_is_scored_on_thresholds_or_a_design_that_saw_them():
    designer = person("A", meta={"used_for_design": "yes"})
    still = person("B", events=designer.events[:0])  # for B, every detection is false
    sweep = Sweep(study_of(designer, still))
    assert [trial.recording.participant for trial in sweep.held_out] == ["B"]
    assert list(sweep.total(Adaptive())) == [0, 0, 4]
    blind, seeing = sweep.curves[VARIANCE][10000], sweep.curves[VARIANCE][102]
    assert sweep.best_without("B", [blind, seeing]) == seeing
    assert sweep.best_without("A", [blind, seeing]) == blind  # a tie on B, and A has no say


def still(**changes):
    columns = dict(zip(ACC, np.tile([0.0, 0, 1], (150, 1)).T, strict=True))
    return Recording.regular("still", 50, columns, participant="me", dataset="simulated", **changes)


@pytest.mark.parametrize(
    ("recordings", "at_least"),
    [
        ([still()], 4),
        ([still(events=person("A").events[:0])], 20),
        ([still(events=pd.DataFrame({"start_s": [1], "end_s": [2], "motion": ["yaw"]}))], 25),
        ([person("A", events=None), still()], 30),
    ],
    ids=["no truth", "no events", "bare events", "mixed"],
)
def test_scant_data_give_a_result_or_say_what_they_need(recordings, at_least):
    study = study_of(*recordings)
    arguments, done = {"study": study, "sweep": Sweep(study)}, 0
    for module in (claims, tables, checks, rivals, figures, traces, findings):
        for name, function in vars(module).items():
            takes = [*getattr(function, "__annotations__", {})]
            if takes in (["study", "return"], ["sweep", "return"]) and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(arguments[takes[0]]) is not None
    assert done >= at_least


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_apply_writes_the_events_of_a_sensor_on_its_side(method, compendium, tmp_path):
    x, y, z = person("A").array(*ACC).T
    turned = Recording.regular("x", 50, dict(zip(ACC, (z, -x, -y), strict=True)))
    turned.samples.to_csv(tmp_path / "head.csv", index=False)
    command = ("apply", "head-motion", tmp_path / "head.csv", "--out", tmp_path / "out")
    code, printed = compendium(*command)
    assert code == 2 and "'forward'" in printed
    code, printed = compendium(*command, "-p", "forward", "-y", "-p", "method", method)
    assert code == 0 and "Assumed, not measured: 'side'" in printed
    events = pd.read_csv(tmp_path / "out" / "events.csv")
    assert list(events.columns) == ["start_s", "end_s", "motion", "direction", "angle_deg"]
    assert list(events["direction"]) == ["left", "right", "up", "down"]
    np.testing.assert_allclose(events["angle_deg"], [np.nan, np.nan, 50, 0], atol=1.5)


def test_the_classyglass_mountings_fit_the_lever_arm(public_data):
    """Forward acceleration is the angular acceleration of yaw times a head's half breadth."""
    study = study_of(*CHAPTER.load_public({"classyglass": public_data("classyglass")}))
    assert len(study.trials) == 12
    for trial in study.trials:
        yaw = np.radians(trial.head.frame.rotate(trial.recording.array(*GYR))[:, 2])
        forward_g = forward_without_gravity(trial.recording, trial.head)[1]
        angular = np.gradient(low_pass(yaw, 100, 5), 0.01)
        radius_m = np.polyfit(angular, forward_g * STANDARD_GRAVITY_MPS2, 1)[0]
        assert 0.04 < radius_m * leftward(trial.head.mounting.side) < 0.14


def test_the_published_tables_add_up():
    paper = load_paper("head_motion")
    kinds, people = (paper.items[key].published.frame() for key in ("table_1", "table_2"))
    assert kinds["movements"].sum() == people["movements"].sum() == 1061
    assert pd.to_timedelta("00:" + people["Time (min:s)"]).sum() == pd.Timedelta("64min 9s")
    assert dict(zip(kinds["motion"], kinds["patterns"], strict=True)) == CUES
    detection = paper.items["extra_by_kind"].published.rows[0][1:]
    tilts = [row[1] for row in paper.items["extra_tilt_errors"].published.rows]
    assert detection + tilts == [paper.claims[key].paper_value for key in ("H1", "H2", "H4", "H5")]
