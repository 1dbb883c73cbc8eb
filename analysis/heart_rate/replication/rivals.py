"""The tables that go beyond the paper: anchoring, hills, our variant, and a route's preview."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.heart_rate.method import support
from analysis.heart_rate.method.inputs import START_S, walk_of
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import Estimate

NETWORK, NO_UPTAKE, CONSTANT = "Network with uptake", "Network without uptake", "Constant"
WALKING, RUNNING, NO_GRADIENT = "Walking equation", "Running equation", "Without gradient"
FIRST_SECONDS, RESTING, FIRST_WINDOW = f"First {START_S:g} s", "Resting rate", "First window"
PREVIEW_M = 1000
PREVIEW_GRADIENTS_PERCENT = (-5, 0, 5, 10)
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
    return pd.DataFrame(
        {
            "model": name,
            "pinned_bpm": cohort.mean(cohort.errors(**changes)),
            "added_bpm": cohort.mean(cohort.errors(anchor="added", **changes)),
            "shape_bpm": cohort.mean(_shape(cohort, cohort.predictions(**changes))),
        }
        for name, changes in models.items()
    )


def uptake_gains(study: Study) -> dict[str, Estimate]:
    """R3's gain, the part of it that stays without pinning, the rest, and the gain in shape."""
    cohort = study.cohort
    pinned, added = (
        cohort.errors(anchor=one, with_uptake=False) - cohort.errors(anchor=one)
        for one in ("pinned", "added")
    )
    without, whole = (_shape(cohort, cohort.predictions(with_uptake=one)) for one in (False, True))
    gains = {"pinned": pinned, "added": added, "anchor": pinned - added, "shape": without - whole}
    return {name: cohort.estimate(gain) for name, gain in gains.items()}


def starting_rates(study: Study) -> pd.DataFrame:
    """The paper's method from three starting rates. The last is the first window's own answer."""
    cohort, split = study.cohort, study.cohort.newcomer
    firsts = [walk.measured_bpm[np.isfinite(walk.measured_bpm)][0] for walk in cohort.walks]
    starts = {
        FIRST_SECONDS: cohort.predictions(split),
        RESTING: cohort.predictions(split, "resting"),
        FIRST_WINDOW: cohort.started_at(firsts).predictions(split),
    }
    return pd.DataFrame(
        {
            "starting_rate": name,
            "mae_bpm": cohort.mean(cohort.mae(bpm)),
            "bias_bpm": cohort.mean(np.array([gap.mean() for gap in cohort.residuals(bpm)])),
            "shape_bpm": cohort.mean(_shape(cohort, bpm)),
        }
        for name, bpm in starts.items()
    )


def hills(study: Study) -> pd.DataFrame:
    """Each fifth of the recordings, in their order, is predicted from the other four."""
    walking, running = (replace(study.recipe.oxygen, equation=e) for e in ("walking", "running"))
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


def lag_variant(study: Study) -> pd.DataFrame:
    """Our variant for a new person, with the share of windows inside its interval."""
    cohort, rows = study.cohort, []
    for with_start, name in ((True, "Resting and starting rate"), (False, "Resting rate alone")):
        bpm, margins = zip(
            *cohort.lag_predictions("RS10", cohort.recipe.inputs, with_start), strict=True
        )
        pairs = zip(cohort.residuals(bpm), margins, strict=True)
        inside = np.array([np.mean(np.abs(gap) <= m) if m > 0 else np.nan for gap, m in pairs])
        error, covered = cohort.estimate(cohort.mae(bpm)), 100 * cohort.by_unit(inside)
        interval = (cohort.mean(np.array(margins)), covered.mean(), covered.min())
        rows.append((name, error.value, error.low, error.high, *interval))
    columns = ["given", "mae_bpm", "low", "high", "margin_bpm", "covered_percent", "worst_percent"]
    return pd.DataFrame(rows, columns=columns)


def previews(study: Study) -> pd.DataFrame:
    """What `apply` says at the end of a planned kilometre, on four slopes."""
    rows = []
    for percent in PREVIEW_GRADIENTS_PERCENT:
        points = {"distance_m": [0, PREVIEW_M], "elevation_m": [0, PREVIEW_M * percent / 100]}
        route = Recording("route", pd.DataFrame(points), np.nan)
        walk = walk_of(support.at_pace(route, study.walker.pace_mps), study.windowing, None)
        for method in ("paper", "lags"):
            end = support.forecast(study.model, walk, replace(study.walker, method=method)).iloc[-1]
            outside = "yes" if end["outside_training"] else "no"
            rows.append(
                (percent, method, end["predicted_bpm"], end["borg"], end["advice"], outside)
            )
    columns = ["gradient_percent", "method", "predicted_bpm", "borg", "advice", "outside_training"]
    return pd.DataFrame(rows, columns=columns)


def _shape(cohort: Cohort, predictions: list[np.ndarray]) -> np.ndarray:
    """Each walk's MAE after the shift that is best in hindsight. No anchor can do better."""
    return np.array([np.abs(gap - np.median(gap)).mean() for gap in cohort.residuals(predictions)])
