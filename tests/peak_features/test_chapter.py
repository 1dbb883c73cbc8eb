import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable, UserError
from analysis.paths import REFERENCE
from analysis.peak_features.chapter import CHAPTER
from analysis.peak_features.method import model, svm
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.page import figures, findings, traces
from analysis.peak_features.replication import (
    claims,
    final_model,
    postures,
    rivals,
    tables,
    validation,
)
from analysis.peak_features.replication.study import Study
from analysis.released.peak_features.page import findings as old_findings
from analysis.released.peak_features.page import retired
from analysis.released.peak_features.replication import postures as old_postures

SETTINGS = CHAPTER.settings({"kmeans_runs": 1, "clusters": 8, "folds": 3})


def tone(label, seconds=30, hz=1.0, amplitude_g=0.5, rate_hz=20, placement="hip"):
    """A sine on x, which has two peaks in each cycle, and gravity on z."""
    x = amplitude_g * np.sin(2 * np.pi * hz * np.arange(seconds * rate_hz) / rate_hz)
    meta = {"placement": placement} | ({"label": label} if label else {})
    columns = dict(zip(ACC, (x, 0 * x, 1 + 0 * x), strict=True))
    return Recording.regular("tone", rate_hz, columns, participant="me", meta=meta)


def test_sizes_are_those_of_known_peaks_with_activities_weighed_equally():
    study = Study([tone("swing", seconds=600), tone("rest", 60, amplitude_g=0)], SETTINGS)
    table = tables.table_4(study).set_index("activity")
    assert table.loc[["swing", "rest"], "peaks_a_second"].tolist() == pytest.approx(
        [2, 0], abs=0.01
    )
    assert table.loc["raw data", "bytes"] == 70_000
    raw, f3 = study.person.data_rate
    swing, rest = 7 * (120 + 3 / 10), 7 * 3  # three opening records in each recording
    assert raw == pytest.approx(20 * 60 * 7) and f3 == pytest.approx((swing + rest) / 2, abs=1)
    assert claims.claim_p4(study).value == pytest.approx(100 * (1 - f3 / raw))
    assert "100 Hz" in claims.claim_p5(study).needs


def test_the_lead_at_an_equal_data_rate_worked_by_hand():
    # F3's 1,000 bytes are half way between F1's 100 and 10,000. Its 50 are out of range.
    table = pd.DataFrame(
        {
            "raw_bytes_per_min": [10_000, 100],
            "f1_precision": [0.9, 0.5],
            "f3_bytes_per_min": [1_000, 50],
            "f3_precision": [0.85, 0.1],
        }
    )
    assert tables.equal_rate_lead(table) == pytest.approx(0.85 - 0.7)


def test_sensors_at_different_rates_pair_up_and_a_short_class_is_named():
    recordings = [
        tone(label, seconds, hz, rate_hz=rate_hz, placement=placement)
        for label, seconds, hz in (("slow", 30, 1), ("fast", 30, 2.5), ("brief", 4, 1.5))
        for placement, rate_hz in (("hip", 20), ("wrist", 50))
    ]
    study = Study([*recordings, tone("alone")], SETTINGS)
    assert study.described.shape[1] == 6
    table = tables.table_2(study).set_index("activity")
    assert list(table.index[:3]) == ["slow", "fast", "mean"]
    assert table.loc["mean", "f3_recall"] > 0.9
    assert "Table 2 leaves out brief" in findings.scope(study)
    assert "'alone' by me is left out: it has no wrist" in findings.scope(study)
    with pytest.raises(NotComputable, match="two or more participants"):
        tables.table_3(study)


def test_labelled_events_cut_one_file_into_activities():
    events = pd.DataFrame({"start_s": [0, 12], "end_s": [10, 30], "label": ["a", "b"]})
    study = Study([replace(tone(None), events=events)], SETTINGS)
    assert [(s.label, s.duration_s) for s in study.person.stretches] == [("a", 10), ("b", 18)]


@pytest.mark.parametrize(
    "recordings",
    [
        [tone(None, seconds=1)],
        [tone(None, amplitude_g=0)],
        [tone("a", amplitude_g=0, rate_hz=3), tone("b", amplitude_g=0, rate_hz=3)],
        [tone("a", seconds=3), tone("b", seconds=3)],
    ],
    ids=["shorter than a window", "no peaks", "no peaks in any class", "too few windows"],
)
@pytest.mark.filterwarnings("error")
def test_awkward_data_give_a_result_or_say_what_is_missing(recordings):
    study, done = Study(recordings, SETTINGS), 0
    live = (claims, tables, rivals, postures, figures, traces, findings, final_model)
    for module in (*live, retired, old_findings, old_postures):
        for name, function in vars(module).items():
            takes = [*getattr(function, "__annotations__", {})]
            if takes == ["study", "return"] and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(study) is not None
    assert done >= 10


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """The text of a saved model."""
    folder = tmp_path_factory.mktemp("model")
    final_model.save(Study([tone("slow"), tone("fast", hz=2.5)], SETTINGS), folder)
    return (folder / model.FILE).read_text()


