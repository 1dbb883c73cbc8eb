"""The paper's classifier: a linear soft-margin SVM, one class against the rest.

At the paper's C = 50,000, coordinate descent (scikit-learn's `LinearSVC`) stops far from the
optimum, so its results would describe the solver and not the features. An interior-point method
needs a few dozen steps whatever C is, and each is cheap because there are few features.
"""

import warnings
from typing import Self

import numpy as np
from scipy.linalg import lapack
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning

from analysis.errors import UserError

#: The duality gap, as a share of the objective, below which a problem counts as solved.
TOLERANCE = 1e-6
#: About how many rows from each side the first attempt uses.
FIRST_ROWS = 200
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
        solved = [_solve(rows * sign, self.c * copies, self.max_steps) for sign in signs]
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
    used = np.zeros(len(signed), dtype=bool)
    for side in (np.flatnonzero(signed[:, -1] > 0), np.flatnonzero(signed[:, -1] < 0)):
        used[side[:: max(1, len(side) // FIRST_ROWS)]] = True
    total_steps = 0
    while True:
        plane, steps, gap = _interior_point(signed[used], c[used], max_steps)
        total_steps += steps
        margins = np.where(used, np.inf, signed @ plane)
        if margins.min() >= 1:
            return plane, total_steps, gap
        nearest = np.argsort(margins, kind="stable")
        used[nearest[: max(FIRST_ROWS, min(np.sum(margins < 1), used.sum()))]] = True


def _interior_point(signed: np.ndarray, c: np.ndarray, max_steps: int) -> Solution:
    """Mehrotra's predictor-corrector method.

    The constraints are signed @ plane + loss − room = 1, with room and loss at least 0. Their
    multipliers are alpha and beta, which add up to C.
    """
    penalised = np.append(np.ones(signed.shape[1] - 1), 0.0)
    plane = np.zeros(signed.shape[1])
    point = np.array([np.full(len(c), 100.0), np.ones(len(c)), 0.01 * c, 0.99 * c])
    best, least_gap = plane, np.inf
    for step in range(max_steps + 1):
        room, loss, alpha, beta = point
        margins, pull = signed @ plane, alpha @ signed
        primal = penalised @ plane**2 / 2 + c @ np.maximum(0, 1 - margins)
        dual = alpha.sum() - penalised @ pull**2 / 2 - abs(pull[-1] * plane[-1])
        gap = float(abs(primal - dual) / primal)
        if gap < least_gap:
            best, least_gap = plane, gap
        # Once the products have vanished, what is left of the gap is rounding error, and it grows.
        products = point[:2] * point[2:]
        if gap <= TOLERANCE or step == max_steps or not products.sum() > TOLERANCE**2 * primal:
            break
        weight = 1 / (room / alpha + loss / beta)
        scaled = signed * np.sqrt(weight)[:, None]
        normal = scaled.T @ scaled + np.diag(penalised)
        factors, pivots, singular = lapack.dgetrf(normal)
        if singular:
            break
        target = -products
        for is_predictor in (True, False):
            shortfall = target[0] / alpha - target[1] / beta - (margins + loss - room - 1)
            residual = (weight * shortfall) @ signed + pull - penalised * plane
            turn, _ = lapack.dgetrs(factors, pivots, residual)
            more = weight * (shortfall - signed @ turn)
            slacks = ((target[0] - room * more) / alpha, (target[1] + loss * more) / beta)
            move = np.array([*slacks, more, -more])
            length = 1 / max(1, -(move / point).min() / 0.995)  # stop short of the boundary
            ahead = point + length * move
            if is_predictor:
                centring = (np.vdot(ahead[:2], ahead[2:]) / products.sum()) ** 3
                target += centring * products.mean() - move[:2] * move[2:]
        plane, point = plane + length * turn, ahead
    return best, step, least_gap
