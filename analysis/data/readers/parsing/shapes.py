"""Tables that are not a plain header over rows of samples."""

import re
from itertools import pairwise

from analysis.data.readers.parsing import text
from analysis.data.readers.sensors.headers import understand
from analysis.data.readers.timing.dates import is_date_or_time
from analysis.errors import UserError

#: Without a time's title beside them, so many numbers in a row must count 1, 2, 3 to be titles.
FEWEST_NUMBERED = 5
_FRAME = re.compile(r"\W*(frame|picture)\W+(no\W+|number\W+)?\d+\b", re.IGNORECASE)


def is_numbered_header(row: list[str], first: bool) -> bool:
    """Whether it reads "time, 1, 2, 3". Without a title in front, only the `first` row can."""
    titled = text.number(row[0]) is None
    if not all(re.fullmatch(r"[0-9]{1,3}", cell) for cell in row[titled:]):
        return False
    numbers = [int(cell) for cell in row[titled:]]
    if understand(row[0]).kind in ("time", "counter"):
        return len(numbers) > 2 and sum(a >= b for a, b in pairwise(numbers)) <= 1
    counting = all(b == a + 1 for a, b in pairwise(numbers)) and numbers[0] <= 1
    worded = titled and bool(row[0]) and not is_date_or_time(row[0])
    return (first or worded) and counting and len(numbers) >= FEWEST_NUMBERED


def with_feet(titles: list[str], banner: str) -> tuple[list[str], list[str]]:
    """Sensors whose numbers start again are the other foot's. It gives titles and a note."""
    numbered = [at for at, title in enumerate(titles) if re.fullmatch(r"[0-9]{1,3}", title)]
    again = [b for a, b in pairwise(numbered) if int(titles[b]) <= int(titles[a])]
    if len(again) != 1:
        return titles, []
    stated = re.search(r"\b(left|right) (?:insole|foot)", banner.lower())
    first, second = ("right", "left") if stated and stated[1] == "right" else ("left", "right")
    titles = [
        f"{first if at < again[0] else second} {title}" if at in numbered else title
        for at, title in enumerate(titles)
    ]
    note = "Its sensors are numbered twice. The first were taken as the left foot's."
    return titles, [] if stated else [note]


def table_edge(rows: list[list[str]]) -> int | None:
    """The empty column beyond which only a few notes stand, as people keep them in a sheet."""
    filled = {at for row in rows for at, cell in enumerate(row) if cell}
    if not filled or (edge := min(set(range(min(filled), max(filled) + 2)) - filled)) > max(filled):
        return None
    wider = [row for row in rows if len(row) > edge]
    titled = any(
        all(text.number(cell) is None for cell in row) and row[edge - 1] for row in wider[:1]
    )
    narrow = edge - min(filled) < 2
    return None if titled or narrow or len(wider) > len(rows) / 2 else edge


def refuse_frames(lines: list[str], titles: list[str], width: int) -> None:
    """A pressure mat or a dense insole writes a grid for each frame. Its rows are no samples."""
    marks = [number for number, line in enumerate(lines) if _FRAME.match(line)]
    named = sum(understand(title).kind not in ("", "load", "counter") for title in titles) > 1
    if len(marks) > 1 and marks[1] - marks[0] > 3 and width > 4 and not named:
        raise UserError(
            "It holds a grid of pressures for each frame, which is not read. Export the force of "
            "the forefoot and of the heel over time, with a row for each frame."
        )
