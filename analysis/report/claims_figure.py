"""One figure of a chapter's claims: each in its own unit, on each data set, under each choice."""

from collections.abc import Iterator
from textwrap import fill

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.errors import NotComputable
from analysis.report import style
from analysis.report.paper import Claim
from analysis.report.standing import Judged

NAMES = {"own": "Your data", "simulated": "Simulated"}


def claims_figure(run: Judged, reference: Judged | None = None) -> Figure:
    """With a `reference`, the book's result stands under the run's."""
    lines = {key: list(_lines(key, run, reference)) for key in run.paper.claims}
    lines = {key: found for key, found in lines.items() if found}
    if not lines:
        raise NotComputable("a claim with a value")
    heights = [len(found) + 0.3 for found in lines.values()]
    figure, panels = style.subplots(
        len(lines),
        height_in=0.6 + 0.52 * len(lines) + 0.27 * sum(heights),
        height_ratios=heights,
        squeeze=False,
    )
    for axes, (key, found) in zip(panels.flat, lines.items(), strict=True):
        claim = run.paper.claims[key]
        for place, (_, rows) in enumerate(found):
            _draw_line(axes, place, rows)
        _draw_bounds(axes, claim)
        axes.set_yticks(range(len(found)), [style.literal(name) for name, _ in found])
        axes.set_ylim(len(found) - 0.3, -0.5)
        axes.grid(False)
        unit = f" ({claim.unit})" if claim.unit else ""
        title = f"{key} {claim.short or claim.claim}{unit}: {run.conclusion(key)}"
        axes.set_title(fill(title, 100), fontsize=9)
        axes.tick_params(labelsize=8.5)
    style.legend_below(figure, columns=4)
    return figure


def _lines(key: str, run: Judged, reference: Judged | None) -> Iterator[tuple[str, pd.DataFrame]]:
    for prefix, judged in (("", run), ("Book: ", reference)):
        if judged is not None:
            for data, rows in judged.rows(key).groupby("data", sort=False):
                if rows["value"].notna().any():
                    yield prefix + NAMES.get(str(data), str(data)), rows


def _draw_line(axes: Axes, place: int, rows: pd.DataFrame) -> None:
    for row in rows.dropna(subset="value").to_dict("records"):
        name = row["verdict"] if row["verdict"] in style.VERDICTS else "no verdict"
        colour, marker = style.VERDICTS.get(name, (style.GREY, "o"))
        if row["changes"] == "{}":
            axes.plot([row["low"], row["high"]], [place, place], color=colour, linewidth=2)
            axes.plot(row["value"], place, marker, color=colour, ms=6, label=name.capitalize())
        else:
            axes.plot(row["value"], place + 0.36, "|", color=colour, ms=7, mew=1.3, alpha=0.8)
            axes.plot([], [], "|", color=style.BLACK, label="Under other choices")
            axes.plot([], [], marker, color=colour, ms=6, label=name.capitalize())


def _draw_bounds(axes: Axes, claim: Claim) -> None:
    words, bound = claim.criterion
    axes.axvline(bound, color=style.GREY, linewidth=0.8)
    if not isinstance(claim.paper_value, str):
        axes.axvline(claim.paper_value, color=style.BLACK, ls="--", lw=1, label="Published")
    axes.margins(x=0.08)
    left, right = axes.get_xlim()
    met = (left, bound) if words == "at most" else (bound, right)
    axes.axvspan(*met, color=style.BLUE, alpha=0.08, linewidth=0, label="Meets the criterion")
    axes.set_xlim(left, right)
