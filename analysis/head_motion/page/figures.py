"""The figures that show scores."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.head_motion.method.parameters import Published
from analysis.head_motion.replication import rivals, tables, tuning
from analysis.head_motion.replication.simulated_wearers import simulated_scores
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import SPIN_DEG
from analysis.head_motion.replication.tuning import Sweep
from analysis.report import style
from analysis.report.paper import load_paper

#: A column -> its name, its colour and the claim that holds its published value.
SCORES = {
    "recall_percent": ("Recall", style.BLUE, "H1"),
    "precision_percent": ("Precision", style.ORANGE, "H2"),
}
BAR_WIDTH = 0.38
#: A panel's title -> the match and the measure that it shows.
MEASURES = {
    "F1, strict match": ("strict", "f1"),
    "F1, half match": ("half", "f1"),
    "Turn direction right": ("half", "turn_direction"),
}


def figure_6(study: Study) -> Figure:
    panels = {
        "(a) By kind": (tables.by_kind(study), "motion"),
        "(b) By person": (tables.by_person(study), "person"),
    }
    if not study.simulated:
        panels["(c) Simulated, cued"] = tables.by_kind(study.cued), "motion"
    widths = (2, 4, 2)[: len(panels)]
    figure, row = style.subplots(1, len(panels), height_in=3.0, sharey=True, width_ratios=widths)
    for axes, (title, (table, names)) in zip(row, panels.items(), strict=True):
        _bars(axes, table, names)
        axes.set(title=title)
        if table[names].str.len().sum() > 24:
            axes.tick_params(axis="x", labelrotation=90)
    row[0].set(ylabel="%", ylim=(0, 103))
    style.legend_below(figure)
    return figure


def detectors(sweep: Sweep) -> Figure:
    """Each detector's scores beside chance's, on the fresh people first if the run has them."""
    groups = {"People left out in turn": sweep}
    if sweep.deciding is not sweep:
        groups = {"Fresh people": sweep.fresh, "Earlier people, left out in turn": sweep}
    shifts = (-0.17, 0.17) if len(groups) > 1 else (0,)
    figure, panels = style.subplots(1, len(MEASURES), height_in=3.3, sharey=True)
    for axes, (title, (match, measure)) in zip(panels, MEASURES.items(), strict=True):
        for (label, people), shift, marker in zip(groups.items(), shifts, "os", strict=False):
            rows = rivals.comparison(people).query(f"match == '{match}'")
            value, places = rows[f"{measure}_percent"], np.arange(len(rows)) + shift
            (dots,) = axes.plot(value, places, marker, clip_on=False, label=label)
            ends = rows[f"{measure}_low"], rows[f"{measure}_high"]
            axes.hlines(places, *ends, color=dots.get_color())
            chance = rows["chance_f1_percent"] if measure == "f1" else np.full(len(rows), 50)
            chance_label = "Chance" if people is sweep else None  # last in the legend
            axes.plot(chance, places, "|", color=style.BLACK, ms=7, mew=1.3, label=chance_label)
        axes.set_yticks(range(len(rows)), rows["method"])
        axes.set(title=title, xlabel="%", xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5))
    style.legend_below(figure)
    return figure


def threshold_curves(sweep: Sweep) -> Figure:
    """A column for each threshold, so that no curve hides another."""
    curves = rivals.threshold_curves(sweep).groupby("threshold", sort=False)
    figure, columns = style.subplots(2, len(curves), height_in=4.4, sharey=True)
    claims, study = load_paper("head_motion").claims, sweep.study
    used = {
        tuning.VARIANCE: study.rule.variance_mg2,
        tuning.CHANGE: study.rule.change_x_mg / Published().change_x_mg,
        tuning.LEVEL: study.rule.level_g,
        tuning.RATIO: study.variant.activity_ratio,
    }
    for (upper, lower), (name, rows) in zip(columns.T, curves, strict=True):
        method, _, threshold = str(name).partition(": ")
        upper.plot(*rows[list(SCORES)].to_numpy().T, ".-", color=style.GREEN)
        published = claims["H1"].paper_value, claims["H2"].paper_value
        upper.plot(*published, **style.PUBLISHED | {"linestyle": ""}, marker="o", label="Published")
        upper.set(
            title=f"{method}: {threshold.partition(' (')[0]}", xlabel="Recall (%)", xlim=(-3, 103)
        )
        for (column, (label, colour, _)), marker in zip(SCORES.items(), "os", strict=True):
            lower.plot(rows["value"], rows[column], color=colour, marker=marker, ms=3, label=label)
        lower.axvline(used[str(name)], color=style.GREY, linestyle=":", label="Value in this run")
        lower.set(xlabel=threshold[0].upper() + threshold[1:])
        if name == tuning.VARIANCE:
            lower.set(xscale="log")
            style.plain_log_axis(lower.xaxis)
    columns[0, 0].set(ylabel="Precision (%)", ylim=(-3, 103))
    columns[1, 0].set(ylabel="%")
    style.legend_below(figure)
    return figure


def simulated_wearers(sweep: Sweep) -> Figure:
    ways = simulated_scores(sweep).groupby("movement", sort=False)
    figure, panels = style.subplots(1, len(ways), height_in=2.6, sharex=True, sharey=True)
    for axes, (way, table) in zip(panels, ways, strict=True):
        rates = table.groupby("rate_hz")
        for (rate_hz, rows), shift, marker in zip(rates, (-0.15, 0.15), "os", strict=True):
            f1, places = rows["f1_percent"], np.arange(len(rows)) + shift
            spread = f1 - rows["low"], rows["high"] - f1
            axes.errorbar(f1, places, xerr=spread, fmt=marker, clip_on=False, label=f"{rate_hz} Hz")
        axes.set_yticks(range(len(rows)), rows["method"])
        axes.set(
            title=str(way).partition(",")[0].capitalize(),
            xlabel="F1 (%)",
            xlim=(0, 100),
            ylim=(len(rows) - 0.5, -0.5),
        )
    figure.suptitle(
        "Simulated wearers", x=0.01, y=0.96, ha="left", fontsize=10, weight="bold"
    ).set_in_layout(False)
    style.legend_below(figure)
    return figure


def turn_angles(sweep: Sweep) -> Figure:
    """Both axes span the true turns, up to a half turn. A point beyond is drawn at the edge."""
    turns = rivals.found_turns(sweep)
    figure, panels = style.subplots(
        1, len(turns), height_in=3.1, sharex=True, sharey=True, squeeze=False
    )
    reach = 1.1 * min(max(one["angle_deg"].abs().max() for one in turns.values()), SPIN_DEG)
    for axes, (name, table) in zip(panels.flat, turns.items(), strict=True):
        axes.axline((0, 0), slope=1, color=style.BLACK, linewidth=1, label="No error")
        points = table[["angle_deg", "found_angle_deg"]].to_numpy()
        beyond = (abs(points) > reach).any(axis=1)
        axes.plot(*points[~beyond].T, "o", ms=3.5, alpha=0.55, mew=0, label="A turn")
        if beyond.any():
            edge = points[beyond].clip(-reach, reach)
            axes.plot(*edge.T, "x", color=style.RED, label="Beyond the axes")
        axes.set(title=name, xlabel="True turn (°)")
    limits = (-1.05 * reach, 1.05 * reach)
    panels[0, 0].set(ylabel="Estimated turn (°)", xlim=limits, ylim=limits)
    style.legend_below(figure)
    return figure


def _bars(axes: Axes, table: pd.DataFrame, names: str) -> None:
    claims, places = load_paper("head_motion").claims, np.arange(len(table))
    lines = zip((-0.5, 0.5), ("--", ":"), SCORES.items(), strict=True)
    for side, line, (column, (name, colour, claim)) in lines:
        axes.bar(places + side * BAR_WIDTH, table[column], BAR_WIDTH, color=colour, label=name)
        label = f"Published {name.lower()}"
        axes.axhline(
            float(claims[claim].paper_value), color=style.BLACK, lw=1, linestyle=line, label=label
        )
    axes.set_xticks(places, [style.literal(str(name)[:20]) for name in table[names]], fontsize=8)
    axes.grid(False, axis="x")
