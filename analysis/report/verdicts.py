"""A chapter's claims as `claims.csv` and as they stand on the page."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from analysis.report import markup
from analysis.report.claims import INTERVAL_METHOD, VERDICTS, Estimate, judge
from analysis.report.markup import Html
from analysis.report.paper import Claim, Paper
from analysis.report.record import StoredRun
from analysis.report.standing import FIRM_AGREEMENT, Judged


def claims_table(
    paper: Paper, estimates: Mapping[str, Estimate], kind: str, datasets: Iterable[str]
) -> pd.DataFrame:
    """The rows of `claims.csv`. `data` is the public data sets' ids, "own" or "simulated"."""
    rows = []
    for key, claim in paper.claims.items():
        estimate = estimates[key]
        rows.append(
            {
                "id": key,
                "claim": claim.claim,
                "paper_value": claim.paper_value,
                "value": estimate.value,
                "low": estimate.low,
                "high": estimate.high,
                "unit": claim.unit,
                "verdict": judge(claim, estimate, simulated=kind == "simulated"),
                "data": " ".join(estimate.datasets or datasets) if kind == "public" else kind,
            }
        )
    return pd.DataFrame(rows)


def badge(verdict: str) -> Html:
    return Html(f'<span class="cmp-verdict cmp-{verdict.replace(" ", "-")}">{verdict}</span>')


def tally(verdicts: Iterable[str]) -> Html:
    counts = Counter(verdicts)
    return Html(", ".join(f"{counts[v]}&nbsp;{badge(v)}" for v in VERDICTS if counts[v]))


def criterion(claim: Claim) -> str:
    words, bound = claim.criterion
    return f"{words} {markup.quantity(bound, claim.unit, _places(bound))}"


def published(claim: Claim) -> str:
    return markup.quantity(claim.paper_value, claim.unit, _places(claim.paper_value))


def interval(claim: Claim, row: Mapping[str, Any]) -> str:
    low, high = (markup.number(row[end], claim.decimals) for end in ("low", "high"))
    return "" if pd.isna(row["low"]) else f"{low} to {high}"


def result(claim: Claim, row: Mapping[str, Any]) -> Html:
    """The value, its interval, its verdict and, if the row has one, its `standing`."""
    value = markup.quantity(row["value"], claim.unit, claim.decimals)
    ends = interval(claim, row)
    shown = f"<b>{value}</b> {ends and f'<small>{ends}</small>'} {badge(row['verdict'])}"
    standing = markup.inline(row.get("standing", ""))
    return Html(shown + (standing and f' <span class="cmp-standing">{standing}</span>'))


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


def legend(reference: StoredRun | None) -> str:
    """How to read the table of claims."""
    words = (
        "Under each value stands its 95% interval. A claim is replicated if all of the interval "
        "meets the criterion, and not replicated if none does. A verdict is firm if no other "
        "reading of the paper or data set changes it alone, and at least "
        f"{FIRM_AGREEMENT:.0%} of all analyses give it."
    )
    if reference:
        words += f" The reference run is the full profile on public data. {caution(reference)}"
    return words.strip()


def caution(run: StoredRun) -> str:
    """A sentence on a stored run whose intervals are not those of `estimate`."""
    if run.interval_method == INTERVAL_METHOD:
        return ""
    return f"Its intervals are {run.interval_method} intervals, which are too narrow for few units."


def specifications_block(judged: Judged) -> Html:
    """A row for each analysis that changes at most one choice, and a column for each claim."""
    paper, cells = judged.paper, dict[tuple[str, str], dict[str, Html]]()
    for row in judged.specifications.to_dict("records"):
        if len(changes := json.loads(row["changes"])) <= 1:
            words = "".join(_option(paper, *change) for change in changes.items())
            shown = result(paper.claims[row["id"]], row)
            cells.setdefault((row["data"], words or "Main choices"), {})[row["id"]] = shown
    order = list(dict.fromkeys(data for data, _ in cells))
    rows = [
        [
            Html(f"{markup.inline(words)}<small>{markup.text(data)}</small>"),
            *(cells[data, words].get(key, "") for key in paper.claims),
        ]
        for data, words in sorted(cells, key=lambda one: order.index(one[0]))
    ]
    return markup.grid(["Analysis", *paper.claims], rows, "specifications")


def statement(key: str, claim: Claim, notes: Iterable[str], page: str = "") -> Html:
    """A claim with its anchor, its measure and notes. Its id links to that anchor on `page`."""
    target, small = markup.anchor(key), " ".join([f"{claim.measure}.", *notes])
    return Html(
        f'<a id="{target}" href="{page}#{target}"><b>{key}</b></a> {markup.inline(claim.claim)}'
        f"<small>{markup.inline(small)}</small>"
    )


def remarks(over: str, needs: str) -> list[str]:
    """What an interval is over, and what a test would need, as Markdown."""
    sentences = (over and f"Interval over {over}.", needs and f"A test needs {needs}.")
    return [markup.plain(sentence) for sentence in sentences if sentence]


def _option(paper: Paper, name: str, value: object) -> str:
    choice = paper.choices[name]
    words = next(words for words, option in choice.options.items() if option == value)
    return f"{choice.title[0].upper()}{choice.title[1:]}: {words}"


def _places(value: float | str) -> int:
    """The decimals that a number was written with."""
    return 0 if isinstance(value, str) else len(f"{value:.10g}".partition(".")[2])
