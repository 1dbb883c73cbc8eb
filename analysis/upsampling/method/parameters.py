"""The chapter's parameter sets."""

from typing import Annotated, Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED

#: The training steps of the `full` profile. With fewer, a claim gets no verdict.
FULL_STEPS = 1500


@dataclass(frozen=True, config=CHECKED)
class Training:
    steps: int = Field(default=200, ge=1, description="Adam steps for each network")
    batch_size: int = Field(default=128, ge=2, description="Windows in a step")
    learning_rate: float = Field(
        default=0.002, gt=0, le=1, description="Peak of the learning rate, which then falls to 0"
    )
    dropout: float = Field(default=0.1, ge=0, le=0.9, description="Share of units dropped")
    device: str = Field(default="cpu", description="Where PyTorch works: cpu, cuda, cuda:1, mps")


@dataclass(frozen=True, config=CHECKED)
class Protocol:
    high_rate_hz: float | None = Field(
        default=None,
        gt=0,
        description="The rate to restore, a whole fraction of the recordings' own (the default)",
    )
    folds: int = Field(
        default=5,
        ge=2,
        description="Folds of the motion data; as many as there are people leaves one out",
    )
    pose_folds: int = Field(default=2, ge=2, description="Folds of the pose data")
    vibration_folds: int = Field(default=3, ge=2, description="Folds of the vibration data")
    all_folds: bool = Field(default=False, description="Run every fold, not only the first")
    longer_budget: int = Field(
        default=1, ge=1, description="Multiple of the steps for the learning curve's longer run"
    )
    compare_settings: bool = Field(
        default=False, description="Train with other learning and dropout rates too, for a table"
    )
    simulated_share: float = Field(
        default=0.3, gt=0, le=1, description="Share of the steps that is run on simulated data"
    )
    saved_method: Literal["best", "compact", "proposed", "single", "fitted", "blend"] = Field(
        default="best", description="The model to save; best is the better of compact and proposed"
    )
    further_share: float = Field(
        default=0.2,
        gt=0,
        le=1,
        description="Share of the steps, and of the further data sets, in the side experiments",
    )
    seeds: int = Field(default=1, ge=1, description="Training seeds for the first fold's x axes")
    slow_pose_hz: float = Field(
        default=12, gt=0, description="Only for the second pose experiment of version 0.2.0"
    )


@dataclass(frozen=True, config=CHECKED)
class Motion:
    """Which recordings stand for writing in the air. Changed, they are split once, in halves."""

    movements: Literal["all", "without_impacts"] = Field(
        default="all", description="Whether the motion data keep clapping and beating a table"
    )
    bandwidth_hz: float | None = Field(
        default=None, gt=0, description="A causal low-pass on the motion data (none by default)"
    )


@dataclass(frozen=True, config=CHECKED)
class Applying:
    method: Literal["auto", "blend", "trained", "makima", "spline"] = Field(
        default="auto", description="What apply uses; auto is the blend, if the run has one"
    )


@dataclass(frozen=True, config=CHECKED)
class Spectra:
    frame_s: float = Field(default=0.64, gt=0, description="Frame of the log-spectral distortion")
    floor_db: Annotated[float, Field(ge=-300, le=0)] | Literal["rest"] = Field(
        default=-100,
        description="Floor of its spectra in dB of unit² per Hz, or rest for the resting noise",
    )
    moving_g: float = Field(
        default=0, ge=0, description="It counts frames whose acceleration varies by this or more"
    )


@dataclass(frozen=True, config=CHECKED)
class Kalman:
    gyr_noise_dps_per_root_hz: float = Field(
        default=0.1, gt=0, description="The Kalman filter's process noise"
    )
    acc_noise_g_per_root_hz: float = Field(
        default=0.005, gt=0, description="Its measurement noise, which stands for movement too"
    )


@dataclass(frozen=True, config=CHECKED)
class Recognition:
    window_s: float = Field(default=0.64, ge=0.1, description="Length of a window to classify")
    mel_bands: int = Field(default=20, ge=2, description="Triangular filters up to half the rate")
    cepstra: int = Field(default=13, ge=1, description="MFCCs kept for each axis")
    minutes_per_label: float = Field(
        default=1, gt=0, description="About how much of each label a forest learns from, at most"
    )
    trees: int = Field(default=100, ge=1, description="Trees of the random forest")
