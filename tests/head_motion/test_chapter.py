from contextlib import suppress
from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

from analysis.data.public import UP
from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.errors import NotComputable, UserError
from analysis.head_motion.chapter import CHAPTER
from analysis.head_motion.method.lever_arm import checked_head
from analysis.head_motion.method.movements import leftward
from analysis.head_motion.method.parameters import Adaptive, Mounting
from analysis.head_motion.method.signals import low_pass
from analysis.head_motion.page import answers, figures, findings, traces
from analysis.head_motion.replication import checks, claims, rivals, tables
from analysis.head_motion.replication.datasets import FRESH, MAIN
from analysis.head_motion.replication.optical import Optical
from analysis.head_motion.replication.simulate import CUES, Wearer, perform
from analysis.head_motion.replication.simulated_wearers import simulated_scores
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import forward_without_gravity
from analysis.head_motion.replication.tuning import VARIANCE, Sweep
from analysis.released.head_motion.replication import retired
from analysis.report.paper import load_paper

FOUR = [("yaw", 40), ("yaw", 0), ("pitch", 50), ("pitch", 0)]
OTHER_SIDE = {"left": "right", "right": "left"}
BRIEF = {"training_steps": 10, "retuning_starts": 1, "simulated_seeds": 1}


def person(name, cues=FOUR, **changes):
    recording = perform(cues, Wearer(slowness=0.7), np.random.default_rng(0), 50, name)
    return replace(recording, **changes)


def study_of(*recordings):
    return Study(recordings, CHAPTER.settings(BRIEF))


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
    assert pitch.value == pytest.approx(10, abs=0.5) and pitch.over.startswith("3 participants")
    assert not pitch.needs and "these data have 0" in claims.claim_h5(study).needs
    first = retired.other_readings(study).iloc[0, 1:]
    assert list(first) == pytest.approx([100 * 16 / 17, 100, 100 * 7 / 8])


def test_reversed_turns_without_a_gyroscope_get_no_verdict():
    people = [person(name, FOUR * 4, meta={"side": "left"}) for name in "ABC"]
    bare = [replace(one, samples=one.samples.drop(columns=list(GYR))) for one in people]
    direction = claims.claim_h3(study_of(*bare))
    assert direction.value == 0 and "`side`" in direction.needs


def test_the_truth_of_a_tilt_does_not_follow_a_faulty_accelerometer():
    """It reads every tilt a fifth too large, so a pitch of 50° is off by 10°."""
    sound = person("A", events=None)
    x, _, z = sound.array(*ACC).T
    angle, size = 1.2 * np.arctan2(x, z), np.hypot(x, z)
    samples = sound.samples.assign(acc_x_g=size * np.sin(angle), acc_z_g=size * np.cos(angle))
    assert claims.claim_h4(study_of(sound)).value < 2
    faulty = claims.claim_h4(study_of(replace(sound, samples=samples)))
    assert faulty.value == pytest.approx(10, abs=2)


def test_cameras_judge_the_end_of_a_tilt():
    """They see gravity 7° away from where the accelerometer does."""
    one = person("A", [("roll", 40), ("roll", 0)], events=None, dataset="broad", meta={})
    up = Rotation.from_euler("x", 7, degrees=True).apply(low_pass(one.array(*ACC), 50, 5))
    filmed = replace(one, samples=one.samples.assign(**dict(zip(UP, up.T, strict=True))))
    optical = Optical([filmed], CHAPTER.settings())
    for claim in (claims.claim_h4, claims.claim_h5):
        assert claim(optical).value == pytest.approx(7, abs=0.1)
    assert optical.tilts("roll")["change_error_deg"].max() < 0.1


def test_each_choice_gives_what_a_run_with_it_gives():
    cues = [*FOUR, ("yaw", 15), ("yaw", 0), ("roll", 30), ("roll", 0)]
    people = [person(name, cues, events=None) for name in "AB"]
    study = study_of(*people)
    main = study.movements
    for name, choice in load_paper("head_motion").choices.items():
        changes = {name: list(choice.options.values())[-1]}
        (varied,) = CHAPTER.vary(study, [SimpleNamespace(data="", changes=changes)])
        fresh = Study(people, CHAPTER.settings(changes))
        pd.testing.assert_frame_equal(varied.movements, fresh.movements)
        pd.testing.assert_frame_equal(varied.detections, fresh.detections)
        fewer = name in ("scored", "true_angle_deg")
        assert len(varied.movements) == (12 if fewer else 16)
    assert study.movements is main


