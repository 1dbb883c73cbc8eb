"""The sentences that only the notebook of version 0.1.0 shows."""

from analysis.gait_compression.replication import tables
from analysis.gait_compression.replication.study import Study
from analysis.released.gait_compression.replication.retired import error_ratio
from analysis.released.gait_compression.replication.tables import thresholds
from analysis.report.markup import quantity

TARGET_ERROR_RATIO = 0.5


def summary(study: Study) -> str:
    found = {key: quantity(value, "%", 1) for key, value in tables.measures(study.steps).items()}
    return (
        f"The paper's method leaves **{found['size_percent']}** of the raw size, with an error of "
        f"**{found['error_percent']}** on the coded signal and "
        f"**{found['sensor_error_percent']}** on front and rear."
    )


def threshold_range(study: Study) -> str:
    table = thresholds(study)
    size, error = table["size_percent"], table["error_percent"]
    return (
        f"Across these settings the size runs from {size.min():.1f}% to {size.max():.1f}%, and the "
        f"error on the coded signal from {error.min():.1f}% to {error.max():.1f}%."
    )


def bounded_variant(study: Study) -> str:
    return (
        f"At no greater size, the bounded variant has "
        f"**{quantity(error_ratio(study).value, '', 3)} times** the paper method's error on "
        "front and rear. Nearly all of that gain comes from rounding."
    )
