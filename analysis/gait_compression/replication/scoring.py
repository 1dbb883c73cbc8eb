"""Size and error of each step of an encoded signal."""

import numpy as np
import pandas as pd

from analysis.gait_compression.method.packets import (
    BALANCE,
    HEADER_BYTES,
    KINDS,
    RAW_RECORD_BYTES,
    RECORDS,
)
from analysis.gait_compression.method.stream import Stream


def score_steps(stream: Stream, front: np.ndarray, rear: np.ndarray) -> pd.DataFrame:
    """A row for each step. An error E is a sum of `*_error` over a sum of `*_load`.

    A sample that two steps share belongs to the later one, so that sums count it once. Only
    `packet_bytes` has it twice, as the radio does.
    """
    return pd.DataFrame(step_columns(stream, front, rear))


def step_columns(stream: Stream, front: np.ndarray, rear: np.ndarray) -> dict[str, np.ndarray]:
    """The columns of `score_steps`."""
    packets = stream.packets
    rows = [(p.start, p.end, p.group, p.kind, len(p.kept), len(p.content)) for p in packets]
    starts, ends, groups, kinds, entries, sizes = (np.array(c) for c in zip(*rows, strict=True))

    decoded_front, decoded_rear = stream.decode(packets)
    off_front, off_rear = decoded_front - front, decoded_rear - rear
    balance = front - rear
    sensor_error = np.add.reduceat(np.abs(off_front) + np.abs(off_rear), starts)
    sensor_load = np.add.reduceat(np.abs(front) + np.abs(rear), starts)
    balance_error = np.add.reduceat(np.abs(off_front - off_rear), starts)
    balance_load = np.add.reduceat(np.abs(balance), starts)
    # What the balance cannot hold however many points are kept: the load on both sensors at once.
    overlap = np.add.reduceat(2 * np.abs(np.minimum(front, rear)), starts)
    return {
        "start_s": stream.start_s + starts / stream.rate_hz,
        "end_s": stream.start_s + ends / stream.rate_hz,
        "group": groups,
        "coded": np.array(KINDS)[kinds],
        "forward": np.maximum(np.maximum.reduceat(balance, starts), balance[ends]).clip(0),
        "rearward": np.maximum(np.maximum.reduceat(-balance, starts), -balance[ends]).clip(0),
        "entries": entries,
        "raw_bytes": RAW_RECORD_BYTES * np.diff(starts, append=len(front)),
        "record_bytes": record_bytes(kinds, sizes),
        "packet_bytes": sizes,
        "coded_error": np.where(kinds == BALANCE, balance_error, sensor_error),
        "coded_load": np.where(kinds == BALANCE, balance_load, sensor_load),
        "sensor_error": sensor_error,
        "sensor_load": sensor_load,
        "overlap": np.where(kinds == BALANCE, overlap, 0),
        "largest_error": np.maximum.reduceat(
            np.maximum(np.abs(off_front), np.abs(off_rear)), starts
        ),
    }


def record_bytes(kinds: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Each packet's size without its header, and without a record that the next one repeats."""
    shared = [RECORDS[kind].itemsize if kind in RECORDS else 0 for kind in kinds[:-1]]
    return sizes - HEADER_BYTES - np.array([*shared, 0])


def percent(steps: pd.DataFrame, part: str, whole: str) -> float:
    """The sum of one column as a percentage of another's."""
    total = steps[whole].sum()
    return float(100 * steps[part].sum() / total) if total else np.nan


def step_errors(steps: pd.DataFrame) -> pd.Series:
    """Each step's own E in percent. It is NaN for a step with no load at all."""
    return 100 * steps["coded_error"] / steps["coded_load"].where(steps["coded_load"] > 0)
