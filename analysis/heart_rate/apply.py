"""`compendium apply heart_rate`: heart rate, load and pace advice for a walk or a planned route."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.data.folder import read_alone
from analysis.data.options import ReadOptions
from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.method import support
from analysis.heart_rate.method.inputs import EVERYONE, Walk, in_words
from analysis.heart_rate.method.model import Model, load
from analysis.heart_rate.method.parameters import Method, Pinning, Walker, Windowing
from analysis.heart_rate.method.windows import NO_HEART_RATE, windows_of
from analysis.heart_rate.replication.comparisons import OTHER_RUNS
from analysis.heart_rate.replication.contest import SLOPES
from analysis.heart_rate.replication.datasets import objection
from analysis.report.record import StoredRun, required_reference
from analysis.report.spreadsheet import write_csv
from analysis.report.standing import listed

COLUMNS = ["time_s", "predicted_bpm", "borg", "advice"]
#: The default with the book's model: no other method of it has seen a hill.
BOOK_METHOD: Method = "slopes"
LARGE_SHIFT_BPM = 20
LARGE_SHIFT = (
    "That is a lot. Check the strap, and the speed and gradient of those minutes: a fault there, "
    "such as an altimeter that is still settling, goes into every value."
)


def apply(job: Application) -> list[str]:
    walker, book = job.settings.of(Walker), None
    if (folder := job.model) is None:
        book = required_reference("heart_rate")
        folder = book.folder / "model"
        walker = walker if "method" in job.given else replace(walker, method=BOOK_METHOD)
        job.chosen.run, job.chosen.parameters["method"] = book.folder, walker.method
    model = load(folder)
    _require_fitting(model, job)
    walk = _walk(job.recording, job, model, walker.calibrate_s or 0)
    before = _earlier_recording(job)
    earlier = _walk(before, job, model, np.inf) if before else None
    table = support.forecast(model, walk, walker, earlier)
    rounded = table.round(1).assign(speed_mps=table["speed_mps"].round(2))
    write_csv(rounded[COLUMNS], job.out / "heart_rate.csv")
    write_csv(job.recording.marked(rounded.drop(columns=COLUMNS[1:])), job.out / "windows.csv")

    planned = not job.recording.has("time_s")
    source = f"the planned pace of {walker.pace_mps:g} m/s" if planned else walk.speed_from
    return [
        *walk.notes,
        f"Speed is from {source}.",
        *(["The earlier walk is SIMULATED."] if before and before.dataset == "simulated" else []),
        *(_origin(book, walker) if book else []),
        *_basis(model, walk, walker),
        _level(model, walk, walker, earlier),
        *_accuracy(model, walk, walker, earlier),
        *(_on_hills(book) if book and walker.method == "slopes" else []),
        *_outcome(table, walker),
        *_cautions(model, walk, walker),
        *_borrowed(model, walk, walker),
        "This is a research tool, not medical advice.",
    ]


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
    if job.settings.of(Pinning) != Pinning():
        raise UserError(
            "starting_rate is for `compendium run`. A prediction starts from resting_bpm; to use "
            "the file's first heart rates, give `-p calibrate_s`."
        )
    category = job.settings.of(Walker).category
    if category and category not in trained.kinetics:
        raise UserError(
            f"The model has no category '{category}'. Give one of {', '.join(trained.kinetics)}, "
            f"or leave it out to use '{EVERYONE}'."
        )


def _earlier_recording(job: Application) -> Recording | None:
    """It is read with the same options as the file that is predicted."""
    if (path := job.settings.of(Walker).earlier_walk) is None:
        return None
    recording = read_alone(Path(path), job.settings.of(ReadOptions))
    if reason := objection(recording):
        raise UserError(f"The earlier walk {recording.name} cannot be used: {reason}.")
    return recording


def _walk(recording: Recording, job: Application, model: Model, heard_s: float) -> Walk:
    """A recording's windows. Heart rate after `heard_s` is dropped before anything else is done."""
    if not recording.has("time_s"):
        recording = support.at_pace(recording, job.settings.of(Walker).pace_mps)
    samples, start_s = recording.samples, float(recording.time_s[0])
    if recording.has("heart_rate_bpm"):
        heard = samples["heart_rate_bpm"].where(recording.time_s < start_s + heard_s)
        samples = samples.drop(columns="heart_rate_bpm")
        samples = samples.assign(heart_rate_bpm=heard) if heard_s else samples
    given = {k: v for k, v in asdict(job.settings.of(Windowing)).items() if k in job.given}
    windowing = replace(model.windowing, **given)
    try:
        windows = windows_of(replace(recording, samples=samples), windowing)
    except NotComputable as error:
        raise UserError(
            f"{recording.name} is too short. A prediction needs {error.needs}."
        ) from None
    notes = tuple(note for note in windows.notes if not note.startswith(NO_HEART_RATE))
    details = (windows.speed_from, notes, start_s, windowing.window_s)
    return Walk(recording.name, "", "", "", windows.columns, np.nan, np.nan, *details)


