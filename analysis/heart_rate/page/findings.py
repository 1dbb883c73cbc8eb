"""The sentences of the chapter that hold a result."""

from collections import Counter

import numpy as np

from analysis.errors import NotComputable
from analysis.heart_rate.method.inputs import START_S, in_words
from analysis.heart_rate.method.lags import COVERAGE
from analysis.heart_rate.method.parameters import Pinning
from analysis.heart_rate.method.slopes import CALIBRATIONS_S
from analysis.heart_rate.page.wording import in_bpm, with_interval
from analysis.heart_rate.replication import comparisons, repairs, rivals
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import Study
from analysis.report.standing import listed


def inputs(study: Study) -> str:
    sources = Counter(walk.speed_from for walk in study.walks)
    speed = "; ".join(f"{words} (recordings: {count})" for words, count in sources.items())
    words = f"Speed is from {speed or 'no recording'}."
    if study.left_out:
        words += f" Recordings left out: {len(study.left_out)}; the appendix says why."
    if unscored := sum(not walk.has_heart_rate for walk in study.walks):
        words += f" Recordings without heart rate, which are not scored: {unscored}."
    if unscored == len(study.walks):
        return words
    cohort = study.cohort
    words += f" The network's inputs are {in_words(['uptake', *cohort.recipe.inputs])}."
    if "gradient" not in cohort.recipe.inputs:
        words += " Elevation is missing from some walks or all, so all are taken as level."
    if study.dataset == "beltrame":
        which = study.settings.of(Pinning).resting_minutes
        words += f" A resting rate is the {which} of a person's means over 3 still minutes."
    unrested = sum(np.isnan(walk.resting_bpm) for walk in (*cohort.walks, *study.runs))
    if unrested and study.starting_rate == "resting":
        words += (
            f" **Recordings with no resting rate start from their first {START_S:g} s** "
            f"({unrested} here)."
        )
    return words


def stand_in(study: Study) -> str:
    study.cohort.require_categories()
    if study.habits_known:
        return ""
    return (
        "These data state no exercise habit. **Our categories 1 to 3 are a stand-in:** thirds of "
        "the people, from the highest resting rate to the lowest."
    )


def routes(study: Study) -> str:
    if study.dataset != "beltrame":
        raise NotComputable("the public walks")
    return (
        "**No route is ever new here.** In `beltrame` everyone walks one protocol twice, so RS00 "
        "and RS01 only withhold the first or the second walk."
    )


def pinning(study: Study) -> str:
    words = f"**Read R3 with care:** {from_pinning(study.cohort, study.split)}."
    if not study.runs:
        return words
    return (
        f"{words} On `hill-runs`, whose intervals speak of one runner only, "
        f"{from_pinning(study.hills, FIFTHS)}."
    )


def from_pinning(cohort: Cohort, split: str) -> str:
    gains = repairs.gains(cohort, split)
    return (
        f"uptake gains {in_bpm(gains['pinned'].value)}, of which pinning the first prediction "
        f"accounts for {in_bpm(gains['anchor'].value)}"
    )


def uptake_gain(study: Study) -> str:
    gains = rivals.uptake_gains(study)
    words = f"Without pinning, uptake gains {with_interval(gains['added'])}."
    if "measured" not in gains:
        return words
    return f"{words} Uptake from a gas analyser gains {with_interval(gains['measured'])}."


def one_profile(study: Study) -> str:
    if study.dataset != "beltrame":
        raise NotComputable("the public walks")
    return (
        "**Everyone in `beltrame` walks one speed profile,** so the clock alone tells the pace. "
        "These walks cannot tell how a model does on a new route. What `slopes` knows of hills is "
        "from one runner."
    )


def calibration_length(study: Study) -> str:
    assert study.model.slopes is not None
    pairs = list(zip(CALIBRATIONS_S, study.model.slopes.spreads, strict=True))[1:]
    each = [f"{in_bpm(one.mae_bpm)} after {s:g} s" for s, one in pairs if one.mae_bpm >= 0]
    if not each:
        raise NotComputable("two people")
    return f"Over all the windows that follow, `slopes` is off by {listed(each)} of calibration."


def coverage_of_intervals(study: Study) -> str:
    rows = comparisons.coverage(study)
    each = [
        f"{row['covered_percent']:.0f}% given {_article(row['given'])} "
        f"({row['worst_percent']:.0f}% for the worst person)"
        for row in rows[rows["method"] == "slopes"].to_dict("records")
    ]
    words = f"Of the recorded values, the {COVERAGE:.0%} interval of `slopes` holds {listed(each)}."
    for row in rows[rows["method"] == comparisons.ON_RUNS].to_dict("records"):
        words += (
            f" Carried over to the hilly runs, it holds {row['covered_percent']:.0f}%, and "
            f"{row['worst_percent']:.0f}% on the worst run."
        )
    return f"{words} It promises nothing for one person."


def _article(given: str) -> str:
    return given.lower() if given.startswith("An ") else f"the {given.lower()}"
