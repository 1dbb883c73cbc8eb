"""The saved model, and `compendium apply upsampling`."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from safetensors.numpy import load_file, save_file
from scipy.interpolate import Akima1DInterpolator, CubicSpline

from analysis.chapter import Application
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError
from analysis.report import traces
from analysis.upsampling.apply import upsample
from analysis.upsampling.chapter import CHAPTER
from analysis.upsampling.method.inputs import thin
from analysis.upsampling.method.model import FILE_NAME, Upsampler
from analysis.upsampling.method.parameters import Training
from analysis.upsampling.replication.simulate import write_in_the_air

MAKIMA = partial(Akima1DInterpolator, method="makima")
HIGH = write_in_the_air("writer", np.random.default_rng(0))
LOW = replace(thin(HIGH, 2), samples=thin(HIGH, 2).samples[["time_s", *ACC, *GYR]][100:300])


@pytest.fixture(scope="module")
def upsampler():
    return Upsampler.fit([HIGH], training=Training(steps=5))


@pytest.fixture(scope="module")
def model(upsampler, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    upsampler.save(folder / FILE_NAME)
    return folder


@pytest.fixture(autouse=True)
def figures(monkeypatch):
    """What `apply` draws. Saving it takes longer than all else, and is tested with the pipeline."""
    drawn = []
    monkeypatch.setattr(traces, "write_picture", lambda path, recording, draw: drawn.append(draw))
    return drawn


def applied(recording, model, out, **values):
    settings = CHAPTER.settings(values)
    job = Application(recording, settings, frozenset(values), model, out)
    lines = [*CHAPTER.apply(job), *job.background, *(f"Caution: {x}" for x in job.cautions)]
    table = pd.read_csv(out / "upsampled.csv", dtype=str).astype(float)
    assert table.pop("simulated").all()
    return table, " ".join(lines)


def joined(samples, upsampler, chunk_rows=1000):
    return pd.concat(upsample(replace(LOW, samples=samples), upsampler, chunk_rows)).to_numpy()


@pytest.mark.parametrize("method", ["compact", "single"])
def test_a_loaded_model_has_its_rate_and_channels_and_gives_the_same_samples(method, tmp_path):
    short = replace(HIGH, samples=HIGH.samples[:700])
    fitted = Upsampler.fit([short], method, training=Training(steps=2, batch_size=8))
    fitted.save(tmp_path / "model")
    loaded, low = Upsampler.load(tmp_path / "model"), LOW.array(*ACC, *GYR)
    assert (loaded.method, loaded.rate_hz, loaded.channels) == (method, 50, (*ACC, *GYR))
    np.testing.assert_array_equal(loaded.transform(low, 50), fitted.transform(low, 50))


def test_the_file_keeps_measured_samples_exactly_and_adds_one_between(model, tmp_path):
    table, said = applied(LOW, model, tmp_path)
    assert list(table.columns) == list(LOW.samples.columns) and "200 samples" in said
    np.testing.assert_array_equal(table[::2], LOW.samples)
    np.testing.assert_allclose(table["time_s"], HIGH.time_s[200:599])
    true = HIGH.array(*ACC)[201:599:2]
    linear = (LOW.array(*ACC)[1:] + LOW.array(*ACC)[:-1]) / 2
    assert np.abs(table[list(ACC)][1::2] - true).sum().sum() < np.abs(linear - true).sum()


def test_the_picture_shows_the_written_samples_and_which_are_new(figures, tmp_path):
    table = applied(LOW, None, tmp_path, method="spline")[0].set_index("time_s")["acc_x_g"]
    _, measured, new, *_ = figures[0]().axes[1].lines
    assert new.get_markerfacecolor() == "white" and len(new.get_xdata()) >= 28
    assert set(measured.get_xdata()) <= set(LOW.time_s)
    assert not set(new.get_xdata()) & set(LOW.time_s)
    for line in (measured, new):
        np.testing.assert_array_equal(line.get_ydata(), table[line.get_xdata()])


@settings(max_examples=12)
@given(st.sets(st.integers(0, 199), max_size=8), st.integers(15, 200))
def test_chunks_change_nothing_and_nothing_crosses_a_gap(upsampler, lost, chunk_rows):
    samples = LOW.samples.drop(index=[100 + row for row in lost])
    stretches = replace(LOW, samples=samples).segments()
    apart = np.concatenate([joined(one.samples, upsampler) for one in stretches])
    assert len(apart) == 2 * len(samples) - len(stretches)
    np.testing.assert_allclose(joined(samples, upsampler, chunk_rows), apart, atol=1e-4)


def test_a_missing_value_stops_its_own_sensor_only(upsampler):
    samples = LOW.samples.copy()
    samples.loc[150, "gyr_y_dps"] = np.nan
    missing = np.isnan(joined(samples, upsampler))
    assert np.flatnonzero(missing.any(axis=1)).tolist() == [99, 100, 101]
    assert not missing[:, :4].any()


def test_an_accelerometer_alone_is_enough_and_other_channels_are_named(model, tmp_path):
    samples = LOW.samples[["time_s", *ACC]].assign(heart_rate_bpm=70.0)
    table, said = applied(replace(LOW, samples=samples), model, tmp_path)
    assert table[list(ACC)].notna().all().all() and table["heart_rate_bpm"].count() == 200
    assert "Caution: Not upsampled" in said and "heart_rate_bpm" in said


def test_another_rate_or_a_missing_blend_is_refused(model, tmp_path):
    with pytest.raises(UserError, match="raises 50 Hz to 100 Hz, but the recording is at 100 Hz"):
        applied(HIGH, model, tmp_path)
    with pytest.raises(UserError, match="holds no blend"):
        applied(LOW, model, tmp_path, method="blend")


@pytest.mark.parametrize(("method", "curve"), [("spline", CubicSpline), ("makima", MAKIMA)])
def test_an_interpolator_needs_no_model_and_is_scipy_s(method, curve, tmp_path):
    table, said = applied(LOW, None, tmp_path, method=method)
    expected = curve(LOW.time_s, LOW.array(*ACC, *GYR))(table["time_s"])
    np.testing.assert_allclose(table[[*ACC, *GYR]], expected, atol=1e-6)
    assert f"{method} interpolator" in said


@pytest.mark.parametrize(("step", "warned"), [(1, False), (2, False), (5, True)])
def test_the_book_s_blend_takes_any_rate_and_says_what_it_has_met(step, warned, tmp_path):
    low = thin(LOW, step)
    table, said = applied(low, None, tmp_path)
    np.testing.assert_array_equal(table[::2], low.samples)
    assert table.notna().all().all() and "fallalld" in said and "mean absolute error" in said
    assert ("Caution: The blend was trained at" in said) == warned


@given(st.floats(0, 1, exclude_max=True))
def test_a_truncated_model_is_refused(model, share):
    content = (model / FILE_NAME).read_bytes()
    (model / "cut").write_bytes(content[: int(share * len(content))])
    with pytest.raises(UserError, match="damaged"):
        Upsampler.load(model / "cut")


@pytest.mark.parametrize(
    ("metadata", "message"), [(None, "no upsampler"), ({"format_version": "9"}, "version 9")]
)
def test_a_foreign_or_newer_model_is_refused(model, tmp_path, metadata, message):
    save_file(load_file(model / FILE_NAME), tmp_path / "other", metadata)
    with pytest.raises(UserError, match=message):
        Upsampler.load(tmp_path / "other")
