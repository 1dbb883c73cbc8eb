"""The look of every figure."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager, ft2font, rcsetup, ticker
from matplotlib.figure import Figure
from matplotlib.text import Text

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
_JAPANESE = re.compile("[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]")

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


class _Figure(Figure):
    """Adds a font for Japanese labels when it is saved. A figure without any is left as it is."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        words = [text.get_text() for text in self.findobj(Text)]
        for axis in (axis for axes in self.axes for axis in (axes.xaxis, axes.yaxis)):
            if axis.have_units():  # its categories become labels only when it is drawn
                words += [label.get_text() for label in axis.get_ticklabels()]
        with warnings.catch_warnings():
            if _JAPANESE.search("".join(words)):
                if font := japanese_font():
                    for text in self.findobj(Text):
                        text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), font])))
                else:
                    warnings.filterwarnings("ignore", "Glyph .* missing from")
            super().savefig(*arguments, **options)


@cache
def japanese_font() -> str | None:
    """An installed font with kana and kanji. If there is none, it says once which to install."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, and does not notice one that was installed since.
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        if _has_japanese(path):
            manager.addfont(path)
    names = {font.name for font in manager.ttflist if _has_japanese(font.fname)}
    if names := {name for name in names if not re.search(r"Last ?Resort", name)}:
        # Chinese and Korean fonts have the characters too, in other shapes.
        wishes = (r"JP|IPA|Hiragino|Yu |Meiryo|Takao", r"Sans|Gothic")
        return min(names, key=lambda name: ([not re.search(one, name) for one in wishes], name))
    warnings.warn(
        "No installed font has Japanese characters, so figures show boxes for them. Install Noto "
        "Sans CJK JP (on Debian and Ubuntu, `apt install fonts-noto-cjk`), and run again.",
        stacklevel=1,
    )
    return None


def _has_japanese(path: str) -> bool:
    try:
        font = ft2font.FT2Font(path)
    except (OSError, RuntimeError):
        return False
    return all(font.get_char_index(ord(letter)) for letter in "あア歩")


def subplots(
    rows: int = 1, columns: int = 1, *, height_in: float = 3.4, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page, with its axes. It is not registered with pyplot."""
    figure = _Figure(figsize=(WIDTH_IN, height_in), layout="constrained")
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
