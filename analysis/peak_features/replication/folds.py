"""Which windows train and which test. A split is a pair of masks over a table of windows."""

import numpy as np
import pandas as pd
from sklearn.model_selection import StratifiedKFold

from analysis.errors import NotComputable
from analysis.peak_features.method.parameters import Evaluation
from analysis.peak_features.replication.corpus import consecutive_parts

Split = tuple[np.ndarray, np.ndarray]


def shuffled_folds(windows: pd.DataFrame, folds: int, seed: int) -> list[Split]:
    """Windows dealt out at random. They overlap, so a test window's samples also train."""
    dealt = StratifiedKFold(folds, shuffle=True, random_state=seed).split(windows, windows["label"])
    tests = [np.isin(np.arange(len(windows)), test) for _, test in dealt]
    return [(~test, test) for test in tests]


def blocked_folds(windows: pd.DataFrame, folds: int) -> list[Split]:
    """Each fold tests one consecutive part of every person's every activity.

    Training windows keep a window's length away from it on both sides. So the two share no
    sample, not even through the moving mean that a window's peaks are measured from. Only the
    mean that the host holds while an axis has no peak reaches further, unless the stream starts
    afresh in each part.
    """
    parts = consecutive_parts(windows, folds)
    guard_s = windows["end_s"] - windows["start_s"]
    splits = []
    for fold in range(folds):
        tested = windows[parts == fold].groupby("stretch")
        start_s = windows["stretch"].map(tested["start_s"].min())
        end_s = windows["stretch"].map(tested["end_s"].max())
        near = (windows["end_s"] + guard_s > start_s) & (windows["start_s"] - guard_s < end_s)
        splits.append((~near.to_numpy(), parts == fold))
    return splits


def chosen_folds(windows: pd.DataFrame, evaluation: Evaluation, seed: int) -> list[Split]:
    if evaluation.fold_kind == "shuffled":
        return shuffled_folds(windows, evaluation.folds, seed)
    return blocked_folds(windows, evaluation.folds)


def thinned(windows: pd.DataFrame, splits: list[Split], step: int) -> list[Split]:
    """The splits, training on every `step`-th of each person's windows of each activity."""
    pairs = windows.groupby(["participant", "label"], sort=False).ngroup().to_numpy()
    numbers = (pd.Series(train).groupby(pairs).cumsum().to_numpy() - 1 for train, _ in splits)
    return [
        (train & (n % step == 0), test) for n, (train, test) in zip(numbers, splits, strict=True)
    ]


def large_enough(windows: pd.DataFrame, folds: int) -> np.ndarray:
    """The windows of a person's activity if every blocked fold can both train and test it."""
    masks = pd.DataFrame(np.vstack(blocked_folds(windows, folds)).T, index=windows.index)
    present = masks.groupby([windows["participant"], windows["label"]]).transform("any")
    return present.all(axis=1).to_numpy()


def classifiable(windows: pd.DataFrame, folds: int) -> pd.DataFrame:
    """The windows that are `large_enough`, of the people who then still have two activities."""
    kept = windows[large_enough(windows, folds)]
    kept = kept[kept.groupby("participant")["label"].transform("nunique") >= 2]
    if kept.empty:
        raise NotComputable(f"at least two labelled activities, {long_enough(folds)}")
    return kept


def long_enough(folds: int) -> str:
    return f"each long enough for {folds} folds that share no sample"


def shared(windows: pd.DataFrame) -> pd.DataFrame:
    """The windows of the activities that everyone did."""
    people = windows.groupby("label")["participant"].transform("nunique")
    return windows[people == windows["participant"].nunique()]


def people_splits(windows: pd.DataFrame, folds: int) -> dict[str, list[Split]]:
    """Training on one's own, everyone's and the others' data. Each tests every window once."""
    blocked = blocked_folds(windows, folds)
    people = [(windows["participant"] == one).to_numpy() for one in windows["participant"].unique()]
    return {
        "own": [(train & one, test & one) for one in people for train, test in blocked],
        "all": blocked,
        "others": [(~one, one) for one in people],
    }
