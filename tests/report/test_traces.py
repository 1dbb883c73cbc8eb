import numpy as np
import pandas as pd
import pytest

from analysis.report import style, traces


def test_a_long_signal_keeps_its_spikes_in_few_points():
    time_s, values = np.arange(1_000_000) / 100, np.zeros(1_000_000)
    values[[123_457, 765_431]] = 7, -3
    x, y = traces.envelope(time_s, values, 100)
    assert len(x) == 2 * traces.COLUMNS and (x[0], x[-1]) == (0, time_s[-1])
    assert sorted(y[y != 0]) == [-3, 7]
    assert x[y == 7] == pytest.approx(1234.57, abs=10_000 / traces.COLUMNS)


@pytest.mark.parametrize("rate_hz", [1, 1000])
def test_no_line_crosses_a_gap_or_missing_values(rate_hz):
    time_s = np.arange(100 * rate_hz) / rate_hz
    time_s = time_s[(time_s <= 20) | (time_s >= 40)]
    values = np.where((time_s > 60) & (time_s < 70), np.nan, time_s)
    x, y = traces.envelope(time_s, values, rate_hz)
    drawn = np.isfinite(y[:-1] + y[1:])
    crossed = [(drawn & (x[:-1] <= at) & (at <= x[1:])).any() for at in (10, 30, 50, 65, 80)]
    assert crossed == [True, False, True, False, True]
    assert np.array_equal(traces.gaps(time_s, values, rate_hz), [[20, 60], [40, 70]])


def test_values_that_are_missing_at_the_ends_are_gaps():
    values = [np.nan, 1, 1, np.nan, np.nan]
    assert np.array_equal(traces.gaps(range(5), values, 1), [[0, 2], [1, 4]])


def test_spans_that_no_pixel_separates_are_one_shape():
    axes = style.subplots()[1]
    starts = np.r_[np.arange(50_000.0), 90_000]
    traces.spans(axes, starts, starts + 0.5)
    traces.spans(axes, [], [], label="none")
    (shapes,) = axes.collections
    edges = [tuple(path.get_extents().intervalx) for path in shapes.get_paths()]
    assert edges == [(0, 49_999.5), (90_000, 90_000.5)]


def test_the_close_up_is_of_sustained_movement_and_not_of_one_knock():
    time_s = np.arange(6000) / 100
    values = 5 + np.sin(10 * time_s) * ((time_s >= 30) & (time_s < 35))
    values[100], values[5000:] = 40, np.nan
    assert traces.liveliest(time_s, values, 5) == slice(3000, 3500)
    assert traces.liveliest(time_s[:1], values[:1], 5) == slice(0, 1)


def test_a_typical_close_up_is_neither_rest_nor_the_wildest_moment():
    time_s = np.arange(1000) / 10
    sizes = np.repeat([0, 0, 0, 0, 0, 1.0, 1.1, 1.2, 1.3, 3], 100)
    assert traces.liveliest(time_s, sizes * (-1) ** np.arange(1000), 10, 0.5) == slice(800, 900)


def test_a_crowded_lane_shows_its_share_of_the_time():
    axes, start_s = style.subplots()[1], np.arange(0, 86_400, 4.0)
    rare = pd.DataFrame({"start_s": start_s, "end_s": start_s + 1})
    usual = pd.DataFrame({"start_s": start_s + 1, "end_s": start_s + 4})
    traces.lanes(axes, {"rare": rare, "usual": usual}, style.COLOURS[:2])
    for bars, share in zip(axes.patches, (0.25, 0.75), strict=True):
        tops, _, floor = bars.get_data()
        assert (floor - tops) / 0.9 == pytest.approx(share, abs=0.01)


def test_a_day_is_labelled_in_hours():
    axes = style.subplots()[1]
    traces.trace(axes, [0, 86_400], [0, 1])
    traces.time_axis(axes)
    labels = {tick.get_text(): tick.get_position()[0] for tick in axes.get_xticklabels()}
    assert axes.get_xlabel() == "Time (h)" and labels["10"] == 36_000
