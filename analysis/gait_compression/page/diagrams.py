"""The paper's diagrams, redrawn to show the method as it is implemented here."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.gait_compression.method.packets import BALANCE, RECORDS, TWO_CHANNEL
from analysis.report.diagram import arrow, box, canvas
from analysis.report.style import BLUE, GREEN, GREY, ORANGE

WIDTH_A_BIT = 1.6


def figure_1() -> Figure:
    figure, axes = canvas(22)
    stations = (
        ("Probe\nthe slipper: senses\nand compresses", ORANGE),
        ("Relays\nan indoor\nradio network", BLUE),
        ("Server\ndecodes, and keeps\nthe health record", BLUE),
        ("Doctor and family\nover the\ninternet", GREEN),
    )
    boxes = [box(axes, 11 + 26 * i, 11, text, 20, 14, c) for i, (text, c) in enumerate(stations)]
    for start, end in pairwise(boxes):
        arrow(axes, start, end)
    return figure


def figure_5() -> Figure:
    figure, axes = canvas(50)
    first = box(axes, 50, 45, "Is the step's largest rearward balance large?", 48, 7)
    for x, answer, leaves in ((25, "yes", "AB"), (75, "no", "CD")):
        second = box(axes, x, 26, "Is its largest forward balance large?", 38, 7)
        arrow(axes, first, second, answer)
        for shift, reply, group in zip((-12, 12), ("yes", "no"), leaves, strict=True):
            meaning = {"A": "both", "B": "rear only", "C": "front only", "D": "neither"}[group]
            leaf = box(axes, x + shift, 6, f"Group {group}\n{meaning}", 18, 9, ORANGE)
            arrow(axes, second, leaf, reply)
    return figure


def figure_6() -> Figure:
    figure, axes = canvas(46)
    balance = box(axes, 22, 6, "Keep the change points\nof the balance", 32, 9, GREEN)
    both = box(axes, 78, 6, "Keep the change points\nof front and of rear", 32, 9, GREEN)
    question = box(axes, 66, 26, "Is the weak side's own sensor loaded?", 42, 7)
    arrow(axes, box(axes, 22, 41, "Group A", 20, 7, ORANGE), balance)
    arrow(axes, box(axes, 66, 41, "Group B, C or D", 24, 7, ORANGE), question)
    arrow(axes, question, balance, "no")
    arrow(axes, question, both, "yes")
    return figure


def figure_7() -> Figure:
    figure, axes = canvas(12)
    _record(axes, 6, "Every sample", RECORDS[TWO_CHANNEL])
    return figure


def figure_8() -> Figure:
    figure, axes = canvas(34)
    _record(axes, 28, "(a) Balance", RECORDS[BALANCE])
    _record(axes, 17, "(b) Two channels", RECORDS[TWO_CHANNEL])
    header = np.dtype([("first sample", "u4"), ("kind, group", "u1"), ("entries", "u1")])
    _record(axes, 6, "Our step header", header, GREY)
    return figure


def _record(axes: Axes, y: float, name: str, layout: np.dtype, colour: str = BLUE) -> None:
    """A record's fields side by side, each as wide as its bits."""
    axes.text(1, y, name, va="center")
    left = 21.0
    for field in layout.names or ():
        bits = 8 * layout[field].itemsize
        width = bits * WIDTH_A_BIT
        box(axes, left + width / 2, y, f"{field}\n{bits} bits", width, 8, colour)
        left += width
