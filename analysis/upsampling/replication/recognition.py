"""The paper's second application: which object is in use, from upsampled signals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from sklearn.ensemble import RandomForestClassifier

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.upsampling.method.features import window_features
from analysis.upsampling.method.interpolation import interleave, linear
from analysis.upsampling.method.parameters import Recognition
from analysis.upsampling.replication.evaluation import BLOCK_S, Evaluation, describe
from analysis.upsampling.replication.folds import Fold
from analysis.workers import parallel_map

LEARNED = ("proposed", "single", "compact")
#: What the forest is trained and tested on. `low` and `high` are the two true rates.
SIGNALS = ("low", "linear", *LEARNED, "high")
#: A smaller gap in F-measure between the two true rates leaves nothing to regain.
SMALLEST_GAP = 0.02


def recognise(
    data: Evaluation, recognition: Recognition, seed: int, signals: Sequence[str] = SIGNALS
) -> pd.DataFrame:
    """Each test window's label and prediction, for each signal.

    A fold's forest learns from its training data as upsampled by that fold's own networks, so
    neither has met the test data.
    """
    lessons = [_lessons(fold, recognition) for fold in data.folds]
    wanted = {(m, n): some for m in LEARNED if m in signals for n, some in enumerate(lessons)}
    taught = data.restore(dict(wanted))
    tested = data.restore({(m, n): data.folds[n].test for m, n in wanted})
    tasks, tables = [], []
    for number, fold in enumerate(data.folds):
        for signal in signals:
            key = (signal, number)
            train, labels = _windows(data, lessons[number], signal, taught.get(key), recognition)
            test, rows = _windows(data, fold.test, signal, tested.get(key), recognition)
            tasks.append((train, labels["label"].to_numpy(str), test, recognition.trees, seed))
            tables.append(rows.assign(method=signal))
    predictions = parallel_map(_classify, tasks, "Growing forests")
    return pd.concat(tables, ignore_index=True).assign(predicted=np.concatenate(predictions))


def scores(windows: pd.DataFrame) -> pd.DataFrame:
    """A row for each signal of `recognise`."""
    labels = sorted(windows["label"].unique())
    groups = windows.groupby("method", sort=False)
    rows = {signal: macro_scores(tallies(some, labels)) for signal, some in groups}
    return pd.DataFrame(rows, index=["precision", "recall", "F-measure"]).T


def gap(windows: pd.DataFrame) -> float:
    """What the low rate loses of the high rate's F-measure."""
    f_measure = scores(windows)["F-measure"]
    return f_measure["high"] - f_measure["low"]


def tallies(windows: pd.DataFrame, labels: Sequence[str]) -> np.ndarray:
    """For each label, how many windows have it, are given it, and are given it rightly."""
    true, given = (
        windows[c].to_numpy()[:, None] == np.array(labels) for c in ("label", "predicted")
    )
    return np.stack([true.sum(axis=0), given.sum(axis=0), (true & given).sum(axis=0)])


def macro_scores(counts: np.ndarray) -> tuple[float, float, float]:
    """Precision, recall and F-measure from `tallies`, each a mean over the labels that occur."""
    true, given, right = counts[:, counts[0] > 0]
    precision = right / np.maximum(given, 1)
    return precision.mean(), (right / true).mean(), (2 * right / (true + given)).mean()


def _lessons(fold: Fold, recognition: Recognition) -> list[Recording]:
    """The stretches that a forest learns from: of each label, evenly spaced up to the budget."""
    stretches = [*fold.train, *fold.validation]
    labels = sorted({one.meta.get("label", "") for one in stretches} - {""})
    if len(labels) < 2:
        raise NotComputable("vibration recordings with at least two labels, each recorded twice")
    chosen = []
    for label in labels:
        own = [one for one in stretches if one.meta.get("label") == label]
        minutes = sum(one.duration_s for one in own) / 60
        chosen += own[:: max(1, round(minutes / recognition.minutes_per_label))]
    return chosen


def _windows(
    data: Evaluation,
    stretches: Sequence[Recording],
    signal: str,
    restored: list[np.ndarray] | None,
    recognition: Recognition,
) -> tuple[np.ndarray, pd.DataFrame]:
    """The features and the description of labelled windows. All signals get the same windows."""
    half = max(2, round(recognition.window_s * data.corpus.rate_hz / 2))
    per_block = max(1, round(BLOCK_S / recognition.window_s))
    features, rows = [], []
    for number, stretch in enumerate(stretches):
        true = data.signal(stretch)
        count = len(true) // (2 * half)
        if not count or not stretch.meta.get("label"):
            continue
        low = true[::2]
        known = {"low": low, "linear": interleave(low, linear(low, 2)), "high": true}
        samples = restored[number] if restored else known[signal]
        step = 1 if signal == "low" else 2
        rate_hz = step * data.corpus.rate_hz / 2
        features.append(window_features(samples, step * half, rate_hz, recognition)[:count])
        rows += [describe(stretch, 2 * half * (i - i % per_block)) for i in range(count)]
    if not rows:
        raise NotComputable("labelled vibration recordings longer than a window in every fold")
    return np.concatenate(features), pd.DataFrame(rows)


def _classify(task: tuple[np.ndarray, np.ndarray, np.ndarray, int, int]) -> np.ndarray:
    train, labels, test, trees, seed = task
    return RandomForestClassifier(trees, random_state=seed).fit(train, labels).predict(test)
