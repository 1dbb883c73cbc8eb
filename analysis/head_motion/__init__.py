"""Morimoto and colleagues: yaw, pitch and roll of the head from one accelerometer.

>>> import numpy as np
>>> from analysis.data import Recording
>>> from analysis.head_motion import Mounting, Published, find_movements, head_of
>>> tilt = np.radians(np.interp(np.arange(1000) / 100, [5, 6], [0, 40]))  # a bow after 5 s
>>> columns = {"acc_x_g": -np.sin(tilt), "acc_y_g": 0 * tilt, "acc_z_g": np.cos(tilt)}
>>> head = head_of(Recording.regular("bow", 100, columns), Mounting(forward="+x"))
>>> last = find_movements(head, Published()).iloc[-1]
>>> last["motion"], last["direction"], round(abs(last["angle_deg"]))
('pitch', 'down', 40)
"""

from analysis.head_motion.method.detectors import find_movements
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.lever_arm import checked_head
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.parameters import Adaptive, Decoding, Mounting, Published

__all__ = [
    "Adaptive",
    "Decoding",
    "Learned",
    "Mounting",
    "Published",
    "checked_head",
    "find_movements",
    "head_of",
]
