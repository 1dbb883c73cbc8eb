"""Two other ways to send less, which the paper does not try."""

from dataclasses import replace

import numpy as np
import zstandard

from analysis.peak_features.method import windows
from analysis.peak_features.method.codec import signed_byte
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.replication.corpus import Corpus

#: A byte each for the mean and the standard deviation of three axes, and four for the time.
SUMMARY_BYTES = 10
PACKET_S = 10.0
TIME_BYTES = 4


def summaries(corpus: Corpus, described: np.ndarray, every: int) -> tuple[float, np.ndarray]:
    """F1 computed on the sensor, which sends it for every so many windows.

    Returns the bytes a minute, and the windows as the host knows them: by the latest summary.
    """
    step_g = corpus.method.mean_step_g
    known = np.zeros_like(described)
    known[..., windows.MEAN] = step_g * signed_byte(described[..., windows.MEAN], step_g)
    deviation_steps = np.rint(np.sqrt(described[..., windows.VARIANCE]) / step_g)
    known[..., windows.VARIANCE] = (step_g * np.minimum(deviation_steps, 255)) ** 2
    age = corpus.windows.groupby("stretch").cumcount().to_numpy() % every
    bytes_per_min = SUMMARY_BYTES * len(corpus.placements) * 60 / (every * hop_s(corpus))
    return bytes_per_min, known[np.arange(len(known)) - age]


def hop_s(corpus: Corpus) -> float:
    return max(corpus.method.hop_s, 1 / corpus.rate_hz)


def compressed(corpus: Corpus) -> tuple[float, Corpus]:
    """Raw samples of a byte an axis, compressed without loss.

    Returns the bytes a minute, with activities weighed equally, and the corpus that arrives.
    """
    step_g = corpus.method.height_step_g
    minutes = corpus.sent.groupby(["label", "placement"])["minutes"].sum()
    total, arrived = 0.0, []
    for stretch in corpus.stretches:
        signals = {}
        for placement, signal in stretch.signals.items():
            counts = signed_byte(signal.samples_g, step_g)
            size = sum(TIME_BYTES + len(packet) for packet in pack(counts, signal.rate_hz))
            total += size / minutes[stretch.label, placement]
            signals[placement] = Signal(counts * step_g, signal.rate_hz, signal.start_s)
        arrived.append(replace(stretch, signals=signals))
    return total / corpus.sent["label"].nunique(), replace(corpus, stretches=arrived)


def pack(counts: np.ndarray, rate_hz: float) -> list[bytes]:
    """Packets that stand alone: each axis's differences, wrapped to a byte, under zstd level 3."""
    length = max(1, round(PACKET_S * rate_hz))
    compressor = zstandard.ZstdCompressor(level=3)
    parts = (counts[start : start + length].T for start in range(0, len(counts), length))
    return [compressor.compress(np.diff(part, prepend=np.int8(0)).tobytes()) for part in parts]
