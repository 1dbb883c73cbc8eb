"""Train one model on high-rate samples of one sensor."""

import math
import time
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn

from analysis.upsampling.method import networks
from analysis.upsampling.method.networks import AXES, HALF, WINDOW, Model
from analysis.upsampling.method.parameters import Training

CURVE_POINTS = 6
VALIDATION_WINDOWS = 4096
FILTER_WINDOWS = 40_000
#: The compact network learns from runs of neighbouring windows, which cost little more than one.
RUN_WINDOWS = 32


@dataclass(frozen=True, eq=False)
class Job:
    """Everything that determines a trained model. Samples are stretches of shape `(n, 3)`."""

    method: str
    axis: int
    factor: int
    train: tuple[np.ndarray, ...]
    #: Scored for the learning curve, and used for nothing else.
    validation: tuple[np.ndarray, ...]
    training: Training
    seed: int


class Examples:
    """Every window of some stretches, at every phase of the low-rate clock."""

    def __init__(self, stretches: tuple[np.ndarray, ...], factor: int, run: int = 1) -> None:
        self.samples = np.concatenate(stretches).astype(np.float32)
        self.low = factor * np.arange(WINDOW + run - 1)
        self.missing = self.low[HALF - 1 : -HALF, None] + np.arange(1, factor)
        ends = np.cumsum([len(stretch) for stretch in stretches])
        self.starts = np.concatenate(
            [
                np.arange(end - len(stretch), end - self.low[-1])
                for stretch, end in zip(stretches, ends, strict=True)
            ]
        )

    def at(self, starts: np.ndarray, device: str = "cpu") -> tuple[Tensor, Tensor]:
        """A model's input, and the true samples in the shape of its output for every axis."""
        low = self.samples[starts[:, None] + self.low]
        true = self.samples[starts[:, None, None] + self.missing].swapaxes(2, 3)
        return torch.from_numpy(low).to(device), torch.from_numpy(true).to(device)

    def spaced(self, most: int, device: str = "cpu") -> tuple[Tensor, Tensor]:
        """At most this many examples, evenly spaced."""
        count = min(most, len(self.starts))
        return self.at(self.starts[np.arange(count) * len(self.starts) // count], device)


def train(job: Job) -> dict[str, np.ndarray]:
    """The model's tensors, `curve` and `cpu_s`.

    A row of the curve holds a step, the validation MAE there, and that of linear interpolation.
    """
    started = time.process_time()
    prepare_process()
    random = np.random.default_rng([job.seed, job.axis])
    model = networks.build(job.method, job.axis, job.factor)
    examples = Examples(job.train, job.factor)
    _fit_scaling(model, examples)
    if isinstance(model, networks.Fitted):
        _fit_filter(model, examples)
    curve = []
    if job.method != "fitted":
        _initialise(model, job.training.dropout, random)
        curve = _descend(model.to(job.training.device), job, random)
    tensors = {name: value.cpu().contiguous().numpy() for name, value in model.state_dict().items()}
    cpu_s = np.array([time.process_time() - started])
    return {**tensors, "curve": np.array(curve).reshape(-1, 3), "cpu_s": cpu_s}


def prepare_process() -> None:
    """One thread, so that results do not depend on the core count, and no page faults.

    Once it has freed a block this large, glibc keeps smaller ones instead of returning them to
    the system after each layer. That saves a quarter of a step's time.
    """
    torch.set_num_threads(1)
    torch.empty(31 * 2**20, dtype=torch.uint8)


def _fit_scaling(model: Model, examples: Examples) -> None:
    low, true = examples.spaced(FILTER_WINDOWS)
    linear = Model(list(range(AXES)), model.missing + 1).linear(low)
    tiny = 1e-6  # an axis may be constant
    model.mean.copy_(torch.from_numpy(examples.samples.mean(axis=0, dtype=float)))
    model.spread.copy_(torch.from_numpy(examples.samples.std(axis=0, dtype=float) + tiny))
    model.residual.copy_((true - linear).abs().mean(dim=(0, 1, 3)) + tiny)


def _fit_filter(model: networks.Fitted, examples: Examples) -> None:
    """Least absolute error, by iteratively reweighted least squares."""
    low, true = examples.spaced(FILTER_WINDOWS)
    inputs = (low.diff(dim=1) / model.residual).transpose(1, 2).flatten(1).double().numpy()
    residuals = ((true - model.linear(low)) / model.residual[:, None]).flatten(1).double().numpy()
    ridge = 1e-3 * np.eye(inputs.shape[1])
    for taps, residual in zip(model.taps, residuals.T, strict=True):
        error = residual
        for _ in range(12):
            weighted = inputs.T / np.maximum(np.abs(error), 0.02)
            solution = np.linalg.solve(weighted @ inputs + ridge, weighted @ residual)
            error = residual - inputs @ solution
        taps.copy_(torch.from_numpy(solution).view(taps.shape))


def _initialise(model: Model, dropout: float, random: np.random.Generator) -> None:
    """PyTorch's usual weights, from our own stream. The output layer starts at zero."""
    for name, layer in model.named_modules():
        if isinstance(layer, networks.Dropout):
            layer.rate, layer.random = dropout, random
        elif isinstance(layer, nn.Conv2d | nn.Linear):
            bound = 0 if name == "output" else 1 / math.sqrt(layer.weight[0].numel())
            for values in layer.parameters():
                values.data.copy_(torch.from_numpy(random.uniform(-bound, bound, values.shape)))


def _descend(model: Model, job: Job, random: np.random.Generator) -> list[list[float]]:
    """Minimise the MAE with Adam: a short warm-up, then a learning rate that falls to zero."""
    settings, run, batch = job.training, 1, job.training.batch_size
    if job.method == "compact":
        typical = int(np.median([len(stretch) for stretch in job.train])) // job.factor
        run, batch = max(1, min(RUN_WINDOWS, typical - WINDOW)), max(1, batch // 8)
    examples = Examples(job.train, job.factor, run)
    validation = Examples(job.validation, job.factor).spaced(VALIDATION_WINDOWS, settings.device)
    scored = {math.ceil(settings.steps * (i + 1) / CURVE_POINTS) for i in range(CURVE_POINTS)}
    optimiser = torch.optim.Adam(model.parameters(), fused=True)
    curve = []
    for step in range(1, settings.steps + 1):
        share = min(20 * step, settings.steps + 1 - step) / settings.steps
        optimiser.param_groups[0]["lr"] = settings.learning_rate * share
        low, true = examples.at(random.choice(examples.starts, batch), settings.device)
        error = model.train()(low) - true[:, :, model.axes]
        optimiser.zero_grad()
        (error.abs() / model.residual[model.axes, None]).mean().backward()
        optimiser.step()
        if step in scored:
            curve.append([step, *_score(model.eval(), *validation)])
    return curve


@torch.no_grad()
def _score(model: Model, low: Tensor, true: Tensor) -> list[float]:
    estimates = torch.cat([model(part) for part in low.split(256)]), model.linear(low)
    return [float((estimate - true[:, :, model.axes]).abs().mean()) for estimate in estimates]
