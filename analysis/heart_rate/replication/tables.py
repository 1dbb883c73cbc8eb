"""The paper's tables and ablations."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from analysis.errors import NotComputable
from analysis.heart_rate.method.fit import blocks_of
from analysis.heart_rate.method.inputs import EVERYONE
from analysis.heart_rate.replication import repairs
from analysis.heart_rate.replication.folds import SPLITS
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import FEWEST_UNITS, NOT_NEGATIVE

#: With more routes than this, a table has no column for each.
MOST_ROUTES = 6
WHOLE, NO_UPTAKE, NOT_NORMALISED = "Whole method", "Without uptake", "Not normalised"
#: The arguments of `Cohort.errors`. Setting 4 is the whole method.
VERSIONS: dict[str, dict[str, Any]] = {
    WHOLE: {},
    NO_UPTAKE: {"with_uptake": False},
    "Setting 1": {"setting": 1},
    "Setting 2": {"setting": 2},
    "Setting 3": {"setting": 3},
    NOT_NORMALISED: {"anchor": "none", "normalised": False},
}
COMPARISONS = (
    (NO_UPTAKE, WHOLE),
    ("Setting 1", "Setting 2"),
    ("Setting 1", "Setting 3"),
    ("Setting 1", WHOLE),
    ("Setting 2", "Setting 3"),
    ("Setting 3", WHOLE),
    (NOT_NORMALISED, WHOLE),
)


def table_2(study: Study) -> pd.DataFrame:
    """Each walk's lowest, highest and mean window, averaged by category and route."""
    walks = _walk_table(study)
    bpm = [pd.Series(walk.measured_bpm) for walk in study.cohort.walks]
    measures = {
        "Lowest": [one.min() for one in bpm],
        "Highest": [one.max() for one in bpm],
        "Range": [one.max() - one.min() for one in bpm],
        "Mean": [one.mean() for one in bpm],
    }
    walks = walks.assign(**measures)
    return pd.DataFrame(
        {"category": category, "measure": name, **rows.groupby("route")[name].mean()}
        for category, rows in walks.groupby("category")
        for name in measures
    )


def table_3(study: Study) -> pd.DataFrame:
    walks = _walk_table(study).assign(mae=study.cohort.errors())
    people = walks.pivot_table("mae", ["category", "participant"], "route")
    people["mean"] = walks.groupby(["category", "participant"])["mae"].mean()
    rows = []
    for category, group in people.groupby("category"):
        rows += [
            {"person": name, "category": category, **row} for (_, name), row in group.iterrows()
        ]
        rows.append({"person": "Mean", "category": category, **group.mean()})
    if len(study.cohort.categories) > 1:
        rows.append({"person": "Mean", "category": EVERYONE, **people.mean()})
    return pd.DataFrame(rows)


def table_4(study: Study) -> pd.DataFrame:
    cohort, oxygen = study.cohort, study.recipe.oxygen
    if oxygen.fit not in ("all_blocks", "best_block"):
        raise NotComputable("fit = all_blocks or best_block; this run uses a preset")
    if not any(blocks_of(walk.columns, oxygen.block_s) for walk in cohort.walks):
        raise NotComputable(f"heart rate over half of a block of {oxygen.block_s:g} s")
    climbs = any(np.any(walk.columns.get("gradient", 0) > 0) for walk in cohort.walks)
    fitted = cohort.overall_kinetics()
    rows = [
        (name, one.ms, one.mg if climbs else np.nan, one.tau_u_s, one.tau_d_s)
        for name, one in fitted.items()
        if name in cohort.categories
    ]
    return pd.DataFrame(rows, columns=["category", "Ms", "Mg", "τu (s)", "τd (s)"])


def table_5(study: Study) -> pd.DataFrame:
    """A split that the walks do not allow is left out."""
    cohort, rows = study.cohort, []
    cohort.errors("RS11")
    for split in SPLITS:
        with suppress(NotComputable):
            found = cohort.estimate(cohort.errors(split), NOT_NEGATIVE)
            resting = cohort.mean(cohort.errors(split, "resting"))
            repaired = cohort.mean(repairs.version(cohort, repairs.REPAIRED).errors(split))
            rows.append((split, found.value, found.low, found.high, resting, repaired))
    columns = ["model", "mae_bpm", "low", "high", "from_resting_bpm", "repaired_bpm"]
    return pd.DataFrame(rows, columns=columns)


def errors_by_unit(study: Study) -> dict[str, np.ndarray]:
    """The MAE of each version for each person. The settings need categories."""
    cohort = study.cohort
    return {
        name: cohort.by_unit(cohort.errors(**changes))
        for name, changes in VERSIONS.items()
        if "setting" not in changes or len(cohort.categories) > 1
    }


def ablations(study: Study) -> pd.DataFrame:
    rows = [(name, one.mean(), one.std(ddof=1)) for name, one in errors_by_unit(study).items()]
    return pd.DataFrame(rows, columns=["version", "mae_bpm", "sd_bpm"])


def t_tests(study: Study) -> pd.DataFrame:
    """Paired and two-sided, with a pair for each person."""
    errors, rows = errors_by_unit(study), []
    if len(errors[WHOLE]) < FEWEST_UNITS:
        raise NotComputable(f"at least {FEWEST_UNITS} walks with heart rate")
    for first, second in COMPARISONS:
        if first in errors:
            gain = errors[first] - errors[second]
            p = stats.ttest_1samp(gain, 0).pvalue if gain.std() > 1e-9 else np.nan
            rows.append((first, second, gain.mean(), f"{(gain > 0).sum()} of {len(gain)}", p))
    return pd.DataFrame(rows, columns=["from", "to", "gain_bpm", "improved", "p"])


def handling(study: Study) -> pd.DataFrame:
    """What each recording gave, and what was awkward in it."""
    rows = [
        (walk.name, len(walk.columns["time_s"]), walk.speed_from, " ".join(walk.notes))
        for walk in (*study.walks, *study.runs)
    ]
    rows += [
        (name, 0, "", f"Left out. It needs {needs}.") for name, needs in study.left_out.items()
    ]
    return pd.DataFrame(rows, columns=["recording", "windows", "speed_from", "notes"])


def _walk_table(study: Study) -> pd.DataFrame:
    walks = pd.DataFrame(
        [(walk.participant, walk.category, f"Route {walk.route}") for walk in study.cohort.walks],
        columns=["participant", "category", "route"],
    )
    return walks if walks["route"].nunique() <= MOST_ROUTES else walks.assign(route="All routes")
