"""Output folders that appear whole or not at all, and never replace someone else's files."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from analysis.errors import UserError

#: Lists the files that this program wrote to a folder, and the key of what they were made from.
MARKER = ".compendium.json"
FORMAT_VERSION = 1
#: Left by file managers and editors. Losing these loses nothing.
LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".ipynb_checkpoints"}


def is_current(folder: Path, key: str) -> bool:
    """Whether the folder was made from `key`, and still has all its files at their sizes."""
    marker = _marker(folder)
    return bool(
        marker and marker["key"] == key and marker["files"].items() <= _files(folder).items()
    )


def key_of(folder: Path) -> str:
    return (_marker(folder) or {}).get("key", "")


def require_replaceable(folder: Path) -> None:
    """Refuse a place that holds anything that this program did not write."""
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file. Name a new or empty folder with --out.")
    if Path.cwd().is_relative_to(folder.resolve()):
        raise UserError(f"{folder} holds the working directory. Name another folder with --out.")
    written = (_marker(folder) or {}).get("files", {})
    if foreign := sorted(set(_files(folder)) - set(written)):
        more = f" and {len(foreign) - 1} more" if len(foreign) > 1 else ""
        raise UserError(
            f"{folder} holds files that this program did not write ({foreign[0]}{more}), so it is "
            "not replaced. Move them, or name a new or empty folder with --out."
        )


@contextmanager
def replacing(folder: Path, key: str = "", *, marked: bool = True) -> Iterator[Path]:
    """An empty folder to fill, which takes the place of `folder` if the block succeeds.

    A folder that is not `marked` belongs to the user from then on, and is never replaced.
    """
    folder = folder.resolve()
    require_replaceable(folder)
    partial, previous, lock = (
        folder.with_name(f".{folder.name}.{suffix}") for suffix in ("partial", "previous", "lock")
    )
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _exclusively(lock, folder):
        if previous.exists() and not folder.exists():  # killed between the two renames below
            previous.rename(folder)
        for stale in (partial, previous):
            shutil.rmtree(stale, ignore_errors=True)
        partial.mkdir()
        try:
            yield partial
            if marked:
                marker = {"format_version": FORMAT_VERSION, "key": key, "files": _files(partial)}
                (partial / MARKER).write_text(json.dumps(marker), encoding="utf-8")
            require_replaceable(folder)
            if folder.exists():
                folder.rename(previous)
            partial.rename(folder)
        finally:
            if previous.exists() and not folder.exists():
                previous.rename(folder)
            for finished in (partial, previous):
                shutil.rmtree(finished, ignore_errors=True)


@contextmanager
def _exclusively(path: Path, folder: Path) -> Iterator[None]:
    try:
        lock = FileLock(path).acquire(timeout=0)
    except Timeout:
        raise UserError(
            f"Another run is writing {folder}. Wait for it, or name another folder with --out."
        ) from None
    with lock:
        try:
            yield
        finally:
            if os.name == "posix":  # Windows cannot remove an open file
                path.unlink(missing_ok=True)


def _marker(folder: Path) -> dict[str, Any] | None:
    try:
        return json.loads((folder / MARKER).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None


def _files(folder: Path) -> dict[str, int]:
    """The size of each file under the folder, by its relative path."""
    found = {}
    for path in folder.rglob("*"):
        name = path.relative_to(folder)
        litter = name.as_posix() == MARKER or LITTER.intersection(name.parts)
        if not litter and (path.is_symlink() or not path.is_dir()):
            found[name.as_posix()] = path.lstat().st_size
    return found
