"""The learned detector's network: what it sees, what it answers, and its forward pass.

It always sees a sensor on the right side at `RATE_HZ`. One on the left is mirrored first.
"""

from collections.abc import Mapping

import numpy as np
from scipy import ndimage, special

from analysis.head_motion.method.movements import DIRECTIONS, leftward
from analysis.head_motion.method.signals import low_pass

RATE_HZ = 25.0
CUTOFF_HZ = 8.0
#: What a head can be doing: nothing that counts, or a kind of movement in one direction.
STATES = (("", ""), *((motion, way) for motion, ways in DIRECTIONS.items() for way in ways))
#: For each state, the one with the other direction, and the one that a mirror shows.
OPPOSITE, MIRRORED = np.array([0, 2, 1, 4, 3, 6, 5]), np.array([0, 2, 1, 3, 4, 6, 5])
#: For each state but the first, its place in `MOTIONS`.
KINDS = np.array([-1, 0, 0, 1, 1, 2, 2])
INPUTS, WIDTH = 9, 32
#: The steps between the taps of each residual layer. Together they see 1.4 s to each side.
DILATIONS = (1, 2, 4, 8, 16, 1)
#: The network gives an angular speed w as arcsinh(w / this).
SPEED_UNIT_DPS = 15.0
#: Each layer's outputs, inputs and taps. The last gives the states, then yaw, pitch and roll speed.
LAYERS = ((WIDTH, INPUTS, 5), *((WIDTH, WIDTH, 3) for _ in DILATIONS), (len(STATES) + 3, WIDTH, 1))

#: "<layer>.weight" and "<layer>.bias" -> their values.
Weights = Mapping[str, np.ndarray]


def resampled(values: np.ndarray, rate_hz: float) -> np.ndarray:
    """Each column at the network's rate."""
    samples = np.arange(len(values))
    wanted = np.arange(0, len(values) - 0.5, rate_hz / RATE_HZ)
    smooth = low_pass(values, rate_hz, CUTOFF_HZ)
    return np.column_stack([np.interp(wanted, samples, column) for column in smooth.T])


def seen(acc_g: np.ndarray, rate_hz: float, side: str) -> np.ndarray:
    """Acceleration in the head's frame, as a sensor on the right would give it at `RATE_HZ`."""
    return resampled(acc_g, rate_hz) * (1, leftward(side), 1)


def inputs_of(acc_g: np.ndarray) -> np.ndarray:
    """For each axis: the posture, the rate of change, and the departure from the last second or so.

    The last two are compressed, so that a slow turn and a brisk shake both show.
    """
    change_g = np.gradient(acc_g, axis=0)
    departure_g = acc_g - ndimage.gaussian_filter1d(acc_g, RATE_HZ / 2, axis=0)
    parts = (
        2 * (acc_g - (0, 0, 1)),
        np.arcsinh(change_g / 0.005) / 2,
        np.arcsinh(departure_g / 0.02) / 1.5,
    )
    return np.hstack(parts).astype(np.float32)


def predict(weights: Weights, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each sample: the probability of each state, and the yaw, pitch and roll speed in °/s."""

    def layer(number: int, values: np.ndarray, step: int = 1) -> np.ndarray:
        taps = weights[f"{number}.weight"].T
        padded = np.pad(values, ((step * (len(taps) // 2),) * 2, (0, 0)))
        terms = (padded[step * at :][: len(values)] @ tap for at, tap in enumerate(taps))
        return sum(terms, weights[f"{number}.bias"])

    hidden = layer(0, inputs)
    for number, step in enumerate(DILATIONS, start=1):
        hidden = hidden + layer(number, np.maximum(hidden, 0), step)
    scores, speeds = np.split(layer(len(LAYERS) - 1, np.maximum(hidden, 0)), [len(STATES)], axis=1)
    return special.softmax(scores, axis=1), SPEED_UNIT_DPS * np.sinh(speeds)
