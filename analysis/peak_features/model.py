"""A trained recogniser for each placement, stored as JSON.

F3 and the SVM are both linear, so the two together are one weight for each activity, axis and
value that the records give, and a bias.
"""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from analysis.errors import NotComputable, UserError
from analysis.peak_features import windows
from analysis.peak_features.codec import AXES
from analysis.peak_features.detector import window_samples
from analysis.peak_features.parameters import Method
from analysis.peak_features.stretches import Signal

if TYPE_CHECKING:
    import analysis.peak_features.study

FILE = "model.json"
FORMAT_VERSION = 1
STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)


class Recogniser(BaseModel):
    model_config = STRICT
    rate_hz: float = Field(gt=0)
    activities: list[str] = Field(min_length=2)
    #: By activity, axis, and then five widths, five heights and the mean.
    weights: list[list[list[float]]]
    biases: list[float]
    converged: bool

    @model_validator(mode="after")
    def _shapes_agree(self) -> Self:
        shape = (len(self.activities), len(AXES), len(windows.SENT))
        if np.shape(self.weights) != shape or len(self.biases) != shape[0]:
            raise ValueError("the weights do not fit the activities")
        return self

    def recognise(self, signal: Signal, method: Method) -> tuple[np.ndarray, np.ndarray]:
        """The first sample of each window, and the position of its activity in `activities`."""
        rate_hz, weights = signal.rate_hz, np.array(self.weights)
        starts = windows.window_starts(
            len(signal.samples_g), rate_hz, method.window_s, method.hop_s
        )
        length = window_samples(method.window_s, rate_hz)
        sent = np.array(windows.SENT) - windows.WIDTHS.start
        scores = np.tile(self.biases, (len(starts), 1))
        for axis, samples in enumerate(signal.samples_g.T):
            received = windows.receive(samples, rate_hz, method)
            values = windows.window_peaks(received, rate_hz, starts, length)
            scores += values[:, sent] @ weights[:, axis].T
        return starts, scores.argmax(axis=1)


class Model(BaseModel):
    model_config = STRICT
    format_version: int = FORMAT_VERSION
    method: Method
    #: Whether the training data held gravity. None if that was unknown or mixed.
    gravity: bool | None
    placements: dict[str, Recogniser] = Field(min_length=1)


def fit(study: "analysis.peak_features.study.Study") -> Model:
    """Train on every labelled window of everyone in the study's first data set."""
    from analysis.peak_features.svm import TOLERANCE  # `apply` starts faster without scikit-learn
    from analysis.peak_features.validation import train
    from analysis.workers import parallel_map

    people = study.people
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
    return Model(method=study.method, gravity=gravity, placements=recognisers)


def save(study: "analysis.peak_features.study.Study", folder: Path) -> None:
    (folder / FILE).write_text(fit(study).model_dump_json(), encoding="utf-8")


def load(folder: Path) -> Model:
    path = folder / FILE
    remedy = "Train it again with `compendium run peak_features`."
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        version = stored["format_version"]
    except (OSError, ValueError, KeyError, TypeError):
        raise UserError(f"{path} is missing or is not a model. {remedy}") from None
    if version != FORMAT_VERSION:
        raise UserError(f"{path} has format version {version}, not {FORMAT_VERSION}. {remedy}")
    try:
        return Model.model_validate(stored)
    except ValidationError as error:
        raise UserError(f"{path} is damaged: {error.errors()[0]['msg']}. {remedy}") from None
