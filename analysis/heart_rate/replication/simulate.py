"""Eighteen people on five hilly routes, with a phone at the waist.

Routes are shorter and the sampling is slower than the paper's, to keep the example folder small.
Heart rate comes from another model than the one under test: a cost that is quadratic in speed and
falls downhill, a saturating response, a fast and a slow lag, and a wandering error.
"""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from analysis.data.recording import ACC, Recording

RATE_HZ = 20
#: The paper's categories had 5, 11 and 2 people.
CATEGORIES = "1" * 5 + "2" * 11 + "3" * 2
#: Elevation in metres at equal distances along each route, and the route's length.
ROUTES = {
    "A": ((0, 4, 16, 22, 12, 2), 540),
    "B": ((20, 12, 4, 6, 16, 22), 600),
    "C": ((5, 9, 4, 10, 5, 8), 540),
    "D": ((0, 14, 30, 28, 14, 16), 540),
    "E": ((10, 10, 12, 11, 13, 12), 420),
}


@dataclass(frozen=True)
class Person:
    category: str
    resting_bpm: float
    #: The rise of heart rate that the hardest work approaches.
    reserve_bpm: float
    response_s: float
    step_length_m: float
    cadence_spm: float


def simulate(seed: int) -> list[Recording]:
    random = np.random.default_rng(seed)
    recordings = []
    for number, category in enumerate(CATEGORIES, start=1):
        training = int(category) - 2
        person = Person(
            category,
            resting_bpm=round(random.normal(72 - 6 * training, 5)),
            reserve_bpm=random.normal(120 - 15 * training, 10),
            response_s=random.uniform(25, 45) - 5 * training,
            step_length_m=random.uniform(0.65, 0.8),
            cadence_spm=random.uniform(104, 120),
        )
        recordings += [simulate_walk(f"s{number:02}", person, route, random)[0] for route in ROUTES]
    return recordings


def simulate_walk(
    participant: str, person: Person, route: str, random: np.random.Generator
) -> tuple[Recording, int]:
    """One walk, which starts with 5 s of standing and may hold a stop, and its number of steps."""
    heights, length_m = ROUTES[route]
    second = np.arange(2 * length_m)
    pace = 1 + 0.07 * _wander(len(second), 60, random)
    stop_s = random.uniform(100, 600)
    pace[(second < 5) | ((second > stop_s) & (second < stop_s + 25))] = 0
    speed_mps = pace**1.5 * person.step_length_m * person.cadence_spm / 60
    distance_m = np.cumsum(speed_mps) - speed_mps
    elevation_m = np.interp(distance_m, np.linspace(0, length_m, len(heights)), heights)
    bpm = _heart_rate(speed_mps, np.gradient(elevation_m), person, random)

    time_s = np.arange(np.searchsorted(distance_m, length_m) * RATE_HZ) / RATE_HZ
    now = time_s.astype(int)
    steps = np.cumsum(pace[now]) * person.cadence_spm / 60 / RATE_HZ
    phase = 2 * np.pi * steps
    swings = [0.2 * np.sin(phase) + 0.05 * np.sin(2 * phase), 0.07 * np.sin(phase / 2)]
    acc_g = np.array([*swings, 0.12 * np.cos(phase)]) * speed_mps[now] ** 2 / 1.8
    acc_g += random.normal([[1], [0], [0]], 0.015, acc_g.shape)
    columns = dict(zip(ACC, acc_g.round(3), strict=True)) | {
        "distance_m": distance_m[now].round(1),
        "elevation_m": (100 + elevation_m + 0.3 * _wander(len(second), 10, random))[now].round(1),
        "heart_rate_bpm": bpm[now].round(),
    }
    meta = {"route": route, "category": person.category, "resting_bpm": f"{person.resting_bpm:g}"}
    details = {"participant": participant, "meta": meta, "dataset": "simulated", "gravity": True}
    return Recording.regular(f"{participant}_{route}", RATE_HZ, columns, **details), round(
        steps[-1]
    )


def _heart_rate(
    speed_mps: np.ndarray, climb_mps: np.ndarray, person: Person, random: np.random.Generator
) -> np.ndarray:
    lifting_w_kg = 9.81 * climb_mps * np.where(climb_mps > 0, 4.0, 0.8)
    power_w_kg = (0.8 * (speed_mps > 0) + 1.3 * speed_mps**2 + lifting_w_kg).clip(min=0)
    goal = person.reserve_bpm * (1 - np.exp(-power_w_kg / 12))
    rise = 0.85 * _lag(goal, person.response_s) + 0.25 * _lag(goal, 300)
    standing = random.normal(8, 3)
    return person.resting_bpm + standing + rise + 2.5 * _wander(len(goal), 20, random)


def _lag(values: np.ndarray, time_constant_s: float) -> np.ndarray:
    kept = np.exp(-1 / time_constant_s)
    return lfilter([1 - kept], [1, -kept], values)


def _wander(seconds: int, time_constant_s: float, random: np.random.Generator) -> np.ndarray:
    """Noise of unit variance that changes over about this time."""
    return _lag(random.normal(size=seconds), time_constant_s) * np.sqrt(2 * time_constant_s)
