"""Match detections to true movements, and say what became of the rest."""

import numpy as np
import pandas as pd

#: The share of a true movement that a correct detection covers.
COVER = 0.5
ANY_OVERLAP = 0.0
TOLERANCE_S = 1e-6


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


def match(true: pd.DataFrame, found: pd.DataFrame, cover: float = COVER) -> np.ndarray:
    """For each true movement, the row of its detection, or -1.

    A pair is of one kind, and the detection covers `cover` of the movement. No row is used twice;
    the pairs that share most time go first.
    """
    i, j, shared_s = overlaps(true, found)
    length_s = (true["end_s"] - true["start_s"]).to_numpy()
    fits = _same_kind(true, found, i, j) & (shared_s >= cover * length_s[i] - TOLERANCE_S)
    partner, taken = np.full(len(true), -1), set()
    for pair in np.argsort(-shared_s.round(6), kind="stable"):
        if fits[pair] and partner[i[pair]] < 0 and j[pair] not in taken:
            partner[i[pair]] = j[pair]
            taken.add(j[pair])
    return partner


def counts(true: pd.DataFrame, found: pd.DataFrame, cover: float = COVER) -> np.ndarray:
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
    half_s = COVER * (true["end_s"] - true["start_s"]).to_numpy() - TOLERANCE_S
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
