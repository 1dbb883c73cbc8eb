"""Tables whose units, sensors or clock show only from the rest of the file."""

import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pyarrow import parquet
from pytest import approx

from analysis.data.read import read_recording
from analysis.data.recording import ACC, GYR, STANDARD_GRAVITY_MPS2
from analysis.errors import UserError

G = STANDARD_GRAVITY_MPS2
N = np.arange(1000)
T = N / 100
RANDOM = np.random.default_rng(0)
SWING = np.c_[0.3 * np.sin(11 * T), 0.2 * np.cos(11 * T), 0.2 * np.sin(22 * T)]
SWING = (SWING + RANDOM.normal(0, 0.004, (1000, 3))).round(4)
UP = np.tile([0.0, 0.0, 1.0], (1000, 1))
WALK = SWING + UP
XYZ = ",".join(ACC)
LOADS = np.arange(1, 7) * (10 + N[:, None] % 17)
MOTION = "accelerationX,accelerationY,accelerationZ,gravityX,gravityY,gravityZ"


def said(recording):
    return " ".join(recording.notes)


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(name, "\n".join(member))
    return content.getvalue()


@pytest.mark.parametrize("size", [1, G])
@pytest.mark.parametrize("time", ["time,seconds_elapsed", "n,time_s"])
def test_acceleration_has_the_unit_of_its_gravity_columns(read, lines, time, size):
    content = lines(f"{time},{MOTION}", N, T, size * SWING, size * UP)
    assert_allclose(read(content, "WristMotion.csv").array(*ACC), WALK, atol=1e-9)


@pytest.mark.parametrize(("standardised", "size"), [("true", G), ("false", 1), (None, 1)])
def test_headphones_give_g_unless_the_app_converted_it(read, lines, tmp_path, standardised, size):
    files = {"Headphone.csv": lines(f"time,seconds_elapsed,{MOTION}", N, T, size * SWING, G * UP)}
    if standardised:
        files["Metadata.csv"] = ["version,standardisation,platform", f"3,{standardised},ios"]
    for name, content in files.items():
        (tmp_path / name).write_text("\n".join(content))
    paths = tmp_path, tmp_path / "Headphone.csv"
    for recording in (read(zipped(files)), *map(read_recording, paths)):
        assert_allclose(recording.array(*ACC), WALK, atol=1e-9)


@pytest.mark.parametrize("name", ["Strap_MAGN.txt", "mag.txt", "third.txt"])
def test_a_magnetometers_file_in_gauss_is_no_accelerometer(read, lines, name):
    files = {
        name: lines("time (s),X [G],Y [G],Z [G]", T, WALK[::-1]),
        "first.txt": lines("time (s),X [mg],Y [mg],Z [mg]", T, 1000 * WALK),
    }
    assert_allclose(read(zipped(files)).array(*ACC), WALK)


@pytest.mark.parametrize(
    "header", ["time[secs],1,2,3,4,5,6", "Frame,1,2,3,4,5,6", "Čas,1,2,3,4,5,6", "1,2,3,4,5,6"]
)
def test_sensors_may_be_titled_by_number(read, lines, header):
    times = {"t": [T], "F": [N], "Č": [T], "1": []}[header[0]]
    foot = read(lines(header, *times, LOADS), front_sensors="5-6", rear_sensors="1", rate_hz=100)
    assert_allclose(foot.samples, np.c_[T, LOADS[:, 4:].sum(axis=1), LOADS[:, 0]])


@pytest.mark.parametrize(
    ("banner", "first"),
    [("left insole: 1,2,3\n", "left"), ("right foot first\n", "right"), ("", "left")],
)
def test_numbers_that_start_again_are_the_other_foots(read, lines, banner, first):
    content = lines(f"{banner}time (s)\t1\t2\t3\t1\t2\t3", T, LOADS, delimiter="\t")
    feet = read(content, front_sensors="3", rear_sensors="1")
    assert_array_equal(feet.array(f"{first}_rear", f"{first}_front"), LOADS[:, [0, 2]])
    assert len(feet.channels) == 4 and ("numbered twice" in said(feet)) == (not banner)


def test_pedars_sensors_need_no_parameter(read, lines):
    numbers = np.tile(np.arange(1, 100), 2)
    header = "time per frame [secs]: 0.01\nleft insole: 1,2\n\ntime[secs]\t" + "\t".join(
        map(str, numbers)
    )
    feet = read(
        lines(header, T[:9], np.tile(numbers + (np.arange(198) > 98), (9, 1)), delimiter="\t")
    )
    front, rear = sum(range(55, 100)), sum(range(1, 27))
    assert feet.samples.iloc[0].tolist() == [0, front, rear, front + 45, rear + 26]


