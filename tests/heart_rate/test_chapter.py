import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.chapter import CHAPTER
from analysis.heart_rate.method import model, slopes, support
from analysis.heart_rate.method.parameters import Walker
from analysis.heart_rate.page import diagrams, figures, findings, traces
from analysis.heart_rate.page import retired as retired_page
from analysis.heart_rate.replication import (
    checks,
    claims,
    comparisons,
    repairs,
    retired,
    rivals,
    tables,
)
from analysis.heart_rate.replication.study import Study
from analysis.paths import ROOT
from analysis.report.specifications import Analysis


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


def test_the_published_version_is_the_main_analysis_and_the_repaired_one_a_reading(study):
    changes = {"starting_rate": "first_seconds", "fit": "all_blocks"}
    (mended,) = CHAPTER.vary(study, [Analysis("", changes)])
    errors, gains = (f(study).set_index("version") for f in (repairs.repairs, repairs.pinning))
    for name, case in ((repairs.PUBLISHED, study), (repairs.REPAIRED, mended)):
        assert errors["mae_bpm"][name] == claims.claim_r1(case).value
        parts = gains.loc[name, ["without_pinning_bpm", "from_pinning_bpm"]]
        assert parts.sum() == pytest.approx(claims.claim_r3(case).value)
    above_rest = np.mean([walk.first_window_bpm - walk.resting_bpm for walk in study.walks])
    assert errors["first_error_bpm"][repairs.PUBLISHED] == pytest.approx(-above_rest)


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
        repairs,
        rivals,
        comparisons,
        retired,
        traces,
        figures,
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
    assert rows["behind_slopes_bpm"]["Strongest rival"] == pytest.approx(ours["gain_bpm"])
    rivals_bpm = rows["mae_bpm"][["No sensor", "Best network, in hindsight"]]
    assert rows["mae_bpm"]["Strongest rival"] == rivals_bpm.min()


def test_the_diagram_shows_the_inputs_that_are_used(recordings):
    samples = recordings[0].samples[["time_s", "distance_m"]]
    study = Study([replace(recordings[0], samples=samples)], CHAPTER.settings())
    texts = {text.get_text() for text in diagrams.figure_5(study).axes[0].texts}
    assert {"Oxygen uptake", "Speed"} <= texts and "Gradient" not in texts
