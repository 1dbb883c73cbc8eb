"""The sentences of the chapter that hold a result."""

from collections import Counter

from analysis.errors import NotComputable
from analysis.heart_rate.method.inputs import in_words
from analysis.heart_rate.method.lags import COVERAGE
from analysis.heart_rate.method.slopes import CALIBRATIONS_S
from analysis.heart_rate.page.wording import in_bpm, with_interval
from analysis.heart_rate.replication import checks, comparisons, rivals
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import Study
from analysis.report.markup import quantity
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
    words = (
        f"With the paper's pinning, uptake gains {with_interval(gains['pinned'])}. Of that, "
        f"{with_interval(gains['added'])} stays when the starting rate is added instead, and "
        f"{with_interval(gains['anchor'])} comes from the pinning. In shape alone, uptake gains "
        f"{with_interval(gains['shape'])}."
    )
    if "measured" not in gains:
        return words
    return (
        f"{words} Uptake from a gas analyser, in place of the estimate, gains "
        f"{with_interval(gains['measured'])} with the starting rate added."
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


def pinning_on_runs(study: Study) -> str:
    if not study.runs:
        raise NotComputable("the public runs")
    hills = study.hills
    pinned, added = (
        hills.mean(hills.errors(FIFTHS, one, with_uptake=False) - hills.errors(FIFTHS, one))
        for one in ("pinned", "added")
    )
    return (
        "The intervals on `hill-runs` are over one person's runs, and speak of that runner only. "
        f"**Read R3 there with care:** of uptake's gain of {in_bpm(pinned)}, {in_bpm(added)} is "
        "left without pinning."
    )


def hills(study: Study) -> str:
    study.hills.errors(FIFTHS)  # without the chosen starting rate, there is nothing to say
    table = rivals.hills(study).set_index("version")
    walking, level = table.loc[rivals.WALKING], table.loc[rivals.NO_GRADIENT]
    gain = table.loc["Without uptake"] - walking
    which = "runs of `hill-runs`" if study.runs else "walks"
    return (
        f"On the {len(study.hills.walks)} {which}, uptake gains {in_bpm(gain['pinned_bpm'])} with "
        f"pinning, and {in_bpm(gain['added_bpm'])} with the starting rate added. The method is off "
        f"by {in_bpm(walking['pinned_bpm'])} with the walking equation, and by "
        f"{in_bpm(table['pinned_bpm'][rivals.RUNNING])} with the running one. Without "
        f"normalisation the first is {in_bpm(walking['not_normalised_bpm'])}, and "
        f"{in_bpm(level['not_normalised_bpm'])} if gradient is withheld as well."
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


def _article(given: str) -> str:
    return given.lower() if given.startswith("An ") else f"the {given.lower()}"