@pytest.mark.parametrize("titles", ["ax,ay,az", XYZ])
def test_an_insole_is_not_refused_for_its_accelerometer(read, lines, titles):
    scale = G if titles == XYZ else 4096
    foot = read(lines(f"time_s,front,rear,{titles}", T, LOADS[:, :2], scale * WALK))
    assert_allclose(foot.samples, np.c_[T, LOADS[:, :2]])
    assert "acceleration was left out" in said(foot)


@pytest.mark.parametrize("mark", ["Frame {}", "FRAME,{}\nUnits,kPa"])
def test_a_grid_for_each_frame_is_refused(read, lines, mark):
    content = [one for n in range(9) for one in (mark.format(n + 1), *lines("", LOADS[:12]), "")]
    for options in ({}, {"columns": "front,rear", "rate_hz": 50}):
        with pytest.raises(UserError, match="grid of pressures for each frame"):
            read(content, **options)


@pytest.mark.parametrize("noise", [0.3, 0.6, 1, 2])
@pytest.mark.parametrize("sensors", [1, 3])
def test_a_coarse_insoles_samples_are_not_held_rows(read, lines, sensors, noise):
    sway = 60 + 10 * np.c_[np.sin(T), np.cos(2 * T)]
    steps = np.round((sway + RANDOM.normal(0, noise, (sensors, 1000, 2))) / 2.5)
    force = (steps * RANDOM.uniform(2.4, 2.6, (sensors, 1, 2))).sum(axis=0).round(2)
    assert_allclose(read(lines("time_s,front,rear", N / 200, force)).samples, np.c_[N / 200, force])


def test_a_coarse_insole_that_is_held_is_still_noticed(read, lines):
    force = 2.5 * np.round(100 + 90 * np.c_[np.sin(11 * T), np.cos(11 * T)])
    foot = read(lines("time_s,front,rear", np.arange(3000) / 300, force.repeat(3, axis=0)))
    assert_allclose(foot.array("front", "rear"), force)


@pytest.mark.parametrize("rows", [[0], [1], [40, 41], [0, 1, 5, 70]])
@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_notes_beside_the_table_cost_no_row(read, form, rows):
    grid = [["time_s", *ACC], *np.c_[T, WALK][:100].tolist(), [None] * 4]
    grid = [
        [*row, None, *(["mean", 1.01] if n in [*rows, 101] else [None] * 2)]
        for n, row in enumerate(grid)
    ]
    if form == "csv":
        content = pd.DataFrame(grid).to_csv(header=False, index=False)
    else:
        book = openpyxl.Workbook()
        for row in grid:
            book.active.append(row)
        book.save(saved := io.BytesIO())
        content = saved.getvalue()
    recording = read(content)
    assert_allclose(recording.samples, np.c_[T, WALK][:100])
    assert "beside the table" in said(recording)


def test_a_column_without_a_title_is_named_unless_it_counts_the_rows(read, lines):
    assert read(lines(f",time_s,,{XYZ}", N, T, N % 7, WALK)).notes == (
        "Columns not used: column 3.",
    )


@pytest.mark.parametrize(
    "header",
    [
        "v7,101,,,Lumbar,,,102,,,Right Ankle,,\nTime (s)"
        + ",Accelerometer,,,Gyroscope,," * 2
        + "\n"
        + ",X,Y,Z" * 4,
        ",,,,Lumbar,,,,,,Ankle,,\nTime (s)" + ",AccX,AccY,AccZ,GyrX,GyrY,GyrZ" * 2,
    ],
)
def test_a_row_above_the_header_names_the_sensors(read, lines, header):
    content = lines(header, T, WALK, SWING, -WALK, -SWING)
    for sensor, sign in (("lumbar", 1), ("ankle", -1), ("again", -1)):
        recording = read(content, sensor=sensor, gyr_unit="deg/s")
        assert_allclose(recording.array(*ACC, *GYR), sign * np.c_[WALK, SWING])


@pytest.mark.parametrize("form", ["ms", "unix", "date"])
@pytest.mark.parametrize(("size", "place"), [(25, 0), (25, 24), (2, 1)])
def test_a_stamp_on_one_row_of_each_packet(read, lines, size, place, form):
    stamps = {
        "ms": 5000 + 10 * N,
        "unix": 1_700_000_000_000 + 10 * N,
        "date": np.datetime64("2024-05-01T10:00:00.000") + 10 * N,
    }[form]
    rows = N[(N < 400) | (N >= 500)]
    written = np.where(N % size == place, stamps.astype(str), "")
    recording = read(lines(f"timestamp,{XYZ}", written[rows], WALK[rows]))
    assert_allclose(recording.samples, np.c_[T, WALK][rows], atol=1e-3)
    assert recording.origin_s == approx(stamps[0].astype(int) / 1000, abs=1e-3, rel=0)


