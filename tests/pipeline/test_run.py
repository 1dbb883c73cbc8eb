"""The pipeline around a notebook. A notebook of a few lines stands in for the chapter's."""

import logging
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

from analysis.chapter import get_chapter
from analysis.pipeline import cache
from analysis.pipeline.inputs import Inputs, find_inputs

CHAPTER = "gait_compression"
FINISH = """
import json, pathlib
folder = pathlib.Path(run_folder)
record = {"format_version": 1, "chapter": "gait_compression", "not_computed": {}, "data_kind": data}
(folder / "run.json").write_text(json.dumps(record))
(folder / "claims.csv").write_text("id,value,verdict,data")
"""


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    def write(*sources):
        cells = [nbformat.v4.new_code_cell(source) for source in ("data = None", *sources)]
        cells[0].metadata.tags = ["parameters"]
        kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
        return path

    path = tmp_path / "toy.ipynb"
    monkeypatch.setattr(cache, "notebook_path", lambda chapter: path)
    return write


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "gait_compresion"], "Did you mean 'gait_compression'"),
        (["run", CHAPTER, "-p", "large_shar", "1"], "Did you mean 'large_share'"),
        (["run", CHAPTER, "-p", "large_share", "-1"], "greater than"),
        (["run", CHAPTER, "-p", "large_share", "nan"], "large_share"),
        (["run", CHAPTER, "-p", "seed"], "takes a name and a value"),
        (["run", CHAPTER, "--profile", "fast"], "'quick' or 'full'"),
        (["run", CHAPTER, "--data", "simulted"], "did you mean 'simulated'"),
        (["run", CHAPTER, "--data", "public"], "COMPENDIUM_OFFLINE forbids"),
        (["book", "--data", "public"], "COMPENDIUM_OFFLINE forbids"),
        (["book", "--data", "mine"], "compendium run CHAPTER --data PATH"),
        (["apply", CHAPTER, "nowhere.csv"], "nowhere.csv"),
        (["inspect", "nowhere.csv"], "nowhere.csv"),
    ],
)
def test_a_mistake_is_refused_before_any_work(
    arguments, message, compendium, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    code, printed = compendium(*arguments)
    assert code == 2 and message in printed
    assert not any(tmp_path.iterdir())


def test_the_key_follows_package_notebook_parameters_and_data(notebook, tmp_path, monkeypatch):
    def key(profile="quick", **values):
        settings = get_chapter(CHAPTER).settings(values, profile)
        return cache.run_key(CHAPTER, settings, find_inputs(CHAPTER, str(data), settings))

    data, module = tmp_path / "walk.csv", tmp_path / "package" / "method.py"
    (module.parent / "__pycache__").mkdir(parents=True)
    monkeypatch.setattr(cache, "PACKAGE", module.parent)
    for file in (data, module):
        file.write_text("1")
    notebook("1")
    keys = [key(), key(seed=1), key("full")]
    data.touch()
    (module.parent / "__pycache__" / "method.pyc").touch()
    assert key(seed="0") == keys[0]
    for change in (data.write_text, module.write_text, notebook):
        change("2")
        keys.append(key())
    assert len(set(keys)) == 6


@pytest.mark.slow
def test_failures_show_their_cause_and_keep_the_earlier_run(notebook, compendium, tmp_path):
    command = ("run", CHAPTER, "--out", tmp_path / "out")
    notebook(FINISH)
    code, printed = compendium(*command)
    assert code == 0 and "SIMULATED" in printed
    earlier = held(tmp_path / "out")
    assert "up to date" in compendium(*command)[1]

    failures = {
        "ratio = 1 / 0": (1, ["ratio = 1 / 0", "ZeroDivisionError"]),
        "import os; os._exit(1)": (1, ["kernel", "died"]),
        "from analysis.errors import UserError\nraise UserError('Mend it.')": (2, ["Mend it."]),
    }
    if Path("/dev/full").exists():
        failures["open('/dev/full', 'wb', buffering=0).write(b'x')"] = (2, ["disk is full"])
    for cell, (expected, words) in failures.items():
        notebook(FINISH, cell)
        code, printed = compendium(*command)
        assert code == expected and all(word in printed for word in words), printed
        assert code == 1 or "Traceback" not in printed
        assert held(tmp_path / "out") == earlier

    started = tmp_path / "started"
    wait = f"def wait(): pathlib.Path({str(started)!r}).touch(); time.sleep(20)"
    path = notebook(FINISH)
    program = (
        "import pathlib; from analysis import cli; from analysis.pipeline import cache;"
        f"cache.notebook_path = lambda chapter: pathlib.Path({str(path)!r}); cli.main()"
    )
    in_workers = "joblib.Parallel(2)([joblib.delayed(wait)()])"
    # SIGTERM takes the path of Ctrl-C, whose own signal a background job ignores.
    for stop, cell in ((signal.SIGTERM, in_workers), (signal.SIGKILL, "wait()")):
        notebook(FINISH, "import joblib, time", wait, cell)
        launch = [sys.executable, "-c", program, *command]
        with (tmp_path / "log").open("w") as log, subprocess.Popen(launch, stderr=log) as process:
            while not started.exists() and process.poll() is None:
                time.sleep(0.05)
            process.send_signal(stop)
        assert process.returncode != 0 and held(tmp_path / "out") == earlier
        assert "CellExecutionError" not in (tmp_path / "log").read_text()
        started.unlink()
    notebook(FINISH, "again = True")
    assert compendium(*command)[0] == 0
    assert not list(tmp_path.glob(".out*"))


@pytest.mark.slow
def test_a_warning_goes_to_the_terminal_and_log_levels_stay(notebook, compendium, tmp_path):
    loggers = [logging.getLogger(name) for name in ("asyncio", "papermill")]
    before = [logger.level for logger in loggers]
    notebook(FINISH, "import warnings; warnings.warn('Care' + 'ful')")
    code, printed = compendium("run", CHAPTER, "--out", tmp_path / "out")
    assert code == 0 and "Careful" in printed
    assert not any(b"Careful" in content for content in held(tmp_path / "out").values())
    assert [logger.level for logger in loggers] == before
    assert logging.getLogger("asyncio").level != logging.CRITICAL


def test_help_imports_no_numerical_library():
    program = "import sys, analysis.cli; print({'numpy', 'pandas', 'torch'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_an_edit_to_one_chapter_leaves_the_others_current(tmp_path, monkeypatch):
    def keys():
        settings = {name: get_chapter(name).settings() for name in (CHAPTER, "heart_rate")}
        return [cache.run_key(name, one, Inputs("simulated")) for name, one in settings.items()]

    def changed_by(name):
        before = keys()
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("edited")
        return [old != new for old, new in zip(before, keys(), strict=True)]

    monkeypatch.setattr(cache, "PACKAGE", tmp_path)
    assert changed_by("heart_rate/page/figures.py") == [False, True]
    assert changed_by("report/style.py") == [True, True]
    assert changed_by("pipeline/cite.py") == [False, False]
