"""The paper's Figures 3 to 6: signals, and the peaks that are found in them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.errors import NotComputable
from analysis.peak_features.method import codec, windows
from analysis.peak_features.method.detector import detect, window_samples
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication.study import Study
from analysis.report import style

#: The length of an example, in windows.
EXAMPLE_WINDOWS = 2
DAY_BINS = 288


@dataclass(frozen=True)
class Example:
    """One axis without gaps, and the part of it to show."""

    title: str
    samples_g: np.ndarray
    rate_hz: float
    span: slice

    @property
    def time_s(self) -> np.ndarray:
        return np.arange(self.span.start, self.span.stop) / self.rate_hz

    def shown(self, peaks: np.ndarray) -> np.ndarray:
        """Whether each peak's apex is in view."""
        apexes = np.rint(peaks["time_s"] * self.rate_hz)
        return (self.span.start <= apexes) & (apexes < self.span.stop) & (peaks["width_s"] > 0)


def figure_3(study: Study) -> Figure:
    figure, axes = style.subplots(height_in=3.3)
    _draw_detection(axes, _example(study, "walk", most_peaks=True), study.method)
    axes.set(xlabel="Time (s)")
    style.legend_below(figure, columns=5)
    return figure


def figure_4(study: Study) -> Figure:
    example = _example(study, "walk", most_peaks=True)
    rate_hz, span = example.rate_hz, example.span
    received = windows.receive(example.samples_g, rate_hz, study.method)
    length = window_samples(study.method.window_s, rate_hz)
    start = (span.start + span.stop - length) // 2
    (chosen,), _ = windows.leading_peaks(received, rate_hz, np.array([start]), length)
    taken = received[chosen[chosen >= 0]]

    figure, axes = style.subplots(height_in=3.1)
    edges_s = (np.array([start, start + length]) - 0.5) / rate_hz
    axes.axvspan(*edges_s, color=style.SKY, alpha=0.18, linewidth=0, label="One window")
    groups = {"Received peaks": received[example.shown(received)], "Taken as features": taken}
    for (label, peaks), colour in zip(groups.items(), ("#C4C4C4", style.RED), strict=True):
        if len(peaks):
            bars = (peaks["time_s"], peaks["height_g"], peaks["width_s"])
            axes.bar(*bars, color=colour, edgecolor=style.BLACK, linewidth=0.5, label=label)
    for number, peak in enumerate(taken, start=1):
        offset = (0, 4 if peak["height_g"] > 0 else -11)
        tip = (peak["time_s"], peak["height_g"])
        axes.annotate(str(number), tip, offset, textcoords="offset points", ha="center")
    axes.axhline(0, color=style.BLACK, linewidth=0.8)
    axes.margins(y=0.15)
    axes.set(xlabel="Time (s)", ylabel="Height (g)", xlim=example.time_s[[0, -1]])
    axes.set(title=example.title)
    style.legend_below(figure)
    return figure


def figure_5(study: Study) -> Figure:
    if len({stretch.label for stretch in study.person.stretches}) < 2:
        raise NotComputable("recordings labelled with at least two activities")
    examples = (_example(study, "walk", True, 4), _example(study, "sit", False, 4))
    figure, panels = style.subplots(2, height_in=4.6)
    for axes, example in zip(panels, examples, strict=True):
        _draw_detection(axes, example, study.method)
    range_g = max(np.ptp(axes.get_ylim()) for axes in panels)
    for axes in panels:
        axes.set_ylim(np.mean(axes.get_ylim()) + range_g * np.array([-0.5, 0.5]))
    panels[-1].set(xlabel="Time (s)")
    style.legend_below(figure, columns=5)
    return figure


