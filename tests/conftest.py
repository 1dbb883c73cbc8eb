import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from analysis.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

# Read before `isolated` hides it.
PUBLIC_DATA = os.environ.get("COMPENDIUM_DATA_DIR")


@pytest.fixture(autouse=True, scope="session")
def isolated(tmp_path_factory):
    """No test sees the user's data or cache, or downloads anything, unless it asks to."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("COMPENDIUM_")]:
            if name != "COMPENDIUM_CHROMIUM":
                patch.delenv(name)
        patch.setenv("COMPENDIUM_OFFLINE", "1")
        patch.setenv("COMPENDIUM_JOBS", "1")
        patch.setenv("COMPENDIUM_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def public_data():
    """The folder of a public data set in COMPENDIUM_DATA_DIR. Without it the test is skipped."""

    def folder(dataset):
        if not PUBLIC_DATA or not Path(PUBLIC_DATA, dataset).is_dir():
            pytest.skip(f"needs {dataset} in COMPENDIUM_DATA_DIR")
        return Path(PUBLIC_DATA, dataset).absolute()

    return folder


@pytest.fixture
def compendium(capsys):
    """Run a command in this process. Returns its exit code and all that it printed."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return ended.value.code, printed.out + printed.err

    return run
