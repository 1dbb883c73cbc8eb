"""Murao and colleagues: recognising activities from the peaks of acceleration.

>>> import numpy as np
>>> from analysis.peak_features import Method, decode, detect, encode
>>> samples_g = np.zeros(500)
>>> samples_g[300:305] = 0.5  # one knock, 6 s into a recording at 50 Hz
>>> sent = encode(detect(samples_g, rate_hz=50), Method())
>>> len(sent), round(float(decode(sent, Method())["height_g"][0]), 1)
(7, 0.5)
"""

from analysis.peak_features.method.codec import PeakFile, decode, encode
from analysis.peak_features.method.detector import PeakDetector, detect
from analysis.peak_features.method.parameters import Method

__all__ = ["Method", "PeakDetector", "PeakFile", "decode", "detect", "encode"]
