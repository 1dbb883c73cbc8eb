"""Train the learned detector's network on a few real wearers and many simulated ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import ndimage
from scipy.spatial.transform import Rotation

from analysis.data.recording import STANDARD_GRAVITY_MPS2
from analysis.head_motion.method import network
from analysis.head_motion.method.movements import MOTIONS, direction_of, leftward
from analysis.head_motion.method.network import MIRRORED, OPPOSITE, RATE_HZ, STATES, Weights

#: A batch holds this many clips of real and of simulated wearers, each of so many samples.
REAL_CLIPS, SIMULATED_CLIPS, CLIP_SAMPLES = 10, 6, 128
LEARNING_RATE, WEIGHT_DECAY = 6e-3, 0.2
#: The weight of the error in angular speed, beside that in the state.
SPEED_WEIGHT = 6.0
#: Each real example is altered in this many ways, or in fewer if that makes more samples than this.
VARIANTS, MOST_SAMPLES = 24, 2_000_000
#: From a sensor on the right side of the head to one on the left.
ACROSS_M = np.array([0, 0.18, 0])


class Example(NamedTuple):
    """A stretch as the network sees it, with the right answers."""

    acc_g: np.ndarray
    #: About the forward, the left and the up axis.
    gyr_dps: np.ndarray
    states: np.ndarray


def example_of(
    acc_g: np.ndarray, gyr_dps: np.ndarray, movements: pd.DataFrame, rate_hz: float, side: str
) -> Example:
    """From signals in the head's frame, and movements that are timed from their first sample."""
    mirror = leftward(side)
    gyr_dps = network.resampled(gyr_dps, rate_hz) * (mirror, 1, mirror)
    states, speeds = np.zeros(len(gyr_dps), dtype=int), _speeds(gyr_dps)
    spans = np.ceil(movements[["start_s", "end_s"]].to_numpy() * RATE_HZ).clip(0).astype(int)
    for (start, stop), motion in zip(spans, movements["motion"], strict=True):
        way = direction_of(motion, speeds[start:stop, MOTIONS.index(motion)].sum())
        states[start:stop] = STATES.index((motion, way))
    return Example(network.seen(acc_g, rate_hz, side), gyr_dps, states)


