"""Our model for hills: heart rate above rest, linear in four kinds of effort, each at several lags.

It needs only speed and gradient. So it can learn the level from many people's walks, and slopes
from other recordings, whose resting rate need not be known.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.heart_rate.method import calibration
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.lags import COVERAGE, TIME_CONSTANTS_S, baseline_bpm
from analysis.heart_rate.method.uptake import lagged

#: Effort grows with the square of speed up to here, and then in step with it, as in running.
RUNNING_MPS = 2.0
#: A steeper descent is taken to be no easier than this one.
EASIEST_GRADIENT = -0.1
#: The penalty on each squared weight of a standardised input, beside the squared errors.
RIDGE = 1.0
#: The lengths of calibration whose errors a model keeps. 0 is none.
CALIBRATIONS_S = (0.0, 60.0, 120.0, 180.0, 300.0, 600.0)


class Spread(NamedTuple):
    """The errors made when each training person is held out. NaN where there are none."""

    mae_bpm: float
    #: Half the width of the interval that holds COVERAGE of them.
    margin_bpm: float


@dataclass(frozen=True)
class SlopeModel:
    #: In bpm for each lag of each of `efforts`. The last is the rise from rest to standing.
    weights: np.ndarray
    #: For each of CALIBRATIONS_S.
    spreads: list[Spread]
    after_earlier: Spread
    #: The resting rate that fits each person of the `extra` walks.
    resting_bpm: dict[str, float]

    def predict(self, walk: Walk, *, settled: bool = False) -> np.ndarray:
        """Heart rate; if `settled`, with each window's pace kept until every lag has caught up."""
        return baseline_bpm(walk) + _matrix(walk, settled) @ self.weights

    def spread(self, calibrate_s: float) -> Spread:
        """That of the longest measured calibration that is no longer than this one."""
        pairs = zip(CALIBRATIONS_S, self.spreads, strict=True)
        measured = [one for s, one in pairs if s <= calibrate_s and np.isfinite(one.mae_bpm)]
        return measured[-1] if measured else self.spreads[0]


def efforts(walk: Walk) -> np.ndarray:
    """A row each for walking (m²/s²), and for running, climbing and descending (m/s)."""
    speed_mps, gradient = walk.columns["speed_mps"], walk.columns.get("gradient", 0.0)
    return np.array(
        [
            np.minimum(speed_mps, RUNNING_MPS) ** 2,
            np.maximum(speed_mps - RUNNING_MPS, 0),
            speed_mps * np.maximum(gradient, 0),
            speed_mps * -np.clip(gradient, EASIEST_GRADIENT, 0),
        ]
    )


def train(walks: Sequence[Walk], extra: Sequence[Walk] = ()) -> SlopeModel:
    """Every person weighs the same. Those of `extra` have their resting rate fitted as well."""
    fitted = list(dict.fromkeys(walk.participant for walk in extra))
    people = list(dict.fromkeys(walk.participant for walk in walks))
    matrices = {walk: _matrix(walk) for walk in (*walks, *extra)}
    rises = {walk: walk.measured_bpm - baseline_bpm(walk) for walk in walks}
    rises |= {walk: walk.measured_bpm for walk in extra}
    windows = sum(np.isfinite(rises[walk]).sum() for walk in walks) / len(people)

    def moments(own: list[Walk], levels: np.ndarray) -> np.ndarray:
        """One person's mean products of inputs and target, which are all that a fit needs."""
        matrix = np.vstack([matrices[walk] for walk in own])
        rise = np.concatenate([rises[walk] for walk in own])
        rows = np.c_[matrix, np.tile(levels, (len(rise), 1)), rise][np.isfinite(rise)]
        return windows * rows.T @ rows / len(rows)

    own = {name: moments(_by(name, walks), np.zeros(len(fitted))) for name in people}
    lent = [moments(_by(name, extra), np.equal(fitted, name)) for name in fitted]
    lags = matrices[walks[0]].shape[1] - 1

    def solved(without: str | None) -> np.ndarray:
        return _ridge(np.sum([*(own[one] for one in people if one != without), *lent], 0), lags)

    held_out = {name: solved(name)[: lags + 1] for name in people if len(people) > 1}
    tested = [walk for walk in walks if walk.participant in held_out]
    errors = [matrices[walk] @ held_out[walk.participant] - rises[walk] for walk in tested]
    calibrated = [
        [calibration.errors_after(one, walk, s) for one, walk in zip(errors, tested, strict=True)]
        for s in CALIBRATIONS_S[1:]
    ]
    weights = solved(None)
    return SlopeModel(
        weights[: lags + 1],
        [_spread(one) for one in (errors, *calibrated)],
        _spread(calibration.errors_after_earlier(errors, tested)),
        dict(zip(fitted, weights[lags + 1 :].tolist(), strict=True)),
    )


def _by(participant: str, walks: Sequence[Walk]) -> list[Walk]:
    return [walk for walk in walks if walk.participant == participant]


def _matrix(walk: Walk, settled: bool = False) -> np.ndarray:
    step_s, pause_s = walk.columns["step_s"], walk.columns["pause_s"]
    columns = [
        effort if settled else lagged(effort, step_s, pause_s, tau_s, tau_s)
        for effort in efforts(walk)
        for tau_s in TIME_CONSTANTS_S
    ]
    return np.column_stack([*columns, np.ones(len(step_s))])


def _ridge(moments: np.ndarray, lags: int) -> np.ndarray:
    """Only the lags are penalised. One that never varies, as climb on the level, gets 0."""
    count = moments[lags, lags]
    variance = np.diag(moments)[:lags] / count - (moments[lags, :lags] / count) ** 2
    penalty = np.zeros(len(moments) - 1)
    penalty[:lags] = RIDGE * np.where(variance > 1e-12, variance, 1.0)
    return np.linalg.solve(moments[:-1, :-1] + np.diag(penalty), moments[:-1, -1])


def _spread(errors: list[np.ndarray]) -> Spread:
    sizes = np.abs(np.concatenate([[], *errors]))
    sizes = sizes[np.isfinite(sizes)]
    if not len(sizes):
        return Spread(np.nan, np.nan)
    return Spread(float(sizes.mean()), float(np.quantile(sizes, COVERAGE)))
