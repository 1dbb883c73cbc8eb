"""Units, gravity and the meaning of titles."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from analysis.data.options import ReadOptions
from analysis.data.readers.sensors.headers import understand
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError
from analysis.parameters import build

G = 9.80665
T = np.arange(200) / 50
#: Without gravity, yet with a magnitude of exactly 1.
BRISK = np.column_stack([np.sin(4 * np.pi * T), np.cos(4 * np.pi * T), 0 * T])


@pytest.mark.parametrize(
    ("title", "meaning"),
    [
        ("acc_x_g", ("acc", "x", "", "g")),
        ("ACCY[m/s²]", ("acc", "y", "", "m/s2")),
        ("left_wrist_acc_z_mps2", ("acc", "z", "left_wrist", "m/s2")),
        ("加速度Ｘ軸（Ｇ）", ("acc", "x", "", "g")),
        ("gyroRotationZ(rad/s)", ("gyr", "z", "", "rad/s")),
        ("left angular X[dps]", ("gyr", "x", "left", "deg/s")),
        ("Angular acceleration X", ("", "", "", None)),
        ("Absolute acceleration (m/s^2)", ("", "", "", None)),
        ("Magnetic field x (µT)", ("", "", "", None)),
        ("X (µT)", ("", "", "", None)),
        ("max", ("", "", "", None)),
        ("Time (µs)", ("time", "", "", "us")),
        ("time (01:00)", ("time", "", "", None)),
        ("Speed (km/h)", ("speed", "", "", "km/h")),
        ("R_Heel", ("rear", "", "right", None)),
        ("L07", ("load", "7", "left", None)),
    ],
)
def test_titles(title, meaning):
    column = understand(title)
    assert (column.kind, column.axis, column.sensor, column.unit) == meaning


@pytest.mark.parametrize("scale", [1, G])
def test_gravity_tells_an_unstated_unit(read, lines, acc_g, scale):
    recording = read(lines("time_s,ax,ay,az", T, scale * acc_g))
    assert_allclose(recording.array(*ACC), acc_g, atol=1e-12)
    assert recording.gravity is True


def test_a_magnitude_of_one_is_not_taken_for_gravity(read, lines):
    assert read(lines("time_s," + ",".join(ACC), T, BRISK)).gravity is False
    content = lines("time_s,ax,ay,az", T, BRISK)
    with pytest.raises(UserError, match="-p acc_unit"):
        read(content)
    recording = read(content, acc_unit="m/s^2")
    assert recording.gravity is False
    assert_allclose(recording.array(*ACC), BRISK / G, atol=1e-12)


def test_gravity_that_is_unclear_stays_unknown(read, lines):
    content = lines("time_s," + ",".join(ACC), T, 0.1 * BRISK + [0, 0, 0.5])
    assert read(content).gravity is None
    assert "-p gravity" in read(content).notes[0]
    assert read(content, gravity="no").gravity is False


@pytest.mark.parametrize(("suffix", "scale", "unit"), [("g", G, "m/s2"), ("mps2", 1, "g")])
def test_a_header_that_gravity_contradicts_is_refused(read, lines, acc_g, suffix, scale, unit):
    content = lines("time_s," + ",".join(f"acc_{a}_{suffix}" for a in "xyz"), T, scale * acc_g)
    with pytest.raises(UserError, match=f"Give -p acc_unit {unit},"):
        read(content)
    assert_allclose(read(content, acc_unit=unit).array(*ACC), acc_g, atol=1e-12)


def test_raw_counts_need_the_size_of_a_count(read, lines, acc_g):
    content = lines("time_s,x,y,z", T, (4096 * acc_g).round().astype(int))
    with pytest.raises(UserError, match="raw counts"):
        read(content)
    assert_allclose(read(content, acc_unit="1/4096 g").array(*ACC), acc_g, atol=2e-4)


def test_a_gyroscope_without_a_unit_is_not_guessed(read, lines, acc_g):
    content = lines("time_s,ax,ay,az,gx,gy,gz", T, acc_g, np.pi * BRISK)
    assert read(content).channels == list(ACC)
    assert "-p gyr_unit" in read(content).notes[0]
    assert_allclose(read(content, gyr_unit="rad/s").array(*GYR), 180 * BRISK, atol=1e-9)


def test_gravity_columns_are_added_to_acceleration_without_it(read, lines):
    titles = [f"{kind}.{a}" for kind in ("userAcceleration", "gravity") for a in "xyz"]
    up = np.tile([0, 0, 1], (200, 1))
    recording = read(lines(",".join(["time_s", *titles]), T, BRISK, up), acc_unit="g")
    assert (recording.gravity, recording.channels) == (True, list(ACC))
    assert_allclose(recording.array(*ACC), BRISK + up, atol=1e-12)


def test_several_accelerometers(read, lines, acc_g):
    titles = [f"{place}_{name}" for place in ("hip", "wrist") for name in ACC]
    content = lines(",".join(["time_s", *titles]), T, acc_g, -acc_g)
    assert "Took the sensor 'hip' out of hip, wrist" in read(content).notes[0]
    assert_allclose(read(content, sensor="wrist").array(*ACC), -acc_g)


def test_columns_can_be_named_by_order_or_by_pairs(read, lines):
    content = lines("Sek,A,B,C", T, 1 + T, 2 + T, 3 + T)
    with pytest.raises(UserError, match=r"Sek, A, B, C\. Name them with -p columns"):
        read(content)
    for columns in ("time_s,-,front,rear", "sek=time_s, B=front, 4=rear"):
        assert read(content, columns=columns).samples.iloc[0].tolist() == [0, 2, 3]
    with pytest.raises(UserError, match="names 'D'"):
        read(content, columns="D=rear")


def test_summaries_are_pointed_out(read, lines, acc_g):
    recording = read(lines("time_s," + ",".join(ACC), np.arange(200), acc_g))
    assert "summaries, not raw samples" in recording.notes[-1]


@pytest.mark.parametrize(
    ("name", "value"), [("acc_unit", "km/h"), ("acc_unit", "1/0 g"), ("encoding", "rot13")]
)
def test_a_bad_option_is_refused(name, value):
    with pytest.raises(UserError, match=f"Parameter '{name}' cannot be"):
        build([ReadOptions], {name: value})
