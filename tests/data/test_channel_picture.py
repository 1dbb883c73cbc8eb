"""The picture of `compendium inspect --plot`."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.pipeline.channel_picture import draw_channels
from analysis.pipeline.inspect import inspect_file

T = np.arange(200) / 50


def marks(axes, label):
    """Where each mark with this label starts and ends."""
    paths = [
        path for one in axes.collections if one.get_label() == label for path in one.get_paths()
    ]
    return np.array([(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in paths])


def test_each_channel_is_drawn_in_its_unit_with_gaps_and_dropped_rows(read, lines, acc_g):
    rows = lines("time (ms),ax (mg),ay (mg),az (mg)", 7000 + 1000 * T, 1000 * acc_g)
    rows[151:151] = [rows[150]]  # written twice, at 2.98 s
    rows[51:76] = []  # lost, from 1 to 1.5 s
    rows[26:26] = ["battery low"]  # just before 0.5 s
    recording = read(rows)
    whole = draw_channels(recording).axes[::2]
    assert [axes.get_ylabel() for axes in whole] == [f"acc {axis}\n(g)" for axis in "xyz"]
    drawn = whole[2].lines[0].get_ydata()
    assert_allclose(drawn[np.isfinite(drawn)], np.delete(acc_g[:, 2], range(50, 75)))
    assert_allclose(marks(whole[0], "Gap or lost value"), [[0.98, 1.5]])
    assert marks(whole[0], "Dropped row or value")[:, 0] == approx([0.49, 2.98], abs=0.005)
    assert {type(note) for note in pickle.loads(pickle.dumps(recording.notes))} == {str}


def test_a_value_that_was_bridged_is_marked_in_its_own_channel(read, lines):
    seconds = np.arange(100)
    rows = lines(
        "time_s,elevation_m,hr", seconds, np.where(seconds == 40, 0, 850), 90 + 0 * T[:100]
    )
    elevation, heart = draw_channels(read(rows)).axes[::2]
    assert marks(elevation, "Dropped row or value")[:, 0] == approx([40], abs=0.1)
    assert not len(marks(heart, "Dropped row or value"))


def test_a_long_recording_keeps_its_spike_in_few_points_and_shows_it_close_up():
    values = np.zeros(360_000)
    values[200_100] = 9
    whole, near = draw_channels(Recording.regular("day", 100, {"front": values})).axes
    assert len(whole.lines[0].get_ydata()) < 4000 and max(whole.lines[0].get_ydata()) == 9
    assert near.get_xlim() == approx((2000, 2004), abs=0.05)


def test_a_route_is_drawn_over_its_distance(read):
    whole, _ = draw_channels(read("distance_m,elevation_m\n0,5\n100,9\n")).axes
    assert whole.get_xlabel() == "Distance (m)"
    assert whole.lines[0].get_xydata().tolist() == [[0, 5], [100, 9]]


def test_inspect_writes_a_png_and_nothing_else(write, tmp_path):
    file = write("time_s,front,rear\n0,1,2\n0.1,3,4\n")
    assert inspect_file(file, plot=tmp_path / "new" / "a.png") == inspect_file(file)
    assert (tmp_path / "new" / "a.png").read_bytes().startswith(b"\x89PNG")
    for path, cause in ((file, "should end in .png"), (file / "a.png", "a file you can write")):
        with pytest.raises(UserError, match=cause):
            inspect_file(file, plot=path)
