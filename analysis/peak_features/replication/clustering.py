"""Cluster precision: how well activities fall apart in a feature space, with no classifier."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans

from analysis.errors import NotComputable
from analysis.peak_features.method.features import feature_set
from analysis.peak_features.method.parameters import Evaluation
from analysis.workers import parallel_map


@dataclass(frozen=True)
class Scores:
    """A score of every window, summed up in two ways. Each has a column for each repeat."""

    by_activity: pd.DataFrame
    #: Scaled so that the mean over blocks is the mean over activities.
    by_block: pd.DataFrame

    @classmethod
    def of(cls, scores: Sequence[np.ndarray], windows: pd.DataFrame) -> "Scores":
        """From each repeat's scores, which are NaN for windows that it did not score."""
        table = pd.DataFrame(np.column_stack(list(scores)), index=windows.index)
        activities = table.groupby(windows["label"], sort=False)
        shares = (table / activities.transform("count")).groupby(windows["block"]).sum()
        return cls(activities.mean(), shares * len(shares) / activities.ngroups)

    @property
    def mean(self) -> float:
        return float(self.by_activity.to_numpy().mean())


def purity(clusters: np.ndarray, activities: np.ndarray) -> np.ndarray:
    """p_ij for each window: the share of its cluster i that has its activity j.

    The mean over the windows of an activity is that activity's cluster precision.
    """
    counts = np.zeros((clusters.max() + 1, activities.max() + 1))
    np.add.at(counts, (clusters, activities), 1)
    return counts[clusters, activities] / counts.sum(axis=1)[clusters]


def cluster_precision(
    described: np.ndarray,
    windows: pd.DataFrame,
    name: str,
    evaluation: Evaluation,
    seed: int,
    each: Callable[..., list[np.ndarray]] = parallel_map,
) -> Scores:
    """One feature set's precision in each k-means run. Every set gets the same seeds."""
    activities, labels = pd.factorize(windows["label"])
    if len(labels) < 2:
        raise NotComputable("recordings labelled with at least two activities")
    kept = ~fitting_windows(activities, evaluation.fit_share, seed)
    if kept.sum() <= evaluation.clusters or kept.all():
        raise NotComputable(
            f"more windows to cluster than the {evaluation.clusters} clusters, and some to fit the "
            f"scaling on; there are {len(kept)} in all, so record for longer or lower `clusters`"
        )
    seeds = np.random.SeedSequence(seed).generate_state(evaluation.kmeans_runs).tolist()
    run = partial(_run, described, activities, name, evaluation)
    return Scores.of(each(run, seeds, f"Clustering {name}"), windows)


def fitting_windows(activities: np.ndarray, share: float, seed: int) -> np.ndarray:
    """A random share of every activity's windows: at least one, but never all."""
    random = np.random.default_rng(seed)
    chosen = np.zeros(len(activities), dtype=bool)
    for activity in np.unique(activities):
        rows = random.permutation(np.flatnonzero(activities == activity))
        chosen[rows[: min(max(1, round(share * len(rows))), len(rows) - 1)]] = True
    return chosen


def _run(
    described: np.ndarray, activities: np.ndarray, name: str, evaluation: Evaluation, seed: int
) -> np.ndarray:
    fitting = fitting_windows(activities, evaluation.fit_share, seed)
    transformer = feature_set(name, evaluation).fit(described[fitting])
    features = transformer.transform(described)[~fitting].round(9) + 0.0  # + 0.0 makes −0 into 0
    # Windows without a peak are often identical, and k-means cannot split identical points.
    count = min(evaluation.clusters, len({row.tobytes() for row in features}))
    clusters = KMeans(count, n_init=1, random_state=seed).fit_predict(features)
    scores = np.full(len(activities), np.nan)
    scores[~fitting] = purity(clusters, activities[~fitting])
    return scores
