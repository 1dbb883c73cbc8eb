"""The figures that show signals: one movement of each kind, a hit and a miss."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.data.recording import GYR
from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import paper_signals
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.published import MG_PER_G
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.truth import like_the_papers, sizes_deg
from analysis.report import style

MARGIN_S = 1.5
#: The paper's Figures 7 and 8 show turns of this size.
EXAMPLE_TURN_DEG = 30
LINES = ("-", "--", ":")
AXES = {"forward_g": "x, forward", "left_g": "y, left", "up_g": "z, up"}


def figure_4(study: Study) -> Figure:
    """For each kind, the movement of median size among those most like the paper's."""
    movements, label = _movements_or_detections(study)
    if movements.empty:
        raise NotComputable("at least one movement")
    movements = movements.reset_index(drop=True)
    alone = pd.concat(
        like_the_papers(own) for _, own in movements.groupby("recording")
    ).sort_index()
    rows = 2 if any(recording.has(*GYR) for recording in study.recordings) else 1
    figure, columns = style.subplots(
        rows, 3, height_in=1.2 + 1.4 * rows, sharex="col", squeeze=False
    )
    for panels, letter, motion in zip(columns.T, "abc", MOTIONS, strict=True):
        panels[0].set(title=f"({letter}) {motion.capitalize()}: none")
        panels[-1].set(xlabel="Time (s)")
        of_kind = movements["motion"] == motion
        examples = movements[of_kind & alone if (of_kind & alone).any() else of_kind]
        if len(examples):
            sizes = sizes_deg(examples).to_numpy()
            middle = np.argsort(sizes, kind="stable")[len(sizes) // 2]
            movement = examples.iloc[middle]
            _draw_movement(panels, study, movement, label)
            size = "" if np.isnan(sizes[middle]) else f" {sizes[middle]:.0f}°"
            who = style.literal(movement["participant"])[:8]
            panels[0].set_title(
                f"({letter}) {motion.capitalize()} {movement['direction']}{size}, {who}"
            )
    for axes, name in zip(
        columns[:, 0], ("Acceleration,\nchange (mG)", "Gyroscope (°/s)"), strict=False
    ):
        axes.set(ylabel=name)
    style.legend_below(figure, columns=4)
    return figure


def figure_7(study: Study) -> Figure:
    return _turn(study, ("correct",), "a turn that is detected correctly")


def figure_8(study: Study) -> Figure:
    return _turn(study, ("missed", "partial", "split"), "a turn that is missed, wholly or in part")


def _draw_movement(panels: np.ndarray, study: Study, movement: pd.Series, label: str) -> None:
    """Each axis less its value at the start, as gravity would dwarf a turn; then the rotation."""
    seen = _around(study, movement)
    start = np.searchsorted(seen["time_s"], movement["start_s"])
    for (column, name), line in zip(AXES.items(), LINES, strict=True):
        change_mg = MG_PER_G * (seen[column] - seen[column].iloc[start])
        panels[0].plot(seen["time_s"], change_mg, line, label=name)
    number = [recording.name for recording in study.recordings].index(movement["recording"])
    if (recording := study.recordings[number]).has(*GYR):
        shown = recording.samples[
            recording.samples["time_s"].between(*seen["time_s"].iloc[[0, -1]])
        ]
        about_x, about_y, about_z = study.heads[number].frame.rotate(shown[list(GYR)].to_numpy()).T
        colours = (style.BLACK, style.PURPLE, style.SKY)
        for motion, speed, line, colour in zip(
            MOTIONS, (about_z, -about_y, about_x), LINES, colours, strict=True
        ):
            panels[1].plot(shown["time_s"], speed, line, color=colour, label=motion.capitalize())
    for axes in panels:
        _shade(axes, movement, label)


def _turn(study: Study, outcomes: tuple[str, ...], needs: str) -> Figure:
    """Of the turns with these outcomes, the one nearest in size to the paper's example."""
    true = study.movements
    turns = true[(true["motion"] == "yaw") & true["outcome"].isin(outcomes)]
    if turns.empty:
        raise NotComputable(needs)
    turn = turns.loc[(turns["angle_deg"].abs() - EXAMPLE_TURN_DEG).abs().fillna(np.inf).idxmin()]
    seen = _around(study, turn)
    figure, (upper, lower) = style.subplots(2, height_in=3.7, sharex=True)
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
