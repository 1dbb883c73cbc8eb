"""`compendium apply peak_features`."""

import numpy as np
import pandas as pd
import pytest

from analysis.chapter import Application
from analysis.data.recording import ACC, Recording
from analysis.errors import UserError
from analysis.peak_features.apply import write_peaks
from analysis.peak_features.chapter import CHAPTER
from analysis.peak_features.method.codec import PeakFile
from analysis.peak_features.method.inputs import signals_of
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication import final_model
from analysis.peak_features.replication.simulate import DAILY_LIFE
from analysis.peak_features.replication.study import Study
from analysis.report import traces

SETTINGS = CHAPTER.settings({"kmeans_runs": 1, "clusters": 8, "folds": 3})


@pytest.fixture(autouse=True)
def figures(monkeypatch):
    """What `apply` draws. Saving it takes longer than all else, and is tested with the pipeline."""
    drawn = []
    monkeypatch.setattr(traces, "write_picture", lambda path, recording, draw: drawn.append(draw))
    return drawn


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """The first person's day at the hip, and the folder of a model for hip and ankle."""
    folder = tmp_path_factory.mktemp("model")
    recordings = [
        one
        for one in CHAPTER.simulate(0)
        if one.participant == "s1" and one.meta["placement"] != "wrist"
    ]
    final_model.save(Study(recordings, SETTINGS), folder)
    return recordings[-1], folder


def tone(hz=1.0, amplitude_g=0.5, **meta):
    """30 s of a sine on x, which has two peaks in each cycle, and gravity on z."""
    x = amplitude_g * np.sin(2 * np.pi * hz * np.arange(600) / 20)
    columns = dict(zip(ACC, (x, 0 * x, 1 + 0 * x), strict=True))
    return Recording.regular("tone", 20, columns, participant="me", meta=meta)


def apply(recording, folder, out, **values):
    """The result and the cautions."""
    job = Application(recording, CHAPTER.settings(values), frozenset(values), folder, out)
    return "\n".join(CHAPTER.apply(job)), "\n".join(job.cautions)


def parts_of(found):
    """The simulated day's labels, and the position among them of each window."""
    labels, seconds = zip(*DAILY_LIFE, strict=True)
    return np.array(labels), np.searchsorted(np.cumsum(seconds), found["start_s"] + 1)


def test_a_stored_model_recognises_the_simulators_day(simulated, figures, tmp_path):
    assert "model for 'hip'" in apply(*simulated, tmp_path)[0]
    found = pd.read_csv(tmp_path / "activities.csv")
    labels, parts = parts_of(found)
    commonest = found["activity"].groupby(parts).agg(lambda names: names.mode()[0])
    # Postures 1 and 4 follow a change, after which the method's mean is stale: see the next test.
    assert commonest[[0, 2, 3]].tolist() == labels[[0, 2, 3]].tolist()
    lanes = figures[0]().axes[2]
    for label, lane in zip(lanes.get_yticklabels(), lanes.collections, strict=True):
        first_s = found.loc[found["activity"] == label.get_text(), "start_s"].min()
        assert lane.get_paths()[0].get_extents().x0 == first_s


def test_with_drift_the_same_model_knows_the_postures_after_a_change(simulated, tmp_path):
    result, cautions = apply(*simulated, tmp_path, method="drift")
    assert "drifted 0.05 g" in result and "Doubt" not in cautions
    found = pd.read_csv(tmp_path / "activities.csv")
    labels, parts = parts_of(found)
    assert (found["activity"] == labels[parts]).groupby(parts).mean().min() > 0.8
    assert PeakFile.from_bytes((tmp_path / "peaks.bin").read_bytes()).method.method == "drift"


def test_a_model_brings_its_own_method(tmp_path):
    tones = [tone(hz, label=f"{hz} Hz", placement="hip") for hz in (1, 2.5)]
    final_model.save(Study(tones, SETTINGS.changed({"method": "drift"})), tmp_path)
    assert "drifted" in apply(tone(), tmp_path, tmp_path)[0]


def test_apply_needs_a_known_placement_and_warns_of_another_rate(simulated, tmp_path):
    with pytest.raises(UserError, match="knows sensors at: hip, ankle"):
        apply(tone(), simulated[1], tmp_path)
    assert "at 150 Hz, not 20 Hz" in apply(tone(), simulated[1], tmp_path, placement="hip")[1]


def test_a_value_beyond_its_byte_is_a_caution(tmp_path):
    assert not apply(tone(), None, tmp_path)[1]
    assert "does not fit" in apply(tone(amplitude_g=6), None, tmp_path)[1]
    assert "does not fit" in write_peaks(signals_of(tone(amplitude_g=6)), Method(), tmp_path)[-1]


def test_apply_writes_the_same_peaks_twice_and_none_in_a_gap(compendium, figures, tmp_path):
    tone().samples.drop(index=range(200, 300)).to_csv(tmp_path / "swing.csv", index=False)
    out = tmp_path / "out"
    code, printed = compendium("apply", "peak-features", tmp_path / "swing.csv", "--out", out)
    assert code == 0, printed
    peaks = pd.read_csv(out / "peaks.csv")
    assert list(peaks.columns) == ["axis", "time_s", "width_s", "height_g", "mean_g"]
    assert set(peaks["axis"]) == {"x"} and len(peaks) == pytest.approx(2 * 25, abs=3)
    assert not peaks["time_s"].between(10, 15).any() and peaks["time_s"].max() > 29
    decoded = pd.DataFrame(PeakFile.from_bytes((out / "peaks.bin").read_bytes()).peaks("x"))
    np.testing.assert_allclose(decoded.iloc[:, :4], peaks.iloc[:, 1:], atol=1 / 64 + 1e-4)

    time_s, apex_g = figures[0]().axes[-1].lines[1].get_xydata().T
    assert len(time_s) >= 9
    np.testing.assert_allclose(apex_g, 0.5 * np.sin(2 * np.pi * time_s), atol=0.03)
