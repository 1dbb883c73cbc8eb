"""The names that an article can use. Each reads the reference run, and computes nothing."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any, Self

import pandas as pd

from analysis.report import items, markup, verdicts
from analysis.report.paper import Claim, load_paper
from analysis.report.record import StoredRun, required_reference
from analysis.report.standing import Judged

#: A conclusion as the verb of a sentence about its claim.
CONCLUDED = {
    "holds": "holds",
    "fails": "fails",
    "mixed": "is mixed",
    "open": "stays open",
    "not testable": "is not testable",
    "preview": "has no verdict",
}


class Value(float):
    """A claim's number. It prints with the claim's unit and decimals."""

    words: str
    low: float
    high: float
    interval: str
    verdict: str

    @classmethod
    def of(cls, claim: Claim, row: Mapping[Any, Any]) -> Self:
        value = cls(row["value"])
        value.words = number(value, claim.decimals, claim.unit)
        value.low, value.high, value.verdict = row["low"], row["high"], row["verdict"]
        value.interval = verdicts.interval(claim, row)
        return value

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True)
class Finding:
    """A claim in the reference run: `G1` in an article."""

    run: StoredRun
    key: str

    @property
    def judged(self) -> Judged:
        return Judged.of(self.run)

    @property
    def claim(self) -> Claim:
        return self.judged.paper.claims[self.key]

    @property
    def conclusion(self) -> str:
        return self.judged.conclusion(self.key)

    @property
    def concluded(self) -> str:
        return CONCLUDED[self.conclusion]

    @property
    def span(self) -> str:
        return span(self.values.values(), self.claim.decimals, self.claim.unit)

    @property
    def values(self) -> dict[str, Value]:
        """The main analysis, by data set."""
        rows = self.judged.mains(self.key).to_dict("records")
        return {row["data"]: Value.of(self.claim, row) for row in rows}

    @property
    def published(self) -> str:
        return verdicts.published(self.claim)

    @property
    def criterion(self) -> str:
        return verdicts.criterion(self.claim)

    def on(self, data: str = "", **changes: Any) -> Value:
        """The value on one data set, the main one by default, under these changes."""
        rows = pd.concat([self.run.specifications, *filter(len, [self.run.ruled_out])])
        judged = Judged(self.judged.paper, self.run.claims, rows, "full")
        if (row := judged.under(self.key, data, **changes)) is None:
            raise LookupError(f"{self.key} has no row on '{data}' with {changes}")
        return Value.of(self.claim, row)


@dataclass(frozen=True)
class Items:
    """The stored tables and figures. `chapter/key` names one of another chapter."""

    chapter: str

    def table(self, name: str, **where: Any) -> pd.DataFrame:
        """A table's rows that have these values."""
        chapter, key = self._split(name)
        if (table := required_reference(chapter).table(key)) is None:
            raise LookupError(f"the reference run has no table {name}")
        return _matching(table, name, where)

    def row(self, name: str, **where: Any) -> dict[Any, Any]:
        """The one row of a table that has these values."""
        return _only(self.table(name, **where), name, where)

    def printed(self, name: str, **where: Any) -> dict[Any, Any]:
        """As `row`, for the table that the paper published."""
        chapter, key = self._split(name)
        if (published := load_paper(chapter).items[key].published) is None:
            raise LookupError(f"{name} has no published values")
        return _only(_matching(published.frame(), name, where), name, where)

    def see(self, name: str, words: str) -> str:
        """A link to a table, figure or claim in its notebook."""
        chapter, key = self._split(name)
        paper = load_paper(chapter)
        shown = [one for one, item in items.items_of(paper).items() if not item.retired]
        if key not in (*paper.claims, *shown):
            raise LookupError(f"the notebook has no {name}")
        return f'<a href="../chapters/{chapter}.html#{markup.anchor(key)}">{escape(words)}</a>'

    def figure(self, name: str, caption: str) -> str:
        """A stored figure under a caption of the article's own."""
        chapter, key = self._split(name)
        png = (required_reference(chapter).folder / "figures" / f"{key}.png").read_bytes()
        alt = escape(items.items_of(load_paper(chapter))[key].alt)
        return (
            f'<figure class="cmp-item"><img alt="{alt}" src="{markup.data_uri(png, "image/png")}">'
            f"<figcaption>{markup.inline(one_line(caption))} "
            f"{self.see(name, 'In the notebook')}.</figcaption></figure>"
        )

    def _split(self, name: str) -> tuple[str, str]:
        chapter, _, key = name.rpartition("/")
        return chapter or self.chapter, key


def number(value: float, decimals: int = 0, unit: str = "") -> str:
    if not math.isfinite(value):
        raise ValueError("a number that it quotes is missing")
    return markup.quantity(float(value), unit, decimals)


def span(values: Iterable[float], decimals: int = 0, unit: str = "") -> str:
    found = [float(value) for value in values]
    number(sum(found) if found else math.nan)
    return markup.span(found, unit, decimals)


def spelled(count: int) -> str:
    """A count as a writer has it: "three", but "14"."""
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
    return words[int(count)] if count <= 10 else number(count)


def one_line(words: str) -> str:
    """Unlike `split`, this keeps the no-break space before a unit."""
    return re.sub(r"[ \n]+", " ", words).strip()


def _matching(table: pd.DataFrame, name: str, where: Mapping[str, Any]) -> pd.DataFrame:
    for column, value in where.items():
        table = table[table[column] == value]
    if table.empty:
        raise LookupError(f"{name} has no row with {where}")
    return table


def _only(rows: pd.DataFrame, name: str, where: Mapping[str, Any]) -> dict[Any, Any]:
    if len(rows) > 1:
        raise LookupError(f"{name} has {len(rows)} rows with {where}")
    return rows.to_dict("records")[0]
