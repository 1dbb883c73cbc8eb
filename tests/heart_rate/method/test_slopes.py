from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from analysis.heart_rate.method import calibration, slopes
from analysis.heart_rate.method.inputs import Walk


def make_walk(person, random, *, hilly=False, resting_bpm=60.0, noise_bpm=0.0):
    """Heart rate follows 12 v² + 200 x climb - 80 x descent with a lag of 45 s, from rest + 10."""
    speed = np.repeat(random.uniform(0.5, 1.9, 20), 5)
    gradient = np.repeat(random.uniform(-0.1, 0.15, 25), 4) * hilly
    goal = 12 * speed**2 + speed * gradient * np.where(gradient > 0, 200, 80)
    kept = np.exp(-12 / 45)
    bpm = resting_bpm + 10 + lfilter([1 - kept], [1, -kept], goal)
    columns = {
        "time_s": 24 + 12.0 * np.arange(100),
        "speed_mps": speed,
        "gradient": gradient,
        "step_s": np.full(100, 12.0),
        "pause_s": np.zeros(100),
        "heart_rate_bpm": bpm + random.normal(0, noise_bpm, 100),
    }
    return Walk(person, person, "", "", columns, np.nan, resting_bpm)


def test_slopes_are_learnt_from_someone_whose_resting_rate_is_unknown():
    random = np.random.default_rng(0)
    level = [make_walk(name, random) for name in "abcdef"]
    runs = [make_walk("r", random, hilly=True, resting_bpm=45) for _ in range(5)]
    model = slopes.train(level, [replace(run, resting_bpm=np.nan) for run in runs])
    hike = make_walk("new", random, hilly=True, resting_bpm=75)
    assert np.abs(model.predict(hike) - hike.measured_bpm).mean() < 0.5
    assert model.resting_bpm["r"] == pytest.approx(45, abs=1)
    assert np.abs(slopes.train(level).predict(hike) - hike.measured_bpm).mean() > 4


def test_more_walks_give_a_person_no_more_weight():
    random = np.random.default_rng(1)
    walks = [make_walk(name, random, noise_bpm=5) for name in "ab"]
    run = make_walk("r", random, hilly=True, noise_bpm=5)
    once, often = (slopes.train(walks, [run] * count).weights for count in (1, 9))
    np.testing.assert_allclose(once, often, atol=1e-6)


def test_margins_are_those_of_known_noise_and_known_differences_between_people():
    random = np.random.default_rng(2)
    walks = [
        replace(make_walk(str(person), random, noise_bpm=3), resting_bpm=60 + offset)
        for person, offset in enumerate([-10, 10] * 10)
        for _ in range(2)
    ]
    model = slopes.train(walks)
    assert model.spread(0).margin_bpm == pytest.approx(10 + 1.28 * 3, rel=0.1)
    assert model.spread(180).margin_bpm == pytest.approx(1.645 * 3 * (1 + 1 / 14) ** 0.5, rel=0.1)
    assert model.after_earlier.margin_bpm == pytest.approx(1.645 * 3, rel=0.1)
    assert model.spread(200) == model.spread(180) != model.spread(120)


def test_efforts_by_hand():
    columns = {"speed_mps": np.array([1.5, 3, 1]), "gradient": np.array([0.2, -0.05, -0.4])}
    found = slopes.efforts(Walk("", "", "", "", columns, 0, 0))
    np.testing.assert_allclose(found.T, [[2.25, 0, 0.3, 0], [4, 1, 0, 0.15], [1, 0, 0, 0.1]])


def test_no_scored_window_shares_a_reading_with_the_calibration():
    walk = Walk("", "", "", "", {"time_s": 124 + 12.0 * np.arange(6)}, 0, 0, start_s=100)
    errors = np.array([2, np.nan, 4, 50, 13, 1])  # windows of 0-24 s, 12-36 s, 24-48 s...
    found = calibration.errors_after(errors, walk, 48)
    np.testing.assert_array_equal(found, [np.nan] * 4 + [10, -2])


def test_an_earlier_walk_is_the_same_persons_previous_one():
    walks = [Walk("", person, "", "", {}, 0, 0) for person in "abaa"]
    errors = [np.array([value]) for value in (1.0, 20, 5, 3)]
    found = np.concatenate(calibration.errors_after_earlier(errors, walks))
    np.testing.assert_array_equal(found, [np.nan, np.nan, 4, -2])
