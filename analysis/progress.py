"""What reaches the terminal: any text, and progress bars, also from inside a notebook's kernel."""

import io
import json
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

T = TypeVar("T")
#: Names a file to which a kernel appends its progress, for `relay` to show.
CHANNEL = "COMPENDIUM_PROGRESS"
console = Console(stderr=True, highlight=False, markup=False, soft_wrap=True)


def print_any_text() -> None:
    """Let no character end a command. Redirected output is UTF-8, which holds every one.

    Windows would otherwise write a file or a pipe in a code page that has no Japanese.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def track(items: Iterable[T], description: str, total: int) -> Iterator[T]:
    """Yield the items, and show how many are done."""
    with reporter() as report:
        report(description, 0, total)
        for done, item in enumerate(items, start=1):
            yield item
            report(description, done, total)


@contextmanager
def relay(channel: Path) -> Iterator[None]:
    """Show in this process what another one appends to `channel`."""
    finished = threading.Event()

    def follow() -> None:
        with _bar() as report, channel.open("rb") as lines:
            while not finished.wait(0.2):
                while (line := lines.readline()).endswith(b"\n"):
                    report(*json.loads(line))
                lines.seek(-len(line), os.SEEK_CUR)  # half a line: read it again when it is whole

    channel.touch()
    follower = threading.Thread(target=follow, daemon=True)
    follower.start()
    try:
        yield
    finally:
        finished.set()
        follower.join()


@contextmanager
def reporter() -> Iterator[Callable[[str, int, int], None]]:
    """A function to call with a description, the count done and the total."""
    if channel := os.environ.get(CHANNEL):
        with Path(channel).open("a", encoding="utf-8") as file:
            yield lambda *state: print(json.dumps(state), file=file, flush=True)
    else:
        with _bar() as report:
            yield report


@contextmanager
def _bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal. In a log, a line for each tenth of work that lasts over ten seconds."""
    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", visible=False)

        def report(description: str, done: int, total: int) -> None:
            if done == 0:
                bar.reset(task)
            bar.update(task, description=description, completed=done, total=total)
            bar.update(task, visible=done < total)
            new_tenth = done > 0 and 10 * done // total > 10 * (done - 1) // total
            if not console.is_terminal and new_tenth and (bar.tasks[0].elapsed or 0) > 10:
                console.print(f"  {description}: {done}/{total}")

        yield report