def _origin(book: StoredRun, walker: Walker) -> list[str]:
    version, commit = book.record["packages"]["wearable-compendium"], book.record["commit"]
    lines = [
        f"The model is the book's, from public recordings (version {version}, commit "
        f"{str(commit)[:7]}). Name one of your own with --model."
    ]
    if walker.category:
        lines.append(
            "Its categories are thirds of its walkers, from the highest resting rate to the "
            "lowest. They are not exercise habits, and only method paper reads one."
        )
    return lines


def _on_hills(book: StoredRun) -> list[str]:
    if (table := book.table("extra_slopes")) is None:
        return []
    mae_bpm = table.set_index(["given", "method"])["mae_bpm"][OTHER_RUNS, SLOPES]
    return [
        f"On hills it was tested on its one runner only: {mae_bpm:.1f} bpm on held-out runs. "
        "It was designed with all these recordings in view, which flatters its errors."
    ]


def _basis(model: Model, walk: Walk, walker: Walker) -> list[str]:
    names = ["oxygen demand", *support.predictor_for(model, walk).lags.inputs]
    if walker.method == "slopes":
        names = [name for name in ("speed_mps", "gradient") if name in walk.columns]
    lines = [f"Method {walker.method}, from {in_words(names)}."]
    if trained_on := model.trained_on.get(walker.method):
        lines.append(f"It was trained on {trained_on}.")
    if "gradient" not in walk.columns:
        lines.append("There is no elevation, so the ground is taken as level.")
    return lines


def _level(model: Model, walk: Walk, walker: Walker, earlier: Walk | None) -> str:
    if earlier or walker.calibrate_s:
        source = earlier.name if earlier else f"the first {walker.calibrate_s:g} s, and no later"
        shift_bpm = support.personal_shift_bpm(model, walk, walker, earlier)
        words = f"Calibrated on the heart rate of {source}: every value moves {shift_bpm:+.1f} bpm."
        return f"{words} {LARGE_SHIFT}" if abs(shift_bpm) > LARGE_SHIFT_BPM else words
    if walker.resting_bpm:
        return f"The level is set by a resting rate of {walker.resting_bpm:g} bpm."
    return (
        f"No resting rate was given, so the training mean of {model.resting_bpm:.0f} bpm is "
        "used. Any difference from yours goes into every value: give `-p resting_bpm`."
    )


def _accuracy(model: Model, walk: Walk, walker: Walker, earlier: Walk | None) -> list[str]:
    errors: dict[str, float] = {}
    for method in get_args(Method) if model.slopes else ("paper", "lags"):
        one = support.expected_error(model, walk, replace(walker, method=method), earlier)
        errors |= {method: one.mae_bpm} if np.isfinite(one.mae_bpm) else {}
    each = listed([f"{mae:.1f} bpm with method {method}" for method, mae in errors.items()])
    told = "so calibrated" if earlier or walker.calibrate_s else "who gives a resting rate"
    words = f"For a new person {told}, the mean error on the training routes is {each}."
    return [f"{words} On other ground, expect more."] if errors else []


def _outcome(table: pd.DataFrame, walker: Walker) -> list[str]:
    peak = table.iloc[table["predicted_bpm"].argmax()]
    shares = table["advice"].value_counts(normalize=True)
    return [
        f"{len(table):,} windows over {table['distance_m'].iloc[-1]:,.0f} m. The predicted rate "
        f"averages {table['predicted_bpm'].mean():.0f} bpm, and peaks at "
        f"{peak['predicted_bpm']:.0f} bpm (Borg {peak['borg']:.0f}) after "
        f"{peak['distance_m']:,.0f} m.",
        f"Advice for {walker.target_low_bpm:g} to {walker.target_high_bpm:g} bpm: "
        + ", ".join(f"'{words}' in {share:.0%}" for words, share in shares.items())
        + " of the windows.",
    ]


def _cautions(model: Model, walk: Walk, walker: Walker) -> list[str]:
    sides = support.outside_training(model, walk, walker.method)
    counts = {name: np.count_nonzero(side) for name, side in sides.items()}
    places = ", ".join(f"{name} in {count:,}" for name, count in counts.items() if count)
    seen = model.seen_by_slopes if walker.method == "slopes" else model.seen
    (slowest, fastest), (down, up) = seen["speed"], seen["gradient"]
    ground = f"gradients of {down:.0%} to {up:.0%}" if down or up else "level ground"
    warning = (
        f"Windows outside what the model saw: {places}. windows.csv marks them as guesses. It saw "
        f"speeds of {slowest:.1f} to {fastest:.1f} m/s, on {ground}."
    )
    if walker.method != "slopes" and model.seen_by_slopes not in ({}, model.seen):
        warning += " Method slopes has seen more: try `-p method slopes`."
    return [warning] if places else []


def _borrowed(model: Model, walk: Walk, walker: Walker) -> list[str]:
    """A hike lies within the joint range of level walks and hilly runs, yet is like neither."""
    if walker.method != "slopes" or model.seen_by_slopes == model.seen:
        return []
    count = np.any(list(support.outside_training(model, walk).values()), axis=0).sum()
    warning = (
        f"Windows steeper or harder than the training walks: {count:,}. There the prediction rests "
        "on the runs alone, and its error for a walker is not known."
    )
    return [warning] if count else []
