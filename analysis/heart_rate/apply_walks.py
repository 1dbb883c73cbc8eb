"""The walks that `apply` works with: the one to predict, and a folder of earlier ones."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.data.folder import INDEX, read_alone
from analysis.data.options import ReadOptions
from analysis.data.readers.bundle import read_source
from analysis.data.readers.messages import about
from analysis.data.readers.parsing.source import SUFFIXES, Source, file_source, unpack
from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.method import ground, support
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.method.windows import NO_HEART_RATE, windows_of
from analysis.heart_rate.replication.datasets import objection
from analysis.progress import track

RIDE = "a ride"
#: Sports that are not done on foot, by words in their names. Watches call many a hike a run, so
#: between those two the speed decides.
_OTHER_SPORTS = {
    RIDE: r"bik|cycl|(?<!st)ride|riding|driv|motor",
    "a swim": r"swim",
    "another sport": r"(?<![a-z])(ski|row)|skat|board|paddl|kayak|canoe|sail|surf|ellip|fly|glid",
}
#: A walk teaches nothing unless it has this long on the move with heart rate.
SHORTEST_S = 180.0
#: A rate that does not change for this long is the last one before the strap was lost.
STUCK_S = 300.0
#: Two files hold one walk if, at the same times, they differ by less than this on average.
_SAME_WITHIN = {"heart_rate_bpm": 2.0, "speed_mps": 0.1}
#: A file's clock holds dates if it starts later than this, in Unix time.
_DATED_S = 1e8


@dataclass
class Folder:
    """Every file is named by its path in the folder."""

    walks: list[Walk] = field(default_factory=list)
    #: Why each other file is not used, as a clause.
    left_out: dict[str, str] = field(default_factory=dict)
    simulated: bool = False
    #: How many people its `recordings.csv` names, if it has one.
    people: int = 1
    #: The file or archive that holds each walk.
    files: dict[str, Path] = field(default_factory=dict)

    def leave_out(self, walks: list[Walk], reason: str) -> None:
        self.left_out |= {walk.name: reason for walk in walks}
        self.walks = [walk for walk in self.walks if walk not in walks]


def windowed(recording: Recording, windowing: Windowing, pace_mps: float, heard_s: float) -> Walk:
    """A recording's windows. Heart rate after `heard_s` is dropped before anything else is done."""
    if not recording.has("time_s"):
        recording = support.at_pace(recording, pace_mps)
    samples, start_s = recording.samples, float(recording.time_s[0])
    if recording.has("heart_rate_bpm"):
        heard = samples["heart_rate_bpm"].where(recording.time_s < start_s + heard_s)
        samples = samples.drop(columns="heart_rate_bpm")
        samples = samples.assign(heart_rate_bpm=heard) if heard_s else samples
    windows = windows_of(replace(recording, samples=samples), windowing)
    notes = tuple(note for note in windows.notes if not note.startswith(NO_HEART_RATE))
    details = (windows.speed_from, notes, start_s, windowing.window_s)
    return Walk(recording.name, "", "", "", windows.columns, np.nan, np.nan, *details)


def other_sport(recording: Recording) -> str | None:
    """What the file says that it holds, in words, unless that may be done on foot."""
    stated = recording.meta.get("sport", "")
    return next((name for name, words in _OTHER_SPORTS.items() if re.search(words, stated)), None)


def as_stated(walk: Walk, recording: Recording) -> Walk:
    """`ground.on_foot`, with what the file says of its sport.

    A ride that never leaves a walker's pace was recorded under the wrong name.
    """
    stated, usual_mps = recording.meta.get("sport", ""), ground.usual_speed_mps(walk)
    if re.search("walk|hik", stated):
        return ground.on_foot(walk, running=False)
    if "run" in stated:
        return ground.on_foot(walk, running=usual_mps > ground.RUN_MPS[0])
    moving = walk.columns["speed_mps"][walk.columns["speed_mps"] > ground.MOVING_MPS]
    too_fast = np.mean(moving > ground.RUN_MPS[0]) if len(moving) else 1
    if sport := other_sport(recording):
        return ground.on_foot(walk, wheels=bool(sport != RIDE or too_fast > 0.1))
    return ground.on_foot(walk, wheels=bool(usual_mps > ground.RUN_MPS[1] and too_fast > 0.75))


def read_folder(
    path: Path, options: ReadOptions, windowing: Windowing, route: Recording, pace_mps: float
) -> Folder:
    """The walks in a folder or an archive that can teach about `route`, as windows."""
    folder, clocks = Folder(people=_people(path)), {}
    target = as_stated(windowed(route, windowing, pace_mps, np.inf), route)
    target = _without_stuck_rates(target) if target.has_heart_rate else target
    root, files = (path, _files(path)) if path.is_dir() else (path.parent, [path])
    for file in track(files, "Reading earlier walks", len(files)):
        for name, found in _recordings(file, file.relative_to(root).as_posix(), options):
            walk = found if isinstance(found, str) else _usable(found, windowing)
            if isinstance(walk, str):
                folder.left_out[name] = walk
            elif isinstance(found, Recording):
                folder.walks.append(walk := replace(walk, name=name))
                clocks[walk], folder.files[name] = found.origin_s, file
                folder.simulated |= found.dataset == "simulated"

    kept: list[Walk] = []
    for walk in sorted(folder.walks, key=lambda one: "gradient" not in one.columns):
        if any(_same(walk, clocks[walk], one, clocks[one]) for one in kept):
            folder.leave_out([walk], "another file holds the same walk")
        else:
            kept.append(walk)
    twins = [one for one in kept if _same(one, clocks[one], target, route.origin_s)]
    if len(twins) == 1:  # different walks that all match it share only a made-up date
        folder.leave_out(twins, "it is the walk that is being predicted")
    _keep_the_like(folder, target)
    return folder


