"""The figures that are computed from data."""

from dataclasses import replace
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from analysis.errors import NotComputable
from analysis.gait_compression.method.inputs import Foot
from analysis.gait_compression.replication import claims, clinical, codecs, curves, rivals, tables
from analysis.gait_compression.replication.study import Study
from analysis.report import style
from analysis.report.standing import Judged

EXAMPLE_STEPS = 5


def figure_3(study: Study) -> Figure:
    foot, span = _example(study)
    stream = foot.encode(study.coding)
    time_s, scale = stream.time_s, foot.calibration.load_range
    balance = (foot.front - foot.rear) / scale
    decoded = np.subtract(*stream.decode()) / scale
    kept = np.concatenate([packet.start + packet.kept for packet in stream.packets])
    kept = kept[(kept >= span.start) & (kept < span.stop)]
    starts = [time_s[p.start] for p in stream.packets if span.start <= p.start < span.stop]

    figure, axes = style.subplots(height_in=3.2)
    axes.vlines(starts, -1.1, 1.1, color=style.GREY, linestyle=":", label="Start of a step")
    axes.plot(time_s[span], balance[span], ".-", color=style.BLUE, label="Raw samples")
    axes.plot(time_s[span], decoded[span], "--", color=style.RED, label="Decoded")
    axes.plot(time_s[kept], balance[kept], "o", color=style.RED, mfc="none", ms=7, label="Kept")
    axes.set(xlabel="Time (s)", ylabel="Front − rear (share of load range)", title=_name(foot))
    axes.grid(False, axis="x")
    style.legend_below(figure)
    return figure


def figure_4(study: Study) -> Figure:
    figure, axes = style.subplots(height_in=4)
    for number, (name, steps) in enumerate(tables.populations(study).items()):
        axes.scatter(
            steps["rearward"],
            steps["forward"],
            s=9,
            alpha=0.55,
            linewidths=0,
            color=style.COLOURS[number % len(style.COLOURS)],
            marker=style.MARKERS[number % len(style.MARKERS)],
            label=f"{style.literal(name)} ({len(steps):,} steps)",
            rasterized=True,
        )
    large = study.coding.large_share
    top = 1.08 * max(1, study.steps[["forward", "rearward"]].to_numpy().max())
    axes.axvline(large, color=style.BLACK, linewidth=1, label="Threshold")
    axes.axhline(large, color=style.BLACK, linewidth=1)
    near, far = large - 0.03, top - 0.03
    for group, x, y in (("A", far, far), ("B", far, near), ("C", near, far), ("D", near, near)):
        axes.text(x, y, group, ha="center", va="center", fontsize=13, fontweight="bold")
    axes.set(
        xlim=(-0.02, top),
        ylim=(-0.02, top),
        xlabel="Largest rearward balance (share of load range)",
        ylabel="Largest forward balance (share of load range)",
    )
    style.legend_below(figure)
    return figure


def figure_10(study: Study) -> Figure:
    table = tables.bytes_by_steps(study)
    lines = {
        "raw_bytes": "Raw",
        "packet_bytes": "On the wire, with our header",
        "alone_bytes": "Each step alone",
        "record_bytes": "Shared points once",
    }
    figure, axes = style.subplots(height_in=3.2)
    for (column, label), marker in zip(lines.items(), style.MARKERS, strict=False):
        axes.plot(table["steps"], table[column], marker=marker, label=label)
    axes.set(xlabel="Number of steps", ylabel="Mean size (bytes)", xlim=(0, None), ylim=(0, None))
    style.legend_below(figure)
    return figure


