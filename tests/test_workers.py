"""Local workers, and a real dask scheduler with two workers on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from threadpoolctl import threadpool_info

from analysis import workers
from analysis.errors import UserError


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    monkeypatch.setenv(workers.JOBS, "1")
    monkeypatch.setenv(workers.SCHEDULER, "")


@pytest.fixture
def cluster(tmp_path):
    def start(*arguments):
        command = [Path(sys.executable).with_name("dask"), *arguments, "--scheduler-file", file]
        loopback = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        process = subprocess.Popen([*command, *loopback], cwd=tmp_path, stderr=subprocess.DEVNULL)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        scheduler = start("scheduler", "--port", "0")
        both = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        while scheduler.poll() is None and not (file.exists() and file.read_text().endswith("}")):
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        from distributed import Client

        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, client, both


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
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_cluster_gives_the_local_tables_though_a_worker_is_killed(cluster, compendium, tmp_path):
    def tables(name):
        files = [*(tmp_path / name).glob("tables/*"), tmp_path / name / "claims.csv"]
        return {file.name: file.read_bytes() for file in files}

    def refuse(_):
        raise UserError("Mend it.")

    address, client, both = cluster
    command = ["run", "gait_compression", "--data", "simulated", "--out"]
    assert compendium(*command, tmp_path / "local", "--jobs", "2")[0] == 0

    # A stopped worker takes its tasks and never finishes them, so the kill surely comes mid-run.
    victim = next(one for one, pid in client.run(os.getpid).items() if pid == both[0].pid)
    both[0].send_signal(signal.SIGSTOP)
    program = Path(sys.executable).with_name("compendium")
    with subprocess.Popen([program, *command, tmp_path / "dask", "--scheduler", address]) as run:
        while run.poll() is None and not client.processing()[victim]:
            time.sleep(0.05)
        assert run.poll() is None
        both[0].kill()
    assert run.returncode == 0
    assert len(tables("local")) > 5 and tables("dask") == tables("local")

    workers.configure(None, address)
    assert workers.parallel_map(lambda _: os.getpid(), [0], "") == [both[1].pid]
    with pytest.raises(UserError, match="Mend it"):
        workers.parallel_map(refuse, [0], "")
