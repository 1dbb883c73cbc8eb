import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def made():
    """The functions of `device_writers.py`."""
    return SimpleNamespace(**runpy.run_path(Path(__file__).with_name("device_writers.py")))
