"""Our methods beside the paper's and a fair rival, each told the same about a new person."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from analysis.heart_rate.method import calibration, lags, slopes
from analysis.heart_rate.method.inputs import Walk, input_choices
from analysis.heart_rate.method.parameters import Form
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import folds

PAPER, FLAT = "The paper's method", "Flat line"
NO_SENSOR, NETWORK = "No sensor", "Network with our target"
BEST_NETWORK = "Best network, in hindsight"
RIVAL, LAGS, SLOPES = "Strongest rival", "Ours: lags", "Ours: slopes"
#: What a method is told of the person.
REST, FIRST_MINUTES, EARLIER = "rest", "first minutes", "earlier"
FORMS: tuple[Form, ...] = ("delay", "lag")
Curves = list[np.ndarray]


class Contest:
    """No model sees its test person; or, if there is only one person, its test walk."""

    def __init__(self, cohort: Cohort, runs: Sequence[Walk], calibrate_s: float) -> None:
        self.cohort, self.runs, self.calibrate_s = cohort, runs, calibrate_s
        self.walks, self.split = cohort.walks, cohort.newcomer
        #: The same walks, normalised by the resting rate: its networks have our target.
        self.rested = cohort.started_at([lags.baseline_bpm(walk) for walk in self.walks])

    @cached_property
    def slope_models(self) -> list[slopes.SlopeModel]:
        """The model that each walk is tested with."""
        models: dict[int, slopes.SlopeModel] = {}
        for training, tests in folds(self.walks, self.split):
            trained = slopes.train([self.walks[number] for number in training], self.runs)
            models |= dict.fromkeys(tests, trained)
        return [models[number] for number in range(len(self.walks))]

    def versions(self, method: str) -> list[Curves]:
        """A method's predictions from the resting rate alone.

        The best network has several versions, with the inputs of either method of ours. The
        strongest rival has those, and the one with no sensor.
        """
        cohort, inputs = self.cohort, self.cohort.recipe.inputs
        if method == PAPER:
            pairs = zip(cohort.outputs(self.split, cohort.recipe), self.walks, strict=True)
            return [[output - output[0] + lags.baseline_bpm(walk) for output, walk in pairs]]
        if method == FLAT:
            return [self.rested.predictions(self.split, "added", with_uptake=False, inputs=())]
        if method == NO_SENSOR:
            return [by_the_clock(self.rested.walks, self.split)]
        if method == NETWORK:
            return network_versions(self.rested, self.split, "added")[:1]
        if method == RIVAL:
            return self.versions(NO_SENSOR) + self.versions(BEST_NETWORK)
        if method == LAGS:
            return [[bpm for bpm, _ in cohort.lag_predictions(self.split, inputs, False)]]
        if method == SLOPES:
            return [[m.predict(w) for m, w in zip(self.slope_models, self.walks, strict=True)]]
        of_slopes = input_choices({"speed_mps", *{"gradient"}.intersection(inputs)})[0]
        return [
            curves
            for one in dict.fromkeys((inputs, of_slopes))
            for curves in network_versions(self.rested, self.split, "added", inputs=one)
        ]

    def errors(self, curves: Curves, told: str) -> Curves:
        """Predicted minus measured in each window that is scored, and NaN in the others."""
        return errors_when_told(curves, self.walks, told, self.calibrate_s)

    def maes(self, method: str, told: str) -> pd.Series:
        return best_maes(self.cohort, self.versions(method), told, self.calibrate_s)


def by_the_clock(walks: Sequence[Walk], split: str) -> Curves:
    """A rival with no sensor: the training walks' mean rise at the same time from the start.

    It takes those on the same route, if there are any. Past its end, a walk keeps its last rise.
    """
    elapsed_s = [walk.columns["time_s"] - walk.start_s for walk in walks]
    rises = []
    for time_s, walk in zip(elapsed_s, walks, strict=True):
        known = np.isfinite(walk.measured_bpm)
        rises.append((time_s[known], walk.measured_bpm[known] - walk.start_bpm))
    curves = {}
    for training, tests in folds(walks, split):
        for test in tests:
            others = [one for one in training if walks[one].route == walks[test].route] or training
            rise = np.mean([np.interp(elapsed_s[test], *rises[one]) for one in others], axis=0)
            curves[test] = walks[test].start_bpm + rise
    return [curves[number] for number in range(len(walks))]


def network_versions(cohort: Cohort, split: str, anchor: str, **changes: object) -> list[Curves]:
    """The paper's network: with either uptake, its hidden layer or none, categories or none.

    The first is the paper's own. All get the fit on all blocks, which is the more stable one.
    """
    recipe = cohort.recipe
    return [
        cohort.predictions(
            split,
            anchor,
            oxygen=replace(recipe.oxygen, uptake_form=form, fit="all_blocks"),
            training=replace(recipe.training, hidden_units=units),
            setting=setting,
            **changes,
        )
        for form, units, setting in product(
            FORMS, (recipe.training.hidden_units, 0), (4, 1)[: len(cohort.categories)]
        )
    ]


def best_maes(cohort: Cohort, versions: list[Curves], told: str, calibrate_s: float) -> pd.Series:
    """The MAE of each person or walk, for the version that is best in hindsight."""
    errors = (errors_when_told(one, cohort.walks, told, calibrate_s) for one in versions)
    return min((by_unit(cohort, [np.abs(one) for one in each]) for each in errors), key=np.mean)


def errors_when_told(curves: Curves, walks: list[Walk], told: str, calibrate_s: float) -> Curves:
    errors = [bpm - walk.measured_bpm for bpm, walk in zip(curves, walks, strict=True)]
    if told == FIRST_MINUTES:
        pairs = zip(errors, walks, strict=True)
        return [calibration.errors_after(one, walk, calibrate_s) for one, walk in pairs]
    return calibration.errors_after_earlier(errors, walks) if told == EARLIER else errors


def by_unit(cohort: Cohort, values: Curves) -> pd.Series:
    """The mean of each walk's scored windows, then of each person's scored walks."""
    known = (one[np.isfinite(one)] for one in values)
    means = pd.Series([one.mean() if len(one) else np.nan for one in known])
    if cohort.unit == "participants":
        means = means.groupby([walk.participant for walk in cohort.walks], sort=False).mean()
    return means.dropna()
