"""What the host knows of each window, which depends on where a sensor's stream began."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.peak_features.method import windows
from analysis.peak_features.method.codec import signed_byte
from analysis.peak_features.method.detector import window_samples
from analysis.peak_features.method.inputs import Signal
from analysis.peak_features.method.parameters import Method

#: Not a reading of the paper, but a test of the ways to send. Each fold's blocks are joined in an
#: order of their own, so a tested posture is entered from another activity than a trained one.
MIXED = "mixed"


@dataclass(frozen=True)
class Piece:
    """Samples of one sensor, with some of their windows."""

    samples_g: np.ndarray
    rate_hz: float
    #: The windows' rows in their table, and their first samples.
    rows: np.ndarray
    starts: np.ndarray
    #: For each window, the sample at which its stream was last opened, if not at the first.
    opened: np.ndarray | None = None


def streams(
    signals: Sequence[Signal],
    starts: Sequence[np.ndarray],
    table: pd.DataFrame,
    window_s: float,
    start: str,
) -> Iterator[Piece]:
    """One sensor's streams. `table` has the `participant` and `block` of every window."""
    people, parts = table["participant"].to_numpy(), table["block"].to_numpy()
    joined: dict[tuple[str, int, int], list[Piece]] = defaultdict(list)
    edges = np.cumsum([len(first) for first in starts])
    all_rows = np.split(np.arange(len(table)), edges[:-1])
    for signal, first, rows in zip(signals, starts, all_rows, strict=True):
        if not len(rows):
            continue
        samples_g, rate_hz, part = signal.samples_g, signal.rate_hz, parts[rows]
        like_rate = round(2 * math.log2(rate_hz / signals[0].rate_hz))  # only these can be joined
        if start == MIXED:
            for fold in np.unique(part):
                own = first[part == fold]
                cut = samples_g[own[0] : own[-1] + window_samples(window_s, rate_hz)]
                piece = Piece(cut, rate_hz, rows[part == fold], own - own[0])
                joined[people[rows[0]], like_rate, fold].append(piece)
        elif start == "joined":
            joined[people[rows[0]], like_rate, 0].append(Piece(samples_g, rate_hz, rows, first))
        else:
            opened = first[np.searchsorted(part, part)] if start == "block" else None
            yield Piece(samples_g, rate_hz, rows, first, opened)
    for (person, _, fold), pieces in joined.items():
        if start == MIXED:  # the same order for each of a person's sensors
            order = np.random.default_rng([fold, *person.encode()]).permutation(len(pieces))
            pieces = [pieces[index] for index in order]
        yield _join(pieces)


def from_peaks(piece: Piece, method: Method) -> np.ndarray:
    """The values of `windows.describe` that come from the records."""
    described = windows.describe(piece.samples_g, piece.rate_hz, piece.starts, method, piece.opened)
    return described[..., windows.WIDTHS.start :]


def from_summaries(piece: Piece, method: Method, every_s: float) -> np.ndarray:
    """Each window's mean and variance by the latest summary that the sensor has sent."""
    period, opened = every_s * piece.rate_hz, 0 if piece.opened is None else piece.opened
    latest = opened + np.rint((piece.starts - opened + 0.5) // period * period).astype(np.int64)
    starts = np.minimum(latest, piece.starts)
    values_g = method.mean_step_g * summarise(piece.samples_g, piece.rate_hz, starts, method)
    return values_g ** np.array([1, 2])


def summarise(
    samples_g: np.ndarray, rate_hz: float, starts: np.ndarray, method: Method
) -> np.ndarray:
    """A byte each for the mean and the standard deviation: an array of (windows, axes, 2)."""
    values = statistics(samples_g, rate_hz, starts, method)
    means = signed_byte(values[..., windows.MEAN], method.mean_step_g)
    deviations = np.rint(np.sqrt(values[..., windows.VARIANCE]) / method.mean_step_g)
    return np.stack([means, np.minimum(deviations, 255)], axis=-1).astype(np.int16)


def statistics(
    samples_g: np.ndarray, rate_hz: float, starts: np.ndarray, method: Method
) -> np.ndarray:
    """The values of `windows.describe` that come from the samples."""
    length = min(window_samples(method.window_s, rate_hz), len(samples_g))
    axes = np.ascontiguousarray(samples_g.T)
    return np.stack([windows.window_statistics(axis, starts, length) for axis in axes], axis=1)


def _join(pieces: Sequence[Piece]) -> Piece:
    offsets = np.cumsum([0, *(len(piece.samples_g) for piece in pieces[:-1])])
    return Piece(
        np.vstack([piece.samples_g for piece in pieces]),
        min(piece.rate_hz for piece in pieces),  # so that no window runs into the next piece
        np.concatenate([piece.rows for piece in pieces]),
        np.concatenate([one.starts + at for one, at in zip(pieces, offsets, strict=True)]),
    )
