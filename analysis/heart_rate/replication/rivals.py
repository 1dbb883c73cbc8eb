"""The tables that go beyond the paper: the uptake ablation, on the level and on hills."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analysis.heart_rate.replication import repairs
from analysis.heart_rate.replication.checks import MEASURED
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import Estimate

NETWORK, NO_UPTAKE, CONSTANT = "Network with uptake", "Network without uptake", "Constant"
MEASURED_UPTAKE = "Network with measured uptake"
WALKING, RUNNING, NO_GRADIENT = "Walking equation", "Running equation", "Without gradient"
_CONSTANT: dict[str, Any] = {"with_uptake": False, "inputs": ()}


def anchoring(study: Study) -> pd.DataFrame:
    """The uptake ablation under both anchors, beside simpler models."""
    cohort, linear = study.cohort, replace(study.recipe.training, hidden_units=0)
    models: dict[str, dict[str, Any]] = {
        NETWORK: {},
        NO_UPTAKE: {"with_uptake": False},
        "Linear with uptake": {"training": linear},
        "Linear without uptake": {"training": linear, "with_uptake": False},
        CONSTANT: _CONSTANT,
    }
    if all(MEASURED in walk.columns for walk in cohort.walks):
        inputs = (MEASURED, *cohort.recipe.inputs)
        models[MEASURED_UPTAKE] = {"with_uptake": False, "inputs": inputs}
    return pd.DataFrame(
        {
            "model": name,
            "pinned_bpm": cohort.mean(cohort.errors(**changes)),
            "added_bpm": cohort.mean(cohort.errors(anchor="added", **changes)),
            "shape_bpm": cohort.mean(cohort.shape(cohort.predictions(**changes))),
            "above_rest_bpm": cohort.mean(study.contest.rested.errors(anchor="added", **changes)),
        }
        for name, changes in models.items()
    )


def uptake_gains(study: Study) -> dict[str, Estimate]:
    """R3's gain, the part of it that stays without pinning, the rest, and the gain in shape.

    Where uptake was measured, also what that gains without pinning.
    """
    cohort = study.cohort
    without, whole = (cohort.shape(cohort.predictions(with_uptake=one)) for one in (False, True))
    gains = {"shape": without - whole}
    if all(MEASURED in walk.columns for walk in cohort.walks):
        inputs = (MEASURED, *cohort.recipe.inputs)
        measured = cohort.errors(anchor="added", with_uptake=False, inputs=inputs)
        gains["measured"] = cohort.errors(anchor="added", with_uptake=False) - measured
    others = {name: cohort.estimate(gain) for name, gain in gains.items()}
    return repairs.gains(cohort, study.split) | others


def hills(study: Study) -> pd.DataFrame:
    """Each fifth of the recordings, in their order, is predicted from the other four."""
    stable = replace(study.recipe.oxygen, fit="all_blocks")
    walking, running = (replace(stable, equation=one) for one in ("walking", "running"))
    versions: dict[str, tuple[Cohort, dict[str, Any]]] = {
        WALKING: (study.hills, {"oxygen": walking}),
        RUNNING: (study.hills, {"oxygen": running}),
        NO_GRADIENT: (study.level_hills, {"oxygen": walking}),
        "Without uptake": (study.hills, {"with_uptake": False}),
        CONSTANT: (study.hills, _CONSTANT),
    }
    return pd.DataFrame(
        {
            "version": name,
            "pinned_bpm": one.mean(one.errors(FIFTHS, **changes)),
            "added_bpm": one.mean(one.errors(FIFTHS, "added", **changes)),
            "not_normalised_bpm": one.mean(one.errors(FIFTHS, "none", normalised=False, **changes)),
        }
        for name, (one, changes) in versions.items()
    )
