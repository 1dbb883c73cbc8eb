"""The look of every figure."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib import rcsetup, ticker
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
BLACK = "#222222"
GREY = "#8C8C8C"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK)
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
#: Keywords for `plot` that mark a paper's values, the same in every chapter.
PUBLISHED: dict[str, Any] = {"color": BLACK, "linestyle": "--", "markerfacecolor": "white"}
#: The colour and the marker of each verdict that rests on an interval.
VERDICTS = {
    "replicated": (BLUE, "o"),
    "not replicated": (RED, "s"),
    "inconclusive": (ORANGE, "D"),
}
WIDTH_IN = 7.2

STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.prop_cycle": rcsetup.cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "font.size": 9.5,
    "grid.color": "#E6E6E6",
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "savefig.facecolor": "white",
    "svg.hashsalt": "compendium",  # the same figure gives the same file
}


@contextmanager
def styled() -> Iterator[None]:
    with mpl.rc_context(STYLE):
        yield


def subplots(
    rows: int = 1, columns: int = 1, *, height_in: float = 3.4, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page, with its axes. It is not registered with pyplot."""
    figure = Figure(figsize=(WIDTH_IN, height_in), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend under the figure, with each label of its axes once."""
    handles = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=columns)


def plain_log_axis(axis: Any) -> None:
    """Label a logarithmic axis with ordinary numbers: 0.1, 1, 10."""
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
    axis.set_minor_formatter(ticker.NullFormatter())


def literal(label: object) -> str:
    """A user's label as text for a figure, where dollar signs would otherwise start a formula."""
    return str(label).replace("$", r"\$")
