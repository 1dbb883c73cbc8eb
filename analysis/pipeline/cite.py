"""`compendium cite`: a claim, table or figure of a run, ready for a manuscript."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from analysis import __version__
from analysis.chapter import chapter_names
from analysis.data.manifest import Dataset, datasets_named
from analysis.errors import UserError
from analysis.parameters import nearest
from analysis.pipeline import sentences
from analysis.pipeline.overview import Result, reference_results, results_of
from analysis.report import bibtex, items, markup, verdicts
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, commit, edition, reference_run, required_reference
from analysis.report.repository import repository_url
from analysis.report.standing import Judged, listed

NAME = "The Wearable Compendium"
OUTCOMES = {
    "replicated": "was replicated",
    "not replicated": "was not replicated",
    "inconclusive": "remained inconclusive",
    "not testable": "was not testable",
    "preview": "got no verdict",
}
#: The standings that only the book's own legend explains.
STANDINGS = {
    "firm": "no single change of data set or of how the paper is read alters the verdict",
    "firm on one data set": (
        "no single change of how the paper is read alters the verdict, "
        "and no other data set was tried"
    ),
}


def citation(what: str = "", folder: Path | None = None) -> str:
    """For a claim, `CHAPTER/ITEM`, a chapter or nothing: of the reference, or the run in `folder`.

    An item may be given as its anchor, as in `chapters/heart_rate.html#table-5`.
    """
    run = _finished(folder) if folder else None
    words = re.sub(r"^(.*/)?chapters/|\.html", "", what.strip().lower())
    chapter, _, key = re.sub("[#:]", "/", re.sub("[- ]", "_", words)).rpartition("/")
    if key in chapter_names():
        chapter, key = key, ""
    if chapter:
        run = _run_of(chapter, run)
    if key.startswith(("table", "figure", "extra")):
        if run is None:
            raise UserError(f"Name the chapter too, as in `compendium cite heart_rate/{key}`.")
        return cite_item(key, run)
    if key:
        return cite_claim(key.removeprefix("claim_"), run)
    return cite_compendium(run)


def cite_compendium(run: StoredRun | None = None) -> str:
    """What there is to cite, in the whole reference or in one run."""
    lines = [
        f"{one.id}  {one.verdict:<14}  {one.claim.claim}{one.standing and f' ({one.standing})'}"
        for one in (results_of(run) if run else reference_results())
    ]
    if run is None:
        hint = (
            "For one of these as a sentence, run `compendium cite CLAIM`. "
            "`compendium cite CHAPTER` lists a chapter's tables and figures."
        )
        return "\n".join([*lines, "", hint, "", this_book()])
    chapter = run.record["chapter"]
    known = items.items_of(load_paper(chapter))
    lines += ["", *(f"{chapter}/{key}  {known[key].title}" for key in _made(run))]
    hint = "For one of these as a sentence, give its first word to `compendium cite`."
    return "\n".join([*lines, "", hint, "", bibtex.of_compendium(run.edition)])


def cite_claim(key: str, run: StoredRun | None = None) -> str:
    results = {one.id: one for one in (results_of(run) if run else reference_results())}
    if (key := key.upper()) not in results:
        ids = [one.lower() for one in results]
        guess = f" Did you mean {nearest(key, ids).upper()}?" if ids else ""
        where = f" in this run of {run.record['chapter']}" if run else ""
        raise UserError(f"There is no claim '{key}'{where}.{guess} `compendium cite` lists them.")
    result = results[key]
    notes = [f"Measure: {result.claim.measure}."]
    if datasets := _datasets(result.run, result.row["data"].split()):
        notes.append(f"How the data differ from the paper's: {result.claim.data_difference}")
    if caution := verdicts.caution(result.run):
        notes.append(f"The run: {caution}")
    return _with_sources(sentence(result), notes, result.run, key, datasets)


def cite_item(key: str, run: StoredRun) -> str:
    chapter, made = run.record["chapter"], _made(run)
    paper = load_paper(chapter)
    if key not in made:
        if needs := run.record["not_computed"].get(key):
            raise UserError(f"This run could not compute {key}. It needs {needs}.")
        raise UserError(
            f"This run of {chapter} has no {key}. Did you mean {nearest(key, made)}? "
            f"`compendium cite {chapter}` lists the reference run's."
        )
    item, authors = items.items_of(paper)[key], paper.citation.short
    kind = "table" if key in run.table_names() else "figure"
    original = f"{items.label(key)} of {authors}"
    computed = item.status == "computed"
    datasets = _datasets(run, list(run.record["input_checksums"])) if computed else []
    if not computed:
        origin = f"is {item.status} after {original if key[:5] != 'extra' else authors}"
    elif key.startswith("extra"):
        origin = f"comes from a replication of {authors} on {_data(run, datasets)}"
    else:
        origin = f"recomputes {original} in a replication on {_data(run, datasets)}"
    source = _source(run, f"{chapter}/{key}")
    return _with_sources(f"The {kind} “{item.title}” {origin} ({source}).", [], run, key, datasets)


def sentence(result: Result) -> str:
    """One sentence: the data, the claim, its verdict and value, what that depends on, the code."""
    claim, run = result.claim, result.run
    words = (
        f"On {_data(run, _datasets(run, result.row['data'].split()))}, the claim of "
        f"{result.paper.citation.short} that {sentences.clause(result)} {OUTCOMES[result.verdict]}"
    )
    if sentences.has_value(result):
        over, ends = run.record["intervals_over"][result.id], verdicts.interval(claim, result.row)
        facts = [f"95% interval {ends}, over {over}"] * bool(ends)
        if not isinstance(claim.paper_value, str):
            facts.append(f"published: {verdicts.published(claim)}")
        facts.append(f"criterion: {verdicts.criterion(claim)}")
        words += f", with {sentences.measured(result)} ({'; '.join(facts)})"
    if needs := run.record["claims_need"].get(result.id):
        words += f", since a test needs {needs}"
    if standing := result.standing:
        verb = "" if standing.startswith("depends") else "is "
        words += f"; {STANDINGS.get(standing, f'the verdict {verb}{standing}')}"
        if result.id in Judged.of(run).borderline():
            words += ", though rounding on another processor can change that"
    return f"{words} ({_source(run, f'claim {result.id}')}).".replace("\N{NO-BREAK SPACE}", " ")


def this_book() -> str:
    """BibTeX for the code that is installed."""
    return bibtex.of_compendium(edition(__version__, commit()))


def _finished(folder: Path) -> StoredRun:
    run = StoredRun(folder)
    if "made_by" not in run.record or not (folder / "claims.csv").exists():
        raise UserError(f"{folder} holds no claims. Give --run a folder of `compendium run`.")
    return run


def _run_of(chapter: str, given: StoredRun | None) -> StoredRun:
    if chapter not in (names := chapter_names()):
        raise UserError(f"There is no chapter '{chapter}'. Did you mean {nearest(chapter, names)}?")
    if given and given.record["chapter"] != chapter:
        raise UserError(f"{given.folder} is a run of {given.record['chapter']}, not of {chapter}.")
    return given or required_reference(chapter)


def _made(run: StoredRun) -> list[str]:
    """The tables and figures that a run has."""
    known = items.items_of(load_paper(run.record["chapter"]))
    return [key for key in known if key in {*run.record["made_by"]} - {*run.record["not_computed"]}]


def _is_reference(run: StoredRun) -> bool:
    reference = reference_run(run.record["chapter"])
    return reference is not None and reference.folder.resolve() == run.folder.resolve()


def _datasets(run: StoredRun, ids: list[str]) -> list[Dataset]:
    return _named(*ids) if run.record["data_kind"] == "public" else []


@cache  # a book has two sentences for each claim, and the manifest is slow to read
def _named(*ids: str) -> list[Dataset]:
    return datasets_named(list(ids))


def _data(run: StoredRun, datasets: Sequence[Dataset]) -> str:
    if not datasets:
        return "our own recordings" if run.record["data_kind"] == "own" else "simulated recordings"
    titles = listed([f"“{one.title}”" for one in datasets])
    return f"the public data set{'s' * (len(datasets) > 1)} {titles}"


def _source(run: StoredRun, what: str) -> str:
    source = ", ".join(filter(None, [NAME, run.edition, what, repository_url()]))
    if _is_reference(run):
        return source
    changed = [f"{name} = {value}" for name, value in run.record["changed_parameters"].items()]
    return f"our run of {source}; {listed([run.record['profile'] + ' profile', *changed])}"


def _with_sources(
    words: str, notes: list[str], run: StoredRun, key: str, datasets: Sequence[Dataset]
) -> str:
    chapter = run.record["chapter"]
    page = f"chapters/{chapter}.html" if _is_reference(run) else run.folder / "report.html"
    label = "In the book" if _is_reference(run) else "In the report"
    return "\n\n".join(
        [
            words,
            "\n".join([*notes, f"{label}: {page}#{markup.anchor(key)}"]),
            bibtex.of_compendium(run.edition),
            bibtex.of_paper(chapter, load_paper(chapter).citation),
            *map(bibtex.of_dataset, datasets),
        ]
    )
