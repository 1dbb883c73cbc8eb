"""Figures that the notebooks of versions 0.1.0 and 0.2.0 show."""

import pandas as pd
from matplotlib.figure import Figure

from analysis.errors import NotComputable
from analysis.heart_rate.method import fit, lags
from analysis.heart_rate.method.calibration import during, shift_bpm
from analysis.heart_rate.method.uptake import demand, uptake
from analysis.heart_rate.page.traces import OXYGEN, TIME, _prediction
from analysis.heart_rate.replication import contest
from analysis.heart_rate.replication.checks import MEASURED
from analysis.heart_rate.replication.study import Study
from analysis.report import style


def chain(study: Study) -> Figure:
    walk, oxygen, kinetics = study.example, study.recipe.oxygen, fit.preset("unit")
    columns, time_s = walk.columns, walk.columns["time_s"]
    inputs = {"Speed (m/s)": columns["speed_mps"]}
    if "gradient" in columns:
        inputs["Gradient (%)"] = 100 * columns["gradient"]
    figure, panels = style.subplots(len(inputs) + 1, height_in=2.6 + 1.4 * len(inputs), sharex=True)
    for axes, (name, values) in zip(panels, inputs.items(), strict=False):
        axes.plot(time_s, values, color=style.GREY)
        axes.set(ylabel=name)
    demands = demand(columns, kinetics, oxygen.equation)
    panels[-1].plot(time_s, demands, color=style.ORANGE, label="Demand")
    panels[-1].plot(time_s, uptake(columns, kinetics, oxygen), label="Estimated uptake")
    if MEASURED in columns:
        panels[-1].plot(time_s, columns[MEASURED], ":", color=style.BLACK, label="Measured uptake")
    panels[0].set(title=style.literal(walk.name))
    panels[-1].set(xlabel=TIME, ylabel=OXYGEN)
    style.legend_below(figure)
    return figure


def interval(study: Study) -> Figure:
    """Method `slopes` after calibration, on the walks of median and of largest error."""
    field, seconds = study.contest, study.calibrate_s
    (curves,) = field.versions(contest.SLOPES)
    errors = field.errors(curves, contest.FIRST_MINUTES)
    maes = pd.Series([pd.Series(one).abs().mean() for one in errors]).dropna().sort_values()
    if maes.empty:
        raise NotComputable(f"heart rate in the first {seconds:g} s of a walk, and after them")
    figure, panels = style.subplots(1, 2, height_in=2.9, sharey=True)
    for axes, name, rank in zip(panels, ("Median", "Worst"), (len(maes) // 2, -1), strict=True):
        number = maes.index[rank]
        walk, bpm = field.walks[number], curves[number]
        bpm = bpm + shift_bpm((bpm - walk.measured_bpm)[during(walk, seconds)])
        _prediction(axes, walk, bpm, f"{name} walk: MAE {maes[number]:.2f} bpm")
        if (margin := field.slope_models[number].spread(seconds).margin_bpm) > 0:
            band = {"color": style.BLUE, "alpha": 0.15, "label": f"{lags.COVERAGE:.0%} interval"}
            axes.fill_between(walk.columns["time_s"], bpm - margin, bpm + margin, lw=0, **band)
        strap = (walk.start_s, walk.start_s + seconds)
        axes.axvspan(*strap, color=style.ORANGE, alpha=0.15, lw=0, label="Calibration")
    panels[1].set(ylabel="")
    style.legend_below(figure)
    return figure
