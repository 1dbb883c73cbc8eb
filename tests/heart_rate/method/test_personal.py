from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.heart_rate.method import ground, personal, slopes, support
from analysis.heart_rate.method.inputs import walk_of
from analysis.heart_rate.method.parameters import Walker, Windowing
from analysis.heart_rate.replication import personal_trials
from analysis.heart_rate.replication.personal_simulate import daily_levels, simulate_hiker

#: 10 bpm for each m²/s² of walking and 200 for each m/s of climb, both at the lag of 45 s.
GENERAL = slopes.SlopeModel(np.eye(17)[1] * 10 + np.eye(17)[9] * 200, [], None, {})


def walk(speed_mps, rise_mps, bpm=None):
    columns = {"distance_m": np.cumsum(speed_mps), "elevation_m": np.cumsum(rise_mps)}
    columns |= {} if bpm is None else {"heart_rate_bpm": bpm}
    return walk_of(Recording.regular("walk", 1, columns), Windowing(), None)


def known(seed, slope=1.0, level_bpm=80, noise_m=0):
    """Stages of 5 min. The rate is the level, 15 bpm for 1 m/s, and 300 for 1 m/s of climb."""
    random = np.random.default_rng(seed)
    speed = np.repeat(random.uniform(0.6, 1.5, 24), 300)
    rise = slope * np.repeat(random.uniform(-0.2, 0.2, 24), 300)
    kept = np.exp(-1 / 60)
    bpm = level_bpm + lfilter([1 - kept], [1, -kept], 15 * speed + 300 * rise.clip(min=0))
    noise = noise_m * np.sin(np.arange(len(rise)) / 30)
    return walk(speed, rise + np.diff(noise, prepend=0), bpm)


def learnt(walks):
    return personal.learn([personal.lesson_of(one) for one in walks], GENERAL)


def steady(speed_mps, rise_mps):
    return walk(np.full(3000, speed_mps), np.full(3000, rise_mps))


def test_a_known_response_is_recovered():
    model = learnt([known(seed) for seed in range(4)])
    assert model.predict(steady(1, 0.15))[-1] == pytest.approx(80 + 15 + 45, abs=2)
    assert model.predict(steady(1, -0.15))[-1] == pytest.approx(80 + 15, abs=2)
    assert np.abs(model.predict(known(9)) - known(9).measured_bpm).mean() < 2


@pytest.mark.parametrize("noise_m", [0, 5])
def test_level_walks_leave_the_cost_of_a_climb_to_the_general_model(noise_m):
    model = learnt([known(seed, slope=0, noise_m=noise_m) for seed in range(8)])
    gentle, steep = (model.predict(steady(1.5, rise))[-1] for rise in (0.1, 0.15))
    assert steep - gentle == pytest.approx(200 * 0.05, abs=0.2)
    assert np.isnan(model.margin_bpm(steady(1, 0.1))).all()
    assert np.isfinite(model.margin_bpm(steady(1, 0))).all()


def test_each_walk_is_scored_by_a_model_of_the_others():
    walks = [known(seed, level_bpm=70 + 10 * seed) for seed in range(3)]
    trial = learnt(walks).trials[0]
    assert trial.errors_bpm == pytest.approx(
        learnt(walks[1:]).predict(walks[0]) - walks[0].measured_bpm
    )
    flat_bpm = np.mean([one.measured_bpm for one in walks[1:]])
    assert trial.flat_errors_bpm == pytest.approx(flat_bpm - walks[0].measured_bpm)
    assert not learnt(walks[:1]).trials


def test_level_walks_do_not_narrow_the_interval_of_a_hike():
    hikes = [known(seed, level_bpm=level) for seed, level in enumerate((65, 95, 65, 95))]
    model = learnt([*hikes, *(known(seed, slope=0) for seed in range(60))])
    assert model.margin_bpm(known(9)).min() > 15 > 3 > model.margin_bpm(steady(1, 0)).max()


