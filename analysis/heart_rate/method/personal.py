"""One person's model, learnt from their earlier walks, with its own error on them.

Heart rate is linear in speed, climb and descent, each capped and taken at three lags. It is a ridge
regression that shrinks toward method `slopes` and not toward 0, so what the walks cannot tell stays
as that method has it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from analysis.heart_rate.method import ground, lags, slopes
from analysis.heart_rate.method.inputs import Walk
from analysis.heart_rate.method.uptake import lagged

TIME_CONSTANTS_S = (45.0, 135.0, 600.0)
#: The most speed, climb and descent that count, in m/s, for a walker and for a runner.
CAPS_MPS = {False: (2.0, 0.35, 0.5), True: (6.0, 0.6, 1.0)}
#: The rate of climb is averaged over neighbouring windows, or noise would count as up and down.
RISE_WEIGHTS = np.array([1, 2, 3, 2, 1]) / 9
#: How far a person's weights are expected to lie from those of `slopes`, in bpm for 1 m/s.
PRIOR_SD = (10.0, 80.0, 40.0)
#: Without a hill, the slopes in a recording may be the altimeter's. They have weights of their own,
#: so that they teach nothing about hills, and those start at this share of a hill's.
BUMP_SHARE = 0.5
#: The error within a walk, how long one such error lasts, and the change of level between days.
WITHIN_BPM, MEMORY_S, BETWEEN_BPM = 8.0, 300.0, 6.0
#: Effort counts as tested up to this many times the earlier walks' greatest, plus LEEWAY_MPS.
REACH, LEEWAY_MPS = 1.5, 0.03
#: With fewer walks on such ground, the margin is at least that of all the walks.
FEW_WALKS = 4
#: Where `slopes` is made linear: a walker's and a runner's speed, and a hill's gradient.
_USUAL_MPS, _USUAL_GRADIENT = {False: 1.3, True: 3.0}, 0.2
_LAGS = len(TIME_CONSTANTS_S)


@dataclass(frozen=True, eq=False)
class Lesson:
    """What one earlier walk teaches: its windows that have heart rate and were covered on foot."""

    name: str
    running: bool
    hilly: bool
    matrix: np.ndarray
    bpm: np.ndarray
    #: The weighted products of inputs and heart rate, which are all that a fit needs.
    moments: np.ndarray
    #: The greatest value of each lagged effort.
    greatest: np.ndarray


@dataclass(frozen=True, eq=False)
class Trial:
    """An earlier walk, as the others predict it. Errors are predicted minus measured."""

    lesson: Lesson
    errors_bpm: np.ndarray
    #: Those of a flat line at the others' mean heart rate.
    flat_errors_bpm: np.ndarray


@dataclass(frozen=True, eq=False)
class PersonalModel:
    #: For each lag of speed, of climb and descent on hills, and of both on the level; then
    #: what a day in the hills adds, as a pack does; then the rate when standing.
    weights: np.ndarray
    lessons: Sequence[Lesson]
    #: Empty with one walk, which cannot be left out.
    trials: Sequence[Trial]

    def predict(self, walk: Walk, *, settled: bool = False) -> np.ndarray:
        """Heart rate; if `settled`, with each window's pace kept until every lag has caught up."""
        walk = ground.on_foot(walk)
        return _matrix(_lagged(walk, settled), ground.has_hill(walk)) @ self.weights

    def trials_like(self, walk: Walk) -> list[Trial]:
        """Those at this gait and on such ground. Hikes have level parts, and can stand for it."""
        walk = ground.on_foot(walk)
        hilly = ground.has_hill(walk)
        gait = [one for one in self.trials if one.lesson.running == walk.running]
        alike = [one for one in gait if one.lesson.hilly == hilly]
        return alike if hilly or len(alike) > 1 else gait

    def outside(self, walk: Walk) -> np.ndarray:
        """The windows with much more effort than any of the earlier walks."""
        greatest = np.max([one.greatest for one in self.lessons], axis=0)
        return (_lagged(ground.on_foot(walk)) > REACH * greatest + LEEWAY_MPS).any(axis=1)

    def margin_bpm(self, walk: Walk) -> np.ndarray:
        """Half the width of each window's interval. NaN where no such error has been measured.

        A few walks show only a part of how days differ, so the margin is wider for those.
        """
        if not (trials := self.trials_like(walk)):
            return np.full(len(walk.columns["time_s"]), np.nan)
        margin = _covering(trials)
        if len(trials) < FEW_WALKS:
            margin = max(margin, _covering(self.trials))
        return np.where(self.outside(walk), np.nan, margin * np.sqrt(1 + 1 / len(trials)))


