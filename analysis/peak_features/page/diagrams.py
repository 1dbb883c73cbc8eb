"""The paper's diagram, redrawn to show what the method moves onto the sensor."""

from itertools import pairwise

from matplotlib.figure import Figure

from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLUE, GREEN, ORANGE

#: The centre, width and colour of each box of a row.
BOXES = ((11, 20, ORANGE), (46, 20, BLUE), (70, 16, BLUE), (91, 14, GREEN))


def figure_1() -> Figure:
    figure, axes = canvas(36)
    rows = (
        ("The usual system", "Sensors\ntake samples", "samples", "mean, variance"),
        ("With peak features", "Sensors\nfind peaks", "peaks", "widths, heights"),
    )
    for y, (title, sensors, sent, features) in zip((24, 6), rows, strict=True):
        axes.text(1, y + 7.5, title, fontweight="bold")
        texts = (sensors, f"Host's features:\n{features}", "Host's\nrecogniser", "Activity")
        boxes = [
            box(axes, x, y, text, width, 10, colour)
            for text, (x, width, colour) in zip(texts, BOXES, strict=True)
        ]
        for (start, end), label in zip(pairwise(boxes), (sent, "", ""), strict=True):
            arrow(axes, start, end, label)
    return figure
