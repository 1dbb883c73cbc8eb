"""Sentences that the notebooks of versions 0.1.0 and 0.2.0 show."""

from analysis.errors import NotComputable
from analysis.heart_rate.page.wording import in_bpm
from analysis.heart_rate.replication import checks, rivals
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import Study
from analysis.report.markup import quantity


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
