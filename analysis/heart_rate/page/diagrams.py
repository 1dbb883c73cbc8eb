"""The paper's diagrams, redrawn."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from analysis.heart_rate.method.inputs import in_words, inputs_of
from analysis.heart_rate.method.parameters import Training
from analysis.heart_rate.replication.study import Study
from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLUE, GREEN, ORANGE

PAPERS_INPUTS: tuple[str, ...] = ("gradient", "vertical_g", "horizontal_g")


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


def figure_5(study: Study | None = None) -> Figure:
    """The network that a study trains, over the paper's inputs that it lacks; or the paper's."""
    used, units = PAPERS_INPUTS, Training().hidden_units
    if study is not None:
        used, units = inputs_of(study.walks or [study.example]), study.recipe.training.hidden_units
    figure, axes = canvas(32)
    names = ["oxygen uptake", *(in_words([name]) for name in used)]
    inputs = []
    for name, y in zip(names, _spaced(len(names)), strict=True):
        box(axes, 13, y, name.capitalize(), 24, 5, ORANGE)
        inputs.append(_point(axes, 25, y))
    size = min(5, 22 / max(units, 1))
    hidden = [box(axes, 55, y, "Sigmoid" * (units <= 8), 12, size, BLUE) for y in _spaced(units)]
    output = box(axes, 87, 18, "Rise of\nheart rate", 18, 9, GREEN)
    for start, end in (*product(inputs, hidden), *product(hidden or inputs, [output])):
        arrow(axes, start, end)
    if lacking := [name for name in PAPERS_INPUTS if name not in used]:
        words = f"In the paper, but not in these data: {in_words(lacking)}."
        axes.text(1, 1.5, words, va="center", fontsize=8.5, style="italic")
    return figure


def _spaced(count: int) -> list[float]:
    """The heights of a layer's boxes, from the top."""
    return [32 - 28 * (place + 0.5) / count for place in range(count)]


def _point(axes: Axes, x: float, y: float) -> FancyBboxPatch:
    """An unseen end for an arrow that meets a box at a chosen place."""
    patch = box(axes, x, y, "", 0.1, 0.1)
    patch.set_visible(False)
    return patch
