"""The paper's cued protocol, performed by a rigid head with a sensor on its right side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.head_motion.method.movements import MOTIONS, Movement, as_table, direction_of
from analysis.head_motion.method.signals import minimum_jerk

RATE_HZ = 200.0
PEOPLE = ("S1", "S2", "S3", "S4")
#: The cued postures, positive to the left (yaw), up (pitch) and to the right (roll).
TARGETS_DEG = {
    "yaw": (-80, -60, -30, 0, 30, 60, 80),
    "pitch": (-50, -30, 0, 30, 60, 80),
    "roll": (-45, -30, -15, 0, 15, 30, 45),
}
#: A person's movements of each kind: as many as the paper has patterns, a third of its trials.
CUES = {"yaw": 33, "pitch": 33, "roll": 20}
#: The axis of a positive movement, in the head's frame.
AXES = {"yaw": (0, 0, 1), "pitch": (0, -1, 0), "roll": (1, 0, 0)}
FIRST_REST_S = 3.0


@dataclass(frozen=True)
class Wearer:
    #: The sensor's place, from the pivot in the neck: forward, left and up.
    position_m: tuple[float, float, float] = (0.0, -0.08, 0.08)
    #: Multiplies the time that a movement takes.
    slowness: float = 1.0
    #: How the band sits: a rotation about the forward and the lateral axis.
    slip_deg: tuple[float, float] = (0.0, 0.0)
    gain: float = 1.0
    noise_g: float = 0.005
    noise_dps: float = 0.2


def simulate(seed: int) -> list[Recording]:
    """Four people, each with a gyroscope and a list of the true movements."""
    recordings = []
    for person, rng in zip(PEOPLE, np.random.default_rng(seed).spawn(len(PEOPLE)), strict=True):
        wearer = Wearer(
            position_m=(rng.uniform(0, 0.02), -rng.uniform(0.07, 0.09), rng.uniform(0.06, 0.1)),
            slowness=rng.uniform(0.8, 1.3),
            slip_deg=(rng.uniform(-10, 10), rng.uniform(-10, 10)),
            gain=rng.uniform(0.97, 1.03),
        )
        cues = [(motion, target) for motion in MOTIONS for target in _targets(motion, rng)]
        recordings.append(perform(cues, wearer, rng, person=person))
    return recordings


def perform(
    cues: Sequence[tuple[str, float]],
    wearer: Wearer,
    rng: np.random.Generator,
    rate_hz: float = RATE_HZ,
    person: str = "S1",
) -> Recording:
    """Move to each (kind, angle) in turn, with pauses. A kind ends at 0° before the next begins."""
    plan = _plan(cues, wearer.slowness, rng)
    time_s = np.arange(round(((plan[-1].end_s if plan else 0) + FIRST_REST_S) * rate_hz)) / rate_hz
    angle, speed, acceleration = _rotation(plan, time_s)
    position = np.array(wearer.position_m)
    inertial = np.cross(acceleration, position) + np.cross(speed, np.cross(speed, position))
    gravity = Rotation.from_rotvec(angle).apply([0, 0, 1], inverse=True)
    band = Rotation.from_rotvec([*wearer.slip_deg, 0], degrees=True)
    acc_g = wearer.gain * band.apply(gravity + inertial / STANDARD_GRAVITY_MPS2)
    acc_g += rng.normal(0, wearer.noise_g, acc_g.shape)
    gyr_dps = band.apply(np.degrees(speed)) + rng.normal(0, wearer.noise_dps, speed.shape)
    return Recording.regular(
        person.lower(),
        rate_hz,
        dict(zip(ACC + GYR, [*acc_g.T.round(4), *gyr_dps.T.round(2)], strict=True)),
        participant=person,
        meta={
            "forward": "+x",
            "side": "right" if position[1] < 0 else "left",
            "radius_m": f"{abs(position[1]):.3f}",
        },
        dataset="simulated",
        events=as_table(plan).drop(columns=["change_deg", "travel_m"]),
        gravity=True,
    )


def _targets(motion: str, rng: np.random.Generator) -> list[float]:
    """A random walk over the postures that starts from 0° and ends there."""
    walk = [0.0]
    for remaining in range(CUES[motion] - 1, 0, -1):
        barred = {walk[-1], 0.0} if remaining == 1 else {walk[-1]}
        walk.append(float(rng.choice([t for t in TARGETS_DEG[motion] if t not in barred])))
    return [*walk[1:], 0.0]


def _plan(
    cues: Sequence[tuple[str, float]], slowness: float, rng: np.random.Generator
) -> list[Movement]:
    """A movement takes 0.4 s and a further second for every 150°, and a pause 1.5 to 2.5 s."""
    plan, start_s, posture_deg = [], FIRST_REST_S, 0.0
    for motion, target_deg in cues:
        change = target_deg - posture_deg
        end_s = round(start_s + (0.4 + abs(change) / 150) * slowness * rng.uniform(0.9, 1.1), 3)
        angle = change if motion == "yaw" else target_deg
        plan.append(Movement(start_s, end_s, motion, direction_of(motion, change), angle, change))
        start_s, posture_deg = round(end_s + rng.uniform(1.5, 2.5), 3), target_deg
    return plan


def _rotation(plan: Sequence[Movement], time_s: np.ndarray) -> np.ndarray:
    """The head's rotation vector in radians, and its first two derivatives."""
    state = np.zeros((3, len(time_s), 3))
    for movement in plan:
        start, stop = np.searchsorted(time_s, [movement.start_s, movement.end_s])
        length_s = movement.end_s - movement.start_s
        whole = np.radians(movement.change_deg) * np.array(AXES[movement.motion])
        shapes = minimum_jerk((time_s[start:stop] - movement.start_s) / length_s)
        for order, shape in enumerate(shapes):
            state[order, start:stop] += np.outer(shape / length_s**order, whole)
        state[0, stop:] += whole
    return state
