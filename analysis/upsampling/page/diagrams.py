"""The paper's diagrams, redrawn to show the method as it is implemented here."""

from itertools import pairwise

from matplotlib.figure import Figure
from torch import nn

from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLACK, BLUE, GREEN, GREY, ORANGE, RED
from analysis.upsampling.method.networks import AXES, HALF, WINDOW, Dropout, TwoBranch


def figure_2() -> Figure:
    figure, axes = canvas(50)
    axes.text(0, 46, "(a)", fontweight="bold")
    places = [50 + 2.3 * (index + 0.5) for index in range(-HALF - 3, HALF + 3)]
    for y, name in zip((42, 39, 36), "xyz", strict=True):
        axes.text(3, y, name, va="center")
        axes.plot(places, [y] * len(places), "o", color=GREY, ms=3)
        axes.plot(places[3:-3], [y] * WINDOW, "o", color=BLUE, ms=4)
    axes.plot(50, 42, "D", color=RED, ms=5)
    axes.text(50, 45, "The missing sample", ha="center", color=RED)
    for x, side in ((31.6, "before"), (68.4, "after")):
        axes.plot([x - 17.3, x + 17.3], [33.5, 33.5], color=BLACK, linewidth=1)
        axes.text(x, 30.5, f"{HALF} measured samples {side}", ha="center")

    axes.text(0, 22, "(b)", fontweight="bold")
    low = box(axes, 10, 12, "Low-rate\nsignal", 16, 9, GREY)
    total = box(axes, 68, 12, "+", 6, 6, GREEN)
    parts = ((19, "Linear interpolation\nslow change", BLUE), (5, "Network\nthe residual", ORANGE))
    for y, text, colour in parts:
        part = box(axes, 41, y, text, 26, 9, colour)
        arrow(axes, low, part)
        arrow(axes, part, total)
    arrow(axes, total, box(axes, 89, 12, "High-rate\nsignal", 16, 9, GREY))
    return figure


def figure_3() -> Figure:
    model = TwoBranch(axis=0, factor=2, single=False)
    figure, axes = canvas(44)
    window = box(axes, 6, 22, f"{WINDOW} × {AXES}\nsamples", 11, 9, GREY)
    weights = sum(values.numel() for values in model.parameters())
    text = f"Join {model.output.in_features:,}\nfeatures;\none linear\noutput"
    output = box(axes, 93, 22, text, 13, 15, GREEN)
    for branch, y, colour in ((model.long, 35, BLUE), (model.short, 10, ORANGE)):
        first_x = 49 - 10.5 * (len(branch) - 1)
        blocks = [
            box(axes, first_x + 21 * index, y, _layers(block), 16, 14, colour)
            for index, block in enumerate(branch)
        ]
        for start, end in pairwise([window, *blocks, output]):
            arrow(axes, start, end)
    axes.text(49, 22.5, f"{weights:,} weights for each axis", ha="center", va="center")
    return figure


def _layers(block: nn.Module) -> str:
    lines = []
    for layer in block.children():
        if isinstance(layer, nn.Conv2d):
            lines.append(f"k{layer.kernel_size[1]}n{layer.out_channels}s{layer.stride[1]}")
        elif isinstance(layer, nn.BatchNorm2d):
            lines.append("BN")
        elif isinstance(layer, Dropout):
            lines[-1] += ", dropout"
    return "\n".join(lines)
