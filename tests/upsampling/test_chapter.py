from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable, UserError
from analysis.report.paper import load_paper
from analysis.report.specifications import Analysis
from analysis.upsampling.chapter import CHAPTER
from analysis.upsampling.method.parameters import Training
from analysis.upsampling.page import figures, findings, traces
from analysis.upsampling.replication import (
    checks,
    claims,
    contest,
    register,
    rivals,
    smoothness,
    tables,
)
from analysis.upsampling.replication.choices import vary
from analysis.upsampling.replication.datasets import FURTHER
from analysis.upsampling.replication.study import Study

BRIEFLY = CHAPTER.settings({"steps": 1, "batch_size": 8, "trees": 5})
PAPER = load_paper("upsampling")


def published(number):
    table = PAPER.items[f"table_{number}"].published.frame()
    return table.set_index(table.columns[0])


def accelerometer(signal, name="file", **meta):
    columns = dict(zip(ACC, signal.T, strict=True))
    return Recording.regular(name, 200, columns, participant="me", meta=meta)


@pytest.fixture(scope="module")
def motors():
    """Tones of 30 and 70 Hz, which are the same tone at 100 Hz, in three sessions."""
    return Study(tones(30, 70), BRIEFLY)


def test_recognition_loses_what_aliasing_hides_and_upsampling_cannot_invent_it(motors):
    scores = tables.table_7(motors).set_index("signal")["F-measure"]
    assert scores["High rate"] == 1 and scores.drop("High rate").max() < 0.9
    assert list(tables.table_1(motors)["aliased_percent"].round(-1)) == [0, 100]


def test_the_tables_and_the_claim_use_the_error_of_the_withheld_samples(motors):
    true = np.array([one.array(*ACC)[:799] for one in motors.vibration.test])
    by_hand_mg = 1000 * np.abs((true[:, :-1:2] + true[:, 2::2]) / 2 - true[:, 1::2]).mean()
    mae = tables.table_5(motors).set_index("method")["mae_mg"]
    assert mae["Linear"] == pytest.approx(by_hand_mg)
    assert claims.claim_u7(motors).value == pytest.approx(100 * (1 - mae["Proposed"] / by_hand_mg))


def test_only_the_full_protocol_earns_a_verdict(motors):
    assert "1 steps of 8" in claims.claim_u7(motors).preview
    trained = replace(motors.vibration, training=CHAPTER.settings(profile="full").of(Training))
    assert "first fold" in trained.shortfall
    assert not replace(trained, fold_count=1).shortfall


def tones(*frequencies_hz):
    """A class for each tone, at 200 Hz, in three sessions."""
    random, time_s = np.random.default_rng(0), np.arange(800)[:, None] / 200
    return [
        accelerometer(
            np.sin(2 * np.pi * (hz * time_s + random.random(3))) + random.normal(0, 0.1, (800, 3)),
            f"{hz}_{session}",
            category="vibration",
            label=f"{hz} Hz",
            session=session,
        )
        for hz in frequencies_hz
        for session in "123"
    ]


def test_u8_is_judged_at_the_highest_pair_of_rates_that_differ(motors):
    assert motors.halvings == 0 and len(motors.rate_pairs) == 1
    study = Study(tones(15, 35), BRIEFLY)  # the same tone at 50 Hz, and not at 100
    pairs = tables.rate_pairs(study)
    assert list(pairs["low_rate_hz"]) == [100, 50] and list(pairs["gap"] >= 0.02) == [False, True]
    last = pairs.iloc[-1]
    by_hand = 100 * (last["after_proposed"] - last["at_low_rate"]) / last["gap"]
    assert claims.claim_u8(study).value == pytest.approx(by_hand)


def test_without_a_gap_at_any_pair_of_rates_u8_is_not_testable():
    recordings = tones(3, 7)
    for one in recordings[:3]:
        one.samples[list(ACC)] += 5  # a level that every rate shows
    study = Study(recordings, BRIEFLY)
    estimate = claims.claim_u8(study)
    assert np.isnan(estimate.value) and "have at most 0.000" in estimate.needs
    assert len(study.rate_pairs) == 2 and "slower vibration" not in register.experiments(study)


@pytest.mark.parametrize(("count", "noise_g", "fewest"), [(600, 1, 25), (600, 0, 20), (50, 1, 0)])
def test_one_plain_still_or_tiny_file_gives_results_or_says_what_it_needs(count, noise_g, fewest):
    study = Study([accelerometer(np.random.default_rng(0).normal(1, noise_g, (count, 3)))], BRIEFLY)
    done, pages = 0, (figures, traces, findings)
    for module in (claims, tables, rivals, checks, contest, register, smoothness, *pages):
        for name, function in list(vars(module).items()):
            takes = [*getattr(function, "__annotations__", {})]
            if takes == ["study", "return"] and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(study) is not None
    assert done >= fewest
    for claim in (claims.claim_u2, claims.claim_u6, claims.claim_u7, claims.claim_u8):
        with pytest.raises(NotComputable):
            claim(study)


