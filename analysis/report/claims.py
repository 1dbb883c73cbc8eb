"""From a value and its interval to a verdict."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.report.paper import Claim

RESAMPLES = 2000
#: With fewer independent units than this, resampling says nothing about their spread.
FEWEST_UNITS = 3
#: Bounds for `estimate`.
UNBOUNDED, NOT_NEGATIVE, PERCENTAGE = (-math.inf, math.inf), (0.0, math.inf), (0.0, 100.0)
#: How `estimate` makes an interval, as a run's record says it.
INTERVAL_METHOD = "jackknife"
VERDICTS = ("replicated", "not replicated", "inconclusive", "not testable", "preview")


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% interval."""

    value: float
    low: float = math.nan
    high: float = math.nan
    #: The independent units, such as "16 participants".
    over: str = ""
    #: The public data sets behind the value, where it uses only some of its chapter's.
    datasets: tuple[str, ...] = ()
    #: If set, the value is only an indication, and a test of the claim needs this.
    needs: str = ""
    #: If set, the reason why the value gets no verdict, such as a short training budget.
    preview: str = ""


def estimate(
    units: ArrayLike,
    statistic: Callable[[np.ndarray], float] = np.mean,
    *,
    over: str = "participants",
    bounds: tuple[float, float] = UNBOUNDED,
) -> Estimate:
    """A statistic of independent units, one to a row, with its 95% interval.

    The interval is the jackknife's standard error times a quantile of Student's t, cut at the
    `bounds` that the statistic cannot pass. For a mean it is the usual t interval. The statistic
    should be smooth, as means and ratios are and a median is not. For a ratio of totals, give rows
    of (numerator, denominator) and `ratio_of_sums`. For a paired comparison, put both methods'
    values in each row.
    """
    rows = np.asarray(units, dtype=float)
    count, counted = len(rows), f"{len(rows)} {over}"
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(statistic(rows)) if count else math.nan
        if count < FEWEST_UNITS:
            return Estimate(value, over=counted, needs=f"at least {FEWEST_UNITS} {over}")
        without_one = [statistic(np.delete(rows, unit, axis=0)) for unit in range(count)]
    if not np.isfinite([value, *without_one]).all():
        return Estimate(value, over=counted, needs=f"more {over} for which the value is defined")
    margin = special.stdtrit(count - 1, 0.975) * math.sqrt((count - 1) * np.var(without_one))
    low, high = np.clip([value - margin, value + margin], *bounds)
    return Estimate(value, float(low), float(high), counted)


def bootstrap(
    units: ArrayLike,
    statistic: Callable[[np.ndarray], float] = np.mean,
    *,
    seed: int,
    over: str = "participants",
) -> Estimate:
    """As `estimate`, with a percentile interval. Prefer `estimate`: this one is too narrow."""
    rows = np.asarray(units, dtype=float)
    counted = f"{len(rows)} {over}"
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(statistic(rows)) if len(rows) else math.nan
        if len(rows) < FEWEST_UNITS:
            return Estimate(value, over=counted, needs=f"at least {FEWEST_UNITS} {over}")
        draws = np.random.default_rng(seed).integers(len(rows), size=(RESAMPLES, len(rows)))
        resampled = np.array([statistic(rows[draw]) for draw in draws])
    defined = resampled[np.isfinite(resampled)]
    if not math.isfinite(value) or len(defined) < 0.95 * RESAMPLES:
        return Estimate(value, over=counted, needs=f"more {over} for which the value is defined")
    low, high = np.percentile(defined, [2.5, 97.5])
    return Estimate(value, float(low), float(high), counted)


def ratio_of_sums(rows: np.ndarray) -> float:
    return float(rows[:, 0].sum() / rows[:, 1].sum())


def percent_of_sums(rows: np.ndarray) -> float:
    return 100 * ratio_of_sums(rows)


def judge(claim: Claim, estimate: Estimate, *, simulated: bool) -> str:
    """The verdict: does all of the interval meet the criterion, none of it, or a part?"""
    if simulated:
        return "preview"
    if estimate.needs or math.isnan(estimate.low) or math.isnan(estimate.high):
        return "not testable"
    if estimate.preview:
        return "preview"
    ends_that_meet = claim.met_by(estimate.low) + claim.met_by(estimate.high)
    return ("not replicated", "inconclusive", "replicated")[ends_that_meet]
