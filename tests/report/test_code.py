import shutil

import pytest

from analysis.paths import PACKAGE
from analysis.report import code

CHAPTER = "gait_compression"


@pytest.fixture
def package(tmp_path, monkeypatch):
    for name in (CHAPTER, "data", "report"):
        shutil.copytree(PACKAGE / name, tmp_path / name, ignore=shutil.ignore_patterns("__py*"))
    monkeypatch.setattr(code, "PACKAGE", tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("name", "added", "counts"),
    [
        (f"{CHAPTER}/method/encoder.py", "LIMIT = 2", True),
        (f"{CHAPTER}/replication/new.py", "LIMIT = 2", True),
        ("report/claims.py", "LIMIT = 2", True),
        (f"{CHAPTER}/method/encoder.py", '# A remark\n\n"""And\nprose."""', False),
        (f"{CHAPTER}/page/figures.py", "LIMIT = 2", False),
        ("data/read.py", "LIMIT = 2", False),
    ],
)
def test_only_code_that_computes_counts_as_a_change(package, name, added, counts):
    before = code.fingerprints(CHAPTER)
    with (package / name).open("a", encoding="utf-8") as file:
        file.write(f"\n{added}\n")
    assert code.changed_since(CHAPTER, before) == [name] * counts
