"""Yoshimura and colleagues: doubling an inertial sensor's rate with a neural network.

>>> import numpy as np
>>> from analysis.upsampling import interleave, spline
>>> low = np.array([[0.0], [4.0], [16.0], [36.0]])  # the squares of 0, 2, 4 and 6
>>> interleave(low, spline(low, factor=2))[:, 0].round(6).tolist()
[0.0, 1.0, 4.0, 9.0, 16.0, 25.0, 36.0]

`Blend` loads and runs our model for any device. `Upsampler` trains, saves, loads and runs the
networks for one device. Its first use loads PyTorch.
"""

from typing import Any

from analysis.upsampling.method.blend import Blend
from analysis.upsampling.method.interpolation import interleave, linear, makima, spline
from analysis.upsampling.method.parameters import Training

__all__ = ["Blend", "Training", "Upsampler", "interleave", "linear", "makima", "spline"]


def __getattr__(name: str) -> Any:
    if name != "Upsampler":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from analysis.upsampling.method.model import Upsampler

    return Upsampler
