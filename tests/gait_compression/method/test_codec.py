import struct
import zlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from analysis.errors import UserError
from analysis.gait_compression.method.encoder import StepEncoder
from analysis.gait_compression.method.packets import BALANCE, TWO_CHANNEL, read_packets
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.method.steps import Calibration, classify
from analysis.gait_compression.method.stream import encode, from_bytes, to_bytes
from analysis.gait_compression.replication.simulate import foot_load

COUNTS = Calibration(load_range=100, quantum=1)
FRONT = np.array([0, 0, 0, 40, 80, 0, 0, 0, 0.0])
REAR = np.array([20, 80, 40, 0, 0, 0, 0, 0, 20.0])
#: That step as `compressed.bin`, format version 1. Every later release must read it.
VERSION_1 = bytes.fromhex(
    "47414954010100000000000004400000000000002440000000000000f03f0000090000"
    "0018000000000000000005ecff00b0ff01500004000005000007ecff0822227f74"
)

signals = st.integers(1, 400).flatmap(
    lambda n: arrays(float, (2, n), elements=st.floats(-1e6, 1e6) | st.sampled_from([0.0, 500.0]))
)
rates = st.sampled_from([0.2, 10.0, 100.0, 1000.0])
codings = st.builds(
    Coding,
    method=st.sampled_from(["paper", "bounded", "predictive", "table"]),
    change_points=st.sampled_from(["trend", "extrema"]),
    key_steps=st.integers(1, 20),
    tolerance_share=st.floats(0, 0.5),
    most_points=st.none() | st.integers(2, 9),
)


def walk(gait="normal", rate_hz=10, seconds=30):
    time_s = np.arange(seconds * rate_hz) / rate_hz
    contacts_s = np.arange(-0.75, seconds + 2, 1.13)
    return contacts_s, *foot_load(time_s, contacts_s, gait, np.random.default_rng(1))


def test_a_step_worked_by_hand_gives_these_bytes():
    # The balance -20 -80 -40 40 80 0 0 0 -20 turns at samples 1 and 4, flattens at 5, falls at 7.
    records = [(-20, 0), (-80, 1), (80, 4), (0, 5), (0, 7), (-20, 8)]
    expected = struct.pack("<IBB", 0, 0, 5) + b"".join(struct.pack("<hB", *r) for r in records)
    stream = encode(FRONT, REAR, 10, calibration=COUNTS)
    assert stream.content == expected
    front, rear = stream.decode()
    np.testing.assert_allclose(front, [0, 0, 0, 80 / 3, 80, 0, 0, 0, 0])
    np.testing.assert_allclose(rear, [20, 80, 80 / 3, 0, 0, 0, 0, 0, 20])


def test_a_version_1_file_still_opens():
    (stream,) = from_bytes(VERSION_1)
    assert (stream.foot, stream.start_s, stream.rate_hz) == ("left", 2.5, 10)
    np.testing.assert_allclose(stream.decode()[1], [20, 80, 80 / 3, 0, 0, 0, 0, 0, 20])


def test_two_channels_share_a_record_wherever_either_turns():
    front, rear = np.array([[50, 60, 70, 60, 50], [50, 40, 50, 60, 70.0]])
    (packet,) = encode(front, rear, 10, calibration=COUNTS).packets
    assert (packet.group, packet.kind, list(packet.kept)) == ("D", TWO_CHANNEL, [0, 1, 2, 4])
    assert len(packet.content) == 6 + 4 * 5


def test_bounded_codes_worked_by_hand():
    # On a grid of 3, front 3 3 and rear 0 -3 change by +1 0 0 -1: 010 1 1 011.
    coding = Coding(method="bounded", tolerance_share=0.015)
    stream = encode(np.array([3, 4.0]), np.array([1, -3.0]), 10, coding, calibration=COUNTS)
    assert (stream.grid, stream.content[6:]) == (3, bytes([0b01011011]))


@pytest.mark.parametrize(
    ("front", "rear", "group", "apart"),
    [
        ([0, 80], [80, 0], "A", False),
        ([0, 10], [80, 0], "B", False),
        ([0, 60], [80, 60], "B", True),
        ([0, 80], [10, 0], "C", False),
        ([60, 80], [60, 0], "C", True),
        ([5, 10], [10, 5], "D", False),
        ([60, 70], [70, 60], "D", True),
    ],
)
def test_groups_follow_the_prose(front, rear, group, apart):
    assert classify(np.array(front), np.array(rear), 25) == ("ABCD".index(group), apart)


def test_extrema_alone_lose_the_flat_swing():
    (packet,) = encode(FRONT, REAR, 10, Coding(change_points="extrema"), calibration=COUNTS).packets
    assert list(packet.kept) == [0, 1, 4, 8]


@given(signals)
def test_the_load_range_is_numpys_percentile_to_the_bit(signal):
    if (expected := np.percentile(signal[0] + signal[1], 99)) > 0:
        assert Calibration.of(*signal).load_range == expected


