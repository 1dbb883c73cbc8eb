"""The detector and the codec."""

import numpy as np
import pytest
import zstandard
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import UserError
from analysis.peak_features.method import codec
from analysis.peak_features.method.detector import BLOCK, PEAK, PeakDetector, detect
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication import baselines

METHOD, DRIFT = Method(), Method(method="drift")
#: Multiples of 1/16 add up without rounding, so two ways to take a mean agree exactly.
SIGNALS = st.lists(st.integers(-12, 12).map(lambda count: count / 16), max_size=120)


def plain_detector(x, rate_hz, method):
    """The paper's description, one sample at a time."""
    window, peaks, run, last_side = max(2, round(method.window_s * rate_hz)), [], [], 0
    for t in range(len(x)):
        past = x[max(0, t - window + 1) : t + 1]
        mean = sum(past) / len(past)
        side = (x[t] - mean > method.epsilon_g) - (x[t] - mean < -method.epsilon_g)
        if run and side != last_side:
            apex, height, at_apex = max(run, key=lambda sample: abs(sample[1]))
            near = (x[max(apex - 2, 0)], x[min(apex + 2, len(x) - 1)])
            gradient = sum(abs(x[apex] - one) for one in near)
            sent_mean = mean if method.mean_at == "end" else at_apex
            peaks.append((apex / rate_hz, len(run) / rate_hz, height, sent_mean, gradient))
            run = []
        if side:
            run.append((t, x[t] - mean, mean))
        last_side = side
    return peaks


def test_two_peaks_worked_by_hand():
    # At 5 Hz the mean is over ten samples. It is 1.05, 1.15 and 1.2 during the first peak. The
    # next sample is below the tube, which ends that peak and starts another, with a mean of 1.15.
    x = [1.0] * 10 + [1.5, 2.0, 1.5, 0.5, 1.2, 1.2]
    expected = [(2.2, 0.6, 0.85, 1.15, 1.0 + 1.5), (2.6, 0.2, -0.65, 1.15, 1.5 + 0.7)]
    np.testing.assert_allclose(detect(x, 5).tolist(), expected)


@pytest.mark.parametrize("x", [[], [1.0], [1.0] * 500, [1.0, 1.05] * 250])
def test_a_signal_inside_the_tube_has_no_peaks(x):
    assert len(detect(x, 50)) == 0


@given(SIGNALS, st.sampled_from([0.5, 1, 4, 25]), st.sampled_from(["apex", "end"]))
def test_the_fast_detector_is_the_plain_loop(x, rate_hz, mean_at):
    method = Method(mean_at=mean_at)
    assert detect(x, rate_hz, method).tolist() == plain_detector(x, rate_hz, method)


@given(SIGNALS, st.lists(st.integers(0, 120), max_size=12))
def test_chunks_of_any_size_give_the_same_peaks(x, cuts):
    detector = PeakDetector(4)
    found = [detector.push(chunk) for chunk in np.split(np.array(x), sorted(cuts))]
    assert np.concatenate([*found, detector.push([], last=True)]).tolist() == detect(x, 4).tolist()


def test_a_long_noisy_signal_gives_the_same_bits_in_any_chunks():
    x = np.random.default_rng(0).normal(1, 0.2, 2 * BLOCK + 50)
    whole, detector = detect(x, 5), PeakDetector(5)
    found = [detector.push(chunk) for chunk in np.array_split(x, 37)]
    assert np.concatenate([*found, detector.push([], last=True)]).tolist() == whole.tolist()
    np.testing.assert_allclose(whole.tolist(), plain_detector(x.tolist(), 5, METHOD), atol=1e-9)


@pytest.mark.parametrize("x", [[1.0, np.nan, 1.0], np.ones((5, 3))])
def test_a_gap_or_several_axes_are_refused(x):
    with pytest.raises(UserError, match="one axis of finite samples"):
        detect(x, 50)


def peaks_of(rows):
    return np.array([(*row, 0) for row in rows], dtype=PEAK)


def test_a_record_is_the_papers_seven_bytes():
    stream = codec.encode(peaks_of([(0.258, 0.12, -0.5, 1.0)]), METHOD)
    assert stream == bytes([12, 256 - 16, 64, 2, 1, 0, 0])


def test_long_and_saturated_peaks_hold_the_limit_and_narrow_ones_stay_peaks():
    peaks = peaks_of([(1, 60.0, 16.0, -5.0), (2, 0.001, 0.5, 1.0)])
    decoded = codec.decode(codec.encode(peaks, METHOD), METHOD)
    expected = [(2.55, 127 / 32, -127 / 64), (0.01, 0.5, 1.0)]
    np.testing.assert_allclose(decoded[["width_s", "height_g", "mean_g"]].tolist(), expected)
    assert codec.saturated(peaks, METHOD).tolist() == [True, False]


ROWS = st.lists(
    st.tuples(st.floats(0, 4e6), st.floats(0.01, 10), st.floats(-16, 16), st.floats(-4, 4)),
    max_size=20,
)


def file_of(rows):
    streams = dict.fromkeys(codec.AXES, codec.encode(peaks_of(rows), METHOD))
    return codec.PeakFile(streams | {"x": b""}, METHOD, start_s=5.0).to_bytes()


