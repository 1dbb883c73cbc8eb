"""Each device's file, written here in its shape, against the samples that went into it."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from numpy.testing import assert_allclose

from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

G = 9.80665
N = np.arange(200)
T = N / 50
GYR_DPS = np.column_stack([N, -N, 0.5 * N])
GYR_RAD = np.radians(GYR_DPS)
UP = np.tile([0.0, 0.0, 1.0], (200, 1))
ACTIGRAPH = (
    "--- Data File Created By ActiGraph GT3X+ date format M/d/yyyy at 50 Hz  Filter Normal ---,,\n"
    "Start Time 11:27:00,,\nStart Date 6/14/2018,,\nEpoch Period (hh:mm:ss) 00:00:{},,\n-----,,"
)
LOGGER = "time,seconds_elapsed,z,y,x"
LOGGER_TIME = (1_700_000_000 * 10**9 + N * 20_000_000, T)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in members.items():
            archive.writestr(name, "\n".join(rows))
    return content.getvalue()


def assert_walk(recording, acc_g, gyroscope=False, gravity=True):
    assert recording.rate_hz == pytest.approx(50)
    assert recording.gravity is gravity
    assert recording.channels == list(ACC + GYR if gyroscope else ACC)
    assert_allclose(recording.time_s, T, atol=1e-6)
    assert_allclose(recording.array(*ACC), acc_g, atol=1e-5)
    if gyroscope:
        assert_allclose(recording.array(*GYR), GYR_DPS, atol=1e-4)


def test_actigraph_states_its_rate_only_in_the_banner(read, lines, acc_g):
    header = ACTIGRAPH.format("00") + "\nAccelerometer X,Accelerometer Y,Accelerometer Z"
    assert_walk(read(lines(header, acc_g)), acc_g)
    assert_walk(read(lines(ACTIGRAPH.format("00"), acc_g)), acc_g)


def test_actigraph_counts_are_refused(read, lines):
    with pytest.raises(UserError, match="counts for each epoch, not acceleration"):
        read(lines(ACTIGRAPH.format("15"), N, N, N, N))


def test_axivity_has_no_header(read, lines, acc_g):
    recording = read(lines("", 1551178506 + T, acc_g))
    assert_walk(recording, acc_g)
    assert recording.origin_s == 1551178506
    assert "no header" in recording.notes[0]


def test_shimmer_has_units_in_a_row_and_two_accelerometers(read, lines, acc_g):
    names = [f"{kind}_{axis}" for kind in ("Accel_LN", "Accel_WR", "Gyro") for axis in "XYZ"]
    header = "".join(f"Shimmer_40AC_{name}_CAL;" for name in ["Timestamp_Unix", *names])
    header = f'"sep=;"\n{header}\nms;' + "m/(s^2);" * 6 + "deg/s;" * 3
    content = lines(header, 1.5e12 + 20 * N, -G * acc_g, G * acc_g, GYR_DPS, delimiter=";", end=";")
    recording = read(content)
    assert_walk(recording, acc_g, gyroscope=True)
    assert "Took the sensor 'wr' out of ln, wr" in recording.notes[0]
    assert_walk(read(content, sensor="LN"), -acc_g, gyroscope=True)
    with pytest.raises(UserError, match="not one of its sensors: ln, wr"):
        read(content, sensor="wrist")


def test_x_imu_writes_the_gyroscope_first(read, lines, acc_g):
    titles = [f"Gyroscope {a} (deg/s)" for a in "XYZ"] + [f"Accelerometer {a} (g)" for a in "XYZ"]
    content = lines(",".join(["Timestamp (us)", *titles]), 392093562 + 20000 * N, GYR_DPS, acc_g)
    assert_walk(read(content), acc_g, gyroscope=True)


def test_xsens_mt_has_a_counter_that_overflows(read, lines, acc_g):
    header = "// Sample rate: 50.0Hz\nCounter\tAcc_X\tAcc_Y\tAcc_Z\tGyr_X\tGyr_Y\tGyr_Z"
    content = lines(header, (65500 + N) % 2**16, G * acc_g, GYR_RAD, delimiter="\t", end="\t")
    assert_walk(read(content), acc_g, gyroscope=True)


def test_xsens_dot_loses_samples_and_has_no_gravity(read, lines, acc_g):
    header = "sep=,\nOutputRate:,50Hz\n\nPacketCounter,SampleTimeFine,FreeAcc_X,FreeAcc_Y,FreeAcc_Z"
    kept = N[(N % 2 == 0) | (N % 9 == 0)]
    ticks = (2**32 - 10**6 + 20000 * kept) % 2**32
    recording = read(lines(header, kept, ticks, G * (acc_g - UP)[kept]))
    assert (recording.rate_hz, recording.gravity) == (pytest.approx(50), False)
    assert_allclose(recording.time_s, T[kept], atol=1e-6)
    assert_allclose(recording.array(*ACC), (acc_g - UP)[kept], atol=1e-9)


def test_moticon_sensors_add_up_to_front_and_rear(read, lines):
    titles = [f"{side} pressure {n}[N/cm²]" for side in ("left", "right") for n in range(1, 17)]
    cells = np.tile(np.arange(1, 33), (200, 1)).astype(str)
    cells[:10, :16] = ""
    content = lines("# Size: 7\n# time\t" + "\t".join(titles), T, cells, delimiter="\t")
    recording = read(content)
    assert recording.samples.iloc[-1, 1:].to_dict() == {
        "left_front": 100,
        "left_rear": 10,
        "right_front": 228,
        "right_rear": 74,
    }
    assert recording.samples.isna().sum().tolist() == [0, 10, 10, 0, 0]
    other = read(content, front_sensors="15, 16", rear_sensors="1")
    assert other.samples.iloc[-1, 1:].tolist() == [31, 1, 63, 17]


def test_an_unknown_insole_needs_its_sensors_named(read, lines):
    content = lines("time_s,s1,s2,s3,hallux", T, N, 2 * N, 4 * N, 8 * N)
    with pytest.raises(UserError, match="-p front_sensors"):
        read(content)
    with pytest.raises(UserError, match="names '4'"):
        read(content, front_sensors="3-4", rear_sensors="1")
    with pytest.raises(UserError, match="named twice"):
        read(content, front_sensors="1-3", rear_sensors="1")
    recording = read(content, front_sensors="3,hallux", rear_sensors="1-2")
    assert_allclose(recording.array("front", "rear"), np.column_stack([12 * N, 3 * N]))


def phyphox(word="Acceleration "):
    return ["Time (s)", *(f"{word}{a} (m/s^2)" for a in "xyz"), "Absolute acceleration (m/s^2)"]


@pytest.mark.parametrize("word", ["Acceleration ", "", "Linear Acceleration "])
def test_phyphox_with_exponents_and_decimal_commas(read, acc_g, word):
    truth = acc_g - UP if "Linear" in word else acc_g
    rows = np.column_stack([T, G * truth, N])
    body = [";".join(f"{value:.9E}".replace(".", ",") for value in row) for row in rows]
    recording = read([";".join(f'"{title}"' for title in phyphox(word)), *body])
    assert_walk(recording, truth, gravity="Linear" not in word)


def test_phyphox_zip(read, lines, acc_g):
    members = {
        "Raw Data.csv": lines(",".join(phyphox()), T, G * acc_g, N),
        "meta/device.csv": ['"property","value"', '"version","1.1.11"'],
        "meta/time.csv": lines('"event","experiment time","system time"', ["A", "B"], T[:2], N[:2]),
    }
    assert_walk(read(zipped(members), "export.zip"), acc_g)


@pytest.mark.parametrize("suffix", ["xls", "xlsx"])
def test_a_workbook_with_a_sheet_for_each_sensor(read, acc_g, suffix):
    sheets = {
        "Metadata": [["property", "value"]],
        "Gyroscope": [["Time (s)", *(f"{a} (rad/s)" for a in "XYZ")], *np.c_[T, GYR_RAD].tolist()],
        "Accelerometer": [["Walk 1"], [], phyphox(), *np.c_[T, G * acc_g, N].tolist()],
    }
    book = xlwt.Workbook() if suffix == "xls" else openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if suffix == "xls" else book.create_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value) if suffix == "xls" else sheet.cell(r + 1, c + 1, value)
    book.save(content := io.BytesIO())
    assert_walk(read(content.getvalue(), f"walk.{suffix}"), acc_g, gyroscope=True)
    assert read(content.getvalue(), f"walk.{suffix}", sheet="gyroscope").channels == list(GYR)


def test_sensor_logger(read, lines, acc_g):
    def file(values):
        return lines(LOGGER, *LOGGER_TIME, values[:, ::-1])

    members = {"Accelerometer.csv": file(G * (acc_g - UP)), "Annotation.csv": []}
    assert_walk(read(members["Accelerometer.csv"], "Accelerometer.csv"), acc_g - UP, gravity=False)
    members |= {"Gravity.csv": file(G * UP), "Gyroscope.csv": file(GYR_RAD)}
    members |= {"Magnetometer.csv": file(40 * UP), "GyroscopeUncalibrated.csv": file(UP)}
    assert_walk(read(zipped(members), "walk.zip"), acc_g, gyroscope=True)
    members["TotalAcceleration.csv"] = file(-G * acc_g)
    assert_walk(read(zipped(members), "walk.zip"), -acc_g, gyroscope=True)
    with pytest.raises(UserError, match="gravity alone"):
        read(members["Gravity.csv"], "Gravity.csv")


def test_physics_toolbox_repeats_values_whenever_another_sensor_fires(read, lines, acc_g):
    time = np.column_stack([T, T + 0.003, T + 0.011]).ravel()
    held = (np.repeat(values, 3, axis=0) for values in (acc_g, G * (acc_g - UP), GYR_RAD))
    recording = read(lines("\ntime,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,", time, *held, end=","))
    assert_walk(recording, acc_g, gyroscope=True)
    assert recording.summary["samples"] == 600


def test_metawear_files_differ_in_their_unit_and_start(read, lines, acc_g):
    def file(unit, start_ms, values):
        axes = ",".join(f"{axis}-axis ({unit})" for axis in "xyz")
        header = f"epoch (ms),time (01:00),elapsed (s),{axes}"
        return lines(header, start_ms + 20 * N, ["2019-09-14T13:53:11.958"] * 200, T, values)

    members = {
        "a.csv": file("g", 1568483591958, acc_g),
        "b.csv": file("deg/s", 1568483591868, GYR_DPS),
    }
    assert_walk(read(members["a.csv"]), acc_g)
    assert read(members["b.csv"]).channels == list(GYR)
    turning = read(zipped(members), "both.zip").array("gyr_x_dps")[:, 0]
    assert_allclose(turning[:195], N[:195] + 4.5, atol=1e-4)  # 90 ms is 4.5 samples
    assert np.isnan(turning[195:]).all()


def test_an_archive_of_several_recordings_needs_a_member(read, lines, acc_g):
    header = "time_s," + ",".join(ACC)
    content = zipped({"ann/a.csv": lines(header, T, acc_g), "bo/a.csv": lines(header, T, -acc_g)})
    with pytest.raises(UserError, match=r"ann/a\.csv, bo/a\.csv\. Choose one with -p member"):
        read(content, "all.zip")
    assert_walk(read(content, "all.zip", member="bo/"), -acc_g)


def test_gzip_is_told_by_content(read, lines, acc_g):
    content = gzip.compress("\n".join(lines("time_s," + ",".join(ACC), T, acc_g)).encode())
    assert_walk(read(content, "walk.csv"), acc_g)
    assert read(content, "walk.csv.gz").name == "walk"
