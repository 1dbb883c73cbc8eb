"""Tracks that mislead. They go due north at 1.4 m/s, unless a test says otherwise."""

import struct

import numpy as np
import pytest
from fitdecode.utils import compute_crc
from numpy.testing import assert_allclose
from pytest import approx

from analysis.data.inspection import describe

S = np.arange(200)
WALK_M = 1.4 * S
M_PER_DEGREE = 111_195.08


def stamp(second):
    return f"2024-05-01T10:{second // 60:02}:{second % 60:02}Z"


def gpx(north_m, more="", sport=""):
    points = (
        f'<trkpt lat="{10 + m / M_PER_DEGREE:.9f}" lon="20"><time>{stamp(s)}</time>{more}</trkpt>'
        for s, m in enumerate(north_m)
    )
    return f"<gpx><trk><type>{sport}</type><trkseg>{''.join(points)}</trkseg></trk></gpx>"


def tcx(distance_m, north_m=None, sport="Other", more="", lap=""):
    def point(s):
        place = ""
        if north_m is not None:
            place = f"<LatitudeDegrees>{10 + north_m[s] / M_PER_DEGREE:.9f}</LatitudeDegrees>"
            place = f"<Position>{place}<LongitudeDegrees>20</LongitudeDegrees></Position>"
        distance = f"<DistanceMeters>{distance_m[s]:.3f}</DistanceMeters>"
        return f"<Trackpoint><Time>{stamp(s)}</Time>{place}{distance}{more}</Trackpoint>"

    body = f"<Lap>{lap}<Track>{''.join(map(point, S))}</Track></Lap>"
    body = f'<Activity Sport="{sport}">{body}</Activity>'
    return f"<TrainingCenterDatabase>{body}</TrainingCenterDatabase>"


def fit(more):
    body = struct.pack("<BBBHB", 0x40, 0, 0, 20, 2) + bytes([253, 4, 134, 5, 4, 134])
    body += b"".join(struct.pack("<BII", 0, 10**9 + s, 140 * s) for s in S) + more
    content = struct.pack("<BBHI4s", 12, 16, 2100, len(body), b".FIT") + body
    return content + struct.pack("<H", compute_crc(content))


def said(recording):
    return " ".join(recording.notes)


@pytest.mark.parametrize("stray", [[100], [100, 101, 102], [40, 90, 150]])
@pytest.mark.parametrize("off_m", [60, -50_000])
def test_a_fix_that_nobody_could_reach_is_left_out(read, stray, off_m):
    recording = read(gpx(WALK_M + off_m * np.isin(S, stray)))
    assert_allclose(recording.samples["distance_m"], WALK_M, atol=0.01)
    assert f"position of {len(stray)} point" in said(recording)


@pytest.mark.parametrize(("moved", "lost_m"), [(S < 3, 4.2), (S >= 100, 1.4)])
def test_a_first_fix_far_away_and_a_leap_that_lasts_are_no_distance(read, moved, lost_m):
    assert describe(read(gpx(WALK_M + 900 * moved)))["distance_m"] == approx(
        278.6 - lost_m, abs=0.01
    )


@pytest.mark.parametrize("speed_mps", [1.4, 25])
def test_scatter_and_speed_are_no_bad_fixes(read, speed_mps):
    north_m = speed_mps * S + np.random.default_rng(0).normal(0, 3, 200)
    recording = read(gpx(north_m))
    assert describe(recording)["distance_m"] == approx(np.abs(np.diff(north_m)).sum(), rel=1e-4)
    assert "Left" not in said(recording)


@pytest.mark.parametrize(
    ("written", "total_m", "note"),
    [
        (1.4 * (S % 120), 1.4 * 198, "started again 1 time"),
        (1.4 * (S % 50 + 1), 1.4 * 199, "started again 3 times"),
        (np.where((S > 80) & (S < 84), 0, WALK_M), 1.4 * 199, "missing from 3 points"),
        (np.where(S == 80, 9000, WALK_M), 1.4 * 197, "impossible leap"),
    ],
    ids=["two activities", "each lap", "zeros for a while", "a leap"],
)
def test_a_distance_that_starts_again_is_added_up(read, written, total_m, note):
    recording = read(tcx(written))
    assert describe(recording)["distance_m"] == approx(total_m)
    assert recording.samples["distance_m"].is_monotonic_increasing and note in said(recording)


