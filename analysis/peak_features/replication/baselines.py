"""The size of each way to send, record by record and packed alike.

Packed, a sensor sends at most one packet every 10 s: its time, and its values under zstd, as
differences wherever neighbours are alike. Packets stand alone, and lose nothing.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
import zstandard

from analysis.peak_features.method import codec
from analysis.peak_features.method.detector import window_samples
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication import streams
from analysis.peak_features.replication.corpus import Corpus

#: A byte each for the mean and the standard deviation of three axes, and four for the time.
SUMMARY_BYTES = 10
PACKET_S = 10.0
TIME_BYTES = 4
ZSTD_LEVEL = 3
#: The bytes that one sensor sends for a signal.
Size = Callable[[Signal, Corpus], int]


def bytes_per_min(corpus: Corpus, size: Size) -> pd.Series:
    """What all sensors send, by participant and label."""
    rows = [
        (stretch.participant, stretch.label, placement, size(signal, corpus), signal.duration_s)
        for stretch in corpus.stretches
        for placement, signal in stretch.signals.items()
    ]
    keys = ["participant", "label", "placement"]
    sums = pd.DataFrame(rows, columns=[*keys, "bytes", "s"]).groupby(keys, sort=False).sum()
    return (60 * sums["bytes"] / sums["s"]).groupby(keys[:2], sort=False).sum()


def raw_samples(signal: Signal, _: Corpus) -> int:
    return codec.RAW_SAMPLE_BYTES * len(signal.samples_g)


def packed_samples(signal: Signal, corpus: Corpus) -> int:
    counts = codec.signed_byte(signal.samples_g, corpus.method.height_step_g)
    return _total(pack(counts, signal.rate_hz))


def raw_records(signal: Signal, corpus: Corpus) -> int:
    sent = (codec.sense(axis, signal.rate_hz, corpus.method) for axis in signal.samples_g.T)
    return codec.RECORD.itemsize * sum(map(len, sent))


def packed_records(signal: Signal, corpus: Corpus) -> int:
    return _total(pack_records(signal, corpus.method))


def raw_summaries(signal: Signal, corpus: Corpus) -> int:
    return SUMMARY_BYTES * len(_summary_starts(signal, corpus))


def packed_summaries(signal: Signal, corpus: Corpus) -> int:
    starts = _summary_starts(signal, corpus)
    counts = streams.summarise(signal.samples_g, signal.rate_hz, starts, corpus.method)
    return _total(pack(counts.reshape(len(starts), -1).astype(np.int8), 1 / corpus.summary_s))


def rounded(corpus: Corpus) -> Corpus:
    """The samples as they arrive in a byte an axis."""
    step_g = corpus.method.height_step_g

    def arrived(signal: Signal) -> Signal:
        return replace(signal, samples_g=step_g * codec.signed_byte(signal.samples_g, step_g))

    stretches = [
        replace(one, signals={name: arrived(signal) for name, signal in one.signals.items()})
        for one in corpus.stretches
    ]
    return replace(corpus, stretches=stretches)


def hop_s(corpus: Corpus) -> float:
    return max(corpus.method.hop_s, 1 / corpus.rate_hz)


def pack(counts: np.ndarray, rate_hz: float) -> list[bytes]:
    """Packets of rows at a steady rate: each column's differences, wrapped to a byte."""
    length = max(1, round(PACKET_S * rate_hz))
    compressor = zstandard.ZstdCompressor(level=ZSTD_LEVEL)
    parts = (counts[start : start + length].T for start in range(0, len(counts), length))
    return [compressor.compress(np.diff(part, prepend=np.int8(0)).tobytes()) for part in parts]


def pack_records(signal: Signal, method: Method) -> list[bytes]:
    """Packets of the three axes' records. Where there is no record, no packet is sent.

    A packet holds each axis's number of records and each record's samples since the one before,
    low bytes first; then the widths, the heights, and the differences of the means.
    """
    rate_hz = signal.rate_hz
    length = max(1, round(PACKET_S * rate_hz))
    sent = [codec.sense(axis, rate_hz, method) for axis in signal.samples_g.T]
    axes = np.repeat(np.arange(len(sent)), [len(one) for one in sent])
    together = np.concatenate(sent)
    packets, times = np.divmod(np.rint(together["time_s"] * rate_hz).astype(np.int64), length)
    order = np.argsort(packets, kind="stable")
    records = np.frombuffer(codec.encode(together, method), codec.RECORD)[order]
    packets, axes, times = packets[order], axes[order], times[order]
    follows = np.append(False, (np.diff(packets) == 0) & (np.diff(axes) == 0))
    steps, means = (one - follows * np.roll(one, 1) for one in (times, records["mean"]))

    word = np.min_scalar_type(length + 1).newbyteorder("<")
    compressor, packed = zstandard.ZstdCompressor(level=ZSTD_LEVEL), []
    for rows in np.split(np.arange(len(records)), np.flatnonzero(np.diff(packets)) + 1):
        numbers = np.append(np.bincount(axes[rows], minlength=len(sent)), steps[rows])
        planes = numbers.astype(word).view(np.uint8).reshape(len(numbers), -1).T
        columns = (planes, records["width"][rows], records["height"][rows], means[rows])
        packed.append(compressor.compress(b"".join(column.tobytes() for column in columns)))
    return packed


def _summary_starts(signal: Signal, corpus: Corpus) -> np.ndarray:
    """One for each period that has begun, so that a short recording is not undercharged."""
    count, rate_hz = len(signal.samples_g), signal.rate_hz
    last = max(0, count - window_samples(corpus.method.window_s, rate_hz))
    starts = np.rint(np.arange(0, count, corpus.summary_s * rate_hz))
    return np.minimum(starts, last).astype(np.int64)


def _total(packets: list[bytes]) -> int:
    return sum(TIME_BYTES + len(packet) for packet in packets)
