"""What the signal says about its stamps. It changes more across lost time than between samples."""

from collections.abc import Iterable

import numpy as np

#: Rules look at this many stretches of a long recording, of this many rows.
STRETCHES, STRETCH_ROWS = 20, 500
#: A backlog of samples arrives within this time.
LONGEST_DELAY_S = 2.0


def some_rows(length: int) -> np.ndarray:
    """All rows of a short recording, and stretches from all over a long one."""
    if length <= STRETCHES * STRETCH_ROWS:
        return np.arange(length)
    starts = np.linspace(0, length - STRETCH_ROWS, STRETCHES).astype(int)
    return (starts[:, None] + np.arange(STRETCH_ROWS)).ravel()


def change(signals: Iterable[np.ndarray], earlier: np.ndarray, later: np.ndarray) -> float:
    """The usual change of the signals between these pairs of rows, without the largest tenth."""
    total = np.zeros(len(later))
    for signal in signals:
        total += np.nan_to_num(np.abs(signal[later] - signal[earlier]))
    return float(np.sort(total)[: len(total) - len(total) // 10].mean())


def runs_on(
    signals: list[np.ndarray], short: np.ndarray, long: np.ndarray, ratio: float
) -> bool | None:
    """Whether no time was lost after the rows `long`, whose steps are `ratio` times the `short`.

    None if the signal is too still or too noisy to show a loss of that size.
    """
    usual = change(signals, short, short + 1)
    if change(signals, long, long + 1) > 1.3 * usual:
        return False
    later = np.minimum(short + round(np.clip(ratio, 2, 10)), len(signals[0]) - 1)
    return True if change(signals, short, later) > 1.5 * usual else None


def arrival_step(time: np.ndarray, signals: list[np.ndarray], regular: bool) -> float | None:
    """If stamps tell when samples arrived, not when they were taken: the step that parts bursts.

    `regular` says that the stamps also fit a regular clock that lost samples.
    """
    rows = some_rows(len(time) - 1)
    steps = time[rows + 1] - time[rows]
    if len(rows) < 20:
        return None
    mean = np.minimum(steps, 2 * np.partition(steps, -5)[-5]).mean()
    short, long = steps < 0.75 * mean, steps > 1.25 * mean
    if short.mean() < 0.02 or long.sum() < 5 or np.median(steps[long]) > LONGEST_DELAY_S:
        return None
    quick = max(np.median(steps[short]), 1e-12)
    ratio = np.median(steps[long]) / quick
    evidence = runs_on(signals, rows[short], rows[long], ratio)
    bursts = ratio >= 4 and quick < mean / 2
    if evidence is None:  # only a steady pace that a wearable can have speaks for real pauses
        steady = np.ptp(np.percentile(steps[short], [5, 95])) < 0.2 * quick and quick > 0.002
        arrival = bursts and not (regular and steady)
    else:
        arrival = evidence and (bursts or not regular)
    return 0.75 * float(mean) if arrival else None


def like_clockwork(rows: np.ndarray) -> bool:
    """Whether these rows come at steady intervals, as a rounding does and a loss does not."""
    return bool(np.ptp(np.percentile(np.diff(rows), [5, 95])) <= 1)