def test_an_analysis_gives_what_a_run_with_its_changes_gives():
    signal = np.random.default_rng(0).normal(0, 0.005, (6000, 3)).cumsum(axis=0)
    signal[3000:] = signal[3000] + 0.01 * (signal[3000:] - signal[3000])
    recordings, changes = [accelerometer(signal)], {"floor_db": "rest", "moving_g": 0.02}
    study = Study(recordings, BRIEFLY.changed({"folds": 2, "all_folds": True}))
    before = claims.claim_u3(study)
    (varied,) = vary(study, [Analysis(changes=changes)])
    afresh = claims.claim_u3(Study(recordings, study.settings.changed(changes)))
    assert claims.claim_u3(varied) == afresh != before == claims.claim_u3(study)


def test_a_blend_is_never_scored_on_a_data_set_that_it_has_met():
    random = np.random.default_rng(0)
    recordings = [
        replace(accelerometer(random.normal(size=(300, 3)), category=kind), dataset=name)
        for name, kind in (("a", "motion"), ("b", "pose"), ("c", "vibration"))
    ]
    movement = Study(recordings, BRIEFLY).movement
    met = {name: movement.blend_for(name).origin.data for name in "abc"}
    assert met == {"a": ("b",), "b": ("a",), "c": ("a", "b")}


@pytest.mark.parametrize("changes", [{"movements": "without_impacts"}, {"bandwidth_hz": 20.0}])
def test_a_choice_that_needs_networks_gives_what_a_run_with_it_gives(changes):
    random = np.random.default_rng(0)
    recordings = [
        replace(accelerometer(random.normal(size=(300, 3)), p + label, label=label), participant=p)
        for p in "ABCDEF"
        for label in ("clap", "wave")
    ]
    study = Study(recordings, BRIEFLY)
    (varied,) = vary(study, [Analysis(changes=changes)])
    afresh = Study(recordings, BRIEFLY.changed(changes))
    afresh.learned_on_motion = ("fitted", "proposed")
    assert claims.claim_u1(varied) == claims.claim_u1(afresh)
    assert claims.claim_u1(varied).over == "3 participants"
    labels = {one.meta["label"] for one in varied.motion.corpus.stretches}
    assert labels == ({"wave"} if "movements" in changes else {"clap", "wave"})


def test_the_rival_is_linear_where_linear_is_best():
    noise = np.random.default_rng(0).normal(size=(3000, 3))  # the mean of two errs least
    table = contest.unseen(Study([accelerometer(noise)], BRIEFLY))
    assert set(table["rival"]) == {"linear"}
    assert list(table["blend_percent"]) == list(table["over_linear_percent"])


def test_an_interval_across_zero_is_no_detectable_difference():
    assert findings.difference(-4, -13, 4).startswith("no detectable difference")
    assert findings.difference(-4.0, -6.0, -2.0) == "4.0% more error (2.0 to 6.0%)"


def test_an_unknown_category_is_refused():
    with pytest.raises(UserError, match="category 'vibrations'"):
        Study([accelerometer(np.zeros((9, 3)), category="vibrations")], BRIEFLY)


def test_the_public_data_are_read_at_the_rates_to_restore(public_data):
    folders = {name: public_data(name) for name in (*FURTHER, "fallalld", "broad", "nxp-fan")}
    study = Study(CHAPTER.load_public(folders), CHAPTER.settings(profile="full"))
    found = [(round(d.corpus.rate_hz, 1), d.left_out, len(d.folds)) for d in study.evaluations]
    assert found == [(119, "participants", 5), (95.2, "recordings", 2), (200, "sessions", 3)]
    people = [len({one.participant for one in data.test}) for data in study.further]
    assert people == [12, 10] and study.movement.sources == ["fallalld", "broad", *FURTHER]
    for data in (*study.evaluations, study.further[0]):
        gravity_g = np.median(np.linalg.norm(np.concatenate(data.true)[:, :3], axis=1))
        assert gravity_g == pytest.approx(1, abs=0.1)


def test_the_published_claims_follow_from_the_published_tables():
    def less(column, rival="Linear"):
        return round(100 * (1 - column["Proposed"] / column[rival]))

    acc, scores = published(2)["acc_mae_g"], published(7)["F-measure"]
    gaps = scores - scores["Low rate"]
    assert [claim.paper_value for claim in PAPER.claims.values()] == [
        less(acc),
        less(published(2)["gyr_mae_dps"]),
        less(published(2)["acc_lsd_db"]),
        less(acc, "Dense"),
        round(acc["Single"] / acc["Proposed"], 2),
        less(published(4)["mae_deg"]),
        less(published(5)["MAE"]),
        round(100 * gaps["Proposed"] / gaps["High rate"]),
    ]


def test_published_means_that_do_not_add_up_are_listed():
    listed = " ".join(one.point for one in PAPER.readings if one.kind == "inconsistent")
    overall = published(2).loc[["Proposed", "Linear"], ["acc_mae_g", "gyr_mae_dps"]]
    overall, people = overall.to_numpy().T.ravel(), published(3)
    assert (people.mean() < 0.9 * overall).all() and "Table 3's rows" in listed
    np.testing.assert_allclose(np.dot([0.4, 0.15, 0.15, 0.15, 0.15], people), overall, rtol=0.01)
    by_object = pd.Series(published(6).mean()).rename(str.capitalize)
    assert (by_object - published(5)["MAE"]).abs().max() > 1 and "Table 6's rows" in listed
