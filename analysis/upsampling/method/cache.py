"""Keep finished work, so that an interrupted or repeated run resumes.

A result is filed under a digest of all that determines it, so a stale one is never found.
"""

import ast
import dataclasses
import hashlib
import inspect
import tempfile
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TypeVar

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.numpy import load_file, save

from analysis.errors import UserError
from analysis.paths import cache_folder
from analysis.workers import parallel_iter

T = TypeVar("T")
Arrays = dict[str, np.ndarray]
FORMAT_VERSION = 1
_ELSEWHERE: ContextVar[Path | None] = ContextVar("elsewhere", default=None)


@contextmanager
def afresh() -> Iterator[None]:
    """Within the block, use an empty cache, which is then deleted."""
    with tempfile.TemporaryDirectory() as folder:
        token = _ELSEWHERE.set(Path(folder))
        try:
            yield
        finally:
            _ELSEWHERE.reset(token)


def cached_map(
    function: Callable[[T], Arrays],
    items: Sequence[T],
    code: Sequence[ModuleType],
    description: str,
) -> list[Arrays]:
    """As `parallel_map`, but do only what is not in the cache, and store each result at once.

    `code` names the modules whose source determines what `function` returns.
    """
    folder = _ELSEWHERE.get() or cache_folder() / "upsampling"
    context = (FORMAT_VERSION, torch.__version__, function.__name__, [_code(one) for one in code])
    paths = [folder / f"{digest((context, item))}.safetensors" for item in items]
    results = {path: found for path in set(paths) if (found := _read(path)) is not None}
    missing = {path: item for path, item in zip(paths, items, strict=True) if path not in results}
    finished = parallel_iter(function, missing.values(), description)
    for path, result in zip(missing, finished, strict=True):
        _write(path, result)
        results[path] = result
    return [results[path] for path in paths]


def digest(value: object) -> str:
    """A SHA-256 of arrays, plain values, and containers and dataclasses of them."""
    if isinstance(value, np.ndarray):
        content = f"{value.dtype}{value.shape}".encode() + value.tobytes()
    elif dataclasses.is_dataclass(value):
        return digest({one.name: getattr(value, one.name) for one in dataclasses.fields(value)})
    elif isinstance(value, dict):
        return digest([(key, value[key]) for key in sorted(value)])
    elif isinstance(value, list | tuple):
        content = "".join(digest(one) for one in value).encode()
    else:
        content = repr(value).encode()
    return hashlib.sha256(content).hexdigest()


@cache
def _code(module: ModuleType) -> str:
    """A module's source without comments and docstrings."""
    tree = ast.parse(inspect.getsource(module))
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None
    return ast.unparse(tree)


def _read(path: Path) -> Arrays | None:
    try:
        return load_file(path)
    except (OSError, SafetensorError):
        return None


def _write(path: Path, arrays: Arrays) -> None:
    partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(save(arrays))
        partial.replace(path)
    except OSError as error:
        raise UserError(
            f"Cannot keep finished work in {path.parent}: {error.strerror}. "
            "Set COMPENDIUM_CACHE_DIR to a folder that you can write to."
        ) from None
