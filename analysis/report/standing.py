"""A run's conclusions, and what stands beside each."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import pandas as pd

from analysis.released import retired
from analysis.report import conclusions, markup
from analysis.report.claims import Estimate, judge
from analysis.report.paper import Paper, load_paper
from analysis.report.record import StoredRun
from analysis.report.specifications import DATA, DECIDED

#: The cause of a verdict that another data set changes.
THE_DATA = "the data set"
#: What `data` holds in place of a public data set's id.
NOT_PUBLIC = {"own": "your data", "simulated": "simulated data"}


@dataclass(frozen=True)
class Judged:
    """A run's verdicts and conclusions: its `claims.csv` and its `specifications.csv`."""

    paper: Paper
    claims: pd.DataFrame
    specifications: pd.DataFrame
    profile: str

    @classmethod
    def of(cls, run: StoredRun) -> Self:
        paper = load_paper(run.record["chapter"])
        return cls(paper, run.claims, run.specifications, run.record.get("profile", ""))

    def main(self, key: str) -> dict[Any, Any]:
        """A claim's row of `claims.csv`."""
        return self.claims[self.claims["id"] == key].to_dict("records")[0]

    def under(self, key: str, data: str = "", **changes: Any) -> dict[Any, Any] | None:
        """A claim's row with exactly these changes, if the run has it. "" is its main data."""
        rows = self.rows(key)
        found = rows[rows["data"] == (data or self.main(key)["data"])].to_dict("records")
        return next((row for row in found if json.loads(row["changes"]) == changes), None)

    def rows(self, key: str) -> pd.DataFrame:
        return self.specifications[self.specifications["id"] == key]

    def conclusion(self, key: str) -> str:
        """One of holds, mixed, fails, open, not testable and preview."""
        return conclusions.conclude(self.rows(key))

    def mains(self, key: str) -> pd.DataFrame:
        """The main analysis on each data set that gives a verdict, or else on each with a value."""
        rows = conclusions.mains(self.rows(key))
        decided = rows[rows["verdict"].isin(DECIDED)]
        return rows.dropna(subset="value") if decided.empty else decided

    def span(self, key: str) -> str:
        """The range of the main analysis over the data sets: "34.5 to 68.1%"."""
        claim = self.paper.claims[key]
        return markup.span(self.mains(key)["value"], claim.unit, claim.decimals)

    def tried(self, key: str) -> str:
        """What a conclusion rests on: "3 data sets and 9 readings". "" if nothing has a verdict."""
        rows = conclusions.counted(self.rows(key))
        counts = {"data set": rows["data"].nunique(), "reading": rows["changes"].nunique()}
        return listed([f"{n} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n])

    def when(self, key: str) -> str:
        """When a mixed claim holds and when it does not, as two sentences. "" for any other."""
        if self.conclusion(key) != "mixed":
            return ""
        holds, fails = (self._where(key, one) for one in ("replicated", "not replicated"))
        return f"It holds {holds}. It fails {fails}."

    def with_own(self, key: str, own: "Judged") -> str:
        """The conclusion if the rows of a user's run were one more data set."""
        return conclusions.conclude(pd.concat([self.rows(key), own.rows(key)], ignore_index=True))

    def causes(self, key: str) -> list[str]:
        """What a verdict depends on, each as a noun phrase."""
        titles = {DATA: THE_DATA} | {k: one.title for k, one in self.paper.choices.items()}
        return [titles.get(name, name) for name in self.main(key)["depends_on"].split()]

    def borderline(self, main_only: bool = False) -> list[str]:
        """The claims whose own tolerance lets an end of an interval cross the criterion."""
        rows = self.claims if main_only else self.specifications
        return [
            key
            for key, claim in self.paper.claims.items()
            if claim.tolerance
            and any(
                claim.tolerance.of_column(end).allows(value, claim.criterion[1])
                for end in ("low", "high")
                for value in rows.loc[rows["id"] == key, end]
            )
        ]

    def unsteady(self, key: str) -> bool:
        """Whether another seed could change a conclusion, by the claim's own tolerance."""
        claim, rows = self.paper.claims[key], conclusions.counted(self.rows(key))
        if not (tolerance := claim.tolerance) or rows.empty:
            return False
        for signs in product((-1, 1), repeat=2):
            lows, highs = (
                rows[end] + sign * rows[end].map(tolerance.of_column(end).around)
                for end, sign in zip(("low", "high"), signs, strict=True)
            )
            moved = map(Estimate, rows["value"], lows, highs)
            verdicts = [judge(claim, one, simulated=False) for one in moved]
            if conclusions.conclude(rows.assign(verdict=verdicts)) != self.conclusion(key):
                return True
        return False

    def _where(self, key: str, verdict: str) -> str:
        """The data sets on which the main analysis has a verdict, or the options that give it."""
        rows, places = conclusions.counted(self.rows(key)), dict[str, list[str]]()
        for data, found in rows[rows["verdict"] == verdict].groupby("data", sort=False):
            options: dict[str, list[str]] = {}
            changes = [json.loads(one) for one in found["changes"]]
            for name, value in (
                pair for one in changes if {} not in changes for pair in one.items()
            ):
                title, words = self.paper.wording(name, value)
                options.setdefault(title, []).append(f"“{words}”")
            readings = (f"{' or '.join(words)} for {title}" for title, words in options.items())
            condition = " with " * bool(options) + ", or ".join(readings)
            places.setdefault(condition, []).append(NOT_PUBLIC.get(str(data), str(data)))
        return "; and ".join(f"on {listed(places[one])}{one}" for one in sorted(places, key=bool))

    is_firm = retired()
    rounding = retired()
    standing = retired()
    summary = retired()
    verdict = retired()


def listed(words: Sequence[str]) -> str:
    """As in a sentence: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
