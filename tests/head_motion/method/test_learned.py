import json
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from safetensors.numpy import load_file, save_file

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError
from analysis.head_motion import Decoding, Learned, Mounting, find_movements, head_of
from analysis.head_motion.method import learned, network, training
from analysis.head_motion.method.model import FILE_NAME, SHAPES
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.replication import scoring
from analysis.head_motion.replication.folds import reference_model
from analysis.head_motion.replication.restless import Bout, act
from analysis.head_motion.replication.simulate import Wearer, perform

CUES = [("yaw", 40), ("yaw", 0), ("pitch", 50), ("pitch", 0), ("roll", -35), ("roll", 0)]


@pytest.fixture(scope="module")
def book():
    return reference_model()


@pytest.fixture(scope="module")
def untrained():
    rng = np.random.default_rng(0)
    weights = {name: rng.normal(0, 0.1, shape).astype("f4") for name, shape in SHAPES.items()}
    return Learned((weights, weights), "nothing")


def cued(left_m=-0.08):
    wearer = Wearer(position_m=(0.02, left_m, 0.08), slowness=0.7)
    return perform(CUES, wearer, np.random.default_rng(0), 100)


def find(recording, rule):
    return find_movements(head_of(recording, Mounting()), rule)


def test_the_forward_pass_is_pytorchs(untrained):
    import torch

    weights, inputs = untrained.networks[0], np.random.default_rng(1).normal(size=(90, 9))

    def layer(number, values, step=1):
        kernel, bias = (torch.tensor(weights[f"{number}.{name}"]) for name in ("weight", "bias"))
        return torch.conv1d(values, kernel, bias, padding="same", dilation=step)

    hidden = layer(0, torch.tensor(inputs.T[None], dtype=torch.float32))
    for number, step in enumerate(network.DILATIONS, start=1):
        hidden = hidden + layer(number, hidden.relu(), step)
    expected = layer(7, hidden.relu())[0, :7].softmax(0).T
    np.testing.assert_allclose(network.predict(weights, inputs)[0], expected, atol=1e-5)


def test_a_flicker_is_no_movement_and_a_reversal_needs_no_pause():
    states = [0] * 9 + [3] + [0] * 10 + [1] * 10 + [2] * 10 + [0] * 10
    chances = 0.01 + 0.93 * np.eye(7)[states]
    spans = learned.spans_of(learned.likeliest_states(chances, 1))
    assert spans.tolist() == [[20, 30, 1], [30, 40, 2]]
    np.testing.assert_allclose(learned.edges_s(spans, 0.2) * 25, [[17.5, 29.5], [29.5, 41.5]])
    assert [MOTIONS[kind] for kind in network.KINDS[1:]] == [one for one, _ in network.STATES[1:]]


def test_a_mirrored_example_is_the_mirrored_movement():
    def example(sign):
        cues = [(motion, angle if motion == "pitch" else sign * angle) for motion, angle in CUES]
        wearer = Wearer(position_m=(0.02, -0.09, 0.08), noise_g=0, noise_dps=0)
        one = perform(cues, wearer, np.random.default_rng(0), 100)
        return training.example_of(one.array(*ACC), one.array(*GYR), one.events, 100, "right")

    mirrored, expected = training.mirrored(example(1)), example(-1)
    np.testing.assert_allclose(mirrored.acc_g, expected.acc_g, atol=0.02)
    np.testing.assert_allclose(mirrored.gyr_dps, expected.gyr_dps, atol=0.02)
    assert list(mirrored.states) == list(expected.states)


@pytest.mark.parametrize("left_m", [-0.08, 0.08])
def test_the_books_model_names_cued_movements_on_either_side(book, left_m):
    recording = cued(left_m)
    found, names = find(recording, book), ["motion", "direction"]
    pd.testing.assert_frame_equal(found[names], recording.events[names])
    np.testing.assert_allclose(found["angle_deg"][2:], [50, 0, -35, 0], atol=3)
    assert list(np.sign(found["angle_deg"][:2])) == [1, -1]


@pytest.mark.parametrize(("motion", "rate_hz"), list(product(MOTIONS, (50, 200))))
def test_the_books_model_follows_a_head_that_keeps_moving(book, motion, rate_hz):
    bouts = [Bout(motion, duration_s=10, stroke_s=0.5, stroke_deg=40)]
    recording = act(bouts, Wearer(), np.random.default_rng(0), rate_hz, "A")
    judged = scoring.judge_movements(recording.events, found := find(recording, book))
    least = 15 if motion == "yaw" else 18  # of 20; a shake has far the weakest signal
    assert (judged["direction"] == judged["found_direction"]).sum() >= least and len(found) <= 21


def test_the_books_model_finds_nothing_on_a_still_head(book):
    acc_g = np.random.default_rng(0).normal([0.2, 0, 0.98], 0.005, (3000, 3))
    assert find(Recording.regular("x", 50, dict(zip(ACC, acc_g.T, strict=True))), book).empty


@settings(max_examples=15)
@given(seed=st.integers(0, 1000), seconds=st.integers(1, 6), growth=st.floats(0, 1))
def test_any_signal_gives_events_in_order_and_apart(untrained, seed, seconds, growth):
    steps = np.random.default_rng(seed).normal(0, 0.05, (50 * seconds + seed % 3, 3))
    walk = steps.cumsum(axis=0) + np.array([0, 0, 1])
    acc_g = np.vstack([[[0, 0, 1]] * 51, walk / np.linalg.norm(walk, axis=1, keepdims=True)])
    recording = Recording.regular("x", 50, dict(zip(ACC, acc_g.T, strict=True)))
    found = find(recording, replace(untrained, decoding=Decoding(0.01, growth)))
    edges = found[["start_s", "end_s"]].to_numpy().ravel()
    assert len(found) and (np.diff([0, *edges, recording.duration_s]) >= -1e-9).all()


def test_a_model_comes_back_from_its_file(untrained, tmp_path):
    untrained.save(tmp_path)
    loaded = Learned.load(tmp_path)
    assert loaded.trained_on == "nothing"
    np.testing.assert_equal(loaded.networks, untrained.networks)


@pytest.mark.parametrize(
    ("header", "tensors", "reason"),
    [
        ({"format_version": 2}, {}, "format version 2"),
        ({"format_version": 1, "networks": 3}, {}, "damaged"),
        ({"format_version": 1}, {"0/0.bias": np.zeros(3, "f4")}, "damaged"),
        ({"format_version": 1}, {"0/0.bias": np.full(32, np.nan, "f4")}, "damaged"),
        ({}, {}, "no head-motion detector"),
    ],
)
def test_another_file_is_refused(untrained, tmp_path, header, tensors, reason):
    untrained.save(tmp_path)
    path = tmp_path / FILE_NAME
    save_file(load_file(path) | tensors, path, {"detector": json.dumps(header)})
    with pytest.raises(UserError, match=reason):
        Learned.load(tmp_path)


def test_a_missing_or_cut_file_is_refused(untrained, tmp_path):
    with pytest.raises(UserError, match="missing"):
        Learned.load(tmp_path)
    untrained.save(tmp_path)
    (tmp_path / FILE_NAME).write_bytes((tmp_path / FILE_NAME).read_bytes()[:-9])
    with pytest.raises(UserError, match="damaged"):
        Learned.load(tmp_path)