def lesson_of(walk: Walk) -> Lesson:
    """The walk needs heart rate in a window that was covered on foot.

    Its windows share that day's level. So their differences count in full, and their mean counts
    as one uncertain reading, however long the walk (generalised least squares).
    """
    walk = ground.on_foot(walk)
    efforts, hilly, known = _lagged(walk), ground.has_hill(walk), np.isfinite(walk.measured_bpm)
    rows = np.c_[_matrix(efforts, hilly), walk.measured_bpm][known]
    mean, readings = rows.mean(axis=0), len(rows) * walk.window_s / 2 / MEMORY_S
    within = (rows - mean).T @ (rows - mean) / len(rows) * readings / WITHIN_BPM**2
    between = np.outer(mean, mean) / (BETWEEN_BPM**2 + WITHIN_BPM**2 / readings)
    details = (rows[:, :-1], rows[:, -1], within + between, efforts[known].max(axis=0))
    return Lesson(walk.name, walk.running, hilly, *details)


def learn(lessons: Sequence[Lesson], general: slopes.SlopeModel) -> PersonalModel:
    """Fit all of the walks, and predict each from the others."""
    running = 2 * sum(one.running for one in lessons) > len(lessons)
    prior = _prior(general, running)
    penalty = np.r_[np.repeat([*PRIOR_SD, *PRIOR_SD[1:]], _LAGS) ** -2.0, BETWEEN_BPM**-2, 0]
    total = np.sum([one.moments for one in lessons], axis=0)
    levels_bpm = sum(one.bpm.mean() for one in lessons)

    def solved(moments: np.ndarray) -> np.ndarray:
        products = moments[:-1, :-1] + np.diag(penalty)
        return np.linalg.solve(products, moments[:-1, -1] + penalty * prior)

    def trial(one: Lesson) -> Trial:
        flat_bpm = (levels_bpm - one.bpm.mean()) / (len(lessons) - 1)
        return Trial(one, one.matrix @ solved(total - one.moments) - one.bpm, flat_bpm - one.bpm)

    trials = [trial(one) for one in lessons] if len(lessons) > 1 else []
    return PersonalModel(solved(total), lessons, trials)


def mean_errors_bpm(trials: Sequence[Trial]) -> tuple[float, float]:
    """The model's mean absolute error and the flat line's. Every walk weighs the same."""
    each = [(np.abs(one.errors_bpm).mean(), np.abs(one.flat_errors_bpm).mean()) for one in trials]
    ours, flat = np.mean(each, axis=0)
    return float(ours), float(flat)


def _covering(trials: Sequence[Trial]) -> float:
    """The size that the share COVERAGE of the errors stay within. Every walk weighs the same."""
    sizes = np.abs(np.concatenate([one.errors_bpm for one in trials]))
    counts = np.array([len(one.errors_bpm) for one in trials])
    weights = np.repeat(1 / counts, counts)
    return float(np.quantile(sizes, lags.COVERAGE, weights=weights, method="inverted_cdf"))


def _lagged(walk: Walk, settled: bool = False) -> np.ndarray:
    """A column for each lag of speed, then of climb, then of descent."""
    columns = walk.columns
    rise = ndimage.convolve1d(ground.rise_mps(walk), RISE_WEIGHTS, mode="nearest")
    rise[columns[ground.NO_WALK] & (columns["speed_mps"] == 0)] = 0
    efforts = (columns["speed_mps"], rise, -rise)
    capped = [one.clip(0, cap) for one, cap in zip(efforts, CAPS_MPS[walk.running], strict=True)]
    return np.column_stack(
        [
            one if settled else lagged(one, columns["step_s"], columns["pause_s"], tau_s, tau_s)
            for one in capped
            for tau_s in TIME_CONSTANTS_S
        ]
    )


def _matrix(efforts: np.ndarray, hilly: bool) -> np.ndarray:
    speed, slope = efforts[:, :_LAGS], efforts[:, _LAGS:]
    ones = np.ones(len(efforts))
    return np.c_[speed, slope * hilly, slope * (not hilly), ones * hilly, ones]


def _prior(general: slopes.SlopeModel, running: bool) -> np.ndarray:
    """The weights of `slopes` for our inputs. Each of its lags joins the nearest of ours."""
    nearest = np.abs(np.subtract.outer(lags.TIME_CONSTANTS_S, TIME_CONSTANTS_S)).argmin(axis=1)
    walking, run, climb, descent = general.weights[:-1].reshape(4, -1) @ np.eye(_LAGS)[nearest]
    usual, limit = _USUAL_MPS[running], slopes.RUNNING_MPS
    speed = (walking * min(usual, limit) ** 2 + run * max(usual - limit, 0)) / usual
    hills = np.r_[climb, descent * -slopes.EASIEST_GRADIENT / _USUAL_GRADIENT]
    return np.r_[speed, hills, BUMP_SHARE * hills, 0, 0]
