"""Our variant: a linear model on several lags of each signal, with a prediction interval.

It has no fitted time constant, no category and no pinning.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.heart_rate.method import network
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.parameters import Training
from analysis.heart_rate.method.uptake import REST, demand, lagged

TIME_CONSTANTS_S = (15.0, 45.0, 135.0, 600.0)
#: A starting rate above rest enters twice: as it is, and fading with this time constant.
FADE_S = 120.0
COVERAGE = 0.9


@dataclass(frozen=True)
class LagModel:
    inputs: tuple[str, ...]
    #: Whether it is told the starting rate, or the resting rate alone.
    with_start: bool
    network: network.Network
    #: Half the width of the interval. NaN with one training person, who cannot be held out.
    margin_bpm: float

    def predict(self, walk: Walk, *, settled: bool = False) -> np.ndarray:
        """Heart rate; if `settled`, with each window's pace kept until every lag has caught up."""
        matrix = _matrix(walk, self.inputs, self.with_start, settled)
        return baseline_bpm(walk) + self.network.predict(matrix)


def train(walks: Sequence[Walk], inputs: tuple[str, ...], with_start: bool) -> LagModel:
    """The margin covers COVERAGE of the errors made when each training person is held out."""
    matrix = np.vstack([_matrix(walk, inputs, with_start) for walk in walks])
    rise = np.concatenate([walk.measured_bpm - baseline_bpm(walk) for walk in walks])
    people = np.unique([walk.participant for walk in walks], return_inverse=True)[1]
    person = np.repeat(people, [len(walk.measured_bpm) for walk in walks])
    matrix, person, rise = (one[np.isfinite(rise)] for one in (matrix, person, rise))

    def fitted(rows: np.ndarray | slice) -> network.Network:
        return network.train(matrix[rows], rise[rows], Training(hidden_units=0), seed=0)

    margin_bpm = np.nan
    if people.max() > 0:
        held_out = (person == one for one in range(people.max() + 1))
        errors = [fitted(~rows).predict(matrix[rows]) - rise[rows] for rows in held_out]
        margin_bpm = np.quantile(np.abs(np.concatenate(errors)), COVERAGE)
    return LagModel(inputs, with_start, fitted(slice(None)), float(margin_bpm))


def baseline_bpm(walk: Walk) -> float:
    return walk.start_bpm if np.isnan(walk.resting_bpm) else walk.resting_bpm


def _matrix(
    walk: Walk, inputs: tuple[str, ...], with_start: bool, settled: bool = False
) -> np.ndarray:
    """Speed is left out: on the level it repeats the demand, and would take half of its weight."""
    columns = walk.columns
    signals = [demand(columns) - REST]
    signals += [columns[name] for name in inputs if name != "speed_mps"]
    lags = [
        one if settled else lagged(one, columns["step_s"], columns["pause_s"], tau_s, tau_s)
        for one in map(np.ascontiguousarray, signals)
        for tau_s in TIME_CONSTANTS_S
    ]
    if with_start:
        above_rest = np.full(len(lags[0]), walk.start_bpm - baseline_bpm(walk))
        elapsed_s = columns["time_s"] - columns["time_s"][0]
        lags += [above_rest, above_rest * np.exp(-elapsed_s / FADE_S)]
    return np.column_stack(lags)
