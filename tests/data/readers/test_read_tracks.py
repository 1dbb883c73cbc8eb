"""Walks and routes. They go due north, where 0.00001° is 1.112 m."""

import json
import struct

import numpy as np
import pytest
from fitdecode.utils import compute_crc
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from analysis.data.inspection import describe
from analysis.errors import UserError

STEP_M = 1.111951
SPARSE = [0, 1, 4, 10, 17, 20, 55, 60]


def stamp(second):
    return f"2024-05-01T10:{second // 60:02}:{second % 60:02}Z"


def gpx(*segments, prefix="gpxtpx", timed=True):
    def point(s):
        time = f"<time>{stamp(s)}</time>" * timed
        more = f"<{prefix}:hr>{80 + s}</{prefix}:hr><{prefix}:cad>55</{prefix}:cad>" * timed
        return (
            f'<trkpt lat="{46.12345 + s / 1e5:.5f}" lon="15.54321"><ele>{300 + s / 10}</ele>{time}'
            f"<extensions><{prefix}:Point>{more}</{prefix}:Point></extensions></trkpt>"
        )

    body = "".join(f"<trkseg>{''.join(map(point, seconds))}</trkseg>" for seconds in segments)
    return f'<?xml version="1.0"?><gpx xmlns="urn:a" xmlns:{prefix}="urn:b"><trk>{body}</trk></gpx>'


def tcx(*laps):
    def track(seconds):
        points = (
            f"<Trackpoint><Time>{stamp(s)}</Time><DistanceMeters>{1.5 * s}</DistanceMeters>"
            f"<HeartRateBpm> <Value>{80 + s}</Value> </HeartRateBpm></Trackpoint>"
            for s in seconds
        )
        return f"<Track>{''.join(points)}</Track>"

    body = "".join(f"<Lap>{''.join(map(track, tracks))}</Lap>" for tracks in laps)
    return f"<TrainingCenterDatabase>{body}</TrainingCenterDatabase>"


def fit(*stretches):
    """Records of time, distance, heart rate and cadence, each stretch after a timer start."""
    body = struct.pack("<BBBHB", 0x40, 0, 0, 20, 4) + bytes(
        [253, 4, 134, 5, 4, 134, 3, 1, 2, 4, 1, 2]
    )
    body += struct.pack("<BBBHB", 0x41, 0, 0, 21, 2) + bytes([0, 1, 0, 1, 1, 0])
    for seconds in stretches:
        body += bytes([1, 0, 0])
        body += b"".join(struct.pack("<BIIBB", 0, 10**9 + s, 150 * s, 80 + s, 55) for s in seconds)
    content = struct.pack("<BBHI4s", 12, 16, 2100, len(body), b".FIT") + body
    return content + struct.pack("<H", compute_crc(content))


@pytest.mark.parametrize(
    ("content", "speed_mps"),
    [
        (gpx(SPARSE), STEP_M),
        ("\n " + gpx(SPARSE, prefix="ns3"), STEP_M),
        (gpx(SPARSE).encode("utf-16"), STEP_M),
        (tcx([SPARSE[:4]], [SPARSE[4:]]), 1.5),
        (fit(SPARSE), 1.5),
    ],
    ids=["gpx", "another prefix", "utf-16", "tcx laps", "fit"],
)
def test_points_every_few_seconds_become_one_a_second(read, content, speed_mps):
    recording, seconds = read(content), np.arange(61)
    assert recording.rate_hz == 1
    assert_allclose(recording.time_s, seconds)
    assert_allclose(recording.samples["heart_rate_bpm"], 80 + seconds)
    assert_allclose(recording.samples["distance_m"], speed_mps * seconds, atol=1e-3)
    facts = describe(recording)
    assert (facts["samples"], facts["duration_s"], facts["gaps"]) == (8, 60, 0)
    assert facts["mean_heart_rate_bpm"] == 80 + np.mean(SPARSE)
    assert facts["distance_m"] == pytest.approx(60 * speed_mps, abs=1e-3)


@pytest.mark.parametrize("write_track", [gpx, fit, lambda *tracks: tcx(tracks)])
def test_a_marked_pause_is_a_gap(read, write_track):
    recording = read(write_track([0, 3, 6], [20, 23]))
    assert recording.time_s.tolist() == [0, 1, 2, 3, 4, 5, 6, 20, 21, 22, 23]


def test_a_long_hole_is_a_gap_and_a_short_one_is_bridged(read):
    recording = read(gpx([*range(20), *range(22, 40), *range(50, 70)]))
    assert recording.gaps_s.tolist() == [10]


