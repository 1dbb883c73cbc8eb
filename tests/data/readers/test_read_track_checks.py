"""A track's channels against each other. It goes due north at 1.4 m/s, up a slope of 5%."""

import struct

import numpy as np
import pytest
from fitdecode.utils import compute_crc
from numpy.testing import assert_allclose
from pytest import approx

from analysis.data.readers.tracks import fit_points, fit_track
from analysis.data.readers.tracks.log import Log

S = np.arange(200)
WALK_M = 1.4 * S
NORTH = 10 + WALK_M / 111_195.08
SLOPE_M = 600 + 0.05 * WALK_M
RANDOM = np.random.default_rng(0)


def gpx(seconds=S, north=NORTH, sport="", **tags):
    def point(n):
        cells = "".join(f"<{tag}>{np.resize(one, 200)[n]}</{tag}>" for tag, one in tags.items())
        if np.isfinite(seconds[n]):
            cells += f"<time>{np.datetime64('2024-05-01T10:00:00') + int(seconds[n])}Z</time>"
        return f'<trkpt lat="{north[n]:.9f}" lon="20">{cells}</trkpt>'

    return f"<gpx><trk><type>{sport}</type><trkseg>{''.join(map(point, S))}</trkseg></trk></gpx>"


def said(recording):
    return " ".join(recording.notes)


@pytest.mark.parametrize("lost", [S % 50 == 7, S < 40, S > 150, (S > 20) & (S < 160)])
@pytest.mark.parametrize("seconds", [S, np.nan * S], ids=["a walk", "a route"])
def test_an_elevation_of_zero_without_a_fix_is_lost(read, lost, seconds):
    track = read(gpx(seconds, ele=np.where(lost, 0, SLOPE_M)))
    known = track.samples.dropna()
    assert_allclose(known["elevation_m"], 600 + 0.05 * known["distance_m"], atol=0.01)
    assert len(known) >= (~lost).sum() and f"elevation of 0 as lost in {lost.sum()} " in said(track)


@pytest.mark.parametrize(
    "height_m",
    [
        np.maximum(0, 0.2 * (S - 100)),
        0 * S,
        RANDOM.normal(0, 2, 200).round(),
        SLOPE_M + 15 * (S % 9 == 0),
    ],
    ids=["from the shore", "level", "noise about the sea", "scatter"],
)
def test_an_elevation_that_a_body_can_follow_is_kept(read, height_m):
    track = read(gpx(ele=height_m))
    assert_allclose(track.samples["elevation_m"], height_m)
    assert "elevation" not in said(track)


@pytest.mark.parametrize(
    ("off", "note"), [((S > 90) & (S < 94), "elevation of 3 points"), (S < 60, "1 impossible leap")]
)
def test_a_spike_and_a_recalibration_are_no_climb(read, off, note):
    track = read(gpx(ele=SLOPE_M - 120 * off))
    assert_allclose(track.samples["elevation_m"], SLOPE_M, atol=0.1)
    assert note in said(track)


@pytest.mark.parametrize(("unit", "written"), [("km/h", 5.04), ("mph", 3.1317), ("knots", 2.7214)])
def test_the_positions_show_the_unit_of_the_speed(read, unit, written):
    track = read(gpx(speed=written))
    assert_allclose(track.samples["speed_mps"], 1.4, rtol=1e-4)
    assert f"taken as {unit}" in said(track)
    insisted = read(gpx(speed=written), speed_unit="m/s")
    assert_allclose(insisted.samples["speed_mps"], written)
    assert "times what its distance gives" in said(insisted)


def test_scattered_fixes_do_not_change_a_speed(read):
    track = read(gpx(north=NORTH + RANDOM.normal(0, 2, 200) / 111_195, speed=1.4))
    assert set(track.samples["speed_mps"]) == {1.4} and "speed" not in said(track)


def test_a_speed_of_minus_one_is_unknown(read, lines):
    speed = np.where(S % 50 == 9, -1, 1.4)
    for content in (gpx(speed=speed), lines("time_s,speed (m/s)", S, speed)):
        assert_allclose(read(content).samples["speed_mps"], 1.4)
    signed = np.sin(S / 9).round(3)
    assert_allclose(read(lines("time_s,velocity (m/s)", S, signed)).samples["speed_mps"], signed)


def test_unsteady_stamps_do_not_reorder_the_path(read):
    track = read(gpx(np.clip(S + RANDOM.integers(-3, 4, 200), 0, 199)))
    assert track.summary["distance_m"] == approx(278.6, abs=0.01)
    assert_allclose(np.diff(track.samples["distance_m"]), 1.4, atol=0.35)


def test_points_that_were_written_out_of_order_are_still_sorted(read):
    order = np.r_[0:50, 53, 50:53, 54:200]
    assert_allclose(read(gpx(order, NORTH[order])).samples["distance_m"], WALK_M, atol=0.01)
    assert_allclose(read(gpx(S[::-1], NORTH[::-1])).samples["distance_m"], WALK_M, atol=0.01)


