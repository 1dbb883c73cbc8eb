"""Cross-validation of a feature set with the SVM."""

import warnings
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import precision_recall_fscore_support
from sklearn.pipeline import Pipeline, make_pipeline

from analysis.peak_features.method.features import feature_set
from analysis.peak_features.method.parameters import Evaluation
from analysis.peak_features.method.svm import LinearSVM
from analysis.peak_features.replication.folds import Split
from analysis.workers import parallel_map


@dataclass(frozen=True)
class Validation:
    #: The windows, with the label `predicted` for each while it was held out, and `correct`.
    windows: pd.DataFrame
    #: The relative duality gap of each two-class problem that was solved.
    gaps: np.ndarray

    @classmethod
    def joined(cls, parts: Collection["Validation"]) -> "Validation":
        windows = pd.concat([part.windows for part in parts], ignore_index=True)
        return cls(windows, np.concatenate([part.gaps for part in parts]))

    def by_activity(self) -> pd.DataFrame:
        """Recall and precision. An activity that is never predicted has a precision of 0."""
        labels = list(self.windows["label"].unique())
        precision, recall, _, _ = precision_recall_fscore_support(
            self.windows["label"], self.windows["predicted"], labels=labels, zero_division=0
        )
        return pd.DataFrame({"recall": recall, "precision": precision}, index=labels)

    def by_participant(self) -> pd.Series:
        """Macro recall."""
        recall = self.windows.groupby(["participant", "label"], sort=False)["correct"].mean()
        return recall.groupby("participant", sort=False).mean()

    @property
    def recall(self) -> float:
        return float(self.by_participant().mean())


def train(described: np.ndarray, labels: np.ndarray, name: str, evaluation: Evaluation) -> Pipeline:
    """Fit the features and the SVM. Callers report its `gaps_` in place of a passing warning."""
    pipeline = make_pipeline(feature_set(name, evaluation), LinearSVM(evaluation.svm_c))
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        return pipeline.fit(described, labels)


def cross_validate(
    described: np.ndarray,
    windows: pd.DataFrame,
    splits: Sequence[Split],
    name: str,
    evaluation: Evaluation,
    each: Callable[..., list[tuple[np.ndarray, np.ndarray]]] = parallel_map,
) -> Validation:
    activities, labels = pd.factorize(windows["label"])
    fold = partial(_fold, described, activities, name, evaluation)
    results = each(fold, splits, f"Training the SVM on {name}")
    predicted = np.empty_like(activities)
    for (_, test), (guesses, _) in zip(splits, results, strict=True):
        predicted[test] = guesses
    table = windows.assign(predicted=labels[predicted], correct=predicted == activities)
    return Validation(table, np.concatenate([gaps for _, gaps in results]))


def _fold(
    described: np.ndarray, activities: np.ndarray, name: str, evaluation: Evaluation, split: Split
) -> tuple[np.ndarray, np.ndarray]:
    training, test = split
    pipeline = train(described[training], activities[training], name, evaluation)
    return pipeline.predict(described[test]), pipeline[-1].gaps_
