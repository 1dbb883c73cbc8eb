"""The picture that `apply` writes: each sensor whole, and the new samples between the old."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from analysis.data.recording import ACC, GYR, Recording
from analysis.report import style, traces

CLOSE_UP_SAMPLES = 30
LABELS: dict[tuple[str, ...], str] = {ACC: "Acceleration (g)", GYR: "Angular rate (°/s)"}


def close_up(recording: Recording, sensor: Sequence[str]) -> slice:
    """The measured samples to show close up."""
    length_s = CLOSE_UP_SAMPLES / recording.rate_hz
    return traces.liveliest(recording.time_s, recording.array(*sensor).sum(axis=1), length_s)


def draw(recording: Recording, sensors: Sequence[tuple[str, ...]], rows: pd.DataFrame) -> Figure:
    """`rows` are those of `upsampled.csv` to show close up."""
    figure, panels = style.subplots(
        2 * len(sensors), height_in=1 + 3.8 * len(sensors), height_ratios=(2, 3) * len(sensors)
    )
    time_s, rate_hz = recording.time_s, recording.rate_hz
    measured = np.isin(rows["time_s"], time_s)
    for sensor, (whole, close) in zip(sensors, panels.reshape(-1, 2), strict=True):
        for axis, column, colour in zip("xyz", sensor, style.COLOURS, strict=False):
            values = recording.array(column)[:, 0]
            traces.trace(whole, time_s, values, rate_hz, color=colour, alpha=0.75, label=axis)
            traces.trace(close, rows["time_s"], rows[column], rate_hz, color=colour)
            for own, face in ((rows[measured], colour), (rows[~measured], "white")):
                close.plot(own["time_s"], own[column], "o", color=colour, markerfacecolor=face)
        for label, face in (("Measured", style.BLACK), ("New", "white")):
            close.plot([], [], "o", color=style.BLACK, markerfacecolor=face, label=label)
        lost = traces.gaps(time_s, recording.array(*sensor).sum(axis=1), rate_hz)
        traces.spans(whole, *lost, label="Gap")
        traces.mark_close_up(whole, rows["time_s"])
        whole.set(title=f"As recorded, at {rate_hz:.4g} Hz", ylabel=LABELS[sensor])
        close.set(title="Close up, with the new samples", ylabel=LABELS[sensor], xmargin=0.01)
        close.autoscale_view()
    for axes in panels:
        traces.time_axis(axes)
    style.legend_below(figure, columns=7)
    return figure
