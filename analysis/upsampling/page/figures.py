"""Our own figures, which sum up all the data."""

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from analysis.report import style
from analysis.upsampling.page.traces import LINES
from analysis.upsampling.replication import rule, tables
from analysis.upsampling.replication.scoring import SENSORS
from analysis.upsampling.replication.study import Study


def learning_curves(study: Study) -> Figure:
    cases = [(data, sensor) for data in study.evaluations for sensor in data.corpus.sensors]
    figure, panels = style.subplots(1, len(cases), height_in=3.2, squeeze=False)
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


def gain_by_aliasing(study: Study) -> Figure:
    table = rule.cases(study)
    table = table[table["aliased_percent"] > 0]
    figure, panels = style.subplots(2, 1, height_in=6.4, sharex=True)
    for number, method in enumerate(("spline", "makima", "proposed")):
        look = {"color": (style.GREEN, style.ORANGE, style.BLUE)[number], "marker": "x+o"[number]}
        points = table["aliased_percent"], table[f"{method}_percent"]
        panels[0].plot(*points, **look, linestyle="", mfc="none", ms=6, label=method.capitalize())
    panels[0].set(title="Each method against Linear", ylabel="Reduction of MAE (%)")
    groups = table.groupby(table["data"].where(table["copy"] == "", "low-passed"), sort=False)
    for number, (name, rows) in enumerate(groups):
        points = rows["aliased_percent"], 1 - rows["proposed_over_rival_percent"] / 100
        look = {"color": style.COLOURS[number], "marker": style.MARKERS[number]}
        panels[1].plot(*points, **look, linestyle="", ms=6, label=name)
    pays = 1 - rule.PAYS_PERCENT / 100
    panels[1].axhline(pays, color=style.GREY, linestyle="--", label="Pays below this")
    panels[1].set(title="Proposed against the better of Spline and Makima", xscale="log")
    panels[1].set(xlabel="Power above half the low rate (%)", ylabel="Ratio of MAE", yscale="log")
    panels[1].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    style.plain_log_axis(panels[1].yaxis)
    for level, axes in enumerate(panels):
        axes.axhline(level, color=style.BLACK, linewidth=1)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
