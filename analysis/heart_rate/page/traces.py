"""The figures of signals along a walk."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.errors import NotComputable
from analysis.heart_rate.method import fit, lags
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.terrain import climb_m
from analysis.heart_rate.method.uptake import as_printed, delayed, demand, uptake
from analysis.heart_rate.replication.study import Study
from analysis.report import style

ROUTES_SHOWN = 5
BPM, OXYGEN, TIME = "Heart rate (bpm)", "Oxygen (mL/kg/min)", "Time (s)"
#: The groups that take the place of the paper's categories, where no exercise habit is known.
STAND_INS = {
    "1": "Group 1, high resting rate",
    "2": "Group 2, middle resting rate",
    "3": "Group 3, low resting rate",
}


def figure_1(study: Study) -> Figure:
    study.cohort.require_categories()
    walks = sorted(_on_one_route(study), key=lambda walk: walk.category)
    if walks[0].category == walks[-1].category:
        raise NotComputable("people of two categories on the same route")
    pair = (walks[0], next(walk for walk in walks if walk.category == walks[-1].category))
    figure, axes = style.subplots(height_in=2.9)
    _compare(axes, pair, [_group(study, walk.category) for walk in pair])
    style.legend_below(figure)
    return figure


def figure_2(study: Study) -> Figure:
    walks = sorted(_on_one_route(study), key=lags.baseline_bpm)
    pair = (walks[-1], walks[0])
    labels = [
        f"{'starting' if np.isnan(w.resting_bpm) else 'resting'} at {lags.baseline_bpm(w):.0f} bpm"
        for w in pair
    ]
    figure, panels = style.subplots(1, 2, height_in=2.9)
    _compare(panels[0], pair, labels)
    _compare(panels[1], pair, labels, normalised=True)
    panels[1].set(ylabel="Rise from the start (bpm)", title="Normalised")
    style.legend_below(figure)
    return figure


def figure_4(study: Study) -> Figure:
    curves = {"Published mean": (fit.preset("table_4_mean"), style.PUBLISHED)}
    with suppress(NotComputable):
        fitted = study.cohort.overall_kinetics()
        names = [name for name in study.cohort.categories if name in fitted]
        curves |= {style.literal(_group(study, name)): (fitted[name], {}) for name in names}
    figure, panels = style.subplots(1, 2, height_in=2.9, sharey=True)
    seconds = np.ones(300)
    # The fall starts from a level that a very long first step has brought up to the demand.
    excess, step_s = np.r_[1, 0 * seconds], np.r_[1e9, seconds]
    for label, (kinetics, look) in curves.items():
        panels[0].plot(delayed(seconds, seconds, 0 * seconds, *kinetics[2:]), label=label, **look)
        panels[1].plot(delayed(excess, step_s, 0 * step_s, *kinetics[2:]), **look)
    panels[0].set(title="(a) Demand rises", xlabel=TIME, ylabel="Uptake (share of the step)")
    panels[1].set(title="(b) Demand falls", xlabel=TIME)
    style.legend_below(figure, columns=4 if study.habits_known else 2)
    return figure


def figure_7(study: Study) -> Figure:
    walks = [walk for walk in study.runs or study.walks if "elevation_m" in walk.columns]
    if not walks:
        raise NotComputable("elevation")
    figure, axes = style.subplots(height_in=3.2)
    routes = list(dict.fromkeys(walk.route for walk in walks))[:ROUTES_SHOWN]
    for number, route in enumerate(routes, start=1):
        walk = next(walk for walk in walks if walk.route == route)
        distance_m, elevation_m = walk.columns["distance_m"], walk.columns["elevation_m"]
        unnamed = f"{'Run' if study.runs else 'Walk'} {number}"
        name = unnamed if route == walk.name else f"Route {style.literal(route)}"
        label = f"{name}: {distance_m[-1] / 1000:.1f} km, {climb_m(elevation_m):.0f} m up"
        axes.plot(distance_m, elevation_m - elevation_m[0], label=label)
    axes.set(xlabel="Distance (m)", ylabel="Height above the start (m)")
    style.legend_below(figure, columns=3)
    return figure


def ranked_walk(study: Study, rank: int) -> Figure:
    """The walk with this place in the order of error: 0 is the best, and -1 the worst."""
    errors = study.cohort.errors()
    number = np.argsort(errors, kind="stable")[rank]
    walk = study.cohort.walks[number]
    title = f"{style.literal(walk.name)}: MAE {errors[number]:.2f} bpm"
    bpm = study.cohort.predictions()[number]
    figure, axes = style.subplots(height_in=2.4)
    _prediction(axes, walk, bpm, title)
    axes.plot(walk.columns["time_s"][0], bpm[0], "o", color=style.RED, label="Starting rate")
    style.legend_below(figure)
    return figure


def printed_recurrence(study: Study) -> Figure:
    columns, kinetics = study.example.columns, fit.preset("table_4_mean")
    oxygen, time_s = study.recipe.oxygen, columns["time_s"]
    demands = demand(columns, kinetics, oxygen.equation)
    printed = as_printed(demands, study.windowing.window_s / 2, kinetics)
    figure, panels = style.subplots(1, 2, height_in=2.8, sharex=True)
    panels[0].plot(time_s, demands, color=style.ORANGE, linewidth=0.8, label="Demand")
    panels[0].plot(time_s, uptake(columns, kinetics, oxygen), label="Uptake, our reading")
    panels[1].plot(time_s, printed, "--", color=style.RED, label="Uptake, as printed")
    panels[1].axhline(0, color=style.GREY, linewidth=0.8)
    panels[0].set(xlabel=TIME, ylabel=OXYGEN, title="(a) Our reading", ylim=(0, None))
    panels[1].set(xlabel=TIME, ylabel=OXYGEN, title="(b) As printed, on its own scale")
    style.legend_below(figure)
    return figure


def _group(study: Study, category: str) -> str:
    if study.habits_known:
        return f"Category {category}"
    return STAND_INS.get(category, "Fitted in this run")


def _on_one_route(study: Study) -> list[Walk]:
    """A walk of each person, on the first route that several people took."""
    walks = study.cohort.walks
    for route in dict.fromkeys(walk.route for walk in walks):
        people = {walk.participant: walk for walk in walks if walk.route == route}
        if len(people) > 1:
            return list(people.values())
    raise NotComputable("two people with heart rate on the same route")


def _compare(
    axes: Axes, pair: Sequence[Walk], labels: Sequence[str], *, normalised: bool = False
) -> None:
    for walk, label, line in zip(pair, labels, ("-", "--"), strict=True):
        bpm = walk.measured_bpm - normalised * walk.start_bpm
        name = style.literal(f"Person {walk.participant} ({label})")
        axes.plot(walk.columns["time_s"], bpm, line, label=name)
    axes.set(xlabel=TIME, ylabel=BPM, title=f"Route {style.literal(pair[0].route)}")


def _prediction(axes: Axes, walk: Walk, bpm: np.ndarray, title: str) -> None:
    time_s = walk.columns["time_s"]
    axes.plot(time_s, walk.measured_bpm, color=style.BLACK, label="Recorded")
    axes.plot(time_s, bpm, color=style.BLUE, linewidth=2.2, label="Predicted")
    axes.set(xlabel=TIME, ylabel=BPM, title=title)
