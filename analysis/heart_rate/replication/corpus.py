"""A set of walks, and each one's prediction by a model that never saw it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.heart_rate.method import estimator, fit, lags
from analysis.heart_rate.method.estimator import Recipe
from analysis.heart_rate.method.inputs import EVERYONE, Walk, inputs_of
from analysis.heart_rate.method.parameters import Oxygen, StartingRate
from analysis.heart_rate.method.uptake import Kinetics
from analysis.heart_rate.replication.batches import batched_map
from analysis.heart_rate.replication.folds import folds
from analysis.report.claims import FEWEST_UNITS, UNBOUNDED, Estimate, estimate

Numbers = tuple[int, ...]


class Cohort:
    """Every walk has heart rate. Fits and predictions are made once, when first asked for."""

    def __init__(
        self, walks: Sequence[Walk], recipe: Recipe, starting_rate: StartingRate = "first_seconds"
    ) -> None:
        inputs, self.starting_rate = inputs_of(walks), starting_rate
        self.walks = [walk if "gradient" in inputs else walk.without("gradient") for walk in walks]
        self.recipe = replace(recipe, inputs=inputs)
        self.people = list(dict.fromkeys(walk.participant for walk in walks))
        self.categories = sorted({walk.category for walk in walks})
        self.unit = "participants" if len(self.people) >= FEWEST_UNITS else "recordings"
        #: The split of our added tables: a new person, if there is more than one.
        self.newcomer = "RS10" if len(self.people) > 1 else "RS11"
        self._fits: dict[tuple[Oxygen, Numbers], Kinetics | None] = {}
        self._outputs: dict[tuple[str, Recipe], list[np.ndarray]] = {}
        self._lags: dict[tuple[str, Recipe, bool], list[tuple[np.ndarray, float]]] = {}

    def under(self, recipe: Recipe, starting_rate: StartingRate) -> "Cohort":
        """The same walks under other choices. Every fit and prediction is shared."""
        other = copy(self)
        other.recipe = replace(recipe, inputs=self.recipe.inputs)
        other.starting_rate = starting_rate
        return other

    def resting_at(self, rates_bpm: Sequence[float]) -> "Cohort":
        """The same walks with other resting rates, which no fit or network of the paper reads."""
        other, pairs = copy(self), zip(self.walks, rates_bpm, strict=True)
        other.walks, other._lags = [replace(walk, resting_bpm=bpm) for walk, bpm in pairs], {}
        return other

    def started_at(self, rates_bpm: Sequence[float]) -> "Cohort":
        """The same walks from other starting rates. The fits see slopes only, and carry over."""
        walks = [replace(w, start_bpm=bpm) for w, bpm in zip(self.walks, rates_bpm, strict=True)]
        other = Cohort(walks, self.recipe)
        other._fits = self._fits
        return other

    def kinetics(self, oxygen: Oxygen, training: Sequence[Numbers]) -> list[dict[str, Kinetics]]:
        """For each set of training walks, the means over a category's people and over all of the
        categories (EVERYONE)."""
        if oxygen.fit not in ("all_blocks", "best_block"):
            names = [EVERYONE, *(walk.category for walk in self.walks)]
            return [{name: fit.preset(oxygen.fit, name) for name in names}] * len(training)
        # A best block belongs to one walk, so its search is shared by every fold that has the walk.
        alone = oxygen.fit == "best_block"
        people = [self._by_person(numbers) for numbers in training]
        pieces = {
            own: [(n,) for n in own] if alone else [own] for groups in people for own in groups
        }
        due = sorted({p for some in pieces.values() for p in some if (oxygen, p) not in self._fits})
        found = batched_map(
            partial(fit.fit_person, oxygen=oxygen, start=fit.preset("table_4_mean")),
            [[self.walks[number].columns for number in piece] for piece in due],
            "Fitting uptake",
        )
        self._fits |= {(oxygen, piece): one for piece, one in zip(due, found, strict=True)}
        fits = {own: [self._fits[oxygen, p] for p in some] for own, some in pieces.items()}
        personal = {own: fit.mean(ok) for own in fits if (ok := [f for f in fits[own] if f])}
        return [self._means({o: personal[o] for o in own if o in personal}) for own in people]

    def overall_kinetics(self) -> dict[str, Kinetics]:
        """Fitted on every walk: for Table 4 and the saved model, and never for a score."""
        return self.kinetics(self.recipe.oxygen, [tuple(range(len(self.walks)))])[0]

    def outputs(self, split: str, recipe: Recipe) -> list[np.ndarray]:
        """The network's output for each walk, before it is anchored."""
        if not recipe.with_uptake:  # it needs no fit, and is the same under every one
            recipe = replace(recipe, oxygen=Oxygen(fit="unit"))
        if (split, recipe) not in self._outputs:
            parts = folds(self.walks, split)
            kinetics = self.kinetics(recipe.oxygen, [training for training, _ in parts])
            jobs = [
                (self._pick(training), self._pick(tests), values)
                for (training, tests), values in zip(parts, kinetics, strict=True)
            ]
            results = batched_map(partial(_paper_fold, recipe), jobs, f"Networks, {split}")
            self._outputs[split, recipe] = _in_order([tests for _, tests in parts], results)
        return self._outputs[split, recipe]

    def predictions(
        self, split: str = "RS11", anchor: str = "pinned", **changes: Any
    ) -> list[np.ndarray]:
        """The paper's method, with some fields of the recipe changed.

        `pinned` and `added` take the chosen starting rate. Training is the same for every one.
        """
        if (anchor, self.starting_rate) == ("pinned", "first_window"):
            anchor = "first_window"
        pairs = zip(self.outputs(split, replace(self.recipe, **changes)), self.walks, strict=True)
        return [estimator.anchored(output, self._started(walk), anchor) for output, walk in pairs]

    def lag_predictions(
        self, split: str, inputs: tuple[str, ...], with_start: bool
    ) -> list[tuple[np.ndarray, float]]:
        """Our variant's prediction and margin for each walk."""
        key = (split, replace(self.recipe, inputs=inputs), with_start)
        if key not in self._lags:
            parts = folds(self.walks, split)
            jobs = [(self._pick(training), self._pick(tests)) for training, tests in parts]
            results = batched_map(partial(_lags_fold, inputs, with_start), jobs, "Lag models")
            self._lags[key] = _in_order([tests for _, tests in parts], results)
        return self._lags[key]

    def errors(self, split: str = "RS11", anchor: str = "pinned", **changes: Any) -> np.ndarray:
        return self.mae(self.predictions(split, anchor, **changes))

    def residuals(self, predictions: Sequence[np.ndarray]) -> list[np.ndarray]:
        """Predicted minus measured, in each walk's windows with heart rate."""
        pairs = zip(predictions, self.walks, strict=True)
        return [(bpm - walk.measured_bpm)[np.isfinite(walk.measured_bpm)] for bpm, walk in pairs]

    def mae(self, predictions: Sequence[np.ndarray]) -> np.ndarray:
        """Equation 11 for each walk."""
        return np.array([np.abs(gap).mean() for gap in self.residuals(predictions)])

    def shape(self, predictions: Sequence[np.ndarray]) -> np.ndarray:
        """Each walk's MAE after the shift that is best in hindsight. No anchor can do better."""
        return np.array([np.abs(e - np.median(e)).mean() for e in self.residuals(predictions)])

    def by_unit(self, values: np.ndarray) -> np.ndarray:
        """Values by walk as means by person, or unchanged if there are too few people."""
        if self.unit == "recordings":
            return values
        people = [walk.participant for walk in self.walks]
        return pd.Series(values).groupby(people, sort=False).mean(skipna=False).to_numpy()

    def mean(self, values: np.ndarray) -> float:
        return float(self.by_unit(values).mean())

    def estimate(self, values: np.ndarray, bounds: tuple[float, float] = UNBOUNDED) -> Estimate:
        return estimate(self.by_unit(values), over=self.unit, bounds=bounds)

    def require_categories(self) -> None:
        if len(self.categories) < 2:
            raise NotComputable("people of at least two exercise-habit categories")

    def _started(self, walk: Walk) -> Walk:
        """Without a resting rate, the first seconds stand in for it."""
        rates = {
            "first_seconds": walk.start_bpm,
            "first_window": walk.first_window_bpm,
            "resting": lags.baseline_bpm(walk),
        }
        return replace(walk, start_bpm=rates[self.starting_rate])

    def _pick(self, numbers: Sequence[int]) -> list[Walk]:
        return [self.walks[number] for number in numbers]

    def _by_person(self, numbers: Numbers) -> list[Numbers]:
        groups: dict[tuple[str, str], list[int]] = {}
        for number, walk in zip(numbers, self._pick(numbers), strict=True):
            groups.setdefault((walk.participant, walk.category), []).append(number)
        return [tuple(group) for group in groups.values()]

    def _means(self, personal: dict[Numbers, Kinetics]) -> dict[str, Kinetics]:
        """Where no walk is as long as a block, the paper's mean values stand."""
        groups: dict[str, list[Kinetics]] = {}
        for numbers, values in personal.items():
            groups.setdefault(self.walks[numbers[0]].category, []).append(values)
        means = {category: fit.mean(groups[category]) for category in sorted(groups)}
        return means | {EVERYONE: fit.mean(list(means.values()) or [fit.preset("table_4_mean")])}


def _paper_fold(
    recipe: Recipe, job: tuple[list[Walk], list[Walk], dict[str, Kinetics]]
) -> list[np.ndarray]:
    training, tests, kinetics = job
    trained = estimator.train(training, recipe, kinetics)
    return [trained.output(walk) for walk in tests]


def _lags_fold(
    inputs: tuple[str, ...], with_start: bool, job: tuple[list[Walk], list[Walk]]
) -> list[tuple[np.ndarray, float]]:
    trained = lags.train(job[0], inputs, with_start)
    return [(trained.predict(walk), trained.margin_bpm) for walk in job[1]]


def _in_order(tests: list[list[int]], results: list[list]) -> list:
    by_number = dict(zip(chain(*tests), chain(*results), strict=True))
    return [by_number[number] for number in range(len(by_number))]
