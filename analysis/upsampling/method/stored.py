"""Read a model's safetensors file, whose metadata hold a format version."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
from safetensors import SafetensorError, safe_open

from analysis.errors import UserError

T = TypeVar("T")


def read_model(
    path: Path,
    kind: str,
    version: str,
    build: Callable[[dict[str, str], dict[str, np.ndarray]], T],
) -> T:
    """`build(metadata, tensors)`, which raises a ValueError if they are no such model."""
    try:
        with safe_open(path, "numpy") as file:
            metadata, tensors = file.metadata() or {}, file.get_tensors()
        if metadata["format_version"] != version:
            raise UserError(
                f"{path} has format version {metadata['format_version']}, and this program "
                f"reads version {version}. Upgrade wearable-compendium."
            )
        if all(np.isfinite(values).all() for values in tensors.values()):
            return build(metadata, tensors)
    except (OSError, SafetensorError, KeyError, ValueError, TypeError, RuntimeError):
        pass
    raise UserError(f"{path} is missing, damaged or no {kind}. Train the model again.")
