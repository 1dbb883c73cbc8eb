"""The paper's figures: examples of signals. Each is chosen by Linear's error, never a network's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.data.recording import ACC
from analysis.errors import NotComputable
from analysis.report import style
from analysis.upsampling.method.kalman import angle_errors, roll_and_pitch
from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.pose import kalman_up
from analysis.upsampling.replication.scoring import pooled
from analysis.upsampling.replication.study import Study

#: High-rate samples in an example.
SHORT, LONG, POSE = 30, 60, 300
LINES: dict[str, dict[str, Any]] = {
    "linear": {"color": style.ORANGE, "linestyle": "--"},
    "proposed": {"color": style.BLUE},
    "single": {"color": style.SKY, "linestyle": "-."},
    "dense": {"color": style.PURPLE, "linestyle": "-."},
    "compact": {"color": style.GREEN, "linestyle": ":"},
}


def figure_1(study: Study) -> Figure:
    stretches = [one for data in study.evaluations for one in data.corpus.stretches]
    taps = [one for one in stretches if "tap" in one.meta.get("label", "").lower()]
    jolts = {
        one: np.abs(np.diff(one.array(*ACC), 2, axis=0)).sum(axis=1)
        for one in taps or study.main.corpus.stretches
    }
    stretch = max(jolts, key=lambda one: jolts[one].max())
    start = np.clip(jolts[stretch].argmax() - SHORT // 3, 0, len(stretch) - SHORT) // 2 * 2
    signal, time_ms = stretch.array(*ACC)[start : start + SHORT], _ms(SHORT, stretch.rate_hz)
    figure, panels = style.subplots(2, 3, height_in=3.8, sharex=True, sharey="col")
    for row, step in zip(panels, (2, 1), strict=True):
        for axes, name, values in zip(row, "xyz", signal.T, strict=True):
            axes.plot(time_ms[::step], values[::step], ".-")
            axes.set(title=f"{name} at {stretch.rate_hz / step:.3g} Hz")
    figure.supxlabel(f"Time (ms) in {style.literal(stretch.name)}", fontsize="medium")
    figure.supylabel("Acceleration (g)", fontsize="medium")
    return figure


def figure_4(study: Study) -> Figure:
    data = study.motion
    number, span = _window(_linear_errors(data, slice(3)), SHORT, 0.95)
    rows = len(data.corpus.sensors)
    figure, panels = style.subplots(rows, 3, height_in=1 + 1.9 * rows, sharex=True, squeeze=False)
    for column, axes in enumerate(panels.flat):
        _draw(axes, data, number, span, column, ("linear", "proposed"))
        axes.set(title="xyz"[column % 3])
    for axes, label in zip(panels[:, 0], ("Acceleration (g)", "Rotation (°/s)"), strict=False):
        axes.set(ylabel=label)
    panels[-1, 1].set(xlabel=f"Time (ms) in {style.literal(data.test[number].name)}")
    style.legend_below(figure)
    return figure


def figure_5(study: Study) -> Figure:
    data, noise = study.pose, study.settings.of(Kalman)
    signals = {"true": data.true} | {name: data.restored[name] for name in ("linear", "proposed")}
    ups = {
        name: [kalman_up(x, one.rate_hz, noise) for x, one in zip(some, data.test, strict=True)]
        for name, some in signals.items()
    }
    errors = [
        angle_errors(*pair).sum(axis=1) for pair in zip(ups["linear"], ups["true"], strict=True)
    ]
    number, span = _window(errors, POSE, 0.95)
    angles = {name: roll_and_pitch(up[number][span]) for name, up in ups.items()}
    true = np.unwrap(angles.pop("true"), period=360, axis=0)
    time_s = np.arange(len(true)) / data.corpus.rate_hz
    figure, panels = style.subplots(2, 2, height_in=4.4, sharex=True)
    for column, (above, below) in enumerate(panels.T):
        above.plot(time_s, true[:, column], color=style.GREY, linewidth=3.5, label="Reference")
        for method, estimated in angles.items():
            error = (estimated[:, column] - true[:, column] + 180) % 360 - 180
            above.plot(time_s, true[:, column] + error, **LINES[method], label=method.capitalize())
            below.plot(time_s, error, **LINES[method])
        name = ("Roll", "Pitch")[column]
        above.set(ylabel=f"{name} (°)")
        below.set(ylabel=f"{name} error (°)", xlabel="Time (s)")
    panels[0, 0].set(title=style.literal(data.test[number].name))
    style.legend_below(figure)
    return figure


def figure_6(study: Study) -> Figure:
    errors = pooled(study.vibration.scores, "label")["linear"]
    return _vibration(study.vibration, errors.idxmax(), ("linear", "proposed"))


def figure_7(study: Study) -> Figure:
    errors = pooled(study.vibration.scores, "label")["linear"]
    return _vibration(study.vibration, errors.idxmin(), ("proposed", "dense"))


def _vibration(data: Evaluation, label: object, methods: Sequence[str]) -> Figure:
    errors = [
        some if one.meta.get("label", "") == label else some[:0]
        for one, some in zip(data.test, _linear_errors(data, slice(1)), strict=True)
    ]
    number, span = _window(errors, LONG, 0.5)
    figure, panels = style.subplots(len(methods), height_in=4, sharex=True, sharey=True)
    for axes, method in zip(panels, methods, strict=True):
        _draw(axes, data, number, span, 0, [method])
        axes.set(ylabel="x acceleration (g)")
    panels[0].set(title=style.literal(data.test[number].name))
    panels[-1].set(xlabel="Time (ms)")
    style.legend_below(figure)
    return figure


def _draw(
    axes: Axes, data: Evaluation, number: int, span: slice, column: int, methods: Sequence[str]
) -> None:
    """One channel's true samples, and the lines of some methods."""
    true = data.true[number][span, column]
    time_ms = _ms(len(true), data.corpus.rate_hz)
    dots: dict[str, Any] = {"color": style.BLACK, "ms": 3.5, "zorder": 3}
    axes.plot(time_ms[::2], true[::2], "o", **dots, label="Measured")
    axes.plot(time_ms[1::2], true[1::2], "o", **dots, mfc="white", label="Withheld")
    for method in methods:
        restored = data.restored[method][number][span, column]
        axes.plot(time_ms, restored, **LINES[method], label=method.capitalize())


def _linear_errors(data: Evaluation, columns: slice) -> list[np.ndarray]:
    pairs = zip(data.restored["linear"], data.true, strict=True)
    return [np.abs(restored - true)[:, columns].sum(axis=1) for restored, true in pairs]


def _window(errors: Sequence[np.ndarray], length: int, quantile: float) -> tuple[int, slice]:
    """The stretch and span of the window at this quantile of summed error. `length` is even."""
    windows = sorted(
        (some[start : start + length].sum(), number, start)
        for number, some in enumerate(errors)
        for start in range(0, len(some) - length, length)
    )
    if not windows:
        raise NotComputable(f"more than {length} test samples without a gap")
    _, number, start = windows[round(quantile * (len(windows) - 1))]
    return number, slice(start, start + length + 1)


def _ms(count: int, rate_hz: float) -> np.ndarray:
    return 1000 * np.arange(count) / rate_hz