def readings(judged: Judged) -> Figure:
    """Every reading's size and error, which are its rows of G1 and G3."""
    size, error = judged.paper.claims["G1"], judged.paper.claims["G3"]
    points = judged.rows("G1").merge(judged.rows("G3"), on=["data", "changes"])
    points = points.dropna(subset=["value_x", "value_y"])
    if points.empty:
        raise NotComputable("a signal with some load")
    figure, axes = style.subplots(height_in=3.9)
    band = claims.PUBLISHED_SIZE_PERCENT + claims.LIKE_SIZE_POINTS * np.array([-1, 1])
    axes.axvspan(*band, color=style.GREY, alpha=0.15, lw=0, label="Sizes whose error counts")
    axes.axhline(error.criterion[1], color=style.GREY, ls=":", label="Largest error that passes")
    by_data = points.groupby("data", sort=False)
    for (data, rows), colour, marker in zip(by_data, style.COLOURS, style.MARKERS, strict=False):
        main = rows["changes"] == "{}"
        others, own = (
            one[["value_x", "value_y"]].to_numpy().T for one in (rows[~main], rows[main])
        )
        axes.plot(*others, marker, color=colour, mfc="none", label=f"{data}, other readings")
        axes.plot(
            *own, marker, color=colour, mec=style.BLACK, ms=8, label=f"{data}, main", zorder=3
        )
    published = float(size.paper_value), float(error.paper_value)
    axes.plot(*published, "*", color=style.BLACK, mfc="white", ms=13, label="Published", zorder=4)
    axes.set(xlabel="Size (% of raw)", ylabel="Error on the coded signal (%)", ylim=(0, None))
    style.legend_below(figure, 3)
    return figure


def sizes(study: Study) -> Figure:
    """The size of each codec on the wire, by how many steps it must have before it can send."""
    families = {
        "Each step decodes alone": (
            style.BLUE,
            [codecs.PAPER, codecs.ROUNDING, codecs.DIFFERENCES, codecs.ALONE, codecs.TABLE],
        ),
        "A step needs earlier ones": (style.ORANGE, [codecs.COUNTS, codecs.PREDICTIVE]),
        "Many steps in a packet": (style.GREEN, [codecs.DEFLATE, codecs.BATCHED, codecs.BZIP2]),
    }
    figure, panels = style.subplots(
        1, len(study.by_data), height_in=3.9, sharex=True, sharey=True, squeeze=False
    )
    for axes, one in zip(panels[0], study.by_data, strict=True):
        table = one.once(rivals.head_to_head).set_index("method")
        for family, (colour, names) in families.items():
            size, wire = (table.loc[names, c] for c in ("size_percent", "on_the_wire_percent"))
            axes.barh(names, size, color=colour, label=family)
            bars = axes.barh(names, wire - size, left=size, color="#CCCCCC", label="Packing")
            axes.bar_label(bars, [f"{value:.1f}" for value in wire], padding=2)
        people = rivals.unseen(one, codecs.Codec(codecs.PAPER, one.coding))["participant"].nunique()
        title = f"{one.data}{' (fresh)' * (one is study.fresh)}, n = {people}"
        axes.set(title=title, xlabel="Size on the wire (% of raw)", xmargin=0.2)
        axes.grid(False, axis="y")
    panels[0, 0].invert_yaxis()
    style.legend_below(figure, 2)
    return figure


def size_against_error(study: Study) -> Figure:
    points = curves.size_against_error(study)
    lossless = points.loc[points["method"] == codecs.LOSSLESS, "size_percent"].item()
    points = points[points["sensor_error_percent"] > 0]
    if points.empty:
        raise NotComputable("a signal that some codec decodes with an error")
    families = {
        "Fewer samples": (codecs.DOWNSAMPLING, *curves.DOORS),
        "Fewer bits": curves.ROUNDERS[:-1],
    }
    marked = {codecs.PAPER: (style.BLACK, "X"), codecs.PREDICTIVE: (style.RED, "o")}
    others = list(zip((style.BLUE, style.ORANGE, style.GREEN, style.PURPLE), "s^Dv", strict=True))
    figure, panels = style.subplots(1, 2, height_in=4.9, sharex=True, sharey=True)
    for axes, (title, names) in zip(panels, families.items(), strict=True):
        for name, (colour, marker) in (dict(zip(names, others, strict=True)) | marked).items():
            rows = points[points["method"] == name]
            line = {"color": colour, "marker": marker, "ms": 4, "lw": 2 if name in marked else 1}
            axes.plot(rows["size_percent"], rows["sensor_error_percent"], label=name, **line)
        if title == "Fewer bits":
            rows = points[points["method"] == codecs.TABLE]
            place = rows["size_percent"], rows["sensor_error_percent"]
            axes.plot(*place, "*", color=style.SKY, mec=style.BLACK, ms=11, label=codecs.TABLE)
        axes.axvline(lossless, color=style.GREY, linestyle=":", label=codecs.LOSSLESS)
        axes.set(title=title, xlabel="Size (% of raw)", xscale="log", yscale="log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        style.plain_log_axis(axes.xaxis)
        style.plain_log_axis(axes.yaxis)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))
    panels[0].set(ylabel="Error on front and rear (%)")
    return figure


