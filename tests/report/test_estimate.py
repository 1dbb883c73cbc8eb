import math

import numpy as np
import pytest
from scipy import stats

from analysis.report import estimate, ratio_of_sums
from analysis.report.claims import NOT_NEGATIVE, PERCENTAGE

TRIALS = 1000


def ratios(random, people):
    """People of unequal weight, whose own shares average a quarter."""
    whole = random.lognormal(0, 0.4, people)
    return np.column_stack([whole * random.beta(5, 15, people), whole])


#: How to draw some people, their statistic, and its true value.
POPULATIONS = {
    "mean": (lambda random, people: random.normal(5, 2, people), np.mean, 5),
    "skewed mean": (
        lambda random, people: random.lognormal(0, 0.5, people),
        np.mean,
        math.exp(0.5**2 / 2),
    ),
    "ratio": (ratios, ratio_of_sums, 0.25),
}


@pytest.mark.parametrize("people", [4, 8, 16])
@pytest.mark.parametrize("population", POPULATIONS)
def test_the_interval_covers_the_truth_and_is_about_as_wide_as_a_t_interval(population, people):
    draw, statistic, truth = POPULATIONS[population]
    random = np.random.default_rng(0)
    samples = np.array([draw(random, people) for _ in range(TRIALS)])
    found = [estimate(units, statistic) for units in samples]
    assert np.mean([one.low <= truth <= one.high for one in found]) >= 0.9

    values = samples if samples.ndim == 2 else samples[..., 0] / samples[..., 1]
    t_width = 2 * stats.t.ppf(0.975, people - 1) * stats.sem(values, axis=1).mean()
    assert np.mean([one.high - one.low for one in found]) == pytest.approx(t_width, rel=0.15)


def test_a_mean_gets_the_t_interval():
    values = np.random.default_rng(0).exponential(size=7)
    ours = estimate(values)
    assert (ours.low, ours.high) == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval()
    )
    assert ours.over == "7 participants"


def test_an_interval_stays_inside_its_bounds():
    assert estimate([100, 100, 100, 60]).high > 100
    assert estimate([100, 100, 100, 60], bounds=PERCENTAGE).high == 100
    assert estimate([0, 0, 0, 5], bounds=NOT_NEGATIVE).low == 0


@pytest.mark.parametrize(
    ("units", "value", "needs"),
    [
        ([(1, 2), (2, 2)], 0.75, "at least 3 participants"),
        ([(1, 2), (0, 0), (0, 0)], 0.5, "more participants for which the value is defined"),
    ],
)
def test_too_few_people_give_a_value_but_no_interval(units, value, needs):
    found = estimate(units, ratio_of_sums)
    assert (found.value, found.needs) == (value, needs) and math.isnan(found.low)
