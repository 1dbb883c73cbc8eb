import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from analysis.data.folder import input_files, read_recordings, write_recordings
from analysis.data.options import ReadOptions
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError

T = np.arange(200) / 50
NAMES = {"utf-8-sig": "田中", "utf-16": "Zoë", "shift_jis": "田中", "cp1252": "Renée"}


@pytest.fixture(scope="module")
def folder(write, lines):
    """A folder with these files, and with `a.csv`, which starts at 10:00 UTC on 1 May 2024."""

    def folder(index, **files):
        place = write(index, "recordings.csv").parent
        files = {"a": lines("time,front,rear", 1714557600 + T, T, T)} | files
        for name, content in files.items():
            write(content).rename(place / f"{name}.csv")
        return place

    return folder


def test_a_written_folder_reads_back(tmp_path, acc_g):
    events = pd.DataFrame({"start_s": [0.5], "end_s": [1.5], "motion": "yaw", "angle_deg": np.nan})
    columns = dict(zip(ACC, acc_g.T, strict=True)) | {"effort_percent": T}
    details = {"participant": "007", "meta": {"label": "NA"}, "dataset": "simulated"}
    written = Recording.regular("ann/walk.1", 50, columns, events=events, gravity=False, **details)
    write_recordings([written], tmp_path)
    (back,) = read_recordings(tmp_path)
    assert_frame_equal(back.samples, written.samples)
    assert_frame_equal(back.events, events)
    for name in ("name", "rate_hz", "gravity", *details):
        assert getattr(back, name) == getattr(written, name)
    assert set(input_files(tmp_path)) == {
        "recordings.csv",
        "ann/walk.1.csv",
        "ann/walk.1_events.csv",
    }


@settings(max_examples=40, deadline=None)
@given(
    encoding=st.sampled_from(list(NAMES)),
    marks=st.sampled_from([",.", ";,", ";.", "\t,"]),
    case=st.sampled_from([str, str.upper, str.title]),
    title=st.sampled_from([[], ["Study 2, spring", ""]]),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_the_index_and_events_in_any_form(folder, encoding, marks, case, title, ending):
    def table(header, row):
        rows = [case(header), "||", row.replace("·", marks[1])]
        return ending.join(title + rows).replace("|", marks[0]).encode(encoding)

    index = table("file|participant|resting_bpm|events", f" A.CSV |{NAMES[encoding]}|61·5|e.csv")
    place = folder(index, e=table("start_s|end_s|angle_deg|motion", "0·5|1·25|-12·5|yaw"))
    (recording,) = read_recordings(place)
    assert (recording.participant, recording.meta) == (NAMES[encoding], {"resting_bpm": "61.5"})
    assert recording.events.to_dict("records") == [
        {"start_s": 0.5, "end_s": 1.25, "angle_deg": -12.5, "motion": "yaw"}
    ]


@pytest.mark.parametrize(
    "events",
    [
        "start_s,end_s\n1,2.5",
        "Start (ms),End (ms)\n1000,2500",
        "start,end\n1714557601,1714557602.5",
        "start,end\n2024-05-01 10:00:01,2024-05-01 10:00:02.5",
        "start,end\n10:00:01,10:00:02.5",
        "start,end\n00:01,00:02.5",
    ],
)
def test_events_come_onto_the_clock_of_the_samples(folder, events):
    (recording,) = read_recordings(folder("file,participant,events\na.csv,1,e.csv", e=events))
    assert recording.events.to_numpy().tolist() == [[1, 2.5]]


@pytest.mark.parametrize(
    ("events", "cause"),
    [
        ("from,to\n1,2", "no header with the columns start_s and end_s"),
        ("start_s,end_s\n1,2\n3,2", "Line 3 needs a start and an end"),
        ("start_s,end_s\n1,5,2,5", "Line 2 has more cells"),
        ("start_s,end_s\n1000,2500", "None of its events is within"),
    ],
)
def test_bad_events_are_refused(folder, events, cause):
    with pytest.raises(UserError, match=rf"e\.csv: .*{cause}"):
        read_recordings(folder("file,participant,events\na.csv,1,e.csv", e=events))


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        ("", "no header"),
        ("file,participant", "lists no recording"),
        ("file,participant,label\na.csv,éâîô,Zo".encode() + b"\xeb\n", "Line 2 has a letter"),
        ("file,participant\n\na.csv,", "line 3: It has no 'participant'"),
        ("file,participant\nb.csv,1", "names b.csv, which is not there"),
        ("file,participant\na.csv,1\na.csv,2", "same recording as line 2"),
        ("file,participant,rate_hz\na.csv,1,fast", "line 2: Parameter 'rate_hz' cannot be"),
    ],
)
def test_a_bad_index_is_refused(folder, index, cause):
    with pytest.raises(UserError, match=cause):
        read_recordings(folder(index))


