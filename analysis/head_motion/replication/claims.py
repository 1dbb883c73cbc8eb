"""The paper's five claims, each with its interval."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.head_motion.replication.optical import Optical
from analysis.head_motion.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, PERCENTAGE, Estimate, estimate, ratio_of_sums

#: A claim that rests on fewer movements than this is not testable.
FEWEST_MOVEMENTS = 20


def claim_h1(study: Study) -> Estimate:
    return share_correct(study, study.movements, "true movements")


def claim_h2(study: Study) -> Estimate:
    precision = share_correct(study, study.detections, "detections")
    return _enough(precision, len(study.movements), "true movements")


def claim_h3(study: Study) -> Estimate:
    turns = hits(study.movements, "yaw")
    what = "correctly detected turns with a true direction"
    right = _mean(study, turns, direction_percent(turns), what)
    if right.high < 50:  # worse than a coin, which only a mounting that nothing checked explains
        return replace(right, needs="the right `side` and `forward`: most turns come out reversed")
    return right


def claim_h4(study: Study | Optical) -> Estimate:
    return _tilt_error(study, "pitch")


def claim_h5(study: Study | Optical) -> Estimate:
    return _tilt_error(study, "roll")


def share_correct(study: Study, table: pd.DataFrame, what: str) -> Estimate:
    """Recall if the table holds true movements, and precision if it holds detections."""
    return _mean(study, table, correct_percent(table), what)


def hits(movements: pd.DataFrame, motion: str) -> pd.DataFrame:
    """The true movements of one kind that were detected correctly."""
    return movements[(movements["motion"] == motion) & (movements["outcome"] == "correct")]


def correct_percent(table: pd.DataFrame) -> pd.Series:
    """100 for each correct row and 0 for the others."""
    return 100.0 * (table["outcome"] == "correct")


def direction_percent(found: pd.DataFrame) -> pd.Series:
    """100 where the direction is right, 0 where it is wrong, and NaN where the truth has none."""
    right = 100.0 * (found["direction"] == found["found_direction"])
    return right.where(found["direction"] != "")


def error_deg(found: pd.DataFrame, column: str = "angle_deg") -> pd.Series:
    return (found[column] - found[f"found_{column}"]).abs()


def _tilt_error(study: Study | Optical, motion: str) -> Estimate:
    tilts = study.tilts(motion)
    what = f"correctly detected {motion} movements with a true angle"
    error = _mean(study, tilts, tilts["error_deg"], what, NOT_NEGATIVE)
    return replace(error, over=f"{error.over}, with {tilts['error_deg'].count()} movements")


def _mean(
    study: Study | Optical,
    table: pd.DataFrame,
    values: pd.Series,
    what: str,
    bounds: tuple[float, float] = PERCENTAGE,
) -> Estimate:
    """The mean of a value for each row, over all the rows that have one."""
    over, columns = study.units
    rows = table.assign(value=values).dropna(subset="value")
    units = rows.groupby(columns)["value"].agg(["sum", "count"])
    mean = estimate(units, ratio_of_sums, over=over, bounds=bounds)
    return _enough(replace(mean, datasets=study.datasets), len(rows), what)


def _enough(value: Estimate, count: int, what: str) -> Estimate:
    if count >= FEWEST_MOVEMENTS:
        return value
    needs = f"at least {FEWEST_MOVEMENTS} {what}, and these data have {count}"
    return replace(value, low=np.nan, high=np.nan, needs=needs)
