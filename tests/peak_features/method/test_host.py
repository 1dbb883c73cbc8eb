"""Windows, features, cluster precision and the SVM."""

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.decomposition import PCA
from sklearn.exceptions import ConvergenceWarning
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler, scale
from sklearn.svm import SVC

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.detector import PEAK
from analysis.peak_features.method.features import F1, F2, F3, F4, WeighedF1
from analysis.peak_features.method.parameters import Evaluation, Method
from analysis.peak_features.method.svm import TOLERANCE, LinearSVM
from analysis.peak_features.replication.clustering import (
    Scores,
    cluster_precision,
    fitting_windows,
    purity,
)


@pytest.fixture
def described():
    random = np.random.default_rng(0)
    return random.normal(size=(200, 2, windows.VALUES)) @ random.normal(size=(windows.VALUES,) * 2)


def test_window_statistics_are_numpys():
    samples = np.random.default_rng(0).normal(1, 0.3, (300, 3))
    starts = windows.window_starts(300, 25, window_s=2, hop_s=0.5)
    assert starts[:4].tolist() == [0, 13, 25, 38] and starts[-1] == 250
    cut = np.stack([samples[start : start + 50] for start in starts])
    expected = np.stack([f(cut, axis=1) for f in (np.mean, np.var, np.max, np.min)], axis=-1)
    np.testing.assert_allclose(windows.describe(samples, 25, starts, Method())[..., :4], expected)


def test_a_window_takes_its_largest_peak_and_those_after_it():
    records = [(0, 0, 0, 0.9, 0), (2.1, 0.1, 0.2, 1.0, 1), (2.5, 0.3, -0.8, 1.1, 2)]
    records += [(3.0, 0.2, 0.4, 1.2, 3), (4.0, 0.1, 0.9, 1.3, 4)]
    starts = np.array([0, 20, 60])
    before, busy, after = windows.window_peaks(np.array(records, dtype=PEAK), 10, starts, 20)
    assert before.tolist() == [0] * 15 + [0.9]
    assert busy.tolist() == [0.3, 0.2, 0, 0, 0, -0.8, 0.4, 0, 0, 0, 2, 3, 0, 0, 0, 1.1]
    assert after.tolist() == [0] * 15 + [1.3]


def test_a_record_of_drift_is_no_peak_and_gives_the_mean_only_to_a_window_without_one():
    records = [(0, 0, 0, 0.9, 0), (2.5, 0, 0, 0.5, 0), (3.0, 0.2, 0.4, 1.2, 3), (6, 0, 0, 0.7, 0)]
    busy, after = windows.window_peaks(np.array(records, dtype=PEAK), 10, np.array([20, 50]), 20)
    assert busy.tolist() == [0.2, 0, 0, 0, 0, 0.4, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1.2]
    assert after.tolist() == [0] * 15 + [0.7]


def test_f3_knows_only_what_the_bytes_hold():
    samples = np.random.default_rng(0).normal(1, 0.3, (300, 3))
    values = windows.describe(samples, 30, np.arange(0, 200, 20), Method())
    in_steps = values[..., windows.SENT] * ([100] * 5 + [32] * 5 + [64])
    assert in_steps.any(axis=(0, 1)).all()
    np.testing.assert_allclose(in_steps, in_steps.round(), atol=1e-9)
    f3 = F3().fit(values)
    only_sent = np.where(np.isin(np.arange(windows.VALUES), windows.SENT), values, 0)
    np.testing.assert_allclose(f3.transform(only_sent), f3.transform(values), atol=1e-12)


@pytest.mark.parametrize(
    ("features", "spreads"),
    [
        (F1(), [1] * 2),
        (WeighedF1(), [5, 1]),
        (F2(), [1] * 4),
        (F3(), [1] * 5 + [5]),
        (F4(), [1] * 5 + [5]),
    ],
)
def test_features_are_standardised_and_then_weighted(described, features, spreads):
    values = clone(features).fit_transform(described)
    np.testing.assert_allclose(values.mean(axis=0), 0, atol=1e-12)
    np.testing.assert_allclose(values.std(axis=0), spreads * 2)