def variability(study: Study) -> Figure:
    people = clinical.variability_by_person(study)
    downsampling = next(name for name in people if str(name).startswith(codecs.DOWNSAMPLING))
    names = [codecs.PAPER, downsampling, codecs.PREDICTIVE]
    values = people[[clinical.RAW, *names]].to_numpy()
    limits = values[values > 0].min() / 1.3, values[values > 0].max() * 1.3
    figure, panels = style.subplots(1, 3, height_in=3.1, sharex=True, sharey=True)
    for axes, name in zip(panels, names, strict=True):
        axes.plot(limits, limits, color=style.GREY, linewidth=1, label="Unchanged")
        cohorts = people.groupby("cohort", sort=False)
        for (cohort, rows), marker in zip(cohorts, cycle(style.MARKERS)):
            label = style.literal(cohort)
            axes.plot(rows[clinical.RAW], rows[name], marker, mfc="none", label=label)
        axes.set(title=name, xscale="log", yscale="log", xlim=limits, ylim=limits)
        axes.set(xlabel="Raw variability (%)")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            style.plain_log_axis(axis)
    panels[0].set(ylabel="Decoded variability (%)")
    style.legend_below(figure)
    return figure


def decoded_sensors(study: Study) -> Figure:
    foot, span = _example(study)
    scale = foot.calibration.load_range
    figure, panels = style.subplots(2, height_in=4.2, sharex=True, sharey=True)
    rounded = f"Rounded to within {100 * study.coding.tolerance_share:g}%"
    methods = {codecs.PAPER: study.coding, rounded: replace(study.coding, method="table")}
    for axes, (method, coding) in zip(panels, methods.items(), strict=True):
        stream = foot.encode(coding)
        time_s = stream.time_s[span]
        sensors = (("Front", foot.front, style.BLUE), ("Rear", foot.rear, style.ORANGE))
        for (name, raw, colour), decoded in zip(sensors, stream.decode(), strict=True):
            fill = {"color": colour, "alpha": 0.25, "linewidth": 0}
            axes.fill_between(time_s, raw[span] / scale, **fill, label=f"{name}, raw")
            axes.plot(time_s, decoded[span] / scale, color=colour, label=f"{name}, decoded")
        axes.set(title=f"{method}: {_name(foot)}", ylabel="Share of load range")
    panels[-1].set(xlabel="Time (s)")
    style.legend_below(figure)
    return figure


def _example(study: Study) -> tuple[Foot, slice]:
    """The middle steps of the first foot that has enough of them."""
    for foot in study.feet:
        packets = foot.encode(study.coding).packets
        if len(packets) >= EXAMPLE_STEPS:
            first = (len(packets) - EXAMPLE_STEPS) // 2
            return foot, slice(packets[first].start, packets[first + EXAMPLE_STEPS - 1].end + 1)
    raise NotComputable(f"{EXAMPLE_STEPS} steps in a row")


def _name(foot: Foot) -> str:
    return style.literal(foot.recording.name) + (f", {foot.side} foot" if foot.side else "")
