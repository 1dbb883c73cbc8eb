"""Simulated data stay simulated, wherever their file goes."""

import shutil

import pandas as pd
import pytest

from analysis.chapter import chapter_names, get_chapter
from analysis.data import ReadOptions, read_recording, read_recordings, write_recordings


@pytest.mark.parametrize("chapter", chapter_names())
def test_an_example_file_is_simulated_without_its_index(chapter, tmp_path):
    made = get_chapter(chapter).simulate(0)[0]
    write_recordings([made], tmp_path / "example")
    moved = shutil.move(tmp_path / "example" / f"{made.name}.csv", tmp_path / "mine.csv")
    (read,) = read_recordings(moved)
    assert read.dataset == "simulated" and "simulated" not in " ".join(
        [*read.notes, *read.channels]
    )
    pd.testing.assert_frame_equal(
        pd.read_csv(moved).drop(columns="simulated"), made.samples, check_dtype=False
    )
    (tmp_path / "recordings.csv").write_text("file,participant\nmine.csv,me\n")
    assert read_recordings(tmp_path)[0].dataset == "simulated"


@pytest.mark.parametrize(("mark", "dataset"), [("1", "simulated"), ("0", "own"), ("", "own")])
def test_the_mark_is_a_value_and_survives_renamed_columns(mark, dataset, tmp_path):
    rows = "".join(f"{row / 10},{row % 3},{row % 2},{mark}\n" for row in range(20))
    (tmp_path / "walk.csv").write_text(f"t,a,b,simulated\n{rows}")
    options = ReadOptions(columns="time_s,front,rear,-")
    assert read_recording(tmp_path / "walk.csv", options).dataset == dataset


def test_an_example_of_the_first_release_is_known_by_the_index_beside_it(tmp_path):
    for name in ("old.csv", "mine.csv"):
        (tmp_path / name).write_text("time_s,front,rear\n0,1,2\n0.1,2,1\n0.2,3,0\n")
    (tmp_path / "recordings.csv").write_text("file,participant,simulated\nold.csv,p1,yes\n")
    assert read_recordings(tmp_path / "old.csv")[0].dataset == "simulated"
    assert read_recordings(tmp_path / "mine.csv")[0].dataset == "own"
