"""Boxes and arrows, for the diagrams that are redrawn from a paper."""

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch

from analysis.report.style import BLACK, BLUE, WIDTH_IN, subplots

WIDTH = 100.0


def canvas(height: float) -> tuple[Figure, Axes]:
    """An empty drawing, 100 units wide and `height` units high, with its origin at bottom left."""
    figure, axes = subplots(height_in=WIDTH_IN * height / WIDTH)
    axes.set(xlim=(0, WIDTH), ylim=(0, height))
    axes.set_axis_off()
    return figure, axes


def box(
    axes: Axes,
    x: float,
    y: float,
    text: str,
    width: float = 20,
    height: float = 8,
    colour: str = BLUE,
) -> FancyBboxPatch:
    """A labelled box with its centre at (x, y)."""
    patch = FancyBboxPatch(
        (x - width / 2, y - height / 2),
        width,
        height,
        boxstyle="round,pad=0,rounding_size=0.8",
        facecolor=to_rgba(colour, 0.14),
        edgecolor=colour,
    )
    axes.add_patch(patch)
    axes.text(x, y, text, ha="center", va="center", fontsize=8.5)
    return patch


def arrow(axes: Axes, start: FancyBboxPatch, end: FancyBboxPatch, label: str = "") -> None:
    """An arrow from the edge of one box to the edge of another."""
    (x0, y0), (x1, y1) = _centre(start), _centre(end)
    axes.add_patch(
        FancyArrowPatch(
            (x0, y0),
            (x1, y1),
            patchA=start,
            patchB=end,
            arrowstyle="-|>",
            mutation_scale=11,
            color=BLACK,
            linewidth=1,
        )
    )
    if label:
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        middle = ((x0 + x1) / 2, (y0 + y1) / 2)
        axes.text(*middle, label, ha="center", va="center", fontsize=8, bbox=backing)


def _centre(patch: FancyBboxPatch) -> tuple[float, float]:
    return patch.get_x() + patch.get_width() / 2, patch.get_y() + patch.get_height() / 2
