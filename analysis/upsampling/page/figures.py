"""Our own figures, which sum up all the data."""

from matplotlib.figure import Figure

from analysis.report import style
from analysis.upsampling.page.traces import LINES
from analysis.upsampling.replication import rivals, tables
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
    table = rivals.by_class(study)
    table = table[table["aliased_percent"] > 0]
    figure, panels = style.subplots(1, 2, height_in=3.8, sharex=True)
    against = {"over_linear_percent": "Linear", "over_best_percent": "the best filter"}
    for axes, (column, rival) in zip(panels, against.items(), strict=True):
        axes.axhline(0, color=style.BLACK, linewidth=1)
        for number, (name, classes) in enumerate(table.groupby("data", sort=False)):
            for sensor, rows in classes.groupby("sensor"):
                axes.plot(
                    rows["aliased_percent"],
                    rows[column],
                    style.MARKERS[number],
                    color=style.COLOURS[number],
                    mfc=None if sensor == "acc" else "white",
                    ms=6,
                    label=f"{name}, {SENSORS[str(sensor)]}",
                )
        axes.set(xscale="log", xlabel="Aliased power (%)", title=f"Proposed against {rival}")
        style.plain_log_axis(axes.xaxis)
    panels[0].set(ylabel="Reduction of MAE (%)")
    style.legend_below(figure, columns=3)
    return figure
