import numpy as np
import pytest

from analysis.data.options import ReadOptions
from analysis.data.read import read_recording


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    """Write text, a list of lines or bytes to a file of this name in a new folder."""

    def write(content, name="walk.csv"):
        if isinstance(content, list):
            content = "\n".join(content) + "\n"
        path = tmp_path_factory.mktemp("file") / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="module")
def read(write):
    """The recording of a file with this content."""
    return lambda content, name="walk.csv", **options: read_recording(
        write(content, name), ReadOptions(**options)
    )


@pytest.fixture(scope="session")
def lines():
    """A header, and a line for each row of these columns."""

    def lines(header, *columns, delimiter=",", end=""):
        columns = [np.asarray(column) for column in columns]
        cells = [one for column in columns for one in (column.T if column.ndim > 1 else [column])]
        rows = [delimiter.join(map(str, row)) + end for row in zip(*cells, strict=True)]
        return [*header.split("\n"), *rows] if header else rows

    return lines


@pytest.fixture(scope="session")
def acc_g():
    """200 samples of a walk, with gravity along z."""
    phase = np.arange(200) * 2 * np.pi / 25
    walk = np.column_stack([0.3 * np.sin(phase), 0.1 * np.cos(phase), 1 + 0.2 * np.sin(2 * phase)])
    return (walk + np.random.default_rng(0).normal(0, 0.01, walk.shape)).round(4)
