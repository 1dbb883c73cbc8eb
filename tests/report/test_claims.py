import math

import numpy as np
import pytest
from scipy import stats

from analysis.report.claims import Estimate, bootstrap, judge, ratio_of_sums
from analysis.report.paper import Claim


def claim(**criterion):
    return Claim(claim="It holds", measure="M", paper_value=20, data_difference="", **criterion)


@pytest.mark.parametrize(
    ("criterion", "low", "high", "verdict"),
    [
        ({"at_least": 10}, 10, 12, "replicated"),
        ({"at_least": 10}, 9, 10, "inconclusive"),
        ({"at_least": 10}, 8, 9.9, "not replicated"),
        ({"at_most": 10}, 8, 10, "replicated"),
        ({"at_most": 10}, 10.1, 12, "not replicated"),
        ({"above": 0}, 0, 1, "inconclusive"),
        ({"above": 0}, 0, 0, "not replicated"),
        ({"above": 0}, math.nan, math.nan, "not testable"),
    ],
)
def test_the_verdict_follows_the_whole_interval(criterion, low, high, verdict):
    assert judge(claim(**criterion), Estimate(low, low, high), simulated=False) == verdict


def test_simulation_short_training_and_unfit_data_get_no_verdict():
    easy = claim(above=0)
    assert judge(easy, Estimate(2, 1, 3), simulated=True) == "preview"
    assert judge(easy, Estimate(2, 1, 3, preview="short"), simulated=False) == "preview"
    assert judge(easy, Estimate(2, 1, 3, needs="raw data"), simulated=False) == "not testable"


def test_a_claim_has_exactly_one_criterion():
    with pytest.raises(ValueError, match="exactly one"):
        claim(at_least=1, at_most=2)


def test_the_interval_agrees_with_scipy():
    values = np.random.default_rng(0).exponential(size=40)
    theirs = stats.bootstrap([values], np.mean, method="percentile", rng=1).confidence_interval
    ours = bootstrap(values, seed=0)
    assert (ours.low, ours.high) == pytest.approx(theirs, abs=0.025)
    assert ours == bootstrap(values, seed=0) != bootstrap(values, seed=1)


def test_a_ratio_resamples_whole_units():
    estimate = bootstrap([(1, 4), (2, 8), (10, 40)], ratio_of_sums, seed=0)
    assert (estimate.value, estimate.low, estimate.high) == (0.25, 0.25, 0.25)


def test_two_units_give_a_value_but_no_interval():
    estimate = bootstrap([1, 3], seed=0)
    assert estimate.value == 2 and estimate.needs == "at least 3 participants"
