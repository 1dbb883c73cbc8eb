"""Run a trained model along a signal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch

from analysis.upsampling.method import networks
from analysis.upsampling.method.networks import HALF, WINDOW, Model
from analysis.upsampling.method.training import prepare_process

#: Windows at a time: as many as keep a layer's output in the processor's cache.
CHUNK, SHARED_CHUNK = 256, 2048


@dataclass(frozen=True, eq=False)
class Network:
    """A trained model as plain arrays, which can be stored or sent to a worker."""

    method: str
    #: The three channels that it reads.
    sensor: tuple[str, ...]
    axis: int
    factor: int
    #: The weights and the scaling, with the `curve` and `cpu_s` of the training.
    tensors: dict[str, np.ndarray]

    @property
    def outputs(self) -> tuple[str, ...]:
        """The channels that it estimates."""
        return self.sensor if self.method in ("fitted", "compact") else (self.sensor[self.axis],)

    def model(self, device: str = "cpu") -> Model:
        prepare_process()
        model = networks.build(self.method, self.axis, self.factor)
        model.load_state_dict({key: torch.tensor(self.tensors[key]) for key in model.state_dict()})
        return model.to(device)


@torch.inference_mode()
def estimate(model: Model, low: np.ndarray) -> np.ndarray:
    """The missing samples of a stretch, `(n - 1, axes, factor - 1)`, a chunk at a time.

    Where a window passes an end of the stretch, the end sample is repeated.
    """
    chunk = SHARED_CHUNK if isinstance(model, networks.Fitted) else CHUNK
    padded = np.pad(low.astype(np.float32), ((HALF - 1, HALF - 1), (0, 0)), mode="edge")
    missing = np.empty((len(low) - 1, len(model.axes), model.missing), dtype=np.float32)
    for start in range(0, len(missing), chunk):
        part = torch.from_numpy(padded[None, start : start + chunk + WINDOW - 1])
        missing[start : start + chunk] = model(part.to(model.mean.device))[0].cpu().numpy()
    return missing


def estimate_all(task: tuple[Network, Sequence[np.ndarray], str]) -> dict[str, np.ndarray]:
    """`estimate` for a network, some stretches and a device. Results are named by number."""
    network, stretches, device = task
    model = network.model(device)
    return {str(number): estimate(model, low) for number, low in enumerate(stretches)}
