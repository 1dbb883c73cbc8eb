"""From a claim's verdicts, under each reading and on each data set, to one conclusion."""

import json

import pandas as pd

from analysis.report.specifications import DECIDED

CONCLUSIONS = ("holds", "mixed", "fails", "open", "not testable", "preview")


def conclude(rows: pd.DataFrame) -> str:
    """The conclusion from a claim's rows of `specifications.csv`.

    It counts data sets, never options, so a longer list of options cannot outvote a data set.
    """
    main = mains(rows)["verdict"]
    decided = main[main.isin(DECIDED)]
    if decided.empty:
        return "preview" if (main == "preview").any() else "not testable"
    if {"replicated", "not replicated"} <= set(counted(rows)["verdict"]):
        return "mixed"
    if (decided == "replicated").mean() >= 0.5:
        return "holds"
    return "fails" if (decided == "not replicated").mean() >= 0.5 else "open"


def with_conclusion(claims: pd.DataFrame, specifications: pd.DataFrame) -> pd.DataFrame:
    """`claims.csv` with its `conclusion`."""
    rows = (specifications[specifications["id"] == key] for key in claims["id"])
    return claims.assign(conclusion=[conclude(one) for one in rows])


def mains(rows: pd.DataFrame) -> pd.DataFrame:
    """The main analysis on each data set."""
    return rows[rows["changes"] == "{}"]


def counted(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows behind a conclusion: those with a verdict that change at most one choice."""
    single = [len(json.loads(changes)) <= 1 for changes in rows["changes"]]
    return rows[rows["verdict"].isin(DECIDED) & pd.Series(single, rows.index, dtype=bool)]
