"""The plots of data rate and accuracy."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.peak_features.method import codec
from analysis.peak_features.replication import rivals
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.tables import ladder_table, published
from analysis.report import style

PAPER_SENSORS = 3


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
    others, ladder = rivals.extra_alternatives(study), ladder_table(study.ladder)
    curves = {
        rivals.RAW: ladder[["raw_bytes_per_min", "f1_precision"]],
        rivals.PEAKS: ladder[["f3_bytes_per_min", "f3_precision"]],
    }
    for sent in (rivals.COMPRESSED, rivals.ON_SENSOR):
        curves[sent] = others.loc[others["sent"] == sent, ["bytes_per_min", "cluster_precision"]]
    figure, axes = style.subplots(height_in=3.9)
    for (sent, curve), marker in zip(curves.items(), style.MARKERS, strict=False):
        axes.plot(*curve.to_numpy().T, marker=marker, label=sent)
    axes.set(xlabel="Bytes a minute from all sensors", ylabel="Cluster precision")
    _log_x(axes)
    style.legend_below(figure, columns=2)
    return figure


def _log_x(axes: Axes) -> None:
    axes.set_xscale("log")
    style.plain_log_axis(axes.xaxis)
