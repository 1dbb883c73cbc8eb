"""From the sensor's axes to the head's: x forward, y left, z up, and 1 g at rest."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.errors import UserError
from analysis.head_motion.method.parameters import Mounting
from analysis.head_motion.method.signals import whole_seconds

#: A second is a rest if its acceleration spreads less than this, or is among the stillest tenth.
REST_SPREAD_G = 0.015
#: A named axis may be this far from the direction that it stands for.
AXIS_TOLERANCE_DEG = 45


@dataclass(frozen=True)
class HeadFrame:
    #: Rows: forward, left and up, in the sensor's axes.
    rotation: np.ndarray
    #: What the sensor reads for 1 g.
    gravity_g: float

    def rotate(self, vectors: np.ndarray) -> np.ndarray:
        return vectors @ self.rotation.T

    def acceleration(self, acc_g: np.ndarray) -> np.ndarray:
        return self.rotate(acc_g) / self.gravity_g

    @property
    def up_axis(self) -> str:
        """The sensor's axis that is nearest to up."""
        up = self.rotation[2]
        axis = int(np.argmax(np.abs(up)))
        return ("+" if up[axis] > 0 else "-") + "xyz"[axis]

    @property
    def lean_deg(self) -> float:
        """How far that axis is from vertical."""
        return float(np.degrees(np.arccos(min(1, np.abs(self.rotation[2]).max()))))


def find_frame(stretches: Iterable[np.ndarray], rate_hz: float, mounting: Mounting) -> HeadFrame:
    """Correct the initial tilt and the scale, from the rests in stretches of acceleration."""
    return frame_of(_level_reading(stretches, rate_hz, mounting), mounting.forward)


def frame_of(level_g: np.ndarray, forward_axis: str) -> HeadFrame:
    """The frame of a sensor that reads `level_g` on a level head."""
    gravity_g = float(np.linalg.norm(level_g))
    up, forward = level_g / gravity_g, unit_vector(forward_axis)
    if abs(forward @ up) > np.sin(np.radians(AXIS_TOLERANCE_DEG)):
        raise UserError(
            f"the forward axis, {forward_axis}, is nearly vertical at rest. Set 'forward' to "
            "the axis that points the way the nose does. If the sensor was not worn at first, "
            "set 'up'."
        )
    left = np.cross(up, forward)
    left /= np.linalg.norm(left)
    return HeadFrame(np.array([np.cross(left, up), left, up]), gravity_g)


def unit_vector(axis: str) -> np.ndarray:
    """The direction of an axis such as "-y"."""
    return np.eye(3)["xyz".index(axis[1])] * (1 if axis[0] == "+" else -1)


def _level_reading(
    stretches: Iterable[np.ndarray], rate_hz: float, mounting: Mounting
) -> np.ndarray:
    seconds = [whole_seconds(acc_g, rate_hz) for acc_g in stretches]
    means, spreads = (np.concatenate(part) for part in zip(*seconds, strict=True))
    sizes = np.linalg.norm(means, axis=1)
    usable = sizes > 0.5  # some loggers write zeros until the sensor has started
    if mounting.up != "auto":
        usable &= means @ unit_vector(mounting.up) > sizes * np.cos(np.radians(AXIS_TOLERANCE_DEG))
    if not usable.any():
        raise UserError(
            f"gravity never lies along the up axis, {mounting.up}. Set 'up' to the axis that "
            "reads about +1 g on a level head, or to auto."
        )
    rests = means[usable & (spreads <= max(REST_SPREAD_G, np.percentile(spreads[usable], 10)))]
    if mounting.level == "start":
        return rests[0]
    usual = np.median(rests, axis=0)
    return usual / np.linalg.norm(usual) * np.median(np.linalg.norm(rests, axis=1))
