"""`compendium book`: run every chapter, then render the pages with Jupyter Book."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat

from analysis.chapter import chapter_names
from analysis.errors import ChapterFailed, UserError
from analysis.paths import BOOK, PACKAGE
from analysis.pipeline import api, cache, folders
from analysis.pipeline.inputs import MODES
from analysis.pipeline.run import run_chapter
from analysis.progress import console
from analysis.report.record import StoredRun
from analysis.report.standalone import STYLESHEET


def build_book(out: Path, data: str = "auto", profile: str = "quick") -> dict[str, StoredRun]:
    """Write `out/runs/<chapter>/` and `out/html/`, redoing only what is out of date."""
    if data not in MODES:
        raise UserError(
            f"The book's --data is one of {', '.join(MODES)}, not '{data}'. "
            "For your own recordings use `compendium run CHAPTER --data PATH`."
        )
    for folder in (out / "html", *(out / "runs" / name for name in chapter_names())):
        folders.require_replaceable(folder)
    runs = {name: run_chapter(name, out / "runs" / name, data, profile) for name in chapter_names()}
    render_book(runs, out / "html")
    return runs


def render_book(runs: dict[str, StoredRun], html: Path) -> None:
    made_from = [[folders.key_of(run.folder), run.record] for run in runs.values()]
    key = cache.digest(cache.contents(BOOK), cache.contents(PACKAGE), made_from)
    if folders.is_current(html, key):
        return
    from analysis.pipeline import pages  # slow to import

    console.print("Rendering the book")
    with folders.replacing(html, key) as folder, tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "book"
        shutil.copytree(BOOK, source, ignore=shutil.ignore_patterns("reference", ".*"))
        for name, run in runs.items():
            _write_chapter(run.folder / "notebook.ipynb", source / "chapters" / f"{name}.ipynb")
        pages.fill(source, runs)
        api.write_pages(source / "api")
        shutil.copy(STYLESHEET, source / "_static")
        _jupyter_book(source)
        shutil.copytree(source / "_build" / "html", folder, dirs_exist_ok=True)


def _write_chapter(executed: Path, page: Path) -> None:
    """The executed notebook with its code folded, and its functions' names linked."""
    notebook = nbformat.read(executed, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            sets_parameters = {"parameters", "injected-parameters"} & set(cell.metadata.tags)
            cell.metadata.tags = ["remove-cell" if sets_parameters else "hide-input"]
            for content in (output.get("data", {}) for output in cell.outputs):
                if "text/html" in content:
                    content["text/html"] = api.link_to_source(content["text/html"])
    nbformat.write(notebook, page)


def _jupyter_book(source: Path) -> None:
    main = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-P", "-c", main, "build", "-q", "-W", "--keep-going", str(source)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.partition("Traceback (most recent call last)")[0] or done.stderr
        raise ChapterFailed(f"Jupyter Book could not render the pages:\n{cause}")
