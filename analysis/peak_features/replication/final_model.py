"""The model that a run saves for `apply`, trained on all its people."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.codec import AXES
from analysis.peak_features.method.model import FILE, Model, Recogniser
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.method.svm import TOLERANCE
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.validation import train
from analysis.workers import parallel_map


def fit(study: Study) -> Model:
    """Train on every labelled window of everyone in the study's first data set."""
    method = study.settings.of(Method)
    people = replace(study.people, method=method, stream_start="recording")
    labels = people.windows["label"].to_numpy(dtype=str)
    if len(set(labels)) < 2:
        raise NotComputable("recordings labelled with at least two activities")
    sensors = np.split(people.describe(), len(people.placements), axis=1)
    training = partial(train, labels=labels, name="F3", evaluation=study.evaluation)
    pipelines = parallel_map(training, sensors, "Training a model for each placement")
    recognisers = {}
    for placement, (features, svm) in zip(people.placements, pipelines, strict=True):
        by_axis = svm.coef_.reshape(len(svm.classes_), len(AXES), -1)
        weights = np.einsum("avf,caf->cav", features.projection_, by_axis)
        recognisers[placement] = Recogniser(
            rate_hz=np.median([one.signals[placement].rate_hz for one in people.stretches]),
            activities=svm.classes_.tolist(),
            weights=weights[..., windows.SENT].tolist(),
            biases=(svm.intercept_ - np.einsum("cav,av->c", weights, features.centre_)).tolist(),
            converged=bool(svm.gaps_.max() <= TOLERANCE),
        )
    kinds = {one.gravity for one in study.recordings if one.dataset == people.dataset}
    gravity = kinds.pop() if len(kinds) == 1 else None
    return Model(method=method, gravity=gravity, placements=recognisers)


def save(study: Study, folder: Path) -> None:
    (folder / FILE).write_text(fit(study).to_json(), encoding="utf-8")