def test_a_column_sets_a_parameter_for_one_file(folder, lines):
    untimed = lines("front,rear", T, T)
    place = folder("file,participant,rate_hz\nb.csv,1,25\nc.csv,1,", b=untimed, c=untimed)
    recordings = read_recordings(place, ReadOptions(rate_hz=10))
    assert [(one.rate_hz, one.meta) for one in recordings] == [(25, {}), (10, {})]


def test_a_gyroscope_in_its_own_file(folder, lines, acc_g):
    place = folder(
        "file,participant,gyroscope_file\na.csv,1,g.csv",
        a=lines("time_s," + ",".join(ACC), T, acc_g),
        g=lines("time_s," + ",".join(GYR), T[::2], 10 * T[::2], T[::2], T[::2]),
    )
    for names in ({"recordings.csv", "a.csv", "g.csv"}, {"a.csv", "g.csv"}):
        (recording,) = read_recordings(place)
        np.testing.assert_allclose(recording.samples["gyr_x_dps"][:-1], 10 * T[:-1])
        assert {path.name for path in input_files(place).values()} == names
        (place / "recordings.csv").unlink(missing_ok=True)


def test_a_folder_of_several_recordings_needs_an_index(folder, lines):
    place = folder("", b=lines("time_s,front,rear", T, T, T))
    (place / "recordings.csv").unlink()
    with pytest.raises(UserError, match=r"has no recordings\.csv"):
        read_recordings(place)


def test_one_name_typed_in_two_ways_is_one_participant(folder, lines):
    rows = ["a.csv,Zoe\u0308,６１．５", "Zoë.csv,Zoë\0,n/a"]
    files = {"Zoe\u0308": lines("time_s,front,rear", T, T, T)}
    recordings = read_recordings(folder(["file,participant,resting_bpm", *rows], **files))
    assert [(one.participant, one.meta) for one in recordings] == [
        ("Zoë", {"resting_bpm": "61.5"}),
        ("Zoë", {}),
    ]


def test_one_file_of_several_people_has_a_row_for_each(folder, lines):
    both = lines(
        "subject,time_s,front,rear", np.repeat([1, 2], 200), np.r_[T, T], *[np.r_[T, -T]] * 2
    )
    index = "file,participant,only_rows\nb.csv,ann,subject=1\nb.csv,bo,subject=2"
    ann, bo = read_recordings(folder(index, b=both))
    assert (ann.samples["front"].tolist(), bo.samples["front"].tolist()) == (list(T), list(-T))


@settings(max_examples=100)
@given(
    target=st.sampled_from(["index", "events"]),
    place=st.floats(0, 1),
    length=st.integers(0, 3) | st.just(1000),
    insert=st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n", b"/", b":", b"e999"]),
)
def test_a_mangled_index_or_events_file_is_read_or_refused(folder, target, place, length, insert):
    files = {
        "index": b"file,participant,rate_hz,events\na.csv,ann,50,e.csv\n",
        "events": b"start_s,end_s,motion\n0.5,1.25,yaw\n2,3,roll\n",
    }
    at = int(place * len(files[target]))
    files[target] = files[target][:at] + insert + files[target][at + length :]
    try:
        (recording,) = read_recordings(folder(files["index"], e=files["events"]))
    except UserError as error:
        assert ".csv" in str(error)
    else:
        assert len(recording) == 200 and recording.participant
        if recording.events is not None:
            assert (recording.events["start_s"] <= recording.events["end_s"]).all()


@pytest.mark.parametrize("space", ["\N{NO-BREAK SPACE}", "\N{IDEOGRAPHIC SPACE}", "  "])
def test_labels_that_look_the_same_are_the_same(folder, space):
    index = f"file,participant,label,events\na.csv,Ann{space}B,slow{space}walk,e.csv\n"
    (recording,) = read_recordings(folder(index, e=f"start_s,end_s,label\n0,1,sit{space}down\n"))
    assert (recording.participant, recording.meta) == ("Ann B", {"label": "slow walk"})
    assert list(recording.events["label"]) == ["sit down"]
