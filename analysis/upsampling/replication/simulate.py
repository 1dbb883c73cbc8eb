"""Simulated recordings after the paper's protocol: strokes in the air, and vibrating objects."""

import numpy as np

from analysis.data.recording import ACC, GYR, Recording
from analysis.upsampling.method.inputs import thin
from analysis.upsampling.replication.datasets import UP

#: Like the paper's sensor, the simulator works at this rate and then drops samples.
SENSOR_RATE_HZ = 1000.0
WRITERS, WRITING_S, WRITING_RATE_HZ = 5, 30.0, 100
SESSIONS, USE_S, OBJECT_RATE_HZ = 3, 6.5, 200
#: Each object's motor. Five run faster than the 50 Hz that the low rate can show.
MOTORS_HZ = dict(zip("ABCDEFGHI", np.linspace(14, 94, 9), strict=True))
ACC_NOISE_G, GYR_NOISE_DPS = 0.002, 0.1


def simulate(seed: int) -> list[Recording]:
    random = np.random.default_rng(seed)
    writing = [write_in_the_air(f"writer_{number + 1}", random) for number in range(WRITERS)]
    gains = {name: random.uniform(0.01, 0.06, (2, 3)) for name in MOTORS_HZ}
    return writing + [
        use_object(name, gains[name], session + 1, random)
        for session in range(SESSIONS)
        for name in MOTORS_HZ
    ]


def write_in_the_air(name: str, random: np.random.Generator) -> Recording:
    """A wrist that turns and moves smoothly, and rings at the jolt that ends each stroke."""
    from scipy.spatial.transform import Rotation

    time_s = np.arange(0, WRITING_S, 1 / SENSOR_RATE_HZ)
    ease_in = np.sin(np.pi / 2 * np.clip(time_s - 1, 0, 1))[:, None] ** 2
    angles_deg = ease_in * 25 * _sway(time_s, random) + [0, 10, 20]
    pose = Rotation.from_euler("ZYX", angles_deg, degrees=True)
    turns = (pose[:-2].inv() * pose[2:]).as_rotvec(degrees=True)
    gyr = np.pad(turns * SENSOR_RATE_HZ / 2, ((1, 1), (0, 0)), mode="edge")
    up = pose.inv().apply([0, 0, 1])
    acc = up + pose.inv().apply(ease_in * 0.25 * _sway(time_s, random))

    ring_hz, since_s = random.uniform(28, 36), time_s[:300]
    ring = np.exp(-since_s / 0.04) * np.sin(2 * np.pi * ring_hz * since_s)
    for stroke_end_s in np.arange(2, WRITING_S - 1, 0.6):
        start = round((stroke_end_s + random.uniform(0, 0.3)) * SENSOR_RATE_HZ)
        acc[start : start + len(ring)] += np.outer(ring, random.normal(0, 0.4, 3))
        gyr[start : start + len(ring)] += np.outer(ring, random.normal(0, 8, 3))
    acc += random.normal(0, ACC_NOISE_G, acc.shape)
    gyr += random.normal(0, GYR_NOISE_DPS, gyr.shape)
    columns = dict(zip((*ACC, *GYR, *UP), np.hstack([acc, gyr, up]).T, strict=True))
    return _recording(name, columns, WRITING_RATE_HZ, name, category="motion", label="writing")


def use_object(
    name: str, gains_g: np.ndarray, session: int, random: np.random.Generator
) -> Recording:
    """A motor's tone and its second harmonic, at a speed that wanders, in a swaying hand."""
    time_s = np.arange(0, USE_S, 1 / SENSOR_RATE_HZ)
    speed_hz = MOTORS_HZ[name] * (random.normal(1, 0.01) + 0.005 * _sway(time_s, random)[:, :1])
    phase = 2 * np.pi * np.cumsum(speed_hz, axis=0) / SENSOR_RATE_HZ
    grip = random.uniform(0.7, 1.3, 3)
    acc = np.array([0, 0, 1]) + 0.05 * _sway(time_s, random)
    acc += grip * (gains_g[0] * np.sin(phase) + 0.3 * gains_g[1] * np.sin(2 * phase + 1))
    acc += random.normal(0, ACC_NOISE_G, acc.shape)
    meta = {"category": "vibration", "label": f"object {name}", "session": str(session)}
    columns = dict(zip(ACC, acc.T, strict=True))
    return _recording(f"object_{name}_{session}", columns, OBJECT_RATE_HZ, "user", **meta)


def _sway(time_s: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Three smooth signals of about unit size, each a sum of tones between 0.2 and 3 Hz."""
    frequency_hz = random.uniform(0.2, 3, (3, 6))
    phase = 2 * np.pi * (frequency_hz * time_s[:, None, None] + random.random((3, 6)))
    return (np.sin(phase) / (1 + frequency_hz)).sum(axis=2)


def _recording(
    name: str, columns: dict[str, np.ndarray], rate_hz: int, participant: str, **meta: str
) -> Recording:
    details = {"participant": participant, "meta": meta, "dataset": "simulated", "gravity": True}
    fast = Recording.regular(name, SENSOR_RATE_HZ, columns, **details)
    return thin(fast, round(SENSOR_RATE_HZ / rate_hz))
