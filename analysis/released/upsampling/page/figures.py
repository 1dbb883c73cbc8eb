"""A figure of versions 0.1.0 and 0.2.0."""

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from analysis.released.upsampling.replication import rule
from analysis.report import style
from analysis.upsampling.replication.study import Study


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
