"""Sumida, Mizumoto and Yasumoto: heart rate during walking, estimated from a phone's sensors.

Oxygen demand on the level at 1 m/s, in mL/kg/min, is 3.5 + 0.1 x 60:

>>> import numpy as np
>>> from analysis.heart_rate import demand
>>> demand({"speed_mps": np.array([1.0])}).round(1).tolist()
[9.5]

To predict heart rate, `load` a run's `model/` folder, make a `Walk` of a recording with `walk_of`,
and give both to `forecast`, with a `Walker` that names the method and any calibration.

For one person's own model, give `learn` the `lesson_of` each of their earlier walks and the loaded
model's `slopes`. Then give the result to `personal_forecast`.
"""

from analysis.heart_rate.method.inputs import Walk, walk_of
from analysis.heart_rate.method.model import load
from analysis.heart_rate.method.parameters import Walker
from analysis.heart_rate.method.personal import learn, lesson_of
from analysis.heart_rate.method.support import forecast, personal_forecast
from analysis.heart_rate.method.uptake import demand

__all__ = [
    "Walk",
    "Walker",
    "demand",
    "forecast",
    "learn",
    "lesson_of",
    "load",
    "personal_forecast",
    "walk_of",
]
