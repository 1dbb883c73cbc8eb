"""A table of results, beside the values that the paper published."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from analysis.report import markup
from analysis.report.paper import Published

Decimals = int | Mapping[str, int] | None
#: The end of a column's name -> the unit in its heading.
UNITS = {
    "bytes_per_s": "bytes/s",
    "ml_kg_min": "mL/kg/min",
    "percent": "%",
    "points": "points",
    "bpm": "bpm",
    "mps": "m/s",
    "dps": "°/s",
    "deg": "°",
    "spm": "steps/min",
    "mg2": "mG²",
    "hz": "Hz",
    "db": "dB",
    "ms": "ms",
    "mg": "mg",
    "km": "km",
    "s": "s",
    "g": "g",
    "m": "m",
}
CAPITALS = re.compile(r"\b(mae|lsd|svm|pca|rms|rmse|ekf|vqf|mfcc|sd|id|f\d?|rs\d\d)\b")
LONGEST_UNFOLDED = 24
LOW = re.compile(r"(|.*_)low")
INTERVAL = "95% interval"


@dataclass(frozen=True)
class Panel:
    """Columns under one label that says where their values come from."""

    label: str
    table: pd.DataFrame
    decimals: Decimals = None


def heading(column: str) -> str:
    """`stride_error_ms` -> "Stride error (ms)". A name in any other style stays as it is."""
    if not re.fullmatch(r"[a-z0-9_]+", column):
        return column
    suffix = next((end for end in UNITS if column.endswith(f"_{end}")), None)
    if suffix is None or column.endswith(f"_per_{suffix}"):
        words, unit = column, ""
    else:
        words, unit = column.removesuffix(f"_{suffix}"), f" ({UNITS[suffix]})"
    words = CAPITALS.sub(lambda match: match[0].upper(), words.replace("_", " "))
    return words[0].upper() + words[1:] + unit


def beside(ours: Panel, published: Published | None) -> markup.Html:
    """Our table with the paper's: joined on the published key where both have it."""
    if published is None:
        return render([ours])
    theirs = published_panel(published, ours.decimals)
    if published.key and set(published.key) <= set(ours.table.columns):
        return _joined(ours, theirs, published.key)
    return markup.Html(f'<div class="cmp-pair">{render([theirs])}{render([ours])}</div>')


def published_panel(published: Published, decimals: Decimals) -> Panel:
    own = published.decimals
    table = pd.DataFrame(published.rows, columns=published.columns, dtype=object)
    return Panel("Published", table, decimals if own is None else own)


def render(panels: Sequence[Panel]) -> markup.Html:
    """Panels of equal length as one HTML table."""
    groups, names = "", ""
    rows = [""] * len(panels[0].table)
    for panel in panels:
        origin = "cmp-published" if panel.label == "Published" else ""
        columns = list(_columns(panel.table, panel.decimals))
        groups += f'<th colspan="{len(columns)}" class="{origin}">{markup.text(panel.label)}</th>'
        for column, cells, intervals in columns:
            words = all(isinstance(cell, str) for cell in panel.table[column].dropna())
            style = f'class="{origin} {"cmp-words" if words else ""}"'
            name = markup.text(heading(str(column))) + _under(INTERVAL * any(intervals))
            names += f'<th scope="col" {style}>{name}</th>'
            for index, (cell, interval) in enumerate(zip(cells, intervals, strict=True)):
                rows[index] += f"<td {style}>{markup.text(cell)}{_under(interval)}</td>"
    head = f'<thead><tr class="cmp-origin">{groups}</tr><tr>{names}</tr></thead>'
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    table = markup.scrolling(f'<table class="cmp-numbers">{head}<tbody>{body}</tbody></table>')
    return markup.folded(f"{len(rows)} rows", table) if len(rows) > LONGEST_UNFOLDED else table


def to_latex(table: pd.DataFrame, decimals: Decimals) -> str:
    """A `tabular` with booktabs rules, rounded as on the page."""
    shown, align = pd.DataFrame(), ""
    for column, cells, intervals in _columns(table, decimals):
        name = heading(str(column)) + f" [{INTERVAL}]" * any(intervals)
        shown[name] = [a + (b and f" [{b}]") for a, b in zip(cells, intervals, strict=True)]
        align += "r" if pd.api.types.is_numeric_dtype(table[column]) else "l"
    latex = shown.to_latex(index=False, escape=True, column_format=align)
    symbols = {"−": "$-$", "–": "--", "°": r"$^\circ$", "²": "$^2$", "×": r"$\times$"}
    symbols |= {"<": "$<$", ">": "$>$", "≥": r"$\ge$", "≤": r"$\le$", "±": r"$\pm$"}
    return latex.translate({ord(symbol): code for symbol, code in symbols.items()})


def _columns(table: pd.DataFrame, decimals: Decimals) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each column's name, cells and intervals. `x_low` and `x_high` join the column before them."""
    names = list(table.columns)
    while names:
        name, *names = names
        places = decimals.get(str(name)) if isinstance(decimals, Mapping) else decimals
        intervals = [""] * len(table)
        stem = LOW.fullmatch(str(names[0])) if len(names) > 1 else None
        if stem and names[1] == f"{stem[1]}high" and pd.to_numeric(table[name], "coerce").count():
            low, high, *names = names
            intervals = [
                "" if pd.isna(ends).any() else " to ".join(markup.number(x, places) for x in ends)
                for ends in table[[low, high]].to_numpy()
            ]
        yield name, [markup.number(cell, places) for cell in table[name]], intervals


def _under(words: str) -> str:
    return words and f"<small>{words}</small>"


def _joined(ours: Panel, theirs: Panel, key: list[str]) -> markup.Html:
    """Our rows in our order, then those that only the paper has."""

    def keyed(table: pd.DataFrame) -> pd.DataFrame:
        return table.astype(object).set_index(pd.MultiIndex.from_frame(table[key].astype(object)))

    left, right = keyed(ours.table), keyed(theirs.table)
    only_published = right[~right.index.isin(left.index)]
    rows = pd.concat([left, only_published[key]])
    return render(
        [
            Panel("", rows[key], ours.decimals),
            Panel("Published", right.drop(columns=key).reindex(rows.index), theirs.decimals),
            Panel(ours.label, rows.drop(columns=key), ours.decimals),
        ]
    )
