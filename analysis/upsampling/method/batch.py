"""Train and run many networks at once: on all workers, and only those that are not cached."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import torch

from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.upsampling.method import inference, interpolation, networks, training
from analysis.upsampling.method.cache import cached_map
from analysis.upsampling.method.inference import Network
from analysis.upsampling.method.parameters import Training

Sensors = Sequence[tuple[str, ...]]


@dataclass(frozen=True)
class Order:
    """The networks of one method to train on high-rate stretches."""

    method: str
    train: Sequence[Recording]
    validation: Sequence[Recording]
    sensors: Sensors
    training: Training
    factor: int = 2
    #: The axes that get a network of the paper's. One of ours covers all three.
    axes: tuple[int, ...] = (0, 1, 2)


def train_all(orders: Sequence[Order], seed: int, description: str) -> list[list[Network]]:
    """The networks of each order."""
    jobs: list[tuple[int, tuple[str, ...], training.Job]] = []
    for number, order in enumerate(orders):
        require_device(order.training.device)
        for sensor in order.sensors:
            train, validation = (
                tuple(one.array(*sensor).astype(np.float32) for one in stretches)
                for stretches in (order.train, order.validation)
            )
            for axis in (0,) if order.method in ("fitted", "compact") else order.axes:
                details = (order.factor, train, validation, order.training, seed)
                jobs.append((number, sensor, training.Job(order.method, axis, *details)))
    work = [job for _, _, job in jobs]
    results = cached_map(training.train, work, (networks, training), description)
    trained: list[list[Network]] = [[] for _ in orders]
    for (number, sensor, job), tensors in zip(jobs, results, strict=True):
        if not all(np.isfinite(values).all() for values in tensors.values()):
            raise UserError(
                f"Training the {job.method} network gave values that are not finite. "
                "Lower learning_rate, and check the recordings' units."
            )
        trained[number].append(Network(job.method, sensor, job.axis, job.factor, tensors))
    return trained


def restore_all(
    tasks: Sequence[tuple[Sequence[Network], Sequence[Recording]]],
    channels: Sequence[str],
    device: str,
    description: str,
) -> list[list[np.ndarray]]:
    """For each task, thin its high-rate stretches and upsample them again with its networks.

    Channels for which the task has no network are interpolated linearly.
    """
    work = [
        (network, [one.array(*network.sensor)[:: network.factor] for one in stretches], device)
        for members, stretches in tasks
        for network in members
    ]
    results = iter(cached_map(inference.estimate_all, work, (networks, inference), description))
    restored = []
    for members, stretches in tasks:
        factor = members[0].factor
        lows = [one.array(*channels)[::factor] for one in stretches]
        missing = [interpolation.linear(low, factor) for low in lows]
        for network, result in zip(members, islice(results, len(members)), strict=True):
            columns = [channels.index(name) for name in network.outputs]
            for number, between in enumerate(missing):
                between[:, columns] = result[str(number)]
        restored.append(list(map(interpolation.interleave, lows, missing)))
    return restored


def require_device(device: str) -> None:
    try:
        torch.zeros(1, device=device).cpu()
    except (RuntimeError, AssertionError, ImportError):
        raise UserError(
            f"PyTorch cannot use the device '{device}' on this machine. Set device to cpu, or "
            "install a build of PyTorch that supports it."
        ) from None