@pytest.mark.parametrize("content", [gpx(SPARSE), fit(SPARSE)], ids=["gpx", "fit"])
def test_a_watch_counts_strides(read, content):
    assert set(read(content).samples["cadence_spm"]) == {110}
    assert set(read(content, cadence_unit="steps/min").samples["cadence_spm"]) == {55}


def test_a_planned_route_has_no_clock(read, lines):
    seconds = np.array(SPARSE)
    table = lines("Distance (km),Elevation (m)", seconds * STEP_M / 1000, 300 + seconds / 10)
    for content in (gpx(SPARSE, timed=False), table):
        route = read(content)
        assert np.isnan(route.rate_hz) and list(route.samples) == ["distance_m", "elevation_m"]
        assert_allclose(route.samples, np.c_[seconds * STEP_M, 300 + seconds / 10], atol=1e-3)


def test_a_table_of_a_walk_needs_its_units(read, lines):
    content = lines("time,HR,Speed", [0, 1, 2], [80, 0, 82], [3.6] * 3)
    with pytest.raises(UserError, match="-p speed_unit"):
        read(content)
    samples = read(content, speed_unit="km/h").samples
    assert_allclose(samples[["speed_mps", "heart_rate_bpm"]], [[1, 80], [1, 81], [1, 82]])


@pytest.mark.parametrize("titles", ["lat,lon", "Latitude,Longitude", "gps_n,gps_e", "a1,b1", None])
def test_no_coordinate_comes_out(read, lines, titles):
    seconds = np.array(SPARSE)
    place = (46.12345 + seconds / 1e5, 0 * seconds + 15.54321)
    recording = read(
        lines(f"time_s,hr,{titles}", seconds, 80 + seconds, *place) if titles else gpx(SPARSE)
    )
    shown = recording.samples.to_csv() + json.dumps(describe(recording))
    assert "46.12" not in shown and "15.54" not in shown


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("track", [gpx(SPARSE), tcx([SPARSE])], ids=["gpx", "tcx"])
@pytest.mark.parametrize(
    "entities",
    [
        '<!ENTITY pulse "80">',
        '<!ENTITY a "8"><!ENTITY b "&a;&a;&a;"><!ENTITY pulse "&b;&b;&b;">',
        '<!ENTITY pulse SYSTEM "{file}">',
        '<!ENTITY % more SYSTEM "{file}">%more;',
    ],
    ids=["plain", "nested", "a file", "a file of declarations"],
)
def test_entities_are_not_expanded(read, write, entities, track, encoding):
    declared = entities.format(file=write("80", "pulse.txt").as_uri())
    body = track.removeprefix('<?xml version="1.0"?>').replace(">80<", ">&pulse;<")
    with pytest.raises(UserError, match="entities, which are not expanded"):
        read(f"<!DOCTYPE track [{declared}]>{body}".encode(encoding))


def test_an_outside_dtd_is_not_loaded(read, write):
    dtd = write('<!ENTITY pulse "80">', "track.dtd").as_uri()
    content = gpx(SPARSE).replace("?>", f'?><!DOCTYPE gpx SYSTEM "{dtd}">', 1)
    assert len(read(content.replace("<trk>", "<trk><name>Up &amp; down</name>"))) == 61
    with pytest.raises(UserError, match="undefined entity"):
        read(content.replace(">80<", ">&pulse;<"))


def test_a_fit_file_that_is_cut_short_keeps_its_points_and_a_changed_one_is_refused(read):
    content = fit(SPARSE)
    recording = read(content[:-8])
    assert recording.time_s[-1] == 55 and "cut short" in recording.notes[0]
    with pytest.raises(UserError, match="damaged"):
        read(content[:-3] + b"\x38" + content[-2:])


@settings(max_examples=120, deadline=None)
@given(
    content=st.sampled_from([gpx(SPARSE).encode(), tcx([SPARSE]).encode(), fit(SPARSE)]),
    place=st.floats(0, 1),
    length=st.integers(0, 3) | st.just(10**4),
    insert=st.binary(max_size=2) | st.sampled_from([b"9", b"-", b"e9"]),
)
def test_a_mangled_track_is_read_or_refused(read, content, place, length, insert):
    at = int(place * len(content))
    try:
        recording = read(content[:at] + insert + content[at + length :])
    except UserError as error:
        assert "46.12" not in str(error) and str(error).endswith(".")
    else:
        assert json.loads(json.dumps(describe(recording), allow_nan=False))["samples"] >= 2
