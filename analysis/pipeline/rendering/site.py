"""The book as HTML: Jupyter Book, on a copy of `book/` that has the results filled in."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import yaml

from analysis.chapter import chapter_names
from analysis.errors import ChapterFailed
from analysis.paths import BOOK
from analysis.pipeline.cache import notebook_path
from analysis.pipeline.rendering import api, chapters, pages
from analysis.report.record import StoredRun
from analysis.report.repository import repository_url
from analysis.report.standalone import STYLESHEET


def render(runs: Mapping[str, StoredRun], show: str, folder: Path, pdf: str = "") -> None:
    """Fill `folder` with the pages, the notebooks to download and the reports of `runs`."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "book"
        ignore = shutil.ignore_patterns("reference", ".*")
        shutil.copytree(BOOK, source, ignore=ignore, copy_function=shutil.copyfile)
        for name in chapter_names():
            page = chapters.page(name, runs.get(name), show)
            nbformat.write(page, source / "chapters" / f"{name}.ipynb")
        pages.fill(source, runs, pdf)
        api.write_pages(source / "api")
        shutil.copy(STYLESHEET, source / "_static")
        config = yaml.safe_load((source / "_config.yml").read_text(encoding="utf-8"))
        config["sphinx"]["config"]["html_theme_options"] |= buttons(repository_url())
        (source / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
        _jupyter_book(source)
        shutil.copytree(source / "_build" / "html", folder, dirs_exist_ok=True)
    files = {f"notebooks/{name}.ipynb": notebook_path(name) for name in chapter_names()}
    files |= {f"runs/{name}.html": run.folder / "report.html" for name, run in runs.items()}
    for name, file in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(file, folder / name)


def buttons(url: str) -> dict[str, Any]:
    """The theme's options for the buttons that lead to the repository, if it has an address."""
    if not url:
        return {}
    return {
        "repository_url": url,
        "repository_provider": next((x for x in ("gitlab", "bitbucket") if x in url), "github"),
        "repository_branch": "main",
        "path_to_docs": "book",
        "use_repository_button": True,
        "use_source_button": True,
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }


def _jupyter_book(source: Path) -> None:
    main = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-P", "-c", main, "build", "-q", "-W", "--keep-going", str(source)]
    utf8 = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(
        command, capture_output=True, env=utf8, encoding="utf-8", errors="replace"
    )
    if done.returncode:
        cause = done.stderr.partition("Traceback (most recent call last)")[0] or done.stderr
        raise ChapterFailed(f"Jupyter Book could not render the pages:\n{cause}")
