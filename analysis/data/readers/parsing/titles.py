"""A header's lines to one title for each column, so that no title stands over the wrong one."""

import re
from itertools import pairwise, zip_longest

from analysis.data.readers.parsing import text
from analysis.data.readers.sensors.headers import understand
from analysis.data.readers.sensors.units import unit_named
from analysis.errors import UserError

#: The start of a comment. A spreadsheet's #N/A or #DIV/0! is a cell.
COMMENT = re.compile(r"^\s*(#(?!N/A|[A-Z/0]+[!?])#*|//|%)\s*")
_AXES = ("acc", "gyr", "gravity")
_LABEL = re.compile(r"^\W*(headers?|columns|fields)\s*(:\s*|$)", re.IGNORECASE)


def titles_of(line: str, delimiter: str, width: int) -> list[str]:
    """The titles in a header above rows of this many cells."""
    line = COMMENT.sub("", line) if delimiter == " " else line
    titles = text.split(line, delimiter) or [""]
    if delimiter == " " and len(titles) > width:  # a title has spaces in it
        aligned = re.split(r"\s{2,}", line.strip())
        titles = aligned if len(aligned) == width else re.split(r"\s+(?![\s(\[])", line.strip())
    first, labelled = _LABEL.subn("", COMMENT.sub("", titles[0]))
    return titles[1:] if labelled and not first and len(titles) > width else [first, *titles[1:]]


def with_groups(titles: list[str], above: list[str]) -> list[str]:
    """Titles completed by the row above, as "Left" stands over its "Heel" and "Toe"."""
    grouped, group = [], ""
    for title, cell in zip(titles, above + [""] * len(titles), strict=False):
        group = cell or group
        both, kind = f"{group} {title}".strip(), understand(title).kind
        if not title and understand(cell).kind in ("time", "date", "counter"):
            grouped.append(cell)
        elif titles.count(title) > 1 or (len(above) > 1 and kind in ("", "axis")):
            grouped.append(both if understand(both).kind else title)
        else:
            grouped.append(title)
    return grouped


def with_sensors(titles: list[str], above: list[list[str]]) -> list[str]:
    """Repeated blocks of axes, told apart by a row above that has a name somewhere over each."""
    kinds = [understand(title).kind for title in titles]
    pairs = zip(titles, kinds, strict=True)
    first = next((one for one, kind in pairs if kind in _AXES and titles.count(one) > 1), None)
    blocks = list(pairwise([*(at for at, one in enumerate(titles) if one == first), len(titles)]))
    for row in above if blocks else ():
        names = [_name_among(row[start:stop]) for start, stop in blocks]
        named = list(titles)
        for name, (start, stop) in zip(names, blocks, strict=True):
            for at in range(start, stop):
                named[at] = f"{name} {titles[at]}" if kinds[at] in _AXES else titles[at]
        same = [understand(title).kind for title in named] == kinds
        if same and all(names) and len(set(names)) == len(names):
            return named
    return titles


def _name_among(cells: list[str]) -> str:
    """The first word, or else a serial number."""
    filled = [cell for cell in cells if cell]
    return min(filled, key=lambda cell: text.number(cell) is not None, default="")


def with_row_below(titles: list[str], below: list[str]) -> list[str]:
    """Titles completed by a second row of the header. A row of bare units is left to `Layout`."""
    if not any(understand(cell).kind and not unit_named(cell) for cell in below):
        return titles
    joined = []
    for title, cell in zip_longest(titles, below, fillvalue=""):
        readings = [
            f"{title} ({cell})" if unit_named(cell) else f"{title} {cell}".strip(),
            title,
            cell,
        ]
        joined.append(next((one for one in readings if understand(one).kind), title or cell))
    return joined


def check_width(titles: list[str], body: list[list[str]], delimiter: str) -> None:
    """Refuse a header that does not line up with its rows."""
    wider = [row for row in body if len(row) > len(titles)]
    if len(wider) > len(body) / 2:
        cells = wider[0]
    elif delimiter == " " and max(map(len, body)) < len(titles):
        cells = max(body, key=len)
    else:
        return
    counts = f"Its rows have {len(cells)} cells under a header of {len(titles)}"
    remedy = f"name all {len(cells)} in order with -p columns, with - for one to skip"
    if delimiter == "," and not any(re.fullmatch(r"-?\d*\.\d+", cell) for cell in cells[1:]):
        raise UserError(
            f"{counts}: decimal commas were written into a comma-separated file, so its numbers "
            "cannot be told apart. Export it again with decimal points, or with semicolons. "
            f"If each cell is a whole number, {remedy}."
        )
    raise UserError(f"{counts}. To say which is which, {remedy}.")
