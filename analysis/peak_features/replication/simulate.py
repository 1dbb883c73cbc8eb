"""Three people with sensors at wrist, hip and ankle, at the activities of the paper's Table 3.

A sensor reads gravity along a tilt that depends on the posture, plus three harmonics of the
movement's cycle, plus noise. People differ in how the sensors sit, and in pace and vigour.
"""

from dataclasses import dataclass

import numpy as np

from analysis.data.recording import ACC, Recording

RATE_HZ = 150.0
PLACEMENTS = ("wrist", "hip", "ankle")
PEOPLE = ("s1", "s2", "s3")
ACTIVITY_S = 40.0
#: The paper's noise of about 0.05 g at rest, taken as three standard deviations.
NOISE_G = 0.05 / 3
POSTURE_CHANGE_S = 1.0
#: The first person's unlabelled recording at the hip: each activity, with its seconds.
DAILY_LIFE = (("sit", 150), ("stand", 30), ("walk", 60), ("stairs up", 20), ("sit", 140))


@dataclass(frozen=True)
class Activity:
    #: Both have a value for each of `PLACEMENTS`.
    tilt_deg: tuple[float, float, float]
    amplitude_g: tuple[float, float, float] = (0, 0, 0)
    cycle_hz: float = 1.0


ACTIVITIES = {
    "stand": Activity((0, 0, 0)),
    "sit": Activity((70, -25, 10)),
    "kneel": Activity((10, 5, 85)),
    "walk": Activity((10, 5, 0), (0.2, 0.25, 0.6), 0.9),
    "run": Activity((80, 10, 15), (0.9, 0.8, 1.5), 1.4),
    "stairs up": Activity((25, 15, 15), (0.15, 0.2, 0.45), 0.75),
    "stairs down": Activity((20, 0, 20), (0.25, 0.35, 0.7), 0.95),
    "cycle": Activity((55, 30, 20), (0.08, 0.06, 0.4), 1.1),
}


@dataclass(frozen=True)
class Person:
    pace: float
    vigour: float
    #: For each placement: how the sensor is tilted, and the phase of each harmonic on each axis.
    mounting_deg: np.ndarray
    phases: np.ndarray


def simulate(seed: int) -> list[Recording]:
    random = np.random.default_rng(seed)
    recordings = []
    for name in PEOPLE:
        pace, vigour = random.lognormal(0, (0.08, 0.15))
        person = Person(
            pace, vigour, random.normal(0, 10, 3), random.uniform(0, 2 * np.pi, (3, 3, 3))
        )
        for label in ACTIVITIES:
            sensors = _perform(person, ((label, ACTIVITY_S),), random)
            for placement, samples in zip(PLACEMENTS, sensors, strict=True):
                file = f"{name}_{label.replace(' ', '_')}_{placement}"
                meta = {"label": label, "placement": placement}
                recordings.append(_recording(file, name, samples, meta))
        if name == PEOPLE[0]:
            hip = _perform(person, DAILY_LIFE, random)[PLACEMENTS.index("hip")]
            recordings.append(_recording("daily_life_hip", name, hip, {"placement": "hip"}))
    return recordings


def _perform(
    person: Person, plan: tuple[tuple[str, float], ...], random: np.random.Generator
) -> np.ndarray:
    """An array of (placements, axes, samples). The y axis points up when standing."""
    counts = [round(seconds * RATE_HZ) for _, seconds in plan]

    def course(field: str) -> np.ndarray:
        """A property of the activities over time, blended from each into the next."""
        values = np.array([getattr(ACTIVITIES[label], field) for label, _ in plan], dtype=float)
        return _smooth(np.repeat(values, counts, axis=0).T, POSTURE_CHANGE_S)

    def drift(*shape: int) -> np.ndarray:
        """Slow variation with a standard deviation of 1."""
        return _smooth(random.normal(size=(*shape, sum(counts))), 2.0, "wrap") * np.sqrt(
            2 * RATE_HZ
        )

    tilt = np.radians(course("tilt_deg") + person.mounting_deg[:, None] + drift(3))
    gravity = np.stack([np.sin(tilt), np.cos(tilt), np.zeros_like(tilt)], axis=1)
    cycles = np.cumsum(course("cycle_hz") * person.pace * (1 + 0.03 * drift())) / RATE_HZ
    wave = sum(
        np.sin(2 * np.pi * harmonic * cycles + person.phases[..., harmonic - 1, None]) / harmonic
        for harmonic in (1, 2, 3)
    )
    amplitude = course("amplitude_g") * person.vigour * (1 + 0.1 * drift(3))
    movement = wave * amplitude[:, None] * np.array([0.8, 1.0, 0.4])[:, None]
    return (gravity + movement + random.normal(0, NOISE_G, gravity.shape)).round(4)


def _smooth(values: np.ndarray, seconds: float, mode: str = "nearest") -> np.ndarray:
    from scipy.ndimage import uniform_filter1d  # slow to import, and `apply` does not need it

    return uniform_filter1d(values, round(seconds * RATE_HZ), mode=mode)


def _recording(name: str, person: str, samples: np.ndarray, meta: dict[str, str]) -> Recording:
    columns = dict(zip(ACC, samples, strict=True))
    return Recording.regular(
        name, RATE_HZ, columns, participant=person, meta=meta, dataset="simulated", gravity=True
    )