def test_a_row_of_totals_joins_no_packet(read, lines):
    content = lines(f"time_s,{XYZ}", np.where(N % 25 == 24, T.astype(str), ""), WALK)
    assert_allclose(read([*content, "Total,1,2,990"]).samples, np.c_[T, WALK], atol=1e-9)


def test_a_time_with_points_beside_values_with_commas(read, lines):
    values = np.char.replace(WALK.astype(str), ".", ",")
    content = lines("time_s;" + ";".join(ACC), [f"{t:.3f}" for t in T], values, delimiter=";")
    assert_allclose(read(content).samples, np.c_[T, WALK])


@pytest.mark.parametrize("steps_ms", [(5, 20), (20, 5), (10, 20), (10, 25), (4, 10, 40)])
@pytest.mark.parametrize("lost_s", [0, 3])
def test_a_change_of_rate_is_no_gap(read, lines, steps_ms, lost_s):
    time = np.cumsum(np.repeat(steps_ms, 400)) / 1000
    time[600:] += lost_s
    recording = read(lines(f"time_s,{XYZ}", time, np.sin(time), np.cos(time), 0 * time))
    assert recording.gaps_s == approx([lost_s] * bool(lost_s), abs=0.05)
    assert_allclose(recording.samples["acc_x_g"], np.sin(recording.time_s), atol=1e-3)
    assert np.ptp(recording.time_s) == approx(np.ptp(time), abs=0.03)


def test_a_stated_rate_makes_the_slower_spell_a_loss(read, lines):
    rows = N[(N < 400) | (N % 2 == 0)]
    recording = read(lines(f"time_s,{XYZ}", T[rows], WALK[rows]), rate_hz=100)
    assert_allclose(recording.samples, np.c_[T, WALK][rows])


@pytest.mark.parametrize("usual", [N, N * 3 // 2], ids=["alone", "with a gyroscope's"])
def test_a_battery_packets_number_is_no_lost_sample(read, lines, usual):
    numbers = usual + np.cumsum(N % 37 == 5)
    recording = read(lines(f"Packet number,{XYZ}", numbers, WALK), rate_hz=100)
    assert_allclose(recording.samples, np.c_[T, WALK])


def test_a_few_lost_samples_still_show_in_a_counter(read, lines):
    rows = N[N % 37 != 5]
    recording = read(lines(f"Packet number,{XYZ}", rows, WALK[rows]), rate_hz=100)
    assert_allclose(recording.samples, np.c_[T, WALK][rows])


def test_parquets_nested_columns_are_read_or_named(read):
    columns = {
        "time": pa.array(T.astype(str), pa.string_view()),
        "acc": pa.FixedSizeListArray.from_arrays(WALK.ravel(), 3),
        "gyro": pa.StructArray.from_arrays(list(SWING.T), names=list("xyz")),
        "spectrum": [[1.0, 2.0]] * 1000,
    }
    parquet.write_table(pa.table(columns), content := io.BytesIO())
    recording = read(content.getvalue(), gyr_unit="deg/s")
    assert_allclose(recording.samples, np.c_[T, WALK, SWING])
    assert "not used: spectrum" in said(recording)


def test_a_range_index_of_pandas_is_the_time(read):
    frame = pd.DataFrame(
        np.tile(WALK, (20, 1)), pd.RangeIndex(50, 200_050, 10, name="time_ms"), ACC
    )
    recording = read(frame.to_parquet())
    assert_allclose(recording.samples, np.c_[np.arange(20_000) / 100, frame])
    assert recording.origin_s == 0.05


def test_a_block_that_a_device_logged_twice_is_dropped(read, made):
    acc = made.counts(1200)
    order = [0, 1, 2, 1, 2, 3]
    log = made.gt3x_log(acc[:100].reshape(4, 25, 3)[order], order)
    pages = made.geneactiv(acc.reshape(4, 300, 3)[order], order)
    sectors = made.cwa(acc)
    for content, whole in [
        (made.gt3x(log), made.gt3x(made.gt3x_log(acc[:100], range(4)))),
        (pages, made.geneactiv(acc, range(4))),
        (sectors[:2560] + sectors[2048:], sectors),
    ]:
        recording = read(content)
        assert_allclose(recording.samples, read(whole).samples)
        assert "logged twice" in said(recording)


def test_an_older_actigraph_and_an_empty_calibration(read, made):
    acc = made.counts(100)
    log = made.gt3x_log(acc, range(4))
    content = made.gt3x(log, "Serial Number: MRA1D0", **{"calibration.json": "{}"})
    assert_allclose(read(content).array(*ACC), acc / 341)
