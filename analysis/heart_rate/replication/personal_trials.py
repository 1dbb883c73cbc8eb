"""The personal model against the number of earlier recordings. Only later ones are predicted."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.heart_rate.method import ground, personal, slopes
from analysis.heart_rate.method.inputs import Walk, walk_of
from analysis.heart_rate.replication.personal_simulate import daily_levels, simulate_hiker
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, PERCENTAGE, estimate

PERSONAL, FLAT, BOOK = "Personal model", "Flat line", "The book's model"
MOST_EARLIER = 20
#: The number of earlier recordings that the text quotes.
QUOTED = 4
#: Those that the tables show.
SHOWN = (1, 2, 3, QUOTED, 6, 10, 15, MOST_EARLIER)
HIKERS = {"quick": 4, "full": 30}
HIKES, EARLIER_HIKES, DRIFTS_BPM = 12, (2, QUOTED, 8), (0.0, 5.0, 10.0)


def scores(
    walks: Sequence[Walk], counts: Sequence[int], general: slopes.SlopeModel
) -> pd.DataFrame:
    """A row for each number of earlier walks, and each walk that has the most of them before it.

    Every method is given the walks just before. `general` takes its level from them.
    """
    walks = [ground.on_foot(replace(walk, resting_bpm=0.0)) for walk in walks]
    lessons = [personal.lesson_of(walk) for walk in walks]
    misses = [general.predict(walk) - walk.measured_bpm for walk in walks]
    rows = []
    for number in range(max(counts), len(walks)):
        walk, known = walks[number], np.isfinite(walks[number].measured_bpm)
        for count in counts:
            before = slice(number - count, number)
            model = personal.learn(lessons[before], general)
            errors = {
                PERSONAL: model.predict(walk) - walk.measured_bpm,
                FLAT: np.mean([one.bpm.mean() for one in lessons[before]]) - walk.measured_bpm,
                BOOK: misses[number] - np.mean([np.nanmean(one) for one in misses[before]]),
            }
            margin_bpm = model.margin_bpm(walk)[known]
            rows.append(
                {method: np.abs(one[known]).mean() for method, one in errors.items()}
                | {
                    "earlier": count,
                    "margin_bpm": pd.Series(margin_bpm).mean(),
                    "with_interval": 100 * np.isfinite(margin_bpm).mean(),
                    "covered": 100 * (np.abs(errors[PERSONAL][known]) <= margin_bpm).mean(),
                }
            )
    return pd.DataFrame(rows)


@lru_cache(maxsize=1)
def run_scores(study: Study) -> pd.DataFrame:
    """The book's model is trained without the runner, and so is what the personal one leans on."""
    if len(study.runs) < MOST_EARLIER + 3:
        raise NotComputable("the public runs; `apply` scores a model of your own walks")
    return scores(study.runs, range(1, MOST_EARLIER + 1), slopes.train(study.cohort.walks))


def errors(study: Study, counts: Sequence[int] = SHOWN) -> pd.DataFrame:
    """Each method's MAE, and for a rival how much the personal model gains on it, run by run."""
    rows = []
    for count in counts:
        runs = run_scores(study).query(f"earlier == {count}")
        for method in (PERSONAL, FLAT, BOOK):
            found = [estimate(runs[method], over="recordings", bounds=NOT_NEGATIVE)]
            if method != PERSONAL:
                found.append(estimate(runs[method] - runs[PERSONAL], over="recordings"))
            rows.append((count, method, *(v for e in found for v in (e.value, e.low, e.high))))
    columns = ["mae_bpm", "low", "high", "gain_bpm", "gain_low", "gain_high"]
    return pd.DataFrame(rows, columns=["earlier_runs", "method", *columns])


def coverage(study: Study) -> pd.DataFrame:
    """One earlier run gives no interval."""
    runs = run_scores(study)
    rows = [{"earlier_runs": n} | _covered(runs[runs["earlier"] == n]) for n in SHOWN[1:]]
    return pd.DataFrame(rows)


def simulated(study: Study) -> pd.DataFrame:
    """The same hikers and hikes under each drift. They lean on this run's own `slopes`."""
    general, each = slopes.train(study.cohort.walks, study.runs), []
    random = np.random.default_rng(study.seed)
    for _ in range(HIKERS[study.settings.profile]):
        walks = [walk_of(hike, study.windowing, None) for hike in simulate_hiker(random, HIKES)]
        levels = daily_levels(random, HIKES)
        for drift_bpm in DRIFTS_BPM:
            days = [_raised(one, drift_bpm * z) for one, z in zip(walks, levels, strict=True)]
            means = scores(days, EARLIER_HIKES, general).groupby("earlier").mean()
            each.append(means.assign(drift_bpm=drift_bpm))
    rows = []
    for (drift_bpm, count), hikers in pd.concat(each).groupby(["drift_bpm", "earlier"]):
        maes = {"mae_bpm": hikers[PERSONAL].mean(), "flat_line_bpm": hikers[FLAT].mean()}
        rows.append({"drift_bpm": drift_bpm, "earlier_hikes": count} | maes | _covered(hikers))
    return pd.DataFrame(rows).drop(columns="with_interval_percent")


def _raised(walk: Walk, by_bpm: float) -> Walk:
    return replace(walk, columns=walk.columns | {"heart_rate_bpm": walk.measured_bpm + by_bpm})


def _covered(units: pd.DataFrame) -> dict[str, float]:
    """A window without an interval counts as not covered."""
    share = estimate(units["covered"], bounds=PERCENTAGE)
    return {
        "margin_bpm": units["margin_bpm"].mean(),
        "covered_percent": share.value,
        "low": share.low,
        "high": share.high,
        "worst_percent": units["covered"].min(),
        "with_interval_percent": units["with_interval"].mean(),
    }
