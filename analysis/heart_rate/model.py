"""The predictors that `apply` uses, and their file."""

import json
import zlib
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import UserError
from analysis.heart_rate import estimator, lags
from analysis.heart_rate.cohort import Cohort
from analysis.heart_rate.estimator import Estimator, Recipe
from analysis.heart_rate.lags import LagModel
from analysis.heart_rate.network import Network
from analysis.heart_rate.parameters import Oxygen, Training, Windowing
from analysis.heart_rate.uptake import Kinetics, demand
from analysis.heart_rate.walks import Walk, input_choices

FILE = "heart_rate.json"
FORMAT_VERSION = 1


@dataclass(frozen=True)
class Predictor:
    """Both methods, for one set of inputs."""

    paper: Estimator
    lags: LagModel
    #: By method, the error for a new person from the resting rate alone. Empty if not measurable.
    mae_bpm: dict[str, float]


@dataclass(frozen=True)
class Model:
    windowing: Windowing
    #: The fullest inputs first. The last needs speed alone.
    predictors: list[Predictor]
    #: The least and greatest value of each of `loads` in training.
    seen: dict[str, list[float]]
    #: The training people's mean, for a walker who states none.
    resting_bpm: float


def loads(walk: Walk) -> dict[str, np.ndarray]:
    """What is compared with training. A walk without elevation counts as level."""
    speed_mps = walk.columns["speed_mps"]
    gradient = walk.columns.get("gradient", np.zeros(len(speed_mps)))
    return {"speed": speed_mps, "gradient": gradient, "oxygen demand": demand(walk.columns)}


def train_model(cohort: Cohort, windowing: Windowing) -> Model:
    """On level ground Mg is unknown. It then takes the value of Ms, as in the unscaled demand."""
    kinetics = cohort.overall_kinetics()
    each = [loads(walk) for walk in cohort.walks]
    seen = {name: np.concatenate([one[name] for one in each]) for name in each[0]}
    if seen["gradient"].max() <= 0:
        kinetics = {name: one._replace(mg=one.ms) for name, one in kinetics.items()}
    baselines = [lags.baseline_bpm(walk) for walk in cohort.walks]
    predictors = [
        Predictor(
            estimator.train(cohort.walks, replace(cohort.recipe, inputs=inputs), kinetics),
            lags.train(cohort.walks, inputs, with_start=False),
            _errors(cohort, inputs),
        )
        for inputs in input_choices({*cohort.recipe.inputs, "speed_mps"})
    ]
    ranges = {name: [float(values.min()), float(values.max())] for name, values in seen.items()}
    return Model(windowing, predictors, ranges, float(np.mean(baselines)))


def save(model: Model, folder: Path) -> None:
    content = json.loads(json.dumps(asdict(model), default=list), parse_constant=lambda _: None)
    file = {"format_version": FORMAT_VERSION, "crc32": _checksum(content), "model": content}
    (folder / FILE).write_text(json.dumps(file, indent=1), encoding="utf-8")


def load(folder: Path) -> Model:
    try:
        file = json.loads((folder / FILE).read_bytes())
        version, content = file["format_version"], file["model"]
        if version == FORMAT_VERSION and file["crc32"] == _checksum(content):
            predictors = [_predictor(one) for one in content["predictors"]]
            windowing = Windowing(**content["windowing"])
            return Model(windowing, predictors, content["seen"], content["resting_bpm"])
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise UserError(
        f"{folder / FILE} is missing, damaged or not of format {FORMAT_VERSION}. "
        "Run the chapter again to make a new model."
    )


def _errors(cohort: Cohort, inputs: tuple[str, ...]) -> dict[str, float]:
    if len(cohort.people) < 2 or any(np.isnan(walk.resting_bpm) for walk in cohort.walks):
        return {}
    ours = [bpm for bpm, _ in cohort.lag_predictions("RS10", inputs, with_start=False)]
    papers = cohort.errors("RS10", "resting", inputs=inputs)
    return {"paper": cohort.mean(papers), "lags": cohort.mean(cohort.mae(ours))}


def _checksum(content: object) -> int:
    return zlib.crc32(json.dumps(content).encode())


def _predictor(stored: dict[str, Any]) -> Predictor:
    paper, recipe, ours = stored["paper"], stored["paper"]["recipe"], stored["lags"]
    inputs = tuple(recipe["inputs"])
    return Predictor(
        Estimator(
            Recipe(
                Oxygen(**recipe["oxygen"]), Training(**recipe["training"]), recipe["seed"], inputs
            ),
            {name: Kinetics(*values) for name, values in paper["kinetics"].items()},
            _network(paper["network"]),
        ),
        LagModel(inputs, False, _network(ours["network"]), ours["margin_bpm"] or np.nan),
        stored["mae_bpm"],
    )


def _network(stored: dict[str, Any]) -> Network:
    return Network(**{name: np.array(values, dtype=float) for name, values in stored.items()})
