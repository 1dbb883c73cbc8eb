"""Stretches under one method: their windows, and what the sensors send for them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method import codec
from analysis.peak_features.method.inputs import Signal, Stretch
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.method.windows import VALUES, VARIANCE, WIDTHS, window_starts
from analysis.peak_features.replication import streams

TALLIES = ("minutes", "samples", "records", "peaks", "saturated")
ROUNDING_S = 1e-6


@dataclass(frozen=True, eq=False)
class Corpus:
    dataset: str
    stretches: Sequence[Stretch]
    method: Method
    #: Each person's time at each activity is cut into this many blocks: the folds.
    blocks: int = 10
    #: As the parameter of this name, or `streams.MIXED`. It does not change what counts as sent.
    stream_start: str = "recording"
    #: Whether `near` filters.
    filtered: bool = False
    #: If set, mean and variance are those of a summary that the sensor sends at this interval.
    summary_s: float = 0.0

    def near(self, rate_hz: float) -> "Corpus":
        return replace(self, stretches=[one.near(rate_hz, self.filtered) for one in self.stretches])

    def of(self, *people: str) -> "Corpus":
        return replace(self, stretches=[one for one in self.stretches if one.participant in people])

    def balanced(self) -> "Corpus":
        """With no one giving more of an activity than the median person has."""
        totals_s = pd.Series(self._totals_s)
        left_s = dict(totals_s.groupby(level=1).transform("median"))
        kept = []
        for stretch in self.stretches:
            key = (stretch.participant, stretch.label)
            if left_s[key] > stretch.duration_s - ROUNDING_S:
                kept.append(stretch)
            elif left_s[key] >= self.method.window_s:
                kept.append(stretch.first(left_s[key]))
            left_s[key] -= stretch.duration_s
        return replace(self, stretches=kept)

    @property
    def placements(self) -> list[str]:
        return list(self.stretches[0].signals)

    @property
    def participants(self) -> list[str]:
        return list(dict.fromkeys(stretch.participant for stretch in self.stretches))

    @cached_property
    def rate_hz(self) -> float:
        """Samples a second: the mean over time and sensors, where their rates differ."""
        signals = [signal for stretch in self.stretches for signal in stretch.signals.values()]
        samples = sum(len(signal.samples_g) for signal in signals)
        return round(samples / sum(signal.duration_s for signal in signals), 6)

    @cached_property
    def windows(self) -> pd.DataFrame:
        """A row for each window, with its times counted from the start of its stretch."""
        counts = [len(starts_s) for starts_s, _ in self._starts]
        if not sum(counts):
            raise NotComputable(f"at least {self.method.window_s:g} s without a gap")
        people = [(stretch.participant, stretch.label) for stretch in self.stretches]
        table = pd.DataFrame(people, columns=["participant", "label"]).rename_axis("stretch")
        table = table.loc[table.index.repeat(counts)].reset_index()
        table["start_s"] = np.concatenate([starts_s for starts_s, _ in self._starts])
        table["end_s"] = table["start_s"] + self.method.window_s
        return table.assign(block=consecutive_parts(table, self.blocks))

    def describe(self, peaks: bool = True) -> np.ndarray:
        """`windows.describe` for every window, with the sensors' axes side by side.

        Without `peaks`, the values that come from them are left at 0.
        """
        table = self.windows
        opens = self.method.opening_mean and self.stream_start != "none"
        method = replace(self.method, opening_mean=opens)
        sensors = []
        for number, placement in enumerate(self.placements):
            signals = [stretch.signals[placement] for stretch in self.stretches]
            starts = [firsts[number] for _, firsts in self._starts]
            described = np.zeros((len(table), len(codec.AXES), VALUES))
            described[..., : WIDTHS.start] = np.vstack(
                [
                    streams.statistics(signal.samples_g, signal.rate_hz, first, method)
                    for signal, first in zip(signals, starts, strict=True)
                ]
            )
            sent = streams.streams(signals, starts, table, method.window_s, self.stream_start)
            for one in sent if peaks or self.summary_s else ():
                if peaks:
                    described[one.rows, :, WIDTHS.start :] = streams.from_peaks(one, method)
                if self.summary_s:
                    known = streams.from_summaries(one, method, self.summary_s)
                    described[one.rows, :, : VARIANCE + 1] = known
            sensors.append(described)
        return np.hstack(sensors)

    @property
    def _totals_s(self) -> dict[tuple[str, str], float]:
        """By participant and label."""
        totals_s: dict[tuple[str, str], float] = defaultdict(float)
        for stretch in self.stretches:
            totals_s[stretch.participant, stretch.label] += stretch.duration_s
        return totals_s

    @cached_property
    def _starts(self) -> list[tuple[np.ndarray, list[np.ndarray]]]:
        """For each stretch, when its windows start, and at which sample of each sensor."""
        found = []
        for stretch in self.stretches:
            signals = stretch.signals.values()
            slowest_hz = min(signal.rate_hz for signal in signals)
            hop_s = max(self.method.hop_s, 1 / slowest_hz)
            firsts = [
                window_starts(len(signal.samples_g), signal.rate_hz, self.method.window_s, hop_s)
                for signal in signals
            ]
            count = min(len(first) for first in firsts)
            found.append((np.arange(count) * hop_s, [first[:count] for first in firsts]))
        return found

    @cached_property
    def sent(self) -> pd.DataFrame:
        """Samples, peaks and bytes for each participant, label, placement and block."""
        total_s = self._totals_s
        rows, done_s = [], dict.fromkeys(total_s, 0.0)
        for stretch in self.stretches:
            key = (stretch.participant, stretch.label)
            cuts_s = np.linspace(0, total_s[key], self.blocks + 1)[1:-1] - done_s[key]
            done_s[key] += stretch.duration_s
            for placement, signal in stretch.signals.items():
                blocks = enumerate(_tally(signal, cuts_s, self.method))
                rows += [(*key, placement, block, *counts) for block, counts in blocks]
        keys = ["participant", "label", "placement", "block"]
        table = pd.DataFrame(rows, columns=[*keys, *TALLIES])
        return table.groupby(keys, sort=False).sum().reset_index()

    def data_rates(self, by: str, mix: pd.Series | None = None) -> pd.DataFrame:
        """Bytes a minute of all sensors, `raw` and `f3`, with every activity weighed equally.

        A `mix` gives each label another share of the time. The rows, one for each value of the
        column `by` of `sent`, add up to the whole.
        """
        sent = self.sent
        minutes = sent.groupby(["label", "placement"])["minutes"].transform("sum")
        sizes = {
            "raw": sent["samples"] * codec.RAW_SAMPLE_BYTES,
            "f3": sent["records"] * codec.RECORD.itemsize,
        }
        weights = 1 / sent["label"].nunique() if mix is None else sent["label"].map(mix)
        shares = pd.DataFrame(sizes).mul(weights / minutes, axis=0)
        return shares.groupby(sent[by], sort=False).sum()

    @cached_property
    def data_rate(self) -> tuple[float, float]:
        """Bytes a minute: raw, and F3."""
        raw, f3 = self.data_rates("label").sum()
        return raw, f3


def consecutive_parts(windows: pd.DataFrame, parts: int) -> np.ndarray:
    """Cut each person's windows of each activity into equal consecutive parts, and number them."""
    groups = windows.groupby(["participant", "label"], sort=False)
    return (parts * groups.cumcount() // groups["label"].transform("size")).to_numpy()


def reduction_percent(raw: Any, sent: Any) -> Any:
    """Of two numbers, or of two columns."""
    return 100 * (1 - sent / raw)


def _tally(signal: Signal, cuts_s: np.ndarray, method: Method) -> np.ndarray:
    """The `TALLIES` of each part of a signal that is cut at these times."""
    count, rate_hz = len(signal.samples_g), signal.rate_hz
    edges = np.clip([0, *np.rint(cuts_s * rate_hz), count], 0, count)
    sent = np.concatenate([codec.sense(axis, rate_hz, method) for axis in signal.samples_g.T])
    parts = np.searchsorted(edges[1:], np.rint(sent["time_s"] * rate_hz), side="right")
    kinds = (parts, parts[sent["width_s"] > 0], parts[codec.saturated(sent, method)])
    records = [np.bincount(kind, minlength=len(edges) - 1) for kind in kinds]
    return np.column_stack([np.diff(edges) / rate_hz / 60, np.diff(edges), *records])
