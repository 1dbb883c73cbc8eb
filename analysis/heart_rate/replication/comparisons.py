"""The tables of our methods against their rivals, and of their prediction intervals."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.heart_rate.method import calibration, slopes
from analysis.heart_rate.replication import contest
from analysis.heart_rate.replication.contest import EARLIER, FIRST_MINUTES, REST, Curves
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS, folds
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, PERCENTAGE, Estimate, estimate

METHODS = (
    contest.PAPER,
    contest.FLAT,
    contest.NO_SENSOR,
    contest.NETWORK,
    contest.BEST_NETWORK,
    contest.RIVAL,
    contest.LAGS,
    contest.SLOPES,
)
OTHER_RUNS, BEST_FLAT = "Other runs", "Best flat line, in hindsight"
ON_RUNS = "slopes, on the runs"
COLUMNS = ["given", "method", "mae_bpm", "low", "high", "gain_bpm", "gain_low", "gain_high"]
COLUMNS += ["behind_slopes_bpm", "behind_slopes_low", "behind_slopes_high"]


def given(study: Study) -> dict[str, str]:
    """What a method can be told of a person, in words."""
    rested = np.isfinite([walk.resting_bpm for walk in study.cohort.walks]).any()
    return {
        REST: "Resting rate" if rested else "Starting rate",
        FIRST_MINUTES: f"First {study.calibrate_s:g} s",
        EARLIER: "An earlier walk",
    }


def methods(study: Study) -> pd.DataFrame:
    """Each method's MAE, how far it is behind `slopes`, and for ours the gain over the rival."""
    rows = []
    for told, words in given(study).items():
        maes = {method: study.contest.maes(method, told) for method in METHODS}
        rows += _rows(words, maes, study.cohort.unit)
    return pd.DataFrame(rows, columns=COLUMNS)


def on_hills(study: Study) -> pd.DataFrame:
    """Each fifth of the runs, from the other four. `slopes` learns from the walks as well."""
    if not study.runs:
        raise NotComputable("the public runs; your own slopes count in the table of methods")
    hills, rows = study.hills, []
    networks = contest.network_versions(hills, FIFTHS, "none", normalised=False)
    clock = [contest.by_the_clock([replace(run, start_bpm=0.0) for run in hills.walks], FIFTHS)]
    versions = {
        contest.PAPER: [hills.under(study.recipe, "first_seconds").predictions(FIFTHS)],
        contest.NO_SENSOR: clock,
        contest.NETWORK: networks[:1],
        contest.BEST_NETWORK: networks,
        contest.RIVAL: clock + networks,
        contest.LAGS: [_lags_on_runs(hills)],
        contest.SLOPES: [_slopes_on_runs(study)[0]],
    }
    for told, words in ((REST, OTHER_RUNS), (FIRST_MINUTES, given(study)[FIRST_MINUTES])):
        maes = {BEST_FLAT: _best_flat(hills, study.calibrate_s * (told == FIRST_MINUTES))}
        for method, some in versions.items():
            maes[method] = contest.best_maes(hills, some, told, study.calibrate_s)
        rows += _rows(words, maes, hills.unit)
    return pd.DataFrame(rows, columns=COLUMNS)


def coverage(study: Study) -> pd.DataFrame:
    """The share of windows inside the interval, whose margin never saw the test person."""
    field, cohort, words = study.contest, study.cohort, given(study)
    (ours,), models = field.versions(contest.SLOPES), field.slope_models
    margins = {
        REST: [one.spread(0).margin_bpm for one in models],
        FIRST_MINUTES: [one.spread(study.calibrate_s).margin_bpm for one in models],
        EARLIER: [one.after_earlier.margin_bpm for one in models],
    }
    bpm, lag_margins = zip(
        *cohort.lag_predictions(field.split, cohort.recipe.inputs, False), strict=True
    )
    cases = [("lags", words[REST], cohort, field.errors(list(bpm), REST), list(lag_margins))]
    cases += [("slopes", words[k], cohort, field.errors(ours, k), v) for k, v in margins.items()]
    if study.runs:
        curves, widths = _slopes_on_runs(study)
        errors = contest.errors_when_told(curves, study.runs, FIRST_MINUTES, study.calibrate_s)
        cases.append((ON_RUNS, words[FIRST_MINUTES], study.hills, errors, widths))
    rows = []
    for method, told, people, errors, widths in cases:
        pairs = zip(errors, widths, strict=True)
        inside = [np.where(np.isnan(one + m), np.nan, 100 * (np.abs(one) <= m)) for one, m in pairs]
        if len(shares := contest.by_unit(people, inside)):
            mean = estimate(shares, over=people.unit, bounds=PERCENTAGE)
            margin_bpm = np.nanmean(widths)
            rows.append((method, told, margin_bpm, mean.value, mean.low, mean.high, shares.min()))
    if not rows:
        raise NotComputable("three people")
    columns = ["method", "given", "margin_bpm", "covered_percent", "low", "high", "worst_percent"]
    return pd.DataFrame(rows, columns=columns)


def _rows(told: str, maes: dict[str, pd.Series], unit: str) -> list[tuple]:
    """No rows if nothing was scored, as when no one has an earlier walk."""
    rows = []
    for method, own in maes.items():
        if own.empty:
            continue
        gain = behind = Estimate(np.nan)
        if method in (contest.LAGS, contest.SLOPES):
            gain = estimate(maes[contest.RIVAL] - own, over=unit)
        if method != contest.SLOPES:
            behind = estimate((own - maes[contest.SLOPES]).dropna(), over=unit)
        found = (estimate(own, over=unit, bounds=NOT_NEGATIVE), gain, behind)
        rows.append((told, method, *(v for one in found for v in (one.value, one.low, one.high))))
    return rows


def _lags_on_runs(hills: Cohort) -> Curves:
    """Like the rival, it learns heart rate as it is, from the runs alone."""
    runs = Cohort([replace(run, resting_bpm=0.0) for run in hills.walks], hills.recipe)
    return [bpm for bpm, _ in runs.lag_predictions(FIFTHS, runs.recipe.inputs, False)]


def _slopes_on_runs(study: Study) -> tuple[Curves, list[float]]:
    """Each run's prediction from the resting rate that fits the training runs, and its margin."""
    runs, found = study.runs, {}
    for training, tests in folds(runs, FIFTHS):
        model = slopes.train(study.cohort.walks, [runs[number] for number in training])
        for number in tests:
            run = replace(runs[number], resting_bpm=model.resting_bpm[runs[number].participant])
            found[number] = model.predict(run), model.spread(study.calibrate_s).margin_bpm
    return [found[n][0] for n in sorted(found)], [found[n][1] for n in sorted(found)]


def _best_flat(cohort: Cohort, from_s: float) -> pd.Series:
    """No constant has a lower MAE than the median of the scored windows."""
    scored = [pd.Series(w.measured_bpm[calibration.after(w, from_s)]) for w in cohort.walks]
    return contest.by_unit(cohort, [(bpm - bpm.median()).abs().to_numpy() for bpm in scored])
