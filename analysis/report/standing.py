"""How far each verdict of a run holds, in words."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from analysis.report import markup
from analysis.report.paper import Paper, load_paper
from analysis.report.record import StoredRun
from analysis.report.specifications import DATA, DECIDED

#: A verdict that no single change alters is firm if this share of all analyses give it.
FIRM_AGREEMENT = 0.8
#: The cause of a verdict that another data set changes.
THE_DATA = "the data set"


@dataclass(frozen=True)
class Judged:
    """A run's verdicts: its `claims.csv` and its `specifications.csv`."""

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

    def causes(self, key: str) -> list[str]:
        """What a verdict depends on, each as a noun phrase."""
        titles = {DATA: THE_DATA} | {k: one.title for k, one in self.paper.choices.items()}
        return [titles.get(name, name) for name in self.main(key)["depends_on"].split()]

    def is_firm(self, key: str) -> bool:
        agreed = self.main(key)["agreement"] >= FIRM_AGREEMENT
        return self.profile == "full" and agreed and not self.causes(key)

    def standing(self, key: str) -> str:
        """What to say after a verdict: "firm", "depends on the data set" and so on."""
        row = self.main(key)
        if causes := self.causes(key):
            return f"depends on {listed(causes)}"
        if row["verdict"] not in DECIDED:
            return ""
        if pd.isna(row["agreement"]):
            return "from one analysis only"
        if self.profile != "full":
            return "unchanged by the choices that this quick run tried"
        if self.is_firm(key):
            return "firm" if self.rows(key)["data"].nunique() > 1 else "firm on one data set"
        share = markup.quantity(100 * row["agreement"], "%", 0)
        return f"depends on choices in combination, and {share} of analyses agree"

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

    def rounding(self) -> str:
        """A sentence on the verdicts that another processor can change, or "" if there is none."""
        main = self.borderline(main_only=True)
        others = [key for key in self.borderline() if key not in main]
        parts = [f"the verdict of {listed(main)}"] * bool(main)
        parts += [f"how far the verdict holds for {listed(others)}"] * bool(others)
        return f"Rounding on another processor can change {', and '.join(parts)}." * bool(parts)

    def verdict(self, key: str) -> str:
        """A verdict with how far it holds: "replicated (firm)"."""
        standing = self.standing(key)
        return self.main(key)["verdict"] + (f" ({standing})" if standing else "")

    def summary(self) -> str:
        """Every claim's verdict as Markdown, those that are alike in one sentence."""
        alike: dict[str, list[str]] = {}
        for key in self.claims["id"]:
            alike.setdefault(self.verdict(key), []).append(key)
        return " ".join(f"{listed(keys)}: {verdict}." for verdict, keys in alike.items())


def listed(words: Sequence[str]) -> str:
    """As in a sentence: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
