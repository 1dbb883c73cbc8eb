"""Oxygen demand, and the uptake that follows it (section 3.2.4). All in mL/kg/min."""

from typing import NamedTuple

import numpy as np
from numba import njit

from analysis.heart_rate.method.parameters import Oxygen
from analysis.heart_rate.method.windows import Columns

REST = 3.5
#: Oxygen for a metre forward and for a metre up, in mL/kg.
COSTS = {"walking": (0.1, 1.8), "running": (0.2, 0.9)}


class Kinetics(NamedTuple):
    """The paper's Ms and Mg, which scale the two costs, and its times of rise and fall."""

    ms: float
    mg: float
    tau_u_s: float
    tau_d_s: float


UNSCALED = Kinetics(1.0, 1.0, np.nan, np.nan)


def demand(
    columns: Columns, kinetics: Kinetics = UNSCALED, equation: str = "walking"
) -> np.ndarray:
    """Equations 7 to 10. Downhill costs as much as the level."""
    forward, upward = COSTS[equation]
    climb = np.maximum(columns.get("gradient", 0.0), 0)
    return REST + 60 * columns["speed_mps"] * (kinetics.ms * forward + kinetics.mg * upward * climb)


def uptake(columns: Columns, kinetics: Kinetics, oxygen: Oxygen) -> np.ndarray:
    """Uptake at the middle of each window, starting from rest."""
    follow = FORMS[oxygen.uptake_form]
    excess = demand(columns, kinetics, oxygen.equation) - REST
    return REST + follow(excess, columns["step_s"], columns["pause_s"], *kinetics[2:])


@njit(cache=True)
def delayed(
    excess: np.ndarray, step_s: np.ndarray, pause_s: np.ndarray, tau_u_s: float, tau_d_s: float
) -> np.ndarray:
    """Equations 5 and 6 for a changing demand above rest: restart when it crosses the uptake."""
    levels = np.empty(len(excess))
    level = origin = since_s = direction = 0.0
    for i in range(len(excess)):
        for goal, time_s in ((0.0, pause_s[i]), (excess[i], step_s[i])):
            if time_s < 1e-6:
                continue
            if np.sign(goal - level) != direction:
                direction, origin, since_s = np.sign(goal - level), level, 0.0
            since_s += time_s
            tau_s = tau_u_s if direction > 0 else tau_d_s
            level = origin + (goal - origin) * np.exp(-tau_s / since_s)
        levels[i] = level
    return levels


@njit(cache=True)
def lagged(
    excess: np.ndarray, step_s: np.ndarray, pause_s: np.ndarray, tau_u_s: float, tau_d_s: float
) -> np.ndarray:
    """Our variant: a first-order lag, with one time constant up and one down."""
    levels = np.empty(len(excess))
    level = 0.0
    for i in range(len(excess)):
        for goal, time_s in ((0.0, pause_s[i]), (excess[i], step_s[i])):
            level = goal + (level - goal) * np.exp(-time_s / (tau_u_s if goal > level else tau_d_s))
        levels[i] = level
    return levels


FORMS = {"delay": delayed, "lag": lagged}


def as_printed(demands: np.ndarray, period_s: float, kinetics: Kinetics) -> np.ndarray:
    """The recurrence as the paper prints it, but for tau_u in a rise. It is kept to show its drift.

    Each step adds a share of the whole demand, not of what is still missing.
    """
    levels = []
    level, before, rising = REST, REST, True
    for now in demands:
        rising = now > before if now != before else rising
        tau_s = kinetics.tau_u_s if rising else kinetics.tau_d_s
        once, twice = np.exp(-tau_s / period_s), np.exp(-tau_s / (2 * period_s))
        if now == before:
            level += now * (twice - once)  # the two printed cases come to the same
        else:
            level += now * once if rising else -now * (1 - once)
        levels.append(level)
        before = now
    return np.array(levels)
