"""Nothing that is tested has been trained on."""

import numpy as np
import pytest

from analysis.peak_features.method.features import FeatureSet
from analysis.peak_features.method.inputs import Signal, Stretch
from analysis.peak_features.method.parameters import Evaluation, Method
from analysis.peak_features.replication import clustering, folds, validation
from analysis.peak_features.replication.corpus import Corpus

RATE_HZ, WINDOW = 25, 50


@pytest.fixture(scope="module")
def corpus():
    """Each sample's x is its own serial number, so a window's extremes name its samples."""
    stretches, first = [], 0
    for person in ("ann", "ben", "cy"):
        for label, length in (("sit", 900), ("walk", 333), ("walk", 125), ("walk", 410)):
            samples = np.random.default_rng(first).normal(size=(length, 3))
            samples[:, 0] = first + np.arange(length)
            stretches.append(Stretch(person, label, {"hip": Signal(samples, RATE_HZ)}))
            first += length + 10 * WINDOW
    return Corpus("own", stretches, Method())


def samples_of(described, history=0):
    ranges = described[:, 0, [3, 2]].astype(int)
    return {sample for low, high in ranges for sample in range(low - history, high + 1)}


def test_no_sample_is_in_both_parts_of_a_fold_even_through_the_moving_mean(corpus):
    described = corpus.describe()
    for splits in folds.people_splits(corpus.windows, 5).values():
        assert (sum(test.astype(int) for _, test in splits) == 1).all()
        for train, test in splits:
            trained, tested = (samples_of(described[part], WINDOW - 1) for part in (train, test))
            assert trained and tested and not trained & tested


def test_shuffled_folds_do_share_samples(corpus):
    described, (train, test) = corpus.describe(), folds.shuffled_folds(corpus.windows, 5, 0)[0]
    assert samples_of(described[train]) & samples_of(described[test])


def test_each_row_of_table_3_trains_on_the_people_that_it_names(corpus):
    people, splits = corpus.windows["participant"], folds.people_splits(corpus.windows, 5)
    for train, test in splits["own"]:
        assert set(people[train]) == set(people[test]) and people[test].nunique() == 1
    for train, test in splits["others"]:
        assert set(people[train]) == set(people) - set(people[test])
    assert all(people[train].nunique() == 3 for train, _ in splits["all"])


@pytest.fixture
def fitted(monkeypatch):
    """Every array that scaling and PCA are fitted on."""
    seen, fit = [], FeatureSet.fit

    def spy(self, described, labels=None):
        seen.append(described)
        return fit(self, described)

    monkeypatch.setattr(FeatureSet, "fit", spy)
    return seen


def test_scaling_and_pca_see_only_the_training_windows(corpus, fitted):
    described, splits = corpus.describe(), folds.blocked_folds(corpus.windows, 5)
    validation.cross_validate(described, corpus.windows, splits, "F3", Evaluation())
    for seen, (train, _) in zip(fitted, splits, strict=True):
        assert np.array_equal(seen, described[train])


def test_scaling_and_pca_see_none_of_the_clustered_windows(corpus, fitted):
    described, activities = corpus.describe(), (corpus.windows["label"] == "sit").to_numpy(int)
    scores = clustering._run(described, activities, "F3", Evaluation(), seed=0)
    (seen,) = fitted
    assert np.array_equal(seen, described[np.isnan(scores)]) and len(seen) < len(described) / 9
