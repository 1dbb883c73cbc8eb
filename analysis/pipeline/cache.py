"""The key that decides whether a result is still current."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

from analysis.chapter import Settings, chapter_names
from analysis.data.fetch import sha256
from analysis.data.manifest import datasets_of
from analysis.paths import BOOK, PACKAGE, REFERENCE
from analysis.pipeline.inputs import Inputs
from analysis.report.record import versions

NOT_SOURCE = {"__pycache__", "_bundled", ".ipynb_checkpoints", ".DS_Store"}
#: What takes no part in making a run, such as the commands that only read one.
NOT_IN_A_RUN = (
    "cli.py",
    "data/checksums/",  # those of a run's own data sets are among its inputs
    "pipeline/articles/",
    "pipeline/rendering/",
    "released/",
    *(f"pipeline/{name}.py" for name in ("apply", "book", "cite", "inspect", "overview", "verify")),
)


def notebook_path(chapter: str) -> Path:
    return BOOK / "chapters" / f"{chapter}.ipynb"


def run_key(chapter: str, settings: Settings, inputs: Inputs) -> str:
    """Changes with the chapter's code, notebook, parameters or data, or a library's version."""
    return digest(
        code_of(chapter),
        versions(),
        sha256(notebook_path(chapter)),
        [one.model_dump(exclude={"checksum_list"}) for one in datasets_of(chapter)],
        contents(REFERENCE / chapter),  # the page shows it
        settings.profile,
        settings.values(),
        [inputs.kind, sorted(inputs.places), inputs.checksums, bool(inputs.fallback)],
    )


def code_of(chapter: str) -> dict[str, str]:
    """The checksums of a chapter's own files and of the shared ones. It imports no other."""
    unused = (*NOT_IN_A_RUN, *(f"{name}/" for name in chapter_names() if name != chapter))
    return {name: one for name, one in contents(PACKAGE).items() if not name.startswith(unused)}


def contents(folder: Path) -> dict[str, str]:
    """The checksum of each source file under a folder."""
    return {path.relative_to(folder).as_posix(): sha256(path) for path in _sources(folder)}


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _sources(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*"):
        if path.is_file() and not NOT_SOURCE.intersection(path.relative_to(folder).parts):
            yield path
