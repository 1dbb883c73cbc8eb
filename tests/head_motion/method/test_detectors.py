import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import UserError
from analysis.head_motion.method import inputs as head_module
from analysis.head_motion.method import published
from analysis.head_motion.method.detectors import find_movements
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.parameters import Adaptive, Mounting, Published
from analysis.head_motion.method.signals import speed_mps
from analysis.head_motion.replication.simulate import Wearer, perform

CUES = [("yaw", 40), ("yaw", 0), ("pitch", 60), ("pitch", -40), ("pitch", 0), ("roll", -45)]
KNOWN = ["yaw left", "yaw right", "pitch up", "pitch down", "pitch up", "roll left"]
BRISK = Wearer(slowness=0.7)
both = pytest.mark.parametrize("rule", [Published(), Adaptive()], ids=["paper", "adaptive"])


def record(cues=CUES, wearer=BRISK, rate_hz=200):
    return perform(cues, wearer, np.random.default_rng(0), rate_hz)


def find(recording, rule):
    return find_movements(head_of(recording, Mounting()), rule)


def names(found):
    return list(found["motion"] + " " + found["direction"])


def with_acceleration(recording, acc_g, **meta):
    samples = recording.samples.assign(**dict(zip(ACC, acc_g.T, strict=True)))
    return replace(recording, samples=samples, meta={**recording.meta, **meta})


@both
def test_known_movements_get_their_kind_direction_and_angle(rule):
    recording = record()
    found = find(recording, rule)
    assert names(found) == KNOWN
    np.testing.assert_allclose(found["angle_deg"][2:], [60, -40, 0, -45], atol=1.5)
    np.testing.assert_allclose(found["angle_deg"][:2], [40, -40], atol=4)
    times = ["start_s", "end_s"]
    np.testing.assert_allclose(found[times], recording.events[times], atol=0.4)


@both
@pytest.mark.parametrize("rate_hz", [50, 62.5, 100, 1000])
def test_the_rate_changes_no_event(rule, rate_hz):
    quiet = replace(BRISK, noise_g=0.001)
    usual, other = find(record(wearer=quiet), rule), find(record(CUES, quiet, rate_hz), rule)
    assert names(other) == KNOWN
    np.testing.assert_allclose(other[["start_s", "end_s"]], usual[["start_s", "end_s"]], atol=0.06)


@both
def test_no_mounting_or_scale_changes_an_event(rule):
    recording = record()
    usual = find(recording, rule)
    for turn in Rotation.create_group("O"):  # the 24 ways to lay a box along the head's axes
        nose = turn.apply([1, 0, 0]).round()
        forward = "+-"[int(nose.sum() < 0)] + "xyz"[np.abs(nose).argmax()]
        acc_g = 0.93 * turn.apply(recording.array(*ACC).copy())
        found = find(with_acceleration(recording, acc_g, forward=forward), rule)
        pd.testing.assert_frame_equal(found, usual, atol=1e-6)


@both
def test_a_slipped_band_and_the_other_side_give_the_same_events(rule):
    left = replace(BRISK, position_m=(0, 0.08, 0.08), slip_deg=(0, 30))
    recording = record(wearer=left)
    assert names(find(recording, rule)) == KNOWN
    mistaken = replace(recording, meta={"side": "right"})
    assert names(find(mistaken, rule))[:2] == ["yaw right", "yaw left"]


@both
@pytest.mark.parametrize("noise_g", [0, 0.005])
@pytest.mark.parametrize("rate_hz", [50, 200])
def test_a_still_head_gives_no_event(rule, noise_g, rate_hz):
    acc_g = np.random.default_rng(0).normal([0.2, 0, 0.98], noise_g, (60 * rate_hz, 3))
    still = Recording.regular("still", rate_hz, dict(zip(ACC, acc_g.T, strict=True)))
    assert find(still, rule).empty


def test_only_the_variant_sees_a_roll_that_stays_level():
    recording = record([("roll", 15), ("roll", 0)])
    assert "roll" not in set(find(recording, Published())["motion"])
    assert names(find(recording, Adaptive())) == ["roll right", "roll left"]


