"""Roll and pitch from an accelerometer and a gyroscope, by an extended Kalman filter.

The state is the quaternion (w, x, y, z) that turns the sensor's axes into the earth's. The
gyroscope predicts it, and the accelerometer, taken as a noisy reading of gravity, corrects it.
"""

import math

import numpy as np
from numba import njit

from analysis.upsampling.method.parameters import Kalman

#: The first sample gives the first pose, give or take this much.
FIRST_ERROR_RAD = 0.1


def estimate_up(
    acc_g: np.ndarray, gyr_dps: np.ndarray, rate_hz: float, noise: Kalman | None = None
) -> np.ndarray:
    """For each sample, which way is up, as a unit vector in the sensor's axes."""
    noise = noise or Kalman()
    if acc_g.shape != gyr_dps.shape or acc_g.shape[1:] != (3,) or not len(acc_g):
        raise ValueError("acc_g and gyr_dps must both have the shape (n, 3), with n at least 1")
    roll, pitch = np.radians(roll_and_pitch(acc_g[:1])[0]) / 2
    first = np.outer([math.cos(pitch), math.sin(pitch)], [math.cos(roll), math.sin(roll)])
    return _filter(
        np.ascontiguousarray(acc_g, dtype=float),
        np.ascontiguousarray(gyr_dps, dtype=float),
        first.ravel() * [1, 1, 1, -1],
        1 / rate_hz,
        math.radians(noise.gyr_noise_dps_per_root_hz) ** 2 / rate_hz,
        noise.acc_noise_g_per_root_hz**2 * rate_hz,
    )


def roll_and_pitch(up: np.ndarray) -> np.ndarray:
    """The angles about x (±180°) and y (±90°) in degrees, a row for each upward vector."""
    x, y, z = up.T
    return np.degrees(np.column_stack([np.arctan2(y, z), np.arctan2(-x, np.hypot(y, z))]))


def angle_errors(up: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """The absolute errors of roll and pitch in degrees, the short way round."""
    return np.abs((roll_and_pitch(up) - roll_and_pitch(reference) + 180) % 360 - 180)


def inclination_errors(up: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """The angle between two upward vectors in degrees. Unlike roll, it has no singular pose."""
    across = np.linalg.norm(np.cross(up, reference), axis=1)
    return np.degrees(np.arctan2(across, (up * reference).sum(axis=1)))


@njit(cache=True)
def _filter(
    acc_g: np.ndarray,
    gyr_dps: np.ndarray,
    q: np.ndarray,
    period_s: float,
    turn_variance: float,
    acc_variance: float,
) -> np.ndarray:
    up = np.empty_like(acc_g)
    covariance, scratch = np.zeros((4, 4)), np.empty((4, 4))
    _add_turn_noise(covariance, q, FIRST_ERROR_RAD**2)
    for k in range(len(acc_g)):
        if k:
            scale = math.radians(period_s) / 4  # half the angle, at the mean of two rates
            x = scale * (gyr_dps[k - 1, 0] + gyr_dps[k, 0])
            y = scale * (gyr_dps[k - 1, 1] + gyr_dps[k, 1])
            z = scale * (gyr_dps[k - 1, 2] + gyr_dps[k, 2])
            _predict(q, covariance, scratch, x, y, z)
            _add_turn_noise(covariance, q, turn_variance)
            _correct(q, covariance, scratch, acc_g[k], acc_variance)
        up[k, 0], up[k, 1], up[k, 2] = _up(q)
    return up


@njit(cache=True, inline="always")
def _up(q: np.ndarray) -> tuple[float, float, float]:
    w, x, y, z = q[0], q[1], q[2], q[3]
    return 2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z


@njit(cache=True, inline="always")
def _predict(
    q: np.ndarray, covariance: np.ndarray, scratch: np.ndarray, x: float, y: float, z: float
) -> None:
    """Turn by twice the vector (x, y, z): q = F q and P = F P Fᵀ."""
    angle = math.sqrt(x * x + y * y + z * z)
    shrink = math.sin(angle) / angle if angle else 1.0
    turn = (math.cos(angle), shrink * x, shrink * y, shrink * z)
    _multiply(q, turn, q)
    for i in range(4):
        _multiply(covariance[i], turn, scratch[:, i])
    for i in range(4):
        _multiply(scratch[i], turn, covariance[i])


@njit(cache=True, inline="always")
def _multiply(q: np.ndarray, turn: tuple[float, float, float, float], out: np.ndarray) -> None:
    w, x, y, z = q[0], q[1], q[2], q[3]
    a, b, c, d = turn
    out[0] = w * a - x * b - y * c - z * d
    out[1] = w * b + x * a + y * d - z * c
    out[2] = w * c - x * d + y * a + z * b
    out[3] = w * d + x * c - y * b + z * a


@njit(cache=True, inline="always")
def _add_turn_noise(covariance: np.ndarray, q: np.ndarray, variance: float) -> None:
    """A random turn moves a unit quaternion by half its angle, at right angles to itself."""
    for i in range(4):
        for j in range(4):
            covariance[i, j] += variance / 4 * ((i == j) - q[i] * q[j])


@njit(cache=True, inline="always")
def _correct(
    q: np.ndarray, covariance: np.ndarray, scratch: np.ndarray, acc_g: np.ndarray, variance: float
) -> None:
    """One axis after another, which equals the update by all three and inverts no matrix."""
    expected = _up(q)
    w, x, y, z = 2 * q[0], 2 * q[1], 2 * q[2], 2 * q[3]
    jacobian = ((-y, z, -w, x), (x, w, z, y), (w, -x, -y, z))
    change, cross = scratch[0], scratch[1]
    change[:] = 0
    for axis in range(3):
        row = jacobian[axis]
        innovation, spread = acc_g[axis] - expected[axis], variance
        for i in range(4):
            cross[i] = _dot(covariance[i], row)
        innovation -= _dot(change, row)
        spread += _dot(cross, row)
        for i in range(4):
            gain = cross[i] / spread
            change[i] += gain * innovation
            for j in range(4):
                covariance[i, j] -= gain * cross[j]
    for i in range(4):
        q[i] += change[i]
    norm = math.sqrt(_dot(q, (q[0], q[1], q[2], q[3])))
    for i in range(4):
        q[i] /= norm


@njit(cache=True, inline="always")
def _dot(a: np.ndarray, b: tuple[float, float, float, float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
