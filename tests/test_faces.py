"""Each face is small, light, and shows an example that works."""

import doctest
import importlib
import subprocess
import sys

import pytest

from analysis.pipeline.rendering.api import faces


@pytest.mark.parametrize("name", faces())
def test_a_face_has_a_handful_of_names_and_its_example_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    face = importlib.import_module(name)
    assert 0 < len(face.__all__) <= 10
    assert all(callable(getattr(face, one)) for one in face.__all__)
    failed, tried = doctest.testmod(face)
    assert tried and not failed


def test_no_face_loads_torch_or_matplotlib():
    code = f"import sys, {', '.join(faces())}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert set(faces()) <= set(loaded) and not {"torch", "matplotlib"} & set(loaded)
