"""`apply` without `--model`. The watch recordings need COMPENDIUM_EXPORTS_DIR."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis.data.folder import read_alone
from analysis.data.options import ReadOptions
from analysis.heart_rate.method import ground
from analysis.heart_rate.method.inputs import walk_of
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.method.windows import windows_of
from analysis.paths import REFERENCE
from analysis.pipeline.apply import apply_chapter
from analysis.report import record, traces

BOOK = REFERENCE / "heart_rate"
EXPORTS = os.environ.get("COMPENDIUM_EXPORTS_DIR")


@pytest.fixture(autouse=True)
def no_picture(monkeypatch):
    monkeypatch.setattr(traces, "write_picture", lambda *_: None)


@pytest.fixture
def preview(tmp_path):
    def run(rise_m, model=None, **values):
        route, out = tmp_path / "route.csv", tmp_path / "out"
        route.write_text(f"distance_m,elevation_m\n0,0\n500,{rise_m}\n")
        words = " ".join(apply_chapter("heart_rate", route, out, model, values))
        return words, (out / "heart_rate.csv").read_text()

    return run


def test_the_default_is_the_books_slopes_and_a_named_model_keeps_the_papers_method(preview):
    slopes, paper = (preview(25, BOOK, method=one)[1] for one in ("slopes", "paper"))
    assert preview(25)[1] == slopes != paper
    assert preview(25, method="paper")[1] == preview(25, BOOK)[1] == paper
    assert "book's" not in preview(25, BOOK)[0]


def test_on_the_level_it_gives_the_error_of_the_books_table(preview, tmp_path):
    words = preview(0)[0]
    table = pd.read_csv(BOOK / "tables" / "extra_methods.csv").query("method == 'Ours: slopes'")
    assert f"on level walks is {table['mae_bpm'].iloc[0]:.1f} bpm with method slopes" in words
    assert pd.read_csv(tmp_path / "out" / "windows.csv")["low_bpm"].notna().all()
    assert "by 16 people, and 58 runs" in (tmp_path / "out" / "run.json").read_text()
    assert "58 runs" not in words and "untested" not in words
    assert "not exercise habits" in preview(0, category="1")[0]


@pytest.mark.parametrize(("rise_m", "outside"), [(50, False), (-50, False), (200, True)])
def test_on_a_hill_it_gives_a_curve_alone_even_where_the_path_is_level(tmp_path, rise_m, outside):
    route, out = tmp_path / "route.csv", tmp_path / "out"
    route.write_text(f"distance_m,elevation_m\n0,0\n500,{rise_m}\n1500,{rise_m}\n")
    words = " ".join(apply_chapter("heart_rate", route, out))
    assert "untested" in words and "-p earlier_walk FOLDER" in words
    assert ("outside what the model saw" in words) == outside
    assert "mean error" not in (out / "run.json").read_text()
    assert set(pd.read_csv(out / "heart_rate.csv")["advice"]) == {"no advice"}
    assert pd.read_csv(out / "windows.csv")[["low_bpm", "high_bpm"]].isna().all(axis=None)


def test_a_missing_reference_is_named(compendium, tmp_path, monkeypatch):
    monkeypatch.setattr(record, "REFERENCE", tmp_path)
    (route := tmp_path / "route.csv").write_text("distance_m,elevation_m\n0,0\n500,20\n")
    code, printed = compendium("apply", "heart-rate", route, "--out", tmp_path / "out")
    assert code == 2 and "no reference run" in printed


@pytest.mark.skipif(not EXPORTS, reason="needs COMPENDIUM_EXPORTS_DIR")
@pytest.mark.parametrize(
    ("name", "values", "beats_it"),
    [
        ("hill_walk.tcx", {"calibrate_s": 180}, True),  # firefly-cpp/tcx-test-files
        ("hill_walk.tcx", {}, False),
        ("flat_walk.fit", {"calibrate_s": 180}, False),  # martin-ueding/geo-activity-playground
        ("flat_walk.fit", {}, False),
    ],
)
def test_what_the_guide_says_of_a_flat_line_on_watch_recordings(name, values, beats_it, tmp_path):
    file = Path(EXPORTS) / "tracks" / name
    apply_chapter("heart_rate", file, tmp_path / "out", None, values)
    table = pd.read_csv(tmp_path / "out" / "heart_rate.csv")
    table["bpm"] = windows_of(read_alone(file, ReadOptions()), Windowing()).columns[
        "heart_rate_bpm"
    ]
    table = table[table["time_s"] - table["time_s"][0] >= values.get("calibrate_s", 0)].dropna()
    ours, flat = (
        np.abs(table["bpm"] - one).mean() for one in (table["predicted_bpm"], table["bpm"].median())
    )
    assert (ours < flat) == beats_it


@pytest.mark.skipif(not EXPORTS, reason="needs COMPENDIUM_EXPORTS_DIR")
@pytest.mark.parametrize(("name", "hill"), [("hill_walk.tcx", True), ("flat_walk.fit", False)])
def test_a_watchs_noise_is_neither_a_hill_nor_a_cliff(name, hill):
    recording = read_alone(Path(EXPORTS) / "tracks" / name, ReadOptions())
    walk = ground.on_foot(walk_of(recording, Windowing(), None))
    assert ground.has_hill(walk) == hill and not walk.columns[ground.NO_WALK].any()
