"""The paper's estimator: uptake and motion go through a network, whose output is then anchored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.heart_rate.method import network
from analysis.heart_rate.method.inputs import EVERYONE, Walk
from analysis.heart_rate.method.parameters import Oxygen, Training
from analysis.heart_rate.method.uptake import Kinetics, demand, uptake

#: For each of section 5.3.2's settings, which of Ms, Mg, tau_u and tau_d are set by category.
SETTINGS = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (1, 1, 0, 0), 4: (1, 1, 1, 1)}


@dataclass(frozen=True)
class Recipe:
    """One version of the estimator. The ablations each change a field."""

    oxygen: Oxygen
    training: Training
    seed: int
    #: The inputs beside uptake.
    inputs: tuple[str, ...]
    with_uptake: bool = True
    setting: int = 4
    normalised: bool = True


@dataclass(frozen=True)
class Estimator:
    recipe: Recipe
    #: By category, and under EVERYONE for a category that training did not see.
    kinetics: dict[str, Kinetics]
    network: network.Network

    def output(self, walk: Walk, *, settled: bool = False) -> np.ndarray:
        """The network's output; if `settled`, with each window's pace kept until uptake is flat."""
        return self.network.predict(input_matrix(walk, self.recipe, self.kinetics, settled))


def train(walks: Sequence[Walk], recipe: Recipe, kinetics: Mapping[str, Kinetics]) -> Estimator:
    inputs = np.vstack([input_matrix(walk, recipe, kinetics) for walk in walks])
    target = np.concatenate([w.measured_bpm - recipe.normalised * w.start_bpm for w in walks])
    known = np.isfinite(target)
    trained = network.train(inputs[known], target[known], recipe.training, recipe.seed)
    return Estimator(recipe, dict(kinetics), trained)


def input_matrix(
    walk: Walk, recipe: Recipe, kinetics: Mapping[str, Kinetics], settled: bool = False
) -> np.ndarray:
    """A row for each window: uptake, then the recipe's inputs."""
    columns = [walk.columns[name] for name in recipe.inputs]
    if recipe.with_uptake:
        common = kinetics[EVERYONE]
        own = Kinetics(
            *np.where(SETTINGS[recipe.setting], kinetics.get(walk.category, common), common)
        )
        oxygen = recipe.oxygen
        level = demand(walk.columns, own, oxygen.equation)
        columns.insert(0, level if settled else uptake(walk.columns, own, oxygen))
    return np.array(columns).reshape(len(columns), len(walk.columns["time_s"])).T


def anchored(output: np.ndarray, walk: Walk, anchor: str) -> np.ndarray:
    """Turn an output into a heart rate.

    `pinned` is section 4.3: shift the curve until its first value is the starting rate. `resting`
    and `first_window` pin it to those rates. `added` adds the starting rate, which undoes the
    normalisation.
    """
    if anchor == "first_window":
        return output + walk.first_window_bpm - output[np.isfinite(walk.measured_bpm)][0]
    shifts = {
        "pinned": walk.start_bpm - output[0],
        "resting": walk.resting_bpm - output[0],
        "added": walk.start_bpm,
        "none": 0.0,
    }
    return output + shifts[anchor]
