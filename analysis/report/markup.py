"""Small pieces of HTML. Everything that comes from data is escaped here."""

import base64
import math
import re
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral, Real

import pandas as pd
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

MISSING = "–"


class Html(str):
    """Text that is markup already, and is not escaped again."""


def _mathml(latex: str, options: dict[str, bool]) -> str:
    return convert(latex, display="block" if options["display_mode"] else "inline")


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable("image")
    .use(dollarmath_plugin, renderer=_mathml, allow_space=False)
)


def block(markdown: str) -> Html:
    """Markdown as HTML. Formulas become MathML, which a browser typesets without a script."""
    return Html(_MARKDOWN.render(markdown))


def inline(markdown: str) -> Html:
    return Html(_MARKDOWN.renderInline(markdown))


def plain(label: object) -> str:
    """A user's label or file name, made safe to put into Markdown."""
    return re.sub(r"([\\`*_$\[\]<>|&~])", r"\\\1", " ".join(str(label).split()))


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def text(value: object) -> str:
    return value if isinstance(value, Html) else escape(str(value))


def number(value: object, decimals: int | None = None) -> str:
    """A cell as text. Without `decimals`, a fraction gets three significant digits."""
    if not isinstance(value, str) and pd.isna(value):
        return MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return value if isinstance(value, str) else str(value)
    size = abs(float(value))
    if isinstance(value, Integral) or math.isinf(size):
        decimals = 0
    elif decimals is None:
        if 0 < size < 1e-5:
            return f"{value:.1e}".replace("-", "−")
        decimals = max(0, 2 - math.floor(math.log10(size))) if size else 0
    return f"{value:z,.{decimals}f}".replace("-", "−")


def quantity(value: object, unit: str, decimals: int | None = None) -> str:
    """A number with its unit: 26.0%, 6.4 bpm."""
    shown = number(value, decimals)
    if isinstance(value, str) or shown == MISSING or not unit:
        return shown
    return shown + ("" if unit in ("%", "°") else "\N{NO-BREAK SPACE}") + unit


def span(values: Iterable[float], unit: str, decimals: int | None = None) -> str:
    """The range of some numbers with their unit, or one number if they all round alike."""
    known = [value for value in values if pd.notna(value)] or [math.nan]
    low, high = number(min(known), decimals), quantity(max(known), unit, decimals)
    return high if low == number(max(known), decimals) else f"{low} to {high}"


def grid(header: Sequence[object], rows: Iterable[Sequence[object]], kind: str = "prose") -> Html:
    """A table of words. On a narrow screen each row becomes a card, labelled from `header`."""
    head = "".join(f'<th scope="col">{text(cell)}</th>' for cell in header)
    body = "".join(
        "<tr>"
        + "".join(
            f'<td data-label="{escape(str(label))}">{text(cell)}</td>'
            for label, cell in zip(header, row, strict=True)
        )
        + "</tr>"
        for row in rows
    )
    return scrolling(
        f'<table class="cmp-{kind}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    )


def scrolling(table: str) -> Html:
    return Html(f'<div class="cmp-scroll" tabindex="0">{table}</div>')


def folded(summary: str, content: str) -> Html:
    return Html(f'<details class="cmp-fold"><summary>{text(summary)}</summary>{content}</details>')


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def download(label: str, file_name: str, content: bytes, media_type: str) -> Html:
    """A link that holds the file itself, so that it works in a mailed report too."""
    uri = data_uri(content, media_type)
    return Html(f'<a download="{escape(file_name)}" href="{uri}">{escape(label)}</a>')


def anchor(key: str) -> str:
    """The stable id of a table, figure or claim: `table-1`, `extra-curve`, `claim-g1`."""
    slug = key.lower().replace("_", "-")
    return slug if "-" in slug else f"claim-{slug}"
