"""The models that estimate missing samples.

Each takes one sensor's low-rate samples, `(batch, length, 3)` in their own unit, and returns
`(batch, length - 31, axes, factor - 1)`: the samples missing in the middle of each window of 32.
Scaling is part of the model, so it is fitted, stored and loaded with the weights.
"""

import numpy as np
import torch
from torch import Tensor, nn

HALF = 16
WINDOW = 2 * HALF
AXES = 3


class Model(nn.Module):
    #: The mean and standard deviation of each axis in the training data.
    mean: Tensor
    spread: Tensor
    #: The mean error of linear interpolation there: the size of a residual.
    residual: Tensor

    def __init__(self, axes: list[int], factor: int) -> None:
        super().__init__()
        self.axes, self.missing = axes, factor - 1
        self.register_buffer("mean", torch.zeros(AXES))
        self.register_buffer("spread", torch.ones(AXES))
        self.register_buffer("residual", torch.ones(AXES))

    def linear(self, low: Tensor) -> Tensor:
        """Linear interpolation in the middle of each window."""
        before = low[:, HALF - 1 : -HALF, self.axes, None]
        after = low[:, HALF : 1 - HALF, self.axes, None]
        way = torch.arange(1, self.missing + 1, device=low.device) / (self.missing + 1)
        return before + way * (after - before)


class Dropout(nn.Module):
    """Dropout from a seeded stream of random bytes, several times cheaper than PyTorch's on a CPU.

    The rate is rounded to a multiple of 1/256.
    """

    def __init__(self) -> None:
        super().__init__()
        self.rate = 0.0
        self.random = np.random.default_rng(0)

    def forward(self, x: Tensor) -> Tensor:
        threshold = round(256 * self.rate)
        if not self.training or threshold == 0:
            return x
        draws = self.random.bit_generator.random_raw(x.numel() // 8 + 1).view(np.uint8)
        mask = torch.from_numpy(draws).to(x).ge_(threshold).mul_(256 / (256 - threshold))
        return x * mask.as_strided(x.shape, x.stride())


def convolution(inputs: int, filters: int, kernel: int, stride: int = 1) -> nn.Conv2d:
    """A 1-D convolution, as a 2-D one of height 1: only that has a fast channels-last kernel."""
    return nn.Conv2d(inputs, filters, (1, kernel), (1, stride), (0, kernel // 2))


def block(inputs: int, filters: int, kernel: int) -> nn.Sequential:
    return nn.Sequential(
        convolution(inputs, filters, kernel),
        nn.ReLU(inplace=True),
        convolution(filters, filters, kernel),
        nn.BatchNorm2d(filters),
        nn.ReLU(inplace=True),
        Dropout(),
        convolution(filters, filters, kernel, stride=2),
        nn.ReLU(inplace=True),
    )


class TwoBranch(Model):
    """The paper's network for one axis. It sees all three (Proposed) or only its own (Single)."""

    def __init__(self, axis: int, factor: int, single: bool) -> None:
        super().__init__([axis], factor)
        self.inputs = [axis] if single else list(range(AXES))
        self.long = nn.Sequential(block(len(self.inputs), 32, 7))
        self.short = nn.Sequential(
            block(len(self.inputs), 32, 3), block(32, 64, 3), block(64, 128, 3)
        )
        self.output = nn.Linear(32 * WINDOW // 2 + 128 * WINDOW // 8, self.missing)

    def forward(self, low: Tensor) -> Tensor:
        # Each window is centred and scaled by itself: a clap is a thousand times a tremor.
        windows = _windows(low)
        centre = windows[:, HALF - 1 : HALF + 1].mean(dim=1, keepdim=True)
        unit = windows.diff(dim=1).abs().mean(dim=1, keepdim=True) + self.residual
        image = _as_image(((windows - centre) / unit)[:, :, self.inputs])
        features = [_as_rows(branch(image)).flatten(1) for branch in (self.long, self.short)]
        residual = unit[:, 0, self.axes] * self.output(torch.cat(features, dim=1))
        return self.linear(low) + residual.view(len(low), -1, 1, self.missing)


class Dense(Model):
    """The paper's baseline for one axis, which predicts the sample itself."""

    def __init__(self, axis: int, factor: int) -> None:
        super().__init__([axis], factor)
        self.hidden = nn.Sequential()
        for inputs in (WINDOW * AXES, 256, 256):
            self.hidden.extend(nn.Sequential(nn.Linear(inputs, 256), nn.Tanh(), Dropout()))
        self.output = nn.Linear(256, self.missing)

    def forward(self, low: Tensor) -> Tensor:
        scaled = _windows((low - self.mean) / self.spread).flatten(1)
        sample = self.output(self.hidden(scaled)) * self.spread[self.axes] + self.mean[self.axes]
        return sample.view(len(low), -1, 1, self.missing)


class Fitted(Model):
    """Ours: a linear filter on the window's 31 differences, so a constant passes unchanged."""

    taps: Tensor

    def __init__(self, factor: int) -> None:
        super().__init__(list(range(AXES)), factor)
        self.register_buffer("taps", torch.zeros(AXES * self.missing, AXES, 1, WINDOW - 1))

    def correction(self, differences: Tensor) -> Tensor:
        return nn.functional.conv2d(differences, self.taps)

    def forward(self, low: Tensor) -> Tensor:
        correction = _as_rows(self.correction(_as_image(low.diff(dim=1) / self.residual)))
        residual = correction.unflatten(2, (AXES, self.missing)) * self.residual[:, None]
        return self.linear(low) + residual


class Compact(Fitted):
    """Ours: the fitted filter plus dilated convolutions over the same window, for all axes.

    No layer pads or strides, so neighbouring windows share every intermediate result.
    """

    FILTERS = 64

    def __init__(self, factor: int) -> None:
        super().__init__(factor)
        self.first = nn.Conv2d(AXES, self.FILTERS, (1, 7))
        self.layers = nn.ModuleList(
            nn.Conv2d(self.FILTERS, self.FILTERS, (1, 3), dilation=(1, dilation))
            for dilation in (1, 2, 3, 6)
        )
        self.output = nn.Conv2d(self.FILTERS, AXES * self.missing, 1)

    def correction(self, differences: Tensor) -> Tensor:
        state = self.first(differences)
        for layer in self.layers:
            change = layer(state.relu())
            margin = (state.shape[-1] - change.shape[-1]) // 2
            state = state[..., margin:-margin] + change
        return super().correction(differences) + self.output(state.relu())


def build(method: str, axis: int, factor: int) -> Model:
    """An untrained model. Ours cover every axis, and ignore `axis`."""
    model: Model
    if method in ("proposed", "single"):
        model = TwoBranch(axis, factor, single=method == "single")
    elif method == "dense":
        model = Dense(axis, factor)
    else:
        model = {"fitted": Fitted, "compact": Compact}[method](factor)
    return model.to(memory_format=torch.channels_last).eval()  # type: ignore[call-overload]


def _windows(low: Tensor) -> Tensor:
    """`(batch, length, axes)` -> `(windows, 32, axes)`."""
    return low.unfold(1, WINDOW, 1).transpose(2, 3).flatten(0, 1)


def _as_image(rows: Tensor) -> Tensor:
    """`(batch, length, channels)` -> `(batch, channels, 1, length)`, channels last in memory."""
    return rows.contiguous()[:, None].permute(0, 3, 1, 2)


def _as_rows(image: Tensor) -> Tensor:
    return image.permute(0, 2, 3, 1).flatten(1, 2)
