"""The parts of the book's pages that are made from results, as Markdown for `_generated/`."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.chapter import chapter_names
from analysis.data.manifest import load_manifest
from analysis.pipeline import overview
from analysis.pipeline.overview import Result
from analysis.report import bibtex, markup, verdicts
from analysis.report.markup import Html
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.spreadsheet import csv_bytes
from analysis.report.tables import to_latex


def fill(source: Path, runs: Mapping[str, StoredRun]) -> None:
    results = overview.reference_results()
    pages = {
        "front": front(results, runs),
        "claims": claims(results),
        "inconsistencies": inconsistencies(),
        "data": data(),
        "provenance": provenance(runs),
        "bibliography": bibliography(),
        "tolerances": tolerances(),
    }
    (source / "_generated").mkdir()
    for name, blocks in pages.items():
        (source / "_generated" / f"{name}.txt").write_text("\n\n".join(blocks), encoding="utf-8")


def front(results: Sequence[Result], runs: Mapping[str, StoredRun]) -> list[str]:
    blocks = []
    if simulated := [name for name, run in runs.items() if run.record["data_kind"] == "simulated"]:
        titles = "; ".join(load_paper(name).title for name in simulated)
        words = (
            f"**This build ran on simulated data, without verdicts, for:** {titles}. "
            "The results below are those of the stored reference run."
        )
        blocks.append(f'<div class="cmp-banner cmp-simulated">{markup.inline(words)}</div>')
    rows = []
    for group in overview.by_chapter(results):
        chapter, paper = group[0].chapter, group[0].paper
        name = f'<a href="chapters/{chapter}.html"><b>{markup.text(paper.title)}</b></a>'
        cells = (
            "<br>".join(_link(one, one.label) for one in group if one.verdict == verdict)
            for verdict in overview.OUTCOMES
        )
        authors = f"<small>{markup.text(paper.citation.short)}</small>"
        rows.append([Html(name + authors), *(Html(cell or markup.MISSING) for cell in cells)])
    alt = "Each claim's measured value and interval against its criterion and published value."
    image = markup.data_uri(overview.claims_png(results), "image/png")
    picture = markup.scrolling(f'<img alt="{alt}" src="{image}">')
    return [
        *blocks,
        markup.grid(["Paper", *overview.OUTCOMES.values()], rows, "front"),
        f'<figure class="cmp-item cmp-wide" id="claims-figure">{picture}'
        "<figcaption>Values measured in the reference run, with 95% intervals, scaled so that our "
        "criterion is 0 and the published value is 1. Triangles lie off the scale. Claims that are "
        'not testable or have no such scale are left out. <a href="claims.html">All values</a>.'
        "</figcaption></figure>",
    ]


def claims(results: Sequence[Result]) -> list[str]:
    blocks = []
    for group in overview.by_chapter(results):
        rows = []
        for one in group:
            record = one.run.record
            notes = verdicts.remarks(
                record["intervals_over"][one.id] if pd.notna(one.row["low"]) else "",
                record["claims_need"].get(one.id, ""),
            )
            rows.append(
                [
                    verdicts.statement(
                        one.id, one.claim, [*notes, one.claim.data_difference], _page(one.chapter)
                    ),
                    verdicts.published(one.claim),
                    verdicts.criterion(one.claim),
                    verdicts.result(one.claim, one.row | {"standing": one.standing}),
                ]
            )
        header = ("Claim", "Published", "Criterion", "Reference run")
        blocks += [_heading(group[0].chapter), markup.grid(header, rows, "claims")]
        if caution := verdicts.caution(group[0].run):
            blocks.append(f"This chapter's reference run is of an earlier version. {caution}")
    table = pd.DataFrame([one.row for one in results])
    csv = markup.download("CSV", "claims.csv", csv_bytes(table), "text/csv")
    latex = markup.download("LaTeX", "claims.tex", to_latex(table, None).encode(), "text/x-tex")
    tally = verdicts.tally(one.verdict for one in results)
    return [f"<p>In all: {tally}. Download them as {csv} or {latex}.</p>", *blocks]


def inconsistencies() -> list[str]:
    blocks = []
    for name in chapter_names():
        found = [one for one in load_paper(name).readings if one.kind == "inconsistent"]
        rows = [(markup.inline(one.point), markup.inline(one.reading)) for one in found]
        blocks += [_heading(name), markup.grid(("In the paper", "Our reading"), rows)]
    return blocks


def data() -> list[str]:
    blocks = []
    for dataset in load_manifest().values():
        uses = (
            f"[{load_paper(name).title}](chapters/{name}.ipynb). *Unlike the paper's data:* "
            + dataset.differences_for(name)
            for name in dataset.chapters
        )
        sources = (f"<{one.url}>{' (mirror)' if one.mirror else ''}" for one in dataset.sources)
        facts = [
            f"**Credit:** {markup.plain(dataset.credit)}",
            f"**Licence:** {dataset.terms}.",
            *(f"**Used in:** {use}" for use in uses),
            f"**Files:** {len(dataset.checksums()):,}, {dataset.size_bytes / 1e6:.0f} MB, "
            f"from {' or '.join(sources)}",
        ]
        blocks += [f"## {dataset.id}", dataset.contents, "\n".join(f"- {fact}" for fact in facts)]
    return blocks


def provenance(runs: Mapping[str, StoredRun]) -> list[str]:
    blocks = []
    for name, run in runs.items():
        reference = reference_run(name)
        ours, theirs = _facts(run.record), _facts(reference.record) if reference else {}
        rows = [(label, theirs.get(label, markup.MISSING), ours[label]) for label in ours]
        links = [_record_link("this build", run)]
        links += [_record_link("the reference run", reference)] if reference else []
        blocks += [
            _heading(name),
            markup.grid(("", "Reference run", "This build"), rows),
            f"<p>Every parameter and checksum is in the record of {' and of '.join(links)}.</p>",
        ]
    return blocks


def bibliography() -> list[str]:
    papers = {name: load_paper(name).citation for name in chapter_names()}
    datasets = load_manifest().values()
    entries = [
        bibtex.of_compendium(),
        *(bibtex.of_paper(name, citation) for name, citation in papers.items()),
        *map(bibtex.of_dataset, datasets),
    ]
    file = markup.download("BibTeX", "compendium.bib", "\n\n".join(entries).encode(), "text/plain")
    return [
        f"<p>Download all entries as {file}.</p>",
        "## The papers",
        "\n".join(
            f"- {markup.plain(citation)} [Our chapter](chapters/{name}.ipynb)."
            for name, citation in papers.items()
        ),
        "## The data sets",
        "\n".join(
            f"- {markup.plain(one.credit)} [`{one.id}`](data.md#{one.id})" for one in datasets
        ),
        "## This book",
        f"```bibtex\n{entries[0]}\n```",
    ]


def tolerances() -> list[str]:
    rows = []
    for name in chapter_names():
        paper = load_paper(name)
        own = ((key, item.tolerance) for key, item in paper.items.items() if item.tolerance)
        rows.append((name, str(paper.tolerance)))
        rows += [(f"{name}, {key}", str(tolerance)) for key, tolerance in own]
    return [markup.grid(("Chapter", "A rerun must be"), rows)]


def _heading(chapter: str) -> str:
    paper = load_paper(chapter)
    return (
        f"## {paper.title}\n\n{paper.citation.short}; see [the chapter](chapters/{chapter}.ipynb)."
    )


def _page(chapter: str) -> str:
    return f"chapters/{chapter}.html"


def _link(result: Result, words: str) -> str:
    target = f"{_page(result.chapter)}#{markup.anchor(result.id)}"
    return f'<a href="{target}">{result.id}</a>&nbsp;{markup.inline(words)}'


def _facts(record: Mapping[str, Any]) -> dict[str, str]:
    machine, (commit, plus, state) = record["machine"], (record["commit"] or "").partition("+")
    return {
        "Data": f"{record['data_kind']} {', '.join(record['input_checksums'])}",
        "Profile and seed": f"{record['profile']}, {record['seed']}",
        "Commit": commit[:12] + plus + state or "not recorded",
        "Finished": record["finished"].replace("T", " ").replace("+00:00", " UTC"),
        "Run time": f"{record['run_time_s']:,.0f} s",
        "Machine": f"{machine['processor']}, {machine['cores']} cores, {machine['system']}",
        "Packages": ", ".join(f"{name} {version}" for name, version in record["packages"].items()),
    }


def _record_link(label: str, run: StoredRun) -> str:
    content = json.dumps(run.record, indent=1).encode()
    return markup.download(label, "run.json", content, "application/json")
