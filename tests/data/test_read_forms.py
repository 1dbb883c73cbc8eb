"""The same data in any ordinary form, and damaged files."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.read import read_recording
from analysis.data.readers import cells, source, text
from analysis.data.recording import ACC
from analysis.errors import UserError

T = np.arange(200) / 50
TITLES = ["Time (s)", "Acc X (g)", "Acc Y (g)", "Acc Z (g)", "Note"]
WORDS = dict.fromkeys(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"], "歩行 é") | {
    "shift_jis": "歩行",
    "cp1252": "Müller",
}


@pytest.fixture
def plain(lines, acc_g):
    return lines("time_s," + ",".join(ACC), T, acc_g)


@settings(max_examples=120, deadline=None)
@given(
    encoding=st.sampled_from(list(WORDS)),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", ",,"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    banner=st.lists(st.sampled_from(["", "Walk 3", "Exported, by hand; 2024", "Gain,1,2,3"])),
    blanks=st.sets(st.integers(0, 200), max_size=4),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    quoted=st.booleans(),
    trailing=st.integers(0, 2),
    ended=st.booleans(),
)
def test_every_ordinary_form_reads_the_same(
    read, acc_g, encoding, marks, case, banner, blanks, ending, quoted, trailing, ended
):
    delimiter, decimal = marks
    rows = [[case(title) for title in TITLES]]
    for values in np.c_[T, acc_g]:
        rows.append([*(str(value).replace(".", decimal) for value in values), WORDS[encoding]])
    if quoted or delimiter == decimal:
        rows = [[f'"{cell}"' for cell in row] for row in rows]
    body = [delimiter.join(row + [""] * trailing) for row in rows]
    for at in blanks:
        body.insert(at, delimiter * 4 * (at % 2))
    recording = read((ending.join(banner + body) + ending * ended).encode(encoding))
    assert (recording.rate_hz, recording.gravity) == (50, True)
    assert recording.channels == list(ACC)
    assert_allclose(recording.samples, np.c_[T, acc_g], atol=1e-12)


@pytest.mark.parametrize(
    ("words", "encoding"),
    [(words, "cp932") for words in ("歩", "加速度X", "ｾﾝｻ", "田中,走る")]
    + [(words, "cp1252") for words in ("m/s²", "Müller", "Renée", "Tom’s", "João", "°C, µT")],
)
def test_code_pages_are_told_apart(words, encoding):
    assert text.encoding_of(f"a,{words},b".encode(encoding), None)[0] == encoding


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("1.234,5", ",", 1234.5),
        ("1 234,5", ",", 1234.5),
        ("−1,5E-1", ",", -0.15),
        ("1_0", ".", None),
    ],
)
def test_numbers(cell, mark, value):
    assert text.number(cell, mark) == value


def test_decimal_commas_among_commas_are_refused(read, plain):
    with pytest.raises(UserError, match="decimal commas were written into a comma-separated"):
        read([line.replace(".", ",") for line in plain])


@pytest.mark.parametrize("block", [64, 1000, 1 << 21])
def test_faulty_rows_are_counted_in_any_block(read, plain, acc_g, monkeypatch, block):
    monkeypatch.setattr(cells, "BLOCK_CHARACTERS", block)
    plain[11] += plain[12]
    plain[21] = "0.4,ERR,0,1"
    plain.insert(100, plain[0])
    recording = read([*plain, "End of file"])
    assert "Dropped 3 rows" in recording.notes[0] and "line 12" in recording.notes[0]
    assert "in 1 row, the first at line 22" in recording.notes[1]
    expected = np.delete(acc_g[:, 0], 10)
    expected[19] = np.nan
    assert_array_equal(recording.array(ACC[0])[:, 0], expected)


def test_a_file_cut_anywhere_gives_only_true_rows(read, plain, acc_g):
    content = "\n".join(plain)
    for end in range(1000, 1060):
        samples = read(content[:end]).samples.to_numpy()
        truth = np.c_[T, acc_g][: len(samples)]
        assert len(samples) >= content[:end].count("\n") - 1
        assert_array_equal(samples[:-1], truth[:-1])
        assert_array_equal(samples[-1, :-1], truth[-1, :-1])  # a cut last cell is still a number


def packed(content, kind):
    if kind == "gzip":
        return gzip.compress(content, mtime=0)
    if kind == "zip":
        with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as writer:
            writer.writestr(zipfile.ZipInfo("a.csv"), content, zipfile.ZIP_DEFLATED)
        return archive.getvalue()
    return content.decode().encode(kind)


@settings(max_examples=250, deadline=None)
@given(
    kind=st.sampled_from(["utf-8", "utf-8", "utf-16", "gzip", "zip"]),
    header=st.sampled_from(["", ",".join(TITLES[:4]), "t,front,rear,hr", "time,hr,lat,lon"]),
    edits=st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 30),
            st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n", b"e99", b"-", b":"]),
        ),
        max_size=4,
    ),
    share=st.just(1.0) | st.floats(0, 1),
)
def test_a_mangled_file_is_read_or_refused(read, lines, acc_g, kind, header, edits, share):
    content = bytearray(packed("\n".join(lines(header, 10 * T[:20], acc_g[:20])).encode(), kind))
    for place, length, insert in edits:
        at = int(place * len(content))
        content[at : at + length] = insert
    try:
        recording = read(bytes(content[: int(share * len(content))]))
    except UserError as error:
        assert "walk.csv" in str(error) and str(error).endswith(".")
    else:
        assert len(recording) >= 2 and recording.rate_hz > 0
        assert (np.diff(recording.time_s) > 0).all()


@pytest.mark.parametrize("kind", ["gzip", "zip"])
def test_an_archive_that_unpacks_too_far_is_refused(read, monkeypatch, kind):
    monkeypatch.setattr(source, "SMALL_BYTES", 1000)
    with pytest.raises(UserError, match="200 times its size"):
        read(packed(b"0,0\n" * 10**6, kind))


def test_a_file_past_the_limit_is_refused(read, plain, monkeypatch):
    assert source.MAX_BYTES > 7 * 86400 * 100 * 330  # a week of an insole's long rows
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    with pytest.raises(UserError, match="more than the limit"):
        read(plain)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"time_s,front,rear\n", "No row"), (bytes(range(256)) * 9, "not text")],
)
def test_what_is_no_table_is_refused(read, content, cause):
    with pytest.raises(UserError, match=cause):
        read(content)


def test_reading_changes_nothing_on_disk(write, plain):
    content = packed("\n".join(plain).encode(), "zip")
    path = write(content, "walk.zip")
    assert len(read_recording(path)) == 200
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == content
