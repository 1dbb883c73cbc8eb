"""The stated limits, and that reading leaves the disk alone."""

import gzip
import io
import re
import struct
import zipfile

import openpyxl
import pytest

from analysis.data.folder import read_recordings
from analysis.data.read import read_recording
from analysis.data.readers.parsing import records, source
from analysis.data.readers.tracks import log, xml_track
from analysis.errors import UserError

TABLE = b"time_s,front,rear\n0,1,2\n0.1,3,4\n0.2,5,6\n"


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def workbook():
    book = openpyxl.Workbook()
    for line in TABLE.decode().split():
        book.active.append(line.split(","))
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_week_of_an_insoles_long_rows_is_within_the_limit():
    assert source.MAX_BYTES > 7 * 86400 * 100 * 330


@pytest.mark.parametrize(
    ("start", "name", "limit"),
    [
        (TABLE, "walk.csv", source.MAX_BYTES),
        (b"<gpx>", "walk.gpx", source.MAX_DOCUMENT_BYTES),
        (b"\x0c\x10\0\0\0\0\0\0.FIT", "walk.fit", source.MAX_DOCUMENT_BYTES),
        (b"\xd0\xcf\x11\xe0", "walk.xls", source.MAX_DOCUMENT_BYTES),
        (b"file,participant\n", "recordings.csv", records.MAX_BYTES),
    ],
)
def test_a_file_past_its_limit_is_refused_unread(write, start, name, limit):
    path = write(start, name)
    with path.open("r+b") as file:
        file.truncate(limit + 1)  # a hole, which takes no room on disk
    try:
        with pytest.raises(UserError, match=f"more than the limit of {limit / 1e9:g} GB"):
            read_recordings(path)
    finally:
        path.unlink()


@pytest.mark.parametrize("pack", [gzip.compress, lambda table: zipped({"a.csv": table})])
def test_an_archive_that_unpacks_too_far_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(source, "SMALL_BYTES", 1000)
    with pytest.raises(UserError, match="200 times its size"):
        read(pack(b"0,0\n" * 10**6))
    monkeypatch.setattr(source, "MAX_BYTES", 10**5)
    with pytest.raises(UserError, match=r"more than the limit of 0\.0001 GB"):
        read(pack(b"0,0\n" * 10**6))


def test_a_member_that_understates_its_size_is_refused(read):
    content = bytearray(zipped({"a.csv": TABLE + b"0,0,0\n" * 10**5}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, len(TABLE))
    with pytest.raises(UserError, match="damaged"):
        read(bytes(content))


def test_too_many_files_are_refused(read, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_MEMBERS", 3)
    members = {f"{number}.csv": TABLE for number in range(4)}
    for name in members:
        (tmp_path / name).write_bytes(TABLE)
    with pytest.raises(UserError, match="more than 3 files"):
        read(zipped(members))
    with pytest.raises(UserError, match="more than 3 files"):
        read_recording(tmp_path)


def test_archives_nest_only_so_deep(read):
    content = TABLE
    for _ in range(source.MAX_NESTING):
        content = gzip.compress(content)
    assert len(read(content)) == 3
    with pytest.raises(UserError, match="archive within archives"):
        read(gzip.compress(content))


def changed_workbook(change):
    with zipfile.ZipFile(io.BytesIO(workbook())) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(members | {sheet: change(members[sheet])})


def test_a_workbooks_entities_are_not_expanded(read):
    def with_entity(sheet):
        sheet = re.sub(rb'<c r="B3".*?</c>', b'<c r="B3"><v>&load;</v></c>', sheet)
        return b'<!DOCTYPE worksheet [<!ENTITY load "777">]>' + sheet

    with pytest.raises(UserError, match="entities, which are not expanded"):
        read(changed_workbook(with_entity))


def test_a_stray_cell_in_a_far_corner_does_not_fill_the_memory(read):
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(UserError, match="cells"):
        read(changed_workbook(lambda sheet: sheet.replace(b"</sheetData>", stray)))


def test_reading_changes_nothing_on_disk(write):
    content = zipped({"walks/a.csv": TABLE})
    path = write(content, "walk.zip")
    assert len(read_recording(path)) == 3
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == content


POINT = '<trkpt lat="1" lon="1">{}</trkpt>'


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        (lambda: "<a/>" * 10**6, "elements that are not track points"),
        (lambda: "<trkpt/>" * 10**6, "elements that are not track points"),
        (lambda: POINT.format("<a/>" * 500) * 2000, "elements that are not track points"),
        (lambda: POINT.format("<a>" * 200_000 + "</a>" * 200_000), "32 deep"),
        (lambda: POINT.format("") * 10**5, "1,000 points"),
        (lambda: f"<!--{' ' * 10**7}-->", "text that is not track points"),
        (lambda: f"<a>{' ' * 10**5}</a>" * 300, "text that is not track points"),
    ],
    ids=["tags", "empty points", "full points", "depth", "points", "a comment", "text"],
)
def test_xml_past_a_limit_is_refused_before_its_end(read, monkeypatch, body, limit):
    monkeypatch.setattr(log, "MAX_POINTS", 1000)
    monkeypatch.setattr(log, "MAX_OTHERS", 10_000)
    monkeypatch.setattr(xml_track, "FREE_CHARACTERS", 10**7)
    with pytest.raises(UserError, match=limit):  # its end is damaged, and is never reached
        read(f"<gpx>{body()}<<")