def test_f3_is_scikit_learns_scaling_and_pca_of_the_training_windows(described):
    shapes = described[:, 0, [*windows.WIDTHS, *windows.HEIGHTS]]
    reference = make_pipeline(StandardScaler(), PCA(5), StandardScaler()).fit(shapes[:150])
    ours = F3().fit(described[:150]).transform(described[150:])[:, :5]
    np.testing.assert_allclose(np.abs(ours), np.abs(reference.transform(shapes[150:])), atol=1e-9)


def test_cluster_precision_worked_by_hand():
    # One cluster holds a, a, a, b and the other b, b.
    activities = np.array([0, 0, 0, 1, 1, 1])
    table = pd.DataFrame({"label": list("aaabbb"), "block": [0, 0, 1, 0, 1, 1]})
    scores = Scores.of([purity(np.array([0, 0, 0, 0, 1, 1]), activities)], table)
    assert scores.by_activity[0].to_dict() == {"a": 3 / 4, "b": (1 / 4 * 1 + 1 * 2) / 3}
    assert scores.by_block[0].mean() == pytest.approx(scores.mean)


def test_the_fitting_windows_are_a_tenth_of_every_activity():
    activities = np.repeat([0, 1, 2], [200, 50, 3])
    assert np.bincount(activities[fitting_windows(activities, 0.1, 0)]).tolist() == [20, 5, 1]


def test_cluster_precision_is_one_when_apart_and_chance_when_identical(described):
    table = pd.DataFrame({"label": np.repeat(["a", "b"], 100), "block": 0})
    evaluation = Evaluation(clusters=4, kmeans_runs=2)
    described[100:] += 100
    assert cluster_precision(described, table, "F1", evaluation, 0).mean == 1
    assert cluster_precision(0 * described, table, "F3", evaluation, 0).mean == 0.5
    with pytest.raises(NotComputable, match="more windows to cluster than the 190 clusters"):
        cluster_precision(described, table, "F1", Evaluation(clusters=190), 0)


def test_the_svm_finds_the_widest_margin_by_hand():
    svm = LinearSVM().fit(np.array([[0.0, 0], [1, 5], [3, 0], [3, 5], [1, 0]]), list("aabba"))
    np.testing.assert_allclose([*svm.coef_[1], svm.intercept_[1]], [1, 0, -2], atol=1e-3)


def test_the_svm_agrees_with_libsvm_on_overlapping_and_repeated_rows():
    random = np.random.default_rng(0)
    labels = random.integers(3, size=1500)
    rows = scale(random.normal(size=(1500, 4)) + 2 * np.eye(4)[labels])
    rows[::3] = rows[0]
    ours = LinearSVM(c=1).fit(rows, labels)
    assert ours.gaps_.max() <= TOLERANCE
    for label in range(3):
        theirs = SVC(kernel="linear", C=1, tol=1e-6).fit(rows, labels == label)
        np.testing.assert_allclose(ours.coef_[label], theirs.coef_[0], atol=0.01)
        np.testing.assert_allclose(ours.intercept_[label], theirs.intercept_[0], atol=0.01)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
def test_classes_that_are_one_and_the_same_point_do_not_derail_the_svm():
    moving = np.random.default_rng(0).normal(size=(900, 30)) + 4 * np.eye(30)[np.arange(900) % 3]
    rows = np.vstack([moving, np.zeros((900, 30))])
    labels = np.concatenate([np.arange(900) % 3, 3 + np.arange(900) % 3])
    svm = LinearSVM().fit(rows, labels)
    assert svm.gaps_.max() < 1e-3 and svm.score(moving, labels[:900]) > 0.9


def test_an_svm_that_is_stopped_early_says_so(described):
    with pytest.warns(ConvergenceWarning, match="2 of 2 classes"):
        LinearSVM(max_steps=2).fit(described[:, 0], np.arange(200) % 2)
