"""Local workers, and a real dask scheduler with two workers on loopback."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from threadpoolctl import threadpool_info

from analysis import workers
from analysis.chapter import get_chapter
from analysis.data import write_recordings
from analysis.errors import UserError
from analysis.paths import BOOK


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    monkeypatch.setenv(workers.JOBS, "1")
    monkeypatch.setenv(workers.SCHEDULER, "")


def from_the_guide(kind):
    """The guide's line for a scheduler or a worker. One that would be open to others is not run."""
    guide = (BOOK / "guide" / "cluster.md").read_text(encoding="utf-8")
    (line,) = re.findall(rf"^\$ dask ({kind} .*)", guide, re.MULTILINE)
    assert workers.LOOPBACK == "--host 127.0.0.1 --dashboard-address 127.0.0.1:0"
    assert workers.LOOPBACK in line
    return line


def family(process):
    with suppress(psutil.NoSuchProcess):
        return [process, *process.children(recursive=True)]
    return []


@pytest.fixture
def cluster(tmp_path):
    """The guide's cluster, on a free port: its address, a client and the two commands."""

    def start(line, *more):
        command = [Path(sys.executable).with_name("dask"), *line.split(), *more]
        process = psutil.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
        stack.callback(end, process)
        return process

    def end(process):
        for member in family(process):
            with suppress(psutil.NoSuchProcess):
                member.kill()
        process.wait()

    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        line = from_the_guide("scheduler").replace("--port 8786", "--port 0")
        scheduler = start(line, "--scheduler-file", file)
        from distributed import Client

        while scheduler.poll() is None and not (file.exists() and file.read_text().endswith("}")):
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        line = from_the_guide("worker")
        assert "tcp://127.0.0.1:8786" in line
        both = start(line.replace("tcp://127.0.0.1:8786", address))
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, client, (scheduler, both)


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_keep_their_order_and_each_call_gets_one_thread(jobs):
    def work(number):
        return number**2, max((pool["num_threads"] for pool in threadpool_info()), default=1)

    workers.configure(jobs, None)
    assert workers.parallel_map(work, range(5), "") == [(0, 1), (1, 1), (4, 1), (9, 1), (16, 1)]


def test_a_library_that_is_imported_between_calls_gets_one_thread_too():
    program = (
        "from analysis.workers import parallel_map; from threadpoolctl import threadpool_info;"
        "count = lambda _: {pool['num_threads'] for pool in threadpool_info()};"
        "parallel_map(count, [0], ''); import scipy.linalg; print(parallel_map(count, [0], ''))"
    )
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed.strip() in ("[{1}]", "[set()]")  # Apple's BLAS has no pool to limit


def test_an_unreachable_scheduler_is_a_clear_error(compendium, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "CLUSTER_TIMEOUT_S", 0.5)
    with socket.socket() as bound:  # ours, and never listening
        bound.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{bound.getsockname()[1]}"
        code, printed = compendium("book", "--scheduler", address, "--out", tmp_path / "out")
    assert code == 2 and f"No dask scheduler answers at {address}" in printed
    assert f"`dask scheduler {workers.LOOPBACK}`" in printed
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_the_guides_cluster_listens_on_loopback_and_outlives_a_worker(
    cluster, compendium, tmp_path
):
    def tables(name):
        files = [*(tmp_path / name).glob("tables/*"), tmp_path / name / "claims.csv"]
        return {file.name: file.read_bytes() for file in files}

    def refuse(_):
        raise UserError("Mend it.")

    address, client, commands = cluster
    for process in commands:
        sockets = [one for member in family(process) for one in member.net_connections()]
        assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}

    walks = get_chapter("gait_compression").simulate(0)
    short = [replace(walk, samples=walk.samples[:150]) for walk in (walks[0], walks[-1])]
    write_recordings(short, tmp_path / "walks")
    command = ["run", "gait_compression", "--data", tmp_path / "walks", "--out"]
    assert compendium(*command, tmp_path / "local", "--jobs", "2")[0] == 0

    # A stopped worker takes its tasks and never finishes them, so the kill surely comes mid-run.
    victim, pid = client.run(os.getpid).popitem()
    os.kill(pid, signal.SIGSTOP)
    program = Path(sys.executable).with_name("compendium")
    with subprocess.Popen([program, *command, tmp_path / "dask", "--scheduler", address]) as run:
        while run.poll() is None and not client.processing()[victim]:
            time.sleep(0.05)
        assert run.poll() is None
        os.kill(pid, signal.SIGKILL)
    assert run.returncode == 0
    assert len(tables("local")) > 5 and tables("dask") == tables("local")

    workers.configure(None, address)
    (worked,) = workers.parallel_map(lambda _: os.getpid(), [0], "")
    assert worked in {member.pid for member in family(commands[1])} - {pid}
    with pytest.raises(UserError, match="Mend it"):
        workers.parallel_map(refuse, [0], "")
