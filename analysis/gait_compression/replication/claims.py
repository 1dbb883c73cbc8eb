"""The paper's five claims, each with its interval."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.gait_compression.method.packets import HEADER_BYTES
from analysis.gait_compression.method.steps import GROUPS
from analysis.gait_compression.replication.scoring import percent, step_errors
from analysis.gait_compression.replication.study import Study
from analysis.report.claims import (
    NOT_NEGATIVE,
    PERCENTAGE,
    Estimate,
    estimate,
    percent_of_sums,
    ratio_of_sums,
)

#: Size and error trade off, so an error compares with the published one only at about its size.
PUBLISHED_SIZE_PERCENT, LIKE_SIZE_POINTS = 26, 5


def claim_g1(study: Study) -> Estimate:
    return pooled(study, "record_bytes", "raw_bytes")


def claim_g2(study: Study) -> Estimate:
    return _pooled(study, sent_alone(study.steps, study.headers))


def claim_g3(study: Study) -> Estimate:
    return _at_like_size(study, pooled(study, "coded_error", "coded_load"))


def claim_g4(study: Study) -> Estimate:
    over, columns = study.units
    steps = study.steps.assign(error=step_errors(study.steps))
    units = steps.groupby(columns)["error"].agg(["sum", "count"])
    error = estimate(units, ratio_of_sums, over=over, bounds=NOT_NEGATIVE)
    return _at_like_size(study, replace(error, datasets=(study.data,)))


def claim_g5(study: Study) -> Estimate:
    """Of two feet the left one counts, which is the one that was dragged in the paper."""
    steps = labelled_steps(study)
    gaits = steps["label"].nunique()
    if not 3 <= gaits <= len(GROUPS):
        raise NotComputable("recordings labelled with three gaits, such as the paper's")
    over, columns = study.units
    cells = pd.MultiIndex.from_product([steps["label"].unique(), list(GROUPS)])
    counts = pd.crosstab([steps[c] for c in columns], [steps["label"], steps["group"]])
    return estimate(
        counts.reindex(columns=cells, fill_value=0),
        lambda rows: separation(rows.sum(axis=0).reshape(gaits, len(GROUPS))),
        over=over,
        bounds=PERCENTAGE,
    )


def pooled(study: Study, part: str, whole: str) -> Estimate:
    """The sum of one column of the steps as a percentage of another's."""
    return _pooled(study, study.steps[[part, whole]])


def sent_alone(steps: pd.DataFrame, headers: str = "neither") -> pd.DataFrame:
    """The two sides of G2 for each step: its records with both end points, and its raw records."""
    return pd.DataFrame(
        {
            "alone_bytes": steps["packet_bytes"] - HEADER_BYTES * (headers == "neither"),
            "raw_bytes": steps["raw_bytes"] + HEADER_BYTES * (headers == "both"),
        }
    )


def labelled_steps(study: Study) -> pd.DataFrame:
    """The steps of labelled recordings, without the right foot of those that have a left one."""
    steps = study.steps[study.steps["label"] != ""]
    has_left = steps["recording"].isin(steps.loc[steps["side"] == "left", "recording"])
    return steps[~(has_left & (steps["side"] == "right"))]


def separation(counts: np.ndarray) -> float:
    """Give each gait (row) a group (column) of its own; the worst gait's share, at best, in %."""
    shares = 100 * counts / counts.sum(axis=1, keepdims=True)
    choices = np.array(list(permutations(range(counts.shape[1]), len(counts))))
    return float(shares[np.arange(len(counts)), choices].min(axis=1).max())


def _pooled(study: Study, pairs: pd.DataFrame) -> Estimate:
    over, columns = study.units
    units = pairs.groupby([study.steps[column] for column in columns]).sum()
    found = estimate(units, percent_of_sums, over=over, bounds=NOT_NEGATIVE)
    return replace(found, datasets=(study.data,))


def _at_like_size(study: Study, error: Estimate) -> Estimate:
    size = percent(study.steps, "record_bytes", "raw_bytes")
    if error.needs or abs(size - PUBLISHED_SIZE_PERCENT) <= LIKE_SIZE_POINTS:
        return error
    needs = f"a size within {LIKE_SIZE_POINTS} points of the published {PUBLISHED_SIZE_PERCENT}%"
    return replace(error, needs=needs)
