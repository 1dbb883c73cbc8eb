"""The model that a run saves for `apply`, trained on all its walks."""

from dataclasses import replace

import numpy as np

from analysis.heart_rate.method import estimator, lags
from analysis.heart_rate.method.inputs import input_choices
from analysis.heart_rate.method.model import Model, Predictor, loads
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.replication.corpus import Cohort


def train_model(cohort: Cohort, windowing: Windowing) -> Model:
    """On level ground Mg is unknown. It then takes the value of Ms, as in the unscaled demand."""
    kinetics = cohort.overall_kinetics()
    each = [loads(walk) for walk in cohort.walks]
    seen = {name: np.concatenate([one[name] for one in each]) for name in each[0]}
    if seen["gradient"].max() <= 0:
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
    ranges = {name: [float(values.min()), float(values.max())] for name, values in seen.items()}
    return Model(windowing, predictors, ranges, float(np.mean(baselines)))


def _errors(cohort: Cohort, inputs: tuple[str, ...]) -> dict[str, float]:
    if len(cohort.people) < 2 or any(np.isnan(walk.resting_bpm) for walk in cohort.walks):
        return {}
    ours = [bpm for bpm, _ in cohort.lag_predictions("RS10", inputs, with_start=False)]
    papers = cohort.errors("RS10", "resting", inputs=inputs)
    return {"paper": cohort.mean(papers), "lags": cohort.mean(cohort.mae(ours))}
