import bz2
import zlib
from dataclasses import replace

import numpy as np
import pytest

from analysis.gait_compression.method.inputs import feet_of
from analysis.gait_compression.method.parameters import Coding
from analysis.gait_compression.replication import baselines, codecs
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.curves import ROUNDERS
from analysis.gait_compression.replication.simulate import simulate


@pytest.fixture(scope="module")
def foot():
    return feet_of(simulate(0)[0], None)[0]


def whole(foot, codec):
    sent = codec.send(foot)
    return sent.receive(np.ones(len(sent.starts), bool))


@pytest.mark.parametrize(
    "name", [*ROUNDERS, codecs.ONE_STEP, codecs.TABLE, codecs.DEFLATE, codecs.BATCHED]
)
def test_every_rounding_codec_gives_the_values_of_the_bounded_variant(foot, name):
    expected = whole(foot, Codec(codecs.BOUNDED, Coding()))
    np.testing.assert_allclose(whole(foot, Codec(name, Coding())), expected)


@pytest.mark.parametrize("name", [codecs.DOOR, codecs.ROUNDED_DOOR])
def test_a_door_keeps_its_tolerance(foot, name):
    largest = codecs.score(foot, Codec(name, Coding(), 0.1))["largest_error"].max()
    assert 0.05 < largest / foot.calibration.load_range <= 0.1


def test_the_door_on_the_balance_bounds_the_balance_only(foot):
    front, rear = whole(foot, Codec(codecs.BALANCE_DOOR, Coding(), 0.05)).T
    off = front - rear - (foot.front - foot.rear)
    assert np.abs(off).max() <= 0.05 * foot.calibration.load_range and not (front * rear).any()


def test_downsampling_sends_no_time(foot):
    sent = Codec(codecs.DOWNSAMPLING, Coding(), 3).send(foot)
    assert sent.record_bytes.sum() == 4 * (450 // 3 + 1)
    assert (sent.packet_bytes - sent.record_bytes == 6).all()


@pytest.mark.parametrize("name", [codecs.PREDICTIVE, codecs.COUNTS, codecs.ROUNDING, codecs.TABLE])
@pytest.mark.parametrize("lost", [0, 7, 8, 37])
def test_a_loss_costs_the_steps_that_the_score_says(foot, name, lost):
    codec = Codec(name, Coding(key_steps=8))
    sent = codec.send(foot)
    missing = np.isnan(sent.receive(np.arange(len(sent.starts)) != lost)[sent.starts, 0])
    cost = codecs.score(foot, codec)["steps_lost_with_it"][lost]
    assert list(np.flatnonzero(missing)) == list(range(lost, lost + cost))


def test_sixteen_steps_share_a_header_and_are_lost_together(foot):
    single = Codec(codecs.PREDICTIVE, Coding()).send(foot)
    steps = len(single.starts)
    packets = -(-steps // 16)
    for name in (codecs.DEFLATE, codecs.BATCHED):
        sent = Codec(name, Coding()).send(foot)
        assert (sent.packet_bytes - sent.record_bytes).sum() == pytest.approx(6 * packets)
        missing = np.isnan(sent.receive(np.arange(steps) != 16)[sent.starts, 0])
        assert list(np.flatnonzero(missing)) == list(range(16, 32))
        assert codecs.score(foot, Codec(name, Coding()))["steps_lost_with_it"][20] == 16
    assert sent.record_bytes.sum() == pytest.approx(single.record_bytes.sum() + steps - packets)


def test_one_remembered_step_is_our_codec_until_there_is_a_second(foot):
    ours = Codec(codecs.PREDICTIVE, Coding(key_steps=2))
    one_step = replace(ours, name=codecs.ONE_STEP)
    np.testing.assert_array_equal(ours.send(foot).packet_bytes, one_step.send(foot).packet_bytes)


def test_sizes_worked_by_hand():
    levels = np.array([[0, 3], [1, 3], [-3, 0], [4, 0]], np.int16)
    assert baselines.plain_bits(levels) == 3 + 2
    # The codes of 0, 1, 3 and 4 have 1, 3, 5 and 7 bits. The last sample starts a step.
    assert list(baselines.difference_bits(levels, np.array([0, 3]))) == [6, 4, 12, 8]
    assert bz2.decompress(baselines.bzip2(levels)) == levels.astype("i1").tobytes()
    assert list(np.frombuffer(zlib.decompress(baselines.deflate(levels), -15), "i1")) == [
        *levels.T.flat
    ]


def test_the_adaptive_counts_learn_a_repeated_step_and_forget_it_at_a_key():
    step = np.column_stack([np.arange(12), np.full(12, 8)]).astype(np.int16)
    sizes = baselines.counted_sizes(np.tile(step, (5, 1)), 12 * np.arange(6), 4)
    # Twelve levels start with 19 counts, 8 of them for zero, which only one value has.
    seen = 8 * np.array([0, 1, 2, 3, 0])
    bits = 23 * np.log2((19 + seen) / (1 + seen)) + np.log2((19 + seen) / (8 + seen))
    assert (bits <= 8 * sizes).all() and (8 * sizes < bits + 10).all()
