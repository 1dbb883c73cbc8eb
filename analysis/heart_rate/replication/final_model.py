"""The model that a run saves for `apply`, trained on all its walks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.heart_rate.method import estimator, lags, slopes
from analysis.heart_rate.method.inputs import Walk, input_choices
from analysis.heart_rate.method.model import Model, Predictor, loads
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.replication.corpus import Cohort


def train_model(cohort: Cohort, windowing: Windowing, runs: Sequence[Walk] = ()) -> Model:
    """Only method `slopes` learns from the `runs`.

    On level ground Mg is unknown. It then takes the value of Ms, as in the unscaled demand.
    """
    kinetics = cohort.overall_kinetics()
    seen = _ranges(cohort.walks)
    if seen["gradient"][1] <= 0:
        kinetics = {name: one._replace(mg=one.ms) for name, one in kinetics.items()}
    baselines = [lags.baseline_bpm(walk) for walk in cohort.walks]
    predictors = [
        Predictor(
            estimator.train(cohort.walks, replace(cohort.recipe, inputs=inputs), kinetics),
            lags.train(cohort.walks, inputs, with_start=False),
            _errors(cohort, inputs),
        )
        for inputs in input_choices({*cohort.recipe.inputs, "speed_mps"})
    ]
    walks = _in_words(cohort.walks, "walk")
    both = f"{walks}, and {_in_words(runs, 'run')}" if runs else walks
    return Model(
        windowing,
        predictors,
        seen,
        float(np.mean(baselines)),
        slopes.train(cohort.walks, runs),
        _ranges([*cohort.walks, *runs]),
        {"paper": walks, "lags": walks, "slopes": both},
    )


def _ranges(walks: Sequence[Walk]) -> dict[str, list[float]]:
    each = [loads(walk) for walk in walks]
    seen = {name: np.concatenate([one[name] for one in each]) for name in each[0]}
    return {name: [float(values.min()), float(values.max())] for name, values in seen.items()}


def _in_words(walks: Sequence[Walk], noun: str) -> str:
    people = len({walk.participant for walk in walks})
    ground = "with elevation" if "gradient" in walks[0].columns else "without elevation"
    who = "one person" if people == 1 else f"{people} people"
    return f"{len(walks)} {noun}{'s' * (len(walks) > 1)} {ground} by {who}"


def _errors(cohort: Cohort, inputs: tuple[str, ...]) -> dict[str, float]:
    if len(cohort.people) < 2 or any(np.isnan(walk.resting_bpm) for walk in cohort.walks):
        return {}
    ours = [bpm for bpm, _ in cohort.lag_predictions("RS10", inputs, with_start=False)]
    papers = cohort.errors("RS10", "resting", inputs=inputs)
    return {"paper": cohort.mean(papers), "lags": cohort.mean(cohort.mae(ours))}
