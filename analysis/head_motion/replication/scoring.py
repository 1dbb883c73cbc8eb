"""Match detections to true movements, and say what became of the rest."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.head_motion.method.movements import MOTIONS, lengths_s

TOLERANCE_S = 1e-6


class Cover(NamedTuple):
    """The least time that a correct detection and its true movement share, as a part of each."""

    of_true: float
    of_found: float


#: The rule of the claims, a looser one, and one that a needlessly long detection fails.
HALF, ANY_OVERLAP, BOTH_HALVES = Cover(0.5, 0), Cover(0, 0), Cover(0.5, 0.5)
#: The values of the parameter `correct_if`.
COVERS = {"half": HALF, "overlap": ANY_OVERLAP}
#: The two rules under which the detectors are compared.
MATCHES = {"half": HALF, "strict": BOTH_HALVES}
MOVEMENT_OUTCOMES = ("correct", "merged", "confused", "split", "partial", "missed")
DETECTION_OUTCOMES = ("correct", "fragment", "confused", "small", "spurious")


def as_spans(movements: pd.DataFrame) -> np.ndarray:
    """A row (start_s, end_s, place in `MOTIONS`) for each movement."""
    kinds = [MOTIONS.index(motion) for motion in movements["motion"].tolist()]
    return np.column_stack([movements["start_s"].to_numpy(), movements["end_s"].to_numpy(), kinds])


def overlaps(true: pd.DataFrame, found: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every pair that shares time: its row in `true`, its row in `found`, and the seconds.

    Both tables are in order of time, and no movement lies inside another of its table.
    """
    return _overlaps(as_spans(true), as_spans(found))


def match(true: pd.DataFrame, found: pd.DataFrame, cover: Cover = HALF) -> np.ndarray:
    """For each true movement, the row of its detection, or -1.

    A pair is of one kind, and shares the time that `cover` asks for. No row is used twice;
    the pairs that share most time go first.
    """
    return match_spans(as_spans(true), as_spans(found), cover)


def match_spans(true: np.ndarray, found: np.ndarray, cover: Cover) -> np.ndarray:
    """As `match`, for the rows of `as_spans`."""
    i, j, shared_s = _overlaps(true, found)
    true_s, found_s = true[i, 1] - true[i, 0], found[j, 1] - found[j, 0]
    least_s = np.maximum(cover.of_true * true_s, cover.of_found * found_s)
    fits = (true[i, 2] == found[j, 2]) & (shared_s >= least_s - TOLERANCE_S)
    order = np.argsort(-shared_s[fits].round(6), kind="stable")
    partner, taken = [-1] * len(true), set()
    for row, other in zip(i[fits][order].tolist(), j[fits][order].tolist(), strict=True):
        if partner[row] < 0 and other not in taken:
            partner[row] = other
            taken.add(other)
    return np.array(partner, dtype=int)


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


def judge_movements(true: pd.DataFrame, found: pd.DataFrame, cover: Cover = HALF) -> pd.DataFrame:
    """The true movements, each with its `outcome` and, as `found_...`, its detection's columns."""
    partner = match(true, found, cover)
    i, j, shared_s = overlaps(true, found)
    same = _same_kind(true, found, i, j)
    least_s = cover.of_true * lengths_s(true) - TOLERANCE_S
    rows = np.arange(len(true))
    own_s = np.bincount(i[same], shared_s[same], len(true))
    other_s = np.bincount(i[~same], shared_s[~same], len(true))
    outcomes = {
        "correct": partner >= 0,
        "merged": np.isin(rows, i[same & (shared_s >= least_s[i])]),
        "confused": other_s > own_s,
        "split": np.bincount(i, minlength=len(true)) > 1,
        "partial": own_s > 0,
    }
    partners = found.reset_index(drop=True).reindex(partner).add_prefix("found_")
    judged = true.reset_index(drop=True).join(partners.reset_index(drop=True))
    return judged.assign(outcome=np.select(list(outcomes.values()), list(outcomes), "missed"))


def judge_detections(
    true: pd.DataFrame, found: pd.DataFrame, small: pd.DataFrame, cover: Cover = HALF
) -> pd.DataFrame:
    """The detections, each with its `outcome`."""
    i, j, _ = overlaps(true, found)
    rows = np.arange(len(found))
    outcomes = {
        "correct": np.isin(rows, match(true, found, cover)),
        "fragment": np.isin(rows, j[_same_kind(true, found, i, j)]),
        "confused": np.isin(rows, j),
        "small": np.isin(rows, overlaps(small, found)[1]),
    }
    outcome = np.select(list(outcomes.values()), list(outcomes), "spurious")
    return found.reset_index(drop=True).assign(outcome=outcome)


def concerning(
    true: pd.DataFrame, kept: np.ndarray, judged: pd.DataFrame, cover: Cover
) -> np.ndarray:
    """Which judged detections still count if only the `kept` true movements do.

    One that matches another movement, or lies only on rotations that are not kept, is left out.
    """
    rows = np.arange(len(judged))
    touching = np.isin(rows, overlaps(true[kept], judged)[1])
    taken = np.isin(rows, match(true, judged, cover)[~kept])
    return (touching & ~taken) | (judged["outcome"] == "spurious").to_numpy()


def _same_kind(true: pd.DataFrame, found: pd.DataFrame, i: np.ndarray, j: np.ndarray) -> np.ndarray:
    return true["motion"].to_numpy()[i] == found["motion"].to_numpy()[j]


def _overlaps(true: np.ndarray, found: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    first = np.searchsorted(found[:, 1], true[:, 0], "right")
    sizes = np.maximum(np.searchsorted(found[:, 0], true[:, 1]) - first, 0)
    i = np.repeat(np.arange(len(true)), sizes)
    j = np.arange(len(i)) + (first + sizes - sizes.cumsum())[i]
    shared_s = np.minimum(true[i, 1], found[j, 1]) - np.maximum(true[i, 0], found[j, 0])
    real = shared_s > TOLERANCE_S
    return i[real], j[real], shared_s[real]
