"""A chapter's claims as `claims.csv` and as they stand on the page."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from analysis.report import markup
from analysis.report.claims import INTERVAL_METHOD, VERDICTS, Estimate, judge
from analysis.report.conclusions import CONCLUSIONS
from analysis.report.markup import Html
from analysis.report.paper import Claim, Paper
from analysis.report.record import StoredRun
from analysis.report.standing import Judged, listed

QUICK = ", those that a quick run tries"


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
    order = dict.fromkeys([*CONCLUSIONS[:4], *VERDICTS])
    return Html(", ".join(f"{counts[v]}&nbsp;{badge(v)}" for v in order if counts[v]))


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


def beside(judged: Judged, key: str) -> str:
    """What stands beside a conclusion, as plain sentences."""
    tried = judged.tried(key)
    sentences = [
        tried and f"From {tried}{QUICK * (judged.profile == 'quick')}.",
        judged.when(key),
        "Another training seed could change this conclusion." * judged.unsteady(key),
    ]
    return " ".join(filter(None, sentences))


def concluded(judged: Judged, key: str) -> Html:
    """A claim's conclusion, its values over the data sets, and what it rests on."""
    if key not in judged.paper.claims or judged.rows(key).empty:
        return Html(markup.MISSING)
    claim, rows = judged.paper.claims[key], judged.mains(key).to_dict("records")
    ends = interval(claim, rows[0]) if len(rows) == 1 else ""
    value = f" <b>{judged.span(key)}</b>{ends and f' ({ends})'}" if rows else ""
    words = markup.inline(markup.plain(beside(judged, key)))
    return Html(f"{badge(judged.conclusion(key))}{value}<small>{words}</small>")


def conclusions_block(
    columns: Mapping[str, Judged], notes: Mapping[str, Iterable[str]], page: str = ""
) -> Html:
    """A row for each claim in `notes`, with a column of conclusions for each run."""
    paper = next(iter(columns.values())).paper
    rows = []
    for key, claim in ((key, paper.claims[key]) for key in notes):
        asked = f"{published(claim)}<small>Criterion: {criterion(claim)}</small>"
        found = (concluded(one, key) for one in columns.values())
        rows.append([statement(key, claim, notes[key], page), Html(asked), *found])
    return markup.grid(["Claim", "Published", *columns], rows, "claims")


def if_added(book: Judged, own: Judged) -> str:
    """Whether a user's results, as one more data set, would change the book's conclusions."""
    keys = [key for key in own.claims["id"] if own.tried(key) and not book.rows(key).empty]
    if not keys:
        return "Your data give no verdict, so they would change none of the book's conclusions."
    pairs = {key: (book.conclusion(key), book.with_own(key, own)) for key in keys}
    changes = [f"{key} from “{old}” to “{new}”" for key, (old, new) in pairs.items() if old != new]
    what = f"the book's conclusion on {listed(changes)}" if changes else "none of its conclusions"
    return f"Added to the book's data sets, your result would change {what}."


def legend(reference: StoredRun | None) -> str:
    """How to read the table of claims."""
    words = (
        "A value is the main analysis: its range over the data sets, or with one data set its 95% "
        "interval. A claim is mixed if one data set or reading of the paper meets the criterion "
        "with all of its interval, and another with none. Otherwise it holds or fails as it does "
        "on at least half of the data sets, or stays open."
    )
    if reference:
        words += f" The book's column is the full profile on public data. {caution(reference)}"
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


def ruled_out_block(paper: Paper, found: pd.DataFrame) -> Html:
    """The settings that count toward no conclusion: why not, and what each gave."""
    rows = []
    for point in paper.ruled_out:
        for value in point.options.values():
            gave = found[found["changes"] == json.dumps({point.parameter: value})]
            results = [
                f"{row['id']} {result(paper.claims[row['id']], row)}"
                for row in gave.dropna(subset="value").to_dict("records")
            ]
            words = markup.inline(_option(paper, point.parameter, value))
            setting = markup.text(f"{point.parameter} {json.dumps(value)}")
            rows.append(
                [
                    Html(f"{words}<small><code>{setting}</code></small>"),
                    markup.inline(point.why),
                    Html("<br>".join(results) or markup.MISSING),
                ]
            )
    header = ("Ruled out", "Why it does not count", "What it gave (full profile only)")
    return markup.grid(header, rows, "ruled-out") if rows else Html()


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
    title, words = paper.wording(name, value)
    return f"{markup.capital(title)}: {words}"


def _places(value: float | str) -> int:
    """The decimals that a number was written with."""
    return 0 if isinstance(value, str) else len(f"{value:.10g}".partition(".")[2])
