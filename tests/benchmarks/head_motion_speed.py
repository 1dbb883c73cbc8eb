"""The input with which `apply head_motion` is timed."""

import numpy as np

from analysis.data.recording import ACC, Recording
from analysis.head_motion.replication.simulate import simulate


def recording(scale: int) -> Recording:
    """About four minutes of cued movements at 200 Hz, `scale` times over."""
    once = simulate(0)[0]
    samples = np.tile(once.array(*ACC), (scale, 1))
    return Recording.regular(
        "head", once.rate_hz, dict(zip(ACC, samples.T, strict=True)), gravity=True
    )
