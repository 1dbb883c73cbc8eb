"""The figures that show scores."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.head_motion.replication import rivals, tables, tuning
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.tuning import Sweep
from analysis.report import style
from analysis.report.paper import load_paper

#: A column -> its name, its colour and the claim that holds its published value.
SCORES = {
    "recall_percent": ("Recall", style.BLUE, "H1"),
    "precision_percent": ("Precision", style.ORANGE, "H2"),
}
BAR_WIDTH = 0.38


def figure_6(study: Study) -> Figure:
    kinds, people = tables.by_kind(study), tables.by_person(study)
    figure, (left, right) = style.subplots(1, 2, height_in=3.7, sharey=True, width_ratios=(2, 4))
    _bars(left, kinds, "motion")
    _bars(right, people, "person")
    if not study.simulated:
        cued = tables.by_kind(study.cued)
        for side, column in zip((-0.5, 0.5), SCORES, strict=True):
            places = np.arange(len(cued)) + side * BAR_WIDTH
            marks = {"color": style.BLACK, "mfc": "white", "clip_on": False, "zorder": 4}
            left.plot(places, cued[column], "D", **marks, label="Simulated, cued")
    left.set(title="(a) By kind", ylabel="%", ylim=(0, 103))
    right.set(title="(b) By person")
    if people["person"].str.len().sum() > 40:
        right.tick_params(axis="x", labelrotation=90)
    style.legend_below(figure, columns=3)
    return figure


def threshold_curves(sweep: Sweep) -> Figure:
    table = rivals.threshold_curves(sweep)
    figure, axes = style.subplots(height_in=4.6)
    recall = np.linspace(1, 100, 200)
    for f1 in (20, 40, 60, 80):
        reached = recall[recall > f1 / 2]
        precision = f1 * reached / (2 * reached - f1)
        axes.plot(reached, precision, ":", color=style.GREY, linewidth=0.8)
        axes.text(102, precision[-1], f"F1 {f1}", color=style.GREY, fontsize=8, va="center")
    curves = table.groupby("threshold", sort=False)
    for (name, rows), marker, colour in zip(curves, style.MARKERS, style.COLOURS, strict=False):
        points = rows.dropna(subset=list(SCORES))
        axes.plot(*points[list(SCORES)].to_numpy().T, marker=marker, color=colour, label=name)
        if name in (tuning.VARIANCE, tuning.RATIO) and len(points):
            for _, end in points.iloc[[0, -1]].iterrows():
                place = tuple(end[list(SCORES)])
                shift = {"xytext": (3, -12), "textcoords": "offset points"}
                axes.annotate(f"{end['value']:g}", place, **shift, color=colour, fontsize=8)
    claims = load_paper("head_motion").claims
    published = claims["H1"].paper_value, claims["H2"].paper_value
    axes.plot(*published, **style.PUBLISHED | {"linestyle": ""}, marker="o", label="Published")
    axes.set(xlabel="Recall (%)", ylabel="Precision (%)", xlim=(0, 101), ylim=(0, 102))
    axes.grid(False)
    style.legend_below(figure, columns=3)
    return figure


def turn_angles(sweep: Sweep) -> Figure:
    turns = rivals.found_turns(sweep)
    figure, panels = style.subplots(1, 2, height_in=3.9, sharex=True, sharey=True)
    for axes, (name, table) in zip(panels, turns.items(), strict=True):
        axes.axline((0, 0), slope=1, color=style.BLACK, linewidth=1, label="No error")
        axes.plot(table["angle_deg"], table["found_angle_deg"], "o", alpha=0.55, mew=0)
        axes.set(title=name, xlabel="True turn (°, left is positive)")
    panels[0].set(ylabel="Estimated turn (°)")
    style.legend_below(figure)
    return figure


def _bars(axes: Axes, table: pd.DataFrame, names: str) -> None:
    claims, places = load_paper("head_motion").claims, np.arange(len(table))
    lines = zip((-0.5, 0.5), ("--", ":"), SCORES.items(), strict=True)
    for side, line, (column, (name, colour, claim)) in lines:
        axes.bar(places + side * BAR_WIDTH, table[column], BAR_WIDTH, color=colour, label=name)
        label = f"Published {name.lower()}, overall"
        axes.axhline(
            float(claims[claim].paper_value), color=style.BLACK, lw=1, linestyle=line, label=label
        )
    axes.set_xticks(places, [style.literal(str(name)[:20]) for name in table[names]], fontsize=8)
    axes.grid(False, axis="x")
