"""`compendium apply heart_rate`: heart rate, load and pace advice for a walk or a planned route."""

from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.data.folder import read_alone
from analysis.data.options import ReadOptions
from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate import apply_walks as walks
from analysis.heart_rate import apply_words as words
from analysis.heart_rate.method import personal, support
from analysis.heart_rate.method.inputs import EVERYONE, Walk
from analysis.heart_rate.method.model import Model, load
from analysis.heart_rate.method.parameters import Method, Pinning, Walker, Windowing
from analysis.heart_rate.page import overview
from analysis.heart_rate.replication.datasets import objection
from analysis.report import traces
from analysis.report.record import required_reference
from analysis.report.spreadsheet import write_csv

COLUMNS = ["time_s", "predicted_bpm", "borg", "advice"]
#: The default with the book's model: no other method of it has seen a hill.
BOOK_METHOD: Method = "slopes"


def apply(job: Application) -> list[str]:
    walker = job.settings.of(Walker)
    if (folder := job.model) is None:
        book = required_reference("heart_rate")
        folder = book.folder / "model"
        walker = walker if "method" in job.given else replace(walker, method=BOOK_METHOD)
        job.chosen.run, job.chosen.parameters["method"] = book.folder, walker.method
        job.background.extend(words.origin(book))
    model = load(folder)
    _require_fitting(model, job)
    given = {k: v for k, v in asdict(job.settings.of(Windowing)).items() if k in job.given}
    windowing = replace(model.windowing, **given)
    recorded = _walk(job.recording, walker, windowing, walker.calibrate_s or 0)
    walk = walks.as_stated(recorded, job.recording)

    if (own := _folder(job, model, walker, windowing)) is None:
        table, basis = _general(job, model, walk, walker, windowing)
    else:
        table, basis = _personal(job, model, walk, walker, own)
    table["speed_mps"] = recorded.columns["speed_mps"]
    table["gradient_percent"] = 100 * recorded.columns.get("gradient", np.nan)
    rounded = table.round(1).assign(speed_mps=table["speed_mps"].round(2))
    write_csv(rounded[COLUMNS], job.out / "heart_rate.csv")
    write_csv(job.recording.marked(rounded.drop(columns=COLUMNS[1:])), job.out / "windows.csv")
    traces.write_picture(
        job.out / traces.OVERVIEW,
        job.recording,
        lambda: overview.draw(table, recorded.columns.get("elevation_m"), walker),
    )
    words.about_the_file(job, walk, walker)
    return [*words.outcome(table, walker), *basis]


def _general(
    job: Application, model: Model, walk: Walk, walker: Walker, windowing: Windowing
) -> tuple[pd.DataFrame, list[str]]:
    """By a model of other people. One earlier walk, or the first minutes, can set its level."""
    earlier = None
    if walker.earlier_walk:
        before = read_alone(Path(walker.earlier_walk), job.settings.of(ReadOptions), shared=True)
        if (file := Path(walker.earlier_walk)).is_file():
            job.chosen.files[file.name] = file
        if reason := objection(before):
            raise UserError(f"The earlier walk {before.name} cannot be used: {reason}.")
        if before.dataset == "simulated":
            job.cautions.append("The earlier walk is SIMULATED.")
        if sport := walks.other_sport(before):
            job.cautions.append(f"The earlier walk is {sport}, by its file. Its level may be off.")
        earlier = _walk(before, walker, windowing, np.inf)
    table = support.forecast(model, walk, walker, earlier)
    return table, words.general(job, model, walk, walker, earlier, table)


def _folder(
    job: Application, model: Model, walker: Walker, windowing: Windowing
) -> walks.Folder | None:
    """None unless `earlier_walk` is a folder or an archive of walks, and not the files of one."""
    if not walker.earlier_walk:
        return None
    path, options = Path(walker.earlier_walk), job.settings.of(ReadOptions)
    if options.member or not (path.is_dir() or walks.tracks_in(path)):
        return None
    folder = walks.read_folder(path, options, windowing, job.recording, walker.pace_mps)
    if len(folder.walks) < 2 and path.is_dir() and walks.is_one_recording(path, options):
        return None
    if len(folder.walks) == 1 and _not_personal(job, model, walker):
        return None
    if folder.walks:
        return folder
    raise UserError(
        f"{path} holds no walk to learn from. {words.left_out(folder) or 'It is empty.'} Give a "
        "folder of walks with times, distance and heart rate, such as a watch's FIT, TCX or GPX."
    )


def _not_personal(job: Application, model: Model, walker: Walker) -> str | None:
    """Why no personal model can be learnt. A folder of one walk then only sets the level."""
    if "method" in job.given and walker.method != "slopes":
        return (
            f"A folder of earlier walks gives a model of your own, and not method {walker.method}. "
            "Leave out `-p method`, or give one file as earlier_walk."
        )
    if model.slopes is None:
        return "A personal model cannot lean on a model of format 1. Leave out --model."
    return None


def _personal(
    job: Application, model: Model, walk: Walk, walker: Walker, folder: walks.Folder
) -> tuple[pd.DataFrame, list[str]]:
    if reason := _not_personal(job, model, walker):
        raise UserError(reason)
    assert model.slopes
    job.chosen.parameters["method"] = "slopes"
    job.chosen.files |= {walk.name: folder.files[walk.name] for walk in folder.walks}
    learnt = personal.learn([personal.lesson_of(one) for one in folder.walks], model.slopes)
    write_csv(words.earlier_walks(folder, learnt), job.out / "earlier_walks.csv")
    table = support.personal_forecast(learnt, walk, walker)
    return table, words.own(job, learnt, folder, walk, table)


def _walk(recording: Recording, walker: Walker, windowing: Windowing, heard_s: float) -> Walk:
    try:
        return walks.windowed(recording, windowing, walker.pace_mps, heard_s)
    except NotComputable as error:
        raise UserError(
            f"{recording.name} is too short. A prediction needs {error.needs}."
        ) from None


def _require_fitting(model: Model, job: Application) -> None:
    """Refuse a parameter that the trained weights cannot follow."""
    trained = model.predictors[0].paper
    fixed = asdict(trained.recipe.oxygen) | asdict(trained.recipe.training)
    for name, value in job.settings.values().items():
        if name in job.given and fixed.get(name, value) != value:
            raise UserError(
                f"The model was trained with {name} = {fixed[name]}. To change that, run the "
                f"chapter again with `-p {name} {value}`."
            )
    pinning = job.settings.of(Pinning)
    if pinning.starting_rate == "first_window" or pinning.resting_minutes != "median":
        name = "starting_rate" if pinning.starting_rate == "first_window" else "resting_minutes"
        raise UserError(
            f"{name} is for `compendium run`. A prediction starts from resting_bpm; to use "
            "the file's first heart rates, give `-p calibrate_s`."
        )
    category = job.settings.of(Walker).category
    if category and category not in trained.kinetics:
        raise UserError(
            f"The model has no category '{category}'. Give one of {', '.join(trained.kinetics)}, "
            f"or leave it out to use '{EVERYONE}'."
        )
