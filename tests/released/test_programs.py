"""A program or notebook written against a release still works.

`names.txt` has a line for each module of version 0.1.0: its path, then its public names. In a
signature, `=` marks a default and `:` a keyword-only argument. `notebooks/` has the code cells of
its notebooks. A later release has the same under its number. None of them is ever edited.
"""

import importlib
import inspect
import json
import subprocess
import sys
from functools import reduce
from pathlib import Path

import pytest

from analysis.chapter import get_chapter
from analysis.data import write_recordings
from analysis.pipeline import notebook
from analysis.report import StoredRun, items, load_paper

HERE = Path(__file__).parent
#: Enough simulated recordings for three people, where that is quick.
RECORDINGS = {"gait_compression": 9, "head_motion": 3, "heart_rate": 12}
#: Every cell still runs, with fewer repeats.
BRIEFLY = {
    "head_motion": {"training_steps": 10, "retuning_starts": 1},
    "heart_rate": {"iterations": 5},
    "peak_features": {"kmeans_runs": 1, "clusters": 8, "folds": 2},
    "upsampling": {"steps": 2, "batch_size": 8, "trees": 5},
}
LATER = {"status": "computed"}
MODULES = {
    f"{path.stem}/{module}": names
    for path in sorted(HERE.glob("names*.txt"))
    for module, *names in map(str.split, path.read_text().splitlines())
}
NOTEBOOKS = {
    f"{path.parent.name}/{path.stem}": json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(HERE.glob("notebooks*/*.json"))
}


def laid_out(figure):
    """Draw a figure without saving it, which today's notebooks test."""
    figure.draw_without_rendering()
    return {"png": b""}


def check_arguments(function, released):
    """Every call that the released signature allowed binds, and to the same arguments."""
    now = inspect.signature(function)
    fixed = [one for one in released if not one.startswith("*")]
    positional = [one.rstrip("=") for one in fixed if not one.startswith(":")]
    assert list(now.parameters)[: len(positional)] == positional
    now.bind(*positional, **{one.strip(":="): 0 for one in fixed if one.startswith(":")})
    required = [one for one in fixed if not one.endswith("=")]
    now.bind(
        *(one for one in required if not one.startswith(":")),
        **{one[1:]: 0 for one in required if one.startswith(":")},
    )


@pytest.mark.parametrize("module", MODULES)
def test_a_released_module_has_its_names_and_arguments(module):
    for entry in MODULES[module]:
        name, called, arguments = entry.rstrip(")").partition("(")
        found = reduce(getattr, name.split("."), importlib.import_module(Path(module).name))
        if called:
            check_arguments(found, [one for one in arguments.split(",") if one])


def test_an_old_path_gives_the_very_objects_of_the_new_one():
    from analysis.gait_compression.datasets import Foot, load_public

    from analysis.gait_compression import beyond
    from analysis.gait_compression.method import inputs
    from analysis.gait_compression.replication import datasets, rivals

    assert beyond is rivals and rivals.__name__.endswith("replication.rivals")
    assert (Foot, load_public) == (inputs.Foot, datasets.load_public)
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("analysis.gait_compression.never_released")


def test_a_retired_name_is_loaded_on_first_use_and_no_sooner():
    program = (
        "import sys, analysis.report.standing as live;"
        "print(sorted(name for name in sys.modules if 'released.' in name));"
        "from analysis.report.standing import *;"
        "print(FIRM_AGREEMENT, listed(['a', 'b']), hasattr(live, 'never_released'))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["['analysis.released.moved']", "0.8 a and b False"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_released_parameter_is_still_one(name):
    released = {}
    exec(NOTEBOOKS[name][0], {}, released)
    now = get_chapter(Path(name).name).settings().values()
    assert set(released) - set(now) == {"data", "profile", "run_folder"}


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_released_notebook_runs_though_the_paper_has_gained_items(name, tmp_path, monkeypatch):
    chapter = Path(name).name
    paper = load_paper(chapter)
    later = {
        "items": paper.items | {"extra_later": paper.items["figure_1"].model_copy(update=LATER)},
        "claims": paper.claims | {"X9": next(iter(paper.claims.values()))},
    }
    monkeypatch.setattr(notebook, "load_paper", lambda _: paper.model_copy(update=later))
    monkeypatch.setattr(notebook, "display", lambda *_, **__: None)
    monkeypatch.setattr(items, "images", laid_out)
    write_recordings(
        get_chapter(chapter).simulate(0)[: RECORDINGS.get(chapter, 1)], tmp_path / "data"
    )
    given = {"data": str(tmp_path / "data"), "run_folder": str(tmp_path / "run")}
    given |= BRIEFLY.get(chapter, {})

    parameters, *cells = NOTEBOOKS[name]
    variables = {}
    exec(parameters, variables)
    variables |= given
    for cell in cells:
        exec(cell, variables)

    run = StoredRun(tmp_path / "run")
    assert run.record["not_computed"]["extra_later"] == notebook.NEWER_NOTEBOOK
    assert run.record["claims_need"]["X9"] == notebook.NEWER_NOTEBOOK
    assert run.claims["value"].notna().any() and run.table_names()
