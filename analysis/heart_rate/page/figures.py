"""The figures of errors: the paper's three ablations, and ours of the repairs and the rivals."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.heart_rate.replication import comparisons, contest, repairs
from analysis.heart_rate.replication.study import Study
from analysis.heart_rate.replication.tables import NO_UPTAKE, NOT_NORMALISED, WHOLE, errors_by_unit
from analysis.report import style
from analysis.report.paper import load_paper


def figure_12(study: Study) -> Figure:
    return _ablation(study, {NO_UPTAKE: NO_UPTAKE, WHOLE: "With uptake"})


def figure_13(study: Study) -> Figure:
    study.cohort.require_categories()
    labels = {
        "Setting 1": f"1: none by {'category' if study.habits_known else 'group'}",
        "Setting 2": "2: τu and τd",
        "Setting 3": "3: Ms and Mg",
        WHOLE: "4: all four",
    }
    return _ablation(study, labels)


def figure_14(study: Study) -> Figure:
    return _ablation(study, {NOT_NORMALISED: NOT_NORMALISED, WHOLE: "Normalised"})


def anchoring(study: Study) -> Figure:
    cohort = study.cohort
    figure, panels = style.subplots(1, 2, height_in=3.0, sharey=True)
    titles = {"pinned": "First value pinned, as in the paper", "added": "Starting rate added"}
    for axes, (anchor, title) in zip(panels, titles.items(), strict=True):
        errors = {
            label: cohort.by_unit(cohort.errors(anchor=anchor, with_uptake=with_uptake))
            for label, with_uptake in ((NO_UPTAKE, False), ("With uptake", True))
        }
        _bars(axes, errors, cohort.unit)
        axes.set(title=title)
    panels[1].set(ylabel="")
    style.legend_below(figure)
    return figure


def repaired(study: Study) -> Figure:
    """The walk of median error under the published method, and the mean error of each repair."""
    published, mended = (
        repairs.version(study.cohort, name) for name in (repairs.PUBLISHED, repairs.REPAIRED)
    )
    number = np.argsort(published.errors(), kind="stable")[len(published.walks) // 2]
    walk, claim = published.walks[number], load_paper("heart_rate").claims["R1"]
    figure, (left, right) = style.subplots(1, 2, height_in=3.0, width_ratios=(3, 2))
    minutes = (walk.columns["time_s"] - walk.start_s) / 60
    left.plot(minutes, walk.measured_bpm, color=style.BLACK, linewidth=1, label="Recorded")
    looks = {repairs.PUBLISHED: style.RED, repairs.REPAIRED: style.BLUE}
    for (name, colour), cohort, line in zip(
        looks.items(), (published, mended), ("--", "-"), strict=True
    ):
        left.plot(minutes, cohort.predictions()[number], line, color=colour, label=name)
    left.set(title="(a) The median walk", xlabel="Time (min)", ylabel="Heart rate (bpm)")

    rows = repairs.repairs(study)
    rows = rows[rows["data"] == study.dataset]
    for place, (_, row) in enumerate(rows.iterrows()):
        _dot(right, row, place, color=looks.get(row["version"], style.GREY), marker="o")
    right.axvline(float(claim.paper_value), **style.PUBLISHED, label="The paper's result")
    _name_rows(right, [fill(name, 16) for name in rows["version"]], "(b) All walks")
    style.legend_below(figure)
    return figure


def rivals(study: Study) -> Figure:
    """The tables of methods. The strongest rival repeats another row, and is left out."""
    tables = {"New person" if study.cohort.newcomer == "RS10" else "New walk": comparisons.methods}
    tables |= {"One runner's hills": comparisons.on_hills} if study.runs else {}
    names = [name for name in comparisons.METHODS if name != contest.RIVAL]
    figure, panels = style.subplots(1, len(tables), height_in=3.4, sharey=True, squeeze=False)
    calibrated = comparisons.given(study)[contest.FIRST_MINUTES]
    for axes, (title, function) in zip(panels[0], tables.items(), strict=True):
        table = function(study).replace({comparisons.BEST_FLAT: contest.FLAT})
        for told, label, colour, marker, shift in (
            (table["given"].iloc[0], "No strap on the walk", style.BLUE, "o", -0.15),
            (calibrated, f"A strap for the {calibrated.lower()}", style.ORANGE, "s", 0.15),
        ):
            for _, row in table[(table["given"] == told) & table["method"].isin(names)].iterrows():
                place = names.index(row["method"]) + shift
                _dot(axes, row, place, color=colour, marker=marker, label=label)
        _name_rows(axes, names, title)
    style.legend_below(figure)
    return figure


def _dot(axes: Axes, row: pd.Series, place: float, **look: Any) -> None:
    axes.plot([row["low"], row["high"]], [place, place], color=look["color"])
    axes.plot(row["mae_bpm"], place, linestyle="", **look)


def _name_rows(axes: Axes, names: list[str], title: str) -> None:
    axes.set_yticks(range(len(names)), names)
    axes.set(title=title, xlabel="MAE (bpm)", xlim=(0, None), ylim=(len(names) - 0.5, -0.5))
    axes.grid(False, axis="y")


def _ablation(study: Study, labels: Mapping[str, str]) -> Figure:
    errors = errors_by_unit(study)
    figure, axes = style.subplots(height_in=2.7)
    _bars(axes, {label: errors[name] for name, label in labels.items()}, study.cohort.unit)
    table = load_paper("heart_rate").items["extra_ablations"].published
    assert table is not None
    published = table.frame().set_index("version")["mae_bpm"].reindex(list(labels))
    look = style.PUBLISHED | {"linestyle": "", "marker": "D", "markersize": 7}
    axes.plot(np.arange(len(labels)) + 0.2, published, **look, label="Published")
    style.legend_below(figure)
    return figure


def _bars(axes: Axes, errors: Mapping[str, np.ndarray], unit: str) -> None:
    """Means with standard deviations, and a line through each person's own errors."""
    values, places = np.array(list(errors.values())), np.arange(len(errors))
    means, spread = values.mean(axis=1), values.std(axis=1, ddof=1)
    axes.bar(places, means, 0.6, yerr=spread, capsize=4, color=style.SKY, label="Mean and SD")
    lines = axes.plot(places - 0.15, values, ".-", color=style.GREY, linewidth=0.5, alpha=0.7)
    lines[0].set_label(f"One {unit.removesuffix('s')}")
    ticks = [f"{name}\n{mean:.2f} bpm" for name, mean in zip(errors, means, strict=True)]
    axes.set_xticks(places, ticks)
    axes.set(ylabel="MAE (bpm)", xlim=(-0.6, len(errors) - 0.4))
    axes.grid(False, axis="x")
