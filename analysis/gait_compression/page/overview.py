"""The picture that `apply` writes: the whole walk, each step's error, and steps close up."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.data.recording import Recording
from analysis.gait_compression.method.inputs import columns_of
from analysis.report import style, traces

CLOSE_UP_S = 4
FOOT_COLOURS = (style.GREEN, style.PURPLE, style.BLACK)
SENSOR_COLOURS = {"Front": style.BLUE, "Rear": style.ORANGE}


def draw(
    recording: Recording, decoded: pd.DataFrame, steps: pd.DataFrame, coded_hz: float
) -> Figure:
    """`decoded` and `steps` are the tables of `decoded.csv` and `steps.csv`."""
    feet = dict(list(steps.groupby("foot", sort=False)))
    figure, (whole, errors, *close) = style.subplots(2 + len(feet), height_in=4.2 + 1.7 * len(feet))
    time_s = recording.time_s
    loads = {side: recording.array(*columns_of(side)).sum(axis=1) for side in feet}
    part = traces.liveliest(time_s, next(iter(loads.values())), CLOSE_UP_S, share=0.5)
    for (side, own), colour, axes in zip(feet.items(), FOOT_COLOURS, close, strict=False):
        name = f"{side} foot".strip().capitalize()
        traces.trace(whole, time_s, loads[side], recording.rate_hz, color=colour, alpha=0.7)
        traces.spans(whole, *traces.gaps(time_s, loads[side], recording.rate_hz), label="Gap")
        dots = {"marker": ".", "markersize": 3, "linestyle": "", "color": colour}
        errors.plot(own["start_s"], own["error_percent"], **dots, label=name)
        _close_up(axes, recording.samples.iloc[part], recording.rate_hz, decoded, coded_hz, side)
        for start_s in own.loc[own["start_s"].between(*time_s[part][[0, -1]]), "start_s"]:
            axes.axvline(start_s, color=style.BLACK, linestyle=":", label="A step starts")
        axes.set(title=f"{name}, close up", ylabel="Load (file's unit)")
    traces.mark_close_up(whole, time_s[part])
    whole.set(title="Front plus rear, as recorded", ylabel="Load (file's unit)")
    errors.set(
        title="Error of each step, on the coded signal", ylabel="Error (%)", xlim=whole.get_xlim()
    )
    errors.set_ylim(bottom=0)
    for axes in (whole, errors, *close):
        traces.time_axis(axes)
    style.legend_below(figure, columns=3)
    return figure


def _close_up(
    axes: Axes,
    recorded: pd.DataFrame,
    rate_hz: float,
    decoded: pd.DataFrame,
    coded_hz: float,
    side: str,
) -> None:
    shown = recorded["time_s"].iloc[[0, -1]]
    decoded = decoded[decoded["time_s"].between(*shown)]
    for (name, colour), column in zip(SENSOR_COLOURS.items(), columns_of(side), strict=True):
        wide = {"color": colour, "linewidth": 3.5, "alpha": 0.3, "label": f"{name}, recorded"}
        traces.trace(axes, recorded["time_s"], recorded[column], rate_hz, **wide)
        known = decoded[decoded[column].notna()]
        thin = {"color": colour, "linewidth": 1.1, "label": f"{name}, decoded"}
        traces.trace(axes, known["time_s"], known[column], coded_hz, **thin)
