"""What only the notebook of version 0.1.0 calls."""

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.gait_compression.replication.codecs import PAPER
from analysis.gait_compression.replication.curves import TOLERANCES
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, Estimate, estimate, ratio_of_sums


def matched_tolerance(study: Study) -> float:
    """The tightest of `TOLERANCES` at which the variant is no larger than the paper's method."""
    for share in TOLERANCES:
        steps = study.steps_with(method="bounded", tolerance_share=share)
        if steps["record_bytes"].sum() <= study.steps["record_bytes"].sum():
            return share
    raise NotComputable("a signal on which the bounded variant gets as small as the paper's method")


def bounded_variant(study: Study) -> pd.DataFrame:
    """The variant at its own tolerance and at the paper's size, beside the paper's method."""
    methods = {PAPER: study.steps}
    for share in sorted({study.coding.tolerance_share, matched_tolerance(study)}):
        steps = study.steps_with(method="bounded", tolerance_share=share)
        methods[f"Bounded, within {100 * share:g}%"] = steps
    return pd.DataFrame(
        {
            "method": name,
            "size_percent": percent(steps, "record_bytes", "raw_bytes"),
            "packet_size_percent": percent(steps, "packet_bytes", "raw_bytes"),
            "sensor_error_percent": percent(steps, "sensor_error", "sensor_load"),
            "largest_error_percent": 100 * steps["largest_error"].max(),
        }
        for name, steps in methods.items()
    )


def error_ratio(study: Study) -> Estimate:
    """The variant's error on front and rear over the paper method's, at no greater size."""
    over, columns = study.units
    ours = study.steps_with(method="bounded", tolerance_share=matched_tolerance(study))
    errors = [steps.groupby(columns)["sensor_error"].sum() for steps in (ours, study.steps)]
    return estimate(np.column_stack(errors), ratio_of_sums, over=over, bounds=NOT_NEGATIVE)
