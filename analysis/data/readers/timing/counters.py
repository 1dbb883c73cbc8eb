"""Counters and short clocks: their overflow, and what they count."""

import numpy as np

from analysis.data.readers.timing.evidence import like_clockwork, runs_on, some_rows

#: Where a clock of 16, 24 or 32 bits overflows, in its ticks or written as thousands or millions.
_SHORT_CLOCKS = sorted(2**bits / ticks for bits in (16, 24, 32) for ticks in (1, 1e3, 1e6))
#: The signal is asked about a counter only if that skips this often.
_FEWEST_SKIPS = 10
#: A battery or a button takes up to this many numbers between two samples, now and then.
_RARE_PACKETS = 2


def unwrapped(values: np.ndarray, moduli: tuple[float, ...]) -> np.ndarray:
    """Undo the overflow of a counter or a clock, which falls from near its top to near zero."""
    if not (values[1:] < values[:-1]).any():
        return values
    modulus = next((modulus for modulus in moduli if np.nanmax(values) < modulus), None)
    if modulus is None or np.nanmax(values) < 0.9 * modulus:
        return values
    return _turned(values, modulus)


def run_on_past_overflow(values: np.ndarray) -> list[str]:
    """Unwrap a short clock in place. One that was reset or shuffled falls by another amount."""
    if not (values[1:] < values[:-1]).any():
        return []
    known = values[np.isfinite(values)]
    steps, span = np.diff(known), np.ptp(known)
    modulus = next((modulus for modulus in _SHORT_CLOCKS if span < modulus), np.inf)
    falls = steps[steps < -span / 2]
    fits = -modulus / 2 <= known.min() and known.max() < modulus  # it may have a sign
    usual = np.percentile(steps, 90)
    slack = 0.1 * modulus if modulus == 2**32 else min(0.02 * modulus, 50 * usual)
    if not (fits and len(falls) and np.median(falls) + modulus < slack and usual < 0.1 * modulus):
        return []
    _turned(values, modulus)
    return [f"Its clock overflows at {modulus:,.10g}; time was made to run on."]


def sample_numbers(
    counter: np.ndarray, signals: list[np.ndarray], rate_of_rows: bool
) -> np.ndarray | None:
    """Each row's place among the samples, if the counter counts something else, as packets.

    `rate_of_rows` says that the user gave the rate, so that it cannot be one before thinning.
    """
    steps = np.diff(counter)
    if not signals or len(steps) < 20 or not (steps >= 0).all() or not steps.any():
        return None
    rows = some_rows(len(steps))
    same, ones, skips = (
        rows[test] for test in (steps[rows] == 0, steps[rows] == 1, steps[rows] > 1)
    )
    if len(same) >= len(rows) / 3 and any(np.any(one[same] != one[same + 1]) for one in signals):
        # Several samples to a packet. A number that is skipped is a packet lost.
        moves = np.flatnonzero(steps)
        size = np.median(np.diff(moves)) if len(moves) > 1 else 1
        lost = np.maximum(np.round(steps / np.median(steps[moves])) - 1, 0) * size
        return np.r_[0, np.cumsum(1 + lost)]
    if len(skips) < _FEWEST_SKIPS:
        return None
    often = len(skips) >= 0.05 * len(rows)
    if len(ones) < 5:
        shared = rate_of_rows
    else:  # other sensors' packets take numbers too
        evidence = runs_on(signals, ones, skips, np.median(steps[skips]))
        shared = often and like_clockwork(skips) if evidence is None else evidence
        shared = shared and (often or len(skips) >= 2 * _FEWEST_SKIPS)
    if not shared:
        return None
    usual = steps <= np.percentile(steps[rows], 95, method="lower") + _RARE_PACKETS
    return np.r_[0, np.cumsum(np.where(usual, 1, np.round(steps / steps[usual].mean())))]


def _turned(values: np.ndarray, modulus: float) -> np.ndarray:
    known = np.isfinite(values)
    turns = np.trunc(np.diff(values[known], prepend=values[known][0]) / (0.9 * modulus))
    values[known] -= modulus * np.cumsum(turns)
    return values
