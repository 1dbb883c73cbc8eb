"""The sentences of the chapter that hold a result."""

from collections import Counter

import numpy as np

from analysis.errors import NotComputable
from analysis.heart_rate.method import lags
from analysis.heart_rate.method.inputs import START_S, in_words
from analysis.heart_rate.replication import checks, rivals
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import Estimate
from analysis.report.markup import quantity
from analysis.report.paper import load_paper

TARGET_MAE_BPM = 4.5


def summary(study: Study) -> str:
    paper = load_paper("heart_rate").claims
    try:
        errors = study.cohort.errors()
    except NotComputable as error:
        return f"No prediction can be scored on these data. That needs {error.needs}."
    cohort, gains = study.cohort, rivals.uptake_gains(study)
    constant = rivals.anchoring(study).set_index("model")["added_bpm"][rivals.CONSTANT]
    people = "one person" if len(cohort.people) == 1 else f"{len(cohort.people)} people"
    resting = cohort.mean(cohort.errors(anchor="resting"))
    given = (
        ""
        if np.isnan(resting)
        else f"Both are given the heart rate of the first {START_S:g} s; given only the resting "
        f"rate, as in the paper's design, the method is off by {_bpm(resting)}. "
    )
    return (
        f"On {len(errors)} walks by {people}, the paper's method is off by "
        f"**{_bpm(cohort.mean(errors))}** on average (published: {paper['R1'].paper_value} bpm), "
        f"and a flat line by {_bpm(constant)}. {given}"
        f"Estimated oxygen uptake, the paper's main idea, gains **{_bpm(gains['pinned'].value)}** "
        f"(published: {paper['R3'].paper_value} bpm) when the first prediction is pinned to the "
        f"starting rate, as in the paper. When that rate is simply added, it gains "
        f"**{_bpm(gains['added'].value)}**."
    )


def variant(study: Study) -> str:
    row = rivals.lag_variant(study).iloc[0]
    error = Estimate(row["mae_bpm"], row["low"], row["high"])
    rested = np.isfinite([walk.resting_bpm for walk in study.cohort.walks]).any()
    return (
        f"Our variant, a linear model on lagged signals{' and both rates' if rested else ''}, is "
        f"off by {_with_interval(error)} for a new person. It aimed at {TARGET_MAE_BPM:g} bpm, and "
        f"{'meets' if error.value <= TARGET_MAE_BPM else 'misses'} that target."
    )


def coverage(study: Study) -> str:
    row = rivals.lag_variant(study).iloc[0]
    if np.isnan(row["covered_percent"]):
        raise NotComputable("three people")
    return (
        f"The {lags.COVERAGE:.0%} interval of ±{_bpm(row['margin_bpm'])} holds "
        f"{row['covered_percent']:.0f}% of the recorded values on average, and "
        f"{row['worst_percent']:.0f}% where it does worst. It promises nothing for one person."
    )


def inputs(study: Study) -> str:
    sources = Counter(walk.speed_from for walk in study.walks)
    speed = "; ".join(f"{words} (recordings: {count})" for words, count in sources.items())
    words = f"Speed is from {speed or 'no recording'}."
    if study.left_out:
        words += f" Recordings left out: {len(study.left_out)}; the table below says why."
    if unscored := sum(not walk.has_heart_rate for walk in study.walks):
        words += f" Recordings without heart rate, which are not scored: {unscored}."
    if unscored == len(study.walks):
        return words
    cohort = study.cohort
    words += f" The network's inputs are {in_words(['uptake', *cohort.recipe.inputs])}."
    if "gradient" not in cohort.recipe.inputs:
        words += " Elevation is missing from some walks or all, so all are taken as level."
    if study.dataset == "beltrame":
        words += " A person's resting rate is their lowest mean over 60 s between the two walks."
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
        "In `beltrame` everyone walks the same protocol twice, and the two walks stand for routes. "
        "**No route is ever new here:** RS00 and RS01 only withhold the first or the second walk. "
        "The second follows a spell of daily activities."
    )


def uptake_gain(study: Study) -> str:
    gains = rivals.uptake_gains(study)
    return (
        f"With the paper's pinning, uptake gains {_with_interval(gains['pinned'])}. Of that, "
        f"{_with_interval(gains['added'])} stays when the starting rate is added instead, and "
        f"{_with_interval(gains['anchor'])} comes from the pinning. In shape alone, uptake gains "
        f"{_with_interval(gains['shape'])}."
    )


def starting_rate(study: Study) -> str:
    table = rivals.starting_rates(study).set_index("starting_rate")
    used, errors = table.loc[rivals.FIRST_SECONDS], table["mae_bpm"]
    words = (
        f"From the first {START_S:g} s the error is {_bpm(used['mae_bpm'])}. With each curve at "
        f"its best height it would be {_bpm(used['shape_bpm'])}, so the rest is a wrong level. "
        f"From the first window's own heart rate it is {_bpm(errors[rivals.FIRST_WINDOW])}."
    )
    if np.isnan(errors[rivals.RESTING]):
        return words
    return (
        f"{words} From the resting rate, which is all that a walker without a monitor has, it is "
        f"**{_bpm(errors[rivals.RESTING])}**."
    )


def hills(study: Study) -> str:
    table = rivals.hills(study).set_index("version")
    walking, level = table.loc[rivals.WALKING], table.loc[rivals.NO_GRADIENT]
    gain = table.loc["Without uptake"] - walking
    which = "runs of `hill-runs`" if study.runs else "walks"
    return (
        f"On the {len(study.hills.walks)} {which}, the method is off by "
        f"{_bpm(walking['pinned_bpm'])} with the walking equation and by "
        f"{_bpm(table['pinned_bpm'][rivals.RUNNING])} with the running one. Without normalisation "
        f"the first is {_bpm(walking['not_normalised_bpm'])}, and "
        f"{_bpm(level['not_normalised_bpm'])} if gradient is withheld as well. Uptake gains "
        f"{_bpm(gain['pinned_bpm'])} with pinning, and {_bpm(gain['added_bpm'])} with the starting "
        "rate added."
    )


def measured_uptake(study: Study) -> str:
    table = checks.measured_uptake(study).set_index("estimate")
    plain, fitted = table.loc[checks.TEXTBOOK], table.loc[checks.FITTED]
    return (
        f"With the demand equation unscaled, the estimate is off by "
        f"{quantity(plain['mae_ml_kg_min'], 'mL/kg/min', 1)}, and its correlation with measured "
        f"uptake within a walk is {plain['correlation']:.2f}. With the values that the claims use, "
        f"these are {quantity(fitted['mae_ml_kg_min'], 'mL/kg/min', 1)} and "
        f"{fitted['correlation']:.2f}."
    )


def _bpm(value: float) -> str:
    return quantity(value, "bpm", 1)


def _with_interval(estimate: Estimate) -> str:
    ends = " to ".join(quantity(end, "", 1) for end in (estimate.low, estimate.high))
    return f"**{_bpm(estimate.value)}**" + ("" if np.isnan(estimate.low) else f" (95%: {ends})")
