"""What version 0.1.0 stored opens whole.

That release wrote `stored/` from simulated data: for each chapter an input, a `run/` folder or its
model, and what `apply` made of the two. The files are never edited.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis.gait_compression import from_bytes
from analysis.peak_features import PeakFile
from analysis.pipeline import folders
from analysis.pipeline.apply import apply_chapter
from analysis.pipeline.run import summary
from analysis.report import StoredRun

STORED = Path(__file__).parent / "stored"


def assert_holds(now, released):
    """Columns may have been added, and none has changed."""
    pd.testing.assert_frame_equal(now[released.columns], released, atol=1e-5, rtol=1e-4)


def test_a_run_folder_opens_whole_and_can_be_replaced(tmp_path):
    run = StoredRun(shutil.copytree(STORED / "gait_compression" / "run", tmp_path / "run"))
    assert run.record == json.loads((run.folder / "run.json").read_text())
    assert_holds(run.claims, pd.read_csv(run.folder / "claims.csv", dtype={"paper_value": str}))
    assert len(run.table_names()) == 9 and all(len(run.table(key)) for key in run.table_names())
    assert summary(run).count("preview") == 5
    folders.require_replaceable(run.folder)


@pytest.mark.parametrize("made", ["applied", "bounded"])
def test_compressed_pressure_decodes_as_it_did(made):
    folder = STORED / "gait_compression" / made
    released = pd.read_csv(folder / "decoded.csv")
    streams = from_bytes((folder / "compressed.bin").read_bytes())
    assert [stream.foot for stream in streams] == ["left", "right"]
    for stream in streams:
        expected = released[[f"{stream.foot}_front", f"{stream.foot}_rear"]].to_numpy().T
        np.testing.assert_allclose(stream.decode(), expected, atol=1e-6)


def test_encoded_peaks_decode_as_they_did():
    folder = STORED / "peak_features" / "applied"
    file = PeakFile.from_bytes((folder / "peaks.bin").read_bytes())
    released = pd.read_csv(folder / "decoded.csv")  # by the release's own `PeakFile`
    now = pd.concat(pd.DataFrame(file.peaks(axis)).assign(axis=axis) for axis in "xyz")
    assert len(released) > 10
    assert_holds(now.reset_index(drop=True), released)


@pytest.mark.parametrize(
    ("chapter", "output"),
    [
        ("heart_rate", "heart_rate.csv"),
        ("peak_features", "activities.csv"),
        ("upsampling", "upsampled.csv"),
    ],
)
def test_a_model_gives_what_it_gave(chapter, output, tmp_path):
    folder = STORED / chapter
    apply_chapter(chapter, folder / "input.csv", tmp_path / "out", folder / "run")
    assert_holds(pd.read_csv(tmp_path / "out" / output), pd.read_csv(folder / "applied" / output))
