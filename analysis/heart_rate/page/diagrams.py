"""The paper's diagrams, redrawn."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLUE, GREEN, ORANGE


def figure_3() -> Figure:
    figure, axes = canvas(50)
    for x, module in ((26, "On the phone"), (65, "Server: features"), (89, "Server: prediction")):
        axes.text(x, 48, module, ha="center", va="center", fontweight="bold")
    box(axes, 9, 23, "User\ninterface", 15, 42, ORANGE)
    signals = box(
        axes, 65, 29.5, "Signal\nprocessor\n\namplitudes,\nspeed,\ngradient,\nuptake", 15, 29, BLUE
    )
    parts = ("Category\ndetector", "Data\ncollector", "Load checker\nfor a route")
    for y, name in zip((40, 29.5, 19), parts, strict=True):
        part = box(axes, 37, y, name, 17, 8, ORANGE)
        arrow(axes, _point(axes, 16.5, y), part)
        arrow(axes, part, _point(axes, 57.5, y))
    model = box(axes, 89, 23, "Heart rate\nmodel", 17, 9, GREEN)
    arrow(axes, signals, model)
    arrow(axes, model, box(axes, 89, 40, "Shared\ndatabase", 17, 8, GREEN))
    adjuster = box(axes, 89, 6, "Walking speed\nadjuster", 17, 8, GREEN)
    arrow(axes, model, adjuster)
    arrow(axes, adjuster, _point(axes, 16.5, 6), "heart rate, load and advice")
    return figure


def figure_5() -> Figure:
    figure, axes = canvas(36)
    names = ("Oxygen uptake", "Gradient", "Vertical amplitude", "Horizontal amplitude")
    for i, name in enumerate(names):
        box(axes, 13, 31.5 - 9 * i, name, 24, 6, ORANGE)
    inputs = [_point(axes, 25, 31.5 - 9 * i) for i in range(len(names))]
    hidden = [box(axes, 55, 29 - 11 * i, "Sigmoid", 12, 6, BLUE) for i in range(3)]
    output = box(axes, 87, 18, "Rise of\nheart rate", 18, 9, GREEN)
    for start, end in (*product(inputs, hidden), *product(hidden, [output])):
        arrow(axes, start, end)
    return figure


def _point(axes: Axes, x: float, y: float) -> FancyBboxPatch:
    """An unseen end for an arrow that meets a box at a chosen place."""
    patch = box(axes, x, y, "", 0.1, 0.1)
    patch.set_visible(False)
    return patch
