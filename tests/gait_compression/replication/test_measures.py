import numpy as np
import pytest
import zstandard
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from analysis.gait_compression.method.steps import Calibration
from analysis.gait_compression.method.stream import encode
from analysis.gait_compression.replication import baselines
from analysis.gait_compression.replication.claims import separation
from analysis.gait_compression.replication.scoring import percent, score_steps
from analysis.gait_compression.replication.strides import find_strides, match_strides, variability


def test_size_and_error_of_two_steps_worked_by_hand():
    front = np.array([0, 0, 0, 40, 80, 0, 0, 0] * 2 + [0.0])
    rear = np.array([20, 80, 40, 0, 0, 0, 0, 0] * 2 + [20.0])
    steps = score_steps(encode(front, rear, 10, calibration=Calibration(100, 1)), front, rear)
    assert steps["raw_bytes"].sum() == 17 * 5
    assert steps["record_bytes"].sum() == 11 * 3  # six records a step, one of them shared
    assert steps["packet_bytes"].sum() == 2 * (6 + 6 * 3)
    # Each step's line from -80 to 80 misses -40 and 40 by 40/3.
    assert percent(steps, "coded_error", "coded_load") == pytest.approx(100 * (160 / 3) / 540)
    assert list(steps["forward"]) == list(steps["rearward"]) == [80, 80]


def test_load_on_both_sensors_is_an_error_on_the_sensors_only():
    front, rear = np.array([[10, 50, 90.0], [90, 50, 10.0]])
    steps = score_steps(encode(front, rear, 10, calibration=Calibration(100, 1)), front, rear)
    assert steps.loc[0, ["coded_error", "sensor_error", "overlap"]].tolist() == [0, 140, 140]


def test_two_gaits_cannot_own_one_group():
    assert separation(np.array([[9, 1, 0, 0], [0, 0, 8, 2], [0, 0, 0, 5]])) == 80
    assert separation(np.array([[9, 1, 0, 0], [7, 3, 0, 0], [0, 0, 0, 5]])) == 30


def test_strides_worked_by_hand():
    # Down for six samples with a dip in the middle, then up for four.
    load = np.array([0] + [100, 100, 0, 100, 100, 100, 0, 0, 0, 0] * 4, dtype=float)
    strides = find_strides(load, 10, contact=50)
    np.testing.assert_allclose(strides, [[0.05, 1, 60], [1.05, 1, 60], [2.05, 1, 60]])

    load[15] = np.nan
    matched = match_strides(strides, find_strides(load, 10, contact=50))
    np.testing.assert_allclose(matched["stride_s_decoded"], [1, np.nan, 1])


def test_variability_leaves_out_a_missed_contact():
    strides_s = np.array([0.9, 1.1] * 15)
    assert variability(np.append(strides_s, 2.0)) == pytest.approx(10 * np.sqrt(30 / 29))
    assert np.isnan(variability(strides_s[:9]))


@given(arrays(float, (40, 2), elements=st.floats(0, 100)), st.floats(0, 30))
def test_the_swinging_door_keeps_its_tolerance(samples, tolerance):
    kept = baselines.swinging_door(samples, tolerance)
    assert np.abs(baselines.interpolate(samples, kept) - samples).max() <= tolerance + 1e-9


def test_the_swinging_door_keeps_only_corners():
    ramp = np.array([0, 1, 2, 3, 2, 1, 0.0])
    assert list(baselines.swinging_door(np.c_[ramp, 0 * ramp], 0.01)) == [0, 3, 6]


def test_the_lossless_baseline_is_lossless():
    counts = np.random.default_rng(0).integers(-16383, 16384, (200, 2))
    differences = np.frombuffer(zstandard.decompress(baselines.delta_zstd(counts)), "<i2")
    np.testing.assert_array_equal(differences.reshape(2, -1).cumsum(axis=1).T, counts)
