"""The figures of errors: the paper's three ablations, and ours of the anchor."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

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
