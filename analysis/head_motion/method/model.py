"""The learned detector's trained networks, and their file."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import BaseModel, Field
from safetensors import SafetensorError, safe_open
from safetensors.numpy import save

from analysis.errors import UserError
from analysis.head_motion.method.network import LAYERS, Weights
from analysis.head_motion.method.parameters import Decoding

FILE_NAME = "detector.safetensors"
FORMAT_VERSION = 1
SHAPES = {
    f"{number}.{name}": size
    for number, shape in enumerate(LAYERS)
    for name, size in (("weight", shape), ("bias", shape[:1]))
}


class Header(BaseModel):
    """What a model file says of itself, as JSON under the metadata key `detector`."""

    format_version: int
    networks: int = Field(default=1, ge=1)
    trained_on: str = ""


@dataclass(frozen=True, eq=False)
class Learned:
    """Our learned detector: networks whose answers are averaged."""

    networks: tuple[Weights, ...]
    #: The training data, in words.
    trained_on: str
    #: A parameter of each use, so the file does not hold it.
    decoding: Decoding = field(default_factory=Decoding)

    def save(self, folder: Path) -> None:
        """Write one safetensors file. A tensor is named `<network>/<layer>.<weight or bias>`."""
        tensors = {
            f"{number}/{name}": np.ascontiguousarray(values, dtype=np.float32)
            for number, weights in enumerate(self.networks)
            for name, values in weights.items()
        }
        header = Header(
            format_version=FORMAT_VERSION, networks=len(self.networks), trained_on=self.trained_on
        )
        (folder / FILE_NAME).write_bytes(save(tensors, {"detector": header.model_dump_json()}))

    @classmethod
    def load(cls, folder: Path) -> Self:
        """Read the `model` folder of a run."""
        path = folder / FILE_NAME
        try:
            with safe_open(path, "numpy") as file:
                header = Header.model_validate_json((file.metadata() or {})["detector"])
                if header.format_version != FORMAT_VERSION:
                    raise UserError(
                        f"{path} has format version {header.format_version}, and this release "
                        f"reads version {FORMAT_VERSION}. Upgrade wearable-compendium."
                    )
                networks = tuple(
                    {name: file.get_tensor(f"{number}/{name}") for name in SHAPES}
                    for number in range(header.networks)
                )
            tensors = (item for weights in networks for item in weights.items())
            if all(one.shape == SHAPES[name] and np.isfinite(one).all() for name, one in tensors):
                return cls(networks, header.trained_on)
        except (OSError, SafetensorError, KeyError, ValueError, TypeError):
            pass
        raise UserError(
            f"{path} is missing, damaged or no head-motion detector. Train one with "
            "`compendium run head_motion`."
        )
