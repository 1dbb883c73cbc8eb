"""One way to run independent pieces of work, on local cores or on a dask cluster."""

import os
from collections.abc import Callable, Iterable
from typing import TypeVar

import joblib
from threadpoolctl import threadpool_limits

from analysis.progress import track

T = TypeVar("T")
R = TypeVar("R")
JOBS = "COMPENDIUM_JOBS"


def parallel_map(function: Callable[[T], R], items: Iterable[T], description: str) -> list[R]:
    """`[function(item) for item in items]`, spread over the workers, with a progress bar.

    A call gets one thread, so workers do not compete for cores and the result does not depend on
    their number. It may run on another machine: pass it data, not paths, and a seed of its own.
    """
    pieces = list(items)
    jobs = int(os.environ.get(JOBS) or joblib.cpu_count()) if len(pieces) > 1 else 1
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        results = joblib.Parallel(n_jobs=jobs, return_as="generator")(
            joblib.delayed(_on_one_thread)(function, piece) for piece in pieces
        )
        return list(track(results, description, len(pieces)))


def _on_one_thread(function: Callable[[T], R], piece: T) -> R:
    with threadpool_limits(1):
        return function(piece)
