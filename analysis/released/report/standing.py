"""How version 0.2.0 worded a verdict, before there were conclusions."""

from typing import Any

import pandas as pd

from analysis.report import markup
from analysis.report.specifications import DECIDED
from analysis.report.standing import listed

#: A verdict that no single change alters is firm if this share of all analyses give it.
FIRM_AGREEMENT = 0.8


class Judged:
    def is_firm(self: Any, key: str) -> bool:
        agreed = self.main(key)["agreement"] >= FIRM_AGREEMENT
        return self.profile == "full" and agreed and not self.causes(key)

    def standing(self: Any, key: str) -> str:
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

    def rounding(self: Any) -> str:
        """A sentence on the verdicts that another processor can change, or "" if there is none."""
        main = self.borderline(main_only=True)
        others = [key for key in self.borderline() if key not in main]
        parts = [f"the verdict of {listed(main)}"] * bool(main)
        parts += [f"how far the verdict holds for {listed(others)}"] * bool(others)
        return f"Rounding on another processor can change {', and '.join(parts)}." * bool(parts)

    def verdict(self: Any, key: str) -> str:
        """A verdict with how far it holds: "replicated (firm)"."""
        standing = self.standing(key)
        return self.main(key)["verdict"] + (f" ({standing})" if standing else "")

    def summary(self: Any) -> str:
        """Every claim's verdict as Markdown, those that are alike in one sentence."""
        alike: dict[str, list[str]] = {}
        for key in self.claims["id"]:
            alike.setdefault(self.verdict(key), []).append(key)
        return " ".join(f"{listed(keys)}: {verdict}." for verdict, keys in alike.items())
