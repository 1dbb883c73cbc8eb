"""The sentences of the chapter that hold a result."""

import numpy as np

from analysis.errors import NotComputable
from analysis.gait_compression.method.packets import HEADER_BYTES
from analysis.gait_compression.replication import rivals, tables
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study
from analysis.report.markup import quantity
from analysis.report.paper import load_paper

TARGET_ERROR_RATIO = 0.5


def summary(study: Study) -> str:
    paper = load_paper("gait_compression").claims
    found = tables.measures(study.steps)
    return (
        f"Over {len(study.steps):,} steps, the paper's method leaves "
        f"**{_percent(found['size_percent'])}** of the raw size (published: "
        f"{paper['G1'].paper_value:g}%), with an error of **{_percent(found['error_percent'])}** "
        f"(published: {paper['G3'].paper_value:g}%). That error is measured on the signal that was "
        "coded, which for a normal step is only the difference of the two sensors. On the front "
        f"and rear pressures themselves it is **{_percent(found['sensor_error_percent'])}**."
    )


def sensor_error(study: Study) -> str:
    return (
        f"If every sample of the balance were kept, the steps coded that way would still leave an "
        f"error of {_percent(percent(study.steps, 'overlap', 'sensor_load'))} on front and rear, "
        "because load that lies on both sensors at once cancels in their difference. With change "
        f"points only, it is {_percent(percent(study.steps, 'sensor_error', 'sensor_load'))}."
    )


def header_cost(study: Study) -> str:
    parts = tables.packet_parts(study).set_index("part")["size_percent"]
    return (
        f"Each byte of header adds {quantity(parts['Header'] / HEADER_BYTES, 'points', 1)} to the "
        f"size in G2. With no header it would be "
        f"{_percent(parts['Whole packet'] - parts['Header'])}. The paper leaves the radio's header "
        "out of its formats and does not say what a step sent alone includes, so G2 says as much "
        "about our packet as about the method."
    )


def threshold_range(study: Study) -> str:
    table = tables.thresholds(study)
    size, error = table["size_percent"], table["error_percent"]
    return (
        f"Across these settings the size runs from {_percent(size.min())} to "
        f"{_percent(size.max())}, and the error on the coded signal from {_percent(error.min())} "
        f"to {_percent(error.max())}."
    )


def downsampling(study: Study) -> str:
    curves = rivals.size_against_error(study)
    curve = curves[curves["method"] == rivals.DOWNSAMPLING].sort_values("size_percent")
    found = tables.measures(study.steps)
    error = np.interp(
        found["size_percent"], curve["size_percent"], curve["sensor_error_percent"], left=np.nan
    )
    if np.isnan(error):
        raise NotComputable("a size within the range of the downsampling curve")
    return (
        f"At the size of the paper's method, plain downsampling has an error of {_percent(error)} "
        f"on front and rear (read off its curve), against the method's "
        f"{_percent(found['sensor_error_percent'])}."
    )


def bounded_variant(study: Study) -> str:
    ratio = rivals.error_ratio(study)
    interval = (
        "" if ratio.needs else f" (95% interval {ratio.low:.3f} to {ratio.high:.3f}, {ratio.over})"
    )
    return (
        f"At no greater size, our variant with a guaranteed largest error has "
        f"**{quantity(ratio.value, '', 3)} times** the paper method's error on front and "
        f"rear{interval}. It aimed at {TARGET_ERROR_RATIO:g} times, and "
        f"{'meets' if ratio.value <= TARGET_ERROR_RATIO else 'misses'} that target."
    )


def gait_timing(study: Study) -> str:
    table = rivals.gait_timing(study).set_index(["method", "packets_lost_percent"])
    paper, ours = table.loc[rivals.PAPER, 0], table.loc[rivals.BOUNDED, 0]
    return (
        f"With no packet lost, a stride's time is off by "
        f"{quantity(paper['stride_time_mae_ms'], 'ms', 0)} on average under the paper's method, "
        f"and its stance share by {quantity(paper['stance_mae_points'], 'points', 1)}. Under the "
        f"bounded variant they are off by {quantity(ours['stride_time_mae_ms'], 'ms', 0)} and "
        f"{quantity(ours['stance_mae_points'], 'points', 1)}."
    )


def _percent(value: float) -> str:
    return quantity(value, "%", 1)
