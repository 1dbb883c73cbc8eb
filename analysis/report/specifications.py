"""Judge each claim under the other readings of its paper, and on other data.

This is a multiverse analysis (Steegen, Tuerlinckx, Gelman and Vanpaemel, 2016). The choices are
declared in `paper.yml`. A chapter only says how to make its study under other parameters.
"""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable, UserError
from analysis.report.claims import Estimate, judge
from analysis.report.paper import Paper

COLUMNS = ["id", "data", "changes", "value", "low", "high", "verdict"]
#: A larger grid of choices is sampled.
LARGEST_GRID = 48
#: The verdicts that rest on an interval. Only rows with one of these count.
DECIDED = ("replicated", "not replicated", "inconclusive")
#: Stands among the parameters in `depends_on`.
DATA = "data"


@dataclass(frozen=True)
class Analysis:
    """One way to judge a claim. With neither field set, it is the main analysis."""

    #: The id of one of a claim's `other_data`, or "" for its main data.
    data: str = ""
    #: The parameters that differ from the run's.
    changes: dict[str, Any] = field(default_factory=dict, hash=False)


#: A chapter's study and some analyses -> a study for each of them, in order. Work that an analysis
#: does not change should be shared with the first study, and the rest may be spread over workers.
Vary = Callable[[Any, Sequence[Analysis]], Iterable[Any]]


def plan(
    paper: Paper, key: str, values: Mapping[str, Any], *, full: bool, public: bool
) -> list[Analysis]:
    """The analyses of one claim besides the main one, for a run with these parameter values."""
    analyses = []
    for data in ("", *(paper.claims[key].other_data if public else ())):
        others = {
            name: [option for option in choice.options.values() if option != values[name]]
            for name, choice in paper.choices.items()
            if choice.reaches(key, data) and (full or choice.quick)
        }
        analyses += [Analysis(data)] if data else []
        analyses += [Analysis(data, {name: one}) for name in others for one in others[name]]
        if full and not data:
            grid = {name: one for name, one in others.items() if not paper.choices[name].alone}
            analyses += [Analysis(data, one) for one in _combinations(grid, values["seed"])]
    return analyses


def plan_ruled_out(paper: Paper, key: str, values: Mapping[str, Any]) -> list[Analysis]:
    """The analyses of one claim that are shown, but count toward no conclusion."""
    return [
        Analysis("", {one.parameter: option})
        for one in paper.ruled_out
        for option in one.options.values()
        if key in (one.claims or [key]) and option != values[one.parameter]
    ]


def evaluate(
    plans: Mapping[str, Sequence[Analysis]],
    functions: Mapping[str, Callable[..., Estimate]],
    study: Any,
    vary: Vary,
) -> dict[str, dict[Analysis, Estimate]]:
    """Each claim's estimate under each of its analyses. Claims share an analysis's study."""
    analyses = list(dict.fromkeys(one for planned in plans.values() for one in planned))
    found: dict[str, dict[Analysis, Estimate]] = {key: {} for key in plans}
    for analysis, varied in zip(analyses, vary(study, analyses), strict=True):
        for key in (key for key, planned in plans.items() if analysis in planned):
            try:
                found[key][analysis] = functions[key](varied)
            except (NotComputable, UserError) as error:  # an option may not suit a user's data
                found[key][analysis] = Estimate(math.nan, needs=str(error))
    return {key: {one: found[key][one] for one in planned} for key, planned in plans.items()}


def table(
    paper: Paper, claims: pd.DataFrame, others: Mapping[str, Mapping[Analysis, Estimate]]
) -> pd.DataFrame:
    """The rows of `specifications.csv`. Each claim's first is its row of `claims.csv`."""
    rows = []
    for main in claims.assign(changes="{}")[COLUMNS].to_dict("records"):
        rows.append(list(main.values()))
        for analysis, one in others.get(main["id"], {}).items():
            verdict = judge(paper.claims[main["id"]], one, simulated=main["data"] == "simulated")
            where = [main["id"], analysis.data or main["data"], json.dumps(analysis.changes)]
            rows.append([*where, one.value, one.low, one.high, verdict])
    return pd.DataFrame(rows, columns=COLUMNS)


def with_agreement(claims: pd.DataFrame, specifications: pd.DataFrame) -> pd.DataFrame:
    """`claims.csv` with its `agreement` and `depends_on`."""
    rows = [specifications[specifications["id"] == key] for key in claims["id"]]
    return claims.assign(
        agreement=[agreement(one) for one in rows], depends_on=[depends_on(one) for one in rows]
    )


def agreement(rows: pd.DataFrame) -> float:
    """The share of a claim's decided rows with its main verdict, each data set weighing the same.

    It is NaN if no analysis but the main one was decided.
    """
    decided = rows[rows["verdict"].isin(DECIDED)]
    if decided.index.difference(rows.index[:1]).empty:
        return math.nan
    same = decided["verdict"] == rows["verdict"].iloc[0]
    return float(same.groupby(decided["data"]).mean().mean())


def depends_on(rows: pd.DataFrame) -> str:
    """Each parameter that alone changes a claim's verdict, and "data" if another data set does."""
    main = rows.iloc[0]
    differing = rows[rows["verdict"].isin(DECIDED) & (rows["verdict"] != main["verdict"])]
    causes = []
    for data, changes in zip(differing["data"], differing["changes"], strict=True):
        changed = [*json.loads(changes), *([DATA] if data != main["data"] else [])]
        causes += changed if len(changed) == 1 else []
    return " ".join(dict.fromkeys(causes))


def _combinations(others: Mapping[str, Sequence[Any]], seed: int) -> list[dict[str, Any]]:
    """The points of the grid that change two or more choices, or a sample of them."""
    steps = ([{}, *({name: one} for one in options)] for name, options in others.items())
    grid = [{k: v for step in point for k, v in step.items()} for point in product(*steps)]
    several = [changes for changes in grid if len(changes) > 1]
    if len(several) <= LARGEST_GRID:
        return several
    chosen = np.random.default_rng(seed).choice(len(several), LARGEST_GRID, replace=False)
    return [several[index] for index in sorted(chosen)]
