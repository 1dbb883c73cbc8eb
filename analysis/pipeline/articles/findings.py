"""The findings at a glance, for the front page and the README: one figure, and a line a paper."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from analysis.paths import REFERENCE
from analysis.pipeline.articles.filling import Article
from analysis.report import Judged, load_paper
from analysis.report.record import required_reference

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The figure is stored with its numbers, since rendering the book needs no matplotlib.
NUMBERS = REFERENCE / "findings.csv"
#: By the number of panels side by side: for a page, and for a phone.
FIGURES = {2: REFERENCE / "findings.png", 1: REFERENCE / "findings_narrow.png"}
ALT = (
    "A panel for each paper: its published result, ours on each public data set with a 95% "
    "interval, and that of the best simple rival."
)


def numbers(articles: Sequence[Article]) -> pd.DataFrame:
    """A row for each article's `panel` and data set."""
    return pd.DataFrame([row for one in articles if one.panel for row in _rows(one)])


def store(articles: Sequence[Article]) -> None:
    from analysis.report import items, style  # slow to import

    if (table := numbers(articles)).empty:
        return
    table.to_csv(NUMBERS, index=False, lineterminator="\n")
    with style.styled():
        for columns, path in FIGURES.items():
            path.write_bytes(items.images(_figure(table, columns))["png"])


def for_readme(articles: Sequence[Article]) -> str:
    lines = [
        f"- **{paper.title}** ({paper.citation.short}): {one.title}.\n"
        for one in articles
        if one.panel and (paper := load_paper(one.name))
    ]
    return f"![{ALT}](book/reference/{FIGURES[2].name})\n\n{''.join(lines)}"


def _rows(article: Article) -> Iterator[dict[str, Any]]:
    panel = article.panel
    judged, key = Judged.of(required_reference(article.name)), article.panel["claim"]
    for row in judged.mains(key).to_dict("records"):
        yield {
            "title": panel["title"],
            "axis": panel["axis"],
            "claim": key,
            "conclusion": judged.conclusion(key),
            "published": judged.paper.claims[key].paper_value,
            "data": row["data"],
            "name": panel.get("names", {}).get(row["data"], row["data"]),
            **{name: row[name] for name in ("value", "low", "high")},
            "rival": panel["rival"],
            "rival_value": panel["values"].get(row["data"]),
        }


def _figure(table: pd.DataFrame, columns: int) -> "Figure":
    from analysis.report import style

    panels = [rows for _, rows in table.groupby("title", sort=False)]
    rows = len(panels) // columns + 1  # with a place for the legend
    figure, grid = style.subplots(rows, columns, height_in=1.75 * rows, squeeze=False)
    figure.set_figwidth(4.4 * columns)
    figure.get_layout_engine().set(hspace=0.1, wspace=0.06)  # type: ignore[union-attr,call-arg]
    for axes in grid.flat[len(panels) :]:
        axes.set_axis_off()
    for axes, panel in zip(grid.flat, panels, strict=False):
        _draw(axes, panel)
    grid.flat[len(panels)].legend(*grid.flat[0].get_legend_handles_labels(), loc="center left")
    return figure


def _draw(axes: "Axes", rows: pd.DataFrame) -> None:
    from analysis.report import style

    first, places = rows.iloc[0], pd.Series(range(len(rows)))
    axes.axvline(first["published"], color=style.BLACK, ls="--", lw=1.2, label="Published")
    axes.hlines(places - 0.12, rows["low"], rows["high"], color=style.BLUE, lw=2)
    ours = "The paper's method, measured by us,\nwith its 95% interval"
    axes.plot(rows["value"], places - 0.12, "o", color=style.BLUE, ms=6, label=ours)
    rival = "The best simple rival"
    axes.plot(rows["rival_value"], places + 0.18, "D", color=style.ORANGE, ms=5.5, label=rival)
    axes.set_yticks(places, rows["name"])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.axvline(0, color=style.GREY, lw=0.6)
    axes.grid(axis="y", visible=False)
    axes.tick_params(labelsize=8.5)
    axes.set_title(f"{first['title']}: {first['conclusion']}", fontweight="bold")
    axes.set_xlabel(f"{first['axis']}\nRival: {first['rival'].lower()}", fontsize=8.5)