def figure_6(study: Study) -> Figure:
    signals = [signal for stretch in study.day.stretches for signal in stretch.signals.values()]
    start_s, length_s = signals[0].start_s, signals[-1].end_s - signals[0].start_s
    bin_s = max(length_s / DAY_BINS, 1 / study.day.rate_hz)
    unit, unit_s = ("h", 3600) if length_s > 3 * 3600 else ("min", 60)
    parts, peaks = [], np.zeros(int(length_s / bin_s) + 1)
    for signal in signals:
        offset_s = signal.start_s - start_s
        in_bin = (offset_s + np.arange(len(signal.samples_g)) / signal.rate_hz) // bin_s
        parts.append(pd.DataFrame(signal.samples_g).groupby(in_bin).agg(["min", "max"]))
        for axis in signal.samples_g.T:
            apexes_s = offset_s + detect(axis, signal.rate_hz, study.method)["time_s"]
            peaks += np.bincount((apexes_s // bin_s).astype(int), minlength=len(peaks))
    ranges, bins = pd.concat(parts), np.arange(len(peaks))
    lowest, highest = (ranges.groupby(level=0).agg(end).reindex(bins) for end in ("min", "max"))
    time = bins * bin_s / unit_s

    figure, panels = style.subplots(4, height_in=5, sharex=True)
    for column, (axes, axis) in enumerate(zip(panels, codec.AXES, strict=False)):
        band = (lowest[column, "min"], highest[column, "max"])
        axes.fill_between(time, *band, step="post", color=style.BLUE, linewidth=0.8)
        axes.set(ylabel=f"{axis} (g)")
    panels[-1].fill_between(time, 60 * peaks / bin_s, step="post", color=style.RED, linewidth=0)
    panels[-1].set(ylabel="Peaks a minute", ylim=(0, None))
    panels[-1].set(xlabel=f"Time from the start ({unit})", xlim=(0, length_s / unit_s))
    return figure


def _draw_detection(axes: Axes, example: Example, method: Method) -> None:
    length = window_samples(method.window_s, example.rate_hz)
    mean = pd.Series(example.samples_g).rolling(length, min_periods=1).mean().to_numpy()
    time_s, mean, samples = example.time_s, mean[example.span], example.samples_g[example.span]
    peaks = detect(example.samples_g, example.rate_hz, method)
    peaks = peaks[example.shown(peaks)]
    apexes = np.rint(peaks["time_s"] * example.rate_hz).astype(int) - example.span.start

    tube = (mean - method.epsilon_g, mean + method.epsilon_g)
    axes.plot(time_s, samples, color=style.BLUE, label="Samples")
    axes.plot(time_s, mean, color=style.BLACK, linewidth=1, label="Moving mean")
    axes.fill_between(time_s, *tube, color=style.GREY, alpha=0.3, linewidth=0, label="Tube")
    axes.plot(time_s[apexes], samples[apexes], "o", color=style.RED, label="Apex")
    axes.vlines(time_s[apexes], mean[apexes], samples[apexes], style.RED, lw=1, label="Height")
    axes.set(ylabel="Acceleration (g)", title=example.title, xlim=time_s[[0, -1]])


def _example(study: Study, word: str, most_peaks: bool, length: int = EXAMPLE_WINDOWS) -> Example:
    """The middle of an activity whose label holds the word, or else of the one with most or
    fewest peaks. It shows the first sensor's axis that varies most there.
    """
    person = study.person
    labels = person.data_rates("label")["f3"].sort_values(ascending=not most_peaks, kind="stable")
    label = next((name for name in labels.index if word in name.casefold()), labels.index[0])
    stretch = max((s for s in person.stretches if s.label == label), key=lambda s: s.duration_s)
    placement, signal = next(iter(stretch.signals.items()))
    window, count = window_samples(study.method.window_s, signal.rate_hz), len(signal.samples_g)
    if count < window:
        raise NotComputable(f"at least {study.method.window_s:g} s without a gap")
    first = max(0, (count - length * window) // 2)
    span = slice(first, min(count, first + length * window))
    axis = int(signal.samples_g[span].var(axis=0).argmax())
    title = style.literal(f"{label}: {placement.replace('_', ' ')}, {codec.AXES[axis]} axis")
    return Example(title, signal.samples_g[:, axis], signal.rate_hz, span)
