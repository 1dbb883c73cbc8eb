"""From stamps as they were written to a regular clock with gaps."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.data.readers.messages import count
from analysis.data.readers.timing.evidence import LONGEST_DELAY_S, arrival_step, like_clockwork
from analysis.data.recording import GAP_PERIODS
from analysis.errors import UserError

Channels = dict[str, np.ndarray]

#: A step this close to a whole number of periods is on the clock.
JITTER_PERIODS = 0.25
#: An even clock follows the stamps' drift over this many samples.
DRIFT_SAMPLES = 500
#: A rate is one of the sensor's if it holds for this many steps, of no more than this length.
STEADY_STEPS, SLOWEST_STEP_S = 100, 0.25


@dataclass(frozen=True)
class Clocked:
    time_s: np.ndarray
    channels: Channels
    rate_hz: float
    notes: list[str]


def regular_period(time: np.ndarray, stated_hz: float | None = None) -> float | None:
    """The period, if all steps are whole numbers of one: a regular clock that lost samples."""
    steps = np.diff(time)
    shortest = steps.min()
    if shortest <= 0:
        return None
    some = steps[:: len(steps) // 10_000 | 1]
    guesses = [1 / stated_hz] if stated_hz else []
    for guess in [*guesses, np.percentile(some, 10, method="lower")]:
        single = some[(some > 0.7 * guess) & (some < 1.4 * guess)]
        if len(single) < 0.02 * len(some):
            continue
        period = float(single.mean())
        periods = some[some < 5 * period] / period
        off = np.abs(periods - np.round(periods)) > JITTER_PERIODS
        if shortest > 0.5 * period and off.mean() <= 0.01:
            return period if guess in guesses or not _rounded(steps[:20_000], period) else None
    return None


def regularise(time: np.ndarray, channels: Channels, stated_hz: float | None) -> Clocked:
    """Put sorted samples on a regular clock. Values change only if they were taken irregularly."""
    period = regular_period(time, stated_hz)
    as_stated = period and stated_hz and abs(period * stated_hz - 1) < 0.1  # and samples were lost
    if not as_stated and (edges := _rates_change(time)) is not None:
        lasting = sum(time[stop - 1] - time[start] for start, stop in pairwise(edges))
        clocked = _resample(time, channels, edges, lasting / (len(time) - len(edges) + 1))
        return replace(clocked, notes=["Its rate changes during the recording.", *clocked.notes])
    burst_step = arrival_step(time, list(channels.values()), regular=bool(period))
    if period and not burst_step:
        return _keep(time, channels, period)
    return space_evenly(time, channels, burst_step)


def space_evenly(time: np.ndarray, channels: Channels, burst_step: float | None = None) -> Clocked:
    """Samples that were taken steadily and stamped loosely. Others are resampled.

    `burst_step` is given for stamps of arrival: rows that are closer than it came together.
    """
    firsts, packets = _packets(time, burst_step)
    period, limit, cuts = _period_and_gaps(time, firsts, delayed=bool(burst_step))
    edges = [0, *cuts, len(time)]
    even = np.concatenate([_even(time, firsts, a, b, period) for a, b in pairwise(edges)])
    error = np.percentile(np.abs(even - time)[firsts], 99)
    gaps = np.flatnonzero(np.diff(even) > GAP_PERIODS * period) + 1
    fits = error <= max(limit if packets else 0.6 * period, LONGEST_DELAY_S * bool(burst_step))
    if not (fits and (np.diff(even) > 0).all() and np.array_equal(gaps, cuts)):
        del even, firsts  # each is as large as a channel
        return _resample(time, channels, edges, period)
    cause = "came in packets" if packets else "were rounded or unsteady"
    note = (
        f"Stamps {cause}; {count(len(time), 'sample')} were spaced evenly at {1 / period:.5g} Hz, "
        "with their values unchanged."
    )
    return Clocked(even + (time[0] - even[0]), channels, _rate(period), [note])


def onto(
    clock: np.ndarray, time: np.ndarray, values: np.ndarray, longest_s: float | None = None
) -> np.ndarray:
    """Values at other times, by straight lines. NaN outside them and across longer holes."""
    known = np.isfinite(values)
    time, values = time[known], values[known]
    steps = np.diff(time)
    if not steps.any():
        return np.full(len(clock), np.nan)
    if longest_s is None:
        longest_s = 2.5 * float(np.median(steps[steps > 0]))
    result = np.interp(clock, time, values)
    # Far below any sampling period, and above the rounding of Unix time in a float.
    slack = 2e-6
    holes = np.flatnonzero(steps > longest_s)
    starts = np.searchsorted(clock, np.r_[-np.inf, time[holes], time[-1]] + slack)
    stops = np.searchsorted(clock, np.r_[time[0], time[holes + 1], np.inf] - slack)
    for start, stop in zip(starts, stops, strict=True):
        result[start:stop] = np.nan
    return result


def _rates_change(time: np.ndarray) -> list[int] | None:
    """If the sensor ran at several steady rates: the rows at which its gaps part it."""
    starts = np.arange(0, len(time) - STEADY_STEPS, STEADY_STEPS)
    starts = starts[:: len(starts) // 2000 + 1]
    if len(starts) < 2:
        return None
    blocks = np.diff(time[starts[:, None] + np.arange(STEADY_STEPS + 1)])
    low, usual, high = np.percentile(blocks, [5, 50, 95], axis=1)
    steady = usual[(high - low < 0.7 * usual) & (usual <= SLOWEST_STEP_S)]
    # A short spell at half the rate is a bad link, and no reason to resample all the rest.
    slow = steady[steady > GAP_PERIODS * steady.min(initial=np.inf)]
    if not len(slow) or slow.sum() < 0.05 * steady.sum():
        return None
    from scipy.ndimage import median_filter

    steps = np.diff(time)
    around = median_filter(steps, 21, mode="mirror")
    # Where the rate changes, a step is held against the slower side.
    lost = steps > GAP_PERIODS * around
    for shift in (-11, 11):
        lost &= steps > GAP_PERIODS * np.roll(around, shift)
    return [0, *(np.flatnonzero(lost | (steps > 2 * GAP_PERIODS * slow.max())) + 1), len(time)]


def _rate(period: float) -> float:
    return float(f"{1 / period:.8g}")


def _rounded(steps: np.ndarray, period: float) -> bool:
    """800 Hz in whole milliseconds looks like 1,000 Hz that loses samples like clockwork."""
    digits = np.log10(period)
    doubles = np.flatnonzero(np.round(steps / period) == 2)
    if abs(digits - round(digits)) > 1e-3 or len(doubles) < max(10, 0.02 * len(steps)):
        return False
    return like_clockwork(doubles)


def _keep(time: np.ndarray, channels: Channels, period: float) -> Clocked:
    steps = np.diff(time)
    single = steps <= GAP_PERIODS * period
    steps = steps if single.all() else steps[single]
    period, spread = float(steps.mean()), np.ptp(steps)
    if spread > 1e-3 * period:
        gaps = np.flatnonzero(~single)
        knots = np.unique(np.r_[0 : len(time) : DRIFT_SAMPLES, gaps, gaps + 1, len(time) - 1])
        time = np.interp(np.arange(len(time)), knots, time[knots])
    whole_hz = round(1 / period)
    within_rounding = abs(whole_hz * period - 1) <= spread / (period * len(steps))
    return Clocked(time, channels, float(whole_hz) if within_rounding else _rate(period), [])


def _packets(time: np.ndarray, burst_step: float | None) -> tuple[np.ndarray, bool]:
    """The first row of each packet, and whether packets hold more than one sample."""
    steps = np.diff(time)
    if not steps.any():
        raise UserError(
            "All its rows have the same time. Leave that column out with -p columns, "
            "as in time=-, and give -p rate_hz."
        )
    moving = steps[steps > 0]
    # Samples that came in one packet share a stamp, or nearly so.
    packet = np.minimum(steps, 10 * np.percentile(moving, 98, method="lower")).mean() / 4
    if burst_step and np.mean(steps < burst_step) >= 0.5:
        packet = burst_step
    firsts = np.flatnonzero(np.r_[True, steps > min(packet, moving.max() / 2)])
    return firsts, bool((steps == 0).sum() > 0.01 * len(time) or len(firsts) < 0.6 * len(time))


def _period_and_gaps(
    time: np.ndarray, firsts: np.ndarray, delayed: bool
) -> tuple[float, float, np.ndarray]:
    """The mean period, the longest usual step between packets, and the rows that follow a gap."""
    steps, sizes = np.diff(time[firsts]), np.diff(firsts)
    usual = min(np.percentile(steps, 90, method="lower"), 4 * np.median(steps))
    limit = float(max(1.8 * usual, 2.2 * np.median(steps / sizes)))
    gap = steps > limit
    counted = np.ones(len(steps), dtype=bool)
    counted[0] = (~gap).sum() < 3  # the first packet may be a part of one
    period = steps[counted & ~gap].sum() / sizes[counted & ~gap].sum()
    if delayed:  # the samples of a backlog shorten that mean, but not the pace over many packets
        span = max(1, min(20, len(firsts) // 4))
        period = np.median(
            (time[firsts[span:]] - time[firsts[:-span]]) / (firsts[span:] - firsts[:-span])
        )
    # After a gap the stamps stay late. After a packet that was only held up, they catch up.
    late = time[firsts] - firsts * period
    longest_s = max(20 * limit, LONGEST_DELAY_S * delayed)
    for at in np.flatnonzero(gap):
        lost = late[at + 1 : at + 21].min() - late[max(at - 2, 0) : at + 1].min()
        gap[at] = lost > max(0.75 * period, (steps[at] - usual) / 2) or steps[at] > longest_s
    period = steps[counted & ~gap].sum() / sizes[counted & ~gap].sum()
    return float(period), limit, firsts[1:][gap]


def _even(time: np.ndarray, firsts: np.ndarray, start: int, stop: int, period: float) -> np.ndarray:
    """Evenly spaced times for the rows between two gaps."""
    firsts = firsts[np.searchsorted(firsts, start) : np.searchsorted(firsts, stop)]
    blocks = np.array_split(firsts, len(firsts) // DRIFT_SAMPLES + 1)
    offsets = [np.mean(time[block] - block * period) for block in blocks]
    rows = np.arange(start, stop)
    return rows * period + np.interp(rows, [block.mean() for block in blocks], offsets)


def _resample(time: np.ndarray, channels: Channels, edges: list[int], period: float) -> Clocked:
    period = 1 / float(f"{1 / period:.4g}")
    spread, grids = [], []
    for start, stop in pairwise(edges):
        stamps, firsts = np.unique(time[start:stop], return_index=True)
        spread.append(np.interp(np.arange(stop - start), firsts, stamps))
        grids.append(np.arange(stamps[0], stamps[-1] + period / 1000, period))
    grid, taken = np.concatenate(grids), np.concatenate(spread)
    note = (
        f"Stamps were irregular; {count(len(time), 'row')} were resampled by straight lines to "
        f"{count(len(grid), 'sample')} at {1 / period:g} Hz."
    )
    del spread, grids
    channels = {name: np.interp(grid, taken, channels.pop(name)) for name in list(channels)}
    return Clocked(grid, channels, _rate(period), [note])
