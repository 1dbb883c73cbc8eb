"""The Kalman filter beside two libraries, and our two networks beside the paper's."""

from dataclasses import replace

import numpy as np
from comparison import Comparison

from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2, Recording
from analysis.paths import REFERENCE
from analysis.upsampling.method.blend import FILE_NAME, Blend
from analysis.upsampling.method.inputs import thin
from analysis.upsampling.method.kalman import estimate_up
from analysis.upsampling.method.model import Upsampler
from analysis.upsampling.method.parameters import Training
from analysis.upsampling.replication.simulate import WRITING_S, write_in_the_air

WRITING = write_in_the_air("writer", np.random.default_rng(0))
#: A model's speed does not depend on its weights.
BRIEFLY = Training(steps=2)


def recording(scale: int) -> Recording:
    """Ten minutes of both sensors at 50 Hz, `scale` times over."""
    low = thin(WRITING, 2)
    signal = _repeated(low, 600 * scale)
    return Recording.regular("writing", low.rate_hz, dict(zip((*ACC, *GYR), signal.T, strict=True)))


def comparisons() -> list[Comparison]:
    from ahrs.filters import EKF
    from vqf import VQF

    rate_hz = WRITING.rate_hz
    acc_g, gyr_dps = map(np.ascontiguousarray, np.hsplit(_repeated(WRITING, 3600), 2))
    acc_mps2, gyr_rad = acc_g * STANDARD_GRAVITY_MPS2, np.radians(gyr_dps)
    minute = slice(round(60 * rate_hz))
    estimate_up(acc_g[minute], gyr_dps[minute], rate_hz)  # compiles the filter

    accelerometer = replace(WRITING, samples=WRITING.samples[["time_s", *ACC]])
    compact, proposed = (
        Upsampler.fit([accelerometer], method, training=BRIEFLY)
        for method in ("compact", "proposed")
    )
    blend = Blend.load(REFERENCE / "upsampling" / "model" / FILE_NAME)
    low = acc_g[: round(120 * rate_hz) : 2]
    for upsampler in (compact, proposed):
        upsampler.transform(low[:100], rate_hz / 2)  # builds the networks
    return [
        Comparison(
            "Kalman filter, 1 min at 100 Hz",
            "ahrs's EKF",
            lambda: estimate_up(acc_g[minute], gyr_dps[minute], rate_hz),
            lambda: EKF(gyr=gyr_rad[minute], acc=acc_mps2[minute], frequency=rate_hz),
            1 / 50,
        ),
        Comparison(
            "Kalman filter, 1 h at 100 Hz",
            "vqf",
            lambda: estimate_up(acc_g, gyr_dps, rate_hz),
            lambda: VQF(1 / rate_hz).updateBatch(gyr_rad, acc_mps2),
            5,
        ),
        Comparison(
            "Compact upsampler, 2 min of three axes at 50 Hz",
            "the paper's three networks",
            lambda: compact.transform(low, rate_hz / 2),
            lambda: proposed.transform(low, rate_hz / 2),
            1 / 10,
        ),
        Comparison(
            "The book's blend, 2 min of three axes at 50 Hz",
            "the paper's three networks",
            lambda: blend.between(low),
            lambda: proposed.transform(low, rate_hz / 2),
            1 / 50,
        ),
    ]


def _repeated(source: Recording, duration_s: float) -> np.ndarray:
    return np.tile(source.array(*ACC, *GYR), (round(duration_s / WRITING_S), 1))
