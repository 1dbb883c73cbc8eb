"""The table of claims of version 0.2.0, which led with the verdict."""

from collections.abc import Mapping

import pandas as pd

from analysis.released.report.standing import FIRM_AGREEMENT  # noqa: F401
from analysis.report import markup
from analysis.report.claims import Estimate
from analysis.report.markup import Html
from analysis.report.paper import Paper
from analysis.report.standing import Judged
from analysis.report.verdicts import criterion, published, remarks, result, statement


def with_standing(judged: Judged) -> pd.DataFrame:
    return judged.claims.assign(standing=[judged.standing(key) for key in judged.claims["id"]])


def claims_block(
    paper: Paper,
    table: pd.DataFrame,
    estimates: Mapping[str, Estimate],
    reference: pd.DataFrame | None,
) -> Html:
    """A row for each claim: the paper, the criterion, the reference run and this run."""
    header = ["Claim", "Published", "Criterion", "Reference run", "This run"]
    earlier = {} if reference is None else reference.set_index("id").to_dict("index")
    rows: list[list[str]] = []
    for key, row in table.set_index("id").to_dict("index").items():
        claim = paper.claims[key]
        public = row["data"] not in ("own", "simulated")
        estimate = estimates[key]
        notes = remarks(estimate.over if pd.notna(estimate.low) else "", estimate.needs)
        if estimate.preview and not estimate.needs:
            notes.append(markup.plain(f"No verdict in this run: {estimate.preview}."))
        if public or key in earlier:
            notes.append(("" if public else "Reference run: ") + claim.data_difference)
        rows.append(
            [
                statement(key, claim, notes),
                published(claim),
                criterion(claim),
                result(claim, earlier[key]) if key in earlier else markup.MISSING,
                result(claim, row),
            ]
        )
    if not earlier:
        header, *rows = ([*cells[:3], cells[4]] for cells in (header, *rows))
    return markup.grid(header, rows, "claims")
