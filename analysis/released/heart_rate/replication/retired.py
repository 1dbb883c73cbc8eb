"""Tables that only the notebook of version 0.1.0 shows."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.heart_rate.method.inputs import START_S
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE

FIRST_SECONDS, RESTING, FIRST_WINDOW = f"First {START_S:g} s", "Resting rate", "First window"
#: Other readings of how uptake is computed, as changes to `Oxygen`.
READINGS: dict[str, dict[str, Any]] = {
    "As in the claims": {},
    "Best block, as published": {"fit": "best_block"},
    "All blocks": {"fit": "all_blocks"},
    "The paper's Table 4": {"fit": "table_4"},
    "Table 4's mean": {"fit": "table_4_mean"},
    "The mean as printed": {"fit": "printed_mean"},
    "First-order lag": {"uptake_form": "lag"},
}
#: Other networks, as changes to `Training`.
NETWORKS: dict[str, dict[str, Any]] = {
    "Weight decay of 0.01": {"weight_decay": 0.01},
    "Six hidden units": {"hidden_units": 6},
}


def starting_rates(study: Study) -> pd.DataFrame:
    """The paper's method from three starting rates. The last is the first window's own answer."""
    cohort, split = study.cohort, study.cohort.newcomer
    starts = {
        FIRST_SECONDS: cohort.under(study.recipe, "first_seconds").predictions(split),
        RESTING: cohort.predictions(split, "resting"),
        FIRST_WINDOW: cohort.predictions(split, "first_window"),
    }
    return pd.DataFrame(
        {
            "starting_rate": name,
            "mae_bpm": cohort.mean(cohort.mae(bpm)),
            "bias_bpm": cohort.mean(np.array([gap.mean() for gap in cohort.residuals(bpm)])),
            "shape_bpm": cohort.mean(cohort.shape(bpm)),
        }
        for name, bpm in starts.items()
    )


def lag_variant(study: Study) -> pd.DataFrame:
    """Our variant for a new person, with the share of windows inside its interval."""
    cohort, rows = study.cohort, []
    for with_start, name in ((True, "Resting and starting rate"), (False, "Resting rate alone")):
        bpm, margins = zip(
            *cohort.lag_predictions("RS10", cohort.recipe.inputs, with_start), strict=True
        )
        pairs = zip(cohort.residuals(bpm), margins, strict=True)
        inside = np.array([np.mean(np.abs(gap) <= m) if m > 0 else np.nan for gap, m in pairs])
        error, covered = (
            cohort.estimate(cohort.mae(bpm), NOT_NEGATIVE),
            100 * cohort.by_unit(inside),
        )
        interval = (cohort.mean(np.array(margins)), covered.mean(), covered.min())
        rows.append((name, error.value, error.low, error.high, *interval))
    columns = ["given", "mae_bpm", "low", "high", "margin_bpm", "covered_percent", "worst_percent"]
    return pd.DataFrame(rows, columns=columns)


def readings(study: Study) -> pd.DataFrame:
    cohort, recipe, rows = study.cohort, study.recipe, []
    versions: dict[str, dict[str, Any]] = {
        **{k: {"oxygen": replace(recipe.oxygen, **v)} for k, v in READINGS.items()},
        **{k: {"training": replace(recipe.training, **v)} for k, v in NETWORKS.items()},
    }
    for name, changes in versions.items():
        errors = [cohort.errors(cohort.newcomer, one, **changes) for one in ("pinned", "added")]
        rows.append((name, *map(cohort.mean, errors)))
    return pd.DataFrame(rows, columns=["reading", "pinned_bpm", "added_bpm"])