def test_the_fresh_people_are_judged_apart():
    """Their events list a turn that was never made."""
    fresh = person("B", dataset=FRESH)
    fresh.events.loc[4] = [0.5, 1.0, "yaw", "left", 20]
    study = study_of(person("A"), fresh)
    changes = {}, {"shortest_factor": 50}
    varied = CHAPTER.vary(study, [SimpleNamespace(data=FRESH, changes=one) for one in changes])
    assert [claims.claim_h1(one).value for one in (study, *varied)] == [100, 80, 0]
    assert claims.claim_h1(study.fresh).datasets == (FRESH,)
    assert list(checks.obstacles(study)["movements"]) == [4, 5]
    assert list(checks.tilts_by_data(study)["found"]) == [2, 0, 2, 0]


def test_the_level_test_bars_slight_nods():
    study = study_of(person("A", [*FOUR, ("pitch", 12), ("pitch", 0)]))
    assert tables.barred_by_level_test(study) == (2, 0)
    assert "33%" in answers.when(Sweep(study), None)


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


@pytest.fixture(scope="module")
def simulated():
    return simulated_scores(Sweep(study_of(person("A"), person("B")), with_learned=True))


def test_simulated_scores_pool_wearers_for_each_movement_rate_and_detector(simulated):
    assert len(simulated) == 4 * 2 * 5 and set(simulated["wearers"]) == {4}
    assert set(simulated["rate_hz"]) == {50, 200}
    assert simulated["f1_percent"].between(simulated["low"], simulated["high"]).all()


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
def test_scant_data_give_a_result_or_say_what_they_need(recordings, at_least, simulated):
    study = study_of(*recordings)
    arguments, done = {"study": study, "sweep": Sweep(study, with_learned=True)}, 0
    arguments["sweep"].tables["simulated"] = simulated
    if study.labelled:
        assert "too few people" in answers.advice(arguments["sweep"], None)
    for module in (claims, tables, checks, rivals, figures, traces, findings, answers):
        for name, function in list(vars(module).items()):
            takes = [*getattr(function, "__annotations__", {})]
            if takes in (["study", "return"], ["sweep", "return"]) and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(arguments[takes[0]]) is not None
    assert done >= at_least


@pytest.mark.parametrize("people", [12, 14], ids=["main", "fresh"])
def test_the_classyglass_mountings_fit_the_lever_arm(public_data, people):
    """Forward acceleration is the angular acceleration of yaw times a head's half breadth."""
    recordings = CHAPTER.load_public({name: public_data(name) for name in (MAIN, FRESH)})
    study = study_of(*recordings) if people == 12 else study_of(*recordings[12:])
    assert len(study.trials) == people
    for trial in study.trials:
        yaw = np.radians(trial.head.frame.rotate(trial.recording.array(*GYR))[:, 2])
        forward_g = forward_without_gravity(trial.recording, trial.head)[1]
        angular = np.gradient(low_pass(yaw, 100, 5), 0.01)
        radius_m = np.polyfit(angular, forward_g * STANDARD_GRAVITY_MPS2, 1)[0]
        assert 0.04 < radius_m * leftward(trial.head.mounting.side) < 0.14
        side = trial.head.mounting.side
        guessed = Mounting(**asdict(trial.head.mounting) | {"side": OTHER_SIDE[side]})
        with pytest.raises(UserError, match=f"Give `-p side {side}`"):
            checked_head(replace(trial.recording, meta={}), guessed)


def test_the_published_tables_add_up():
    paper = load_paper("head_motion")
    kinds, people = (paper.items[key].published.frame() for key in ("table_1", "table_2"))
    assert kinds["movements"].sum() == people["movements"].sum() == 1061
    assert pd.to_timedelta("00:" + people["Time (min:s)"]).sum() == pd.Timedelta("64min 9s")
    assert dict(zip(kinds["motion"], kinds["patterns"], strict=True)) == CUES
    detection = paper.items["extra_by_kind"].published.rows[0][1:]
    tilts = [row[1] for row in paper.items["extra_tilt_errors"].published.rows]
    assert detection + tilts == [paper.claims[key].paper_value for key in ("H1", "H2", "H4", "H5")]
