"""The paper's five claims, each with its interval."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.head_motion.replication.study import Study
from analysis.report.claims import Estimate, bootstrap, ratio_of_sums

#: A claim that rests on fewer movements than this is not testable.
FEWEST_MOVEMENTS = 20


def claim_h1(study: Study) -> Estimate:
    return share_correct(study, study.movements, "true movements")


def claim_h2(study: Study) -> Estimate:
    estimate = share_correct(study, study.detections, "detections")
    return _enough(estimate, len(study.movements), "true movements")


def claim_h3(study: Study) -> Estimate:
    turns = hits(study.movements, "yaw")
    what = "correctly detected turns with a true direction"
    return _mean(study, turns, direction_percent(turns), what)


def claim_h4(study: Study) -> Estimate:
    return _tilt_error(study, "pitch")


def claim_h5(study: Study) -> Estimate:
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


def _tilt_error(study: Study, motion: str) -> Estimate:
    tilts = hits(study.movements, motion)
    what = f"correctly detected {motion} movements with a true angle"
    return _mean(study, tilts, error_deg(tilts), what)


def _mean(study: Study, table: pd.DataFrame, values: pd.Series, what: str) -> Estimate:
    """The mean of a value for each row, over all the rows that have one."""
    over, columns = study.units
    rows = table.assign(value=values).dropna(subset="value")
    units = rows.groupby(columns)["value"].agg(["sum", "count"])
    return _enough(bootstrap(units, ratio_of_sums, seed=study.seed, over=over), len(rows), what)


def _enough(estimate: Estimate, count: int, what: str) -> Estimate:
    if count >= FEWEST_MOVEMENTS:
        return estimate
    needs = f"at least {FEWEST_MOVEMENTS} {what}, and these data have {count}"
    return replace(estimate, low=np.nan, high=np.nan, needs=needs)