def test_the_features_follow_the_papers_equations():
    seen = published.measure(record(rate_hz=100).array(*ACC), 100, Published())
    for i in (310, 560, 820):
        forward_mg = 1000 * seen.acc_g[i - 15 : i + 16, 0]
        assert seen.variance_mg2[i] == pytest.approx(forward_mg.var())
        assert seen.vertical_mean_g[i] == pytest.approx(seen.acc_g[i - 100 : i + 101, 2].mean())
        assert seen.change_mg[i] == pytest.approx(1000 * abs(seen.acc_g[i] - seen.acc_g[i - 25]))
        gravity = np.median(seen.acc_g[i - 50 : i + 51, 0])
        assert seen.tangential_g[i] == pytest.approx(seen.acc_g[i, 0] - gravity)


def test_a_constant_offset_leaves_the_speed_alone():
    phase = np.linspace(0, 2 * np.pi, 1001)
    expected = 9.80665 * (1 - np.cos(phase)) / (2 * np.pi)
    np.testing.assert_allclose(speed_mps(np.sin(phase) + 0.3, 1000), expected, atol=1e-4)


@both
def test_no_event_spans_a_gap(rule):
    recording = record()
    middle_s = recording.events.loc[3, ["start_s", "end_s"]].mean()
    lost = recording.samples["time_s"].between(middle_s - 0.1, middle_s + 0.1)
    found = find(replace(recording, samples=recording.samples[~lost]), rule)
    assert not ((found["start_s"] < middle_s) & (found["end_s"] > middle_s)).any()
    assert names(found)[-2:] == KNOWN[-2:]


@both
def test_blocks_neither_lose_nor_repeat_an_event(rule, monkeypatch):
    recording = record()
    whole = find(recording, rule)
    monkeypatch.setattr(head_module, "BLOCK_S", 3.2)  # the first border falls inside a turn
    monkeypatch.setattr(head_module, "MARGIN_S", 5)
    pd.testing.assert_frame_equal(find(recording, rule), whole, atol=1e-6)


@both
@settings(max_examples=15)
@given(seed=st.integers(0, 1000), seconds=st.integers(2, 12), step_g=st.floats(0, 0.1))
def test_any_signal_gives_events_in_order_and_apart(rule, seed, seconds, step_g):
    steps = np.random.default_rng(seed).normal(0, step_g, (50 * seconds, 3))
    walk = steps.cumsum(axis=0) + np.array([0, 0, 1])
    acc_g = np.vstack([[[0, 0, 1]] * 50, walk / np.linalg.norm(walk, axis=1, keepdims=True)])
    recording = Recording.regular("x", 50, dict(zip(ACC, acc_g.T, strict=True)))
    edges = find(recording, rule)[["start_s", "end_s"]].to_numpy().ravel()
    assert (np.diff([0, *edges, recording.duration_s]) >= -1e-9).all()


@both
def test_the_gyroscope_and_the_events_change_no_detection(rule):
    recording = record()
    bare = replace(recording, samples=recording.samples.drop(columns=list(GYR)), events=None)
    pd.testing.assert_frame_equal(find(bare, rule), find(recording, rule))


def test_no_detector_imports_the_ground_truth():
    code = "import sys, analysis.head_motion.method.detectors; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "analysis.head_motion.method.published" in loaded
    assert not {
        "analysis.head_motion.replication.truth",
        "analysis.head_motion.replication.events_file",
    } & set(loaded)


def test_a_named_up_axis_skips_the_time_before_the_sensor_was_worn():
    recording = record()
    acc_g = recording.array(*ACC).copy()
    acc_g[:200] = [1, 0, 0]
    with pytest.raises(UserError, match="nearly vertical"):
        find(with_acceleration(recording, acc_g), Published())
    found = find(with_acceleration(recording, acc_g, up="Z"), Published())
    assert names(found)[-len(KNOWN) :] == KNOWN


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda r: record(rate_hz=25), "rate is 25 Hz"),
        (lambda r: replace(r, gravity=False), "no gravity"),
        (lambda r: with_acceleration(r, r.array(*ACC) * 9.8), "typically 9.8 g"),
        (lambda r: with_acceleration(r, r.array(*ACC) * 0), "not the 1 g of gravity"),
        (lambda r: replace(r, samples=r.samples[:300]), "no 2 s"),
        (lambda r: replace(r, samples=r.samples.drop(columns=ACC[2])), "three-axis"),
        (lambda r: replace(r, meta={"up": "-z"}), "never lies along"),
        (lambda r: replace(r, meta={"side": "top"}), "'side' cannot be 'top'"),
    ],
)
def test_what_the_method_cannot_use_is_refused_with_the_reason(change, reason):
    with pytest.raises(UserError, match=reason):
        head_of(change(record()), Mounting())
