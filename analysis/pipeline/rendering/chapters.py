"""A chapter's page: an executed notebook, with a note on whose run it is and text to cite."""

import re
from collections.abc import Sequence

import nbformat
import pandas as pd
from nbformat import NotebookNode, v4

from analysis.pipeline import cite, verify
from analysis.pipeline.articles.filling import FOLDER
from analysis.pipeline.overview import Result, results_of
from analysis.pipeline.reference import PAGE, stored_notebook
from analysis.pipeline.rendering import api
from analysis.report import items, markup, sections, verdicts
from analysis.report.code import changed_since
from analysis.report.markup import Html
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.standing import Judged, listed
from analysis.report.tables import Panel

#: What an executed notebook brings along for when it stands alone.
OWN_STYLE = re.compile(r"<style>.*?</style>", re.DOTALL)
OWN_BANNER = re.compile(r'<div class="cmp-banner cmp-public">.*?</div>', re.DOTALL)
RATES = re.compile(r'(?<=data-label="Rate \(Hz\)">)[\d., ]+(?=</td>)')
COLUMN = re.compile(r'(?<=[>"])This run(?=[<"])')
THIS_RUN = re.compile(r"\b([Tt])his run\b")
KINDS = {"public": "public recordings", "simulated": "simulated data", "own": "own recordings"}


def page(chapter: str, run: StoredRun | None, show: str = "reference") -> NotebookNode:
    """The page of a chapter, for which this build has made `run` or has run nothing."""
    reference = reference_run(chapter)
    whole = reference is not None and (reference.folder / PAGE).exists()
    shown = run if run and (show == "run" or not whole) else reference
    if shown is None:
        notebook = _titled(chapter)
    elif shown is run:
        notebook = nbformat.read(shown.folder / "notebook.ipynb", as_version=4)
    else:
        notebook = stored_notebook(shown) if whole else _from_tables(shown)
    results = results_of(shown) if shown else []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            sets_parameters = {"parameters", "injected-parameters"} & set(cell.metadata.tags)
            cell.metadata.tags = ["remove-cell" if sets_parameters else "hide-input"]
            for content in (output.get("data", {}) for output in cell.outputs):
                if "text/html" in content:
                    content["text/html"] = _for_book(content["text/html"], results, shown is run)
    notebook.cells += _retired(chapter, shown)
    title, _, opening = notebook.cells[0].source.partition("\n")
    note = _note(chapter, shown, reference, run)
    notebook.cells[0].source = f"{title}\n\n{note}\n{opening}"
    notebook.metadata.setdefault("language_info", {"name": "python", "pygments_lexer": "python"})
    notebook.metadata.setdefault("kernelspec", {"name": "python3", "display_name": "Python 3"})
    return notebook


def cautions(reference: StoredRun) -> list[str]:
    """What a reader must know before citing a stored run, as sentences of Markdown."""
    if "code" not in reference.record:
        found = ["The reference run does not record its code, which may have changed since."]
    elif changed := changed_since(reference.record["chapter"], reference.record["code"]):
        names = [f"`{name}`" for name in changed[:3]]
        names += [f"{len(changed) - 3} more files"] * (len(changed) > 3)
        found = [
            "**The code behind these numbers has changed since the reference run,** in "
            f"{listed(names)}. `compendium verify` tells whether they still come out."
        ]
    else:
        found = []
    return found + list(filter(None, [verdicts.caution(reference)]))


def agreement(reference: StoredRun, run: StoredRun) -> str:
    """Whether a run's claims are the reference's, as Markdown."""
    if run.record["data_kind"] != "public":
        return "That shows that the code runs, and cannot check the reference run."
    old, new = (one.claims.set_index("id") for one in (reference, run))
    paper = load_paper(run.record["chapter"])
    groups: dict[str, list[str]] = {}
    for key in old.index.union(new.index, sort=False):
        was, now = (table.reindex([key]).iloc[0] for table in (old, new))
        if now["verdict"] == "preview":
            kind = "preview"
        elif now["verdict"] != was["verdict"]:
            kind = "verdict"
        elif pd.isna(was["value"]) and pd.isna(now["value"]):
            kind = "same"
        else:
            tolerance = paper.own_tolerances.get(key, paper.tolerance)
            kind = "same" if tolerance.allows(was["value"], now["value"]) else "value"
        groups.setdefault(kind, []).append(key)
    if set(groups) == {"same"}:
        words = "**It agrees** with the reference run in every claim's value and verdict."
        if run.record["profile"] == "full" and verify.compare(reference, run).differences:
            words += " Other numbers differ, and `compendium verify` names them."
        return words
    phrases = {
        "verdict": "**It differs** from the reference run in the verdict of {}.",
        "value": "It has the reference run's verdict but **another value** for {}.",
        "preview": "It trains too briefly to check {}.",
        "same": "It agrees in value and verdict on {}.",
    }
    found = [words.format(listed(groups[k])) for k, words in phrases.items() if k in groups]
    if run.record["profile"] != "full" and {"verdict", "value"} & set(groups):
        found.append("Only the `full` profile has the reference run's training and repeats.")
    return " ".join(found)


