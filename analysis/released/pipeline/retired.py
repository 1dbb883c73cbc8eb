"""The table and figure of version 0.1.0's front page, which its programs may still call."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from analysis.pipeline.overview import Result

#: The verdicts that a reference run can have, with the front page's name for each.
OUTCOMES = {
    "replicated": "Replicated",
    "not replicated": "Not replicated",
    "inconclusive": "Inconclusive",
    "not testable": "Not testable",
}
#: The figure's range. A value beyond it is drawn at the edge, as an arrowhead.
LOWEST, HIGHEST = -3.0, 3.0


def markdown_table(results: Sequence["Result"]) -> str:
    rows = [["Paper", *OUTCOMES.values()], ["---"] * (len(OUTCOMES) + 1)]
    for _, members in groupby(results, lambda result: result.chapter):
        group = list(members)
        paper = group[0].paper
        cells = (
            "<br>".join(f"{one.id} {one.claim.short}" for one in group if one.verdict == verdict)
            for verdict in OUTCOMES
        )
        rows.append([f"**{paper.title}** ({paper.citation.short})", *cells])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def claims_png(results: Sequence["Result"]) -> bytes:
    from analysis.report import items, style  # slow to import

    with style.styled():
        return items.images(claims_figure(results))["png"]


def claims_figure(results: Sequence["Result"]) -> "Figure":
    """Each testable claim's value and interval, between its criterion and its published value."""
    from analysis.report import style

    looks = style.VERDICTS
    shown = [one for one in results if one.verdict in looks and math.isfinite(one.scaled())]
    figure, axes = style.subplots(height_in=2.3)
    figure.set_figwidth(9.5)
    axes.axhline(1, color=style.BLACK, linestyle="--", linewidth=1)
    axes.axhline(0, color=style.GREY, linewidth=1)
    axes.axhspan(0, HIGHEST + 1, color=style.BLUE, alpha=0.06, linewidth=0)
    for verdict, (colour, marker) in looks.items():
        axes.plot([], [], marker, color=colour, label=f"Measured: {verdict}")
    for x, one in enumerate(shown):
        colour, marker = looks[one.verdict]
        y = min(max(one.scaled(), LOWEST), HIGHEST)
        axes.plot([x, x], [one.scaled("low"), one.scaled("high")], color=colour)
        axes.plot(x, y, {LOWEST: "v", HIGHEST: "^"}.get(y, marker), color=colour, markersize=6)
        if x and one.chapter != shown[x - 1].chapter:
            axes.axvline(x - 0.5, color=style.GREY, linewidth=0.5)
    axes.set_xticks(range(len(shown)), [one.id for one in shown])
    axes.set_yticks([-2, 0, 1, 2], ["−2", "Criterion 0", "Published 1", "2"])
    axes.set(xlim=(-0.6, len(shown) - 0.4), ylim=(LOWEST - 0.3, HIGHEST + 0.3))
    axes.grid(False)
    style.legend_below(figure)
    return figure
