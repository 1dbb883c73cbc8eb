"""A notebook's processes, under a long TMPDIR and after a kill."""

import os
import subprocess
import sys
import time

import nbformat
import psutil
import pytest

CELL = """
import os, pathlib, time
from analysis.workers import parallel_map

def work(number):
    pathlib.Path(f"working_{os.getpid()}").touch()
    time.sleep(600)

parallel_map(work, range(2), "")
"""
COMMAND = """
from pathlib import Path
from analysis.pipeline.execute import execute
execute(Path("wait.ipynb"), {}, {"COMPENDIUM_JOBS": "2"})
"""


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.1)


@pytest.mark.slow
def test_a_long_tmpdir_is_no_obstacle_and_a_kill_leaves_no_process(tmp_path):
    kernel = {"name": "python3", "display_name": "Python", "language": "python"}
    cells = [nbformat.v4.new_code_cell(CELL)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "wait.ipynb")
    (long := tmp_path / ("long" * 30)).mkdir()
    environment = os.environ | {"TMPDIR": str(long)}
    with subprocess.Popen([sys.executable, "-c", COMMAND], cwd=tmp_path, env=environment) as run:
        wait_until(lambda: run.poll() is not None or any(tmp_path.glob("working_*")))
        assert run.poll() is None
        family = psutil.Process(run.pid).children(recursive=True)
        run.kill()
    try:
        assert len(family) >= 3 and any(tmp_path.glob("working_*"))
        wait_until(lambda: not any(map(alive, family)))
        assert not any(map(alive, family))
    finally:
        for process in filter(alive, family):
            process.kill()
