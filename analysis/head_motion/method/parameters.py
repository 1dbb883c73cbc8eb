"""The chapter's parameters. The defaults of `Published` are the paper's, where it gives one."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED


def _tidy(value: object) -> object:
    """Accept "Left" for "left", and "y" for "+y"."""
    if not isinstance(value, str):
        return value
    text = value.strip().lower().replace("−", "-")
    return f"+{text}" if text in ("x", "y", "z") else text


TIDY = BeforeValidator(_tidy)
Axis = Literal["+x", "-x", "+y", "-y", "+z", "-z"]


@dataclass(frozen=True, config=CHECKED)
class Mounting:
    """How the sensor sits. A column of the same name in `recordings.csv` takes precedence."""

    up: Annotated[Literal["auto", Axis], TIDY] = Field(
        default="auto", description="The sensor's axis nearest to up; auto finds it from rest"
    )
    forward: Annotated[Axis, TIDY] = Field(
        default="+x", description="The sensor's axis that points the way the nose does"
    )
    side: Annotated[Literal["right", "left"], TIDY] = Field(
        default="right", description="The side of the head that the sensor is on"
    )
    level: Annotated[Literal["start", "usual"], TIDY] = Field(
        default="start", description="The posture taken as level: the first rest, or the usual one"
    )
    radius_m: float | None = Field(
        default=None,
        ge=0.01,
        le=0.5,
        description="Sideways distance from the axis of a turn to the sensor; gives turns an angle",
    )
    check_mounting: bool = Field(
        default=True, description="Refuse a forward axis or a side that a gyroscope contradicts"
    )


@dataclass(frozen=True, config=CHECKED)
class Published:
    cutoff_hz: float = Field(default=5.0, ge=1, le=20, description="Cut-off of the low-pass filter")
    level_span_s: float = Field(
        default=1.0, gt=0, le=10, description="Time on each side over which the level test averages"
    )
    level_g: float = Field(
        default=0.96, gt=0, le=1, description="Least vertical acceleration of a level head"
    )
    variance_window_s: float = Field(
        default=0.3, ge=0.05, le=10, description="Window of the forward axis's variance"
    )
    variance_mg2: float = Field(default=102.0, gt=0, description="Least variance of a turn")
    change_lag_s: float = Field(
        default=0.25, ge=0.02, le=10, description="Time over which a tilted head's change is taken"
    )
    change_x_mg: float = Field(default=20.0, gt=0, description="Least change on the forward axis")
    change_y_mg: float = Field(default=10.0, gt=0, description="Least change on the lateral axis")
    change_z_mg: float = Field(default=20.0, gt=0, description="Least change on the vertical axis")
    shortest_yaw_s: float = Field(default=0.3, ge=0, description="Shortest turn that is kept")
    shortest_pitch_s: float = Field(default=0.3, ge=0, description="Shortest pitch that is kept")
    shortest_roll_s: float = Field(default=0.3, ge=0, description="Shortest roll that is kept")
    baseline: Literal["median", "mean"] = Field(
        default="median", description="The filter that estimates gravity during a turn"
    )
    baseline_window_s: float = Field(
        default=1.0, ge=0.1, le=10, description="Window of that filter"
    )
    shortest_factor: float = Field(
        default=1.0, ge=0, description="Multiplies the shortest turn, pitch and roll alike"
    )


@dataclass(frozen=True, config=CHECKED)
class Adaptive:
    """Our variant. Its defaults come from the simulator and `datasets.DESIGN_USERS`."""

    activity_ratio: float = Field(
        default=1.5, ge=0, description="Adaptive: least activity, over the wearer's median"
    )
    least_activity_g_per_s: float = Field(
        default=0.15, gt=0, description="Adaptive: least activity for any wearer"
    )
    least_tilt_deg: float = Field(
        default=13.0, gt=0, description="Adaptive: least change of tilt in a pitch or roll"
    )


@dataclass(frozen=True, config=CHECKED)
class Decoding:
    """How the learned detector cuts its network's answers into movements."""

    rest_weight: float = Field(
        default=0.75, gt=0, le=10, description="Learned: weight of rest; less finds more movements"
    )
    growth: float = Field(
        default=0.2, ge=0, le=1, description="Learned: share of its length added to each end"
    )


@dataclass(frozen=True, config=CHECKED)
class Choice:
    method: Literal["paper", "adaptive", "learned"] = Field(
        default="paper",
        description="What apply detects with: paper, or our adaptive or learned one",
    )


@dataclass(frozen=True, config=CHECKED)
class TruthRule:
    """What counts as a movement in a gyroscope's signal."""

    true_speed_dps: float = Field(
        default=10.0, gt=0, description="Ground truth: angular speed above which the head moves"
    )
    true_angle_deg: float = Field(
        default=10.0, gt=0, description="Ground truth: least rotation of a movement"
    )


@dataclass(frozen=True, config=CHECKED)
class Scoring:
    """What the claims count."""

    correct_if: Literal["half", "overlap"] = Field(
        default="half",
        description="A correct detection covers half of its movement, or overlaps it",
    )
    scored: Literal["all", "paper_like"] = Field(
        default="all", description="Score all movements, or those of 20° or more between pauses"
    )


@dataclass(frozen=True, config=CHECKED)
class Effort:
    """The training budget and the repeats of the comparison of detectors. No claim uses them."""

    training_steps: int = Field(default=700, ge=10, description="Training steps of each network")
    folds: int = Field(default=2, ge=2, description="Groups of people that are left out in turn")
    retuning_starts: int = Field(
        default=2, ge=1, le=4, description="Rules from which the rival's search starts"
    )
    simulated_seeds: int = Field(
        default=1, ge=1, description="Seeds, of four wearers each, that simulated results pool"
    )