def train(real: Sequence[Example], simulated: Sequence[Example], steps: int, seed: int) -> Weights:
    import torch
    from torch.nn import functional

    rng = np.random.default_rng(seed)
    pools = _real_pool(real, rng), _simulated_pool(simulated, real, rng)
    with torch.random.fork_rng():
        torch.manual_seed(seed)
        # Two more inputs say how a clip was made unnatural. They are 0 on a real recording.
        (width, inputs, taps), *others = network.LAYERS
        shapes, dilations = [(width, inputs + 2, taps), *others], (1, *network.DILATIONS, 1)
        layers = torch.nn.ModuleList(
            torch.nn.Conv1d(into, out, size, padding=step * (size // 2), dilation=step)
            for (out, into, size), step in zip(shapes, dilations, strict=True)
        )
    first, *middle, last = layers
    optimiser = torch.optim.AdamW(layers.parameters(), weight_decay=WEIGHT_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, steps, pct_start=0.15)
    for _ in range(steps):
        clips = []
        for pool, count in zip(pools, (REAL_CLIPS, SIMULATED_CLIPS), strict=True):
            rows = rng.integers(len(pool), size=(count, 1)) + np.arange(CLIP_SAMPLES)
            clips.append(pool.take(rows, axis=0, mode="wrap"))
        batch = torch.from_numpy(np.concatenate(clips)).transpose(1, 2)
        hidden = first(batch[:, :-4])
        for layer in middle:
            hidden = hidden + layer(hidden.relu())
        scores, speeds = last(hidden.relu()).split(len(STATES), dim=1)
        loss = functional.cross_entropy(scores, batch[:, -1].long())
        loss = loss + SPEED_WEIGHT * functional.smooth_l1_loss(speeds, batch[:, -4:-1])
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(layers.parameters(), 1.0)
        optimiser.step()
        schedule.step()
    weights = {name: values.numpy() for name, values in layers.state_dict().items()}
    return weights | {"0.weight": weights["0.weight"][:, :inputs]}


def moved(example: Example, shift_m: np.ndarray) -> Example:
    """What a sensor elsewhere on the same rigid head would have read."""
    speed = np.radians(example.gyr_dps)
    acceleration = np.gradient(speed, 1 / RATE_HZ, axis=0)
    inertial = np.cross(acceleration, shift_m) + np.cross(speed, np.cross(speed, shift_m))
    return example._replace(acc_g=example.acc_g + inertial / STANDARD_GRAVITY_MPS2)


def mirrored(example: Example) -> Example:
    """The same movements with left and right exchanged, and the sensor still on the right."""
    acc_g, gyr_dps, states = moved(example, ACROSS_M)
    return Example(acc_g * (1, -1, 1), gyr_dps * (-1, 1, -1), MIRRORED[states])


def _real_pool(examples: Sequence[Example], rng: np.random.Generator) -> np.ndarray:
    """Each example mirrored, played backward and turned about, in every combination."""
    samples = sum(len(example.states) for example in examples)
    tables = []
    for variant in range(np.clip(MOST_SAMPLES // samples, 1, VARIANTS)):
        mirror, backward, negated = variant & 1, variant >> 1 & 1, variant >> 2 & 1
        for example in examples:
            example = moved(example, rng.normal(0, (0.015, 0.008, 0.02)))
            acc_g, gyr_dps, states = _varied(mirrored(example) if mirror else example, rng)
            if backward:
                acc_g, gyr_dps, states = acc_g[::-1], -gyr_dps[::-1], OPPOSITE[states[::-1]]
            if negated:
                acc_g, gyr_dps, states = acc_g * (-1, -1, 1), -gyr_dps, OPPOSITE[states]
            tables.append(_table(Example(acc_g, gyr_dps, states), backward, negated))
    return np.concatenate(tables)


def _simulated_pool(
    examples: Sequence[Example], real: Sequence[Example], rng: np.random.Generator
) -> np.ndarray:
    """With real wearers' small movements added, so that the network cannot tell which it is on."""
    rests = []
    for acc_g, gyr_dps, states in real:
        resting = 1 - ndimage.maximum_filter1d((states > 0).astype(float), round(RATE_HZ))
        quick_g = acc_g - ndimage.gaussian_filter1d(acc_g, RATE_HZ / 2, axis=0)
        fade = ndimage.gaussian_filter1d(resting, RATE_HZ / 5)[:, None]
        rests.append((np.hstack([quick_g, gyr_dps]) * fade)[fade[:, 0] > 0.05])
    rest, tables = np.vstack([*rests, np.zeros((1, 6))]), []
    for example in (*examples, *examples):
        rows = rng.integers(len(rest)) + np.arange(len(example.states))
        added = rest.take(rows, axis=0, mode="wrap") * max(0, rng.uniform(-0.5, 2))
        noisy = Example(
            example.acc_g + added[:, :3], example.gyr_dps + added[:, 3:], example.states
        )
        tables.append(_table(_varied(noisy, rng)))
    return np.concatenate(tables)


def _varied(example: Example, rng: np.random.Generator) -> Example:
    """A little faster or slower, larger or smaller, and with the sensor a little askew."""
    pace, size = np.exp(rng.uniform(-0.15, 0.15, 2))
    samples = np.arange(len(example.states))
    wanted = np.arange(0, samples[-1], pace)
    acc_g, gyr_dps = (
        np.column_stack([np.interp(wanted, samples, column) for column in signal.T])
        for signal in (example.acc_g, example.gyr_dps)
    )
    usual_g = acc_g.mean(axis=0)
    askew = Rotation.from_rotvec(rng.normal(0, 6, 3), degrees=True).as_matrix()
    acc_g = (usual_g + (acc_g - usual_g) * (size, size, 1)) @ askew
    return Example(acc_g, gyr_dps * size, example.states[wanted.round().astype(int)])


def _table(example: Example, backward: int = 0, negated: int = 0) -> np.ndarray:
    """A row for each sample: the inputs, the two marks, the three speeds and the state."""
    marks = np.tile((backward, negated), (len(example.states), 1))
    speeds = np.arcsinh(_speeds(example.gyr_dps) / network.SPEED_UNIT_DPS)
    columns = [network.inputs_of(example.acc_g), marks, speeds, example.states]
    return np.column_stack(columns).astype(np.float32)


def _speeds(gyr_dps: np.ndarray) -> np.ndarray:
    """Yaw, pitch and roll, signed as `DIRECTIONS`."""
    return gyr_dps[:, ::-1] * (1, -1, 1)
