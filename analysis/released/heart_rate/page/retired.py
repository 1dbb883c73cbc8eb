"""Sentences that only the notebook of version 0.1.0 shows."""

import numpy as np

from analysis.errors import NotComputable
from analysis.heart_rate.method import lags
from analysis.heart_rate.method.inputs import START_S
from analysis.heart_rate.page.wording import in_bpm, with_interval
from analysis.heart_rate.replication import rivals
from analysis.heart_rate.replication.study import Study
from analysis.released.heart_rate.replication import retired
from analysis.report.claims import Estimate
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
        if np.isnan(resting) or study.starting_rate != "first_seconds"
        else f"Both are given the heart rate of the first {START_S:g} s; given only the resting "
        f"rate, as in the paper's design, the method is off by {in_bpm(resting)}. "
    )
    return (
        f"On {len(errors)} walks by {people}, the paper's method is off by "
        f"**{in_bpm(cohort.mean(errors))}** (published: {paper['R1'].paper_value} bpm), "
        f"and a flat line by {in_bpm(constant)}. {given}"
        f"Estimated oxygen uptake, the paper's idea, gains **{in_bpm(gains['pinned'].value)}** "
        f"(published: {paper['R3'].paper_value} bpm) when the first prediction is pinned to the "
        f"starting rate, as in the paper. When that rate is simply added, it gains "
        f"**{in_bpm(gains['added'].value)}**."
    )


def variant(study: Study) -> str:
    row = retired.lag_variant(study).iloc[0]
    error = Estimate(row["mae_bpm"], row["low"], row["high"])
    rested = np.isfinite([walk.resting_bpm for walk in study.cohort.walks]).any()
    return (
        f"Our variant, a linear model on lagged signals{' and both rates' if rested else ''}, is "
        f"off by {with_interval(error)} for a new person. It aimed at {TARGET_MAE_BPM:g} bpm, and "
        f"{'meets' if error.value <= TARGET_MAE_BPM else 'misses'} that target."
    )


def coverage(study: Study) -> str:
    row = retired.lag_variant(study).iloc[0]
    if np.isnan(row["covered_percent"]):
        raise NotComputable("three people")
    return (
        f"The {lags.COVERAGE:.0%} interval of ±{in_bpm(row['margin_bpm'])} holds "
        f"{row['covered_percent']:.0f}% of the recorded values on average, and "
        f"{row['worst_percent']:.0f}% where it does worst. It promises nothing for one person."
    )


def starting_rate(study: Study) -> str:
    table = retired.starting_rates(study).set_index("starting_rate")
    used, errors = table.loc[retired.FIRST_SECONDS], table["mae_bpm"]
    words = (
        f"From the first {START_S:g} s the error is {in_bpm(used['mae_bpm'])}. With each curve at "
        f"its best height it would be {in_bpm(used['shape_bpm'])}, so the rest is a wrong level. "
        f"From the first window's own heart rate it is {in_bpm(errors[retired.FIRST_WINDOW])}."
    )
    if np.isnan(errors[retired.RESTING]):
        return words
    return (
        f"{words} From the resting rate, which is all that a walker without a monitor has, it is "
        f"**{in_bpm(errors[retired.RESTING])}**."
    )
