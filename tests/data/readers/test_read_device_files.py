"""Devices' own files and Parquet, against what went into them; other formats, by their names."""

import bz2
import gzip
import io
import lzma
import pickle
import sqlite3
import struct
import zipfile

import actfast
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from analysis.data.inspection import describe
from analysis.data.recording import ACC, GYR
from analysis.errors import UserError

AWAKE = np.r_[0:10, 70:80]
SCALE_256 = struct.pack("<HHI", 0, 55, 0x09400000)


def said(recording):
    assert "Ann" not in repr(recording) + str(describe(recording))
    return " ".join(recording.notes)


@pytest.mark.parametrize("true_hz", [98.7, 100, 102.5])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_axivity_runs_at_its_true_rate(read, made, true_hz, pack):
    acc = made.counts(6000)
    recording = read(pack(made.cwa(acc, true_hz)), "wrist.cwa")
    assert_array_equal(recording.array(*ACC), acc / 256)
    assert recording.rate_hz == approx(true_hz, rel=1e-3) and not len(recording.gaps_s)
    assert_allclose(recording.time_s, np.arange(6000) / true_hz, atol=0.03)
    assert (recording.origin_s, recording.gravity) == (made.START_S, True)
    assert "set to 100 Hz" in said(recording)


def test_an_ax6_has_a_gyroscope_and_a_lost_or_damaged_sector_is_a_gap(read, made):
    acc = made.counts(4000)
    content = bytearray(made.cwa(acc, gyr=-9 * acc, lost=[60]))
    content[1024 + 20 * 512 + 100] ^= 1
    recording, kept = read(bytes(content)), ~np.isin(np.arange(4000) // 40, [20, 60])
    assert_array_equal(recording.array(*ACC), acc[kept] / 256)
    assert_allclose(recording.array(*GYR), -9 * acc[kept] * 250 / 32768, atol=1e-4)
    assert recording.gaps_s == approx([0.405, 0.405], abs=0.03)
    assert "1 damaged sector" in said(recording)


@pytest.mark.parametrize("bits", [12, 16])
def test_an_actigraphs_sleep_is_a_gap(read, made, bits):
    acc = made.counts(500)
    recording = read(made.gt3x(made.gt3x_log(acc, AWAKE, bits)), "hip.gt3x")
    assert_array_equal(recording.array(*ACC), acc / 256)
    assert_allclose(recording.time_s, (AWAKE[:, None] + np.arange(25) / 25).ravel(), atol=1e-9)
    assert recording.rate_hz == 25 and "1 gap, of 60.00 s" in said(recording)


def test_12_bits_are_decoded_as_actfast_decodes_them(write, read, made):
    info = "Serial Number: MOS2\nAcceleration Scale: 256.0"
    content = made.gt3x(
        made.record(21, 0, SCALE_256) + made.gt3x_log(made.counts(500), AWAKE, 12), info
    )
    theirs = actfast.read(write(content))["timeseries"]["acceleration"]["acceleration"]
    assert_allclose(read(content).array(*ACC), theirs[:500], atol=1e-3)


def test_an_actigraphs_scale_and_axes(read, made):
    acc = made.counts(500)
    log = made.gt3x_log(acc, AWAKE, 12)
    assert_array_equal(read(made.gt3x(log, "Serial Number: NEO1")).array(*ACC), acc / 341)
    stated = made.record(21, 0, SCALE_256)
    assert_array_equal(read(made.gt3x(stated + log, "Serial Number: NEO1")).array(*ACC), acc / 256)
    turned = read(made.gt3x(log, "Serial Number: MOS2\nFirmware: 1.6.0")).array(*ACC)
    assert_array_equal(turned, acc[:, [1, 0, 2]] * [1, -1, 1] / 256)
    with pytest.raises(UserError, match="scale"):
        read(made.gt3x(log, "Serial Number: NEW1"))


def test_a_damaged_record_is_a_gap(read, made):
    acc = made.counts(500)
    log = bytearray(made.gt3x_log(acc, range(20)))
    log[log.index(acc[125:150].astype("<i2").tobytes()) - 1] ^= 2  # the size of the sixth second
    recording = read(made.gt3x(bytes(log) + bytes(100)))
    assert_array_equal(recording.array(*ACC), np.delete(acc, np.s_[125:150], axis=0) / 256)
    assert "1 damaged record" in said(recording)


def test_a_gt3x_without_usable_samples_is_refused(read, made):
    log = made.gt3x_log(made.counts(500), AWAKE)
    for content, cause in [
        (made.gt3x(made.record(9, 0, bytes(8))), "counts for each epoch"),
        (made.gt3x(log, name="activity.bin"), "firmware 2.5 or older"),
        (made.gt3x(log, **{"calibration.json": '{"isCalibrated": false}'}), "calibration"),
        (made.gt3x(log + made.gt3x_log(-made.counts(500), AWAKE)), "clock goes back"),
    ]:
        with pytest.raises(UserError, match=cause):
            read(content)


def test_a_geneactiv_is_calibrated_and_may_be_cut_short(read, made):
    acc = made.counts(1500)
    content = made.geneactiv(acc, [0, 1, 2, 10, 11])
    recording = read(content[: -2 - 12 * 100 - 5], "wrist.bin")
    assert_allclose(recording.array(*ACC), ((100 * acc - made.OFFSETS) / made.GAINS)[:1399])
    assert recording.rate_hz == approx(300 / 3.5) and recording.gaps_s == approx([24.5])
    assert "calibration was applied" in said(recording) and "cut short" in said(recording)
    with pytest.raises(UserError, match="no usable y gain"):
        read(content.replace(b"y gain:26", b"y gain:2x"))
    at = content.index(b"Sequence Number:2") - 100
    shifted = read(content[:at] + content[at + 1 :])
    assert len(shifted) == 1200 and "1 damaged page" in said(shifted)


def parquet(table):
    table.to_parquet(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("time", ["seconds", "dates", "an index of dates", "durations"])
def test_parquet_is_a_table_like_any_other(read, made, time):
    seconds, acc = np.arange(20_000) / 50, made.counts(20_000) / 256
    since = pd.to_timedelta(20 * np.arange(20_000), "ms")
    dates = pd.Timestamp(made.START_S, unit="s", tz="Asia/Tokyo") + since
    table = pd.DataFrame(9.80665 * acc, columns=["AccX", "AccY", "AccZ"], dtype="float32")
    table = table.assign(sensor=pd.Categorical(["a\nb"] * 20_000), raw=[[1]] * 20_000)
    table.iloc[7, 0] = acc[7, 0] = np.nan
    table = {
        "seconds": table.assign(time_s=seconds),
        "dates": table.assign(timestamp=dates),
        "an index of dates": table.set_index(dates),
        "durations": table.assign(since=since),
    }[time]
    recording = read(parquet(table), "walk.parquet")
    assert_allclose(recording.array("time_s", *ACC), np.c_[seconds, acc], atol=1e-6)
    assert recording.origin_s == (made.START_S if "dates" in time else 0)


def agd():
    with sqlite3.connect(":memory:") as base:
        base.execute("create table data (dataTimestamp, axis1, axis2, axis3)")
        return base.serialize()


def saved(save):
    save(content := io.BytesIO())
    return content.getvalue()


def holding(member):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(member, "")
    return content.getvalue()


FOREIGN = {
    "counts for each epoch": agd(),
    "NumPy file": saved(lambda file: np.save(file, np.eye(3))),
    "NumPy archive": saved(lambda file: np.savez(file, np.eye(3))),
    "Feather": saved(pd.DataFrame({"a": [1]}).to_feather),
    "pickle": pickle.dumps([1, 2]),
    "bzip2": bz2.compress(b"1,2,3"),
    "xz": lzma.compress(b"1,2,3"),
    "MATLAB": b"MATLAB 5.0 MAT-file, Platform: posix",
    "HDF5": b"\x89HDF\r\n\x1a\n",
    "WAV": b"RIFF\0\0\n\0WAVEfmt ",
    "EDF": b"0".ljust(8) + b"Ann".ljust(160) + b"01.02.2410.00.00",
    "OpenDocument": holding("content.xml"),
    "KML": b'<?xml version="1.0"?><kml xmlns="urn:a"></kml>',
    "Apple Health": b'<?xml version="1.0"?><!DOCTYPE HealthData []><HealthData/>',
    "web page": b"<!DOCTYPE html><html><body>Sign in<br></body></html>",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_another_format_is_refused_by_its_name_with_a_remedy(read, name):
    with pytest.raises(UserError, match=rf"It is .*{name}.*, which is not read\. \w+ .*\.$"):
        read(FOREIGN[name])
