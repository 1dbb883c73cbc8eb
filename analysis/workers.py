"""One way to run independent pieces of work, on local cores or on a dask cluster."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

import joblib
from threadpoolctl import ThreadpoolController

from analysis.errors import UserError
from analysis.progress import track

T = TypeVar("T")
R = TypeVar("R")
# The choice of workers travels in the environment, which a notebook's kernel inherits.
JOBS = "COMPENDIUM_JOBS"
SCHEDULER = "COMPENDIUM_SCHEDULER"
CLUSTER_TIMEOUT_S = 10
#: Without both options dask listens on every interface, and it asks for no password.
LOOPBACK = "--host 127.0.0.1 --dashboard-address 127.0.0.1:0"


def configure(jobs: int | None, scheduler: str | None) -> None:
    """Choose the workers of this process and its notebooks. A cluster is tried at once."""
    if jobs:
        os.environ[JOBS] = str(jobs)
    if scheduler:
        with _client(scheduler):
            os.environ[SCHEDULER] = scheduler


def parallel_map(function: Callable[[T], R], items: Iterable[T], description: str) -> list[R]:
    """`[function(item) for item in items]`, spread over the workers, with a progress bar.

    A call gets one thread, so workers do not compete for cores and the result does not depend on
    their number. It may run on another machine: pass it data, not paths, and a seed of its own.
    """
    return list(parallel_iter(function, items, description))


def parallel_iter(function: Callable[[T], R], items: Iterable[T], description: str) -> Iterator[R]:
    """As `parallel_map`, but yield each result, in order, as soon as it is there."""
    pieces = list(items)
    if pieces:
        spread = _on_cluster if os.environ.get(SCHEDULER) else _on_cores
        yield from track(spread(function, pieces), description, len(pieces))


def _on_cores(function: Callable[[T], R], pieces: list[T]) -> Iterator[R]:
    jobs = int(os.environ.get(JOBS) or joblib.cpu_count()) if len(pieces) > 1 else 1
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        parallel = joblib.Parallel(
            n_jobs=jobs,
            return_as="generator",
            max_nbytes=None,
            initializer=_end_with,
            initargs=(os.getpid(),),
        )
    yield from parallel(joblib.delayed(_on_one_thread)(function, piece) for piece in pieces)


def _end_with(parent: int) -> None:
    """End this worker when its parent is gone. One that was killed cannot tell it to."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()


def _on_cluster(function: Callable[[T], R], pieces: list[T]) -> Iterator[R]:
    """Each task carries its data, so that the scheduler can redo the work of a lost worker."""
    import cloudpickle

    with _client(os.environ[SCHEDULER]) as client:
        # As bytes, because dask would otherwise look into the arguments and rebuild them.
        tasks = (cloudpickle.dumps((function, piece)) for piece in pieces)
        for future in [client.submit(_unpack_and_call, task, pure=False) for task in tasks]:
            yield _wait_for(future, client)


def _wait_for(future: Any, client: Any) -> Any:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    try:
        while True:
            try:
                return future.result(timeout=CLUSTER_TIMEOUT_S)
            except TimeoutError:
                client.wait_for_workers(1, timeout=6 * CLUSTER_TIMEOUT_S)
    except (CancelledError, KilledWorker, OSError) as error:
        raise UserError(
            f"The cluster lost its scheduler or its workers ({error}). Restart it and run again."
        ) from None


@contextmanager
def _client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise UserError(
            "--scheduler needs the cluster extra. Install it with `pip install '.[cluster]'`."
        ) from None
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = Client(address, timeout=CLUSTER_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError):
        raise UserError(
            f"No dask scheduler answers at {address}. To start one on this machine, run `dask "
            f"scheduler {LOOPBACK}`, and give its address as tcp://HOST:PORT."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_TIMEOUT_S)
        except TimeoutError:
            raise UserError(
                f"The scheduler at {address} has no workers. On its machine, run `dask worker "
                f"{address} --nthreads 1 {LOOPBACK}`. For several machines, see the guide's "
                "page 'Cores and clusters'."
            ) from None
        yield client


def _unpack_and_call(task: bytes) -> Any:
    import cloudpickle

    return _on_one_thread(*cloudpickle.loads(task))


def _on_one_thread(function: Callable[[T], R], piece: T) -> R:
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(piece)


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """The search for them can take longer than a task, so it is repeated only after an import."""
    return ThreadpoolController()
