"""`compendium apply gait_compression`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis.gait_compression.apply import decoded_table
from analysis.gait_compression.chapter import CHAPTER
from analysis.gait_compression.method.stream import from_bytes
from analysis.report import traces

STORED = Path(__file__).parents[1] / "released" / "stored" / "gait_compression"


@pytest.fixture(autouse=True)
def figures(monkeypatch):
    """What `apply` draws. Saving it takes longer than all else, and is tested with the pipeline."""
    drawn = []
    monkeypatch.setattr(traces, "write_picture", lambda path, recording, draw: drawn.append(draw))
    return drawn


@pytest.fixture(scope="module")
def walk():
    return CHAPTER.simulate(0)[0]


@pytest.fixture
def apply(compendium, tmp_path):
    def run(samples, *options):
        samples.to_csv(tmp_path / "walk.csv", index=False)
        command = ("apply", "gait-compression", tmp_path / "walk.csv", "--out", tmp_path / "out")
        code, printed = compendium(*command, *options)
        assert code == 0, printed
        return printed, pd.read_csv(tmp_path / "out" / "decoded.csv")

    return run


@pytest.mark.parametrize("method", ["bounded", "predictive"])
def test_apply_keeps_names_times_and_gaps(method, walk, apply, tmp_path):
    samples = walk.samples.drop(index=range(100, 150))
    printed, decoded = apply(samples, "-p", "method", method)
    steps = pd.read_csv(tmp_path / "out" / "steps.csv")
    assert printed.startswith(f"{len(steps)} steps") and "Caution" not in printed
    assert list(decoded.columns) == list(samples.columns)
    np.testing.assert_allclose(decoded["time_s"], samples["time_s"])
    assert np.abs(decoded.to_numpy() - samples.to_numpy()).max() < 0.02 * 2 * samples.max().max()
    assert not ((steps["start_s"] < 10) & (steps["end_s"] > 14)).any()
    streams = from_bytes((tmp_path / "out" / "compressed.bin").read_bytes())
    np.testing.assert_allclose(decoded_table(streams), decoded)


@pytest.mark.parametrize(("method", "made"), [("paper", "applied"), ("bounded", "bounded")])
def test_a_released_method_writes_the_bytes_that_it_wrote(method, made, compendium, tmp_path):
    out = tmp_path / "out"
    compendium("apply", CHAPTER.name, STORED / "input.csv", "-p", "method", method, "--out", out)
    assert (out / "compressed.bin").read_bytes() == (STORED / made / "compressed.bin").read_bytes()


def test_a_decoded_example_file_stays_simulated(walk, apply):
    printed, decoded = apply(walk.marked(walk.samples))
    assert (decoded["simulated"] == 1).all() and "Caution: The recording is SIMULATED" in printed


def steps_of(overlap):
    """At 50 Hz, a step a second: the rear is loaded, then the front, with `overlap` s of both."""
    time_s = np.arange(1000) / 50
    phase = time_s % 1
    front, rear = (phase >= 0.35 - overlap / 2) & (phase < 0.7), phase < 0.35 + overlap / 2
    return pd.DataFrame({"time_s": time_s, "front": 100 * front, "rear": 100 * rear})


def test_a_load_that_the_papers_method_loses_is_a_caution_whose_remedy_works(apply):
    assert "Caution" not in apply(steps_of(0))[0]
    assert "-p method predictive" in apply(steps_of(0.4))[0]
    printed, decoded = apply(steps_of(0.4), "-p", "method", "predictive")
    assert "Caution" not in printed
    np.testing.assert_allclose(decoded, steps_of(0.4), atol=0.02 * 200)


def test_the_table_is_a_caution_at_another_rate_than_its_own(apply):
    assert "made for 10 Hz" in apply(steps_of(0), "-p", "method", "table")[0]
    options = ("-p", "method", "table", "-p", "coding_rate_hz", "10")
    assert "Caution" not in apply(steps_of(0), *options)[0]


def test_standing_is_not_passed_off_as_steps(apply):
    standing = steps_of(0).assign(front=40, rear=60 + np.arange(1000) % 3)
    assert "no step count" in apply(standing)[0]


def test_the_picture_shows_the_recorded_and_the_decoded_samples(apply, figures):
    printed, decoded = apply(steps_of(0.4), "-p", "coding_rate_hz", "10")
    assert "at 10 Hz, thinned from 50 Hz" in printed
    lines = {line.get_label(): line.get_xydata() for line in figures[0]().axes[2].lines}
    for label, table, count in (("recorded", steps_of(0.4), 200), ("decoded", decoded, 40)):
        time_s, front = lines[f"Front, {label}"].T
        assert len(front) == count
        np.testing.assert_allclose(front, np.interp(time_s, table["time_s"], table["front"]))
