"""The method's parameters. The paper gives no threshold, so the defaults are ours.

A `_share` is a fraction of the wearer's load range, so that it holds for any sensor and weight.
"""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED

PAPER_RATE_HZ = 10.0


@dataclass(frozen=True, config=CHECKED)
class Coding:
    method: Literal["paper", "bounded", "predictive", "table"] = Field(
        default="paper", description="What apply codes with: paper, bounded, predictive or table"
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
        default=0.02, ge=0, le=0.5, description="Largest error of every method but the paper's"
    )
    change_points: Literal["trend", "extrema"] = Field(
        default="trend", description="Keep each change among rising, flat and falling, or extrema"
    )
    key_steps: int = Field(
        default=16,
        ge=1,
        le=4096,
        description="One packet in this many of the predictive codec decodes alone",
    )


@dataclass(frozen=True, config=CHECKED)
class Counting:
    headers: Literal["neither", "compressed", "both"] = Field(
        default="neither", description="On which side of G2's ratio our step header is counted"
    )
