"""Train the blend on several sensors and rates at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from scipy.signal import butter, sosfiltfilt

from analysis.upsampling.method.blend import SHAPES, correction, prepare
from analysis.upsampling.method.training import prepare_process

BATCH_SIZE, LEARNING_RATE = 768, 0.005
#: Examples from each signal, and from a low-passed copy that stands for a smoother sensor.
EXAMPLES, SMOOTH_EXAMPLES = 30_000, 8_000
#: The copy's cut-off, as a share of the high rate's Nyquist limit.
SMOOTH_CUTOFF = 0.35
#: All else starts at zero, so an untrained blend is makima.
HIDDEN_WEIGHTS = ("weights_0", "weights_1")


@dataclass(frozen=True, eq=False)
class Lesson:
    """Missing samples to learn from, a row each."""

    inputs: np.ndarray
    #: The true correction, and how much an error in it counts.
    wanted: np.ndarray
    weight: np.ndarray


def lessons(stretches: Sequence[np.ndarray], seed: int) -> list[Lesson]:
    """From high-rate stretches of one sensor at one rate."""
    random, sections = np.random.default_rng(seed), butter(2, SMOOTH_CUTOFF, output="sos")
    # More than a few times the examples would be prepared in vain.
    some = stretches[:: max(1, sum(map(len, stretches)) // (4 * EXAMPLES))]
    smooth = [sosfiltfilt(sections, one, axis=0) for one in some]
    return [
        _lesson(some, EXAMPLES, random),
        _lesson(smooth, SMOOTH_EXAMPLES, random),
    ]


def train(job: tuple[Sequence[Lesson], int, int]) -> dict[str, np.ndarray]:
    """The tensors of a blend, from lessons, a number of steps and a seed."""
    taught, steps, seed = job
    prepare_process()
    random = np.random.default_rng(seed)
    inputs, wanted, weight = (
        torch.from_numpy(np.concatenate([getattr(one, name) for one in taught]))
        for name in ("inputs", "wanted", "weight")
    )
    tensors = {
        name: torch.tensor(
            random.uniform(-1, 1, shape) / np.sqrt(shape[1]) * (name in HIDDEN_WEIGHTS),
            dtype=torch.float32,
            requires_grad=True,
        )
        for name, shape in SHAPES.items()
    }
    optimiser = torch.optim.Adam(tensors.values(), fused=True)
    for step in range(1, steps + 1):
        optimiser.param_groups[0]["lr"] = LEARNING_RATE * min(20 * step, steps + 1 - step) / steps
        batch = torch.from_numpy(random.integers(len(wanted), size=BATCH_SIZE))
        error = correction(tensors, inputs[batch].T) - wanted[batch]
        optimiser.zero_grad()
        (error.abs() * weight[batch]).mean().backward()
        optimiser.step()
    return {name: one.detach().numpy() for name, one in tensors.items()}


def _lesson(stretches: Sequence[np.ndarray], count: int, random: np.random.Generator) -> Lesson:
    """Every lesson has the same say, and its few large jolts do not drown the rest."""
    parts = [prepare(one[::2]) for one in stretches]
    unit = np.concatenate([unit.ravel() for _, _, unit in parts])
    missed = [one[1:-1:2].T - part[1] for one, part in zip(stretches, parts, strict=True)]
    wanted = np.concatenate([one.ravel() for one in missed]) / unit
    weight = np.abs(unit) / np.sqrt(np.abs(unit) + 0.3 * np.abs(unit).mean())
    weight /= (weight * np.abs(wanted)).mean() + 1e-12
    inputs = np.concatenate([inputs.T for inputs, _, _ in parts])
    chosen = random.integers(len(unit), size=count)
    return Lesson(*(values[chosen].astype(np.float32) for values in (inputs, wanted, weight)))