def test_a_distance_or_a_speed_that_never_moves_is_not_believed(read):
    recording = read(tcx(0 * S, WALK_M, more="<Speed>0</Speed>"))
    assert recording.channels == ["distance_m"] and "never moves" in said(recording)
    assert_allclose(recording.samples["distance_m"], WALK_M, atol=0.01)
    assert read(tcx(0 * S, more="<Speed>1.4</Speed>")).channels == ["speed_mps"]
    assert describe(read(tcx(0 * S, 0 * S)))["distance_m"] == 0  # someone who stands still


@pytest.mark.parametrize(
    ("start", "point", "end", "total_m"),
    [
        ("<rte>", "rtept", "</rte>", 200),
        ("<trk><trkseg>", "trkpt", "</trkseg></trk>", 200),
        ("<trkseg>", "trkpt", "</trkseg>", 5100),
    ],
    ids=["routes", "tracks", "the legs of one"],
)
def test_the_way_between_two_routes_is_no_part_of_either(read, start, point, end, total_m):
    def route(from_m):
        points = (
            f'<{point} lat="{10 + m / M_PER_DEGREE:.9f}" lon="20"><ele>{m / 10}</ele></{point}>'
            for m in range(from_m, from_m + 101, 10)
        )
        return start + "".join(points) + end

    samples = read(f"<gpx>{route(0)}{route(5000)}</gpx>").samples
    assert samples.iloc[-1].tolist() == approx([total_m, total_m / 10], abs=0.01)


def test_a_straps_packed_beats_are_the_heart_rate(read):
    beat_s = 0.75 * np.arange(1, 281)
    ticks, bpm = (5_000_000 + 1024 * beat_s).astype(int), (70 + beat_s / 3).round().astype(int)
    more = struct.pack("<BBBHB", 0x41, 0, 0, 132, 3) + bytes([253, 4, 134, 9, 4, 134, 6, 1, 2])
    more += struct.pack("<BIIB", 1, 10**9, 5_000_000, 70)
    more += struct.pack("<BBBHB", 0x42, 0, 0, 132, 2) + bytes([6, 8, 2, 10, 12, 13])
    for eight, rates in zip(ticks.reshape(-1, 8), bpm.reshape(-1, 8), strict=True):
        bits = sum(int(tick) % 4096 << 12 * place for place, tick in enumerate(eight))
        more += bytes([2, *rates]) + bits.to_bytes(12, "little")
    recording = read(fit(more))
    assert_allclose(recording.samples["heart_rate_bpm"], 70 + S / 3, atol=0.51)
    assert "strap" in said(recording)


def test_a_heart_rate_that_is_only_a_mean_is_pointed_out(read):
    recording = read(
        tcx(WALK_M, lap="<AverageHeartRateBpm><Value>99</Value></AverageHeartRateBpm>")
    )
    assert recording.channels == ["distance_m"] and "only as means" in said(recording)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (tcx(WALK_M, sport="Biking", more="<Cadence>80</Cadence>"), "cycling, not walking"),
        (gpx(WALK_M, sport="Ann's open_water_swimming"), "swimming, not walking"),
        (fit(struct.pack("<BBBHB", 0x41, 0, 0, 12, 1) + bytes([0, 1, 0, 1, 5])), "swimming, not"),
        (gpx(7 * S), "7.0 m/s it is faster than a walk"),
    ],
    ids=["tcx", "gpx", "fit", "unstated"],
)
def test_another_sport_does_not_pass_as_a_walk(read, content, note):
    recording = read(content)
    assert note in said(recording) and "Ann" not in said(recording)
    assert recording.channels == ["distance_m"]
    assert "walk" not in said(read(gpx(WALK_M, sport="hiking")))


@pytest.mark.parametrize(
    ("speed_mps", "written", "steps"),
    [
        (1.3, 105, 105),
        (0.7, 80, 80),
        (1.3, 53, 106),
        (1.9, 66, 132),
        (3, 85, 170),
        (3, 170, 170),
        (5.5, 105, 210),
    ],
)
def test_the_speed_tells_steps_from_strides(read, speed_mps, written, steps):
    assert set(read(gpx(speed_mps * S, f"<cad>{written}</cad>")).samples["cadence_spm"]) == {steps}
