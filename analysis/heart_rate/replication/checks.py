"""Checks on the links of the chain: steps, the fit of section 4.2, uptake, and our readings."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable
from analysis.heart_rate.method import fit, steps
from analysis.heart_rate.method.inputs import EVERYONE
from analysis.heart_rate.method.parameters import Fit
from analysis.heart_rate.method.uptake import UNSCALED, Kinetics, demand, uptake
from analysis.heart_rate.method.windows import Columns, speed_channels
from analysis.heart_rate.replication.batches import batched_map
from analysis.heart_rate.replication.folds import folds
from analysis.heart_rate.replication.study import Study

STEP_TRIAL_S = 20
AGREEMENT = 0.05
MOST_FITTED_PEOPLE = 16
MEASURED = "measured_uptake_ml_kg_min"
FITS: dict[Fit, str] = {"best_block": "Best block", "all_blocks": "All blocks"}
TEXTBOOK, FITTED = "Uptake, Ms = Mg = 1", "Uptake, fitted to heart rate"


def step_counts(study: Study) -> pd.DataFrame:
    """Counted against periodic cadence, in the middle of each recording with raw acceleration."""
    trials = [_step_trial(one) for one in study.recordings if speed_channels(one) == ACC]
    table = pd.DataFrame(filter(None, trials), columns=["gait", "counted", "periodic"])
    if table.empty:
        raise NotComputable(f"{STEP_TRIAL_S} s of acceleration with gravity")
    table["off"] = (table["counted"] / table["periodic"] - 1).abs()
    return pd.DataFrame(
        {
            "gait": gait,
            "trials": len(rows),
            "counted_spm": rows["counted"].median(),
            "periodic_spm": rows["periodic"].median(),
            "median_difference_percent": 100 * rows["off"].median(),
            f"Within {AGREEMENT:.0%}": int((rows["off"] <= AGREEMENT).sum()),
        }
        for gait, rows in table.groupby("gait", sort=False)
    )


def fit_stability(study: Study) -> pd.DataFrame:
    """Both fits on a person's first walk, then from another start, then on their last walk."""
    oxygen, start = study.recipe.oxygen, fit.preset("table_4_mean")
    people: dict[str, list[Columns]] = {}
    for walk in study.cohort.walks:
        if fit.blocks_of(walk.columns, oxygen.block_s):
            people.setdefault(walk.participant, []).append(walk.columns)
    pairs = [walks for walks in people.values() if len(walks) > 1][:MOST_FITTED_PEOPLE]
    if not pairs:
        raise NotComputable("two walks with heart rate by one person")
    climbs, rows = "gradient" in study.cohort.recipe.inputs, []
    for name, words in FITS.items():
        search = partial(fit.fit_person, oxygen=replace(oxygen, fit=name))
        first, *others = (
            np.array(batched_map(partial(search, start=one), [[w[n]] for w in pairs], "Refitting"))
            for one, n in ((start, 0), (Kinetics(*2 * np.array(start)), 0), (start, -1))
        )
        moved = np.exp(np.abs(np.log(np.array(others) / first)).mean(axis=1))
        for i, parameter in enumerate(("Ms", "Mg", "τu (s)", "τd (s)")):
            if climbs or parameter != "Mg":
                spread = np.percentile(first[:, i], [0, 50, 100])
                rows.append((words, parameter, *spread, *moved[:, i]))
    columns = ["fit", "parameter", "lowest", "median", "highest", "other_start", "other_walk"]
    return pd.DataFrame(rows, columns=columns)


def measured_uptake(study: Study) -> pd.DataFrame:
    """Estimates against a gas analyser. Fitted values come from the other people's walks."""
    cohort, oxygen = study.cohort, study.recipe.oxygen
    if not all(MEASURED in walk.columns for walk in cohort.walks):
        raise NotComputable("measured oxygen uptake")
    parts = folds(cohort.walks, cohort.newcomer)
    fitted = cohort.kinetics(oxygen, [training for training, _ in parts])
    held_out = {n: values for (_, tests), values in zip(parts, fitted, strict=True) for n in tests}
    rows = []
    for number, walk in enumerate(cohort.walks):
        own = held_out[number].get(walk.category, held_out[number][EVERYONE])
        estimates = {
            "Demand, with no delay": demand(walk.columns, UNSCALED, oxygen.equation),
            TEXTBOOK: uptake(walk.columns, fit.preset("unit"), oxygen),
            "Uptake, Table 4's mean": uptake(walk.columns, fit.preset("table_4_mean"), oxygen),
            FITTED: uptake(walk.columns, own, oxygen),
        }
        measured = pd.Series(walk.columns[MEASURED])
        for name, values in estimates.items():
            gap = values - measured
            rows.append((name, gap.abs().mean(), gap.mean(), measured.corr(pd.Series(values))))
    table = pd.DataFrame(
        rows, columns=["estimate", "mae_ml_kg_min", "bias_ml_kg_min", "correlation"]
    )
    return table.groupby("estimate", sort=False, as_index=False).mean()


def _step_trial(recording: Recording) -> tuple[str, float, float] | None:
    width, rate_hz = int(STEP_TRIAL_S * recording.rate_hz), recording.rate_hz
    stretches = [one for one in recording.segments(*ACC) if len(one) >= width]
    if not stretches:
        return None
    acc_g = stretches[0].array(*ACC)[(len(stretches[0]) - width) // 2 :][:width]
    counted_spm = 60 * len(steps.find_steps(acc_g, rate_hz)) / STEP_TRIAL_S
    gait = recording.meta.get("label") or "Walking"
    return gait, counted_spm, steps.periodic_cadence_spm(acc_g, rate_hz)
