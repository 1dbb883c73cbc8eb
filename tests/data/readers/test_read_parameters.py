"""No reading parameter is passed over in silence."""

import gzip
import io
import zipfile

import pandas as pd
import pytest

from analysis.data.folder import read_recordings
from analysis.data.options import ReadOptions
from analysis.errors import UserError

TABLE = "time_s,front,rear\n0,1,2\n0.1,3,4\n0.2,5,6\n"
GPX = "<gpx><trk>{}</trk></gpx>".format(
    "".join(
        f"<trkpt><ele>{100 + s}</ele><speed>3.6</speed><distance>{s / 1000}</distance>"
        f"<time>2024-05-01T10:00:0{s}Z</time></trkpt>"
        for s in range(9)
    )
)


@pytest.fixture(scope="module")
def files(made):
    return {
        "text": TABLE,
        "gzip": gzip.compress(TABLE.encode()),
        "parquet": pd.read_csv(io.StringIO(TABLE)).to_parquet(),
        "gpx": GPX,
        "gt3x": made.gt3x(made.gt3x_log(made.counts(50), [0, 1])),
    }


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        ("text", "sheet", "Walk"),
        ("text", "member", "walk"),
        ("gzip", "member", "walk"),
        ("parquet", "encoding", "cp1251"),
        ("gpx", "rate_hz", 5),
        ("gpx", "time_unit", "ms"),
        ("gpx", "columns", "ele=hr"),
        ("gpx", "day_first", "no"),
        ("gt3x", "acc_unit", "m/s2"),
        ("gt3x", "rate_hz", 30),
        ("gt3x", "only_rows", "a=b"),
    ],
)
def test_a_parameter_that_the_format_ignores_is_refused(read, files, kind, name, value):
    with pytest.raises(UserError, match=f"-p {name} has no effect on a.*Leave it out"):
        read(files[kind], **{name: value})
    assert len(read(files[kind])) > 2


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        ("text", "speed_unit", "mph"),
        ("text", "sensor", "wrist"),
        ("text", "gravity", "no"),
        ("text", "day_first", "no"),
        ("gpx", "cadence_unit", "rpm"),
    ],
)
def test_a_parameter_with_nothing_to_settle_gets_a_note(read, files, kind, name, value):
    assert f"-p {name} had no effect" in " ".join(read(files[kind], **{name: value}).notes)


def test_a_track_file_takes_its_units(read):
    walk = read(GPX, speed_unit="km/h", distance_unit="km", elevation_unit="ft").samples
    assert walk.iloc[-1].tolist() == pytest.approx([8, 8, 1, 108 * 0.3048])


def test_the_only_member_must_be_the_one_that_is_named(read):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("ann.csv", TABLE)
    assert len(read(content.getvalue(), member="ann")) == 3
    with pytest.raises(UserError, match="no member 'bo'"):
        read(content.getvalue(), member="bo")


def test_a_folders_parameter_may_be_meant_for_another_of_its_files(tmp_path):
    (tmp_path / "a.csv").write_text("front,rear\n1,2\n3,4\n")
    (tmp_path / "b.gpx").write_text(GPX)
    (tmp_path / "recordings.csv").write_text("file,participant,route\na.csv,a,\nb.gpx,b,hill\n")
    table, track = read_recordings(tmp_path, ReadOptions(rate_hz=10))
    assert (table.rate_hz, track.rate_hz) == (10, 1)
    assert "-p rate_hz has no effect on a GPX or TCX file." in track.notes
    assert track.meta == {"start": "2024-05-01T10:00:00Z", "route": "hill"}
