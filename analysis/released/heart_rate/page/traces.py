"""A figure that the notebooks of versions 0.1.0 and 0.2.0 show."""

from matplotlib.figure import Figure

from analysis.heart_rate.method import fit
from analysis.heart_rate.method.uptake import demand, uptake
from analysis.heart_rate.page.traces import OXYGEN, TIME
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
