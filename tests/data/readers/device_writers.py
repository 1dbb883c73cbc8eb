"""Small files in the devices' own formats, written from their makers' descriptions."""

import io
import struct
import zipfile
from datetime import UTC, datetime
from functools import reduce
from operator import xor

import numpy as np

START_S = 1_700_000_000
WEARER = "Ann Müller"
GAINS, OFFSETS = np.array([25_000, 26_000, 25_500]), np.array([400, -700, -3000])


def counts(length):
    """A walk, at 256 counts to 1 g."""
    phase = np.arange(length) / 9
    swing = np.c_[80 * np.sin(phase), -40 * np.cos(phase), 256 + 50 * np.sin(2 * phase)]
    return (swing + np.random.default_rng(0).normal(0, 3, swing.shape)).round().astype(int)


def cwa(acc, true_hz=98.7, gyr=None, lost=()):
    """Set to 100 Hz. An AX3 packs 120 samples into a sector, and an AX6 has 40 with a gyroscope."""
    header = bytearray(b"MD\xfc\x03".ljust(1024, b"\0"))
    header[36], header[64:75] = 0x4A, WEARER.encode()
    size, content = 120 if gyr is None else 40, [bytes(header)]
    for number in (n for n in range(len(acc) // size) if n not in lost):
        rows = slice(number * size, (number + 1) * size)
        second = int(np.ceil(number * size / true_hz))  # and the sample that was taken then
        at, when = (
            round(second * true_hz) - number * size,
            datetime.fromtimestamp(START_S + second, UTC),
        )
        date = (when.year - 2000) << 26 | when.month << 22 | when.day << 17
        date |= when.hour << 12 | when.minute << 6 | when.second
        if gyr is None:
            form, values = 0x30, ((acc[rows] & 1023) << [0, 10, 20]).sum(axis=1).astype("<u4")
        else:  # 250 deg/s to 32,768 counts
            form, values = 0x62, np.c_[gyr[rows], acc[rows]].astype("<i2")
        facts = (b"AX", 508, 0, 0, number, date, 5 << 10, 0, 0, 0, 0x4A, form, at, size)
        sector = struct.pack("<2sHHIIIHHBBBBhH", *facts) + values.tobytes()
        content.append(sector + struct.pack("<H", -int(np.frombuffer(sector, "<u2").sum()) % 2**16))
    return b"".join(content)


def record(kind, second, payload):
    content = struct.pack("<BBIH", 0x1E, kind, START_S + second, len(payload)) + payload
    return content + bytes([reduce(xor, content) ^ 0xFF])


def gt3x_log(acc, seconds, bits=16):
    """25 samples a second, so that the last 12 bits end inside a byte."""
    log = record(6, 0, f'{{"SubjectName":"{WEARER}"}}'.encode())
    for second, block in zip(seconds, acc.reshape(-1, 25, 3), strict=True):
        if bits == 16:
            log += record(26, second, block.astype("<i2").tobytes())
        else:
            digits = "".join(f"{value & 0xFFF:03X}" for value in block[:, [1, 0, 2]].ravel())
            log += record(0, second, bytes.fromhex(digits + "0"))
    return log + record(26 if bits == 16 else 0, seconds[-1] + 1, b"\0")


def gt3x(log, info="Serial Number: TAS1\nAcceleration Scale: 256,0", name="log.bin", **more):
    members = {name: log, "info.txt": f"{info}\nSample Rate: 25\nSubject Name: {WEARER}\n"} | more
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for member, data in members.items():
            archive.writestr(zipfile.ZipInfo(member), data)
    return content.getvalue()


def geneactiv(acc, pages, rate="85,7"):
    lines = [
        "Device Identity",
        "",
        f"Measurement Frequency:{rate} Hz",
        f"Subject Notes:{WEARER}",
        "and more",
    ]
    for axis, gain, offset in zip("xyz", GAINS, OFFSETS, strict=True):
        lines += [f"{axis} gain:{gain}", f"{axis} offset:{offset}"]
    lines += ["Number of Pages:99999999999", ""]
    for page, block in zip(pages, acc.reshape(-1, 300, 3), strict=True):
        when = datetime.fromtimestamp(START_S + 3.5 * page, UTC)
        lines += ["Recorded Data", f"Sequence Number:{page}"]
        lines += [f"Page Time:{when:%Y-%m-%d %H:%M:%S:%f}"[:-3], f"Measurement Frequency:{rate}"]
        lines.append("".join(f"{x & 4095:03X}{y & 4095:03X}{z & 4095:03X}004" for x, y, z in block))
    return "\r\n".join([*lines, ""]).encode("cp1252")