@given(ROWS)
def test_a_file_gives_back_each_value_within_half_a_step_of_its_range(rows):
    peaks, decoded = peaks_of(rows), codec.PeakFile.from_bytes(file_of(rows)).peaks("z")
    np.testing.assert_allclose(decoded["time_s"], peaks["time_s"] + 5, rtol=0, atol=0.000501)
    bytes_ = {"width_s": (0.01, 255), "height_g": (1 / 32, 127), "mean_g": (1 / 64, 127)}
    for name, (step, steps) in bytes_.items():
        in_range = np.clip(peaks[name], -step * steps, step * steps)
        np.testing.assert_allclose(decoded[name], in_range, rtol=0, atol=0.501 * step)


@given(ROWS, st.data())
def test_a_cut_or_altered_file_is_refused(rows, data):
    whole = file_of(rows)
    at = data.draw(st.integers(0, len(whole) - 1))
    for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x41]) + whole[at + 1 :]):
        with pytest.raises(UserError, match="file of peaks"):
            codec.PeakFile.from_bytes(damaged)


def test_what_a_record_cannot_hold_is_refused():
    with pytest.raises(UserError, match=r"49\.7 days"):
        codec.encode(peaks_of([(50 * 86400, 0.1, 1, 1)]), METHOD)
    with pytest.raises(UserError, match="middle of a 7-byte record"):
        codec.decode(bytes(8), METHOD)


def test_a_slow_tilt_has_no_peak_and_is_followed_within_the_drift():
    x = np.concatenate([np.zeros(100), np.linspace(0, 1, 2000), np.ones(100)])
    assert len(codec.sense(x, 20, METHOD)) == 1
    sent = codec.sense(x, 20, DRIFT)
    held = sent["mean_g"][np.searchsorted(sent["time_s"] * 20 - 0.5, np.arange(len(x))) - 1]
    means = np.convolve(x, np.ones(40) / 40)[: len(x)]
    assert len(sent) == 20 and not sent["width_s"].any() and np.abs(held - means).max() <= 0.05


def test_after_a_step_one_record_of_drift_comes_a_window_after_the_apex():
    _, peak, drift = codec.sense(np.repeat([0.0, 1.0], 200), 20, DRIFT)
    assert (peak["time_s"], drift["time_s"], drift["width_s"], drift["mean_g"]) == (10, 12, 0, 1)


def test_with_drift_a_posture_is_known_without_an_opening_mean():
    sent = codec.sense(np.ones(100), 20, Method(method="drift", opening_mean=False))
    assert sent[["time_s", "mean_g"]].tolist() == [(0, 0), (39 / 20, 1)]


@given(SIGNALS.filter(len), st.sampled_from([1, 4]))
def test_drift_adds_records_in_order_and_leaves_the_peaks_alone(x, rate_hz):
    x = np.repeat(x, 3)
    sent = codec.sense(x, rate_hz, DRIFT)
    assert sent[sent["width_s"] > 0].tolist() == detect(x, rate_hz).tolist()
    assert (np.diff(sent["time_s"]) >= 0).all()


def test_only_a_file_with_drift_has_version_2_and_it_gives_back_every_record():
    method = Method(method="drift", drift_g=0.2)
    stream = codec.encode(codec.sense(np.repeat([0.0, 1.0], 200), 20, method), method)
    stored = codec.PeakFile(dict.fromkeys(codec.AXES, stream), method).to_bytes()
    file = codec.PeakFile.from_bytes(stored)
    assert (file_of([])[4], stored[4], file.method) == (1, 2, method)
    assert file.records("y")["time_s"].tolist() == [0, 10, 12] and len(file.peaks("y")) == 1
    with pytest.raises(UserError, match="damaged or cut short"):
        codec.PeakFile.from_bytes(stored[: codec.HEADER.size + 6])


@pytest.mark.parametrize(("rate_hz", "word"), [(25, "u1"), (100, "<u2")])
def test_packed_records_lose_nothing(rate_hz, word):
    samples = np.random.default_rng(0).normal(size=(28 * rate_hz, 3)) * [0.3, 0.05, 0] + [0, 1, -1]
    found = [[], [], []]
    for number, packet in enumerate(baselines.pack_records(Signal(samples, rate_hz), METHOD)):
        body, size = np.frombuffer(zstandard.decompress(packet), np.uint8), np.dtype(word).itemsize
        count = (len(body) - 3 * size) // (3 + size)
        numbers = body[: -3 * count].reshape(size, -1).T.copy().view(word)[:, 0].astype(int)
        columns = np.vstack([numbers[3:], body[-3 * count :].reshape(3, -1)])
        for axis, part in enumerate(np.split(columns, np.cumsum(numbers[:2]), axis=1)):
            time_ms = 10_000 * number + part[0].cumsum() * 1000 // rate_hz
            found[axis] += zip(part[1], part[2], part[3].cumsum() % 256, time_ms, strict=True)
    for axis, records in zip(samples.T, found, strict=True):
        sent = codec.encode(codec.sense(axis, rate_hz, METHOD), METHOD)
        assert np.array(records, dtype="u1,u1,u1,<u4").tobytes() == sent


def test_the_compressed_baseline_loses_nothing():
    counts = np.random.default_rng(0).integers(-127, 128, (260, 3)).astype(np.int8)
    parts = [
        np.frombuffer(zstandard.decompress(packet), np.int8).reshape(3, -1).cumsum(1, np.int8).T
        for packet in baselines.pack(counts, 10)
    ]
    assert len(parts) == 3 and np.array_equal(np.vstack(parts), counts)
