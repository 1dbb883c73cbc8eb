import hashlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import UserError
from analysis.gait_compression import Calibration, Coding, StepDecoder, encode, from_bytes, to_bytes
from analysis.gait_compression.method import table
from analysis.gait_compression.replication.datasets import load_public, shaped_the_design
from analysis.gait_compression.replication.final_model import train_table

WEIGHTS = np.loadtxt(Path(table.__file__).with_suffix(".csv"), "<i8", delimiter=",")
FRONT = [0, 0, 10, 45, 80, 5, 0, 0, 0] + [0, 5, 15, 50, 175, 0, 0, 0] * 2
REAR = [30, 80, 40, 5, 0, 0, 0, 0, 0] + [45, 75, 35, 0, 0, 0, 0, -5] * 2
#: Those steps on a grid of 5, format version 3. Every later release must read and write it.
VERSION_3 = bytes.fromhex(
    "47414954030000000000000000000000000000002440000000000000f03f050019000000350000000000000014"
    "082bfd9d9c960900000014074dca93d27ce0ba2c7b3ce70ce2f99c1100000014074dca93d27ce0ba2c7b3ce70c"
    "e2f99cdbb4c6f9"
)
levels = st.sampled_from([0, 0, -1, 31, 32]) | st.integers(0, 31) | st.integers(-16383, 16383)


def stream():
    coding = Coding(method="table", tolerance_share=0.025)
    return encode(np.array(FRONT), np.array(REAR), 10, coding, calibration=Calibration(100, 1))


@given(st.lists(st.tuples(levels, levels), min_size=1, max_size=30), st.binary(max_size=8))
def test_any_step_costs_what_the_table_says_and_decodes_whatever_follows(step, following):
    bits = 0
    for i, sample in enumerate(step):
        for sensor, level in enumerate(sample):
            before = np.clip(step[i - 1][sensor], 0, 31) if i else 0
            row = WEIGHTS[64 * (12 * i // len(step)) + 32 * sensor + before]
            bits += 32 - np.log2(1 + (65535 * row[level] if 0 <= level < 32 else 0))
    sent, out = np.array(step, np.int16).ravel(), np.empty(300, np.uint8)
    size = table.code_by_table(sent, table.shipped_table(), out, None)
    assert bits <= 8 * size < bits + 10
    decoded, received = np.empty_like(sent), np.frombuffer(bytes(out[:size]) + following, np.uint8)
    assert table.code_by_table(decoded, table.shipped_table(), out, received) == size
    np.testing.assert_array_equal(decoded, sent)


def test_a_version_3_file_is_still_written_and_read():
    assert to_bytes([stream()]) == VERSION_3
    np.testing.assert_array_equal(from_bytes(VERSION_3)[0].decode(), [FRONT, REAR])


def test_the_table_is_part_of_the_format():
    assert WEIGHTS.sum(axis=1).max() <= table.ROW_TOTAL
    assert hashlib.sha256(WEIGHTS.tobytes()).hexdigest()[:16] == "becab1461fad4721"


def test_a_packet_decodes_without_any_other_and_is_refused_if_cut():
    last = stream().packets[-1].content
    assert list(StepDecoder(5).push(last).front) == FRONT[-8:]
    with pytest.raises(UserError, match="cut short"):
        StepDecoder(5).push(last[:-1])


def test_the_table_comes_from_the_eight_design_people_alone(public_data):
    people = list(filter(shaped_the_design, load_public({"gaitpdb": public_data("gaitpdb")})))
    assert len(people) == 8
    np.testing.assert_allclose(train_table(people), WEIGHTS, atol=1, rtol=0)
