"""The three answers that open the chapter."""

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.heart_rate.method.inputs import START_S
from analysis.heart_rate.page.wording import gain_of, in_bpm, with_interval
from analysis.heart_rate.replication import comparisons, contest, rivals
from analysis.heart_rate.replication.study import RUNS, Study
from analysis.report.claims import Estimate
from analysis.report.markup import plain
from analysis.report.specifications import DECIDED
from analysis.report.standing import Judged, listed

STARTS = {
    "first_seconds": f"the rate of the first {START_S:g} s",
    "first_window": "the mean of the first window of time",
    "resting": "the resting rate (as in the paper's text)",
}


def holds(study: Study, judged: Judged) -> str:
    error, gain = judged.main("R1"), judged.main("R3")
    if np.isnan(error["value"]):
        try:
            study.cohort.errors()
        except NotComputable as missing:
            return f"No prediction can be scored on these data. That needs {plain(missing.needs)}."
    cohort = study.cohort
    people = "one person" if len(cohort.people) == 1 else f"{len(cohort.people)} people"
    return (
        f"On {len(cohort.walks)} walks by {people}, the paper's method is off by "
        f"{with_interval(Estimate(error['value'], error['low'], error['high']))} against a "
        f"published {error['paper_value']}{_verdict(error, 'the claim of at most 7 bpm')}. "
        f"Estimated oxygen uptake, its main idea, gains **{in_bpm(gain['value'])}** against a "
        f"published {gain['paper_value']}{_verdict(gain, 'the claim of half that')}. The paper "
        "pins its first prediction to the starting heart rate; without that step, uptake gains "
        f"{with_interval(rivals.uptake_gains(study)['added'])}."
    )


def when(study: Study, judged: Judged) -> str:
    study.cohort.errors()
    errors = {name: _errors_under(study, judged, name) for name in judged.paper.choices}
    sentences = []
    if len(starts := errors["starting_rate"]) > 1:
        widest = max(errors, key=lambda name: np.ptp(list(errors[name].values())))
        if widest != "starting_rate":
            lead = f"Of our choices, {judged.paper.choices[widest].title} matters most. Besides,"
        elif "starting_rate" in judged.main("R1")["depends_on"].split():
            lead = "The heart rate that a prediction starts from **decides the result**:"
        else:
            lead = "The heart rate that a prediction starts from matters most:"
        each = [f"{in_bpm(value)} from {STARTS[name]}" for name, value in starts.items()]
        sentences.append(f"{lead} the error is {listed(each)}.")
    if study.recipe.oxygen.fit == "all_blocks" and "best_block" in errors["fit"]:
        sentences.append(
            "The main fit of the uptake's parameters is ours, because the published one cannot "
            f"determine them; with that one the error is {in_bpm(errors['fit']['best_block'])}."
        )
    if (runs := judged.under("R1", RUNS)) and np.isfinite(runs["value"]):
        sentences.append(
            f"On one runner's hilly runs the main analysis gives {in_bpm(runs['value'])}."
        )
    return " ".join(sentences)


def advice(study: Study, judged: Judged) -> str:
    table = comparisons.methods(study).set_index(["given", "method"])
    given = comparisons.given(study)
    maes = table["mae_bpm"].loc[given[contest.REST]]
    ours = table.loc[(given[contest.REST], contest.SLOPES)]
    rate = given[contest.REST].lower()
    who = "a new person" if len(study.cohort.people) > 1 else "a new walk"
    words = (
        f"For {who}, given only the {rate}, the paper's method is off by "
        f"{in_bpm(maes[contest.PAPER])}, and the best version of its network by "
        f"{in_bpm(maes[contest.RIVAL])} if it learns the rise above that rate and is not pinned. "
        f"Our `method = slopes` ({in_bpm(ours['mae_bpm'])}) is {_standing(ours)} that network on "
        "these walks"
    )
    if study.runs:
        hills = comparisons.on_hills(study).set_index(["given", "method"])
        on_runs = hills.loc[(comparisons.OTHER_RUNS, contest.SLOPES)]
        words += f", and {_standing(on_runs)} it on the runner's hills"
        if on_runs["gain_low"] > 0 and ours["gain_low"] > 0:
            words += ", so use ours"
        elif on_runs["gain_low"] > 0:
            words += ": that network will do on the level, and ours is the one for slopes"
    elif maes[contest.FLAT] <= min(maes[contest.RIVAL], ours["mae_bpm"]):
        words += ", but a flat line does as well as both"
    else:
        words += f", so use {'ours' if ours['gain_low'] > 0 else 'that network'}"
    if (key := (given[contest.FIRST_MINUTES], contest.SLOPES)) in table.index:
        words += (
            f". With a chest strap for the first {study.calibrate_s:g} s (`calibrate_s`), ours is "
            f"off by **{in_bpm(table['mae_bpm'].loc[key])}** on the rest of the walk, and that "
            f"network by {in_bpm(table['mae_bpm'].loc[(key[0], contest.RIVAL)])}"
        )
    if study.runs:
        words += (
            ". Ours was designed with all these recordings in view, and none of them is of a "
            "walker on a hill"
        )
    return words + "."


def _verdict(row: dict, claim: str) -> str:
    return f", so {claim} is **{row['verdict']}**" if row["verdict"] in DECIDED else ""


def _standing(row: pd.Series) -> str:
    gain = gain_of(row)
    if gain.low > 0:
        return f"{in_bpm(gain.value)} better than"
    return f"{in_bpm(-gain.value)} worse than" if gain.high < 0 else "not clearly different from"


def _errors_under(study: Study, judged: Judged, name: str) -> dict[str, float]:
    """R1's value under each option of a choice that has one."""
    own, found = study.settings.values()[name], {}
    for option in (own, *judged.paper.choices[name].options.values()):
        row = judged.main("R1") if option == own else judged.under("R1", "", **{name: option})
        if row and np.isfinite(row["value"]):
            found[str(option)] = row["value"]
    return found
