"""A usual input of `apply heart_rate`: a hilly walk of half an hour, with a phone at the waist."""

import numpy as np

from analysis.data.recording import ACC, Recording

RATE_HZ = 50
USUAL_S = 1800


def recording(scale: int) -> Recording:
    time_s = np.arange(scale * USUAL_S * RATE_HZ) / RATE_HZ
    phase = 2 * np.pi * 1.9 * time_s
    acc_g = np.array([1 + 0.2 * np.sin(phase), 0.07 * np.sin(phase / 2), 0.12 * np.cos(phase)])
    acc_g += np.random.default_rng(0).normal(0, 0.015, acc_g.shape)
    columns = dict(zip(ACC, acc_g, strict=True))
    columns |= {"distance_m": 1.35 * time_s, "elevation_m": 100 + 15 * np.sin(time_s / 150)}
    return Recording.regular("walk", RATE_HZ, columns, gravity=True)
