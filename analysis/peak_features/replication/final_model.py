"""The model that a run saves for `apply`, trained on all its people.

At a large C, rounding can keep the solver from its tolerance. The replication keeps its C and
counts such failures. A saved model lowers it until it converges, which needs no held-out data.
"""

import math
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.codec import AXES
from analysis.peak_features.method.model import FILE, Model, Recogniser
from analysis.peak_features.method.parameters import Evaluation, Method
from analysis.peak_features.method.svm import TOLERANCE, LinearSVM
from analysis.peak_features.replication import baselines, folds
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.validation import cross_validate, train
from analysis.report.claims import PERCENTAGE, Estimate, estimate
from analysis.workers import parallel_map

#: How often C is lowered before a model is saved as not converged.
MOST_LOWERINGS = 4


def fit(study: Study) -> Model:
    """Train on every labelled window of everyone in the study's first data set."""
    people, pipelines = _trained(study)
    recognisers = {}
    for placement, (features, svm) in pipelines.items():
        by_axis = svm.coef_.reshape(len(svm.classes_), len(AXES), -1)
        weights = np.einsum("avf,caf->cav", features.projection_, by_axis)
        recognisers[placement] = Recogniser(
            rate_hz=np.median([one.signals[placement].rate_hz for one in people.stretches]),
            activities=svm.classes_.tolist(),
            weights=weights[..., windows.SENT].tolist(),
            biases=(svm.intercept_ - np.einsum("cav,av->c", weights, features.centre_)).tolist(),
            converged=_converged(svm),
        )
    kinds = {one.gravity for one in study.recordings if one.dataset == people.dataset}
    gravity = kinds.pop() if len(kinds) == 1 else None
    return Model(method=people.method, gravity=gravity, placements=recognisers)


def save(study: Study, folder: Path) -> None:
    (folder / FILE).write_text(fit(study).to_json(), encoding="utf-8")


def extra_model(study: Study) -> pd.DataFrame:
    """Each placement's C, and the recall of such a model on a person whom it has not seen."""
    people, pipelines = _trained(study)
    balanced, rows = people.balanced(), []
    sensors = np.split(balanced.describe(), len(pipelines), axis=1)
    for (placement, (_, svm)), described in zip(pipelines.items(), sensors, strict=True):
        found = _on_new_people(described, balanced, replace(study.evaluation, svm_c=svm.c))
        rows.append((placement, svm.c, _converged(svm), found.value, found.low, found.high))
    columns = ["placement", "penalty", "converged", "recall_percent", "low", "high"]
    return pd.DataFrame(rows, columns=columns)


@lru_cache(maxsize=1)
def _trained(study: Study) -> tuple[Corpus, dict[str, Pipeline]]:
    people = replace(study.people, method=study.settings.of(Method), stream_start="recording")
    labels = people.windows["label"].to_numpy(dtype=str)
    if len(set(labels)) < 2:
        raise NotComputable("recordings labelled with at least two activities")
    sensors = np.split(people.describe(), len(people.placements), axis=1)
    training = partial(_train_to_convergence, labels=labels, evaluation=study.evaluation)
    pipelines = parallel_map(training, sensors, "Training a model for each placement")
    return people, dict(zip(people.placements, pipelines, strict=True))


def _train_to_convergence(
    described: np.ndarray, labels: np.ndarray, evaluation: Evaluation
) -> Pipeline:
    for lowerings in range(MOST_LOWERINGS + 1):
        lowered = replace(evaluation, svm_c=evaluation.svm_c / 10**lowerings)
        pipeline = train(described, labels, "F3", lowered)
        if _converged(pipeline[-1]):
            break
    return pipeline


def _converged(svm: LinearSVM) -> bool:
    return bool(svm.gaps_.max() <= TOLERANCE)


def _on_new_people(described: np.ndarray, people: Corpus, evaluation: Evaluation) -> Estimate:
    """Macro recall in percent, leaving out one person at a time, as Table 3's last row does."""
    table = folds.shared(people.windows)
    if table["participant"].nunique() < 2 or table["label"].nunique() < 2:
        return Estimate(math.nan)
    step = max(1, round(evaluation.pooled_hop_s / baselines.hop_s(people)))
    splits = folds.thinned(table, folds.people_splits(table, evaluation.folds)["others"], step)
    scored = cross_validate(described[table.index], table, splits, "F3", evaluation)
    return estimate(100 * scored.by_participant(), bounds=PERCENTAGE)
