"""A trained upsampler: fit, transform, save and load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, Field, ValidationError
from safetensors.numpy import save

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError
from analysis.upsampling.method.batch import Order, require_device, train_all
from analysis.upsampling.method.holdout import hold_out
from analysis.upsampling.method.inference import Network, estimate
from analysis.upsampling.method.inputs import RATE_TOLERANCE, gather
from analysis.upsampling.method.interpolation import interleave
from analysis.upsampling.method.networks import Model
from analysis.upsampling.method.parameters import Training
from analysis.upsampling.method.stored import read_model

FILE_NAME = "upsampler.safetensors"
FORMAT_VERSION = "1"


class Header(BaseModel):
    """What a model file says of itself, beside the tensors."""

    method: Literal["proposed", "single", "dense", "fitted", "compact"]
    rate_hz: float = Field(gt=0, allow_inf_nan=False)
    factor: int = Field(ge=2, le=4)
    channels: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Upsampler:
    networks: Sequence[Network]
    #: The rate of the signals that it takes.
    rate_hz: float
    device: str = "cpu"

    @property
    def method(self) -> str:
        return self.networks[0].method

    @property
    def factor(self) -> int:
        return self.networks[0].factor

    @property
    def channels(self) -> tuple[str, ...]:
        return tuple(name for network in self.networks for name in network.outputs)

    @classmethod
    def fit(
        cls,
        recordings: Sequence[Recording],
        method: str = "compact",
        factor: int = 2,
        training: Training | None = None,
        seed: int = 0,
    ) -> Self:
        """Learn from high-rate recordings to restore them from one sample in `factor`."""
        training = training or Training()
        corpus = gather(recordings)
        rate_hz = corpus.rate_hz / factor if factor else math.nan
        try:
            Header.model_validate(
                {"method": method, "rate_hz": rate_hz, "factor": factor, "channels": ()}
            )
        except ValidationError as error:
            problem = error.errors()[-1]
            raise UserError(f"Choose another {problem['loc'][0]}. {problem['msg']}.") from None
        order = Order(method, *hold_out(corpus.stretches), corpus.sensors, training, factor)
        (networks,) = train_all([order], seed, "Training the upsampler")
        return cls(networks, rate_hz, training.device)

    def transform(
        self, low: np.ndarray, rate_hz: float, channels: Sequence[str] | None = None
    ) -> np.ndarray:
        """Upsample n samples without a gap to `(n - 1) * factor + 1`, keeping the measured ones.

        The columns are the model's `channels`, or else those of one of its sensors.
        """
        self.require_rate(rate_hz)
        names, low = tuple(channels or self.channels), np.asarray(low, dtype=float)
        if names not in (self.channels, *(network.sensor for network in self.networks)):
            raise UserError(f"The model takes {', '.join(self.channels)}, or one sensor's three.")
        if low.ndim != 2 or low.shape[1] != len(names) or not len(low):
            raise UserError(f"Give a row for each sample, with the columns {', '.join(names)}.")
        if not np.isfinite(low).all():
            raise UserError("Some values are missing. Upsample each unbroken stretch by itself.")
        missing = [
            estimate(model, low[:, [names.index(name) for name in network.sensor]])
            for network, model in zip(self.networks, self._models, strict=True)
            if network.sensor[0] in names
        ]
        return interleave(low, np.concatenate(missing, axis=1))

    def require_rate(self, rate_hz: float) -> None:
        if not math.isclose(rate_hz, self.rate_hz, rel_tol=RATE_TOLERANCE):
            raise UserError(
                f"The model raises {self.rate_hz:.4g} Hz to {self.factor * self.rate_hz:.4g} Hz, "
                f"but the recording is at {rate_hz:.4g} Hz. Train a model on recordings at "
                f"{self.factor * rate_hz:.4g} Hz."
            )

    def save(self, path: Path) -> None:
        """Write one safetensors file. A tensor is named `<its network's first output>/<name>`."""
        tensors = {
            f"{network.outputs[0]}/{name}": values
            for network in self.networks
            for name, values in network.tensors.items()
        }
        header = Header.model_validate(self, from_attributes=True).model_dump_json()
        path.write_bytes(save(tensors, {"format_version": FORMAT_VERSION, "upsampler": header}))

    @classmethod
    def load(cls, path: Path, device: str = "cpu") -> Self:
        require_device(device)
        return read_model(path, "upsampler", FORMAT_VERSION, partial(cls._build, device))

    @classmethod
    def _build(cls, device: str, metadata: dict[str, str], tensors: dict[str, np.ndarray]) -> Self:
        header = Header.model_validate_json(metadata["upsampler"])
        upsampler = cls(_networks(header, tensors), header.rate_hz, device)
        if not upsampler._models or upsampler.channels != header.channels:
            raise ValueError("other networks than the header names")
        return upsampler

    @cached_property
    def _models(self) -> list[Model]:
        return [network.model(self.device) for network in self.networks]


def _networks(header: Header, tensors: dict[str, np.ndarray]) -> list[Network]:
    found = []
    for sensor in (ACC, GYR):
        for axis, channel in enumerate(sensor):
            prefix = f"{channel}/"
            own = {k.removeprefix(prefix): v for k, v in tensors.items() if k.startswith(prefix)}
            if own:
                found.append(Network(header.method, sensor, axis, header.factor, own))
    return found
