"""The method's parameters. The paper gives no threshold, so these were set before any scoring.

A `_share` is a fraction of the wearer's load range, so that it holds for any sensor and weight.
"""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED

PAPER_RATE_HZ = 10.0


@dataclass(frozen=True, config=CHECKED)
class Coding:
    method: Literal["paper", "bounded"] = Field(
        default="paper", description="What apply codes with: paper, or our bounded variant"
    )
    coding_rate_hz: float | None = Field(
        default=None,
        gt=0,
        description="Rate to thin the samples to; if not set, 10 Hz in a run and none in apply",
    )
    contact_share: float = Field(
        default=0.1,
        gt=0,
        lt=1,
        description="Load at heel contact; the foot is off under half of it",
    )
    shortest_step_s: float = Field(default=0.4, ge=0, le=1, description="No step ends sooner")
    longest_step_s: float = Field(default=2.5, gt=1, description="A step is cut at this length")
    large_share: float = Field(
        default=0.25, gt=0, lt=1, description="A balance or a sensor's load above this is large"
    )
    flat_share_per_s: float = Field(
        default=0.2, ge=0, description="Dead band: a slope under this counts as flat"
    )
    most_points: int | None = Field(
        default=None, ge=2, description="Most records in a step, with its two ends"
    )
    tolerance_share: float = Field(
        default=0.02, ge=0, le=0.5, description="Largest error of the bounded variant"
    )
