"""Personal calibration: a few readings from a strap set the level of any method's prediction."""

import numpy as np

from analysis.heart_rate.method.inputs import Walk

#: The length of the calibration that the chapter tests, unless `calibrate_s` gives another.
USUAL_S = 180.0


def shift_bpm(errors_bpm: np.ndarray) -> float:
    """What to add to a prediction that has these errors (predicted minus measured).

    Windows without heart rate are NaN and do not count. With no other, the shift is NaN.
    """
    known = errors_bpm[np.isfinite(errors_bpm)]
    return -float(known.mean()) if len(known) else np.nan


def during(walk: Walk, calibrate_s: float) -> np.ndarray:
    """The windows that lie wholly in a walk's first `calibrate_s`."""
    return walk.columns["time_s"] - walk.start_s <= calibrate_s + 1e-6


def after(walk: Walk, calibrate_s: float) -> np.ndarray:
    """The windows that share no reading with a walk's first `calibrate_s`."""
    return walk.columns["time_s"] - walk.window_s - walk.start_s >= calibrate_s - 1e-6


def errors_after(errors_bpm: np.ndarray, walk: Walk, calibrate_s: float) -> np.ndarray:
    """A walk's errors once its first `calibrate_s` have set the level. NaN until then."""
    shifted = errors_bpm + shift_bpm(errors_bpm[during(walk, calibrate_s)])
    return np.where(after(walk, calibrate_s), shifted, np.nan)


def errors_after_earlier(errors_bpm: list[np.ndarray], walks: list[Walk]) -> list[np.ndarray]:
    """Each walk's errors once its person's previous walk has set the level. NaN for a first."""
    shifts: dict[str, float] = {}
    shifted = []
    for errors, walk in zip(errors_bpm, walks, strict=True):
        shifted.append(errors + shifts.get(walk.participant, np.nan))
        shifts[walk.participant] = shift_bpm(errors)
    return shifted
