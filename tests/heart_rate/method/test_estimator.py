from dataclasses import replace

import numpy as np
import pytest
from sklearn.linear_model import Ridge

from analysis.errors import NotComputable
from analysis.heart_rate.method import estimator, lags, network
from analysis.heart_rate.method.estimator import Recipe
from analysis.heart_rate.method.inputs import Walk, categorised
from analysis.heart_rate.method.parameters import Oxygen, Training
from analysis.heart_rate.method.uptake import Kinetics, uptake
from analysis.heart_rate.replication.contest import by_the_clock
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS, SPLITS, folds, training_walks

RECIPE = Recipe(Oxygen(fit="all_blocks"), Training(), 0, ())


def make_walk(person, route, random, noise_bpm=0.0):
    """Its heart rate is an uptake, so that a right method has almost no error."""
    columns = {
        "time_s": 24 + 12.0 * np.arange(60),
        "speed_mps": np.repeat(random.uniform(0.5, 1.8, 6), 10),
        "step_s": np.full(60, 12.0),
        "pause_s": np.zeros(60),
    }
    rise = uptake(columns, Kinetics(4, 1, 45, 30), Oxygen()) - 3.5
    start_bpm = random.uniform(60, 90)
    columns["heart_rate_bpm"] = start_bpm + rise + random.normal(0, noise_bpm, 60)
    return Walk(person + route, person, route, "all", columns, start_bpm, start_bpm)


@pytest.fixture(scope="module")
def walks():
    random = np.random.default_rng(0)
    return [make_walk(person, route, random) for person in "abc" for route in "XYZ"]


@pytest.mark.parametrize(
    ("split", "names"),
    [
        ("RS00", "bY bZ cY cZ"),
        ("RS01", "aY aZ bY bZ cY cZ"),
        ("RS10", "bX bY bZ cX cY cZ"),
        ("RS11", "aY aZ bX bY bZ cX cY cZ"),
    ],
)
def test_each_split_holds_exactly_the_walks_that_it_should(walks, split, names):
    assert [walks[number].name for number in training_walks(walks, 0, split)] == names.split()


@pytest.mark.parametrize("split", [*SPLITS, FIFTHS])
def test_each_walk_is_tested_once_and_never_trained_on(walks, split):
    parts = folds(walks, split)
    assert sorted(number for _, tests in parts for number in tests) == list(range(9))
    assert not any(set(training) & set(tests) for training, tests in parts)


def test_one_person_is_never_a_new_person(walks):
    with pytest.raises(NotComputable, match="by another person"):
        folds(walks[:3], "RS10")


def test_the_method_predicts_a_heart_rate_that_is_an_uptake(walks):
    cohort = Cohort(walks, replace(RECIPE, training=Training(weight_decay=0.001)))  # no noise
    assert cohort.errors("RS00").mean() < 1.5
    assert cohort.errors("RS00", with_uptake=False).mean() > 10


def test_a_test_walks_heart_rate_reaches_neither_fit_nor_network(walks):
    other = walks[0].columns | {"heart_rate_bpm": walks[0].measured_bpm[::-1] + 30}
    both = [
        Cohort([first, *walks[1:]], RECIPE)
        for first in (walks[0], replace(walks[0], columns=other))
    ]
    before, after = (cohort.predictions() for cohort in both)
    np.testing.assert_array_equal(before[0], after[0])
    assert np.abs(before[1] - after[1]).max() > 0.1
    ours = [cohort.lag_predictions("RS10", ("speed_mps",), True)[0] for cohort in both]
    np.testing.assert_equal(*ours)


def test_the_rival_with_no_sensor_by_hand():
    def walk(person, route, start_bpm, bpm, start_s=0):
        time_s = start_s + 24.0 + 12 * np.arange(len(bpm))
        columns = {"time_s": time_s, "heart_rate_bpm": np.array(bpm, dtype=float)}
        return Walk("", person, route, "", columns, start_bpm, np.nan, start_s=start_s)

    walks = [
        walk("a", "X", 50, [200, 200, 200]),
        walk("b", "X", 60, [70, np.nan, 90], start_s=500),  # rises of 10, (20) and 30
        walk("c", "X", 70, [70, 80]),  # 0, 10, (10)
        walk("d", "Y", 80, [80]),
    ]
    curves = by_the_clock(walks, "RS10")
    assert list(curves[0]) == [55, 65, 70]
    assert curves[3] == pytest.approx([80 + (150 + 10 + 0) / 3])  # no one else walked Y


def test_anchors_and_mae_by_hand(walks):
    walk = replace(
        walks[0],
        start_bpm=80,
        resting_bpm=60,
        columns={"heart_rate_bpm": np.array([81, np.nan, 97]), "speed_mps": np.ones(3)},
    )
    output = np.array([5.0, 10, 25])
    assert list(estimator.anchored(output, walk, "pinned")) == [80, 85, 100]
    assert list(estimator.anchored(output, walk, "resting")) == [60, 65, 80]
    assert list(estimator.anchored(output, walk, "added")) == [85, 90, 105]
    assert Cohort([walk], RECIPE).mae([np.array([80, 85, 100])]) == [2]


@pytest.mark.parametrize(
    ("setting", "ms", "tau_s"), [(1, 1, 60), (2, 1, 20), (3, 2, 60), (4, 2, 20)]
)
def test_each_setting_takes_its_own_parameters_from_the_category(walks, setting, ms, tau_s):
    kinetics = {"all": Kinetics(1, 1, 60, 60), "1": Kinetics(2, 2, 20, 20)}
    walk = replace(walks[0], category="1")
    found = estimator.input_matrix(walk, replace(RECIPE, setting=setting), kinetics)[:, 0]
    assert found == pytest.approx(uptake(walk.columns, Kinetics(ms, ms, tau_s, tau_s), Oxygen()))


def test_the_person_is_the_unit(walks):
    cohort = Cohort(walks[:7], RECIPE)  # three, three and one walk
    estimate = cohort.estimate(np.array([1, 1, 1, 2, 2, 2, 9.0]))
    assert (estimate.value, estimate.over) == (4, "3 participants")


def test_the_stand_in_categories_are_thirds_by_resting_rate(walks):
    people = [
        replace(walks[0], participant=str(n), category="", resting_bpm=50 + n) for n in range(6)
    ]
    assert [walk.category for walk in categorised(people)] == list("332211")


def test_the_network_learns_a_curve_and_without_its_layer_is_a_ridge_regression():
    x = np.random.default_rng(0).uniform(-2, 2, (2000, 1))
    y = 100 + 10 * x[:, 0] ** 2 + 3 * x[:, 0]
    assert np.abs(network.train(x, y, Training(), 0).predict(x) - y).mean() < 1
    scaled = (x - x.mean()) / x.std()
    linear = network.train(x, y, Training(hidden_units=0), 0)
    assert linear.predict(x) == pytest.approx(Ridge(alpha=1).fit(scaled, y).predict(scaled))


def test_the_interval_covers_what_it_says_under_known_noise():
    random = np.random.default_rng(1)
    noisy = [make_walk(str(person), "X", random, noise_bpm=10) for person in range(40)]
    model = lags.train(noisy[:20], ("speed_mps",), with_start=False)
    gaps = np.concatenate([model.predict(walk) - walk.measured_bpm for walk in noisy[20:]])
    assert model.margin_bpm == pytest.approx(16.45, rel=0.1)
    assert np.mean(np.abs(gaps) <= model.margin_bpm) == pytest.approx(0.9, abs=0.03)
