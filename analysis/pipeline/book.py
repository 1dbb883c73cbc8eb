"""`compendium book` runs every chapter and renders the pages. `compendium read` only renders."""

from pathlib import Path

from analysis.chapter import chapter_names
from analysis.errors import UserError
from analysis.paths import BOOK, PACKAGE
from analysis.pipeline import cache, folders
from analysis.pipeline.articles.filling import articles, complaints
from analysis.pipeline.inputs import MODES
from analysis.pipeline.run import run_chapter
from analysis.progress import console
from analysis.report.record import StoredRun, commit, reference_run

#: Whose results the chapters' pages can show.
SHOWN = ("reference", "run")
#: The book as one file, beside its pages.
PDF = "compendium.pdf"


def build_book(
    out: Path, data: str = "auto", profile: str = "quick", show: str = "reference"
) -> dict[str, StoredRun]:
    """Write `out/runs/<chapter>/` and `out/html/`, redoing only what is out of date."""
    if data not in MODES:
        raise UserError(
            f"The book's --data is one of {', '.join(MODES)}, not '{data}'. "
            "For your own recordings use `compendium run CHAPTER --data PATH`."
        )
    if show not in SHOWN:
        raise UserError(f"--show is {' or '.join(SHOWN)}, not '{show}'.")
    for folder in (out / "html", *(out / "runs" / name for name in chapter_names())):
        folders.require_replaceable(folder)
    runs = {name: run_chapter(name, out / "runs" / name, data, profile) for name in chapter_names()}
    render_book(runs, out / "html", show)
    return runs


def read_book(out: Path, *, pdf: bool = False) -> None:
    """Write `out/html/` from the reference run alone."""
    render_book({}, out / "html", pdf=pdf)


def render_book(
    runs: dict[str, StoredRun], html: Path, show: str = "reference", *, pdf: bool = False
) -> None:
    """Render the pages, unless they are current. `runs` are those that this build has made."""
    made_from = [[folders.key_of(run.folder), run.record] for run in runs.values()]
    key = cache.digest(cache.contents(BOOK), cache.contents(PACKAGE), commit(), made_from, show)
    if folders.is_current(html, key) and (not pdf or (html / PDF).exists()):
        return
    from analysis.pipeline.rendering import chapters, printing, site  # slow to import

    browser = printing.find_browser() if pdf else None
    for name in chapter_names():
        reference = reference_run(name)
        for caution in chapters.cautions(reference) if reference else ["It has no reference run."]:
            console.print(f"{name}: {caution.replace('**', '')}", style="yellow")
    for complaint in complaints(articles()):
        console.print(complaint, style="yellow")
    console.print("Rendering the book")
    with folders.replacing(html, key) as folder:
        site.render(runs, show, folder, PDF * pdf)
        if browser:
            console.print("Printing it")
            printing.print_book(folder, folder / PDF, browser)
