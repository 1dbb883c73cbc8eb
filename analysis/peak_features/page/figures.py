"""The plots of data rate and accuracy."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.peak_features.method import codec
from analysis.peak_features.replication import claims, postures, rivals, stillness
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.tables import ladder_table, published
from analysis.report import style
from analysis.report.claims_figure import NAMES
from analysis.report.paper import load_paper

PAPER_SENSORS = 3
PACKED = "packed_bytes_per_min"
#: Each curve of `alternatives`: its rows, its column of bytes, and its look.
CURVES: dict[str, tuple[str, str, dict[str, Any]]] = {
    "Peaks in 7-byte records": (rivals.PEAKS, "bytes_per_min", {"color": style.BLUE, "ls": ":"}),
    "Peaks, packed": (rivals.PEAKS, PACKED, {"color": style.BLUE, "marker": "o", "ms": 3.5}),
    "Peaks and drift, packed": (
        rivals.DRIFT,
        PACKED,
        {"color": style.RED, "marker": "D", "ms": 7, "mfc": "none", "ls": ""},
    ),
    "Samples, packed": (rivals.COMPRESSED, PACKED, {"color": style.ORANGE, "marker": "s", "ms": 3}),
    "Summaries, packed": (rivals.ON_SENSOR, PACKED, {"color": style.GREEN, "marker": "^"}),
}
#: The rows of `extra_rivals` that `ways` draws, with their names and looks.
WAYS: dict[str, dict[str, Any]] = {
    rivals.PAPER: {"label": "Peaks (the paper)", "color": style.BLUE, "marker": "o"},
    rivals.OURS: {"label": "Peaks and drift (ours)", "color": style.RED, "marker": "D"},
    rivals.RIVAL: {"label": "Summaries (the rival)", "color": style.GREEN, "marker": "^"},
}


def data_rate(study: Study) -> Figure:
    """Table 5, for one sensor, so that set-ups with different numbers of them compare."""
    sources: list[tuple[str, pd.DataFrame, int, dict[str, Any]]] = [
        ("published", published("table_5"), PAPER_SENSORS, style.PUBLISHED)
    ]
    for ladder, colour in zip(study.ladders, style.COLOURS, strict=False):
        corpus = ladder[0].corpus
        sources.append(
            (corpus.dataset, ladder_table(ladder), len(corpus.placements), {"color": colour})
        )
    figure, (left, right) = style.subplots(1, 2, height_in=4.1)
    rates_hz = pd.concat([table["rate_hz"] for _, table, _, _ in sources]).agg(["min", "max"])
    raw = 60 * codec.RAW_SAMPLE_BYTES * rates_hz
    left.plot(rates_hz, raw, color=style.GREY, linewidth=2.5, label="Raw samples")
    for name, table, sensors, look in sources:
        f1, f3 = (table[f"{sent}_bytes_per_min"] / sensors for sent in ("raw", "f3"))
        left.plot(table["rate_hz"], f3, marker="o", **look, label=f"F3, {name}")
        right.plot(f3, table["f3_precision"], marker="o", **look)
        if table["f1_precision"].notna().any():
            dotted = look | {"linestyle": ":", "marker": "x"}
            right.plot(f1, table["f1_precision"], **dotted, label=f"F1, {name}")
    left.set(xlabel="Sampling frequency (Hz)", ylabel="Bytes a minute from one sensor")
    left.set(title="(a) What is sent", yscale="log")
    style.plain_log_axis(left.yaxis)
    right.set(xlabel="Bytes a minute from one sensor", ylabel="Cluster precision")
    right.set(title="(b) What it buys")
    _log_x(left)
    _log_x(right)
    style.legend_below(figure)
    return figure


def alternatives(study: Study) -> Figure:
    points = rivals.extra_alternatives(study)
    datasets = list(points.groupby("data", sort=False))
    figure, panels = style.subplots(1, len(datasets), height_in=3.5, squeeze=False)
    for axes, (name, table) in zip(panels.flat, datasets, strict=True):
        for label, (sent, size, look) in CURVES.items():
            curve = table[table["sent"] == sent]
            axes.plot(curve[size], curve["cluster_precision"], label=label, **look)
        axes.set(title=_name(name))
        _log_x(axes)
    panels[0, 0].set(ylabel="Cluster precision")
    panels[0, len(datasets) // 2].set(xlabel="Bytes a minute from all sensors")
    style.legend_below(figure, columns=3)
    return figure


def ways(study: Study) -> Figure:
    table = rivals.extra_rivals(study)
    names = list(table["data"].unique())
    measures = {
        "(a) Size, packed": (PACKED, "bytes", "Bytes a minute"),
        "(b) One activity at a time": ("recall_percent", "recall", "Windows right (%)"),
        "(c) In a changing order": ("mixed_recall_percent", "mixed", "Windows right (%)"),
    }
    figure, panels = style.subplots(1, 3, height_in=1.4 + 0.55 * len(names), sharey=True)
    for axes, (title, (column, ends, unit)) in zip(panels, measures.items(), strict=True):
        for offset, (method, look) in zip((-0.22, 0, 0.22), WAYS.items(), strict=True):
            rows = table[table["method"] == method]
            places = [names.index(name) + offset for name in rows["data"]]
            axes.hlines(places, rows[f"{ends}_low"], rows[f"{ends}_high"], color=look["color"])
            axes.plot(rows[column], places, linestyle="", **look)
        axes.set(title=title, xlabel=unit)
        axes.grid(axis="y", visible=False)
    panels[0].set_xlim(left=0)
    panels[0].set_yticks(range(len(names)), map(_name, names))
    panels[0].set_ylim(len(names) - 0.5, -0.5)
    shares = [end for axes in panels[1:] for end in axes.get_xlim()]
    for axes in panels[1:]:
        axes.set_xlim(min(shares), max(shares))
    style.legend_below(figure, columns=3)
    return figure


def still(study: Study) -> Figure:
    table, paper = postures.extra_still(study), load_paper("peak_features").claims
    fast = table["rate_hz"] > claims.NEAR_25_HZ[1]
    parts = {
        "P4": ("At 30 Hz or less", 25, table[~fast]),
        "P5": ("At the recorded rate", 150, table[fast]),
    }
    parts = {key: part for key, part in parts.items() if len(part[2])}
    colours = dict(zip(table["data"].unique(), cycle(style.COLOURS)))
    figure, panels = style.subplots(1, len(parts), height_in=3.3, sharey=True, squeeze=False)
    for axes, (key, (title, paper_hz, part)) in zip(panels.flat, parts.items(), strict=True):
        for (name, rate_hz), line in part.groupby(["data", "rate_hz"], sort=False):
            shares, look = line["still_percent"], {"color": colours[name]}
            axes.fill_between(shares, line["low"], line["high"], alpha=0.2, linewidth=0, **look)
            label = f"{_name(name)}, {rate_hz:.3g} Hz"
            axes.plot(shares, line["reduction_percent"], label=label, **look)
            axes.plot(shares, line["by_summaries_percent"], linestyle=":", **look)
        axes.plot([], [], linestyle=":", color=style.GREY, label="Summaries")
        point = (100 * stillness.PAPER_STILL_SHARE, paper[key].paper_value)
        dot = style.PUBLISHED | {"linestyle": "", "marker": "o", "markersize": 6}
        axes.plot(*point, label=f"Published, {paper_hz} Hz", **dot)
        axes.set(title=title, xlabel="Time spent still (%)", xlim=(0, 100))
        axes.legend(loc="lower right")
    panels[0, 0].set(ylabel="Bytes saved against raw samples (%)")
    return figure


def _name(dataset: object) -> str:
    return NAMES.get(str(dataset), str(dataset))


def _log_x(axes: Axes) -> None:
    axes.set_xscale("log")
    style.plain_log_axis(axes.xaxis)