def test_a_much_harder_climb_has_no_interval_and_no_advice():
    model = learnt([known(seed, slope=0.5) for seed in range(3)])
    table = support.personal_forecast(model, steady(1, 0.3), Walker()).iloc[-1]
    assert table["untested"] and np.isnan(table["low_bpm"]) and table["advice"] == "no advice"


def test_no_one_is_told_to_speed_up_who_may_be_above_the_zone():
    def advised(levels):
        model = learnt([known(seed, level_bpm=level) for seed, level in enumerate(levels)])
        return support.personal_forecast(model, steady(1, -0.1), Walker())["advice"].iloc[-1]

    assert (advised([80, 80]), advised([60, 100])) == ("speed up", "keep pace")


@pytest.mark.parametrize(
    ("speed_mps", "rise_mps"),
    [(5, 1.5), (5, 0), (2.4, 0.7), (2.4, -0.7)],
    ids=["cable car", "bicycle", "chair lift", "chair lift down"],
)
def test_a_ride_is_marked_and_counts_as_a_rest(speed_mps, rise_mps):
    stages = [1200, 600, 1200]
    speed, rise = np.repeat([1, speed_mps, 1], stages), np.repeat([0, rise_mps, 0], stages)
    ridden = ground.on_foot(walk(speed, rise, np.full(3000, 90)))
    time_s, marked = ridden.columns["time_s"], ridden.columns[ground.NO_WALK]
    assert marked[(time_s > 1212) & (time_s <= 1812)].all() and marked.sum() <= 54
    assert np.isnan(ridden.measured_bpm[marked]).all() and not ground.has_hill(ridden)
    model, rested = learnt([known(0), known(1)]), walk(np.repeat([1, 0, 1], stages), 0 * rise)
    assert model.predict(ridden)[170:] == pytest.approx(model.predict(rested)[170:], abs=0.5)


@pytest.mark.parametrize("cliff_m", [60, -60, 400])
def test_a_cliff_in_the_elevation_leaves_the_prediction_as_it_was(cliff_m):
    rise = np.full(3000, 0.1)
    rise[1500] += cliff_m
    faulty, model = ground.on_foot(walk(np.ones(3000), rise)), learnt([known(0), known(1)])
    assert 0 < faulty.columns[ground.NO_WALK].sum() < 9
    assert model.predict(faulty) == pytest.approx(model.predict(steady(1, 0.1)), abs=1)


@pytest.mark.parametrize(("speed_mps", "rise_mps"), [(0.5, 0.3), (1.9, 0), (1.5, -0.5), (4, 0.3)])
def test_hard_going_on_foot_is_not_marked(speed_mps, rise_mps):
    found = ground.on_foot(steady(speed_mps, rise_mps))
    assert not found.columns[ground.NO_WALK].any() and found.running == (speed_mps == 4)


def test_only_earlier_walks_predict_a_later_one():
    walks = [known(seed, level_bpm=level) for seed, level in enumerate((80, 80, 80, 100, 140))]
    found = personal_trials.scores(walks, [2], GENERAL)[personal_trials.PERSONAL]
    assert list(found) == pytest.approx([0, 20, 50], abs=2)


def test_the_interval_holds_for_simulated_hikers_whose_level_drifts():
    random, scores = np.random.default_rng(1), []
    for _ in range(8):
        walks = [walk_of(one, Windowing(), None) for one in simulate_hiker(random, 8, 3600)]
        days = [
            replace(one, columns=one.columns | {"heart_rate_bpm": one.measured_bpm + 8 * level})
            for one, level in zip(walks, daily_levels(random, 8), strict=True)
        ]
        scores.append(personal_trials.scores(days, [4], GENERAL).mean())
    mean = sum(scores) / len(scores)
    assert 80 <= mean["covered"] <= 98
    assert mean[personal_trials.PERSONAL] < 0.8 * mean[personal_trials.FLAT]


def test_the_trial_on_runs_says_what_it_needs():
    study = type("Study", (), {"runs": []})()
    with pytest.raises(NotComputable, match="public runs"):
        personal_trials.errors(study)
