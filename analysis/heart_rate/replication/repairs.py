"""The method as published and once repaired, and how much of uptake's gain is the pinning's."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.heart_rate.method.inputs import START_S
from analysis.heart_rate.method.parameters import Fit, StartingRate
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import RUNS, Study
from analysis.report.claims import NOT_NEGATIVE, Estimate

PUBLISHED, REPAIRED = "As published", "Repaired"
REFITTED, RESTARTED = "Fitted on all blocks", f"Started from the first {START_S:g} s"
#: The published networks, with the starting rate added to their output.
UNPINNED = "As published, but not pinned"
VERSIONS: dict[str, tuple[StartingRate, Fit]] = {
    PUBLISHED: ("resting", "best_block"),
    REFITTED: ("resting", "all_blocks"),
    RESTARTED: ("first_seconds", "best_block"),
    REPAIRED: ("first_seconds", "all_blocks"),
    UNPINNED: ("resting", "best_block"),
}


def version(cohort: Cohort, name: str) -> Cohort:
    starting_rate, fit = VERSIONS[name]
    oxygen = replace(cohort.recipe.oxygen, fit=fit)
    return cohort.under(replace(cohort.recipe, oxygen=oxygen), starting_rate)


def repairs(study: Study) -> pd.DataFrame:
    """R1's error with each repair and with both, and what that error is made of."""
    rows = []
    for data, name, cohort, split in _cases(study):
        bpm = cohort.predictions(split, "added" if name == UNPINNED else "pinned")
        error, gaps = cohort.estimate(cohort.mae(bpm), NOT_NEGATIVE), cohort.residuals(bpm)
        parts = ([gap[0] for gap in gaps], [gap.mean() for gap in gaps], cohort.shape(bpm))
        rows.append((data, name, *_ends(error), *(cohort.mean(np.array(one)) for one in parts)))
    columns = ["mae_bpm", "low", "high", "first_error_bpm", "bias_bpm", "shape_bpm"]
    return pd.DataFrame(rows, columns=["data", "version", *columns])


def pinning(study: Study) -> pd.DataFrame:
    """R3's gain, as the sum of what stays without pinning and what comes from it."""
    rows = [
        (data, name, *(end for one in gains(cohort, split).values() for end in _ends(one)))
        for data, name, cohort, split in _cases(study)
        if name in (PUBLISHED, REPAIRED)
    ]
    parts = ("gain", "without_pinning", "from_pinning")
    columns = [f"{part}_{end}" for part in parts for end in ("bpm", "low", "high")]
    return pd.DataFrame(rows, columns=["data", "version", *columns])


def gains(cohort: Cohort, split: str) -> dict[str, Estimate]:
    """What uptake gains with the starting rate `pinned`, with it `added`, and their difference."""
    pinned, added = (
        cohort.errors(split, one, with_uptake=False) - cohort.errors(split, one)
        for one in ("pinned", "added")
    )
    parts = {"pinned": pinned, "added": added, "anchor": pinned - added}
    return {name: cohort.estimate(gain) for name, gain in parts.items()}


def _cases(study: Study) -> Iterator[tuple[str, str, Cohort, str]]:
    """Without a resting rate, the published method starts from the first seconds already."""
    sets = [(study.dataset, study.cohort, study.split)]
    sets += [(RUNS, study.hills, FIFTHS)] if study.runs else []
    for data, cohort, split in sets:
        rested = np.isfinite([walk.resting_bpm for walk in cohort.walks]).any()
        for name in VERSIONS if rested else (PUBLISHED, REPAIRED, UNPINNED):
            yield data, name, version(cohort, name), split


def _ends(estimate: Estimate) -> tuple[float, float, float]:
    return estimate.value, estimate.low, estimate.high
