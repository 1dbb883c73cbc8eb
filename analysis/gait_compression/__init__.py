"""Uehara and colleagues' compression of foot pressure, a step at a time.

>>> import numpy as np
>>> from analysis.gait_compression import Coding, encode, from_bytes, to_bytes
>>> front = np.tile([0, 0, 20, 60, 100, 40, 0, 0, 0, 0], 30)  # 30 steps at 10 Hz
>>> rear = np.tile([100, 80, 40, 0, 0, 0, 0, 0, 0, 0], 30)
>>> coding = Coding(method="predictive", tolerance_share=0.02)
>>> file = to_bytes([encode(front, rear, 10, coding)])
>>> decoded_front, decoded_rear = from_bytes(file)[0].decode()
>>> bool(np.abs(decoded_front - front).max() <= 0.02 * 120)
True
"""

from analysis.gait_compression.method.encoder import StepEncoder
from analysis.gait_compression.method.packets import StepDecoder
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.steps import Calibration
from analysis.gait_compression.method.stream import Stream, encode, from_bytes, to_bytes

__all__ = [
    "Calibration",
    "Coding",
    "StepDecoder",
    "StepEncoder",
    "Stream",
    "encode",
    "from_bytes",
    "to_bytes",
]
