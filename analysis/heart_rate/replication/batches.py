"""Parallel work that comes in many small pieces."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import TypeVar

from analysis.workers import parallel_map

T = TypeVar("T")
R = TypeVar("R")
BATCHES = 8


def batched_map(function: Callable[[T], R], items: Sequence[T], description: str) -> list[R]:
    """As `parallel_map`. A fold takes milliseconds, and a batch is sent each of its walks once."""
    size = 1 + len(items) // BATCHES
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    return list(chain(*parallel_map(partial(_each, function), batches, description)))


def _each(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    return [function(item) for item in items]
