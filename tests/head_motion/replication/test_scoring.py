from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.movements import Movement, as_table
from analysis.head_motion.method.parameters import Mounting, TruthRule
from analysis.head_motion.replication import scoring
from analysis.head_motion.replication.simulate import Wearer, perform
from analysis.head_motion.replication.truth import truth_of


def table(*rows):
    return as_table(Movement(*row, direction="") for row in rows)


def truth(recording):
    return truth_of(recording, head_of(recording, Mounting()), TruthRule())


TRUE = table(
    (0, 1, "yaw"),  # covered by exactly half
    (2, 3, "yaw"),  # these two lie under one detection, which goes to the longer
    (3, 5, "yaw"),
    (6, 7, "pitch"),
    (8, 9, "yaw"),
    (10, 11, "roll"),
    (12, 13, "yaw"),  # the last detection but one only touches its end
)
FOUND = table(
    (0.5, 2, "yaw"),
    (2, 5, "yaw"),
    (6, 7, "yaw"),
    (8, 8.4, "yaw"),
    (8.6, 9, "yaw"),
    (10.8, 11.5, "roll"),
    (13, 14, "yaw"),
    (15, 16, "yaw"),
)


def test_matching_worked_by_hand():
    assert list(scoring.match(TRUE, FOUND)) == [0, -1, 1, -1, -1, -1, -1]
    assert list(scoring.match(TRUE, FOUND, scoring.ANY_OVERLAP)) == [0, -1, 1, -1, 3, 5, -1]
    assert list(scoring.match(TRUE, FOUND, scoring.BOTH_HALVES)) == [-1, -1, 1, -1, -1, -1, -1]
    assert scoring.rates(scoring.counts(TRUE, FOUND)) == pytest.approx(
        {"recall_percent": 200 / 7, "precision_percent": 25, "f1_percent": 400 / 15}
    )


def test_outcomes_worked_by_hand():
    movements = scoring.judge_movements(TRUE, FOUND)["outcome"]
    assert " ".join(movements) == "correct merged correct confused split partial missed"
    detections = scoring.judge_detections(TRUE, FOUND, table((15.5, 15.7, "pitch")))["outcome"]
    assert (
        " ".join(detections) == "correct correct confused fragment fragment fragment spurious small"
    )


def test_nothing_true_or_nothing_found():
    assert set(scoring.judge_movements(TRUE, table())["outcome"]) == {"missed"}
    assert set(scoring.judge_detections(table(), FOUND, table())["outcome"]) == {"spurious"}
    assert np.isnan(scoring.rates(scoring.counts(TRUE, table()))["precision_percent"])


@pytest.fixture(scope="module")
def cued():
    cues = [("yaw", -60), ("yaw", -54), ("yaw", 0), ("pitch", 50), ("pitch", 0), ("roll", 30)]
    return perform(cues, Wearer(slip_deg=(5, -5)), np.random.default_rng(0), 100)


def test_a_biased_gyroscope_gives_the_known_movements(cued):
    biased = cued.samples.assign(gyr_z_dps=cued.samples["gyr_z_dps"] + 4)
    derived = truth(replace(cued, samples=biased, events=None))
    known = cued.events.drop(index=1)
    assert derived.source == "gyroscope" and len(derived.small) == 1
    for column in ("motion", "direction"):
        assert list(derived.movements[column]) == list(known[column])
    np.testing.assert_allclose(derived.movements["angle_deg"], known["angle_deg"], atol=1.5)
    np.testing.assert_allclose(derived.movements["end_s"], known["end_s"], atol=0.1)


def test_a_shake_without_pauses_is_cut_at_each_reversal():
    time_s = np.arange(1000) / 100
    shake = np.where((time_s > 4) & (time_s < 6), 300 * np.sin(2 * np.pi * (time_s - 0.005)), 0)
    columns = dict.fromkeys(ACC + GYR, 0 * time_s) | {"acc_z_g": 1 + 0 * time_s, "gyr_z_dps": shake}
    movements = truth(Recording.regular("shake", 100, columns)).movements
    assert list(movements["direction"]) == ["left", "right", "left", "right"]
    np.testing.assert_allclose(movements["angle_deg"].abs(), 300 / np.pi, atol=2)


def test_a_missing_or_dead_gyroscope_is_no_ground_truth(cued):
    for samples in (cued.samples[["time_s", *ACC]], cued.samples.assign(**dict.fromkeys(GYR, 0))):
        assert truth(replace(cued, samples=samples, events=None)) is None


def test_events_go_before_the_gyroscope_and_those_outside_are_dropped(cued):
    events = pd.DataFrame({"start_s": [900, 3], "end_s": [901, 4], "motion": ["roll", " Yaw"]})
    listed = truth(replace(cued, events=events))
    assert listed.source == "events" and list(listed.movements["motion"]) == ["yaw"]


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"motion": ["yaw", "nod"]}, "Event 2 .* motion 'nod'"),
        ({"direction": ["up", None]}, "a yaw goes left or right"),
        ({"angle_deg": ["big", "3"]}, "'big', which is not a number"),
        ({"end_s": [3.5, 4]}, "overlap at 3 s"),
        ({"end_s": [1, 4]}, "a later end_s"),
    ],
)
def test_a_faulty_events_file_is_refused(cued, columns, reason):
    events = pd.DataFrame({"start_s": [1, 3], "end_s": [2, 4], "motion": "yaw"} | columns)
    with pytest.raises(UserError, match=reason):
        truth(replace(cued, events=events))
