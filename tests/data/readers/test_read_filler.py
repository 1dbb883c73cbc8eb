"""Rows that are no samples, and the clean files that look like them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.inspection import describe
from analysis.data.readers.parsing import cells
from analysis.data.recording import ACC, GYR

N = np.arange(1000)
T = N / 50
PLAIN = "time_s," + ",".join(ACC)
UP = np.array([0.0, 0.0, 1.0])
NOISE = np.random.default_rng(0).normal(0, 1, (1000, 3))
SWING = np.column_stack([0.3 * np.sin(11 * T), 0.2 * np.cos(11 * T), 0.2 * np.sin(22 * T)])
WALK = (UP + SWING + 0.01 * NOISE).round(4)
MIDDLE = (N >= 300) & (N < 600)


def within(rows, values, others=WALK):
    return np.where(rows[:, None], values, others)


def kept(recording):
    """The times and the values of the samples that a method gets."""
    return recording.samples.dropna().to_numpy()


@pytest.mark.parametrize("lost", [MIDDLE, N >= 100, N < 800, N % 97 == 0])
@pytest.mark.parametrize(("titles", "scale"), [(PLAIN, 1), ("time_s,ax,ay,az", 9.80665)])
def test_zeros_among_gravity_are_lost(read, lines, lost, titles, scale):
    recording = read(lines(titles, T, scale * within(lost, 0)))
    assert_allclose(kept(recording), np.c_[T, WALK][~lost], atol=1e-9)
    assert (recording.gravity, recording.rate_hz) == (True, 50)
    assert f"Took {lost.sum()} rows of 0, 0, 0" in " ".join(recording.notes)


def test_a_gyroscope_is_lost_only_if_it_idles_too(read, lines):
    for turning, lost in ((within(MIDDLE, 0), 300), (WALK, 0)):
        recording = read(lines(f"{PLAIN},{','.join(GYR)}", T, within(MIDDLE, 0), turning))
        assert recording.samples[GYR[0]].isna().sum() == lost


@pytest.mark.parametrize("case", ["asleep", "stuck in mid-swing"])
def test_a_frozen_reading_is_lost(read, lines, case):
    values = (UP + 0.004 * NOISE).round(3) if case == "asleep" else within(N == 299, 1.5)
    recording = read(lines(PLAIN, T, within(MIDDLE, values[299], values)))
    assert_allclose(kept(recording), np.c_[T, values][~MIDDLE], atol=1e-9)


def test_a_reading_that_may_be_still_or_frozen_is_kept_with_a_note(read, lines):
    noisy = within(MIDDLE, UP, (WALK + 0.05 * NOISE).round(4))
    recording = read(lines(PLAIN, T, noisy))
    assert len(kept(recording)) == 1000 and "still, or it froze" in recording.notes[0]


@pytest.mark.parametrize("rows_each", [1.25, 1.5, 2, 4, 10 / 3])
def test_held_readings_are_one_sample_each(read, lines, rows_each):
    rows = np.arange(int(1000 * rows_each))
    content = lines(PLAIN, rows / (50 * rows_each), WALK[(rows / rows_each + 1e-9).astype(int)])
    recording = read(content)
    assert_array_equal(recording.array(*ACC), WALK)
    assert recording.rate_hz == pytest.approx(50, rel=2e-3) and not len(recording.gaps_s)
    assert len(read(content, keep_filler="yes")) == len(rows)


def test_a_held_sensor_keeps_its_samples_while_it_is_still(read, lines):
    values = within((N >= 300) & (N < 320), UP)
    recording = read(lines(PLAIN, np.arange(4000) / 200, np.repeat(values, 4, axis=0)))
    assert_allclose(recording.samples, np.c_[T, values], atol=1e-9)


def coarse(values, per_g):
    return np.round(values * per_g) / per_g


FADING = np.clip(np.abs(T - 10) - 4, 0, 1)[:, None]
CLEAN = {
    "constant": np.tile(UP, (1000, 1)),
    "a flickering bit": coarse(UP + 0.001 * NOISE, 256),
    "a coarse sensor at rest": coarse(UP + 0.004 * NOISE, 64),
    "a coarse sensor that comes to rest": coarse(UP + FADING * SWING + 0.002 * NOISE, 64),
    "a slow sway in coarse steps": coarse(UP + 0.3 * np.c_[np.sin(T), np.cos(T), 0 * T], 64),
    "a simulation without noise": (UP + FADING * SWING).round(6),
    "postures without noise": np.repeat(np.eye(3)[np.arange(10) % 3], 100, axis=0),
    "rest without gravity": coarse(FADING * SWING + 0.002 * NOISE, 64),
    "a free fall": within((N > 500) & (N < 520), 0.02 * (np.abs(N - 510) > 3)[:, None]),
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_sensor_that_is_really_still_is_left_alone(read, lines, name):
    recording = read(lines(PLAIN, T, CLEAN[name]))
    assert_allclose(recording.samples, np.c_[T, CLEAN[name]], atol=1e-12)
    assert not [note for note in recording.notes if "gravity" not in note]


@pytest.mark.parametrize("empty", ["NA,NA,NA", ",,", "nan,nan,nan", "ERR,ERR,ERR", "1,2,3,4,5"])
@pytest.mark.parametrize("block", [500, 1 << 21])
def test_a_row_without_values_keeps_its_place_in_time(read, lines, monkeypatch, empty, block):
    monkeypatch.setattr(cells, "AT_ONCE_BYTES", block)
    monkeypatch.setattr(cells, "BLOCK_CHARACTERS", block)
    lost = (N >= 300) & (N < 340)
    rows = [empty if gone else row for gone, row in zip(lost, lines("", WALK), strict=True)]
    rows[700:700] = ["", "# a remark, with, commas", "x,y,z"]  # these are no samples
    recording = read(["x,y,z", *rows, ",,", ""], rate_hz=50)
    assert_allclose(kept(recording), np.c_[T, WALK][~lost], atol=1e-9)
    assert len(recording) == 1000


def test_lost_rows_at_the_start_keep_their_place(read, lines):
    recording = read(["x,y,z", *["NA,NA,NA"] * 50, *lines("", WALK[50:])], rate_hz=50)
    assert_allclose(kept(recording), np.c_[T, WALK][50:], atol=1e-9)


@pytest.mark.parametrize(
    "stamps", [T, [f"2025-03-04 09:30:{t:06.3f}" for t in T]], ids=["s", "date"]
)
def test_a_row_of_totals_is_no_sample(read, lines, stamps):
    assert describe(read([*lines(PLAIN, stamps, WALK), "Total,1,2,990"]))["samples"] == 1000