def tracks_in(file: Path) -> list[Source]:
    """The FIT, TCX and GPX files in a zip archive, if it holds several."""
    if file.suffix.lower() != ".zip":
        return []
    with about(file):
        sources = unpack(file_source(file, file.name))
    tracks = [one for one in sources if one.name.lower().endswith((".fit", ".tcx", ".gpx"))]
    return tracks if len(tracks) > 1 else []


def is_one_recording(path: Path, options: ReadOptions) -> bool:
    """Whether a folder holds the files that a phone writes for one walk, a sensor in each."""
    if sum(file.suffix.lower() in SUFFIXES for file in _files(path)) < 2:
        return False
    try:
        recording = read_alone(path, options, shared=True)
    except UserError:
        return False
    return recording.has("heart_rate_bpm", "acc_x_g")


def _files(path: Path) -> list[Path]:
    with about(path):
        files = sorted(file for file in path.rglob("*") if file.is_file() and file.name != INDEX)
    hidden = (".", "__MACOSX", "~$")
    return [f for f in files if not any(p.startswith(hidden) for p in f.relative_to(path).parts)]


def _people(path: Path) -> int:
    try:
        return pd.read_csv(path / INDEX, dtype=str)["participant"].nunique()
    except (OSError, ValueError, KeyError):
        return 1


def _recordings(
    file: Path, name: str, options: ReadOptions
) -> Iterator[tuple[str, Recording | str]]:
    """A file's recording or why it has none. A zip archive may hold several."""
    if file.suffix.lower() not in SUFFIXES:
        yield name, "it is no recording"
        return
    try:
        if not (tracks := tracks_in(file)):
            yield name, read_alone(file, options, shared=True)
    except UserError as error:
        yield name, _unread(error, str(file))
        return
    for source in tracks:
        try:
            with about(source.name):
                yield f"{name}/{source.name}", read_source(source, options)
        except UserError as error:
            yield f"{name}/{source.name}", _unread(error, source.name)


def _unread(error: UserError, name: str) -> str:
    """The reader's cause, without its remedy, which is for one file alone."""
    cause = str(error).removeprefix(name).lstrip(":, ").replace(name, "it").split(". ")[0]
    return f"it cannot be read ({cause[:1].lower()}{cause[1:].rstrip('.')})"


def _usable(recording: Recording, windowing: Windowing) -> Walk | str:
    """The walk, or why it teaches nothing."""
    if sport := other_sport(recording):
        return f"it is {sport}"
    if not recording.has("time_s"):
        return "it has no times"
    if not recording.has("heart_rate_bpm"):
        return "it has no heart rate"
    if reason := objection(recording):
        return reason
    try:
        walk = as_stated(windowed(recording, windowing, np.nan, np.inf), recording)
    except NotComputable:
        return "it is too short"
    if walk.columns[ground.NO_WALK].all():
        return "it is too fast for a walk or a run"
    walk = _without_stuck_rates(walk)
    moving = np.isfinite(walk.measured_bpm) & (walk.columns["speed_mps"] > ground.MOVING_MPS)
    if moving.sum() * walk.window_s / 2 < SHORTEST_S:
        return f"it has under {SHORTEST_S / 60:g} min of walking with heart rate"
    return walk


def _without_stuck_rates(walk: Walk) -> Walk:
    """A rate that never changes is left as it is, for `_keep_the_like` to judge."""
    bpm = walk.measured_bpm
    spell = np.cumsum(~(np.abs(np.diff(bpm, prepend=np.nan)) < 1e-6))
    stuck = np.bincount(spell)[spell] * walk.window_s / 2 >= STUCK_S
    if np.isnan(bpm[~stuck]).all():
        return walk
    return replace(walk, columns=walk.columns | {"heart_rate_bpm": np.where(stuck, np.nan, bpm)})


def _same(one: Walk, one_origin_s: float, other: Walk, other_origin_s: float) -> bool:
    """Whether two files hold one walk. Left in, it would be predicted from itself."""
    if min(one_origin_s, other_origin_s) < _DATED_S:
        return all(
            np.array_equal(one.columns[name], other.columns.get(name, []), equal_nan=True)
            for name in _SAME_WITHIN
        )
    time_s = one.columns["time_s"] + one_origin_s - other_origin_s
    if time_s[0] > other.columns["time_s"][-1] or time_s[-1] < other.columns["time_s"][0]:
        return False
    name = "heart_rate_bpm" if other.has_heart_rate else "speed_mps"
    there = np.interp(time_s, other.columns["time_s"], other.columns[name], np.nan, np.nan)
    gaps = np.abs(one.columns[name] - there)
    gaps = gaps[np.isfinite(gaps)]
    return len(gaps) * one.window_s >= SHORTEST_S and gaps.mean() < _SAME_WITHIN[name]


def _keep_the_like(folder: Folder, target: Walk) -> None:
    """Leave out what would mislead about the target, as long as better walks remain."""
    if "gradient" not in target.columns:
        folder.walks = [walk.without("gradient") for walk in folder.walks]
    stuck = [walk for walk in folder.walks if np.nanstd(walk.measured_bpm) < 1e-6]
    if len(stuck) < len(folder.walks):
        folder.leave_out(stuck, "its heart rate never changes")
    unlike = [walk for walk in folder.walks if walk.running != target.running]
    if len(folder.walks) - len(unlike) > 1:
        reason = "it is a walk, and not a run" if target.running else "it is a run or a slow ride"
        folder.leave_out(unlike, reason)
    blind = [walk for walk in folder.walks if "gradient" not in walk.columns]
    if len(blind) < len(folder.walks):
        folder.leave_out(blind, "it has no elevation")
