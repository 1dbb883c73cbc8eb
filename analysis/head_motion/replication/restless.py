"""A simulated head that shakes, nods or tilts without a pause, and moves about all three axes.

`keep_moving` gives recordings to test on, and `rehearse` and `shake` give ones to train on.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.head_motion.method.movements import MOTIONS, Movement, as_table, direction_of
from analysis.head_motion.method.signals import minimum_jerk
from analysis.head_motion.replication.simulate import FIRST_REST_S, Wearer

#: The furthest that a head swings to either side.
REACH_DEG = {"yaw": 80, "pitch": 55, "roll": 45}
#: The range of the time from one side to the other: 0.25 to 2.8 swings and back in a second.
STROKE_S = (0.18, 2.0)
SMALLEST_STROKE_DEG = 14
FASTEST_MEAN_DPS = 250


class Bout(NamedTuple):
    """Strokes to and fro about one axis, from the middle and back to it."""

    motion: str
    duration_s: float
    stroke_s: float
    stroke_deg: float
    pause_s: float = 0.0
    #: The spread of the logarithms of the strokes' times and sizes.
    unevenness: float = 0.1


def keep_moving(motion: str, seed: int, rate_hz: float, duration_s: float = 20) -> Recording:
    """A wearer who rests, then keeps to one kind of movement. A seed moves alike at any rate."""
    rng = np.random.default_rng([seed, MOTIONS.index(motion)])
    bout = _any_bout(motion, duration_s, rng)
    return act([bout], _any_wearer(rng), rng, rate_hz, f"{motion}{seed}")


def rehearse(rng: np.random.Generator, rate_hz: float) -> Recording:
    """Bouts of any kind, with pauses or without, and some too small to count as movements."""
    bouts = []
    for motion in rng.choice(MOTIONS, 6, p=(0.5, 0.25, 0.25)):
        bout = _any_bout(motion, rng.uniform(3, 10), rng)
        bouts.append(
            bout._replace(
                stroke_deg=bout.stroke_deg if rng.random() < 0.85 else rng.uniform(0, 10),
                pause_s=2.5 * rng.random() ** 2 * (rng.random() < 0.5),
                unevenness=rng.uniform(0.03, 0.4),
            )
        )
    return act(bouts, _any_wearer(rng), rng, rate_hz, "rehearsal", sway=rng.uniform(0, 2))


def shake(rng: np.random.Generator, rate_hz: float) -> Recording:
    """Steady shaking, mostly with little sway. Its signal is the weakest, so it needs practice."""
    bouts = [
        _any_bout("yaw", rng.uniform(6, 12), rng)._replace(unevenness=rng.uniform(0, 0.2))
        for _ in range(4)
    ]
    return act(bouts, _any_wearer(rng), rng, rate_hz, "rehearsal", sway=2 * rng.random() ** 2)


def act(
    bouts: Sequence[Bout],
    wearer: Wearer,
    rng: np.random.Generator,
    rate_hz: float,
    person: str,
    sway: float = 1.0,
) -> Recording:
    """Perform the bouts. `sway` scales all that the wearer does besides, and 0 leaves none."""
    plan = _plan(bouts, rng)
    duration_s = plan[-1][0].end_s + 1
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    angles = np.zeros((len(time_s), 3))
    # A neck never moves about one axis alone.
    coupling = np.eye(3) + sway * rng.normal(0, 0.08, (3, 3)) * (1 - np.eye(3))
    for (stroke, paused), skew in zip(
        plan, sway * rng.uniform(-0.25, 0.35, len(plan)), strict=True
    ):
        phase = np.clip((time_s - stroke.start_s) / (stroke.end_s - stroke.start_s), 0, 1)
        phase += skew * phase * (1 - phase)
        shape = minimum_jerk(phase)[0] if paused else (1 - np.cos(np.pi * phase)) / 2
        angles += np.outer(stroke.change_deg * shape, coupling[MOTIONS.index(stroke.motion)])
    awake = sway * minimum_jerk(time_s - (FIRST_REST_S - 1))[0][:, None]
    drift, fidget, jostle = (_wander(time_s, duration_s, step_s, rng) for step_s in (3, 0.3, 0.1))
    angles += awake * (3 * drift + 0.2 * fidget)
    body_g = awake * 0.004 * jostle
    acc_g, gyr_dps = _sense(np.radians(angles), body_g, wearer, rng, rate_hz)
    return Recording.regular(
        person,
        rate_hz,
        dict(zip(ACC + GYR, [*acc_g.T, *gyr_dps.T], strict=True)),
        participant=person,
        meta={"forward": "+x", "side": "right" if wearer.position_m[1] < 0 else "left"},
        dataset="simulated",
        events=as_table(stroke for stroke, _ in plan)[["start_s", "end_s", "motion", "direction"]],
        gravity=True,
    )


def _any_wearer(rng: np.random.Generator) -> Wearer:
    """The sensor is anywhere from the ear to the temple, and the neck bends high or low."""
    beside_m = rng.uniform(0.065, 0.11)
    return Wearer(
        position_m=(rng.uniform(0, 0.9) * beside_m, -beside_m, rng.uniform(0.01, 0.14)),
        slip_deg=(rng.uniform(-10, 10), rng.uniform(-10, 10)),
        gain=rng.uniform(0.97, 1.03),
        noise_g=rng.uniform(0.001, 0.006),
    )


def _any_bout(motion: str, duration_s: float, rng: np.random.Generator) -> Bout:
    stroke_s = np.exp(rng.uniform(*np.log(STROKE_S)))
    largest_deg = min(2 * REACH_DEG[motion], FASTEST_MEAN_DPS * stroke_s)
    smallest_deg = SMALLEST_STROKE_DEG * max(1, stroke_s)
    return Bout(
        motion, duration_s, stroke_s, np.exp(rng.uniform(*np.log([smallest_deg, largest_deg])))
    )


def _plan(bouts: Sequence[Bout], rng: np.random.Generator) -> list[tuple[Movement, bool]]:
    """Each stroke, and whether a pause follows it."""
    plan, start_s = [], FIRST_REST_S
    for bout in bouts:
        count = max(2, round(bout.duration_s / (bout.stroke_s + bout.pause_s)))
        times, sizes, pauses = np.exp(rng.normal(0, bout.unevenness, (3, count)))
        sides = rng.choice([-1, 1]) * (-1) ** np.arange(count)
        postures = sides * np.minimum(sizes * bout.stroke_deg / 2, REACH_DEG[bout.motion])
        changes = np.diff([0, *postures[:-1], 0])
        for time, change, pause in zip(times, changes, pauses, strict=True):
            end_s = start_s + max(time * bout.stroke_s, STROKE_S[0] * 0.8)
            way = direction_of(bout.motion, change)
            stroke = Movement(start_s, end_s, bout.motion, way, change_deg=change)
            plan.append((stroke, bout.pause_s > 0))
            start_s = end_s + pause * bout.pause_s
    return plan


def _wander(
    time_s: np.ndarray, duration_s: float, step_s: float, rng: np.random.Generator
) -> np.ndarray:
    """Three smooth random signals of about unit size, which take a new course at each step."""
    knots = rng.normal(size=(3, int(duration_s / step_s) + 2))
    return np.column_stack(
        [ndimage.map_coordinates(one, [time_s / step_s], mode="mirror") for one in knots]
    )


def _sense(
    angles: np.ndarray, body_g: np.ndarray, wearer: Wearer, rng: np.random.Generator, rate_hz: float
) -> tuple[np.ndarray, np.ndarray]:
    """What the two sensors read, from rows of yaw, pitch and roll in radians."""
    pose = Rotation.from_euler("ZYX", angles * (1, -1, 1))
    steps = (pose[:-1].inv() * pose[1:]).as_rotvec() * rate_hz
    steps = np.pad(steps, ((1, 1), (0, 0)), mode="edge")
    speed, acceleration = (steps[1:] + steps[:-1]) / 2, np.diff(steps, axis=0) * rate_hz
    position = np.array(wearer.position_m)
    inertial = np.cross(acceleration, position) + np.cross(speed, np.cross(speed, position))
    felt_g = pose.apply(body_g + np.array([0, 0, 1]), inverse=True)
    band = Rotation.from_rotvec([*wearer.slip_deg, 0], degrees=True)
    acc_g = wearer.gain * band.apply(felt_g + inertial / STANDARD_GRAVITY_MPS2)
    return (
        acc_g + rng.normal(0, wearer.noise_g, acc_g.shape),
        band.apply(np.degrees(speed)) + rng.normal(0, wearer.noise_dps, speed.shape),
    )
