import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.chapter import Application
from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.chapter import CHAPTER
from analysis.heart_rate.method import model, slopes, support
from analysis.heart_rate.method.parameters import Walker
from analysis.heart_rate.page import diagrams, findings, traces
from analysis.heart_rate.page import retired as retired_page
from analysis.heart_rate.replication import checks, claims, comparisons, retired, rivals, tables
from analysis.heart_rate.replication.study import Study
from analysis.paths import ROOT


@pytest.fixture(scope="module")
def recordings():
    people = ("s01", "s06", "s07", "s17")
    return [
        one for one in CHAPTER.simulate(0) if one.participant in people and one.name[-1] in "ABD"
    ]


@pytest.fixture(scope="module")
def study(recordings):
    return Study(recordings, CHAPTER.settings())


@pytest.fixture(scope="module")
def saved(study, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    study.save_model(folder)
    return folder


@pytest.fixture
def apply(saved, tmp_path):
    def run(recording, **values):
        job = Application(recording, CHAPTER.settings(values), frozenset(values), saved, tmp_path)
        return " ".join(CHAPTER.apply(job)), pd.read_csv(tmp_path / "heart_rate.csv")

    return run


def route(length_m, rise_m):
    points = pd.DataFrame({"distance_m": [0, length_m], "elevation_m": [0, rise_m]})
    return Recording("route", points, np.nan)


def test_tables_claims_and_tests_agree(study):
    people = tables.table_3(study).set_index("person")["mean"]
    assert people.iloc[-1] == pytest.approx(claims.claim_r1(study).value)
    without = study.cohort.errors(with_uptake=False).reshape(4, 3).mean(axis=1)
    test = tables.t_tests(study).iloc[0]
    assert test["p"] == pytest.approx(stats.ttest_rel(without, people.drop("Mean")).pvalue)
    gains = rivals.uptake_gains(study)
    assert gains["added"].value + gains["anchor"].value == pytest.approx(
        claims.claim_r3(study).value
    )


def test_r4_is_tested_only_with_stated_habits(study, recordings):
    assert not claims.claim_r4(study).needs
    unstated = [
        replace(one, participant=one.name, meta={"resting_bpm": one.meta["resting_bpm"]})
        for one in recordings[:6]
    ]
    assert "exercise habit" in claims.claim_r4(Study(unstated, CHAPTER.settings())).needs


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(("seconds", "bpm"), [(10, 80), (24, 80), (300, 80), (300, 0)])
def test_still_tiny_or_pulseless_walks_give_a_result_or_say_what_it_needs(count, seconds, bpm):
    columns = {"speed_mps": np.zeros(seconds), "heart_rate_bpm": np.full(seconds, bpm)}
    walks = [Recording.regular(name, 1, columns, participant=name) for name in "ab"[:count]]
    study, done = Study(walks, CHAPTER.settings()), set()
    for module in (
        claims,
        tables,
        checks,
        rivals,
        comparisons,
        retired,
        traces,
        findings,
        retired_page,
    ):
        for name, function in vars(module).items():
            if [*getattr(function, "__annotations__", {})] == ["study", "return"]:
                with suppress(NotComputable):
                    function(study)
                    done.add(name)
    assert {"summary", "handling"} <= done
    assert ("claim_r1" in done) == (count == 2 and seconds >= 24 and bpm > 0)


@pytest.mark.parametrize("method", ["paper", "lags", "slopes"])
def test_a_saved_model_predicts_the_same(study, saved, method):
    walker = Walker(method=method, category="3")
    tables = [
        support.forecast(one, study.example, walker) for one in (study.model, model.load(saved))
    ]
    pd.testing.assert_frame_equal(*tables)


@given(st.floats(0, 0.999))
def test_a_truncated_model_is_refused(saved, tmp_path, share):
    content = (saved / model.FILE).read_bytes()
    (tmp_path / model.FILE).write_bytes(content[: int(share * len(content))])
    with pytest.raises(UserError, match="damaged"):
        model.load(tmp_path)


@pytest.mark.parametrize("change", [{"format_version": 3}, {"crc32": 0}, {"model": []}])
def test_an_altered_model_is_refused(saved, tmp_path, change):
    content = json.loads((saved / model.FILE).read_text()) | change
    (tmp_path / model.FILE).write_text(json.dumps(content))
    with pytest.raises(UserError, match="damaged"):
        model.load(tmp_path)


@pytest.mark.parametrize("method", ["paper", "lags", "slopes"])
def test_apply_never_reads_heart_rate(apply, recordings, method):
    samples = recordings[0].samples
    late = samples.assign(heart_rate_bpm=np.where(samples["time_s"] < 60, np.nan, 180))
    versions = (samples, late, samples.drop(columns="heart_rate_bpm"))
    results = [apply(replace(recordings[0], samples=one), method=method) for one in versions]
    assert all(words == results[0][0] and table.equals(results[0][1]) for words, table in results)


@pytest.mark.parametrize("method", ["paper", "lags", "slopes"])
def test_calibration_reads_the_first_seconds_and_no_later(apply, recordings, method):
    def run(before_bpm, after_bpm, **values):
        samples = recordings[0].samples
        bpm = np.where(samples["time_s"] < 180, before_bpm, after_bpm)
        recording = replace(recordings[0], samples=samples.assign(heart_rate_bpm=bpm))
        return apply(recording, method=method, calibrate_s=180, **values)

    words, table = run(100, 100)
    assert table["predicted_bpm"][table["time_s"] <= 180].mean() == pytest.approx(100, abs=0.05)
    for other_words, other in (run(100, 170), run(100, np.nan)):
        assert other_words == words and other.equals(table)
    words, higher = run(160, 100, resting_bpm=50)
    np.testing.assert_allclose(higher["predicted_bpm"], table["predicted_bpm"] + 60, atol=0.11)
    assert "That is a lot" in words


def test_an_earlier_walk_sets_the_level_of_a_planned_route(apply, tmp_path):
    earlier = pd.DataFrame({"time_s": range(481), "speed_mps": 1.25, "heart_rate_bpm": 123})
    earlier.assign(elevation_m=0).to_csv(path := tmp_path / "earlier.csv", index=False)
    table = apply(route(600, 0), method="slopes", pace_mps=1.25, earlier_walk=str(path))[1]
    assert table["predicted_bpm"].mean() == pytest.approx(123, abs=0.05)
    earlier.drop(columns="heart_rate_bpm").to_csv(path, index=False)
    with pytest.raises(UserError, match="Give a walk with heart rate"):
        apply(route(600, 0), earlier_walk=str(path))


def test_a_model_of_format_1_has_no_slopes(study):
    released = model.load(ROOT / "tests/released/stored/heart_rate/run/model")
    with pytest.raises(UserError, match="format 1"):
        support.forecast(released, study.example, Walker(method="slopes"))


def test_the_table_of_methods_scores_what_apply_predicts(study):
    """Each person by a model of the others, through the functions of `apply`."""
    walks, maes = study.cohort.walks, []
    for walk in walks:
        others = slopes.train([one for one in walks if one.participant != walk.participant])
        walker = Walker(method="slopes", calibrate_s=180)
        table = support.forecast(replace(study.model, slopes=others), walk, walker)
        maes.append(
            (table["predicted_bpm"] - walk.measured_bpm)[table["time_s"] > 203].abs().mean()
        )
    rows = comparisons.methods(study).set_index(["given", "method"]).loc["First 180 s"]
    ours = rows.loc["Ours: slopes"]
    assert ours["mae_bpm"] == pytest.approx(np.mean(maes))
    assert ours["gain_bpm"] == pytest.approx(rows["mae_bpm"]["Strongest rival"] - np.mean(maes))


def test_the_diagram_shows_the_inputs_that_are_used(recordings):
    samples = recordings[0].samples[["time_s", "distance_m"]]
    study = Study([replace(recordings[0], samples=samples)], CHAPTER.settings())
    texts = {text.get_text() for text in diagrams.figure_5(study).axes[0].texts}
    assert {"Oxygen uptake", "Speed"} <= texts and "Gradient" not in texts


def test_a_preview_starts_at_rest_and_a_hill_loads_more(apply):
    words, level = apply(route(600, 0), resting_bpm=60, pace_mps=1.25)
    assert list(level.columns) == ["time_s", "predicted_bpm", "borg", "advice"]
    assert (level["predicted_bpm"][0], level["time_s"].max()) == (
        60,
        480,
    ) and "outside" not in words
    hill = apply(route(600, 50), resting_bpm=60, pace_mps=1.25)[1]
    assert hill["predicted_bpm"].iloc[-1] > level["predicted_bpm"].iloc[-1] + 10
    np.testing.assert_allclose(hill["borg"], (hill["predicted_bpm"] / 10).clip(6), atol=0.06)
    words = apply(route(600, 240))[0]
    assert "outside what the model saw: gradient" in words and "No resting rate" in words


def test_advice_by_hand():
    settled, too_hard = np.array([100, 120, 140] * 2), np.repeat([False, True], 3)
    wanted = ["speed up", "keep pace", "slow down", "no advice", "no advice", "slow down"]
    assert list(support.advice(settled, too_hard, Walker())) == wanted


@pytest.mark.parametrize(
    ("recording", "values", "message"),
    [
        (route(20, 0), {}, "at least 24 s"),
        (route(-500, 0), {}, "in order of distance"),
        (route(1e9, 0), {}, "over a week"),
        (route(500, 0), {"calibrate_s": 180}, "none in its first 180 s"),
        (route(500, 0), {"calibrate_s": 60, "earlier_walk": "a.csv"}, "not both"),
        (route(500, 0), {"earlier_walk": "missing.csv"}, "missing.csv"),
        (route(500, 0), {"starting_rate": "resting"}, "is for `compendium run`"),
        (route(500, 0), {"category": "fit"}, "one of 1, 2, 3"),
        (route(500, 0), {"equation": "running"}, "trained with equation = walking"),
        (route(500, 0), {"target_low_bpm": 150}, "under target_high_bpm"),
    ],
)
def test_apply_names_a_mistake(apply, recording, values, message):
    with pytest.raises(UserError, match=message):
        apply(recording, **values)