@pytest.mark.parametrize("seconds", [np.where(S % 70, np.nan, S), 0 * S, np.where(S, np.nan, 0)])
def test_a_route_with_stray_times_is_a_route(read, seconds):
    route = read(gpx(seconds, ele=SLOPE_M))
    assert_allclose(route.samples, np.c_[WALK_M, SLOPE_M], atol=0.01)
    assert "planned route" in said(route) and "start" not in route.meta


def test_a_walk_with_few_times_is_still_a_walk(read):
    walk = read(gpx(np.where((S % 10 == 0) | (S == 199), S, np.nan), ele=SLOPE_M, hr=90))
    assert_allclose(walk.samples[["time_s", "distance_m"]], np.c_[S, WALK_M], atol=0.01)


@pytest.mark.parametrize("name", ["bpm", "hrm_heartrate", "PolarHeartRate", "strap_heart_rate_bpm"])
def test_a_heart_rate_is_known_under_other_names(read, lines, name):
    for content in (
        gpx(**{name: 90 + S % 5}),
        lines(f"time_s,distance_m,{name}", S, S, 90 + S % 5),
    ):
        assert_allclose(read(content).samples["heart_rate_bpm"], 90 + S % 5)


@pytest.mark.parametrize("name", ["max_heart_rate", "restingHeartRate", "heart_rate_zone", "power"])
def test_what_is_not_read_is_named(read, lines, name):
    for content in (gpx(**{name: 90}), lines(f"time (s),distance_m,{name}", S, S, 90 + 0 * S)):
        track = read(content)
        assert (
            track.channels == ["distance_m"] and f"not used: {name.lower()}" in said(track).lower()
        )


def test_a_height_is_the_elevation_only_beside_positions(read, lines):
    track = read(lines("Time (s),Latitude,Longitude,Height (m)", S, NORTH, 20 + 0 * S, SLOPE_M))
    assert_allclose(track.samples["elevation_m"], SLOPE_M)
    assert read(lines("Time (s),hr,Height (m)", S, 90 + 0 * S, 1.8 + 0 * S)).channels == [
        "heart_rate_bpm"
    ]


@pytest.mark.parametrize(
    ("stated", "sport"),
    [
        ("Hiking", "hiking"),
        ("9", "running"),
        ("Ann's walk", "walking"),
        ("Other", None),
        ("", None),
    ],
)
def test_a_track_says_its_sport_and_its_start(read, stated, sport):
    meta = read(gpx(sport=stated)).meta
    assert (meta.get("sport"), meta["start"]) == (sport, "2024-05-01T10:00:00Z")


def fit(order, developer=b""):
    """Points with a lost heart rate, a list and a temperature, a pause, and the sport."""

    def define(local, message, *fields, more=b""):
        head = struct.pack(
            f"{order}BBBHB",
            0x40 | local | 0x20 * bool(more),
            0,
            order == ">",
            message,
            len(fields) // 3,
        )
        return head + bytes(fields) + more

    body = define(1, 12, 0, 1, 0) + bytes([1, 17]) + define(2, 21, 0, 1, 0, 1, 1, 0)
    if developer:
        body += define(3, 207, 3, 1, 2) + bytes([3, 0])
        body += define(3, 206, 0, 1, 2, 1, 1, 2, 2, 1, 2, 3, 16, 7)
        body += bytes([3, 0, 0, 2]) + developer.ljust(16, b"\0")
    fields = (253, 4, 134, 5, 4, 134, 2, 2, 132, 3, 1, 2, 17, 2, 2, 13, 1, 1)
    body += define(0, 20, *fields, more=bytes([1, 0, 1, 0]) * bool(developer))
    for s in S:
        body += bytes([2, 0, 0]) * int(s == 100)
        values = 10**9 + s + 3 * (s >= 100), 140 * s, 5500 + s, 255 if s == 50 else 90, 1, 2, -5
        body += struct.pack(f"{order}BIIHBBBb", 0, *values) + bytes([60]) * bool(developer)
    content = struct.pack("<BBHI4s", 12, 16, 2100, len(body), b".FIT") + body
    return content + struct.pack("<H", compute_crc(content))


@pytest.mark.parametrize(("order", "developer"), [("<", b""), (">", b""), ("<", b"Form Power")])
def test_a_fit_files_points_are_unpacked_as_fitdecode_decodes_them(
    read, monkeypatch, order, developer
):
    content = fit(order, developer)
    assert fit_points.split_off_points(content, Log())
    quick = read(content)
    assert_allclose(quick.samples.iloc[:, 1:], np.c_[WALK_M, 600 + S / 5, 90 + 0 * S])
    assert quick.gaps_s == approx([3]) and "speed_1s, temperature" in said(quick)
    assert quick.meta == {"start": "2021-09-08T01:46:40Z", "sport": "hiking"}
    monkeypatch.setattr(fit_track, "split_off_points", lambda *_: None)
    plain = read(content)
    assert quick.samples.equals(plain.samples) and quick.notes == plain.notes


def test_a_developers_field_may_stand_in_for_a_missing_one(read):
    assert set(read(fit("<", b"cadence")).samples["cadence_spm"]) == {120}
