"""The walking support of sections 2.1 and 2.5: load, pace advice and the preview of a route."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.heart_rate.method.inputs import EVERYONE, Walk
from analysis.heart_rate.method.model import Model, Predictor, loads
from analysis.heart_rate.method.parameters import Walker

BORG_RANGE = (6, 20)
LONGEST_PREVIEW_S = 7 * 86_400
#: How far past the training range a window may lie before it counts as outside.
LEEWAY = {"speed": 0.1, "gradient": 0.02, "oxygen demand": 1.0}
SLOW_DOWN, KEEP_PACE, SPEED_UP, NO_ADVICE = "slow down", "keep pace", "speed up", "no advice"


def borg(bpm: np.ndarray) -> np.ndarray:
    return np.clip(bpm / 10, *BORG_RANGE)


def advice(settled_bpm: np.ndarray, too_hard: np.ndarray, walker: Walker) -> np.ndarray:
    """Work harder than any in training is likely underrated, so it gets no encouragement."""
    return np.select(
        [settled_bpm > walker.target_high_bpm, too_hard, settled_bpm < walker.target_low_bpm],
        [SLOW_DOWN, NO_ADVICE, SPEED_UP],
        KEEP_PACE,
    )


def at_pace(route: Recording, pace_mps: float) -> Recording:
    """A planned route as the recording of a steady walk along it."""
    points = route.array("distance_m", "elevation_m")
    distance_m, elevation_m = points[np.isfinite(points).all(axis=1)].T
    if len(distance_m) < 2 or (np.diff(distance_m) < 0).any():
        raise UserError(
            f"{route.name} is no route. Give at least two points with distance_m and elevation_m, "
            "in order of distance from the start."
        )
    seconds = np.ptp(distance_m) / pace_mps
    if seconds > LONGEST_PREVIEW_S:
        raise UserError(f"{route.name} takes over a week at this pace. Preview it in stages.")
    walked_m = distance_m[0] + pace_mps * np.arange(int(seconds) + 1)
    heights_m = np.interp(walked_m, distance_m, elevation_m)
    return Recording.regular(route.name, 1.0, {"distance_m": walked_m, "elevation_m": heights_m})


def predictor_for(model: Model, walk: Walk) -> Predictor:
    return next(one for one in model.predictors if set(one.lags.inputs) <= set(walk.columns))


def forecast(model: Model, walk: Walk, walker: Walker) -> pd.DataFrame:
    """A row for each window. Every prediction starts from the resting rate, as in section 4.3."""
    resting_bpm = walker.resting_bpm or model.resting_bpm
    category = walker.category or EVERYONE
    walk = replace(walk, start_bpm=resting_bpm, resting_bpm=resting_bpm, category=category)
    predictor, margin_bpm = predictor_for(model, walk), np.nan
    if walker.method == "lags":
        bpm, settled = (predictor.lags.predict(walk, settled=one) for one in (False, True))
        margin_bpm = predictor.lags.margin_bpm
    else:
        outputs = [predictor.paper.output(walk, settled=one) for one in (False, True)]
        bpm, settled = (output + resting_bpm - outputs[0][0] for output in outputs)
    outside = outside_training(model, walk)
    return pd.DataFrame(
        {
            "time_s": walk.columns["time_s"],
            "predicted_bpm": bpm,
            "borg": borg(bpm),
            "advice": advice(settled, outside["oxygen demand"] > 0, walker),
            "distance_m": walk.columns["distance_m"],
            "speed_mps": walk.columns["speed_mps"],
            "gradient_percent": 100 * walk.columns.get("gradient", np.nan),
            "settled_bpm": settled,
            "low_bpm": bpm - margin_bpm,
            "high_bpm": bpm + margin_bpm,
            "outside_training": np.any(list(outside.values()), axis=0),
        }
    )


def outside_training(model: Model, walk: Walk) -> dict[str, np.ndarray]:
    """For each load and window: -1 under what the model saw, 1 over it, and otherwise 0."""
    sides = {}
    for name, values in loads(walk).items():
        low, high = model.seen[name]
        sides[name] = 1 * (values > high + LEEWAY[name]) - (values < low - LEEWAY[name])
    return sides
