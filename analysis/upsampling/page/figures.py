"""Our own figures, which sum up all the data."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from analysis.report import style
from analysis.report.paper import load_paper
from analysis.upsampling.page.traces import LINES
from analysis.upsampling.replication import contest, smoothness, tables
from analysis.upsampling.replication.scoring import SENSORS
from analysis.upsampling.replication.study import Study

GAIN = "Less error than Linear (%)"
#: Each method's colour and marker.
POINTS = {
    "proposed": (style.BLUE, "o"),
    "spline": (style.RED, "s"),
    "makima": (style.SKY, "^"),
    "compact": (style.GREEN, "D"),
    "fitted": (style.PURPLE, "v"),
    "blend": (style.ORANGE, "s"),
}


def learning_curves(study: Study) -> Figure:
    cases = [(data, sensor) for data in study.evaluations for sensor in data.corpus.sensors]
    figure, panels = style.subplots(1, len(cases), height_in=2.8, squeeze=False)
    for axes, (data, sensor) in zip(panels.flat, cases, strict=True):
        axes.axhline(1, **LINES["linear"], label="Linear")
        for method in ("proposed", "single", "compact"):
            if method in data.learned:
                curve = tables.learning_curve(data, method, sensor)
                axes.plot(curve, marker=".", **LINES[method], label=method.capitalize())
        title = f"{data.name.capitalize()},\n{SENSORS[sensor[0][:3]]}"
        axes.set(title=title, xlabel="Steps", xlim=(0, None))
    panels[0, 0].set(ylabel="Validation MAE over Linear's")
    style.legend_below(figure)
    return figure


def gain_by_smoothness(study: Study) -> Figure:
    movements, bandwidths = smoothness.by_movement(study), smoothness.by_bandwidth(study)
    groups = dict(list(bandwidths.groupby("movement")))
    published = float(load_paper("upsampling").claims["U1"].paper_value)
    figure, _ = style.subplots(height_in=5.4)
    figure.clear()
    panels = figure.subplot_mosaic([["movement"] * len(groups), list(groups)], sharey=True)
    axes, places = panels["movement"], np.arange(len(movements))
    for shift, method in enumerate(smoothness.METHODS, start=-1):
        gain = movements[f"{method}_percent"]
        axes.plot(places + 0.16 * shift, gain, **_points(method), linestyle="")
    names = [fill(style.literal(one), 9, break_long_words=False) for one in movements["movement"]]
    axes.set_xticks(places, names)
    axes.axvline(len(movements) - len(groups) - 0.5, color=style.GREY, linewidth=0.8)
    axes.set(title="By movement, as recorded", ylabel=GAIN, xlim=(-0.5, len(places) - 0.5))
    for name, rows in groups.items():
        axes, places = panels[name], np.arange(len(rows))
        for method in smoothness.METHODS:
            line = "" if method == "proposed" else "-"
            axes.plot(places, rows[f"{method}_percent"], **_points(method), linestyle=line)
        axes.set_xticks(
            places, ["none" if pd.isna(hz) else f"{hz:g}" for hz in rows["bandwidth_hz"]]
        )
        title = "all movements" if name == smoothness.ALL else name
        axes.set(title=f"By bandwidth, {title}", xlabel="Low-pass filter (Hz)")
    panels[smoothness.ALL].set(ylabel=GAIN)
    for axes in panels.values():
        axes.axhline(0, color=style.GREY, linewidth=0.8)
        axes.axhline(published, **style.PUBLISHED, linewidth=1, label="The paper's network")
        axes.grid(axis="x", visible=False)
    style.legend_below(figure)
    return figure


def against_interpolators(study: Study) -> Figure:
    table = contest.contest(study)
    figure, axes = style.subplots(height_in=1.4 + 0.42 * len(table))
    places = np.arange(len(table))
    for shift, method in enumerate(("proposed", "compact", "fitted", "blend")):
        gain, low, high = (table[f"{method}_{end}"] for end in ("percent", "low", "high"))
        heights = places + 0.18 * (shift - 1.5)
        axes.hlines(heights, low, high, color=POINTS[method][0], linewidth=1.2)
        axes.plot(gain, heights, **_points(method) | {"markersize": 4.5}, linestyle="")
    names = table["data"] + ", " + table["sensor"].map(SENSORS)
    axes.set_yticks(places, names + "\nagainst " + table["rival"].str.capitalize())
    axes.set_yticks(places[1:] - 0.5, minor=True)
    axes.tick_params(axis="y", which="both", length=0)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="y", which="minor")
    axes.axvline(0, color=style.BLACK, linewidth=1)
    axes.set(xlabel="Less error than the best interpolator (%)", ylim=(len(table) - 0.5, -0.5))
    style.legend_below(figure)
    return figure


def _points(method: str) -> dict[str, Any]:
    colour, marker = POINTS[method]
    return {"color": colour, "marker": marker, "markersize": 6, "label": method.capitalize()}
