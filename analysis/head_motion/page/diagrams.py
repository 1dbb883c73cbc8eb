"""The paper's diagrams, redrawn to show the method as it is implemented here."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch, Polygon

from analysis.head_motion.replication.simulate import TARGETS_DEG
from analysis.report import style
from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLACK, BLUE, GREEN, GREY, ORANGE

#: A kind of movement -> the view in which it is drawn.
VIEWS = {"yaw": "from above", "pitch": "from the right", "roll": "from behind"}
#: In each view, in degrees from the page's right: where 0° points, and the way that is positive.
ZEROS_DEG = {"yaw": (90, 1), "pitch": (0, 1), "roll": (90, -1)}


def figure_1() -> Figure:
    figure, panels = style.subplots(1, 3, height_in=2.7)
    names = {
        "yaw": ("x, forward", "y, left", "left"),
        "pitch": ("z, up", "x, forward", "up"),
        "roll": ("z, up", "y, left", "right"),
    }
    for axes, (motion, (upward, across, positive)) in zip(panels, names.items(), strict=True):
        _head(axes, motion)
        sideways = 1 if motion == "pitch" else -1
        for (x, y), name in (((0, 1.6), upward), ((1.7 * sideways, 0), across)):
            axes.add_patch(FancyArrowPatch((0, 0), (x, y), arrowstyle="-|>", mutation_scale=10))
            axes.text(x * 1.05, y + (0.1 if y else -0.45), name, ha="center", fontsize=8)
        ends = [(1.4, 0.35), (0.45, 1.4)][:: ZEROS_DEG[motion][1]]
        bend = f"arc3,rad={0.3 * ZEROS_DEG[motion][1]}"
        curve: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 12,
            "color": BLUE,
            "linewidth": 1.6,
        }
        axes.add_patch(FancyArrowPatch(*ends, connectionstyle=bend, **curve))
        axes.text(1.2, 1.2, f"+ {positive}", color=BLUE)
    style.legend_below(figure)
    return figure


def figure_3() -> Figure:
    figure, panels = style.subplots(1, 3, height_in=2.9)
    for axes, (motion, targets) in zip(panels, TARGETS_DEG.items(), strict=True):
        _head(axes, motion)
        zero, way = ZEROS_DEG[motion]
        for target in targets:
            angle = np.radians(zero + way * target)
            ray = np.array([np.cos(angle), np.sin(angle)])
            axes.plot(*np.outer(ray, [1.0, 1.75]), color=BLUE, linewidth=1)
            label = f"{target}°".replace("-", "−")
            axes.text(*2.1 * ray, label, ha="center", va="center", fontsize=7)
        axes.set(ylim=(-1.9, 2.3))
    style.legend_below(figure)
    return figure


def figure_5() -> Figure:
    figure, axes = canvas(62)
    start = box(axes, 50, 58, "Correct the initial tilt, and low-pass", 40, 6, GREY)
    level = box(axes, 50, 47, "Is the mean of z near 1 g?", 32, 6)
    varies = box(axes, 18, 33, "Does x vary?", 22, 6)
    changes = box(axes, 76, 33, "Does any axis change?", 28, 6)
    still = box(axes, 45, 33, "Still", 10, 6, GREY)
    which = box(axes, 76, 20, "Did x change more than y?", 30, 6)
    arrow(axes, start, level)
    arrow(axes, level, varies, "yes: level")
    arrow(axes, level, changes, "no: tilted")
    arrow(axes, varies, still, "no")
    arrow(axes, changes, still, "no")
    arrow(axes, changes, which, "yes")
    yaw = box(axes, 18, 5, "Yaw\ndirection from the speed", 28, 8, GREEN)
    arrow(axes, varies, yaw, "yes")
    arrow(axes, which, box(axes, 60, 5, "Pitch\nangle from x and z", 22, 8, GREEN), "yes")
    arrow(axes, which, box(axes, 88, 5, "Roll\nangle from y and z", 22, 8, GREEN), "no")
    return figure


def _head(axes: Axes, motion: str) -> None:
    """A sphere with a nose, where it can be seen, and the sensor on its right side."""
    skin: dict[str, Any] = {"facecolor": "#F2F2F2", "edgecolor": BLACK, "zorder": 1}
    if motion != "roll":
        nose = np.array([(0.8, 0.2), (1.15, 0), (0.8, -0.2)])
        axes.add_patch(Polygon(nose[:, ::-1] if motion == "yaw" else nose, **skin))
    axes.add_patch(Circle((0, 0), 0.9, **skin))
    axes.plot(0 if motion == "pitch" else 0.9, 0, "s", color=ORANGE, ms=8, label="Sensor")
    axes.set(xlim=(-2.4, 2.4), ylim=(-1.1, 2.1), aspect="equal")
    axes.set_title(f"{motion.capitalize()}, {VIEWS[motion]}", loc="center")
    axes.set_axis_off()
