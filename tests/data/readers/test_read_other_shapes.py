"""Files as other apps, loggers and spreadsheets write them: read right, or asked about."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.readers.parsing import cells
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

G = 9.80665
N = np.arange(200)
T = N / 50
UNIX_MS = 1709632800000 + 20 * N
A = np.column_stack([0.3 * np.sin(4 * np.pi * T), 0.1 * np.cos(4 * np.pi * T), 1 + N / 1e4]).round(
    4
)
COUNTS = (A * 2048).round().astype(int)
XYZ_G = "X (g),Y (g),Z (g)"


def clock(form, seconds=T, start=datetime(2024, 3, 5, 10)):
    return [(start + timedelta(seconds=float(second))).strftime(form) for second in seconds]


def same(cell):
    return [cell] * 200


#: Each is a header and columns that hold A at 50 Hz.
READABLE = {
    "Polar Sensor Logger": (
        "Phone timestamp,sensor timestamp [ns],X [mg],Y [mg],Z [mg]",
        [clock("%Y-%m-%dT%H:%M:%S"), 599616 * 10**12 + 20_000_000 * N, 1000 * A],
    ),
    "AndroSensor": (
        ",".join(
            f"{kind} {a} (m/s²)" for kind in ("LINEAR ACCELERATION", "ACCELEROMETER") for a in "XYZ"
        )
        + ",Time since start in ms",
        [0 * A, G * A, 20 * N],
    ),
    "WitMotion, with a clock that was never set": (
        "Time,Device name,Chip Time(),AccX(g),AccY(g),AccZ(g)",
        [clock("%H:%M:%S.%f", N // 4 * 0.08), same("WT901"), same("2015-1-1 0:0:0:0"), A],
    ),
    "GENEActiv": (
        "Device Type,GENEActiv\n\nSensor type,MEMS accelerometer x-axis\nUnits,g\n",
        [clock("%Y-%m-%d %H:%M:%S:%f"), A, same("0,0,25.1")],
    ),
    "ROS": (
        "%time," + ",".join(f"field.linear_acceleration.{a}" for a in "xyz"),
        [UNIX_MS * 10**6, G * A],
    ),
    "Delsys": (
        ",".join(f"X[s],Trigno 1: Acc 1.{a} [g]" for a in "XYZ"),
        [T, A[:, 0], T, A[:, 1], T, A[:, 2]],
    ),
    "pandas": (",time,ax,ay,az", [N, clock("0 days 00:%M:%S.%f"), A]),
    "R": ('"time","x","y","z"', [[f'"{n + 1}"' for n in N], T, A]),
    "a header of two rows": (
        ",Gyroscope (deg/s),,,Accelerometer (m/s2),,\nTime (s),X,Y,Z,X,Y,Z",
        [T, A, G * A],
    ),
    "a summary above": (
        f"Date,Time,Distance (m),Speed (m/s),HR\n2024-03-05,10:00,5,1.2,80\nTime (s),{XYZ_G}",
        [T, A],
    ),
    "hundredths of a second": (f"Time (1/100 s),{XYZ_G}", [2 * N, A]),
    "axes in different units": ("time_s,X (m/s2),Y (gal),Z (g)", [T, A * [G, 100 * G, 1]]),
    "a label that changes": (f"time_s,type,{XYZ_G}", [T, np.repeat(["sit", "walk"], 100), A]),
}
#: Each has the message that it gets, and the parameters that settle it.
ASKED = {
    "Gulf Coast Data Concepts": (
        ";SampleRate, 50,Hz\n;Headers, time,Ax,Ay,Az",
        [T, COUNTS],
        "raw counts.* -p acc_unit",
        {"acc_unit": "1/2048 g"},
    ),
    "OpenLog Artemis": (
        "rtcDate,rtcTime,aX,aY,aZ",
        [clock("%m/%d/%Y"), clock("%H:%M:%S.%f"), 1000 * A],
        "-p acc_unit",
        {"acc_unit": "mg"},
    ),
    "an Arduino's MPU-6050": (
        "millis,AcX,AcY,AcZ",
        [20 * N, 8 * COUNTS],
        "raw counts.* -p acc_unit",
        {"acc_unit": "1/16384 g"},
    ),
    "WISDM": (
        "",
        [same("33,Jogging"), 20_000_000 * N, G * A[:, :2], [f"{z};" for z in G * A[:, 2]]],
        "no header.* -p columns",
        {"columns": "-,-,time,x,y,z"},
    ),
    "ticks": (
        f"Time (ticks),{XYZ_G}",
        [T * 32768, A],
        "-p time_unit",
        {"time_unit": "1/32768 s"},
    ),
    "a spreadsheet's dates": (
        f"Time,{XYZ_G}",
        [45356.4 + T / 86400, A],
        "-p time_unit .*spreadsheet",
        {"time_unit": "d"},
    ),
    "Unix time saved by a spreadsheet": (
        f"timestamp,{XYZ_G}",
        [[f"{stamp:.5E}" for stamp in UNIX_MS], A],
        r"rounded to 1\.70963E\+12.* -p columns 1=- and give -p rate_hz",
        {"columns": "1=-", "rate_hz": 50},
    ),
    "a point between thousands": (
        f"Time (ms),{XYZ_G}",
        [[f"{ms:,}".replace(",", ".") for ms in 20 * N], A],
        "between thousands.* -p rate_hz",
        {"columns": "1=-", "rate_hz": 50},
    ),
    "intervals for times": (
        f"Time (ms),{XYZ_G}",
        [19 + N % 3, A],
        "as intervals do.* -p rate_hz",
        {"columns": "1=-", "rate_hz": 50},
    ),
    "a column without a title": (
        f"Time (s),{XYZ_G}",
        [N, T, A],
        "5 cells under a header of 4.* -p columns",
        {"columns": "-,time_s,x,y,z"},
    ),
    "a clock for each sensor": (
        "Gyro time (s),gx (dps),gy (dps),gz (dps),Acc time (s),ax,ay,az",
        [T / 2, A, T, A],
        "time columns of their own.* -p columns",
        {"columns": "-,-,-,-,time_s,ax,ay,az"},
    ),
    "anatomical axes": (
        "Time (s),AccAP,AccML,AccV",
        [T, A],
        r"AccV\. Name them with -p columns",
        {"columns": "AccAP=x,AccML=y,AccV=z"},
    ),
}


def assert_walk(recording):
    assert (recording.rate_hz, recording.gravity) == (pytest.approx(50, rel=1e-4), True)
    assert_allclose(recording.time_s, T, atol=1e-4)
    assert_allclose(recording.array(*ACC), A, atol=3e-4)


@pytest.mark.parametrize("name", READABLE)
def test_it_is_read_as_it_is(read, lines, name):
    header, columns = READABLE[name]
    assert_walk(read(lines(header, *columns)))


@pytest.mark.parametrize("name", ASKED)
def test_it_is_read_with_the_parameter_that_its_message_names(read, lines, name):
    header, columns, message, options = ASKED[name]
    with pytest.raises(UserError, match=message):
        read(lines(header, *columns))
    assert_walk(read(lines(header, *columns), **options))


def test_empaticas_first_rows_are_no_samples(read, lines):
    header = "\n".join(", ".join([f"{value:.6f}"] * 3) for value in (1709632800, 50))
    assert_walk(read(lines(header, 64 * A)))


@pytest.mark.parametrize(
    "header", ["Time (s) X Y Z Temp", "Time in s   Acc X   Acc Y   Acc Z   Temp"]
)
def test_titles_with_spaces_above_columns_between_spaces(read, lines, header):
    assert_walk(read(lines(header, T, A, same(25), delimiter="  ")))


@pytest.mark.parametrize("at_once_bytes", [0, 10**8])
@pytest.mark.parametrize("title", ["sensor", "Device name", "type"])
def test_rows_of_two_sensors_are_not_mixed(read, lines, monkeypatch, title, at_once_bytes):
    monkeypatch.setattr(cells, "AT_ONCE_BYTES", at_once_bytes)
    monkeypatch.setattr(cells, "BLOCK_CHARACTERS", 5000)
    rows = zip(lines("", T, same("ACC"), A), lines("", T, same("GYRO"), N, N, N), strict=True)
    content = [f"time_s,{title},x,y,z", *(row for pair in rows for row in pair)]
    with pytest.raises(UserError, match=f"ACC, GYRO.* -p only_rows '{title}=ACC'"):
        read(content)
    assert_walk(read(content, only_rows=f"{title}=acc"))
    assert_array_equal(read(content, only_rows="2=GYRO", gyr_unit="dps").array(*GYR)[:, 0], N)
    for wrong, cause in [("2=MAG", "one of: ACC, GYRO"), ("ACC", "pairs"), ("x=1", "of samples")]:
        with pytest.raises(UserError, match=cause):
            read(content, only_rows=wrong)


def test_people_one_below_the_other_are_not_joined(read, lines):
    content = lines(f"Subject,{XYZ_G}", np.repeat([1, 2], 200), np.r_[-A, A])
    with pytest.raises(UserError, match="-p only_rows 'Subject=1'"):
        read(content, rate_hz=50)
    assert_walk(read(content, rate_hz=50, only_rows="subject=2"))
    assert len(read(content, rate_hz=50, columns="1=-")) == 400


def test_two_feet_under_the_same_titles_are_not_added_up(read, lines):
    rows = lines("Time (s),Heel,Toe,Heel,Toe", T, N, 2 * N, 3 * N, 4 * N)
    with pytest.raises(UserError, match=r"several columns named Heel.* -p columns"):
        read(rows)
    feet = read([",Left,,Right,", *rows]).samples.iloc[1, 1:].to_dict()
    assert feet == {"left_rear": 1, "left_front": 2, "right_rear": 3, "right_front": 4}


def test_hours_and_minutes_are_not_taken_for_minutes_and_seconds(read, lines):
    content = lines("Time,HR", clock("%H:%M", 60 * N), same(80))
    with pytest.raises(UserError, match="-p time_unit min or -p time_unit s"):
        read(content)
    assert read(content, time_unit="min").time_s[-1] == 199 * 60
    assert read(content, time_unit="s").time_s[-1] == 199


@pytest.mark.parametrize(
    ("stamps", "note"),
    [
        (clock("%H%M%S", N), "hhmmss"),
        (clock("%Y-%m-%d %H:%M:%S", N - 100 + 3600 * (N < 100)), "went back an hour at row 101"),
        (np.where(N == 70, 0, 1709632800 + N), "Dropped 1 row stamped over a year"),
    ],
    ids=["a GPS logger's clock", "the end of summer time", "a stamp of zero"],
)
def test_a_clock_that_leaps_while_time_runs_on(read, lines, stamps, note):
    recording = read(lines("Time,HR", stamps, 50 + N))
    assert_allclose(recording.samples, np.c_[N, 50 + N])
    assert note in " ".join(recording.notes)


@pytest.mark.parametrize(("title", "mark"), [("front", -9999), ("hr", 255), ("hr", 0)])
def test_a_loggers_mark_for_no_value_is_lost(read, lines, title, mark):
    recording = read(lines(f"time_s,rear,{title}", T, N, np.where(N == 7, mark, 80)))
    assert np.flatnonzero(recording.samples.iloc[:, 2].isna()).tolist() == [7]
    assert f"Took {mark} in" in recording.notes[0]


def test_a_value_that_only_looks_like_a_mark_is_kept(read, lines):
    recording = read(lines("time_s,x (mg),y (mg),z (mg)", T, 0 * N, 0 * N, -999 + N % 5))
    assert recording.notes == () and recording.samples["acc_z_g"].min() == pytest.approx(-0.999)


def test_degrees_under_a_header_of_radians_are_refused(read, lines):
    content = lines("time_s,gx (rad/s),gy (rad/s),gz (rad/s)", T, N, N, N)
    with pytest.raises(UserError, match="-p gyr_unit"):
        read(content)
    assert_array_equal(read(content, gyr_unit="deg/s").array(*GYR)[:, 0], N)
