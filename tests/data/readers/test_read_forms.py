"""The same data in any ordinary form."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analysis.data.readers.parsing import cells, text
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
    + [
        (words, "cp1252")
        for words in ("m/s²", "Müller", "Renée", "Tom’s", "João", "Accélération", "°C, µT")
    ],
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


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b'[{"t": 0, "x": 1}]', "JSON"),
        (b"time_s,front,rear\n", "No row"),
        (bytes(range(256)) * 9, "not text"),
    ],
)
def test_what_is_no_table_is_refused(read, content, cause):
    with pytest.raises(UserError, match=cause):
        read(content)


@pytest.mark.parametrize(("first", "samples"), [("#DIV/0!,0,0,1", 199), ("0.0,,,", 200)])
def test_a_faulty_first_row_is_not_skipped_in_silence(read, plain, first, samples):
    plain[1] = first
    recording = read(plain)
    assert recording.summary["samples"] == samples and recording.notes


def test_decimal_commas_that_start_after_a_long_rest(read, lines):
    load = ["0"] * 300 + ["1,234", "0,5"] * 5
    recording = read(lines("Time (ms);front;rear", 20 * np.arange(310), load, load, delimiter=";"))
    assert recording.samples["front"].tolist()[-2:] == [1.234, 0.5]