def claims_table(results: Sequence[Result], page: str = "") -> Html:
    """A run's claims. With a `page`, each links to its anchor there, and has its text to cite."""
    notes = {}
    for one in results:
        record = one.run.record
        over = record["intervals_over"][one.id] if pd.notna(one.row["low"]) else ""
        remarks = verdicts.remarks(over, record["claims_need"].get(one.id, ""))
        notes[one.id] = [*remarks, one.claim.data_difference]
    table = verdicts.conclusions_block({"Conclusion": Judged.of(results[0].run)}, notes, page)
    return _with_citations(table, results) if page else table


def _note(
    chapter: str, shown: StoredRun | None, reference: StoredRun | None, run: StoredRun | None
) -> str:
    warnings = []
    if shown is None:
        words = ["This chapter has no reference run, and this build reran nothing."]
        warnings.append("`compendium book` computes its results.")
    elif shown is run:
        words = [f"This page shows **this build's run**: {_described(shown)}."]
        if reference:
            words.append(agreement(reference, shown))
            warnings.append("Cite the [reference run](../claims.html), not the numbers here.")
        else:
            warnings.append("The chapter has no reference run to compare it with.")
    else:
        words = [f"This page shows the **reference run**: {_described(shown)} ({shown.edition})."]
        if run:
            words += [f"This build reran {_described(run)}.", agreement(shown, run)]
        else:
            words.append("This build reran nothing.")
        if not (shown.folder / PAGE).exists():
            warnings.append(
                "**Only its claims and tables are stored.** `compendium book` adds the text and "
                "the figures."
            )
        warnings += cautions(shown)
    written = (FOLDER / f"{chapter}.md").exists()
    links = [f'<a href="../articles/{chapter}.html">Read the article first</a>'] * written
    links += [f'<a download href="../notebooks/{chapter}.ipynb">Download the notebook</a>']
    links += [f'<a href="../runs/{chapter}.html">This build\'s report</a>'] * bool(run)
    warning = markup.inline(" ".join(warnings))
    return (
        f'<div class="cmp-banner cmp-build"><p>{markup.inline(" ".join(words))}</p>'
        + (warning and f'<p class="cmp-warning">{warning}</p>')
        + f'<p class="cmp-screen">{" · ".join(links)}</p></div>'
    )


def _retired(chapter: str, shown: StoredRun | None) -> list[NotebookNode]:
    """A cell that keeps the anchors of the items that only earlier versions show."""
    made = shown.record["made_by"] if shown else {}
    gone = [
        f'<span id="{markup.anchor(key)}">{markup.inline(item.title)}</span>'
        for key, item in load_paper(chapter).items.items()
        if item.retired and key not in made
    ]
    words = f"<p>If you came by a citation, see the version that it names: {'; '.join(gone)}.</p>"
    fold = markup.folded("Tables and figures of earlier versions", words)
    return [v4.new_markdown_cell(f'<div class="cmp cmp-screen">{fold}</div>')] * bool(gone)


def _described(run: StoredRun) -> str:
    return f"the `{run.record['profile']}` profile on {KINDS[run.record['data_kind']]}"


def _for_book(html: str, results: Sequence[Result], own: bool) -> str:
    html = OWN_STYLE.sub("", html)
    html = RATES.sub(lambda cell: sections.few(cell[0].split(", ")), html)  # some list them all
    if not own:  # beside the note, "this run" would read as this build's
        html = OWN_BANNER.sub("", html)
        html = COLUMN.sub("Measured", html)
        html = THIS_RUN.sub(r"\1he reference run", html)
    return api.link_to_source(_with_citations(html, results) if "cmp-claims" in html else html)


def _with_citations(html: str, results: Sequence[Result]) -> Html:
    """Put each claim's sentence under it, in the markup that gets sphinx-copybutton's button."""
    for key, words in cite.sentences(results).items():
        if (start := html.find(f'<a id="{markup.anchor(key)}"')) >= 0:
            end = html.index("</td>", start)
            html = (
                f'{html[:end]}<details class="cmp-cite cmp-screen"><summary>Cite</summary>'
                f'<div class="highlight"><pre>{markup.text(words)}</pre></div></details>'
            ) + html[end:]
    return Html(html)


def _titled(chapter: str) -> NotebookNode:
    paper = load_paper(chapter)
    opening = f"# {paper.title}\n\n*The paper:* {markup.plain(paper.citation)}"
    return v4.new_notebook(cells=[v4.new_markdown_cell(opening)])


def _from_tables(run: StoredRun) -> NotebookNode:
    """A page for a run that was stored without its own."""
    chapter = run.record["chapter"]
    blocks = [markup.block(run.record["finding"]), claims_table(results_of(run))]
    for key, item in load_paper(chapter).items.items():
        if item.status == "computed" and (table := run.table(key)) is not None:
            panel = Panel("Measured", table, item.decimals)
            blocks.append(items.table_block(key, item, panel, None, run.record["made_by"][key]))
    html = {"text/html": f'<div class="cmp">{"".join(blocks)}</div>'}
    outputs = [v4.new_output("display_data", html)]
    notebook = _titled(chapter)
    source = f"# The files of book/reference/{chapter}"
    notebook.cells.append(v4.new_code_cell(source, outputs=outputs, metadata={"tags": []}))
    return notebook
