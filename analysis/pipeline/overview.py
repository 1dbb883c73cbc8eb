"""The reference run's claims across all chapters, for the front page and the README."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any

from analysis.chapter import chapter_names
from analysis.report.paper import Claim, Paper, load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.standing import Judged

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: The verdicts that a reference run can have, with the front page's name for each.
OUTCOMES = {
    "replicated": "Replicated",
    "not replicated": "Not replicated",
    "inconclusive": "Inconclusive",
    "not testable": "Not testable",
}
#: The figure's range. A value beyond it is drawn at the edge, as an arrowhead.
LOWEST, HIGHEST = -3.0, 3.0


@dataclass(frozen=True)
class Result:
    """One claim in the reference run."""

    chapter: str
    paper: Paper
    run: StoredRun
    #: Its row of `claims.csv`.
    row: dict[Any, Any]

    @property
    def id(self) -> str:
        return self.row["id"]

    @property
    def verdict(self) -> str:
        return self.row["verdict"]

    @property
    def claim(self) -> Claim:
        return self.paper.claims[self.id]

    @property
    def standing(self) -> str:
        """What the verdict depends on, or that it is firm."""
        return Judged.of(self.run).standing(self.id)

    @property
    def label(self) -> str:
        return self.claim.short + (f" (*{self.standing}*)" if self.standing else "")

    def scaled(self, column: str = "value") -> float:
        """A value on the scale where the criterion is 0 and the published value is 1."""
        published, (_, bound) = self.claim.paper_value, self.claim.criterion
        if isinstance(published, str) or published == bound:
            return math.nan
        return (self.row[column] - bound) / (published - bound)


def reference_results() -> list[Result]:
    return [
        Result(name, load_paper(name), run, row)
        for name in chapter_names()
        if (run := reference_run(name))
        for row in run.claims.to_dict("records")
    ]


def by_chapter(results: Sequence[Result]) -> list[list[Result]]:
    return [list(group) for _, group in groupby(results, lambda result: result.chapter)]


def markdown_table(results: Sequence[Result]) -> str:
    rows = [["Paper", *OUTCOMES.values()], ["---"] * (len(OUTCOMES) + 1)]
    for group in by_chapter(results):
        paper = group[0].paper
        cells = (
            "<br>".join(f"{one.id} {one.label}" for one in group if one.verdict == verdict)
            for verdict in OUTCOMES
        )
        rows.append([f"**{paper.title}** ({paper.citation.short})", *cells])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def claims_png(results: Sequence[Result]) -> bytes:
    from analysis.report import items, style  # slow to import

    with style.styled():
        return items.images(claims_figure(results))["png"]


def claims_figure(results: Sequence[Result]) -> "Figure":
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
