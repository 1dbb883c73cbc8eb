"""Execute a notebook with papermill, on a kernel of the running interpreter."""

import logging
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from analysis import errors, progress
from analysis.errors import ChapterFailed, UserError

#: In bytes, on macOS. Linux allows four more.
LONGEST_SOCKET_PATH = 103


class ThisInterpreter(KernelSpecManager):
    """Whatever kernels the user has registered, run the one that has this package."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        launch = [sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}"]
        quiet = ["--HistoryManager.enabled=False", "--IPKernelApp.log_level=CRITICAL"]
        return KernelSpec(argv=launch + quiet, language="python")


def execute(
    notebook: Path, parameters: Mapping[str, Any], environment: Mapping[str, str]
) -> NotebookNode:
    """The executed notebook. A failure raises an error that shows the cell and the cause."""
    with (
        _log_level("papermill", logging.ERROR),  # the parameters are checked already
        _log_level("asyncio", logging.CRITICAL),  # logs the cell that Ctrl-C stopped
        _scratch_folder() as scratch,
    ):
        channel = Path(scratch) / "progress"

        class Manager(AsyncKernelManager):
            def __init__(self, **options: Any) -> None:
                if _holds_sockets(scratch):  # in a private folder, in place of TCP ports
                    options |= {"transport": "ipc", "ip": f"{scratch}/kernel"}
                super().__init__(kernel_spec_manager=ThisInterpreter(), **options)

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                options["env"] = {**os.environ, **environment, progress.CHANNEL: str(channel)}
                await super().start_kernel(**options)

        try:
            with progress.relay(channel):
                return papermill.execute_notebook(
                    notebook,
                    None,
                    dict(parameters),
                    kernel_name="python3",
                    progress_bar=False,
                    kernel_manager_class=Manager,
                )
        except papermill.PapermillExecutionError as error:
            raise _explained(notebook, error) from None
        except KeyboardInterrupt:
            # asyncio reports the stopped cell only when its task is collected, after this block.
            logging.getLogger("asyncio").addFilter(_is_not_about_a_cell)
            raise
        except DeadKernelError:
            raise ChapterFailed(
                f"The kernel of {notebook.name} died. It was killed, or ran out of memory."
            ) from None


def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """In TMPDIR, unless its path is too long for a socket's."""
    too_long = not _holds_sockets(f"{tempfile.gettempdir()}/tmp12345678")
    movable = os.name == "posix" and os.access("/tmp", os.W_OK)
    return tempfile.TemporaryDirectory(dir="/tmp" if too_long and movable else None)


def _holds_sockets(folder: str) -> bool:
    return os.name == "posix" and len(os.fsencode(f"{folder}/kernel-10")) <= LONGEST_SOCKET_PATH


@contextmanager
def _log_level(name: str, level: int) -> Iterator[None]:
    logger = logging.getLogger(name)
    before = logger.level
    logger.setLevel(level)
    try:
        yield
    finally:
        logger.setLevel(before)


def _is_not_about_a_cell(record: logging.LogRecord) -> bool:
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, CellExecutionError | DeadKernelError)


def _explained(notebook: Path, error: papermill.PapermillExecutionError) -> Exception:
    raised = getattr(errors, error.ename, None)
    if isinstance(raised, type) and issubclass(raised, UserError):
        return UserError(error.evalue)
    if error.ename == "OSError" and "No space left" in error.evalue:
        return UserError("The disk is full. Free some space; earlier results are as they were.")
    traceback = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
    cell = "\n".join(f"    {line}" for line in error.source.splitlines())
    return ChapterFailed(
        f"{traceback}\n\n{notebook.name} failed in cell [{error.exec_count}]:\n\n{cell}\n\n"
        f"{error.ename}: {error.evalue}"
    )
