import pytest

from analysis.errors import UserError
from analysis.pipeline import folders


def fill(folder, text, key=""):
    with folders.replacing(folder, key) as new:
        (new / "result.txt").write_text(text)


def test_a_failure_leaves_the_earlier_folder_and_nothing_else(tmp_path):
    fill(tmp_path / "out", "first")
    with pytest.raises(KeyboardInterrupt), folders.replacing(tmp_path / "out") as new:
        (new / "result.txt").write_text("second")
        raise KeyboardInterrupt
    assert (tmp_path / "out" / "result.txt").read_text() == "first"
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_kill_between_the_two_renames_loses_nothing(tmp_path):
    fill(tmp_path / "out", "first")
    (tmp_path / "out").rename(tmp_path / ".out.previous")
    with pytest.raises(OSError), folders.replacing(tmp_path / "out"):
        raise OSError
    assert (tmp_path / "out" / "result.txt").read_text() == "first"


@pytest.mark.parametrize("ours_first", [False, True])
def test_a_users_file_is_never_replaced(tmp_path, ours_first):
    if ours_first:
        fill(tmp_path, "first")
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(UserError, match=r"thesis\.tex"):
        fill(tmp_path, "second")
    assert (tmp_path / "thesis.tex").read_text() == "mine"


def test_two_runs_cannot_write_one_folder(tmp_path):
    with folders.replacing(tmp_path / "out"), pytest.raises(UserError, match="Another run"):
        fill(tmp_path / "out", "second")


def test_a_folder_that_lost_a_file_is_not_current(tmp_path):
    fill(tmp_path / "out", "first", "key")
    assert folders.is_current(tmp_path / "out", "key")
    assert not folders.is_current(tmp_path / "out", "other key")
    (tmp_path / "out" / "result.txt").unlink()
    assert not folders.is_current(tmp_path / "out", "key")
