"""What a release stored opens whole.

Version 0.1.0 wrote `stored/` from simulated data: for each chapter an input, a `run/` folder or its
model, and what `apply` made of the two. Version 0.2.0 wrote `stored-0.2.0/` from the same inputs
and its reference run. The files are never edited.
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
from analysis.pipeline.cite import citation
from analysis.pipeline.reference import stored_notebook
from analysis.pipeline.run import summary
from analysis.report import StoredRun

STORED = Path(__file__).parent / "stored"
SECOND = STORED.with_name("stored-0.2.0")


def read(claims):
    return pd.read_csv(claims, dtype={"paper_value": str})


def assert_holds(now, released):
    """Columns may have been added, and none has changed."""
    pd.testing.assert_frame_equal(now[released.columns], released, atol=1e-5, rtol=1e-4)


def test_a_run_folder_opens_whole_and_can_be_replaced(tmp_path):
    run = StoredRun(shutil.copytree(STORED / "gait_compression" / "run", tmp_path / "run"))
    assert run.record == json.loads((run.folder / "run.json").read_text())
    assert_holds(run.claims, read(run.folder / "claims.csv"))
    assert len(run.table_names()) == 9 and all(len(run.table(key)) for key in run.table_names())
    assert summary(run).count("preview") == 5
    folders.require_replaceable(run.folder)


def test_a_run_without_conclusions_gets_them_from_its_rows_and_keeps_its_page():
    run = StoredRun(SECOND / "gait_compression" / "run")
    assert_holds(
        run.claims.astype(object),
        read(run.folder / "claims.csv").fillna({"depends_on": ""}).astype(object),
    )
    assert list(run.claims["conclusion"]) == ["holds", "holds", "mixed", "mixed", "not testable"]
    assert "G3  mixed" in summary(run) and "is mixed" in citation("G3", run.folder)
    cells = json.loads((run.folder / "page.json").read_text(encoding="utf-8"))["cells"]
    assert stored_notebook(run).cells == cells
    assert all(citation(key, run.folder) for key in run.table_names())


@pytest.mark.parametrize(
    ("release", "made"), [(STORED, "applied"), (STORED, "bounded"), (SECOND, "applied")]
)
def test_compressed_pressure_decodes_as_it_did(release, made):
    folder = release / "gait_compression" / made
    released = pd.read_csv(folder / "decoded.csv")
    streams = from_bytes((folder / "compressed.bin").read_bytes())
    assert [stream.foot for stream in streams] == ["left", "right"]
    for stream in streams:
        expected = released[[f"{stream.foot}_front", f"{stream.foot}_rear"]].to_numpy().T
        np.testing.assert_allclose(stream.decode(), expected, atol=1e-6)


@pytest.mark.parametrize("release", [STORED, SECOND])
def test_encoded_peaks_decode_as_they_did(release):
    folder = release / "peak_features" / "applied"
    file = PeakFile.from_bytes((folder / "peaks.bin").read_bytes())
    released = pd.read_csv(folder / "decoded.csv")  # by the release's own `PeakFile`
    now = pd.concat(pd.DataFrame(file.peaks(axis)).assign(axis=axis) for axis in "xyz")
    assert len(released) > 10
    assert_holds(now.reset_index(drop=True), released)


@pytest.mark.parametrize(
    ("release", "chapter", "output", "values"),
    [
        (STORED, "heart_rate", "heart_rate.csv", {}),
        (STORED, "peak_features", "activities.csv", {}),
        (STORED, "upsampling", "upsampled.csv", {}),
        (SECOND, "head_motion", "events.csv", {"method": "learned"}),
        (SECOND, "heart_rate", "heart_rate.csv", {"resting_bpm": 70}),
        (SECOND, "peak_features", "activities.csv", {"placement": "torso"}),
        (SECOND, "upsampling", "upsampled.csv", {}),
    ],
)
def test_a_model_gives_what_it_gave(release, chapter, output, values, tmp_path):
    folder = release / chapter
    source = (SECOND if chapter == "head_motion" else STORED) / chapter / "input.csv"
    apply_chapter(chapter, source, tmp_path / "out", folder / "run", values)
    released = pd.read_csv(folder / "applied" / output)
    if (release, chapter) == (SECOND, "heart_rate"):  # it advised on a hill, untested there
        released["advice"] = "no advice"
    assert_holds(pd.read_csv(tmp_path / "out" / output), released)
