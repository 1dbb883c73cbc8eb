"""A table or figure as it stands on the page: label, content, caption and origin."""

import io
from collections.abc import Callable, Mapping
from html import escape
from typing import TYPE_CHECKING

import pandas as pd

from analysis.report import markup, tables
from analysis.report.markup import Html
from analysis.report.paper import Item, Paper
from analysis.report.spreadsheet import csv_bytes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DPI = 160
#: Items of these kinds appear only in the account of all items.
NEVER_SHOWN = ("photograph", "not computed")
#: The figure of the claims, which every chapter has beside the items of its `paper.yml`.
CLAIMS_KEY = "extra_claims"
CLAIMS_ITEM = Item(
    title="How each claim moves with the data and the choices",
    caption=(
        "A line for each data set. The marker is the value under the main choices, with its 95% "
        "interval. Each tick under it is the value under other readings of the paper, in the "
        "colour of its own verdict. A claim without a value is left out."
    ),
    alt="Each claim's measured values and intervals, its criterion and its published value.",
)


def items_of(paper: Paper) -> dict[str, Item]:
    return paper.items | {CLAIMS_KEY: CLAIMS_ITEM}


def is_due(item: Item) -> bool:
    """Whether the chapter's notebook has to show it."""
    return item.status not in NEVER_SHOWN and not item.retired


def label(key: str) -> str:
    """`table_1` -> "Table 1". Our own items have no number."""
    kind, _, number = key.partition("_")
    return "Added" if kind == "extra" else f"{kind.capitalize()} {number}"


def qualified_name(function: Callable[..., object]) -> str:
    function = getattr(function, "func", function)  # see through functools.partial
    return f"{function.__module__}.{function.__qualname__}"


def images(figure: "Figure") -> dict[str, bytes]:
    """The figure as PNG and SVG, without a date, so that the same figure gives the same bytes."""
    files = {}
    for extension, metadata in (("png", {}), ("svg", {"Date": None})):
        buffer = io.BytesIO()
        figure.savefig(buffer, format=extension, dpi=DPI, metadata=metadata)
        files[extension] = buffer.getvalue()
        figure.set_layout_engine("none")  # it is laid out now
    return files


def table_block(
    key: str, item: Item, ours: tables.Panel, reference: pd.DataFrame | None, maker: str
) -> Html:
    content: str = tables.beside(ours, item.published)
    if reference is not None:
        content += _reference(key, item, reference)
    links = _downloads(key, ours.table, item.decimals)
    return _frame(key, item, content, f"Made by <code>{maker}</code>. {links}")


def restated_block(key: str, item: Item) -> Html:
    assert item.published is not None
    panel = tables.published_panel(item.published, item.decimals)
    links = _downloads(key, panel.table, panel.decimals)
    return _frame(key, item, tables.render([panel]), f"Restated from the paper. {links}")


def figure_block(key: str, item: Item, png: bytes, origin: str, maker: str) -> Html:
    content = f'<img alt="{escape(item.alt)}" src="{markup.data_uri(png, "image/png")}">'
    if item.published:
        content += tables.render([tables.published_panel(item.published, item.decimals)])
    origin = "Redrawn after the paper" if item.status == "redrawn" else origin
    return _frame(key, item, content, f"{origin and f'{origin}. '}Drawn by <code>{maker}</code>.")


def missing_block(key: str, item: Item, needs: str, reference: pd.DataFrame | None) -> Html:
    content = f'<p class="cmp-missing">Not computed. It needs {escape(needs)}.</p>'
    if item.published:
        content += tables.render([tables.published_panel(item.published, item.decimals)])
    if reference is not None:
        content += _reference(key, item, reference)
    return _frame(key, item.model_copy(update={"caption": ""}), content, "")


def account(paper: Paper, missing: Mapping[str, str]) -> Html:
    """What became of each numbered item of the paper."""
    rows = []
    for key, item in paper.items.items():
        if key.startswith("extra_"):
            continue
        name = Html(f'<a href="#{markup.anchor(key)}">{label(key)}</a>')
        status = item.status.capitalize() + "."
        if key in missing:
            status = f"Not computed. It needs {markup.plain(missing[key])}."
        elif item.status in NEVER_SHOWN:
            name = Html(f'<span id="{markup.anchor(key)}">{label(key)}</span>')
            status = f"{status} {item.caption}"
        rows.append((name, markup.inline(item.title), markup.inline(status)))
    return markup.grid(("Item", "In the paper", "Here"), rows, "account")


def _reference(key: str, item: Item, reference: pd.DataFrame) -> Html:
    panel = tables.Panel("Measured in the book", reference, item.decimals)
    links = _downloads(f"reference_{key}", reference, item.decimals)
    content = f'{tables.render([panel])}<p class="cmp-source">{links}</p>'
    return markup.folded("The book's table", content)


def _downloads(key: str, table: pd.DataFrame, decimals: tables.Decimals) -> str:
    csv = markup.download("CSV", f"{key}.csv", csv_bytes(table), "text/csv")
    latex = tables.to_latex(table, decimals).encode()
    return f"Download as {csv} or {markup.download('LaTeX', f'{key}.tex', latex, 'text/x-tex')}."


def _frame(key: str, item: Item, content: str, origin: str) -> Html:
    target = markup.anchor(key)
    caption = f"{item.caption} {item.published.note if item.published else ''}"
    return Html(
        f'<figure class="cmp-item" id="{target}">'
        f'<p class="cmp-title"><a href="#{target}">{label(key)}.</a> '
        f"{markup.inline(item.title)}</p>{content}"
        f'<figcaption>{markup.inline(caption)} <span class="cmp-source">{origin}</span>'
        "</figcaption></figure>"
    )
