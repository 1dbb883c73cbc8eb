"""The chapter's parameters. The defaults are the paper's wherever it gives a value."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED


@dataclass(frozen=True, config=CHECKED)
class Method:
    """Everything between the samples and a window's description. A model stores these."""

    window_s: float = Field(
        default=2.0, ge=0.1, le=600, description="Length of the moving mean and of a window"
    )
    epsilon_g: float = Field(default=0.1, gt=0, description="Half the width of the tube")
    mean_at: Literal["apex", "end"] = Field(
        default="apex", description="Send the mean at a peak's apex or, as a variant, at its end"
    )
    opening_mean: bool = Field(
        default=True, description="Open each stream with the first sample as its mean, not with 0"
    )
    hop_s: float = Field(
        default=0.5, ge=0.01, le=3600, description="Time from one window to the next"
    )
    width_step_s: float = Field(default=0.01, ge=1e-6, description="One step of the width byte")
    height_step_g: float = Field(default=1 / 32, ge=1e-6, description="One step of the height byte")
    mean_step_g: float = Field(default=1 / 64, ge=1e-6, description="One step of the mean byte")
    method: Literal["paper", "drift"] = Field(
        default="paper",
        description="For apply and the saved model: peaks alone, or also the mean when it drifts",
    )
    drift_g: float = Field(default=0.05, gt=0, description="The drift at which the mean is sent")


@dataclass(frozen=True, config=CHECKED)
class Evaluation:
    components: int = Field(
        default=5, ge=1, le=10, description="Principal components that F3 keeps for each axis"
    )
    mean_weight: float = Field(
        default=5.0, ge=0, le=1000, description="Weight of the means in F3 and F4"
    )
    clusters: int = Field(default=50, ge=2, description="Number of k-means clusters")
    fit_share: float = Field(
        default=0.1, gt=0, lt=1, description="Share of windows that fit scaling and PCA for k-means"
    )
    kmeans_runs: int = Field(
        default=5, ge=1, le=1000, description="Seeds that cluster precision is averaged over"
    )
    svm_c: float = Field(default=50_000.0, gt=0, le=1e9, description="The SVM's penalty C")
    folds: int = Field(default=5, ge=2, le=100, description="Folds of cross-validation")
    stream_start: Literal["block", "recording", "none", "joined"] = Field(
        default="block",
        description="An opening record in each fold's block or each recording, none, or one for "
        "all activities joined",
    )
    fold_kind: Literal["blocks", "shuffled"] = Field(
        default="blocks", description="Folds of consecutive blocks, or of shuffled windows"
    )
    lowering: Literal["skip", "filter"] = Field(
        default="skip", description="Lower the rate by keeping every n-th sample, or filter first"
    )
    sweep_runs: int = Field(
        default=1, ge=1, le=1000, description="Seeds for each person at each point of a curve"
    )
    pooled_hop_s: float = Field(
        default=2.0,
        ge=0,
        description="Least time between the training windows of an SVM for several people",
    )
    mix: Literal["equal", "paper"] = Field(
        default="equal",
        description="In a saving, weigh activities equally, or still and moving ones 9 to 7",
    )


@dataclass(frozen=True, config=CHECKED)
class Selection:
    participant: str | None = Field(
        default=None,
        description="Whom the one-person tables are about, if not the one with most activities",
    )
    placement: str | None = Field(
        default=None, description="For apply, where the sensor sat, if the model knows several"
    )
