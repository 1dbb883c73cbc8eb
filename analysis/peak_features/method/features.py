"""The paper's four feature sets, as scikit-learn transformers.

Each takes the (windows, axes, values) array of `windows.describe` and returns a row of
standardised features for each window, so `make_pipeline(F3(), classifier)` learns its scaling and
its principal components from the training windows alone.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from analysis.errors import UserError
from analysis.peak_features.method import windows
from analysis.peak_features.method.parameters import Evaluation

NAMES = ("F1", "F2", "F3", "F4")
FROM_PEAKS = ("F3", "F4")
#: The name of the fair rival, which the paper does not have.
WEIGHED = "weighed F1"
#: A smaller standard deviation is rounding error: the feature is constant and is set to zero.
CONSTANT = 1e-7


class FeatureSet(TransformerMixin, BaseEstimator):
    """Every set is linear in an axis's values: subtract `centre_`, multiply by `projection_`."""

    def fit(self, described: np.ndarray, labels: object = None) -> Self:
        described = _checked(described)
        self.centre_ = described.mean(axis=0)
        axes = (described - self.centre_).swapaxes(0, 1)
        self.projection_ = np.stack([self._project(centred) for centred in axes])
        return self

    def transform(self, described: np.ndarray) -> np.ndarray:
        check_is_fitted(self)
        centred = (_checked(described) - self.centre_).swapaxes(0, 1)
        return np.hstack(list(centred @ self.projection_))

    def _project(self, centred: np.ndarray) -> np.ndarray:
        """The matrix that takes one axis's centred values to its features."""
        raise NotImplementedError


class F1(FeatureSet):
    """Mean and variance."""

    def _project(self, centred: np.ndarray) -> np.ndarray:
        return _pick(centred, [windows.MEAN, windows.VARIANCE])


class WeighedF1(FeatureSet):
    """Mean and variance, with the mean weighed as in F3."""

    def __init__(self, mean_weight: float = 5.0) -> None:
        self.mean_weight = mean_weight

    def _project(self, centred: np.ndarray) -> np.ndarray:
        return _pick(centred, [windows.MEAN, windows.VARIANCE]) * [self.mean_weight, 1]


class F2(FeatureSet):
    """Mean, variance, maximum and minimum."""

    def _project(self, centred: np.ndarray) -> np.ndarray:
        return _pick(centred, [windows.MEAN, windows.VARIANCE, windows.MAXIMUM, windows.MINIMUM])


class F3(FeatureSet):
    """The principal components of five peaks' widths and heights, and the weighted mean."""

    def __init__(self, components: int = 5, mean_weight: float = 5.0) -> None:
        self.components = components
        self.mean_weight = mean_weight

    def _project(self, centred: np.ndarray) -> np.ndarray:
        shapes = _pick(centred, [*windows.WIDTHS, *windows.HEIGHTS])
        scaled = centred @ shapes
        _, directions = np.linalg.eigh(scaled.T @ scaled)  # in ascending order of variance
        principal = _standardise(centred, shapes @ directions[:, ::-1][:, : self.components])
        return np.hstack([principal, self.mean_weight * _pick(centred, [windows.PEAK_MEAN])])


class F4(FeatureSet):
    """Five peaks' gradients, and the weighted mean."""

    def __init__(self, mean_weight: float = 5.0) -> None:
        self.mean_weight = mean_weight

    def _project(self, centred: np.ndarray) -> np.ndarray:
        mean = self.mean_weight * _pick(centred, [windows.PEAK_MEAN])
        return np.hstack([_pick(centred, windows.GRADIENTS), mean])


def feature_set(name: str, evaluation: Evaluation) -> FeatureSet:
    """An unfitted transformer, by its name in the paper."""
    weight = evaluation.mean_weight
    sets = {"F1": F1(), "F2": F2(), "F3": F3(evaluation.components, weight), "F4": F4(weight)}
    return WeighedF1(weight) if name == WEIGHED else sets[name]


def _pick(centred: np.ndarray, values: Sequence[int]) -> np.ndarray:
    return _standardise(centred, np.eye(windows.VALUES)[:, list(values)])


def _standardise(centred: np.ndarray, projection: np.ndarray) -> np.ndarray:
    spread = (centred @ projection).std(axis=0)
    return projection / np.where(spread > CONSTANT, spread, np.inf)


def _checked(described: np.ndarray) -> np.ndarray:
    described = np.asarray(described, dtype=float)
    if described.ndim != 3 or described.shape[2] != windows.VALUES or not len(described):
        raise UserError(
            f"Features need an array of (windows, axes, {windows.VALUES}) with at least one "
            f"window, not {described.shape}. Make it with `windows.describe`."
        )
    return described
