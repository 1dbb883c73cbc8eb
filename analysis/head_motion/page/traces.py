"""The figures that show signals: one movement of each kind, a hit and a miss."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import paper_signals
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.published import MG_PER_G
from analysis.head_motion.replication.study import Study
from analysis.report import style

MARGIN_S = 1.5
#: The paper's Figures 7 and 8 show turns of this size.
EXAMPLE_TURN_DEG = 30
AXES = {"forward_g": "x, forward", "left_g": "y, left", "up_g": "z, up"}


def figure_4(study: Study) -> Figure:
    """The true movement of median size of each kind, or a detection where there is no truth."""
    movements, label = _movements_or_detections(study)
    if movements.empty:
        raise NotComputable("at least one movement")
    figure, panels = style.subplots(1, 3, height_in=3.2, sharey=True)
    for axes, letter, motion in zip(panels, "abc", MOTIONS, strict=True):
        of_kind = movements[movements["motion"] == motion]
        axes.set(title=f"({letter}) {motion.capitalize()}: none", xlabel="Time (s)")
        if len(of_kind):
            size = of_kind["change_deg"].fillna(of_kind["angle_deg"]).abs()
            movement = of_kind.iloc[np.argsort(size.to_numpy(), kind="stable")[len(size) // 2]]
            seen = _around(study, movement)
            for (column, name), line in zip(AXES.items(), ("-", "--", ":"), strict=True):
                axes.plot(seen["time_s"], MG_PER_G * seen[column], line, label=name)
            _shade(axes, movement, label)
            who = style.literal(movement["participant"])[:12]
            axes.set_title(f"({letter}) {motion.capitalize()} {movement['direction']}, {who}")
    panels[0].set(ylabel="Acceleration (mG)")
    style.legend_below(figure)
    return figure


def figure_7(study: Study) -> Figure:
    return _turn(study, ("correct",), "a turn that is detected correctly")


def figure_8(study: Study) -> Figure:
    return _turn(study, ("missed", "partial", "split"), "a turn that is missed, wholly or in part")


def _turn(study: Study, outcomes: tuple[str, ...], needs: str) -> Figure:
    """Of the turns with these outcomes, the one nearest in size to the paper's example."""
    true = study.movements
    turns = true[(true["motion"] == "yaw") & true["outcome"].isin(outcomes)]
    if turns.empty:
        raise NotComputable(needs)
    turn = turns.loc[(turns["angle_deg"].abs() - EXAMPLE_TURN_DEG).abs().fillna(np.inf).idxmin()]
    seen = _around(study, turn)
    figure, (upper, lower) = style.subplots(2, height_in=3.8, sharex=True)
    size = "" if np.isnan(turn["angle_deg"]) else f" of {abs(turn['angle_deg']):.0f}°"
    title = f"A turn{size} by {style.literal(turn['participant'])}: {turn['outcome']}"
    upper.plot(seen["time_s"], MG_PER_G * seen["forward_g"], color=style.BLUE)
    upper.set(title=title, ylabel="Forward axis (mG)")
    lower.plot(seen["time_s"], seen["variance_mg2"].clip(lower=1), color=style.BLUE)
    lower.axhline(study.rule.variance_mg2, **style.PUBLISHED, linewidth=1, label="Threshold")
    lower.set(xlabel="Time (s)", ylabel="Variance (mG²)", yscale="log")
    style.plain_log_axis(lower.yaxis)
    first_s, last_s = seen["time_s"].iloc[[0, -1]]
    found = study.detections[study.detections["recording"] == turn["recording"]]
    for one in found[(found["end_s"] > first_s) & (found["start_s"] < last_s)].itertuples():
        colour = style.COLOURS[1 + MOTIONS.index(one.motion)]
        lower.axvspan(
            one.start_s, one.end_s, 0, 0.07, color=colour, lw=0, label=f"Detected {one.motion}"
        )
    for axes in (upper, lower):
        _shade(axes, turn, "True turn")
    lower.set(xlim=(first_s, last_s))
    style.legend_below(figure, columns=5)
    return figure


def _movements_or_detections(study: Study) -> tuple[pd.DataFrame, str]:
    if study.labelled:
        return study.movements, "True movement"
    tables = [
        found.assign(recording=recording.name, participant=recording.participant)
        for recording, found in zip(study.recordings, study.found, strict=True)
    ]
    return pd.concat(tables), "Detection"


def _around(study: Study, movement: pd.Series) -> pd.DataFrame:
    number = [recording.name for recording in study.recordings].index(movement["recording"])
    seen = paper_signals(study.heads[number], study.rule)
    first_s, last_s = movement["start_s"] - MARGIN_S, movement["end_s"] + MARGIN_S
    return seen[seen["time_s"].between(first_s, last_s)]


def _shade(axes: Axes, movement: pd.Series, label: str) -> None:
    span = movement["start_s"], movement["end_s"]
    axes.axvspan(*span, color=style.GREY, alpha=0.2, linewidth=0, label=label)
