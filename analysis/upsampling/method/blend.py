"""Ours: a small network that corrects makima, toward the spline and never beyond it.

It sees the shape of one axis around a missing sample, but neither its unit, level nor rate. So one
model serves every axis and device. It runs without PyTorch.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import BaseModel
from safetensors.numpy import save
from scipy.ndimage import uniform_filter1d

from analysis.upsampling.method.interpolation import makima, spline
from analysis.upsampling.method.stored import read_model

FILE_NAME = "blend.safetensors"
FORMAT_VERSION = "1"
#: Measured samples on each side, as in the paper's window.
HALF = 16
#: The differences that are inputs one by one: how many, by their order.
NEAREST = {1: 5, 2: 12}
#: The orders of the differences whose mean size in the window is an input.
ORDERS = (1, 2, 4, 6)
INPUTS, HIDDEN = sum(NEAREST.values()) + len(ORDERS) + 1, 48
#: The inputs that the network's outputs weigh: second differences, and the way to the spline.
TERMS = slice(NEAREST[1], sum(NEAREST.values()) + 1)
SHAPES = {
    "weights_0": (HIDDEN, INPUTS),
    "bias_0": (HIDDEN, 1),
    "weights_1": (HIDDEN, HIDDEN),
    "bias_1": (HIDDEN, 1),
    "weights_2": (NEAREST[2] + 1, HIDDEN),
    "bias_2": (NEAREST[2] + 1, 1),
}


class Origin(BaseModel):
    """What a blend has learnt from."""

    data: tuple[str, ...]
    #: The lowest and the highest of the low rates.
    rates_hz: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Blend:
    """A trained blend, such as `model/blend.safetensors` of the reference run."""

    tensors: Mapping[str, np.ndarray]
    origin: Origin

    def between(self, low: np.ndarray) -> np.ndarray:
        """The sample between each two, `(n - 1, axes, 1)`, as `makima` gives it."""
        inputs, start, unit = prepare(low)
        change = correction(self.tensors, inputs).clip(0, inputs[TERMS][-1])
        return (start + unit * change.reshape(start.shape)).T[:, :, None]

    def save(self, path: Path) -> None:
        metadata = {"format_version": FORMAT_VERSION, "origin": self.origin.model_dump_json()}
        path.write_bytes(save(dict(self.tensors), metadata))

    @classmethod
    def load(cls, path: Path) -> Self:
        return read_model(path, "blend", FORMAT_VERSION, cls._build)

    @classmethod
    def _build(cls, metadata: dict[str, str], tensors: dict[str, np.ndarray]) -> Self:
        if {name: one.shape for name, one in tensors.items()} != SHAPES:
            raise ValueError("other tensors than a blend's")
        return cls(tensors, Origin.model_validate_json(metadata["origin"]))


def correction(tensors: Mapping[str, Any], inputs: Any) -> Any:
    """The network, on NumPy's arrays or PyTorch's, with a column for each missing sample."""
    state = inputs
    for layer in (0, 1):
        state = (tensors[f"weights_{layer}"] @ state + tensors[f"bias_{layer}"]).clip(min=0)
    return ((tensors["weights_2"] @ state + tensors["bias_2"]) * inputs[TERMS]).sum(0)


def prepare(low: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The network's inputs, makima's estimates `(axes, n - 1)`, and the unit of a correction."""
    start = makima(low, 2)[:, :, 0].T
    way = spline(low, 2)[:, :, 0].T - start
    count = len(low) - 1
    differences = [np.pad(low.T, ((0, 0), (HALF - 1, HALF - 1)), mode="edge")]
    while len(differences) <= max(ORDERS):
        differences.append(np.diff(differences[-1]))

    def size(order: int, width: int) -> np.ndarray:
        means = uniform_filter1d(np.abs(differences[order]), width)
        return means[:, (2 * HALF - order) // 2 :][:, :count].astype(np.float32)

    # Inputs are in units of the curvature nearby, and signed so that the spline lies above.
    unit = np.abs(size(2, NEAREST[2])) + np.float32(1e-9)
    signed = np.copysign(unit, way.astype(np.float32))
    inputs, row = np.empty((INPUTS, *start.shape), np.float32), 0
    for order, width in NEAREST.items():
        some = differences[order][:, (2 * HALF - order - width) // 2 :].astype(np.float32)
        inputs[row : row + width] = sliding_window_view(some, count, 1).swapaxes(0, 1)[:width]
        row += width
    inputs[row] = way
    inputs[: row + 1] /= signed
    inputs[: NEAREST[1]] /= 1 + np.abs(inputs[: NEAREST[1]]) / 4  # a slope can dwarf a curvature
    inputs[row + 1 :] = [np.log(np.abs(size(k, 2 * HALF - k)) / unit + 1e-3) for k in ORDERS]
    return inputs.reshape(INPUTS, -1), start, signed
