"""Time in its many forms, against the clock that the samples were taken on."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analysis.errors import UserError

N = np.arange(1000)
T = N / 100


@pytest.fixture(scope="module")
def stamped(read, lines):
    """A recording whose `front` is the number of each sample."""

    def stamped(time, numbers=None, title="time_s", **options):
        numbers = np.arange(len(time)) if numbers is None else numbers
        return read(lines(f"{title},front,rear", time, numbers, numbers), **options)

    return stamped


def front(recording):
    return recording.array("front")[:, 0]


def said(recording):
    return " ".join(recording.notes)


def test_a_regular_file_is_left_as_it_is(stamped):
    recording = stamped(T + 5)
    assert (recording.rate_hz, recording.notes) == (100, ())
    assert_allclose(recording.time_s, T + 5, atol=1e-12)


@pytest.mark.parametrize("start_s", [0, 1_700_000_000])
@pytest.mark.parametrize(("unit", "per_s"), [("s", 1), ("ms", 1e3), ("us", 1e6), ("ns", 1e9)])
def test_the_unit_of_time_is_told_by_its_size(stamped, start_s, unit, per_s):
    recording = stamped((start_s + T) * per_s, title="timestamp")
    assert recording.rate_hz == 100
    assert_allclose(recording.time_s, T, atol=1e-6)
    assert f"taken as {unit} " in said(recording)


def test_steps_of_one_could_be_anything(stamped):
    with pytest.raises(UserError, match=r"-p time_unit .* -p rate_hz"):
        stamped(N, title="time")
    assert stamped(N, title="time", time_unit="ms").rate_hz == 1000
    assert stamped(N, title="time", rate_hz=25).rate_hz == 25


def test_no_time_needs_a_rate(read, lines):
    with pytest.raises(UserError, match="-p rate_hz"):
        read(lines("front,rear", N, N))
    assert read(lines("front,rear", N, N), rate_hz="12.5").time_s[-1] == pytest.approx(79.92)


@settings(max_examples=40, deadline=None)
@given(rate_hz=st.floats(10, 950), gap=st.booleans())
def test_stamps_rounded_to_the_millisecond_change_no_sample(stamped, rate_hz, gap):
    time = (N + 300 * gap * (N >= 600)) / rate_hz
    recording = stamped(time.round(3))
    assert_array_equal(front(recording), N)
    assert recording.rate_hz == pytest.approx(rate_hz, rel=2e-3)
    assert len(recording.gaps_s) == gap
    assert_allclose(recording.time_s, time, atol=1.5e-3)


def test_the_true_rate_wins_over_the_configured_one(read, lines):
    assert read(lines("Rate: 100 Hz\ntime_s,front,rear", N / 99.2, N, N)).rate_hz == 99.2


@pytest.mark.parametrize("size", [2, 5, 20, 100])
def test_samples_that_share_a_stamp_are_all_kept(stamped, size):
    kept = N[(N < 400) | (N >= 500)]
    recording = stamped(kept // size * size / 100, kept)
    assert_array_equal(front(recording), kept)
    assert_allclose(recording.time_s, kept / 100, atol=1e-6)
    assert "packets" in said(recording)


def test_a_packet_that_is_held_up_is_no_gap(stamped):
    time = N // 5 / 20
    time[500:520] = time[520]
    recording = stamped(time)
    assert_array_equal(front(recording), N)
    assert len(recording.gaps_s) == 0


def test_irregular_samples_are_resampled_but_not_across_a_gap(stamped):
    time = np.cumsum(np.random.default_rng(0).uniform(0.004, 0.016, 1000)) + 60 * (N >= 500)
    recording = stamped(time, 3 * time)
    assert_allclose(front(recording), 3 * recording.time_s, atol=1e-4)
    assert recording.gaps_s == pytest.approx([60], abs=0.03)
    for part in recording.segments():
        assert_allclose(np.diff(part.time_s), 1 / recording.rate_hz)
    assert "1,000 rows were resampled" in said(recording)


@pytest.mark.parametrize(
    "order", [N[::-1], np.random.default_rng(0).permutation(N), np.roll(N, 300), np.r_[N, N[-90:]]]
)
def test_rows_out_of_order_are_sorted(stamped, order):
    recording = stamped(T[order], order)
    assert_array_equal(front(recording), N)
    assert "Sorted" in said(recording)


@pytest.mark.parametrize("offset_s", [0, 0.003])
def test_a_clock_that_starts_again_is_not_sorted_into_one(stamped, offset_s):
    with pytest.raises(UserError, match="starts again at row 1,001"):
        stamped(np.r_[T, T + offset_s])


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S.%f",
        "%Y-%m-%dT%H:%M:%S.%f+09:00",
        "%Y/%m/%d %H:%M:%S.%f",
        "%d/%m/%Y %H:%M:%S.%f",
        "%m/%d/%Y %I:%M:%S.%f %p",
        "%d.%m.%y %H:%M:%S.%f",
        "%d-%b-%Y %H:%M:%S.%f",
        "%H:%M:%S:%f",
        "%M:%S.%f",
        "%d/%m/%Y,%H:%M:%S.%f",
    ],
)
def test_date_text_across_midnight(stamped, form):
    start = datetime(2024, 2, 1, 23, 59, 55)
    stamps = [(start + timedelta(seconds=second)).strftime(form) for second in T]
    recording = stamped(stamps, title="Date,Time" if "," in form else "Time")
    assert_allclose(recording.time_s, T, atol=1e-6)


def test_dates_that_allow_both_orders_need_day_first(stamped):
    stamps = [f"{day}/02/2024 10:00:0{second}" for day in ("01", "02") for second in range(10)]
    with pytest.raises(UserError, match="-p day_first"):
        stamped(stamps, title="time")
    assert stamped(stamps, title="time", day_first="yes").time_s[10] == 86400
    assert stamped(stamps, title="time", day_first="no").time_s[10] == 31 * 86400


def test_a_slower_channel_in_some_rows_is_brought_onto_the_clock(read, lines):
    pulse = np.where(N % 100 == 0, (60 + T).astype(str), "")
    content = lines("time_s,front,rear,heart_rate_bpm", T, N, N, pulse)
    for extra in ([], ["0.505,,,60.505", "1.505,,,61.505"]):
        recording = read(content + extra)
        assert_array_equal(front(recording), N)
        assert_allclose(recording.array("heart_rate_bpm")[:901, 0], 60 + T[:901])
        assert np.isnan(recording.array("heart_rate_bpm")[901:]).all()


def test_lost_values_stay_lost(stamped):
    recording = stamped(T, np.where((N >= 10) & (N < 13), np.nan, N))
    assert np.flatnonzero(np.isnan(front(recording))).tolist() == [10, 11, 12]
    assert recording.notes == ("A value is missing from 3 samples.",)
