"""The parts of the book's pages that are made from results, as Markdown for `_generated/`."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.chapter import chapter_names
from analysis.data.manifest import load_manifest
from analysis.pipeline import cite, overview
from analysis.pipeline.articles import filling, findings
from analysis.pipeline.overview import Result
from analysis.pipeline.rendering import chapters
from analysis.report import bibtex, markup, sections, verdicts
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.spreadsheet import csv_bytes
from analysis.report.standing import Judged
from analysis.report.tables import to_latex


def fill(source: Path, runs: Mapping[str, StoredRun], pdf: str = "") -> None:
    """`runs` are this build's, if it has any. `pdf` is the name of the book's PDF, likewise."""
    results = overview.reference_results()
    printed = [f'<p class="cmp-screen">The whole book is also <a href="{pdf}">one PDF</a>.</p>']
    pages = {
        "front": front(results, runs) + printed * bool(pdf),
        "claims": claims(results),
        "inconsistencies": inconsistencies(),
        "data": data(),
        "provenance": provenance(runs),
        "bibliography": bibliography(),
        "tolerances": tolerances(),
    }
    written = {one.name: article(one) for one in filling.articles()}
    for path in source.glob("articles/*.md"):
        lacking = (
            f"# {path.stem}\n\nIt needs the reference run. Make one with `compendium reference`."
        )
        path.write_text(written.get(path.stem, lacking), encoding="utf-8")
    (source / "_generated").mkdir()
    for name, blocks in pages.items():
        (source / "_generated" / f"{name}.txt").write_text("\n\n".join(blocks), encoding="utf-8")


def front(results: Sequence[Result], runs: Mapping[str, StoredRun]) -> list[str]:
    """The figure of the findings, then each article's title and teaser."""
    blocks = [one.lead for one in filling.articles() if one.lead]
    if simulated := [name for name, run in runs.items() if run.record["data_kind"] == "simulated"]:
        titles = "; ".join(load_paper(name).title for name in simulated)
        words = (
            "These results are the stored reference run's, on public recordings. "
            f"**This build reran on simulated data, which cannot check them:** {titles}."
        )
        blocks.append(f'<div class="cmp-banner cmp-simulated">{markup.inline(words)}</div>')
    if findings.NUMBERS.exists():
        wide, narrow = (
            markup.data_uri(x.read_bytes(), "image/png") for x in findings.FIGURES.values()
        )
        blocks.append(
            f'<figure class="cmp-item"><picture><source media="screen and (max-width: 600px)" '
            f'srcset="{narrow}"><img alt="{findings.ALT}" src="{wide}"></picture><figcaption>'
            "One claim of each paper, with our conclusion. <i>Mixed</i> means that some data set "
            "or reading of the paper passes, and another fails. Each row is a "
            '<a href="data.html">public data set</a>; a fresh one was added after our methods were '
            f"fixed. All {len(results)} claims: {verdicts.tally(x.conclusion for x in results)}."
            "</figcaption></figure>"
        )
    for one in filling.articles():
        paper = load_paper(one.name) if one.name in chapter_names() else None
        about = f"{paper.title} ({paper.citation.short})" if paper else "Across the papers"
        blocks.append(
            f'<div class="cmp cmp-paper"><p class="cmp-about">{markup.text(about)}</p>'
            f'<p class="cmp-name"><a href="articles/{one.name}.html">{markup.inline(one.title)}</a>'
            f"</p><p>{markup.inline(one.teaser)}</p></div>"
        )
    return blocks


def article(one: filling.Article) -> str:
    """An article's page: under its title, the way to the evidence."""
    title, _, text = one.text.partition("\n")
    blocks = [title]
    if one.name in chapter_names():
        blocks.append(
            f'<p class="cmp-about">The evidence, and the full reference of the paper, are in '
            f'<a href="../{_page(one.name)}">our notebook</a>.</p>'
        )
    if one.broken:
        quoted = markup.text(" ".join(f"“{sentence}”" for sentence in one.broken))
        words = f"<b>The stored results no longer bear out:</b> {quoted}"
        blocks.append(f'<div class="cmp-banner cmp-simulated">{words}</div>')
    return "\n\n".join([*blocks, text])


def claims(results: Sequence[Result]) -> list[str]:
    blocks = []
    for group in overview.by_chapter(results):
        chapter, judged, cited = group[0].chapter, Judged.of(group[0].run), cite.sentences(group)
        blocks.append(_heading(chapter))
        for one in group:
            target, beside = markup.anchor(one.id), markup.text(verdicts.beside(judged, one.id))
            blocks.append(
                f'<div class="cmp cmp-claim"><p><a id="{target}" href="{_page(chapter)}#{target}">'
                f"<b>{one.id}</b></a> {verdicts.badge(one.conclusion)} "
                f"<b>{markup.inline(one.claim.claim)}</b></p>"
                f'<div class="cmp-cite highlight"><pre>{markup.text(cited[one.id])}</pre></div>'
                f'<p class="cmp-source">{markup.inline(one.claim.measure)}. Criterion: '
                f"{verdicts.criterion(one.claim)}. {beside}</p></div>"
            )
        if caution := " ".join(chapters.cautions(group[0].run)):
            blocks.append(caution)
    table = pd.DataFrame([one.row for one in results])
    csv = markup.download("CSV", "claims.csv", csv_bytes(table), "text/csv")
    latex = markup.download("LaTeX", "claims.tex", to_latex(table, None).encode(), "text/x-tex")
    tally = verdicts.tally(one.conclusion for one in results)
    return [f"<p>In all: {tally}. Download as {csv} or {latex}.</p>", *blocks]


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
        contents = f"{dataset.contents} {sections.FRESH * dataset.fresh}"
        blocks += [f"## {dataset.id}", contents, "\n".join(f"- {fact}" for fact in facts)]
    return blocks


def provenance(runs: Mapping[str, StoredRun]) -> list[str]:
    blocks = []
    for name in chapter_names():
        both = {"Reference run": reference_run(name), "This build": runs.get(name)}
        if not (made := {label: run for label, run in both.items() if run}):
            continue
        facts = [_facts(run.record) for run in made.values()]
        rows = [(label, *(one[label] for one in facts)) for label in facts[0]]
        links = "; ".join(_record_link(label.lower(), run) for label, run in made.items())
        blocks += [
            _heading(name),
            markup.grid(("", *made), rows),
            f'<p class="cmp-screen">The record, with every parameter and checksum: {links}.</p>',
        ]
    return blocks


def bibliography() -> list[str]:
    papers = {name: load_paper(name).citation for name in chapter_names()}
    datasets = load_manifest().values()
    entries = [
        cite.this_book(),
        *(bibtex.of_paper(name, citation) for name, citation in papers.items()),
        *map(bibtex.of_dataset, datasets),
    ]
    file = markup.download("BibTeX", "compendium.bib", "\n\n".join(entries).encode(), "text/plain")
    return [
        f'<p class="cmp-screen">Download all entries as {file}.</p>',
        "## The papers",
        "\n".join(
            f"- {markup.plain(citation)} [Our notebook](chapters/{name}.ipynb)."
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
        rows.append((name, str(paper.tolerance)))
        rows += [(f"{name}, {key}", str(one)) for key, one in paper.own_tolerances.items()]
    return [markup.grid(("Chapter", "A rerun must be"), rows)]


def _heading(chapter: str) -> str:
    paper = load_paper(chapter)
    return (
        f"## {paper.title}\n\n{paper.citation.short}; see [the notebook](chapters/{chapter}.ipynb)."
    )


def _page(chapter: str) -> str:
    return f"chapters/{chapter}.html"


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
