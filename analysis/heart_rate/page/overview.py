"""The picture that `apply` writes: predicted heart rate and advice along the elevation profile."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.heart_rate.method import ground, support
from analysis.heart_rate.method.lags import COVERAGE
from analysis.heart_rate.method.parameters import Walker
from analysis.report import style, traces

_ADVICE = {
    support.SLOW_DOWN: style.RED,
    support.KEEP_PACE: style.GREEN,
    support.SPEED_UP: style.SKY,
    support.NO_ADVICE: "#C8C8C8",
}
#: The profile's axis spans at least this much, so that an altimeter's noise looks like no hill.
_LEAST_HEIGHT_M = 60.0
#: A shorter path is drawn against time.
_SHORTEST_M = 10.0


def draw(table: pd.DataFrame, elevation_m: np.ndarray | None, walker: Walker) -> Figure:
    """`table` is a forecast, and `elevation_m` has a value for each of its windows."""
    ratios = [3, 0.6 if elevation_m is None else 2]
    figure, (heart, profile) = style.subplots(2, height_in=5, sharex=True, height_ratios=ratios)
    moved = table["distance_m"].iloc[-1] >= _SHORTEST_M
    x = table["distance_m"].to_numpy() / 1000 if moved else table["time_s"].to_numpy() / 60
    edges = np.r_[0 if moved else x[0] - 0.2, (x[1:] + x[:-1]) / 2, x[-1]]
    no_walk = table[ground.NO_WALK].to_numpy()

    _heart_rate(heart, x, table, walker)
    traces.spans(heart, edges[:-1][no_walk], edges[1:][no_walk], style.PURPLE, label="No walk")
    heights = np.ones(len(x)) if elevation_m is None else elevation_m
    spare = max(_LEAST_HEIGHT_M - np.ptp(heights), 0.2 * np.ptp(heights)) / 2
    floor, top = (0, 1) if elevation_m is None else (heights.min() - spare, heights.max() + spare)
    outline = np.asarray(np.interp(edges, x, heights))
    for words, colour in _ADVICE.items():
        if (given := (table["advice"] == words).to_numpy()).any():
            sides = (np.c_[one[:-1], one[1:]].ravel() for one in (edges, outline))
            look = {"color": colour, "linewidth": 0, "label": words.capitalize()}
            profile.fill_between(*sides, floor, where=np.repeat(given, 2), **look)
    if elevation_m is None:
        profile.set(yticks=[], title="Advice (the file has no elevation)")
    else:
        traces.trace(profile, edges, outline, color=style.BLACK)
        profile.set(ylabel="Elevation (m)", title="Advice")
    profile.set(xlabel="Distance (km)" if moved else "Time (min)", ylim=(floor, top))
    profile.set_xlim(edges[0], edges[-1])
    style.legend_below(figure)
    return figure


def _heart_rate(axes: Axes, x: np.ndarray, table: pd.DataFrame, walker: Walker) -> None:
    zone = (walker.target_low_bpm, walker.target_high_bpm)
    axes.axhspan(*zone, color=style.GREEN, alpha=0.12, linewidth=0, label="Target zone")
    if table["low_bpm"].notna().any():
        look: dict[str, Any] = {"color": style.BLUE, "alpha": 0.2, "linewidth": 0}
        label = f"{COVERAGE:.0%} interval"
        axes.fill_between(x, table["low_bpm"], table["high_bpm"], label=label, **look)
    bpm = table["predicted_bpm"].mask(table[ground.NO_WALK]).to_numpy()
    tested = ~table["untested"].to_numpy()
    dot: dict[str, Any] = {"marker": "o"} if len(x) == 1 else {}
    if (np.isfinite(bpm) & ~tested).any():
        traces.trace(axes, x, bpm, color=style.GREY, linewidth=1.2, label="Untested", **dot)
    if tested.any():
        look = {"color": style.BLUE, "linewidth": 1.2, "label": "Predicted", **dot}
        traces.trace(axes, x, np.where(tested, bpm, np.nan), **look)
    if np.isnan(bpm).all():
        axes.set_ylim(zone[0] - 50, zone[1] + 20)
    axes.set(ylabel="Heart rate (bpm)", title="Predicted heart rate")
