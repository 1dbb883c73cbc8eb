"""The key that decides whether a result is still current."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

from analysis.chapter import Settings
from analysis.data.fetch import sha256
from analysis.data.manifest import manifest_path
from analysis.paths import BOOK, PACKAGE, REFERENCE
from analysis.pipeline.inputs import Inputs
from analysis.report.record import versions

NOT_SOURCE = {"__pycache__", "_bundled", ".ipynb_checkpoints", ".DS_Store"}


def notebook_path(chapter: str) -> Path:
    return BOOK / "chapters" / f"{chapter}.ipynb"


def run_key(chapter: str, settings: Settings, inputs: Inputs) -> str:
    """Changes with the package, the notebook, the parameters, the data or a library's version."""
    return digest(
        contents(PACKAGE),
        versions(),
        sha256(notebook_path(chapter)),
        sha256(manifest_path()),
        contents(REFERENCE / chapter),  # the page shows it
        settings.profile,
        settings.values(),
        [inputs.kind, sorted(inputs.places), inputs.checksums, bool(inputs.fallback)],
    )


def contents(folder: Path) -> dict[str, str]:
    """The checksum of each source file under a folder."""
    return {path.relative_to(folder).as_posix(): sha256(path) for path in _sources(folder)}


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _sources(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*"):
        if path.is_file() and not NOT_SOURCE.intersection(path.relative_to(folder).parts):
            yield path
