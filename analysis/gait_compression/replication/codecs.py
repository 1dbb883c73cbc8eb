"""Every codec of the comparison, packed alike: a packet for each step, of whole bytes.

All have the same steps and the same header. Those that pack several steps send one header.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from analysis.gait_compression.method.inputs import Foot
from analysis.gait_compression.method.packets import (
    BALANCE,
    HEADER_BYTES,
    LONGEST_CODE_BYTES,
    RECORDS,
    TWO_CHANNEL,
)
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.predictive import Memory, code_step
from analysis.gait_compression.method.steps import Limits, cut_steps, to_levels
from analysis.gait_compression.replication import baselines
from analysis.gait_compression.replication.scoring import record_bytes

PAPER, BOUNDED, PREDICTIVE = "Paper's method", "Bounded variant", "Predictive codec"
DOWNSAMPLING, LOSSLESS = "Downsampling", "Lossless delta + zstd"
DOOR, BALANCE_DOOR = "Swinging door", "Swinging door on the balance"
ROUNDED_DOOR = "Rounding + swinging door"
ROUNDING, DIFFERENCES = "Plain rounding", "Rounding + differences"
COUNTS, BZIP2 = "Rounding + adaptive counts", "Rounding + bzip2"
ONE_STEP = "Predictive codec, one step remembered"
TABLE, DEFLATE = "Rounding + fixed table", "Rounding + deflate, 16 steps a packet"
ALONE, BATCHED = "Predictive codec, each step alone", "Predictive codec, 16 steps a packet"
BATCH_STEPS = 16
#: Two values without a time.
SAMPLE_BYTES = 4


@dataclass(frozen=True)
class Codec:
    """One of `SENDERS`, with its parameters."""

    name: str
    coding: Coding
    #: For downsampling, the n of one sample in n. For a door, its share of the load range.
    setting: float = 0

    def send(self, foot: Foot) -> "Sent":
        return SENDERS[self.name](foot, self)

    def changed(self, **changes: Any) -> "Codec":
        return replace(self, coding=replace(self.coding, **changes))


@dataclass(frozen=True)
class Sent:
    """One foot on its way. The arrays have an entry for each step."""

    starts: np.ndarray
    #: Without the header, and with a point that two steps share counted once.
    record_bytes: np.ndarray
    packet_bytes: np.ndarray
    #: Which packets arrived -> a row of front and rear for each sample, with NaN for what is lost.
    receive: Callable[[np.ndarray], np.ndarray]
    #: A packet needs all those before it in its run of this many.
    key_steps: int = 1
    #: Each such run is one packet, whose bytes are shared out among its steps.
    batched: bool = False


def samples_of(foot: Foot) -> np.ndarray:
    return np.column_stack([foot.front, foot.rear])


class _Steps:
    """A foot cut into steps, with its values rounded as our codecs round them."""

    def __init__(self, foot: Foot, coding: Coding) -> None:
        limits = Limits.of(replace(coding, method="bounded"), foot.calibration, foot.rate_hz)
        front, rear = foot.calibration.counts(foot.front), foot.calibration.counts(foot.rear)
        self.starts = cut_steps(front, rear, np.nan, limits)[0]
        self.bounds = np.append(self.starts, len(front))
        self.lengths = np.diff(self.bounds)
        self.levels = to_levels(front, rear, limits.grid)
        self.rounded = self.levels[:, ::-1] * (limits.grid * foot.calibration.quantum)

    def sums(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values.astype(int), self.starts)

    def sent(self, sizes: np.ndarray, key_steps: int = 1) -> Sent:
        """The rounded values in packets of these sizes."""

        def receive(arrived: np.ndarray) -> np.ndarray:
            runs = np.append(arrived, np.ones(-len(arrived) % key_steps, bool)).reshape(
                -1, key_steps
            )
            usable = np.logical_and.accumulate(runs, axis=1).ravel()[: len(arrived)]
            return np.where(np.repeat(usable, self.lengths)[:, None], self.rounded, np.nan)

        return Sent(self.starts, sizes, sizes + HEADER_BYTES, receive, key_steps)

    def sent_whole(self, size: int) -> Sent:
        """The rounded values in one block, whose bytes are shared out among the steps."""
        sizes = size * self.lengths / self.lengths.sum()
        return replace(self.sent(sizes, len(sizes)), packet_bytes=sizes * (1 + HEADER_BYTES / size))

    def sent_batches(self, sizes: np.ndarray) -> Sent:
        """The rounded values in a packet of each of these sizes, for `BATCH_STEPS` steps each."""
        batch = np.arange(len(self.starts)) // BATCH_STEPS
        share = self.lengths / np.bincount(batch, self.lengths)[batch]
        receive = self.sent(share).receive
        return Sent(
            self.starts,
            share * sizes[batch],
            share * (sizes[batch] + HEADER_BYTES),
            lambda arrived: receive(arrived[::BATCH_STEPS][batch]),
            BATCH_STEPS,
            batched=True,
        )

    def sent_points(self, values: np.ndarray, kept: np.ndarray, sizes: np.ndarray) -> Sent:
        """The `kept` rows of both sensors, or of the balance, to be joined by straight lines."""

        def receive(arrived: np.ndarray) -> np.ndarray:
            known = np.where(np.repeat(arrived, self.lengths)[:, None], values, np.nan)
            lines = baselines.interpolate(known, kept)
            lines[np.isnan(known)] = np.nan
            return lines if lines.shape[1] == 2 else np.hstack([lines, -lines]).clip(0)

        return Sent(self.starts, sizes, sizes + HEADER_BYTES, receive)

    def count(self, kept: np.ndarray) -> np.ndarray:
        """How many of these samples lie in each step."""
        return np.diff(np.searchsorted(kept, self.bounds))


def _stored(method: str, foot: Foot, codec: Codec) -> Sent:
    """A method of `apply`, through its own encoder and decoder."""
    stream = foot.encode(codec.changed(method=method).coding)
    packets = stream.packets

    def receive(arrived: np.ndarray) -> np.ndarray:
        came = [packet for packet, there in zip(packets, arrived, strict=True) if there]
        return np.column_stack(stream.decode(None if arrived.all() else came))

    starts, kinds, sizes = np.array([(p.start, p.kind, len(p.content)) for p in packets]).T
    key_steps = codec.coding.key_steps if method == "predictive" else 1
    return Sent(starts, record_bytes(kinds, sizes), sizes, receive, key_steps)


def _downsampling(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    kept = baselines.every_nth(len(foot.front), int(codec.setting))
    return steps.sent_points(samples_of(foot), kept, SAMPLE_BYTES * steps.count(kept))


def _door(kind: int, foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    values = (foot.front - foot.rear)[:, None] if kind == BALANCE else samples_of(foot)
    kept = baselines.swinging_door(values, codec.setting * foot.calibration.load_range)
    return steps.sent_points(values, kept, RECORDS[kind].itemsize * steps.count(kept))


def _rounded_door(foot: Foot, codec: Codec) -> Sent:
    """Half the tolerance goes to each. A bit for each sample says whether it is kept."""
    steps = _Steps(foot, replace(codec.coding, tolerance_share=codec.setting / 2))
    kept = baselines.swinging_door(steps.rounded, codec.setting / 2 * foot.calibration.load_range)
    bits = steps.lengths + baselines.plain_bits(steps.levels) * steps.count(kept)
    return steps.sent_points(steps.rounded, kept, np.ceil(bits / 8))


def _rounding(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    return steps.sent(np.ceil(baselines.plain_bits(steps.levels) * steps.lengths / 8))


def _differences(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    bits = baselines.difference_bits(steps.levels, steps.starts)
    return steps.sent(np.ceil(steps.sums(bits) / 8))


def _counts(foot: Foot, codec: Codec) -> Sent:
    steps, key_steps = _Steps(foot, codec.coding), codec.coding.key_steps
    return steps.sent(baselines.counted_sizes(steps.levels, steps.bounds, key_steps), key_steps)


def _one_step(foot: Foot, codec: Codec) -> Sent:
    steps, key_steps = _Steps(foot, codec.coding), codec.coding.key_steps
    memory = Memory.empty(int(steps.lengths.max()), depth=1)
    out = np.empty(LONGEST_CODE_BYTES, np.uint8)
    sizes = [
        code_step(levels.ravel(), number % key_steps == 0, memory, out, None)
        for number, levels in enumerate(np.split(steps.levels, steps.starts[1:]))
    ]
    return steps.sent(np.array(sizes), key_steps)


def _alone(foot: Foot, codec: Codec) -> Sent:
    return _stored("predictive", foot, codec.changed(key_steps=1))


def _batched(foot: Foot, codec: Codec) -> Sent:
    """Packed as deflate is. A step after the first keeps one byte of its header: its length."""
    sizes = _stored("predictive", foot, codec.changed(key_steps=BATCH_STEPS)).record_bytes
    batches = np.add.reduceat(sizes + 1, np.arange(0, len(sizes), BATCH_STEPS)) - 1
    return _Steps(foot, codec.coding).sent_batches(batches)


def _deflate(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    batches = np.split(steps.levels, steps.starts[BATCH_STEPS::BATCH_STEPS])
    return steps.sent_batches(np.array([len(baselines.deflate(one)) for one in batches]))


def _bzip2(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    return steps.sent_whole(len(baselines.bzip2(steps.levels)))


def _lossless(foot: Foot, codec: Codec) -> Sent:
    steps = _Steps(foot, codec.coding)
    steps.rounded = samples_of(foot)  # the counts are the raw records
    return steps.sent_whole(len(baselines.delta_zstd(foot.calibration.counts(steps.rounded))))


SENDERS: dict[str, Callable[[Foot, Codec], Sent]] = {
    PAPER: partial(_stored, "paper"),
    BOUNDED: partial(_stored, "bounded"),
    PREDICTIVE: partial(_stored, "predictive"),
    TABLE: partial(_stored, "table"),
    ALONE: _alone,
    BATCHED: _batched,
    DEFLATE: _deflate,
    ONE_STEP: _one_step,
    DOWNSAMPLING: _downsampling,
    DOOR: partial(_door, TWO_CHANNEL),
    BALANCE_DOOR: partial(_door, BALANCE),
    ROUNDED_DOOR: _rounded_door,
    ROUNDING: _rounding,
    DIFFERENCES: _differences,
    COUNTS: _counts,
    BZIP2: _bzip2,
    LOSSLESS: _lossless,
}


def score(foot: Foot, codec: Codec) -> dict[str, np.ndarray]:
    """Columns with an entry for each step, named as those of `scoring.score_steps`."""
    sent, samples = codec.send(foot), samples_of(foot)
    number = np.arange(len(sent.starts))
    off = np.abs(sent.receive(number >= 0) - samples)
    next_key = np.minimum((number // sent.key_steps + 1) * sent.key_steps, len(number))
    since_key = number % sent.key_steps
    return {
        "start_s": foot.start_s + sent.starts / foot.rate_hz,
        "raw_bytes": RECORDS[TWO_CHANNEL].itemsize * np.diff(sent.starts, append=len(samples)),
        "record_bytes": sent.record_bytes,
        "packet_bytes": sent.packet_bytes,
        "sensor_error": np.add.reduceat(off.sum(axis=1), sent.starts),
        "sensor_load": np.add.reduceat(np.abs(samples).sum(axis=1), sent.starts),
        "largest_error": np.maximum.reduceat(off.max(axis=1), sent.starts),
        "packets_needed": 1 + since_key * (not sent.batched),
        "steps_lost_with_it": next_key - number + since_key * sent.batched,
    }
