"""Stamps, counters and titles that mislead, and what the signal says about them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

N = np.arange(1200)
T = N / 100
XYZ = "X (g),Y (g),Z (g)"
RANDOM = np.random.default_rng(0)
NOISE = RANDOM.normal(0, 0.003, (1200, 3))


def walk(time):
    swing = np.column_stack(
        [0.3 * np.sin(11 * time), 0.2 * np.cos(11 * time), 0.2 * np.sin(22 * time)]
    )
    return (np.array([0, 0, 1]) + swing + NOISE[: len(time)]).round(4)


WALK = walk(T)
STILL = (NOISE + np.array([0, 0, 1])).round(4)


def assert_whole(recording, values=WALK, rows=N, atol=1e-6):
    assert_array_equal(recording.array(*ACC), values[rows])
    assert recording.rate_hz == pytest.approx(100, rel=5e-3)
    assert_allclose(recording.time_s - recording.time_s[0], T[rows], atol=atol)
    assert len(recording.gaps_s) == (np.diff(rows) > 1).sum()


def arrivals(size, inner_s, delays=0.0):
    """Each packet comes when it is full, or later, and its rows are stamped one after another."""
    ready = (N // size + 1) * size / 100 + np.resize(delays, 1200 // size)[N // size]
    return (np.maximum.accumulate(ready - N * inner_s) + N * inner_s).round(3)


ARRIVALS = {
    "bursts": arrivals(12, 0.0033),
    "bursts a whole millisecond apart": arrivals(12, 0.001),
    "pairs": arrivals(2, 0.001),
    "bursts that come unsteadily": arrivals(6, 0.002, RANDOM.uniform(0, 0.02, 200)),
    "bursts that are held up": arrivals(12, 0.001, [0] * 9 + [0.3] + [0] * 10),
    "single samples that are held up": arrivals(1, 0.001, [0] * 50 + [0.15] + [0] * 49),
    "single samples that come unsteadily": arrivals(1, 0.001, RANDOM.uniform(0, 0.016, 1200)),
}


@pytest.mark.parametrize("name", ARRIVALS)
def test_stamps_of_arrival_lose_no_sample_and_make_no_gap(read, lines, name):
    assert_whole(read(lines(f"time_s,{XYZ}", ARRIVALS[name], WALK)), atol=0.02)


def test_bursts_of_a_still_sensor_and_a_burst_that_is_lost(read, lines):
    assert_whole(read(lines(f"time_s,{XYZ}", ARRIVALS["bursts"], STILL)), STILL, atol=0.02)
    rows = N[N // 12 != 40]
    content = lines(f"time_s,{XYZ}", ARRIVALS["bursts"][rows], WALK[rows])
    assert_whole(read(content), rows=rows, atol=0.02)


@pytest.mark.parametrize("values", [WALK, STILL], ids=["walking", "still"])
def test_a_sensor_that_really_pauses_keeps_its_gaps(read, lines, values):
    rows = N[N % 40 < 12]
    assert_whole(read(lines(f"time_s,{XYZ}", T[rows], values[rows])), values, rows)


@pytest.mark.parametrize(
    "numbers",
    [N * 3 // 2, N * 3, N // 4, N // 4 % 256, np.cumsum(RANDOM.integers(1, 4, 1200))],
    ids=["shared in turn", "every third", "four to a packet", "in a byte", "shared at random"],
)
def test_a_packet_number_is_no_sample_number(read, lines, numbers):
    assert_whole(read(lines(f"Packet number,{XYZ}", numbers, WALK), rate_hz=100))
    rows = N[(N < 400) | (N >= 440)]
    content = lines(f"Packet number,{XYZ}", numbers[rows], WALK[rows])
    assert_whole(read(content, rate_hz=100), rows=rows, atol=0.06)


@pytest.mark.parametrize("rows", [N[N % 3 != 2], N[(RANDOM.random(1200) > 0.3) | (N == 0)]])
def test_a_counter_of_samples_shows_what_was_lost(read, lines, rows):
    assert_whole(read(lines(f"Packet number,{XYZ}", rows, WALK[rows]), rate_hz=100), rows=rows)


@pytest.mark.parametrize(
    ("unit", "ticks"),
    [
        ("ms", (60_000 + 10 * N) % 2**16),
        ("ms", (30_000 + 10 * N + 2**15) % 2**16 - 2**15),
        ("s", (60_000 + 10 * N) % 2**16 / 1000),
        ("us", (16 * 10**6 + 10_000 * N) % 2**24),
        ("1/25600 s", 256 * N % 2**16),
    ],
    ids=["16 bits", "signed", "in seconds", "24 bits", "several times"],
)
def test_a_short_clock_runs_on(read, lines, unit, ticks):
    recording = read(lines(f"time ({unit}),{XYZ}", ticks, WALK))
    assert_whole(recording)
    assert "overflows" in recording.notes[0]


def test_a_clock_that_starts_again_near_an_overflow_is_still_refused(read, lines):
    with pytest.raises(UserError, match="starts again"):
        read(lines(f"time (ms),{XYZ}", N % 600 * 100, WALK))


@pytest.mark.parametrize(
    "stamp",
    [
        lambda s, ms: f"2025-3-4 9:30:{s}:{ms}",
        lambda s, ms: f"2025-03-04 09:30:{s:02}.{ms}",
        lambda s, ms: f"09:30:{s:02}:{ms // 10:02}",
        lambda s, ms: (
            f"2025-03-04T09:30:{s:02}.{ms:03}".rstrip("0").rstrip(".")
            if ms
            else f"2025-03-04T09:30:{s:02}"
        ),
    ],
    ids=["unpadded", "unpadded after a point", "hundredths", "without trailing zeros"],
)
def test_the_last_part_of_a_time_is_read_so_that_time_runs_evenly(read, lines, stamp):
    stamps = [stamp(*divmod(10 * n, 1000)) for n in N]
    recording = read(lines(f"time,{XYZ}", stamps, WALK))
    assert_whole(recording)
    assert not any("Sorted" in note for note in recording.notes)


def in_turns(first, second, size=1):
    pairs = np.stack([np.reshape(one, (1200 // size, size, -1)) for one in (first, second)], axis=1)
    return pairs.reshape(2400, -1)


@pytest.mark.parametrize(
    ("title", "names", "later_s", "size"),
    [
        ("MAC", ("02:00:00:00:00:01", "02:00:00:00:00:02"), 0, 1),
        ("Gerät", ("a", "b"), 0, 10),
        ("unit no", (7, 9), 0.005, 1),
    ],
)
def test_two_sensors_are_not_merged_whatever_their_column_is_called(
    read, lines, title, names, later_s, size
):
    labels = in_turns([names[0]] * 1200, [names[1]] * 1200, size)
    time, values = in_turns(T, T + later_s, size), in_turns(WALK, WALK[:, ::-1], size)
    content = lines(f"time_s,{title},{XYZ}", time, labels, values)
    with pytest.raises(UserError, match=f"column {title} .* -p only_rows"):
        read(content)
    assert_whole(read(content, only_rows=f"{title}={names[0]}"))


def test_two_sensors_without_a_column_are_not_merged(read, lines):
    with pytest.raises(UserError, match="2 sensors in turn"):
        read(lines(f"time_s,{XYZ}", in_turns(T, T), in_turns(WALK, WALK[:, ::-1])))


@pytest.mark.parametrize("column", [N % 4, np.where(N % 57 < 30, "stance", "swing"), N % 2])
def test_other_columns_that_take_turns_are_no_sensors(read, lines, column):
    assert_whole(read(lines(f"time_s,slot,{XYZ}", N // 4 / 25, column, WALK)))


@pytest.mark.parametrize("name", ["Magnetometer {}", "Compass {}", "B_{}", "磁場{}"])
def test_a_field_in_gauss_is_not_acceleration(read, lines, name):
    titles = [f"{name.format(a)} (G)" for a in "XYZ"] + [f"Accelerometer {a} (g)" for a in "XYZ"]
    assert_whole(read(lines(",".join(["time_s", *titles]), T, 0.5 * STILL, WALK)))


def test_gravity_tells_which_of_two_unnamed_sensors_is_the_accelerometer(read, lines):
    titles = [f"{sensor} {a} (G)" for sensor in ("hmc", "mpu") for a in "XYZ"]
    assert_whole(read(lines(",".join(["time_s", *titles]), T, 0.5 * STILL, WALK)))
    with pytest.raises(UserError, match="None of its columns"):
        read(lines("time_s,X (G),Y (G),Z (G)", T, 0.5 * STILL), "Magnetometer.csv")


@pytest.mark.parametrize("name", ["As{}(°/s)", "Rate{} [dps]", "omega_{}_dps"])
def test_a_gyroscope_is_known_by_its_unit(read, lines, name):
    titles = ",".join(name.format(axis) for axis in "XYZ")
    assert_array_equal(read(lines(f"time_s,{XYZ},{titles}", T, WALK, STILL)).array(*GYR), STILL)


def test_the_titles_of_a_track_that_was_turned_into_a_table(read, lines):
    content = lines("time_s,DistanceMeters,AltitudeMeters,HeartRateBpm", N, N, N, 80 + 0 * N)
    assert read(content).channels == ["distance_m", "elevation_m", "heart_rate_bpm"]


def test_text_that_is_padded_with_nuls(read, lines):
    pad = "\0" * 101
    rows = lines(f"Name,{pad}\nNotes,{pad}\ntime_s,{XYZ}\0\0\0", T, WALK)
    assert_whole(read("\n".join(rows) + "\n" + 50 * pad))
    assert_whole(read([f"{row:\0<64}" for row in rows]))
    with pytest.raises(UserError, match="empty"):
        read(50 * pad)
    rows[103] = "1.0,0.1\0\0\0\0" + "23,0.1,1.0"  # lost characters are not closed up
    assert np.isnan(read(rows).samples[ACC[0]][100])


@pytest.mark.parametrize(
    "header",
    [
        ",Acc X,Acc Y,Acc Z\nTime (s),g,g,g",
        "Time (s),Accelerometer (g),,\n,X,Y,Z",
        "Time,Acc,Acc,Acc\n,X,Y,Z\ns,g,g,g",
    ],
)
def test_a_header_of_two_rows(read, lines, header):
    recording = read(lines(header, T, WALK))
    assert_whole(recording)
    assert recording.notes == ()


def test_an_insoles_names_above_its_time_and_units(read, lines):
    header = ",P7-L::heel,P7-L::forefoot,P7-L,,P8-R::forefoot,P8-R::heel,P8-R\n"
    header += ",".join(["Time[secs]", *["Force[N]"] * 3] * 2)
    feet = read(lines(header, T, N, 2 * N, 3 * N, T, 4 * N, 5 * N, 9 * N)).samples.iloc[1].to_dict()
    assert feet == {
        "time_s": 0.01,
        "left_rear": 1,
        "left_front": 2,
        "right_front": 4,
        "right_rear": 5,
    }


@pytest.mark.parametrize("header", ["Axis1,Axis2,Axis3,Steps", "Actiwatch Export File\na,b,c,d"])
def test_epoch_counts_are_refused_as_counts(read, lines, header):
    with pytest.raises(UserError, match="counts for each epoch"):
        read(lines(header, N, N, N, N))
