"""Simulated hikers, as a watch logs them. Their level drifts from day to day.

Heart rate follows the chapter's simulator, and not the model under test. The watch adds noise to
the distance and the elevation, pauses at some rests, and loses the strap now and then.
"""

import numpy as np

from analysis.data.recording import Recording
from analysis.heart_rate.replication.simulate import Person, _heart_rate, _wander

#: The share of one day's departure from the usual level that is left on the next hike.
PERSISTENCE = 0.5


def simulate_hiker(random: np.random.Generator, hikes: int, seconds: int = 5400) -> list[Recording]:
    """One person's hikes, all at their usual level."""
    person = Person("", random.normal(68, 7), random.normal(100, 12), random.uniform(25, 45), 0, 0)
    pace_mps, noise_m = random.uniform(1.1, 1.5), random.choice([0.5, 3.0])
    recordings = []
    for number in range(1, hikes + 1):
        hike = simulate_hike(person, pace_mps, noise_m, seconds, random)
        paused = hike.pop("paused")
        samples = Recording.regular("", 1.0, hike).samples[~paused].reset_index(drop=True)
        recordings.append(Recording(f"hike_{number:02}", samples, 1.0, dataset="simulated"))
    return recordings


def daily_levels(random: np.random.Generator, hikes: int) -> np.ndarray:
    """Each day's departure from the usual level, with unit variance."""
    levels = random.normal(size=hikes)
    for day in range(1, hikes):
        levels[day] = PERSISTENCE * levels[day - 1] + np.sqrt(1 - PERSISTENCE**2) * levels[day]
    return levels


def simulate_hike(
    person: Person, pace_mps: float, noise_m: float, seconds: int, random: np.random.Generator
) -> dict[str, np.ndarray]:
    """Up a hill and down again, more slowly where it is steep, with rests. One row a second."""
    second = np.arange(seconds)
    side = np.where(second < random.uniform(0.45, 0.65) * seconds, 1, -1)
    gradient = side * random.uniform(0.04, 0.2) + 0.06 * _wander(seconds, 200, random)
    speed_mps = pace_mps * np.exp(-2.5 * np.abs(gradient + 0.05) + 0.125)
    speed_mps *= random.normal(1, 0.06) + 0.08 * _wander(seconds, 60, random)
    paused = np.zeros(seconds, dtype=bool)
    for start in random.integers(60, seconds, seconds // 1200):
        rest = slice(start, start + random.integers(30, 300))
        speed_mps[rest], paused[rest] = 0, random.random() < 0.5
    bpm = _heart_rate(speed_mps, speed_mps * gradient, person, random)
    bpm += 4 * _wander(seconds, 600, random)
    bpm[_wander(seconds, 60, random) > 2] = np.nan
    measured_mps = speed_mps * np.hypot(1, gradient) * (1 + 0.15 * _wander(seconds, 10, random))
    height_m = 500 + np.cumsum(speed_mps * gradient) + noise_m * _wander(seconds, 60, random)
    return {
        "distance_m": np.cumsum(measured_mps.clip(min=0)).round(1),
        "elevation_m": height_m.round(1),
        "heart_rate_bpm": bpm.round(),
        "paused": paused,
    }