def test_a_model_keeps_its_method_in_the_earliest_version_that_can_hold_it(stored, tmp_path):
    paper = json.loads(stored)
    assert paper["format_version"] == 1 and not {"method", "drift_g"} & set(paper["method"])
    study = Study([tone("slow"), tone("fast", hz=2.5)], SETTINGS.changed({"method": "drift"}))
    final_model.save(study, tmp_path)
    drift = model.load(tmp_path)
    assert (drift.format_version, drift.method.method) == (2, "drift")
    assert study.cohort.people.method.method == "paper"


@pytest.mark.parametrize(
    ("largest_c", "penalty", "converged"), [(1e9, 50_000, True), (600, 500, True), (0, 5, False)]
)
def test_a_saved_model_lowers_c_until_it_converges(monkeypatch, largest_c, penalty, converged):
    class Failing(svm.LinearSVM):
        def fit(self, features, labels):
            self.max_steps = 200 if self.c <= largest_c else 1
            return super().fit(features, labels)

    monkeypatch.setattr(validation, "LinearSVM", Failing)
    study = Study([tone("slow"), tone("fast", hz=2.5)], SETTINGS)
    (row,) = final_model.extra_model(study).to_dict("records")
    assert (row["penalty"], row["converged"]) == (penalty, converged)
    assert final_model.fit(study).placements["hip"].converged == converged
    assert study.evaluation.svm_c == 50_000 and np.isnan(row["recall_percent"])


def test_the_saved_models_recall_is_on_people_whom_it_has_not_seen():
    # One person's labels are the wrong way round, so a model of the other three gets all wrong.
    recordings = [
        replace(tone(label, hz=hz), participant=person)
        for person, labels in zip("abcd", ["xy", "xy", "xy", "yx"], strict=True)
        for label, hz in zip(labels, (1, 2.5), strict=True)
    ]
    table = final_model.extra_model(Study(recordings, SETTINGS))
    assert table["recall_percent"].item() == pytest.approx(75, abs=3)


def test_the_shipped_model_converged():
    shipped = model.load(REFERENCE / "peak_features" / "model")
    assert all(one.converged for one in shipped.placements.values())


def test_after_a_change_of_posture_the_mean_from_the_apex_is_stale():
    # A step of 1 g is a peak whose apex is its first sample, when 1 of 40 in the mean has moved.
    # It ends when 35 have, and the other 5 leave the mean 0.125 g short, inside this tube.
    step = Signal(np.repeat([[0.0, 0, 1], [1, 0, 1]], 200, axis=0), rate_hz=20)
    for at, error_g in (("apex", 39 / 40), ("end", 5 / 40)):
        errors_g = postures.held_mean_errors_g(step, Method(epsilon_g=0.13, mean_at=at))
        assert len(errors_g) and errors_g == pytest.approx(error_g, abs=1 / 128)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version":1', '"format_version":3', "format version 3"),
        ('"biases":[', '"biases":[0,', "damaged"),
        ("{", "", "not a model"),
    ],
)
def test_a_damaged_model_is_refused(stored, tmp_path, old, new, message):
    (tmp_path / model.FILE).write_text(stored.replace(old, new))
    with pytest.raises(UserError, match=message):
        model.load(tmp_path)


def test_the_public_data_are_read_as_described(public_data):
    folders = {name: public_data(name) for name in ("dsads", "selfback", "fallalld", "paat-day")}
    study = Study(CHAPTER.load_public(folders), SETTINGS)
    people = {name: len(one.people.participants) for name, one in study.cohorts.items()}
    assert people == {"dsads": 8, "selfback": 10, "fallalld": 7}
    assert study.person.participants == ["p5"] and len(study.person.stretches) == 16
    assert study.person.data_rate[0] == pytest.approx(31_500)  # as the paper's Table 5 at 25 Hz
    assert {one.duration_s for one in study.cohort.people.of("p5").stretches} == {60}
    stairs = [s for s in study.people.stretches if "stairs" in s.label]
    lengths = {(one.participant, one.duration_s) for one in stairs}
    assert {("p1", 4), ("p6", 4), ("p2", 5), ("p5", 300)} < lengths and len(lengths) == 8
    for one in study.cohorts["selfback"].people.stretches:
        wrist, thigh = one.signals.values()
        assert 97 < wrist.rate_hz < 103 and wrist.start_s == pytest.approx(thigh.start_s, abs=0.02)
    assert study.fastest.rate_hz == 238 and "10 Hz" in claims.claim_p7(study).needs
