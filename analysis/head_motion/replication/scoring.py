"""Match detections to true movements, and say what became of the rest."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.head_motion.method.movements import lengths_s

TOLERANCE_S = 1e-6


class Cover(NamedTuple):
    """The least time that a correct detection and its true movement share, as a part of each."""

    of_true: float
    of_found: float


#: The rule of the claims, a looser one, and one that a needlessly long detection fails.
HALF, ANY_OVERLAP, BOTH_HALVES = Cover(0.5, 0), Cover(0, 0), Cover(0.5, 0.5)
MOVEMENT_OUTCOMES = ("correct", "merged", "confused", "split", "partial", "missed")
DETECTION_OUTCOMES = ("correct", "fragment", "confused", "small", "spurious")


def overlaps(true: pd.DataFrame, found: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every pair that shares time: its row in `true`, its row in `found`, and the seconds.

    Both tables are in order of time, and no movement lies inside another of its table.
    """
    true_start, true_end = true["start_s"].to_numpy(), true["end_s"].to_numpy()
    start, end = found["start_s"].to_numpy(), found["end_s"].to_numpy()
    first, stop = np.searchsorted(end, true_start, "right"), np.searchsorted(start, true_end)
    pairs = [(row, other) for row in range(len(true)) for other in range(first[row], stop[row])]
    i, j = np.array(pairs, dtype=int).reshape(-1, 2).T
    shared_s = np.minimum(true_end[i], end[j]) - np.maximum(true_start[i], start[j])
    real = shared_s > TOLERANCE_S
    return i[real], j[real], shared_s[real]


def match(true: pd.DataFrame, found: pd.DataFrame, cover: Cover = HALF) -> np.ndarray:
    """For each true movement, the row of its detection, or -1.

    A pair is of one kind, and shares the time that `cover` asks for. No row is used twice;
    the pairs that share most time go first.
    """
    i, j, shared_s = overlaps(true, found)
    least_s = np.maximum(cover.of_true * lengths_s(true)[i], cover.of_found * lengths_s(found)[j])
    fits = _same_kind(true, found, i, j) & (shared_s >= least_s - TOLERANCE_S)
    partner, taken = np.full(len(true), -1), set()
    for pair in np.argsort(-shared_s.round(6), kind="stable"):
        if fits[pair] and partner[i[pair]] < 0 and j[pair] not in taken:
            partner[i[pair]] = j[pair]
            taken.add(j[pair])
    return partner


def counts(true: pd.DataFrame, found: pd.DataFrame, cover: Cover = HALF) -> np.ndarray:
    """The numbers of correct detections, of true movements and of detections."""
    return np.array([(match(true, found, cover) >= 0).sum(), len(true), len(found)])


def rates(totals: np.ndarray) -> dict[str, float]:
    """The paper's equations 8 and 9, and their harmonic mean, from `counts`."""
    correct, true, found = totals
    return {
        "recall_percent": 100 * correct / true if true else np.nan,
        "precision_percent": 100 * correct / found if found else np.nan,
        "f1_percent": 200 * correct / (true + found) if true + found else np.nan,
    }


def judge_movements(true: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    """The true movements, each with its `outcome` and, as `found_...`, its detection's columns."""
    partner = match(true, found)
    i, j, shared_s = overlaps(true, found)
    same = _same_kind(true, found, i, j)
    half_s = HALF.of_true * lengths_s(true) - TOLERANCE_S
    rows = np.arange(len(true))
    own_s = np.bincount(i[same], shared_s[same], len(true))
    other_s = np.bincount(i[~same], shared_s[~same], len(true))
    outcomes = {
        "correct": partner >= 0,
        "merged": np.isin(rows, i[same & (shared_s >= half_s[i])]),
        "confused": other_s > own_s,
        "split": np.bincount(i, minlength=len(true)) > 1,
        "partial": own_s > 0,
    }
    partners = found.reset_index(drop=True).reindex(partner).add_prefix("found_")
    judged = true.reset_index(drop=True).join(partners.reset_index(drop=True))
    return judged.assign(outcome=np.select(list(outcomes.values()), list(outcomes), "missed"))


def judge_detections(true: pd.DataFrame, found: pd.DataFrame, small: pd.DataFrame) -> pd.DataFrame:
    """The detections, each with its `outcome`."""
    i, j, _ = overlaps(true, found)
    rows = np.arange(len(found))
    outcomes = {
        "correct": np.isin(rows, match(true, found)),
        "fragment": np.isin(rows, j[_same_kind(true, found, i, j)]),
        "confused": np.isin(rows, j),
        "small": np.isin(rows, overlaps(small, found)[1]),
    }
    outcome = np.select(list(outcomes.values()), list(outcomes), "spurious")
    return found.reset_index(drop=True).assign(outcome=outcome)


def _same_kind(true: pd.DataFrame, found: pd.DataFrame, i: np.ndarray, j: np.ndarray) -> np.ndarray:
    return true["motion"].to_numpy()[i] == found["motion"].to_numpy()[j]
