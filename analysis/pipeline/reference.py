"""`compendium reference`: make the full run on public data the one that the book reports."""

import json
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat

from analysis.errors import UserError
from analysis.paths import REFERENCE, ROOT
from analysis.pipeline.articles import findings as at_a_glance
from analysis.pipeline.articles.filling import articles
from analysis.pipeline.run import run_chapter
from analysis.report import markup
from analysis.report.record import StoredRun

#: The cells of a stored run, with their outputs.
PAGE, PAGE_VERSION = "page.json", 1
README_FINDINGS = re.compile(r"(?<=<!-- findings -->\n).*?(?=<!-- /findings -->)", re.DOTALL)


def refresh(chapters: Sequence[str], out: Path) -> None:
    """Run the chapters into `out`. Then replace their reference, and all that is made from it."""
    if not (ROOT / "README.md").exists():
        raise UserError("The reference run is part of the source. Refresh it in a checkout.")
    runs = {
        name: run_chapter(name, out / name, "public", "full", as_reference=True)
        for name in chapters
    }
    for name, run in runs.items():
        store(run, REFERENCE / name)
    write_findings()


def write_findings() -> None:
    """Redraw the front page's figure, and rewrite the README's findings, from the stored runs."""
    at_a_glance.store(articles())
    readme = ROOT / "README.md"
    text = readme.read_text(encoding="utf-8")
    readme.write_text(README_FINDINGS.sub(lambda _: findings(), text), encoding="utf-8")


def findings() -> str:
    """The figure and a line for each paper, as Markdown."""
    return at_a_glance.for_readme(articles())


def store(run: StoredRun, folder: Path) -> None:
    """Keep all that a chapter's page needs. A figure is kept once: as a PNG that the page names."""
    new = folder.with_name(f".{folder.name}.new")
    shutil.rmtree(new, ignore_errors=True)
    left_out = shutil.ignore_patterns(".*", "*.svg", "report.html", "notebook.ipynb")
    shutil.copytree(run.folder, new, ignore=left_out)
    if (executed := run.folder / "notebook.ipynb").exists():
        cells = json.dumps(_cells(nbformat.read(executed, 4)), indent=1, ensure_ascii=False)
        for name, embedded in _figures(new).items():
            cells = cells.replace(embedded, name)
        page = f'{{"format_version": {PAGE_VERSION}, "cells": {cells}}}\n'
        (new / PAGE).write_text(page, encoding="utf-8")
    shutil.rmtree(folder, ignore_errors=True)
    new.rename(folder)


def stored_notebook(run: StoredRun) -> nbformat.NotebookNode:
    """The executed notebook of a stored reference run, with its figures back in place."""
    if not (run.folder / PAGE).exists():
        raise UserError(f"{run.folder} has no {PAGE}. Refresh it with `compendium reference`.")
    text = (run.folder / PAGE).read_text(encoding="utf-8")
    for name, embedded in _figures(run.folder).items():
        text = text.replace(name, embedded)
    page = json.loads(text)
    if page["format_version"] != PAGE_VERSION:
        raise UserError(f"{run.folder / PAGE} is of a later format. Upgrade wearable-compendium.")
    return nbformat.v4.new_notebook(cells=[nbformat.from_dict(cell) for cell in page["cells"]])


def _cells(notebook: nbformat.NotebookNode) -> list[dict[str, Any]]:
    """The cells without their times, so that the same results give the same file."""
    return [
        cell | {"id": f"cell-{number}", "metadata": {"tags": cell.metadata.get("tags", [])}}
        for number, cell in enumerate(notebook.cells)
    ]


def _figures(folder: Path) -> dict[str, str]:
    """Each figure as the stored page names it, and as an executed notebook embeds it."""
    return {
        f"figures/{path.name}": markup.data_uri(path.read_bytes(), "image/png")
        for path in sorted(folder.glob("figures/*.png"))
    }
