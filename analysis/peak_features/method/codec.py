"""The paper's 7-byte record, and a file that holds a stream of them for each axis."""

import struct
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.errors import UserError
from analysis.peak_features.method.detector import PEAK, detect
from analysis.peak_features.method.drift import with_drift
from analysis.peak_features.method.parameters import Method

RECORD = np.dtype([("width", "u1"), ("height", "i1"), ("mean", "i1"), ("time_ms", "<u4")])
#: A raw sample is as large as a peak: a byte for each of three axes, and four for the time.
RAW_SAMPLE_BYTES = 7
AXES = ("x", "y", "z")
MAGIC = b"PEAK"
#: The version of a file from the paper's method, and of one with records of drift.
FORMAT_VERSION, DRIFT_VERSION = 1, 2
#: Magic, version, the three steps, the clock's time at 0 ms, and the records of each axis.
HEADER = struct.Struct("<4sB4d3I")
#: In version 2, `drift_g` follows the header.
DRIFT = struct.Struct("<d")
CHECKSUM = struct.Struct("<I")
_LONGEST_MS = 2**32 - 1


def sense(samples_g: np.ndarray, rate_hz: float, method: Method) -> np.ndarray:
    """What one axis has to send: an opening record, and then its peaks and any drifts.

    The opening record has no width and carries the first sample as its mean. Without it the
    host would know nothing of a posture in which no peak has occurred yet.
    """
    peaks = detect(samples_g, rate_hz, method)
    sent = np.zeros(1 + len(peaks), dtype=PEAK)
    sent["mean_g"][0], sent[1:] = samples_g[0] if method.opening_mean else 0, peaks
    return with_drift(sent, samples_g, rate_hz, method) if method.method == "drift" else sent


def encode(peaks: np.ndarray, method: Method) -> bytes:
    """Seven bytes for each peak. A value beyond its byte's range is sent as the nearest limit."""
    time_ms = np.rint(peaks["time_s"] * 1000)
    if len(peaks) and not 0 <= time_ms.min() <= time_ms.max() <= _LONGEST_MS:
        raise UserError(
            "A record's four bytes of time cover 49.7 days from the start. Split the recording."
        )
    records = np.empty(len(peaks), dtype=RECORD)
    is_peak = peaks["width_s"] > 0  # a peak keeps a width, however narrow it is
    records["width"] = np.clip(np.rint(peaks["width_s"] / method.width_step_s), is_peak, 255)
    records["height"] = signed_byte(peaks["height_g"], method.height_step_g)
    records["mean"] = signed_byte(peaks["mean_g"], method.mean_step_g)
    records["time_ms"] = time_ms
    return records.tobytes()


def decode(stream: bytes, method: Method) -> np.ndarray:
    """The peaks as the host knows them. The record has no gradient, so that is NaN."""
    if len(stream) % RECORD.itemsize:
        raise UserError("The stream ends in the middle of a 7-byte record. Get it again.")
    records = np.frombuffer(stream, dtype=RECORD)
    peaks = np.empty(len(records), dtype=PEAK)
    peaks["time_s"] = records["time_ms"] / 1000
    peaks["width_s"] = records["width"] * method.width_step_s
    peaks["height_g"] = records["height"] * method.height_step_g
    peaks["mean_g"] = records["mean"] * method.mean_step_g
    peaks["gradient_g"] = np.nan
    return peaks


def signed_byte(values: np.ndarray, step: float) -> np.ndarray:
    return np.clip(np.rint(values / step), -127, 127).astype(np.int8)


def saturated(peaks: np.ndarray, method: Method) -> np.ndarray:
    """Whether each peak has a value beyond the range of its byte."""
    return (
        (np.rint(peaks["width_s"] / method.width_step_s) > 255)
        | (np.rint(np.abs(peaks["height_g"]) / method.height_step_g) > 127)
        | (np.rint(np.abs(peaks["mean_g"]) / method.mean_step_g) > 127)
    )


@dataclass(frozen=True)
class PeakFile:
    """The streams of one sensor, with what is needed to decode them."""

    streams: Mapping[str, bytes]
    #: Only its three steps, `method` and `drift_g` are stored.
    method: Method
    #: The recording's `time_s` at 0 ms.
    start_s: float = 0.0

    def records(self, axis: str) -> np.ndarray:
        """All of one axis's records, on the recording's clock. One of width 0 holds only a mean."""
        records = decode(self.streams[axis], self.method)
        records["time_s"] += self.start_s
        return records

    def peaks(self, axis: str) -> np.ndarray:
        """Those of `records` that are peaks."""
        records = self.records(axis)
        return records[records["width_s"] > 0]

    def to_bytes(self) -> bytes:
        steps = (self.method.width_step_s, self.method.height_step_g, self.method.mean_step_g)
        streams = [self.streams[axis] for axis in AXES]
        counts = [len(stream) // RECORD.itemsize for stream in streams]
        drifts = self.method.method == "drift"
        version = DRIFT_VERSION if drifts else FORMAT_VERSION
        body = HEADER.pack(MAGIC, version, *steps, self.start_s, *counts)
        body += drifts * DRIFT.pack(self.method.drift_g) + b"".join(streams)
        return body + CHECKSUM.pack(zlib.crc32(body))

    @classmethod
    def from_bytes(cls, data: bytes) -> "PeakFile":
        if not data.startswith(MAGIC) or len(data) == len(MAGIC):
            raise UserError("This is not a file of peaks. Give a peaks.bin that `apply` wrote.")
        if (version := data[len(MAGIC)]) not in (FORMAT_VERSION, DRIFT_VERSION):
            raise UserError(
                f"This file of peaks has format version {version}, and only versions "
                f"{FORMAT_VERSION} and {DRIFT_VERSION} can be read. Use the release that wrote it."
            )
        first = HEADER.size + (version == DRIFT_VERSION) * DRIFT.size
        body, checksum = data[: -CHECKSUM.size], data[-CHECKSUM.size :]
        if len(body) < first or CHECKSUM.pack(zlib.crc32(body)) != checksum:
            raise UserError("This file of peaks is damaged or cut short. Write it again.")
        _, _, width, height, mean, start_s, *counts = HEADER.unpack_from(body)
        edges = first + RECORD.itemsize * np.cumsum([0, *counts])
        streams = {axis: body[edges[i] : edges[i + 1]] for i, axis in enumerate(AXES)}
        method = Method(width_step_s=width, height_step_g=height, mean_step_g=mean)
        if version == DRIFT_VERSION:
            (drift_g,) = DRIFT.unpack_from(body, HEADER.size)
            method = replace(method, method="drift", drift_g=drift_g)
        return cls(streams, method, start_s)
