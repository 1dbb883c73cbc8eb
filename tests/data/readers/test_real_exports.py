"""Real exports from open projects' sample folders, which are not part of this repository.

COMPENDIUM_EXPORTS_DIR names a folder that holds them. Without it these tests are skipped.
"""

import json
import os
from pathlib import Path

import actfast
import numpy as np
import pytest
from pytest import approx

from analysis.data.inspection import describe
from analysis.data.options import ReadOptions
from analysis.data.read import read_recording
from analysis.data.readers.tracks import fit_track
from analysis.data.recording import ACC
from analysis.errors import UserError

EXPORTS = os.environ.get("COMPENDIUM_EXPORTS_DIR")
pytestmark = pytest.mark.skipif(not EXPORTS, reason="needs COMPENDIUM_EXPORTS_DIR")


def export(pattern):
    (path,) = Path(EXPORTS).glob(pattern)
    return read_recording(path)


@pytest.mark.parametrize(
    ("pattern", "samples", "rate_hz", "gravity", "median_g"),
    [
        ("actigraph-raw/no_timestamp.csv", 4989, 40, True, 1.029),  # mHealthGroup/MIMSunit
        ("axivity/ax3_unix_time.csv", 210, approx(99, abs=1), True, 1.058),  # wadpac/GGIR
        (
            "shimmer/consensys_semicolon.csv",
            90,
            approx(51, abs=0.5),
            True,
            None,
        ),  # hpi-dhc/devicely
        # thomas-haslwanter/scikit-kinematics
        ("x-imu/ximu3_Inertial.csv", 500, approx(49.9, abs=0.05), True, 0.998),
        ("xsens-mt/data_xsens.txt", 953, 50, True, 0.996),
        # Allwillcome/XsensDot2Mtw4OpenSense
        ("xsens-dot/LFemur_*.csv", 195, approx(60, abs=0.01), False, None),
        ("axivity/ax3_testfile.cwa", 17_400, approx(98.9, abs=0.05), True, 0.9575),  # GGIRread
        ("geneactiv/GENEActiv_testfile.bin", 5031, approx(85.7, abs=0.05), True, 1.007),  # the same
        ("actigraph-gt3x/*.gt3x", 33_000, 100, True, 1.031),  # THLfi/read.gt3x
        ("moticon-opengo/walk_fast.txt", 1007, 100, True, None),  # moticon-rego/moticon-opengo
    ],
)
def test_a_sensors_file_keeps_every_sample(pattern, samples, rate_hz, gravity, median_g):
    recording = export(pattern)
    facts = describe(recording)
    assert facts["samples"] == len(recording) == samples
    assert (facts["rate_hz"], facts["gravity"]) == (rate_hz, gravity)
    if median_g:
        assert facts["median_g"] == approx(median_g, abs=5e-4)


def test_pedars_heel_is_loaded_before_its_forefoot_and_the_feet_take_turns():
    recording = export("pedar/*.asc")  # Telfer/pressuRe
    assert (len(recording), recording.rate_hz) == (1505, 100)
    stride = recording.samples.set_index("time_s").loc[4.1:5.3]
    assert stride["right_rear"].idxmax() < stride["right_front"].idxmax()
    assert recording.samples.loc[400:1300].corr().loc["left_rear", "right_rear"] < -0.5


def test_a_real_fit_file_is_unpacked_as_fitdecode_decodes_it(monkeypatch):
    quick = export("tracks/flat_walk.fit")
    monkeypatch.setattr(fit_track, "split_off_points", lambda *_: None)
    plain = export("tracks/flat_walk.fit")
    assert quick.samples.equals(plain.samples)
    assert (quick.notes, quick.meta) == (plain.notes, plain.meta)


def test_epoch_counts_are_refused():
    with pytest.raises(UserError, match="counts for each epoch, not acceleration"):
        export("actigraph-counts/epoch_counts.csv")  # wadpac/GGIRread


def test_idle_sleep_is_a_gap_and_the_wearer_is_not_named():
    facts = describe(export("actigraph-gt3x/*.gt3x"))
    assert facts["gaps"] == 6 and "suffix_85" not in str(facts)


def test_geneactiv_is_decoded_as_actfast_decodes_it():
    (path,) = Path(EXPORTS).glob("geneactiv/*.bin")
    theirs = actfast.read(path)["timeseries"]["high_frequency"]
    ours = read_recording(path)
    assert ours.array(*ACC) == approx(theirs["acceleration"], abs=1e-6)
    assert ours.origin_s + ours.time_s == approx(theirs["datetime"] / 1e9, abs=1e-3, rel=0)


def test_shimmer_says_which_accelerometer_was_taken():
    assert "Took the sensor 'wr' out of ln, wr" in export("shimmer/*.csv").notes[0]


def test_the_samples_that_xsens_dot_lost_are_gaps():
    recording = export("xsens-dot/*.csv")
    assert 0.4 < recording.gaps_s.sum() / np.ptp(recording.time_s) < 0.5


def test_moticons_empty_cells_stay_empty():
    first = export("moticon-opengo/*.txt").samples.iloc[0]
    assert first[["left_front", "left_rear"]].isna().all()
    assert first[["right_front", "right_rear"]].tolist() == [6.5, 15.5]


@pytest.mark.parametrize(
    ("name", "points", "duration_s", "distance_m", "mean_bpm"),
    [
        ("hill_walk.tcx", 660, 4495, 3980, 88.4),  # firefly-cpp/tcx-test-files
        ("flat_walk.fit", 743, 4044, 3650, 77.2),  # martin-ueding/geo-activity-playground
    ],
)
def test_a_watchs_track(name, points, duration_s, distance_m, mean_bpm):
    facts = describe(export(f"tracks/{name}"))
    assert (facts["samples"], facts["duration_s"]) == (points, duration_s)
    assert facts["mean_heart_rate_bpm"] == approx(mean_bpm, abs=0.05)
    # The expected distance is between positions. The reader keeps the watch's own.
    assert facts["distance_m"] == approx(distance_m, rel=0.005)


def test_the_hill_is_250_m_high():
    elevation_m = export("tracks/hill_walk.tcx").samples["elevation_m"]
    assert elevation_m.max() - elevation_m.min() == approx(250, abs=15)


def faults():
    """Made-up files of the faults that real exports showed, each with its right reading."""
    return {
        f"{listing.parent.name}/{name}": right
        for listing in (sorted(Path(EXPORTS).glob("*/expected.json")) if EXPORTS else ())
        for name, right in json.loads(listing.read_text()).items()
    }


@pytest.mark.parametrize("name", faults())
def test_a_known_fault_is_read_right(name):
    right = {key: value for key, value in faults()[name].items() if key not in ("kind", "right")}
    arguments = right.pop("args", [])
    options = ReadOptions(**dict(zip(arguments[1::3], arguments[2::3], strict=True)))
    if words := right.pop("refuse", None):
        with pytest.raises(UserError, match=".*".join(words)):
            read_recording(Path(EXPORTS, name), options)
        return
    facts = describe(read_recording(Path(EXPORTS, name), options))
    assert all(word in " ".join(facts["notes"]) for word in right.pop("notes", []))
    assert set(right.pop("channels", [])) <= set(facts["channels"])
    for key, value in right.items():
        exact = key in ("samples", "gaps", "gravity")
        assert facts[key] == (value if exact else approx(value, rel=0.01))
