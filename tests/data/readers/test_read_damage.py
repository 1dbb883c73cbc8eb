"""Truncated and mangled files end in true samples or in a message, never in a traceback."""

import gzip
import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.inspection import describe
from analysis.data.recording import ACC
from analysis.errors import UserError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

N = np.arange(40)
T = N / 50
PLAIN = "time_s," + ",".join(ACC)
#: A header, and the columns before x, y and z.
SHAPES = [
    (PLAIN, [T]),
    ("", [1551178506 + T]),
    ("// Sample rate: 50Hz\nCounter,Acc_X,Acc_Y,Acc_Z", [N]),
    ("Date,Time,x,y,z", [["05/03/2024"] * 40, [f"10:00:{t:06.3f}" for t in T]]),
    ("device,epoch (ms),x (g),y (g),z (g)", [["A"] * 40, 1709632800000 + N // 4 * 80]),
    ("t,front,rear,hr", [T]),
    ("time,hr,lat,lon", [N]),
    ("distance_m,elevation_m,a,b", [N]),
]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 30),
        st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n", b"e99", b"-", b":", b"9"]),
    ),
    max_size=4,
)


def packed(rows, kind):
    content, stream = "\n".join(rows) + "\n", io.BytesIO()
    if kind == "gzip":
        return gzip.compress(content.encode(), mtime=0)
    if kind == "zip":
        members = {"a.csv": content}
    elif kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row.split(","))
        book.save(dated := io.BytesIO())
        with zipfile.ZipFile(dated) as parts:
            members = {name: parts.read(name) for name in parts.namelist() if "core" not in name}
    else:
        return content.encode(kind)
    with zipfile.ZipFile(stream, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def mangled(content, edits):
    content = bytearray(content)
    for place, length, insert in edits:
        at = int(place * len(content))
        content[at : at + length] = insert
    return bytes(content)


def read_or_none(read, content):
    try:
        return read(content)
    except UserError as error:
        assert "walk.csv" in str(error) and str(error).endswith(".")
        return None


@settings(max_examples=300)
@given(
    shape=st.sampled_from(SHAPES),
    encoding=st.sampled_from(["utf-8", "utf-8", "utf-16"]),
    edits=EDITS,
    share=st.just(1.0) | st.floats(0, 1),
)
def test_mangled_text_is_read_or_refused(read, lines, acc_g, shape, encoding, edits, share):
    content = mangled(packed(lines(shape[0], *shape[1], acc_g[:40]), encoding), edits)
    if recording := read_or_none(read, content[: int(share * len(content))]):
        assert json.loads(json.dumps(describe(recording), allow_nan=False))["samples"] >= 2
        if recording.has("time_s"):
            assert recording.rate_hz > 0 and (np.diff(recording.time_s) > 0).all()


@settings(max_examples=120)
@given(
    kind=st.sampled_from(["gzip", "zip", "xlsx"]), edits=EDITS, share=st.just(1.0) | st.floats(0, 1)
)
def test_a_damaged_archive_gives_all_its_samples_or_none(read, lines, acc_g, kind, edits, share):
    content = mangled(packed(lines(PLAIN, T, acc_g[:40]), kind), edits)
    if recording := read_or_none(read, content[: int(share * len(content))]):
        assert_allclose(recording.samples, np.c_[T, acc_g[:40]], atol=1e-12)


@settings(max_examples=100)
@given(shape=st.sampled_from(SHAPES[:4]), lost=st.integers(1, 700))
def test_a_file_cut_anywhere_gives_only_true_rows(read, lines, acc_g, shape, lost):
    rows = lines(shape[0], *shape[1], acc_g[:40])
    content = "\n".join(rows)[:-lost]
    values = read(content).array(*ACC)
    truth = acc_g[: len(values)]
    assert len(values) >= content.count("\n") - (len(rows) - 40)
    assert_array_equal(values[:-1], truth[:-1])
    assert_array_equal(values[-1, :-1], truth[-1, :-1])  # a cut last cell is still a number


@given(
    spoilt=st.dictionaries(
        st.integers(1, 200),
        st.sampled_from(["ERR", "\0\0\0", "0.5,1,2,3,4,5", '"', "# paused", PLAIN, "�,�,�,�"]),
        min_size=1,
        max_size=5,
    )
)
def test_spoilt_rows_are_lost_and_the_others_are_true(read, lines, acc_g, spoilt):
    time = np.arange(200) / 50
    rows = [spoilt.get(at, row) for at, row in enumerate(lines(PLAIN, time, acc_g))]
    recording = read(rows)
    kept = np.delete(np.c_[time, acc_g], [at - 1 for at in spoilt], axis=0)
    assert_allclose(recording.samples, kept, atol=1e-9)
    assert recording.notes
