"""The method's parameters. The defaults are the paper's, where it gives any."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED

Form = Literal["delay", "lag"]
Fit = Literal["all_blocks", "best_block", "table_4", "table_4_mean", "printed_mean", "unit"]
StartingRate = Literal["first_seconds", "first_window", "resting"]
Method = Literal["paper", "lags", "slopes"]


@dataclass(frozen=True, config=CHECKED)
class Windowing:
    window_s: float = Field(
        default=24.0, ge=4, le=120, description="Length of a window; windows overlap by half"
    )
    step_length_m: float = Field(
        default=0.7, ge=0.2, le=2.5, description="Length of a step, where no distance gives it"
    )
    smoothing_m: float = Field(
        default=30.0, ge=0, le=1000, description="Elevation is averaged over this much of the path"
    )


@dataclass(frozen=True, config=CHECKED)
class Oxygen:
    uptake_form: Form = Field(
        default="delay", description="How uptake follows demand: the paper's delay, or our lag"
    )
    equation: Literal["walking", "running"] = Field(
        default="walking", description="Form of the demand equation: walking or running"
    )
    fit: Fit = Field(
        default="best_block",
        description="Source of Ms, Mg, tau_u and tau_d: best_block or all_blocks to fit them; "
        "table_4, table_4_mean, printed_mean or unit for a preset",
    )
    block_s: float = Field(
        default=120.0, ge=30, description="Length of the blocks whose slopes are matched"
    )


@dataclass(frozen=True, config=CHECKED)
class Training:
    hidden_units: int = Field(
        default=3, ge=0, le=30, description="Sigmoid units of the network; 0 for a linear model"
    )
    weight_decay: float = Field(
        default=1.0, ge=1e-6, description="Penalty on squared weights, beside the squared errors"
    )
    iterations: int = Field(default=30, ge=1, description="Most training steps of a network")
    restarts: int = Field(
        default=1, ge=1, description="Random starts of a network; the best in training is kept"
    )


@dataclass(frozen=True, config=CHECKED)
class Pinning:
    starting_rate: StartingRate = Field(
        default="resting",
        description="The heart rate that a scored prediction starts from: resting, first_seconds "
        "or first_window. A walk without a resting rate takes its first seconds",
    )
    resting_minutes: Literal["median", "lowest"] = Field(
        default="median",
        description="Which still 3 min give a public walker's resting rate: median or lowest",
    )


@dataclass(frozen=True, config=CHECKED)
class Walker:
    resting_bpm: float | None = Field(
        default=None,
        ge=25,
        le=150,
        description="Resting heart rate, for apply and for recordings that state none",
    )
    category: str | None = Field(
        default=None, description="Exercise-habit category for apply, as named in the model"
    )
    method: Method = Field(
        default="paper",
        description="What apply predicts with: paper, or our lags or slopes. Without a model of "
        "your own, the default is slopes",
    )
    target_low_bpm: float = Field(default=110.0, gt=0, description="Lower end of the target zone")
    target_high_bpm: float = Field(default=130.0, gt=0, description="Upper end of the target zone")
    pace_mps: float = Field(
        default=1.3, ge=0.2, le=8, description="Speed at which a planned route is previewed"
    )
    calibrate_s: float | None = Field(
        default=None,
        gt=0,
        description="Heart rate in this many first seconds sets the level of a prediction. "
        "If unset, apply reads none and the chapter tests 180",
    )
    earlier_walk: str | None = Field(
        default=None,
        description="For apply, a folder of your own walks to learn from, or one file whose heart "
        "rate sets the level",
    )

    def __post_init__(self) -> None:
        if self.target_low_bpm >= self.target_high_bpm:
            raise ValueError("target_low_bpm must be under target_high_bpm")
        if self.calibrate_s and self.earlier_walk:
            raise ValueError("give calibrate_s or earlier_walk, and not both")
