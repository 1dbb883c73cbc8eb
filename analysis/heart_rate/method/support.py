"""The walking support of sections 2.1 and 2.5: load, pace advice and the preview of a route."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import ndimage

from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.heart_rate.method import calibration, ground
from analysis.heart_rate.method.inputs import EVERYONE, Walk
from analysis.heart_rate.method.model import Model, Predictor, loads
from analysis.heart_rate.method.parameters import Method, Walker
from analysis.heart_rate.method.personal import PersonalModel
from analysis.heart_rate.method.slopes import SlopeModel, Spread

BORG_RANGE = (6, 20)
#: No prediction, and no end of an interval, leaves this range.
HUMAN_BPM = (30.0, 210.0)
LONGEST_PREVIEW_S = 7 * 86_400
#: How far past the training range a window may lie before it counts as outside.
LEEWAY = {"speed": 0.1, "gradient": 0.02, "oxygen demand": 1.0}
#: Between two untested stretches, a shorter one is untested too: the heart has not settled there.
SETTLING_S = 120.0
#: On a steeper descent the footing sets the pace, so nobody is told to speed up.
STEEP_DESCENT = -0.15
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


def forecast(model: Model, walk: Walk, walker: Walker, earlier: Walk | None = None) -> pd.DataFrame:
    """A row for each window. Every prediction starts from the resting rate, as in section 4.3.

    Heart rate is read only to set the level: that of the `earlier` walk, or that of this walk's
    first `walker.calibrate_s`. Windows that are `untested` get no interval and no advice.
    """
    walk = ground.on_foot(walk)
    shift_bpm = personal_shift_bpm(model, walk, walker, earlier)
    bpm, settled = (curve + shift_bpm for curve in _curves(model, walk, walker))
    margin_bpm = expected_error(model, walk, walker, earlier).margin_bpm
    outside = np.any(list(outside_training(model, walk, walker.method).values()), axis=0)
    return _table(walk, walker, bpm, settled, margin_bpm, outside, untested(model, walk))


def personal_forecast(model: PersonalModel, walk: Walk, walker: Walker) -> pd.DataFrame:
    """As `forecast`, from the walker's own model. This walk's heart rate is not read.

    Nobody is told to speed up whose heart may be above the zone already.
    """
    walk = ground.on_foot(walk)
    bpm, settled = model.predict(walk), model.predict(walk, settled=True)
    margin_bpm = model.margin_bpm(walk)
    table = _table(
        walk, walker, bpm, settled, margin_bpm, model.outside(walk), np.isnan(margin_bpm)
    )
    risky = (table["advice"] == SPEED_UP) & (table["high_bpm"] > walker.target_high_bpm)
    return table.assign(advice=table["advice"].mask(risky, KEEP_PACE))


def untested(model: Model, walk: Walk) -> np.ndarray:
    """The windows on ground where the model's error for a new walker was not measured.

    A model of level walks is untested on the whole of a hike: a climb tells on the level after it.
    """
    outside = np.any(list(outside_training(model, walk).values()), axis=0)
    settling = np.ones(round(2 * SETTLING_S / walk.window_s), dtype=bool)
    outside |= ndimage.binary_closing(outside, settling)
    return outside | (saw_level_only(model) and ground.has_hill(walk))


def saw_level_only(model: Model) -> bool:
    return max(map(abs, model.seen["gradient"])) <= LEEWAY["gradient"]


def _table(
    walk: Walk,
    walker: Walker,
    bpm: np.ndarray,
    settled_bpm: np.ndarray,
    margin_bpm: float | np.ndarray,
    outside: np.ndarray,
    unmeasured: np.ndarray,
) -> pd.DataFrame:
    no_walk = walk.columns[ground.NO_WALK]
    unmeasured = unmeasured | no_walk
    bpm, settled_bpm = bpm.clip(*HUMAN_BPM), settled_bpm.clip(*HUMAN_BPM)
    margin_bpm = np.where(unmeasured, np.nan, margin_bpm)
    advised = advice(settled_bpm, unmeasured, walker)
    steep = (advised == SPEED_UP) & (walk.columns.get("gradient", 0) < STEEP_DESCENT)
    return pd.DataFrame(
        {
            "time_s": walk.columns["time_s"],
            "predicted_bpm": bpm,
            "borg": borg(bpm),
            "advice": np.where(unmeasured | steep, NO_ADVICE, advised),
            "distance_m": walk.columns["distance_m"],
            "speed_mps": walk.columns["speed_mps"],
            "gradient_percent": 100 * walk.columns.get("gradient", np.nan),
            "settled_bpm": settled_bpm,
            "low_bpm": (bpm - margin_bpm).clip(*HUMAN_BPM),
            "high_bpm": (bpm + margin_bpm).clip(*HUMAN_BPM),
            "outside_training": outside | no_walk,
            "calibrating": calibration.during(walk, walker.calibrate_s or 0),
            "untested": unmeasured,
            ground.NO_WALK: no_walk,
        }
    )


def personal_shift_bpm(model: Model, walk: Walk, walker: Walker, earlier: Walk | None) -> float:
    """How far calibration moves the prediction. Without any, 0."""
    if earlier is None and not walker.calibrate_s:
        return 0.0
    source, seconds = (earlier, np.inf) if earlier else (walk, walker.calibrate_s or 0)
    source = ground.on_foot(source)
    errors = _curves(model, source, walker)[0] - source.columns.get("heart_rate_bpm", np.nan)
    shift_bpm = calibration.shift_bpm(errors[calibration.during(source, seconds)])
    if np.isnan(shift_bpm):
        where, remedy = (
            ("", "Give a walk with heart rate as earlier_walk")
            if earlier
            else (f" in its first {seconds:g} s", "Raise calibrate_s, or leave it out")
        )
        raise UserError(
            f"Calibration needs a window of {source.window_s:g} s with heart rate, and "
            f"{source.name} has none{where}. {remedy}."
        )
    return shift_bpm


def expected_error(model: Model, walk: Walk, walker: Walker, earlier: Walk | None) -> Spread:
    """For a new person on the training routes. NaN where the model has no such figure."""
    if walker.method == "slopes":
        slopes = _slopes(model)
        return slopes.after_earlier if earlier else slopes.spread(walker.calibrate_s or 0)
    if earlier or walker.calibrate_s:
        return Spread(np.nan, np.nan)
    predictor = predictor_for(model, walk)
    margin_bpm = predictor.lags.margin_bpm if walker.method == "lags" else np.nan
    return Spread(predictor.mae_bpm.get(walker.method, np.nan), margin_bpm)


def outside_training(model: Model, walk: Walk, method: Method = "paper") -> dict[str, np.ndarray]:
    """For each load and window: -1 under what the model saw, 1 over it, and otherwise 0."""
    seen, sides = model.seen_by_slopes if method == "slopes" else model.seen, {}
    for name, values in loads(walk).items():
        low, high = seen[name]
        sides[name] = 1 * (values > high + LEEWAY[name]) - (values < low - LEEWAY[name])
    return sides


def _curves(model: Model, walk: Walk, walker: Walker) -> list[np.ndarray]:
    """The predicted and the settled rate, from the resting rate alone."""
    resting_bpm = walker.resting_bpm or model.resting_bpm
    category = walker.category or EVERYONE
    walk = replace(walk, start_bpm=resting_bpm, resting_bpm=resting_bpm, category=category)
    predictor = predictor_for(model, walk)
    if walker.method == "paper":
        outputs = [predictor.paper.output(walk, settled=one) for one in (False, True)]
        return [output + resting_bpm - outputs[0][0] for output in outputs]
    ours = _slopes(model) if walker.method == "slopes" else predictor.lags
    return [ours.predict(walk, settled=one) for one in (False, True)]


def _slopes(model: Model) -> SlopeModel:
    if model.slopes is None:
        raise UserError(
            "This model is of format 1, which has no method slopes. Use method paper or lags, or "
            "run the chapter again to make a new model."
        )
    return model.slopes