def test_the_cap_keeps_the_first_points_and_the_end():
    (packet,) = encode(FRONT, REAR, 10, Coding(most_points=3), calibration=COUNTS).packets
    assert list(packet.kept) == [0, 1, 8]


@pytest.mark.parametrize("rate_hz", [10, 20, 100])
def test_steps_start_at_the_simulated_heel_contacts(rate_hz):
    contacts_s, front, rear = walk(rate_hz=rate_hz)
    packets = encode(front, rear, rate_hz).packets
    late_s = np.array([p.start / rate_hz for p in packets[1:]]) - contacts_s[1 : len(packets)]
    assert len(packets) == 28
    assert (late_s > 0).all() and (late_s < 0.03 + 1 / rate_hz).all()


def test_a_foot_that_never_unloads_is_cut_at_cycles_of_the_balance():
    _, front, rear = walk("leaning", rate_hz=20)
    spans_s = [(p.end - p.start) / 20 for p in encode(front, rear, 20).packets]
    assert spans_s[0] == 2.5
    assert np.mean(spans_s[2:-1]) == pytest.approx(1.13, abs=0.01)


def test_change_points_match_a_plain_version():
    _, front, rear = walk()
    calibration = Calibration.of(front, rear)
    balance = calibration.counts(front) - calibration.counts(rear)
    flat = 0.2 / 10 * calibration.load_range / calibration.quantum
    for packet in encode(front, rear, 10).packets[1:-1]:
        slope = np.diff(balance[packet.start : packet.end + 1])
        turns = np.flatnonzero(np.diff(np.sign(slope) * (abs(slope) > flat))) + 1
        assert packet.kind == BALANCE
        assert list(packet.kept) == [0, *turns, len(slope)]


@given(signals, rates, codings)
def test_any_signal_encodes_and_decodes(signal, rate_hz, coding):
    (stream,) = from_bytes(to_bytes([encode(*signal, rate_hz, coding)]))
    decoded = np.array(stream.decode())
    assert decoded.shape == signal.shape and np.isfinite(decoded).all()
    if coding.method != "paper":
        bound = max(coding.tolerance_share * Calibration.of(*signal).load_range, stream.quantum / 2)
        assert np.abs(decoded - signal).max() <= bound * (1 + 1e-9)
    else:
        kept = np.concatenate([packet.start + packet.kept for packet in stream.packets])
        off = np.subtract(*decoded) - np.subtract(*signal)
        assert np.abs(off[kept]).max() <= stream.quantum * (1 + 1e-9)


@given(signals, rates, codings, st.integers(1, 50))
def test_chunks_of_any_size_give_the_same_bytes_in_bounded_memory(signal, rate_hz, coding, size):
    encoder = StepEncoder(Calibration.of(*signal), rate_hz, coding)
    content = b""
    for first in range(0, signal.shape[1], size):
        content += encoder.push(*signal[:, first : first + size])
        assert encoder.held <= 256
    assert content + encoder.finish() == encode(*signal, rate_hz, coding).content


@given(signals, codings, st.data())
def test_a_lost_packet_costs_one_step(signal, coding, data):
    stream = encode(*signal, 10, replace(coding, key_steps=1))
    lost = data.draw(st.sampled_from(range(len(stream.packets))))
    alone = [next(read_packets(packet.content, stream.grid)) for packet in stream.packets]
    gone = alone.pop(lost)
    whole, holed = np.array(stream.decode()), np.array(stream.decode(alone))
    outside = np.r_[: gone.start, gone.end + 1 : stream.samples]
    np.testing.assert_array_equal(holed[:, outside], whole[:, outside])
    assert np.isnan(holed[:, gone.start + 1 : gone.end]).all()


def test_every_truncation_and_every_changed_byte_is_refused():
    for size in range(len(VERSION_1)):
        changed = bytearray(VERSION_1)
        changed[size] ^= 0x10
        for damaged in (VERSION_1[:size], bytes(changed)):
            with pytest.raises(UserError, match="cannot be decoded"):
                from_bytes(damaged)


@given(st.binary(max_size=80))
def test_a_foreign_file_is_refused(content):
    with pytest.raises(UserError):
        from_bytes(content)


def test_a_later_format_is_refused_by_name():
    body = VERSION_1[:4] + b"\x04" + VERSION_1[5:-4]
    with pytest.raises(UserError, match="format version 4"):
        from_bytes(body + struct.pack("<I", zlib.crc32(body)))


@given(st.integers(0, 23), st.integers(0, 6), st.binary(max_size=40))
def test_a_garbled_packet_decodes_or_is_refused(flags, entries, body):
    try:
        packet = next(read_packets(struct.pack("<IBB", 0, flags, entries) + body, grid=3))
    except UserError as error:
        assert "cannot be decoded" in str(error)
    else:
        assert len(packet.front) == packet.end + 1


def test_missing_values_are_refused():
    with pytest.raises(UserError, match="missing value"):
        encode(np.array([1, np.nan]), np.zeros(2), 10, calibration=COUNTS)
