"""The speed of the gait encoders."""

import numpy as np
import zstandard
from comparison import Comparison

from analysis.data.recording import Recording
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ, Coding
from analysis.gait_compression.method.steps import Calibration
from analysis.gait_compression.method.stream import encode
from analysis.gait_compression.replication.simulate import foot_load


def recording(scale: int) -> Recording:
    """An hour of one foot's simulated walking, `scale` times."""
    rng = np.random.default_rng(0)
    time_s = np.arange(round(3600 * scale * PAPER_RATE_HZ)) / PAPER_RATE_HZ
    contacts_s = np.cumsum(rng.normal(1.1, 0.02, 3600 * scale)) - 2
    front, rear = 700 * np.array(foot_load(time_s, contacts_s, "normal", rng))
    return Recording.regular("walk", PAPER_RATE_HZ, {"front": front, "rear": rear})


def comparisons() -> list[Comparison]:
    front, rear = recording(24).array("front", "rear").T.copy()
    samples = Calibration.of(front, rear).counts(np.column_stack([front, rear])).astype("<i2")
    raw, zstd = samples.tobytes(), zstandard.ZstdCompressor(level=3)
    return [
        Comparison(
            "Gait encoding with calibration, 24 h at 10 Hz",
            "zstd level 3 on the 16-bit samples",
            lambda: encode(front, rear, PAPER_RATE_HZ),
            lambda: zstd.compress(raw),
            10,
        ),
        Comparison(
            "Gait encoding by the predictive codec, with calibration, 24 h at 10 Hz",
            "zstd level 3 on the 16-bit samples",
            lambda: encode(front, rear, PAPER_RATE_HZ, Coding(method="predictive")),
            lambda: zstd.compress(raw),
            2,
        ),
    ]
