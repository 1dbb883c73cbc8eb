import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR
from analysis.upsampling.method.kalman import (
    FIRST_ERROR_RAD,
    angle_errors,
    estimate_up,
    inclination_errors,
    roll_and_pitch,
)
from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication.datasets import UP, read_broad
from analysis.upsampling.replication.pose import error_sources
from analysis.upsampling.replication.simulate import write_in_the_air

RATE_HZ = 100


def plain_filter(acc_g, gyr_dps, noise):
    """The textbook's matrices, for a sensor that starts level."""

    def off_axis(q):
        return (np.eye(4) - np.outer(q, q)) / 4

    def up(q):
        w, x, y, z = q
        return np.array([2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z])

    q = np.array([1.0, 0, 0, 0])
    covariance, ups = FIRST_ERROR_RAD**2 * off_axis(q), [up(q)]
    for acc, gyr in zip(acc_g[1:], (gyr_dps[1:] + gyr_dps[:-1]) / 2, strict=True):
        b, c, d, a = Rotation.from_rotvec(gyr / RATE_HZ, degrees=True).as_quat()
        turn = np.array([[a, -b, -c, -d], [b, a, d, -c], [c, -d, a, b], [d, c, -b, a]])
        q, covariance = turn @ q, turn @ covariance @ turn.T
        covariance += np.radians(noise.gyr_noise_dps_per_root_hz) ** 2 / RATE_HZ * off_axis(q)
        jacobian = np.column_stack([(up(q + step) - up(q - step)) / 2 for step in np.eye(4)])
        reading = noise.acc_noise_g_per_root_hz**2 * RATE_HZ * np.eye(3)
        gain = covariance @ jacobian.T @ np.linalg.inv(jacobian @ covariance @ jacobian.T + reading)
        q, covariance = q + gain @ (acc - up(q)), covariance - gain @ jacobian @ covariance
        q /= np.linalg.norm(q)
        ups.append(up(q))
    return np.array(ups)


def test_the_fast_filter_equals_the_plain_one():
    random = np.random.default_rng(0)
    acc_g, gyr_dps = random.normal([0, 0, 1], 0.2, (200, 3)), random.normal(0, 80, (200, 3))
    acc_g[0] = 0, 0, 1
    expected = plain_filter(acc_g, gyr_dps, Kalman())
    np.testing.assert_allclose(estimate_up(acc_g, gyr_dps, RATE_HZ), expected, atol=1e-9)


@pytest.mark.parametrize("axis", [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.6, -0.48, 0.64)])
def test_a_steady_turn_from_a_tilted_start_is_followed(axis):
    gyr_dps = np.tile(120 * np.array(axis, dtype=float), (600, 1))
    turned = Rotation.from_rotvec(gyr_dps * np.arange(600)[:, None] / RATE_HZ, degrees=True)
    up = (Rotation.from_euler("ZYX", [0, -20, 35], degrees=True) * turned).inv().apply([0, 0, 1])
    found = estimate_up(up, gyr_dps, RATE_HZ)
    np.testing.assert_allclose(roll_and_pitch(found)[0], [35, -20])
    assert inclination_errors(found, up).max() < 1e-6


def test_gravity_holds_the_pose_against_a_drifting_gyroscope():
    level = np.tile([0.0, 0, 1], (60 * RATE_HZ, 1))
    found = estimate_up(level, np.full(level.shape, 0.3), RATE_HZ)  # alone, 25° in this minute
    assert inclination_errors(found, level).max() < 2


def test_the_simulated_wrist_is_followed_better_than_by_gravity_alone():
    writing = write_in_the_air("writer", np.random.default_rng(0))
    acc_g, true = writing.array(*ACC), writing.array(*UP)
    error = inclination_errors(estimate_up(acc_g, writing.array(*GYR), writing.rate_hz), true)
    assert error.mean() < 2 < inclination_errors(acc_g, true).mean() / 5


def test_roll_errors_go_the_short_way_round():
    up = Rotation.from_euler("x", [[179], [-179]], degrees=True).inv().apply([0, 0, 1])
    np.testing.assert_allclose(angle_errors(up[:1], up[1:]), [[2, 0]], atol=1e-9)


@pytest.mark.parametrize(("trial", "most_deg"), [("02_*", 1.5), ("07_*", 3), ("24_*", 3)])
def test_the_filter_agrees_with_the_optical_reference(public_data, trial, most_deg):
    recording = read_broad(next(public_data("broad").glob(trial)))
    found = estimate_up(recording.array(*ACC), recording.array(*GYR), recording.rate_hz)
    assert np.nanmean(inclination_errors(found, recording.array(*UP))) < most_deg


def test_errors_that_cancel_are_no_drift_and_a_bias_tilts_the_pose():
    true = np.tile([0.0, 0, 1, 0, 0, 0], (400, 1))
    cancelling, biased = true.copy(), true.copy()
    cancelling[1::2, 3] = np.tile([2, -2], 100)
    biased[1::2, 3] = 2
    harmless, harmful = (error_sources(true, one, 100, Kalman()) for one in (cancelling, biased))
    for sources, drift_dps in ((harmless, 0), (harmful, 1)):
        assert sources["gyr_mae_dps"].mean(axis=0) == pytest.approx([2, 0, 0])
        assert sources["drift_dps"].mean(axis=0) == pytest.approx([drift_dps, 0, 0])
        assert sources["tilt_from_acc_deg"].max() == pytest.approx(0, abs=1e-5)
    assert harmful["tilt_from_gyr_deg"].mean() > 20 * harmless["tilt_from_gyr_deg"].mean()
