"""`compendium apply heart_rate`: heart rate, load and pace advice for a walk or a planned route."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from analysis.chapter import Application
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.method import support
from analysis.heart_rate.method.inputs import EVERYONE, Walk, in_words, walk_of
from analysis.heart_rate.method.model import Model, load
from analysis.heart_rate.method.parameters import Walker, Windowing
from analysis.report.spreadsheet import write_csv

COLUMNS = ["time_s", "predicted_bpm", "borg", "advice"]


def apply(job: Application) -> list[str]:
    if job.model is None:
        raise UserError(
            "heart_rate needs a model. Make one with `compendium run heart_rate --out DIR`, and "
            "give it with `--model DIR`."
        )
    model, walker = load(job.model), job.settings.of(Walker)
    _require_fitting(model, job)
    walk = _walk(job, model)
    table = support.forecast(model, walk, walker)
    rounded = table.round(1).assign(speed_mps=table["speed_mps"].round(2))
    write_csv(rounded[COLUMNS], job.out / "heart_rate.csv")
    write_csv(rounded.drop(columns=COLUMNS[1:]), job.out / "windows.csv")

    planned = not job.recording.has("time_s")
    source = f"the planned pace of {walker.pace_mps:g} m/s" if planned else walk.speed_from
    return [
        *walk.notes,
        f"Speed is from {source}.",
        *_basis(model, walk, walker),
        *_outcome(table, walker),
        *_cautions(model, walk),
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
    category = job.settings.of(Walker).category
    if category and category not in trained.kinetics:
        raise UserError(
            f"The model has no category '{category}'. Give one of {', '.join(trained.kinetics)}, "
            f"or leave it out to use '{EVERYONE}'."
        )


def _walk(job: Application, model: Model) -> Walk:
    """The recording's windows. Measured heart rate is dropped before anything else is done."""
    samples = job.recording.samples.drop(columns="heart_rate_bpm", errors="ignore")
    recording = replace(job.recording, samples=samples)
    if not recording.has("time_s"):
        recording = support.at_pace(recording, job.settings.of(Walker).pace_mps)
    given = {k: v for k, v in asdict(job.settings.of(Windowing)).items() if k in job.given}
    try:
        return walk_of(recording, replace(model.windowing, **given), None)
    except NotComputable as error:
        raise UserError(
            f"{recording.name} is too short. A prediction needs {error.needs}."
        ) from None


def _basis(model: Model, walk: Walk, walker: Walker) -> list[str]:
    predictor = support.predictor_for(model, walk)
    inputs = in_words(["oxygen demand", *predictor.lags.inputs])
    lines = [f"Method {walker.method}, from {inputs}."]
    if "gradient" not in walk.columns:
        lines.append("There is no elevation, so the ground is taken as level.")
    if walker.resting_bpm is None:
        lines.append(
            f"No resting rate was given, so the training mean of {model.resting_bpm:.0f} bpm is "
            "used. Any difference from yours goes into every value: give `-p resting_bpm`."
        )
    if errors := predictor.mae_bpm:
        lines.append(
            f"For a new person on the training routes, the mean error is {errors['paper']:.1f} bpm "
            f"with method paper, and {errors['lags']:.1f} bpm with method lags."
        )
    return lines


def _outcome(table: pd.DataFrame, walker: Walker) -> list[str]:
    peak = table.iloc[table["predicted_bpm"].argmax()]
    shares = table["advice"].value_counts(normalize=True)
    return [
        f"{len(table):,} windows over {table['distance_m'].iloc[-1]:,.0f} m. The predicted rate "
        f"averages {table['predicted_bpm'].mean():.0f} bpm, and peaks at "
        f"{peak['predicted_bpm']:.0f} bpm (Borg {peak['borg']:.0f}) after "
        f"{peak['distance_m']:,.0f} m.",
        f"Advice for {walker.target_low_bpm:g} to {walker.target_high_bpm:g} bpm: "
        + ", ".join(f"{words} {share:.0%}" for words, share in shares.items())
        + ".",
    ]


def _cautions(model: Model, walk: Walk) -> list[str]:
    counts = {k: np.count_nonzero(v) for k, v in support.outside_training(model, walk).items()}
    places = ", ".join(f"{name} in {count:,}" for name, count in counts.items() if count)
    warning = f"Windows outside what the model saw: {places}. windows.csv marks them as guesses."
    return [warning] if places else []
