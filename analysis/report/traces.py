"""Draw a recording of any length, in a time that hardly depends on it.

A picture has about a thousand columns of pixels, so a long signal is drawn as the lowest and the
highest value in each. Unlike thinning, that keeps every spike.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from analysis.data.recording import GAP_PERIODS, Recording
from analysis.report import style

#: The picture that every `apply` writes.
OVERVIEW = "overview.png"
DPI = 150
COLUMNS = round(style.WIDTH_IN * DPI)


def write_picture(path: Path, recording: Recording, draw: Callable[[], Figure]) -> None:
    """Save what `draw` returns as a PNG in the book's style, headed by the recording's name."""
    with style.styled():
        figure = draw()
        simulated = " (SIMULATED)" if recording.dataset == "simulated" else ""
        name = recording.name
        name = name if len(name) <= 52 else f"{name[:25]}…{name[-25:]}"
        figure.suptitle(style.literal(name) + simulated, fontweight="bold")
        figure.savefig(path, format="png", dpi=DPI)


def envelope(
    x: ArrayLike, values: ArrayLike, rate_hz: float | None = None, columns: int = COLUMNS
) -> tuple[np.ndarray, np.ndarray]:
    """The points of a line that looks like the signal, at most three for each column.

    `x` must not decrease. The line has a NaN, which breaks it, where values are missing and, if
    `rate_hz` is given, where `x` jumps. A break within one column cannot be seen: `gaps` finds it.
    """
    x, values = np.asarray(x, dtype=float), np.asarray(values, dtype=float)
    longest = GAP_PERIODS / rate_hz if rate_hz else np.inf
    if len(x) <= 2 * columns:
        jumps = np.flatnonzero(np.diff(x) > longest) + 1
        return np.insert(x, jumps, np.nan), np.insert(values, jumps, np.nan)
    first = _starts(x, np.linspace(x[0], x[-1], columns, endpoint=False))
    last = np.append(first[1:], len(x)) - 1
    points = np.c_[x[first], x[last]].ravel()
    lowest, highest = np.fmin.reduceat(values, first), np.fmax.reduceat(values, first)
    falls = (values[first] > values[last])[:, None]
    heights = np.ravel(np.where(falls, np.c_[highest, lowest], np.c_[lowest, highest]))
    jumps = 2 * np.flatnonzero(x[first[1:]] - x[last[:-1]] > longest) + 2
    return np.insert(points, jumps, np.nan), np.insert(heights, jumps, np.nan)


def trace(
    axes: Axes, x: ArrayLike, values: ArrayLike, rate_hz: float | None = None, **look: Any
) -> None:
    """`axes.plot(x, values, **look)`, through `envelope`."""
    look.setdefault("linewidth", 0.8)
    axes.plot(*envelope(x, values, rate_hz), **look)
    axes.set_xmargin(0)


def gaps(time_s: ArrayLike, values: ArrayLike, rate_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """The start and end of each stretch in which time jumps or `values` are missing."""
    time_s = np.asarray(time_s, dtype=float)
    if not len(time_s):
        return time_s, time_s
    known = time_s[np.isfinite(np.asarray(values, dtype=float))]
    known = np.r_[time_s[0] - 1 / rate_hz, known, time_s[-1] + 1 / rate_hz]
    before = np.flatnonzero(np.diff(known) > GAP_PERIODS / rate_hz)
    return known[before].clip(min=time_s[0]), known[before + 1].clip(max=time_s[-1])


def spans(
    axes: Axes,
    starts: ArrayLike,
    ends: ArrayLike,
    color: str = style.GREY,
    band: tuple[float, float] = (0, 1),
    **look: Any,
) -> None:
    """Shade stretches of x, however many and however short. With none, nothing gets a legend.

    `band` is the bottom and the top, as shares of the height. The limits of the axes stay.
    """
    starts, ends = np.asarray(starts, dtype=float), np.asarray(ends, dtype=float)
    if not len(starts):
        return
    order = np.argsort(starts)
    starts, ends = starts[order], np.maximum.accumulate(ends[order])
    apart = starts[1:] - ends[:-1] > (ends[-1] - starts[0]) / (2 * COLUMNS)
    starts, ends = starts[np.r_[True, apart]], ends[np.r_[apart, True]]
    corners = [
        [(start, band[0]), (start, band[1]), (end, band[1]), (end, band[0])]
        for start, end in zip(starts, ends, strict=True)
    ]
    look = {"alpha": 0.3, "linewidth": 0.5, "zorder": 1} | look
    shapes = PolyCollection(corners, color=color, transform=axes.get_xaxis_transform(), **look)
    axes.add_collection(shapes, autolim=False)


def lanes(axes: Axes, tables: Mapping[str, Any], colours: Sequence[str]) -> None:
    """A named lane for each table, from the top down, filled from each `start_s` to its `end_s`.

    A table's stretches are in order and apart. Where they are too many and short to be told apart,
    which would fill every lane, a lane's height is its share of the time.
    """
    edges = [np.asarray(one[["start_s", "end_s"]], dtype=float).ravel() for one in tables.values()]
    every = np.concatenate(edges)
    crowded = len(every) > COLUMNS and np.median(np.diff(every)[::2]) < np.ptp(every) / COLUMNS
    for lane, (own, colour) in enumerate(zip(edges, colours, strict=True)):
        if crowded and len(own):
            parts = np.linspace(every.min(), every.max(), COLUMNS // 4)
            covered = np.diff(own, prepend=own[0]) * (np.arange(len(own)) % 2)
            shares = np.diff(np.interp(parts, own, covered.cumsum())) / np.diff(parts)
            floor = lane + 0.45
            axes.stairs(floor - 0.9 * shares, parts, baseline=floor, fill=True, color=colour)
            axes.set_title("Height: share of the time", loc="right")
        else:
            band = (1 - (lane + 0.85) / len(tables), 1 - (lane + 0.15) / len(tables))
            spans(axes, own[::2], own[1::2], colour, band, alpha=1, linewidth=0.3)
    axes.set_yticks(range(len(tables)), [style.literal(name) for name in tables])
    axes.set_ylim(len(tables) - 0.5, -0.5)


def mark_close_up(axes: Axes, time_s: ArrayLike) -> None:
    """Point out, on the whole recording, the samples that another panel shows."""
    ends = np.asarray(time_s, dtype=float)[[0, -1]]
    look: dict[str, Any] = {"color": style.RED, "clip_on": False, "scalex": False, "scaley": False}
    axes.plot(ends, [1, 1], "v-", transform=axes.get_xaxis_transform(), label="Close-up", **look)


def liveliest(time_s: np.ndarray, values: np.ndarray, length_s: float, share: float = 1) -> slice:
    """The samples of the `length_s` in which one channel varies most, to show close up.

    With a `share` of 0.5 the stretch is a typical one: calmer ones hold half of all the variation.
    """
    first = _starts(time_s, np.arange(time_s[0], time_s[-1], length_s))
    if len(first) < 2:
        return slice(0, len(time_s))
    known = np.isfinite(values)
    filled = np.where(known, values, 0)
    counts = np.add.reduceat(known, first, dtype=int)
    means = np.add.reduceat(filled, first) / np.maximum(counts, 1)
    edges = np.append(first, len(time_s))
    filled = np.abs(filled - np.repeat(means, np.diff(edges))) * known
    variations = np.add.reduceat(filled, first)
    order = np.lexsort((counts, variations))
    held = variations[order].cumsum()
    best = order[min(np.searchsorted(held, share * held[-1], "right"), len(order) - 1)]
    return slice(int(edges[best]), int(edges[best + 1]))


def time_axis(axes: Axes) -> None:
    """Label an x axis that holds seconds in s, min or h, as its span suits. Call it last."""
    low, high = axes.get_xlim()
    unit, size = ("h", 3600) if high - low > 3 * 3600 else ("min", 60)
    if high - low <= 600:
        unit, size = "s", 1
    ticks = ticker.MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(low / size, high / size)
    axes.set_xticks(np.asarray(ticks) * size, [f"{tick + 0:,.10g}" for tick in ticks])
    axes.set(xlim=(low, high), xlabel=f"Time ({unit})")


def _starts(x: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The index of the first sample from each edge on, once each."""
    return np.unique(np.searchsorted(x, edges))
