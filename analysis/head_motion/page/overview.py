"""The picture that `apply` writes: the movements on the signal, whole and close up."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.head_motion.method.inputs import Head
from analysis.head_motion.method.movements import MOTIONS
from analysis.report import style, traces

CLOSE_UP_S = 15
AXES = {"Forward": style.BLUE, "Left": style.BLACK, "Up": style.SKY}
COLOURS = dict(zip(MOTIONS, (style.ORANGE, style.GREEN, style.PURPLE), strict=True))


def draw(head: Head, found: pd.DataFrame) -> Figure:
    """`found` is the table of `events.csv`."""
    figure, (whole, lanes, close) = style.subplots(3, height_in=6.6, height_ratios=(3, 1.3, 4))
    time_s = np.concatenate([one.time_s for one in head.stretches])
    acc_g = np.concatenate([head.frame.acceleration(one.acc_g) for one in head.stretches])
    part = _busiest(time_s, acc_g, found)
    for (name, colour), values in zip(AXES.items(), acc_g.T, strict=True):
        traces.trace(whole, time_s, values, head.rate_hz, color=colour, label=name, alpha=0.8)
        if name != "Up":  # its 1 g would dwarf a turn
            traces.trace(close, time_s[part], values[part], head.rate_hz, color=colour)
    traces.spans(whole, *traces.gaps(time_s, acc_g[:, 0], head.rate_hz), label="Not searched")
    traces.mark_close_up(whole, time_s[part])
    whole.set(title="Acceleration in the head's frame", ylabel="Acceleration (g)")
    kinds = {motion: found[found["motion"] == motion] for motion in MOTIONS}
    named = {f"{motion.capitalize()} ({len(own):,})": own for motion, own in kinds.items()}
    traces.lanes(lanes, named, list(COLOURS.values()))
    lanes.set(title="Movements found", xlim=whole.get_xlim())
    _name_movements(close, found)
    close.set(title="Close up, with each movement's direction", ylabel="Acceleration (g)")
    for axes in (whole, lanes, close):
        traces.time_axis(axes)
    style.legend_below(figure, columns=5)
    return figure


def _busiest(time_s: np.ndarray, acc_g: np.ndarray, found: pd.DataFrame) -> slice:
    """The samples of the `CLOSE_UP_S` in which most movements start."""
    if found.empty:
        return traces.liveliest(time_s, acc_g[:, 0], CLOSE_UP_S)
    starts_s = found["start_s"].to_numpy()
    counts = np.searchsorted(starts_s, starts_s + CLOSE_UP_S - 2) - np.arange(len(starts_s))
    first_s = starts_s[counts.argmax()] - 1
    return slice(*np.searchsorted(time_s, [first_s, first_s + CLOSE_UP_S]))


def _name_movements(axes: Axes, found: pd.DataFrame) -> None:
    first_s, last_s = axes.get_xlim()
    low, high = axes.get_ylim()
    axes.set(xlim=(first_s, last_s), ylim=(low, high + 0.55 * (high - low)))
    for one in found[(found["end_s"] > first_s) & (found["start_s"] < last_s)].itertuples():
        start_s, end_s = max(one.start_s, first_s), min(one.end_s, last_s)
        traces.spans(axes, [start_s], [end_s], COLOURS[one.motion])
        words = f"{one.motion} {one.direction}"
        look = {"rotation": 90, "ha": "center", "va": "top", "size": 8.5}
        axes.text((start_s + end_s) / 2, 0.98, words, look, transform=axes.get_xaxis_transform())
