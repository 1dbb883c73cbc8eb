"""The picture of `compendium inspect --plot`: each channel as it was read, whole and close up."""

import re
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.data.readers.messages import Dropped
from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.report import style, traces

#: The close-up lasts this long, or for this many samples if they take longer.
CLOSE_S, CLOSE_SAMPLES = 4.0, 40
#: Up to this many samples are drawn with a dot for each.
MOST_DOTS = 250
MOST_CHANNELS = 24
_UNITS = {
    "g": "g",
    "dps": "deg/s",
    "m": "m",
    "mps": "m/s",
    "bpm": "bpm",
    "spm": "steps/min",
    "hz": "Hz",
    "percent": "%",
    "min": "min",
}
_COLOURS = {"acc": style.BLUE, "gyr": style.GREEN}


def check_path(path: Path) -> None:
    if path.suffix.lower() != ".png":
        raise UserError(f"--plot writes a PNG file, so {path} should end in .png. Rename it.")


def write_channels(recording: Recording, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        traces.write_picture(path, recording, lambda: draw_channels(recording))
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}. Give --plot a file you can write.") from None


def draw_channels(recording: Recording) -> Figure:
    """A row for each channel, over time, or over distance for a planned route."""
    timed = recording.has("time_s")
    along = "time_s" if timed else "distance_m"
    x, rate_hz = recording.samples[along].to_numpy(), recording.rate_hz if timed else None
    names = [name for name in recording.channels if name != along][:MOST_CHANNELS]
    close = _close_up(recording, x, names)
    figure, grid = style.subplots(
        len(names),
        2,
        height_in=1.4 + max(2.0, 0.95 * len(names)),
        sharex="col",
        squeeze=False,
        width_ratios=(2, 1),
    )
    for name, (whole, near) in zip(names, grid, strict=True):
        values, dropped = recording.samples[name].to_numpy(), _dropped(recording, name)
        colour = _COLOURS.get(name.partition("_")[0], style.BLACK)
        _draw(whole, x, values, rate_hz, dropped, colour)
        _draw(near, x[close], values[close], rate_hz, dropped, colour)
        whole.set_ylabel(_label(name))
    traces.mark_close_up(grid[0, 0], x[close])
    rate = f", at {recording.rate_hz:.4g} Hz" if timed else ""
    grid[0, 0].set_title(f"The whole {'recording' if timed else 'route'}{rate}")
    grid[0, 1].set_title("Close up")
    for axes in grid[-1]:
        axes.set_xlabel("Time (s)" if timed else "Distance (m)")
        axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    grid[-1, 1].locator_params(axis="x", nbins=3)
    if timed and np.ptp(x) > 600:
        traces.time_axis(grid[-1, 0])
    figure.align_ylabels(grid[:, 0])
    style.legend_below(figure)
    return figure


def _close_up(recording: Recording, x: np.ndarray, names: list[str]) -> slice:
    """A stretch of typical movement in the first channel that is no distance."""
    name = min(names, key=lambda name: name == "distance_m")
    step = 1 / recording.rate_hz if recording.has("time_s") else np.ptp(x) / len(x)
    length = max(CLOSE_S, CLOSE_SAMPLES * step)
    close = traces.liveliest(x, recording.samples[name].to_numpy(), length, share=0.5)
    return slice(max(0, min(close.start, close.stop - 2)), max(close.stop, 2))


def _dropped(recording: Recording, channel: str) -> np.ndarray:
    notes = (note for note in recording.notes if isinstance(note, Dropped))
    places = [note.places for note in notes if note.channel in (None, channel)]
    return np.concatenate([np.empty(0), *places]) - recording.origin_s


def _draw(
    axes: Axes,
    x: np.ndarray,
    values: np.ndarray,
    rate_hz: float | None,
    dropped: np.ndarray,
    colour: str,
) -> None:
    starts, ends = traces.gaps(x, values, rate_hz) if rate_hz else ((), ())
    dots = len(x) <= MOST_DOTS or len(starts) > len(x) / 10  # a line does not show a lone sample
    traces.trace(axes, x, values, rate_hz, color=colour, marker="." if dots else "", markersize=2.5)
    traces.spans(axes, starts, ends, label="Gap or lost value")
    axes.set_ymargin(0.14)
    axes.ticklabel_format(axis="y", useOffset=False)
    step = np.ptp(x) / traces.COLUMNS or 1.0
    axes.set_xlim(x[0] - 4 * step, x[-1] + 4 * step)
    slack = 1 / rate_hz if rate_hz else 0.0
    dropped = dropped[(dropped >= x[0] - slack) & (dropped <= x[-1] + slack)].clip(x[0], x[-1])
    if len(marks := x[0] + step * np.unique(np.round((dropped - x[0]) / step))):
        below = axes.get_xaxis_transform()
        axes.vlines(marks, 0, 0.1, style.PURPLE, transform=below, label="Dropped row or value")


def _label(channel: str) -> str:
    """A channel's name over its unit. An insole's values keep the file's own."""
    name, _, unit = channel.rpartition("_")
    if re.fullmatch(r"((left|right)_)?(front|rear)", channel):
        return f"{channel.replace('_', ' ')}\n(as written)"
    return f"{name.replace('_', ' ')}\n({_UNITS[unit]})" if unit in _UNITS else channel
