"""What `apply` says: the result, the cautions for this file, and the background for `run.json`."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.data.readers.messages import count
from analysis.heart_rate.apply_walks import Folder, other_sport
from analysis.heart_rate.method import ground, personal, support
from analysis.heart_rate.method.inputs import Walk, in_words
from analysis.heart_rate.method.lags import COVERAGE
from analysis.heart_rate.method.model import Model
from analysis.heart_rate.method.parameters import Method, Walker
from analysis.report.record import StoredRun
from analysis.report.standing import listed

LARGE_SHIFT_BPM = 20
#: A model that saves less than this share of a flat line's error is no better than the line.
LEAST_GAIN = 0.05
#: The terminal names this many files for each reason. `earlier_walks.csv` has them all.
MOST_NAMES = 10
FOLDER_OPTION = "For a model of your own, give a folder of your hikes: `-p earlier_walk FOLDER`."
#: The notes on windows that need no action.
_ROUTINE = ("Windows at a stop", "Short gaps", "Windows cut to")
#: Steeper than this, a window counts as a climb when paces are compared.
_CLIMB_GRADIENT = 0.1


def outcome(table: pd.DataFrame, walker: Walker) -> list[str]:
    walked = table[~table[ground.NO_WALK]]
    if walked.empty:
        return [f"No prediction: none of the {count(len(table), 'window')} is a walk."]
    peak = walked.iloc[walked["predicted_bpm"].argmax()]
    lines = [
        f"Over {table['distance_m'].iloc[-1]:,.0f} m, the predicted rate averages "
        f"{walked['predicted_bpm'].mean():.0f} bpm, and peaks at {peak['predicted_bpm']:.0f} bpm "
        f"(Borg {peak['borg']:.0f}) after {peak['distance_m']:,.0f} m."
    ]
    if not table["untested"].all():
        shares = table["advice"].value_counts(normalize=True)
        lines.append(
            f"Advice for {walker.target_low_bpm:g} to {walker.target_high_bpm:g} bpm, which is "
            "not medical advice: "
            + ", ".join(f"'{words}' in {share:.0%}" for words, share in shares.items())
            + f" of {count(len(table), 'window')}."
        )
    return lines


def origin(book: StoredRun) -> list[str]:
    version, commit = book.record["packages"]["wearable-compendium"], book.record["commit"]
    return [
        f"The model is the book's, from public recordings (version {version}, commit "
        f"{str(commit)[:7]}). Name one of your own with --model.",
        "It was designed with all these recordings in view, which flatters its errors.",
    ]


def about_the_file(job: Application, walk: Walk, walker: Walker) -> None:
    """What was awkward in the recording, whichever model predicted it."""
    sport = other_sport(job.recording)
    if sport and not walk.columns[ground.NO_WALK].all():
        job.cautions.append(f"The file speaks of {sport}. It was taken for a walk, by its pace.")
        sport = None
    if marked := int(walk.columns[ground.NO_WALK].sum()):
        job.cautions.append(
            f"Windows that are no walk: {marked:,} of {len(walk.columns['time_s']):,}. "
            + (
                f"The file says that it is {sport}. "
                if sport
                else "They are too fast or too steep, as a ride or a fault of the watch is. "
            )
            + "windows.csv marks them, and the rate written there is no prediction."
        )
    if "gradient" not in walk.columns:
        job.cautions.append("There is no elevation, so the ground is taken as level.")
    for note in walk.notes:
        (job.background if note.startswith(_ROUTINE) else job.cautions).append(note)
    planned = not job.recording.has("time_s")
    source = f"the planned pace of {walker.pace_mps:g} m/s" if planned else walk.speed_from
    job.background.extend(
        [f"Speed is from {source}.", "It is a research tool, not medical advice."]
    )


def general(
    job: Application,
    model: Model,
    walk: Walk,
    walker: Walker,
    earlier: Walk | None,
    table: pd.DataFrame,
) -> list[str]:
    """The rest of the result of a model of other people. Its cautions go to `job`."""
    names = ["oxygen demand", *support.predictor_for(model, walk).lags.inputs]
    if walker.method == "slopes":
        names = [name for name in ("speed_mps", "gradient") if name in walk.columns]
    job.background.append(f"Method {walker.method}, from {in_words(names)}.")
    if trained_on := model.trained_on.get(walker.method):
        job.background.append(f"It was trained on {trained_on}.")
    if walker.category and job.model is None:
        job.cautions.append(
            "The book's categories are thirds of its walkers, from the highest resting rate to the "
            "lowest. They are not exercise habits, and only method paper reads one."
        )
    if (walked := table[~table[ground.NO_WALK]]).empty:
        return []
    _ground(job, model, walk, walker, walked)
    lines = _level(job, model, walk, walker, earlier)
    if walked["untested"].mean() > 0.5:
        return lines
    return lines + _accuracy(job, model, walk, walker, earlier)


def own(
    job: Application, model: personal.PersonalModel, folder: Folder, walk: Walk, table: pd.DataFrame
) -> list[str]:
    """The rest of the result of a personal model. Its cautions go to `job`."""
    hills = sum(one.hilly for one in model.lessons)
    noun = "earlier run" if all(one.running for one in model.lessons) else "earlier walk"
    learnt = f"Learnt from {count(len(model.lessons), noun)}"
    lines = [f"{learnt}, {hills} with a hill." if "gradient" in walk.columns else f"{learnt}."]
    if trials := model.trials_like(walk):
        ours, flat = personal.mean_errors_bpm(trials)
        which = "each" if len(trials) == len(model.lessons) else f"the {len(trials)} like this one"
        lines[0] += (
            f" With {which} left out in turn, its mean error is {ours:.1f} bpm, and a flat line's "
            f"is {flat:.1f} bpm."
        )
        if np.isfinite(margins := model.margin_bpm(walk)).any():
            lines[0] += f" The {COVERAGE:.0%} interval is ±{np.nanmax(margins):.0f} bpm."
        if ours > (1 - LEAST_GAIN) * flat:
            level_bpm = np.mean([one.bpm.mean() for one in model.lessons])
            job.cautions.append(
                f"On your walks a flat line at {level_bpm:.0f} bpm is as good as this model."
            )
    job.cautions.extend(_unmeasured(job, model, walk, table) + _pace_on_climbs(job, folder, walk))
    if folder.simulated:
        job.cautions.append("Earlier walks are SIMULATED.")
    if folder.people > 1:
        job.cautions.append(
            f"The folder's recordings.csv names {folder.people} people, who were taken for one. "
            "Give a folder of one person's walks."
        )
    if unused := [name for name in ("resting_bpm", "category") if name in job.given]:
        job.cautions.append(f"Your walks set the level, so {listed(unused)} went unused.")
    if folder.left_out:
        lines.append(f"{left_out(folder, causes=False)} See earlier_walks.csv.")
    job.background.append(
        "The personal model is a ridge regression on lags of speed, climb and descent. Where your "
        "walks say little, it leans on method slopes. earlier_walks.csv lists every file."
    )
    return lines


def left_out(folder: Folder, *, causes: bool = True) -> str:
    """The files that were not used, by reason, and if `causes` with what the reader said."""
    groups: dict[str, list[str]] = {}
    for name, reason in sorted(folder.left_out.items()):
        shown = "".join(letter if letter.isprintable() else "?" for letter in name)
        groups.setdefault(reason if causes else reason.partition(" (")[0], []).append(shown)
    parts = [
        ", ".join(names[:MOST_NAMES])
        + (f" and {len(names) - MOST_NAMES:,} more" if names[MOST_NAMES:] else "")
        + f" ({reason})"
        for reason, names in groups.items()
    ]
    return f"Left out {count(len(folder.left_out), 'file')}: {'; '.join(parts)}." if parts else ""


def earlier_walks(folder: Folder, model: personal.PersonalModel) -> pd.DataFrame:
    """A row for each file: its errors when it is left out, or why it was not used."""
    errors = {one.lesson: personal.mean_errors_bpm([one]) for one in model.trials}
    rows: list[tuple] = [
        (one.name, True, one.hilly, len(one.bpm), *errors.get(one, (np.nan, np.nan)), "")
        for one in model.lessons
    ]
    rows += [(name, False, None, 0, np.nan, np.nan, why) for name, why in folder.left_out.items()]
    columns = ["file", "used", "hill", "windows", "mae_bpm", "flat_line_mae_bpm", "reason"]
    table = pd.DataFrame(rows, columns=columns).round(1)
    return table.assign(file=[name.encode(errors="replace").decode() for name in table["file"]])


def _unmeasured(
    job: Application, model: personal.PersonalModel, walk: Walk, table: pd.DataFrame
) -> list[str]:
    """Why a personal model gives no interval or advice, for the walk or for a part of it."""
    general = "the book's model" if job.model is None else "the model that you named"
    lack = "so there is no interval and no advice"
    if (walked := table[~table[ground.NO_WALK]]).empty:
        return []
    if ground.has_hill(walk) and not any(one.hilly for one in model.lessons):
        return [
            f"None of your walks has a hill, and this route has. On slopes it leans on {general}, "
            f"and is untested, {lack}. Add hikes to the folder."
        ]
    if not model.trials:
        return [f"With one walk it leans on {general}, and is untested, {lack}. Add a second walk."]
    if not model.trials_like(walk):
        kind = "run" if walk.running else "walk"
        return [f"The folder has no {kind} on such ground. It is untested, {lack}. Add some."]
    harder = int(walked["untested"].sum())
    words = f"Windows much harder than your earlier walks: {harder:,} of {len(table):,}."
    return [f"{words} It is untested there, {lack}."] if harder else []


def _pace_on_climbs(job: Application, folder: Folder, walk: Walk) -> list[str]:
    """A planned route is walked at one pace, which few people keep uphill."""
    walker = job.settings.of(Walker)
    if job.recording.has("time_s") or (walk.columns["gradient"] < _CLIMB_GRADIENT).all():
        return []
    speeds = [
        one.columns["speed_mps"][one.columns["gradient"] >= _CLIMB_GRADIENT]
        for one in folder.walks
        if "gradient" in one.columns and ground.has_hill(one)
    ]
    climbs_mps = np.concatenate([[], *speeds])
    if not len(climbs_mps) or walker.pace_mps <= np.quantile(climbs_mps, 0.9):
        return []
    return [
        f"The route is walked at {walker.pace_mps:g} m/s throughout, faster than you climb. For "
        f"your usual pace uphill, give `-p pace_mps {max(np.median(climbs_mps), 0.2):.1f}`."
    ]


def _ground(
    job: Application, model: Model, walk: Walk, walker: Walker, walked: pd.DataFrame
) -> None:
    """Where a model of other people is untested, and where it has seen nothing of the kind."""
    lack = "so it gives a curve, but no interval and no advice"
    if support.saw_level_only(model) and ground.has_hill(walk):
        whose = "The book's model" if job.model is None else "This model"
        job.cautions.append(
            f"This route has a hill. {whose} is untested on a walker there, {lack}. {FOLDER_OPTION}"
        )
    elif untested := int(walked["untested"].sum()):
        job.cautions.append(
            f"Windows steeper, faster or slower than the training walks: {untested:,} of "
            f"{len(walked):,}. The model is untested there, {lack}. {FOLDER_OPTION}"
        )
    sides, on_foot = support.outside_training(model, walk, walker.method), walked.index
    counts = {name: np.count_nonzero(side[on_foot]) for name, side in sides.items()}
    if places := ", ".join(f"{name} in {number:,}" for name, number in counts.items() if number):
        seen = model.seen_by_slopes if walker.method == "slopes" else model.seen
        (slowest, fastest), (down, up) = seen["speed"], seen["gradient"]
        slope = f"gradients of {down:.0%} to {up:.0%}" if down or up else "level ground"
        better = walker.method != "slopes" and model.seen_by_slopes not in ({}, model.seen)
        job.cautions.append(
            f"Windows outside what the model saw: {places}. It saw speeds of {slowest:.1f} to "
            f"{fastest:.1f} m/s, on {slope}."
            + (" Method slopes has seen more: try `-p method slopes`." if better else "")
        )


def _level(
    job: Application, model: Model, walk: Walk, walker: Walker, earlier: Walk | None
) -> list[str]:
    if earlier or walker.calibrate_s:
        source = earlier.name if earlier else f"the first {walker.calibrate_s:g} s, and no later"
        shift_bpm = support.personal_shift_bpm(model, walk, walker, earlier)
        if abs(shift_bpm) > LARGE_SHIFT_BPM:
            job.cautions.append(
                f"Calibration moved every value by {shift_bpm:+.0f} bpm. That is a lot. Check the "
                "strap, and the speed and gradient of those minutes: an altimeter that is still "
                "settling spoils the whole walk."
            )
        return [
            f"Calibrated on the heart rate of {source}: every value moves {shift_bpm:+.1f} bpm."
        ]
    if walker.resting_bpm:
        job.background.append(f"The level is set by a resting rate of {walker.resting_bpm:g} bpm.")
    else:
        job.cautions.append(
            f"No resting rate was given, so the training mean of {model.resting_bpm:.0f} bpm is "
            "used. Any difference from yours goes into every value: give `-p resting_bpm`."
        )
    return []


def _accuracy(
    job: Application, model: Model, walk: Walk, walker: Walker, earlier: Walk | None
) -> list[str]:
    """The error of the method in use. Those of the others are background."""
    told = "so calibrated" if earlier or walker.calibrate_s else "who gives a resting rate"
    where = "on level walks" if support.saw_level_only(model) else "on the training routes"
    lines: list[str] = []
    for method in get_args(Method) if model.slopes else ("paper", "lags"):
        mae_bpm, _ = support.expected_error(model, walk, replace(walker, method=method), earlier)
        if np.isfinite(mae_bpm):
            (lines if method == walker.method else job.background).append(
                f"For a new person {told}, the mean error {where} is {mae_bpm:.1f} bpm with "
                f"method {method}."
            )
    return lines
