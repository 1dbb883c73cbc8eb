"""The predictors that `apply` uses, and their file."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import UserError
from analysis.heart_rate.method.estimator import Estimator, Recipe
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.lags import LagModel
from analysis.heart_rate.method.network import Network
from analysis.heart_rate.method.parameters import Oxygen, Training, Windowing
from analysis.heart_rate.method.slopes import SlopeModel, Spread
from analysis.heart_rate.method.uptake import Kinetics, demand

FILE = "heart_rate.json"
#: Format 1 lacks `slopes` and the fields after it.
FORMAT_VERSION = 2


@dataclass(frozen=True)
class Predictor:
    """The paper's method and `lags`, for one set of inputs."""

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
    slopes: SlopeModel | None = None
    #: As `seen`, with the recordings that only `slopes` was trained on.
    seen_by_slopes: dict[str, list[float]] = field(default_factory=dict)
    #: By method, the training data in words.
    trained_on: dict[str, str] = field(default_factory=dict)


def loads(walk: Walk) -> dict[str, np.ndarray]:
    """What is compared with training. A walk without elevation counts as level."""
    speed_mps = walk.columns["speed_mps"]
    gradient = walk.columns.get("gradient", np.zeros(len(speed_mps)))
    return {"speed": speed_mps, "gradient": gradient, "oxygen demand": demand(walk.columns)}


def save(model: Model, folder: Path) -> None:
    content = json.loads(json.dumps(asdict(model), default=list), parse_constant=lambda _: None)
    file = {"format_version": FORMAT_VERSION, "crc32": _checksum(content), "model": content}
    (folder / FILE).write_text(json.dumps(file, indent=1), encoding="utf-8")


def load(folder: Path) -> Model:
    try:
        file = json.loads((folder / FILE).read_bytes())
        version, content = file["format_version"], file["model"]
        if version in (1, FORMAT_VERSION) and file["crc32"] == _checksum(content):
            predictors = [_predictor(one) for one in content["predictors"]]
            windowing = Windowing(**content["windowing"])
            added = _added(content) if version > 1 else ()
            return Model(windowing, predictors, content["seen"], content["resting_bpm"], *added)
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise UserError(
        f"{folder / FILE} is missing, damaged or not of format 1 or {FORMAT_VERSION}. "
        "Run the chapter again to make a new model."
    )


def _checksum(content: object) -> int:
    return zlib.crc32(json.dumps(content).encode())


def _added(content: dict[str, Any]) -> tuple[Any, ...]:
    if slopes := content["slopes"]:
        stored = np.array([*slopes["spreads"], slopes["after_earlier"]], dtype=float)  # null is NaN
        *spreads, earlier = (Spread(*one) for one in stored.tolist())
        slopes = SlopeModel(np.array(slopes["weights"]), spreads, earlier, slopes["resting_bpm"])
    return slopes, content["seen_by_slopes"], content["trained_on"]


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
