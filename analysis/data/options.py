"""Parameters that settle what a user's file leaves open. Every chapter accepts them."""

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED


@dataclass(frozen=True, config=CHECKED)
class ReadOptions:
    rate_hz: float | None = Field(
        default=None, gt=0, description="Sampling rate of a file that has no time column"
    )
