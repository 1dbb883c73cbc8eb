import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.chapter import Application
from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable, UserError
from analysis.peak_features.chapter import CHAPTER
from analysis.peak_features.method import model
from analysis.peak_features.method.codec import PeakFile
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.page import figures, findings, retired, traces
from analysis.peak_features.replication import claims, final_model, postures, rivals, tables
from analysis.peak_features.replication.simulate import DAILY_LIFE
from analysis.peak_features.replication.study import Study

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
    for module in (claims, tables, rivals, postures, figures, traces, findings, retired):
        for name, function in vars(module).items():
            takes = [*getattr(function, "__annotations__", {})]
            if takes == ["study", "return"] and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(study) is not None
    assert done >= 10


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """The first person's recordings at hip and ankle, and the folder of a model of them."""
    folder = tmp_path_factory.mktemp("model")
    recordings = [
        one
        for one in CHAPTER.simulate(0)
        if one.participant == "s1" and one.meta["placement"] != "wrist"
    ]
    final_model.save(Study(recordings, SETTINGS), folder)
    return recordings, folder


def apply(recording, folder, out, **values):
    job = Application(recording, CHAPTER.settings(values), frozenset(values), folder, out)
    return "\n".join(CHAPTER.apply(job))


def test_a_stored_model_recognises_the_simulators_day(simulated, tmp_path):
    recordings, folder = simulated
    assert "model for 'hip'" in apply(recordings[-1], folder, tmp_path)
    found = pd.read_csv(tmp_path / "activities.csv")
    labels, seconds = zip(*DAILY_LIFE, strict=True)
    parts = np.searchsorted(np.cumsum(seconds), found["start_s"] + 1)
    commonest = found["activity"].groupby(parts).agg(lambda names: names.mode()[0])
    # Postures 1 and 4 follow a change, after which the method's mean is stale: see the next test.
    assert commonest[[0, 2, 3]].tolist() == [labels[part] for part in (0, 2, 3)]


def test_with_drift_the_same_model_knows_the_postures_after_a_change(simulated, tmp_path):
    recordings, folder = simulated
    printed = apply(recordings[-1], folder, tmp_path, method="drift")
    assert "drifted 0.05 g" in printed and "Doubt" not in printed
    found = pd.read_csv(tmp_path / "activities.csv")
    labels, seconds = zip(*DAILY_LIFE, strict=True)
    parts = np.searchsorted(np.cumsum(seconds), found["start_s"] + 1)
    assert (found["activity"] == np.array(labels)[parts]).groupby(parts).mean().min() > 0.8
    assert PeakFile.from_bytes((tmp_path / "peaks.bin").read_bytes()).method.method == "drift"


def test_a_model_keeps_its_method_in_the_earliest_version_that_can_hold_it(simulated, tmp_path):
    paper = json.loads((simulated[1] / model.FILE).read_text())
    assert paper["format_version"] == 1 and not {"method", "drift_g"} & set(paper["method"])
    study = Study([tone("slow"), tone("fast", hz=2.5)], SETTINGS.changed({"method": "drift"}))
    final_model.save(study, tmp_path)
    stored = model.load(tmp_path)
    assert (stored.format_version, stored.method.method) == (2, "drift")
    assert study.cohort.people.method.method == "paper"
    assert "drifted" in apply(tone(None), tmp_path, tmp_path)


def test_after_a_change_of_posture_the_mean_from_the_apex_is_stale():
    # A step of 1 g is a peak whose apex is its first sample, when 1 of 40 in the mean has moved.
    # It ends when 35 have, and the other 5 leave the mean 0.125 g short, inside this tube.
    step = Signal(np.repeat([[0.0, 0, 1], [1, 0, 1]], 200, axis=0), rate_hz=20)
    for at, error_g in (("apex", 39 / 40), ("end", 5 / 40)):
        errors_g = postures.held_mean_errors_g(step, Method(epsilon_g=0.13, mean_at=at))
        assert len(errors_g) and errors_g == pytest.approx(error_g, abs=1 / 128)


def test_apply_needs_a_known_placement_and_warns_of_another_rate(simulated, tmp_path):
    with pytest.raises(UserError, match="knows sensors at: hip, ankle"):
        apply(tone(None), simulated[1], tmp_path)
    assert "at 150 Hz, not 20 Hz" in apply(tone(None), simulated[1], tmp_path, placement="hip")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version":1', '"format_version":3', "format version 3"),
        ('"biases":[', '"biases":[0,', "damaged"),
        ("{", "", "not a model"),
    ],
)
def test_a_damaged_model_is_refused(simulated, tmp_path, old, new, message):
    text = (simulated[1] / model.FILE).read_text()
    (tmp_path / model.FILE).write_text(text.replace(old, new))
    with pytest.raises(UserError, match=message):
        model.load(tmp_path)


def test_apply_writes_the_same_peaks_twice_and_none_in_a_gap(compendium, tmp_path):
    tone(None).samples.drop(index=range(200, 300)).to_csv(tmp_path / "swing.csv", index=False)
    out = tmp_path / "out"
    code, printed = compendium("apply", "peak-features", tmp_path / "swing.csv", "--out", out)
    assert code == 0, printed
    peaks = pd.read_csv(out / "peaks.csv")
    assert list(peaks.columns) == ["axis", "time_s", "width_s", "height_g", "mean_g"]
    assert set(peaks["axis"]) == {"x"} and len(peaks) == pytest.approx(2 * 25, abs=3)
    assert not peaks["time_s"].between(10, 15).any() and peaks["time_s"].max() > 29
    decoded = pd.DataFrame(PeakFile.from_bytes((out / "peaks.bin").read_bytes()).peaks("x"))
    np.testing.assert_allclose(decoded.iloc[:, :4], peaks.iloc[:, 1:], atol=1 / 64 + 1e-4)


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
