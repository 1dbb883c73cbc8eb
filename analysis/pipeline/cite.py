"""`compendium cite`: a claim, table or figure of a run, ready for a manuscript."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import pandas as pd

from analysis import __version__
from analysis.chapter import chapter_names
from analysis.data.manifest import Dataset, datasets_named
from analysis.errors import UserError
from analysis.parameters import nearest
from analysis.pipeline.articles.filling import article
from analysis.pipeline.articles.placeholders import CONCLUDED, Value
from analysis.pipeline.overview import Result, reference_results, results_of
from analysis.report import bibtex, items, markup, verdicts
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, commit, edition, reference_run, required_reference
from analysis.report.repository import repository_url
from analysis.report.standing import Judged, listed

NAME = "The Wearable Compendium"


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
        f"{one.id}  {one.conclusion:<12}  {one.claim.claim}"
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
    judged = Judged.of(result.run)
    notes = [f"Measure: {result.claim.measure}. Criterion: {verdicts.criterion(result.claim)}."]
    notes += [f"Conclusion: {result.conclusion}. {verdicts.beside(judged, key)}".strip()]
    for row in judged.mains(key).to_dict("records") if judged.tried(key) else []:
        value = Value.of(result.claim, row)
        notes.append(f"On {row['data']}: {value} (95% interval {value.interval}), {value.verdict}.")
    if datasets := _datasets_of(result):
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
    """The sentence to cite, with its source: for the reference run, the one in its article."""
    return sentences([result])[result.id]


def sentences(results: Sequence[Result]) -> dict[str, str]:
    """As `sentence`, for several claims of one run."""
    run = results[0].run
    written = (
        found.sentences if _is_reference(run) and (found := article(results[0].chapter)) else {}
    )
    return {
        one.id: (
            f"{written.get(one.id) or _generated(one)}".removesuffix(".")
            + f" ({_source(run, f'claim {one.id}')})."
        ).replace("\N{NO-BREAK SPACE}", " ")
        for one in results
    }


def has_value(result: Result) -> bool:
    """Whether its value is a measure of the claim, and more than an indication."""
    return pd.notna(result.row["value"]) and result.verdict != "not testable"


def this_book() -> str:
    """BibTeX for the code that is installed."""
    return bibtex.of_compendium(edition(__version__, commit()))


def _generated(result: Result) -> str:
    """The data, the claim, its conclusion and values, and when a mixed one holds."""
    claim, run, judged = result.claim, result.run, Judged.of(result.run)
    words = (
        f"On {_data(run, _datasets_of(result))}, the claim of {result.paper.citation.short} "
        f"“{claim.claim}” {CONCLUDED[result.conclusion]}"
    )
    if has_value(result) or judged.tried(result.id):
        facts = []
        if len(judged.mains(result.id)) == 1 and (ends := verdicts.interval(claim, result.row)):
            facts.append(f"95% interval {ends}, over {run.record['intervals_over'][result.id]}")
        facts += [
            f"published: {verdicts.published(claim)}",
            f"criterion: {verdicts.criterion(claim)}",
        ]
        words += f", at {judged.span(result.id)} ({'; '.join(facts)})"
    elif needs := run.record["claims_need"].get(result.id):
        words += f", since a test needs {needs}"
    when = judged.when(result.id).replace(". It", ", and it").removeprefix("It")
    return words + (when and f": it{when}")


def _datasets_of(result: Result) -> list[Dataset]:
    """The public data sets behind a claim's conclusion."""
    judging = Judged.of(result.run).mains(result.id)["data"].tolist() or [result.row["data"]]
    return _datasets(result.run, " ".join(judging).split())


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
    """Each publication once, since a fresh data set may be another part of the same one."""
    named = datasets_named(list(ids))
    return [one for n, one in enumerate(named) if one.credit not in [x.credit for x in named[:n]]]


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
