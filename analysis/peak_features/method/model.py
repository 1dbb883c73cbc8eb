"""A trained recogniser for each placement, stored as JSON.

F3 and the SVM are both linear, so the two together are one weight for each activity, axis and
value that the records give, and a bias.
"""

import json
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from analysis.errors import UserError
from analysis.peak_features.method import windows
from analysis.peak_features.method.codec import AXES
from analysis.peak_features.method.detector import window_samples
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method

FILE = "model.json"
#: The version of a model for the paper's method, and of one whose `method` may be another.
FORMAT_VERSION, DRIFT_VERSION = 1, 2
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

    def to_json(self) -> str:
        """In the earliest version that can hold it."""
        if self.method.method == "paper":
            return self.model_dump_json(exclude={"method": {"method", "drift_g"}})
        return self.model_copy(update={"format_version": DRIFT_VERSION}).model_dump_json()


def load(folder: Path) -> Model:
    path = folder / FILE
    remedy = "Train it again with `compendium run peak_features`."
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        version = stored["format_version"]
    except (OSError, ValueError, KeyError, TypeError):
        raise UserError(f"{path} is missing or is not a model. {remedy}") from None
    if version not in (FORMAT_VERSION, DRIFT_VERSION):
        raise UserError(f"{path} has format version {version}, which is not known. {remedy}")
    try:
        return Model.model_validate(stored)
    except ValidationError as error:
        raise UserError(f"{path} is damaged: {error.errors()[0]['msg']}. {remedy}") from None
