"""From the sums of each block to pooled errors, and to comparisons with an interval."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.report.claims import NOT_NEGATIVE, UNBOUNDED, Estimate, estimate, ratio_of_sums
from analysis.upsampling.replication.evaluation import Evaluation, independent_units

#: A measure is a column of sums over a column of counts.
MAE, LSD = ("error", "samples"), ("distortion", "frames")
SENSORS = {"acc": "accelerometer", "gyr": "gyroscope"}


def pooled(blocks: pd.DataFrame, *by: str, measure: tuple[str, str] = MAE) -> pd.DataFrame:
    """A measure over all samples, with a row for each group and a column for each method."""
    sums = blocks.groupby([*by, "method"], sort=False)[list(measure)].sum()
    return (sums[measure[0]] / sums[measure[1]]).unstack().sort_index()


def gains(errors: pd.DataFrame) -> pd.DataFrame:
    """Each method's reduction of error from Linear, in percent. NaN where Linear has no error."""
    return 100 * (1 - errors.div(errors["linear"].where(errors["linear"] > 0), axis=0))


def of_sensor(data: Evaluation, sensor: str) -> pd.DataFrame:
    return data.scores[data.scores["sensor"] == sensor]


def reduction(rows: np.ndarray) -> float:
    return 100 * (1 - ratio_of_sums(rows))


BOUNDS: dict[Callable[..., float], tuple[float, float]] = {
    reduction: (-np.inf, 100),
    ratio_of_sums: NOT_NEGATIVE,
}


def compare(
    data: Evaluation,
    blocks: pd.DataFrame,
    methods: tuple[str, str],
    statistic: Callable[[np.ndarray], float] = reduction,
    column: str = "error",
) -> Estimate:
    """A statistic of two methods' sums, paired by independent unit."""
    over, columns = independent_units(blocks)
    units = blocks.groupby([*columns, "method"])[column].sum().unstack()[list(methods)]
    bounds = BOUNDS.get(statistic, UNBOUNDED)
    return qualified(estimate(units, statistic, over=over, bounds=bounds), data)


def qualified(estimate: Estimate, data: Evaluation) -> Estimate:
    """The estimate with the data behind it, and the reason if it deserves no verdict."""
    datasets = tuple(dict.fromkeys(one.dataset for one in data.test))
    return replace(estimate, datasets=datasets, preview=data.shortfall)
