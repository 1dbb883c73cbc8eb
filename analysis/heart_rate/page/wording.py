"""Values as they stand in a sentence."""

import numpy as np

from analysis.report.claims import Estimate
from analysis.report.markup import quantity


def in_bpm(value: float) -> str:
    return quantity(value, "bpm", 1)


def with_interval(estimate: Estimate) -> str:
    """An end near 0 gets a second decimal, so that its sign shows."""
    decimals = 2 if min(abs(estimate.low), abs(estimate.high)) < 0.05 else 1
    ends = " to ".join(quantity(end, "", decimals) for end in (estimate.low, estimate.high))
    return f"**{in_bpm(estimate.value)}**" + ("" if np.isnan(estimate.low) else f" (95%: {ends})")
