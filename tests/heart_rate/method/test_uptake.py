import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.heart_rate.method import fit
from analysis.heart_rate.method.parameters import Oxygen
from analysis.heart_rate.method.uptake import Kinetics, as_printed, demand, uptake

KINETICS = Kinetics(1.0, 1.0, 60.0, 30.0)
FORMS = st.sampled_from([Oxygen(uptake_form="delay"), Oxygen(uptake_form="lag")])
TIMES_S = st.floats(2, 600)


def windows(speed_mps, **more):
    n = len(speed_mps)
    clock = {"time_s": 24 + 12.0 * np.arange(n), "step_s": np.full(n, 12.0), "pause_s": np.zeros(n)}
    return {"speed_mps": np.array(speed_mps, dtype=float), **clock, **more}


def test_demand_by_hand():
    walk = windows([0, 1.5, 1.5, 1.5], gradient=np.array([0.1, 0, 0.1, -0.1]))  # 90 m/min
    assert demand(walk) == pytest.approx([3.5, 12.5, 28.7, 12.5])
    assert demand(walk, Kinetics(2, 0.5, 1, 1))[2] == pytest.approx(3.5 + 18 + 8.1)
    assert demand(walk, equation="running")[2] == pytest.approx(3.5 + 18 + 8.1)


def test_uptake_rises_and_falls_by_equations_5_and_6():
    levels = uptake(windows([1.5] * 5 + [0] * 5), KINETICS, Oxygen())
    assert levels[4] == pytest.approx(3.5 + 9 / np.e)  # after 60 s, which is tau_u
    assert levels[9] == pytest.approx(3.5 + 9 / np.e * (1 - np.exp(-30 / 60)))


def test_the_lag_is_first_order_and_a_gap_counts_as_rest():
    walk = windows([1.5] * 6)
    walk["pause_s"][5] = 1e6
    levels = uptake(walk, KINETICS, Oxygen(uptake_form="lag"))
    assert levels[4] == pytest.approx(3.5 + 9 * (1 - 1 / np.e))
    assert levels[5] == pytest.approx(levels[0])


@given(st.lists(st.floats(0, 8), min_size=1, max_size=60), TIMES_S, TIMES_S, FORMS)
def test_uptake_stays_between_rest_and_the_highest_demand_and_converges(speeds, up, down, oxygen):
    walk = windows(speeds + speeds[-1:] * 30_000)
    levels, demands = uptake(walk, Kinetics(1, 1, up, down), oxygen), demand(walk)
    assert (levels >= 3.5 - 1e-9).all() and (levels <= np.maximum.accumulate(demands) + 1e-9).all()
    assert levels[-1] == pytest.approx(demands[-1], abs=0.1)


def test_the_printed_recurrence_diverges_on_a_steady_walk():
    walk = windows(1.3 * (1 + 0.02 * np.random.default_rng(0).normal(size=80)))
    kinetics = fit.preset("table_4_mean")
    assert as_printed(demand(walk, kinetics), 12, kinetics)[-1] < -300
    assert uptake(walk, kinetics, Oxygen())[-1] == pytest.approx(3.5 + 1.35 * 7.8, rel=0.1)


@pytest.mark.parametrize("form", ["delay", "lag"])
@pytest.mark.parametrize("truth", [Kinetics(3.0, 2.0, 25.0, 45.0), Kinetics(1.2, 1.8, 70.0, 12.0)])
def test_the_all_blocks_fit_recovers_known_parameters(form, truth):
    random, oxygen, walks = np.random.default_rng(0), Oxygen(form, fit="all_blocks"), []
    for _ in range(4):
        gradient = np.repeat(random.uniform(-0.05, 0.1, 12), 13)
        walk = windows(np.repeat(random.uniform(0.3, 1.8, 13), 12), gradient=gradient)
        walks.append(walk | {"heart_rate_bpm": 70 + uptake(walk, truth, oxygen)})
    assert fit.fit_person(walks, oxygen, fit.preset("table_4_mean")) == pytest.approx(
        truth, rel=0.1
    )


def test_one_block_is_matched_by_quite_different_parameters():
    walk, oxygen = windows([1.3] * 10), Oxygen(fit="best_block")
    walk["heart_rate_bpm"] = 70 + uptake(walk, KINETICS, oxygen)
    fits = [fit.fit_person([walk], oxygen, Kinetics(1, 1, tau_s, 60)) for tau_s in (30, 300)]
    slopes = [np.polyfit(walk["time_s"], uptake(walk, one, oxygen), 1)[0] for one in fits]
    assert slopes == pytest.approx(
        [np.polyfit(walk["time_s"], walk["heart_rate_bpm"], 1)[0]] * 2, rel=0.01
    )
    assert fits[1].tau_u_s > 2 * fits[0].tau_u_s
    assert fits[0].mg == 1  # with no climb, it stays at its start


def test_a_walk_shorter_than_half_a_block_is_not_fitted():
    walk = windows([1.3] * 4, heart_rate_bpm=np.full(4, 90.0))
    assert fit.fit_person([walk], Oxygen(), KINETICS) is None
