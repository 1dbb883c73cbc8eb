from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import UserError
from analysis.gait_compression import Calibration, Coding, StepDecoder, encode, from_bytes, to_bytes
from analysis.gait_compression.method.packets import KEY, PREDICTED, read_packets
from analysis.gait_compression.method.predictive import Memory, code_step
from analysis.gait_compression.replication.simulate import foot_load

PREDICTIVE = Coding(method="predictive")
EXTREME = 16384
FRONT = [0, 0, 10, 45, 80, 5, 0, 0, 0] + [0, 5, 15, 50, 75, 0, 0, 0] * 2
REAR = [30, 80, 40, 5, 0, 0, 0, 0, 0] + [45, 75, 35, 0, 0, 0, 0, -5] * 2
#: Those steps on a grid of 5, format version 2. Every later release must read and write it.
VERSION_2 = bytes.fromhex(
    "47414954020000000000000000000000000000002440000000000000f03f05001900000025000000000000000c"
    "08c17473e6200334ab090000001007ed4fe96d2cce7161110000001007c64c32f55f8f5e"
)

levels = st.sampled_from([0, 0, 0, 1, 20]) | st.integers(0, 30) | st.integers(-16383, 16383)
walks = st.lists(st.lists(st.tuples(levels, levels), min_size=1, max_size=14), max_size=9)


def walk(seconds=60):
    rng = np.random.default_rng(1)
    contacts_s = np.cumsum(rng.normal(1.1, 0.02, seconds + 5)) - 2
    return foot_load(np.arange(10 * seconds) / 10, contacts_s, "normal", rng)


def plain_counts_below(level, mean, spread, floor):
    shared, off = 2**32 - 2 * EXTREME - 2, 16 * level - 8 - mean
    tail = shared // 2 * spread**2 // (spread**2 + 3 * spread * abs(off) // 4 + off**2)
    return level + EXTREME + (0 if level <= floor else tail if off < 0 else shared - tail)


def plain_codes(steps):
    """The code of a key step and of each that follows, in Python's unbounded integers."""
    slots, before, floor = [], [0, 0], 0
    for number, step in enumerate(steps):
        values, length, known = before + step, len(step), min(number, 4)
        fading, least = min(128 // length + 1, 16), 1 + 16 // max(known, 1)
        earlier = [one + [0] * length for one in slots]
        mismatch = [3 * abs(len(values) - len(one)) for one in slots]
        low, width, size = 0, 2**56, 7
        for j, level in enumerate(step):
            last = values[j]
            loaded = last or any(one[j + 2] for one in earlier)
            if not known:
                mean, spread = 16 * last, 4 + fading * abs(last) + 128 * (j < 4)
            elif not loaded:
                mean, spread = 0, least // 2
            else:
                offers = np.array(
                    [
                        16 * x[j + 2] + (16 - fading) * (last - x[j]) * bool(x[j + 2])
                        for x in earlier
                    ],
                    dtype=object,
                )
                weights = np.array([2**50 // (16 + min(m, 1023)) ** 4 for m in mismatch], object)
                mean = weights @ offers // weights.sum()
                doubts = 16 * abs(offers - mean) + fading * np.array(mismatch, object)
                spread = weights @ doubts // (16 * weights.sum()) + least
            model = (mean, min(spread, 2**15), floor)
            first, after = (plain_counts_below(one, *model) for one in (level, level + 1))
            low, width = low + width // 2**32 * first, width // 2**32 * (after - first)
            while width < 2**48:
                low, width, size = 256 * low, 256 * width, size + 1
            floor = -EXTREME if level < 0 else floor
            if loaded or level:
                offs = [abs(level - one[j + 2]) for one in earlier]
                mismatch = [3 * m // 4 + 4 * off for m, off in zip(mismatch, offs, strict=True)]
        for kept in count(size - 6):  # the shortest code that stays inside, whatever follows it
            unit = 256 ** (size - kept)
            if (code := -(-low // unit)) * unit + unit <= low + width:
                yield code.to_bytes(kept)
                break
        slots = slots or [values] * 4
        slots[number % 4], before = values, values[-2:]


@given(walks, st.binary(max_size=8))
def test_any_steps_give_the_plain_versions_bytes_and_decode_whatever_follows(steps, following):
    steps = [[level for sample in step for level in sample] for step in steps]
    slipper, server, out = Memory.empty(14), Memory.empty(256), np.empty(200, np.uint8)
    for number, (step, code) in enumerate(zip(steps, plain_codes(steps), strict=True)):
        size = code_step(np.array(step, np.int16), number == 0, slipper, out, None)
        assert out[:size].tobytes() == code
        decoded, received = np.empty(len(step), np.int16), np.frombuffer(code + following, np.uint8)
        assert code_step(decoded, number == 0, server, out, received) == size
        assert list(decoded) == step


def test_a_walk_gives_the_plain_versions_bytes_after_each_key():
    stream = encode(*walk(), 10, PREDICTIVE)
    for first in range(0, len(stream.packets), 16):
        packets = stream.packets[first : first + 16]
        assert [p.kind for p in packets] == [KEY] + [PREDICTED] * (len(packets) - 1)
        steps = [
            (np.c_[p.rear, p.front].ravel() / stream.grid).astype(int).tolist() for p in packets
        ]
        assert [p.content[6:] for p in packets] == list(plain_codes(steps))


def test_a_version_2_file_is_still_written_and_read():
    coding = Coding(method="predictive", tolerance_share=0.025)
    stream = encode(np.array(FRONT), np.array(REAR), 10, coding, calibration=Calibration(100, 1))
    assert to_bytes([stream]) == VERSION_2
    np.testing.assert_array_equal(from_bytes(VERSION_2)[0].decode(), [FRONT, REAR])


def test_steps_and_groups_are_those_of_the_papers_method():
    ours, paper = (encode(*walk(), 10, coding).packets for coding in (PREDICTIVE, Coding()))
    assert [(p.start, p.group) for p in ours[: len(paper)]] == [(p.start, p.group) for p in paper]


def test_a_lost_packet_costs_the_steps_up_to_the_next_key():
    stream = encode(*walk(), 10, PREDICTIVE)
    packets, expected = stream.packets, np.array(stream.decode())
    expected[:, packets[20].start : packets[32].start] = np.nan
    arrived = packets[:20] + packets[21:]
    np.testing.assert_array_equal(stream.decode(arrived), expected)
    np.testing.assert_array_equal(stream.decode(arrived[::-1] + packets[3:5]), expected)
    with pytest.raises(UserError, match="predicted from one that is missing"):
        list(read_packets(b"".join(packet.content for packet in arrived), stream.grid))


def test_the_server_waits_for_a_key_after_a_damaged_packet():
    stream = encode(*walk(), 10, Coding(method="predictive", key_steps=3))
    key, second, _, next_key, *_ = (packet.content for packet in stream.packets)
    server = StepDecoder(stream.grid)
    server.push(key)
    with pytest.raises(UserError, match="cut short"):
        server.push(second[:7])
    assert server.push(second) is None
    np.testing.assert_array_equal(server.push(next_key).front, stream.packets[3].front)
