"""The paper's classifier: a linear soft-margin SVM, one class against the rest.

At the paper's C = 50,000, coordinate descent (scikit-learn's `LinearSVC`) stops far from the
optimum, so its results would describe the solver and not the features. An interior-point method
needs a few dozen steps whatever C is, and each is cheap because there are few features.
"""

import warnings
from typing import Self

import numpy as np
from numba import njit
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning

from analysis.errors import UserError

#: The duality gap, as a share of the objective, below which a problem counts as solved.
TOLERANCE = 1e-6
#: About how many rows from each side the first attempt uses.
FIRST_ROWS = 80
#: Keeps the least-squares guess at a plane solvable where features are constant or repeat.
RIDGE = 0.01
#: The plane (w, b), the steps taken and the duality gap.
Solution = tuple[np.ndarray, int, float]


class LinearSVM(ClassifierMixin, BaseEstimator):
    """Minimises `w·w/2 + C Σ max(0, 1 − y (w·x + b))` for each class, with b not penalised.

    After `fit`, `steps_` and `gaps_` hold each class's iterations and relative duality gap.
    """

    def __init__(self, c: float = 50_000.0, max_steps: int = 200) -> None:
        self.c = c
        self.max_steps = max_steps

    def fit(self, features: np.ndarray, labels: np.ndarray) -> Self:
        self.classes_, codes = np.unique(labels, return_inverse=True)
        if len(self.classes_) < 2:
            raise UserError("A classifier needs at least two classes. Label another activity.")
        # Windows without a peak repeat. Each is kept once, with the penalty of all its copies.
        distinct, copies = np.unique(np.column_stack([codes, features]), axis=0, return_counts=True)
        rows = np.column_stack([distinct[:, 1:], np.ones(len(distinct))])
        signs = (np.where(distinct[:, :1] == code, 1, -1) for code in range(len(self.classes_)))
        penalties = float(self.c) * copies
        solved = [_solve(rows * sign, penalties, self.max_steps) for sign in signs]
        planes, self.steps_, self.gaps_ = (np.array(part) for part in zip(*solved, strict=True))
        self.coef_, self.intercept_ = planes[:, :-1], planes[:, -1]
        if unsolved := np.count_nonzero(self.gaps_ > TOLERANCE):
            message = f"The SVM did not converge for {unsolved} of {len(planes)} classes."
            warnings.warn(message, ConvergenceWarning, stacklevel=2)
        return self

    def decision_function(self, features: np.ndarray) -> np.ndarray:
        return features @ self.coef_.T + self.intercept_

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self.classes_[self.decision_function(features).argmax(axis=1)]


def _solve(signed: np.ndarray, c: np.ndarray, max_steps: int) -> Solution:
    """Solve for rows of y (x, 1), each with its own penalty.

    Rows beyond the margin do not move the plane. So start with a few from each side, and add
    those that fall inside the margin until there are none.
    """
    used, total_steps = _first_rows(signed), 0
    while True:
        plane, steps, gap = _interior_point(signed[used], c[used], max_steps)
        total_steps += steps
        margins = np.where(used, np.inf, signed @ plane)
        if margins.min() >= 1:
            return plane, total_steps, gap
        nearest = np.argsort(margins, kind="stable")
        used[nearest[: max(FIRST_ROWS, min(np.sum(margins < 1), used.sum()))]] = True


def _first_rows(signed: np.ndarray) -> np.ndarray:
    """Mostly those that a least-squares plane fits worst.

    The choice does not move the optimum. It can break ties between classes whose optimum is w = 0.
    """
    used = np.zeros(len(signed), dtype=bool)
    sides = np.flatnonzero(signed[:, -1] > 0), np.flatnonzero(signed[:, -1] < 0)
    samples = [signed[side[:: max(1, len(side) // (2 * FIRST_ROWS))]] for side in sides]
    normal = sum(one.T @ one / len(one) for one in samples) + RIDGE * np.eye(signed.shape[1])
    margins = signed @ np.linalg.solve(normal, sum(one.mean(axis=0) for one in samples))
    spread = FIRST_ROWS // 4
    for side in sides:
        used[side[np.argsort(margins[side], kind="stable")[: FIRST_ROWS - spread]]] = True
        used[side[:: max(1, len(side) // spread)]] = True
    return used


@njit(cache=True, error_model="numpy")
def _interior_point(signed: np.ndarray, c: np.ndarray, max_steps: int) -> Solution:
    """Mehrotra's predictor-corrector method.

    The constraints are signed @ plane + loss − room = 1, with room and loss at least 0. Their
    multipliers are alpha and beta, which add up to C.
    """
    count, size = signed.shape
    penalised = np.append(np.ones(size - 1), 0.0)
    plane, scaled = np.zeros(size), np.empty((count, size))
    room, loss, alpha, beta = np.full(count, 100.0), np.ones(count), 0.01 * c, 0.99 * c
    best, least_gap = plane, np.inf
    for step in range(max_steps + 1):
        margins, pull = signed @ plane, alpha @ signed
        primal = penalised @ plane**2 / 2 + c @ np.maximum(0.0, 1 - margins)
        dual = alpha.sum() - penalised @ pull**2 / 2 - abs(pull[-1] * plane[-1])
        gap = abs(primal - dual) / primal
        if gap < least_gap:
            best, least_gap = plane, gap
        # Once the products have vanished, what is left of the gap is rounding error, and it grows.
        products = room @ alpha + loss @ beta
        if gap <= TOLERANCE or step == max_steps or not products > TOLERANCE**2 * primal:
            break
        weight = 1 / (room / alpha + loss / beta)
        for row in range(count):
            for column in range(size):
                scaled[row, column] = weight[row] * signed[row, column]
        try:
            lower = np.linalg.cholesky(scaled.T @ signed + np.diag(penalised))
        except Exception:  # singular to rounding; numba can catch nothing narrower
            break
        for_room, for_loss = -room * alpha, -loss * beta
        for is_predictor in (True, False):
            shortfall = for_room / alpha - for_loss / beta - (margins + loss - room - 1)
            turn = _substitute(lower, shortfall @ scaled + pull - penalised * plane)
            more = weight * (shortfall - signed @ turn)
            to_room, to_loss = (for_room - room * more) / alpha, (for_loss + loss * more) / beta
            fall = 0.995  # stop short of the boundary
            for i in range(count):
                fall = max(fall, -to_room[i] / room[i], -to_loss[i] / loss[i])
                fall = max(fall, -more[i] / alpha[i], more[i] / beta[i])
            length = 0.995 / fall
            slacks = (room + length * to_room, loss + length * to_loss)
            multipliers = (alpha + length * more, beta - length * more)
            if is_predictor:
                ahead = slacks[0] @ multipliers[0] + slacks[1] @ multipliers[1]
                centre = (ahead / products) ** 3 * products / (2 * count)
                for_room += centre - to_room * more
                for_loss += centre + to_loss * more
        plane, (room, loss), (alpha, beta) = plane + length * turn, slacks, multipliers
    return best, step, least_gap


@njit(cache=True, error_model="numpy")
def _substitute(lower: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Solve lower @ lower.T @ y = x, in place. Compiled code cannot call SciPy for it."""
    for i in range(len(x)):
        x[i] /= lower[i, i]
        for j in range(i + 1, len(x)):
            x[j] -= lower[j, i] * x[i]
    for i in range(len(x) - 1, -1, -1):
        for j in range(i + 1, len(x)):
            x[i] -= lower[j, i] * x[j]
        x[i] /= lower[i, i]
    return x
