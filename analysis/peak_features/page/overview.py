"""The picture that `apply` writes: the signal, the peaks that are sent, and the activities."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.data.recording import ACC, Recording
from analysis.peak_features.method.codec import AXES, PeakFile
from analysis.report import style, traces

CLOSE_UP_S, FEWEST_SAMPLES = 5, 60
#: Peaks are counted in this many parts of the recording, or in fewer that last 2 s each.
PARTS, SHORTEST_PART_S = 300, 2


def draw(recording: Recording, sent: PeakFile, activities: pd.DataFrame | None = None) -> Figure:
    """`activities` is the table of `activities.csv`, if there is a model."""
    windows = {}
    if activities is not None:  # windows overlap, so each is shown until the next one starts
        until_s = np.fmin(activities["end_s"], activities["start_s"].shift(-1))
        windows = dict(list(activities.assign(end_s=until_s).groupby("activity")))
    heights = [1.5, 0.8, *[0.2 + 0.17 * len(windows)] * bool(windows), 1.8]
    figure, panels = style.subplots(
        len(heights), height_in=0.7 + sum(heights) + 0.7 * len(heights), height_ratios=heights
    )
    whole, rates, *_, close = panels
    time_s, rate_hz = recording.time_s, recording.rate_hz
    peaks = {axis: sent.peaks(axis) for axis in AXES}
    peaks_s = np.concatenate([own["time_s"] for own in peaks.values()])
    part = _typical(time_s, peaks_s, max(CLOSE_UP_S, FEWEST_SAMPLES / rate_hz))
    for (axis, own), column, colour in zip(peaks.items(), ACC, style.COLOURS, strict=False):
        values = recording.array(column)[:, 0]
        traces.trace(whole, time_s, values, rate_hz, color=colour, alpha=0.75, label=axis)
        traces.trace(close, time_s[part], values[part], rate_hz, color=colour)
        shown = own[(own["time_s"] >= time_s[part][0]) & (own["time_s"] <= time_s[part][-1])]
        _mark(close, shown, colour)
    close.plot([], [], "o", color=style.GREY, markeredgecolor=style.BLACK, label="Peak as sent")
    lost = traces.gaps(time_s, recording.array(*ACC).sum(axis=1), rate_hz)
    for axes in (whole, rates):
        traces.spans(axes, *lost, label="Gap")
    traces.mark_close_up(whole, time_s[part])
    whole.set(title="The recording", ylabel="Acceleration (g)")
    _count(rates, peaks_s, whole.get_xlim())
    if windows:
        traces.lanes(panels[2], windows, [style.BLACK] * len(windows))
        panels[2].set(title="The model's activities", xlim=whole.get_xlim())
    close.set(title="Close up: each peak, with a line from its mean", ylabel="Acceleration (g)")
    for axes in panels:
        traces.time_axis(axes)
    style.legend_below(figure, columns=6)
    return figure


def _typical(time_s: np.ndarray, peaks_s: np.ndarray, length_s: float) -> slice:
    """The samples of a stretch such that calmer ones hold half of the peaks."""
    first_s = time_s[0]
    if len(peaks_s):
        stretches, counts = np.unique((peaks_s - first_s) // length_s, return_counts=True)
        order = np.argsort(counts)
        middle = order[np.searchsorted(counts[order].cumsum(), len(peaks_s) / 2)]
        first_s += length_s * stretches[middle]
    start, stop = np.searchsorted(time_s, [first_s, first_s + length_s])
    return slice(start, stop) if stop > start else slice(0, FEWEST_SAMPLES)


def _mark(axes: Axes, peaks: np.ndarray, colour: str) -> None:
    apex_g = peaks["mean_g"] + peaks["height_g"]
    axes.vlines(peaks["time_s"], peaks["mean_g"], apex_g, colour, ":", linewidth=0.9)
    axes.plot(peaks["time_s"], apex_g, "o", color=colour, markersize=4, mec=style.BLACK, mew=0.5)


def _count(axes: Axes, times_s: np.ndarray, limits_s: tuple[float, float]) -> None:
    parts = int(np.clip((limits_s[1] - limits_s[0]) // SHORTEST_PART_S, 1, PARTS))
    counts, edges_s = np.histogram(times_s, parts, limits_s)
    axes.stairs(counts / np.diff(edges_s), edges_s, fill=True, color=style.BLACK)
    axes.set(title="Peaks on all three axes", ylabel="Peaks a second", xlim=limits_s)
    axes.set_ylim(bottom=0)
