"""What stillness saves, and what the host knows of a posture."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.inputs import Signal, signals_of
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.replication import baselines, rivals
from analysis.peak_features.replication.claims import SAVING
from analysis.peak_features.replication.cohort import Cohort
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.report.claims import estimate

#: The paper's figure for the noise of its sensor at rest.
STILL_G = 0.05
#: Nine of the paper's sixteen activities are postures.
PAPER_STILL_SHARE = 9 / 16
ALL, STILL, MOVING = "all activities", "still activities", "moving activities"
NO_OPENING, PAPER_MIX = "all, without the opening mean", "9 still to 7 moving"
MEAN_AT: tuple[Literal["apex", "end"], ...] = ("apex", "end")
WITH_DRIFT = "apex and drift"
STILL_SHARES = (0, 0.25, PAPER_STILL_SHARE, 0.75, 0.9, 1)
SIZES = (baselines.raw_samples, baselines.raw_records)


@lru_cache(maxsize=1)
def extra_mix(study: Study) -> pd.DataFrame:
    if not study.is_labelled:
        raise NotComputable("recordings labelled with their activities")
    rows = []
    for corpus in (study.person, *study.corpora[1:]):
        rates = corpus.data_rates("label")
        rates *= len(rates)
        still = rates.index.isin(still_activities(corpus))
        mixes = {STILL: rates[still], MOVING: rates[~still], ALL: rates}
        means = {mix: (len(part), *part.mean()) for mix, part in mixes.items() if len(part)}
        if len(means) == len(mixes):
            share = PAPER_STILL_SHARE
            mixed = share * rates[still].mean() + (1 - share) * rates[~still].mean()
            means[PAPER_MIX] = (len(rates), *mixed)
        rows += [
            (corpus.dataset, corpus.rate_hz, mix, count, f3, reduction_percent(raw, f3))
            for mix, (count, raw, f3) in means.items()
        ]
    columns = ["data", "rate_hz", "mix", "activities", "f3_bytes_per_min", "reduction_percent"]
    return pd.DataFrame(rows, columns=columns)


def still_activities(corpus: Corpus) -> list[str]:
    """Those in whose median window no axis has a standard deviation of `STILL_G`."""
    labels = corpus.windows["label"]
    deviation_g = np.sqrt(corpus.describe(peaks=False)[..., windows.VARIANCE].max(axis=1))
    median_g = pd.Series(deviation_g).groupby(labels, sort=False).median()
    return list(median_g.index[median_g < STILL_G])


@lru_cache(maxsize=1)
def extra_still(study: Study) -> pd.DataFrame:
    """Each person's saving if they were still for a share of the time, and moving for the rest."""
    rows = []
    for name, cohort in study.cohorts.items():
        with suppress(NotComputable):
            still = still_activities(cohort.corpus)
            for rung in {one.near_hz: one for one in (cohort.near(25), cohort)}.values():
                kinds = [_by_kind(rung.bytes_per_min(size), still) for size in SIZES]
                for share in STILL_SHARES if len(kinds[0]) else ():
                    raw, f3 = (share * one[True] + (1 - share) * one[False] for one in kinds)
                    saved = estimate(reduction_percent(raw, f3), bounds=SAVING)
                    where = (name, rung.corpus.rate_hz, 100 * share)
                    rows.append((*where, saved.value, saved.low, saved.high))
    if not rows:
        raise NotComputable("a still and a moving activity by the same person")
    columns = ["data", "rate_hz", "still_percent", "reduction_percent", "low", "high"]
    return pd.DataFrame(rows, columns=columns)


def break_even_percent(cohort: Cohort) -> float:
    """The share of time spent still above which packed peaks are smaller than packed summaries."""
    still = still_activities(cohort.corpus)
    peaks, summaries = (
        _by_kind(way.cohort.bytes_per_min(way.packed), still).mean()
        for way in (rivals.peaks(cohort), rivals.summaries(cohort))
    )
    moving, resting = peaks - summaries
    if not moving > 0 > resting:
        raise NotComputable("peaks that are larger than summaries in movement and smaller at rest")
    return 100 * moving / (moving - resting)


@lru_cache(maxsize=1)
def extra_held_mean(study: Study) -> pd.DataFrame:
    """What a recording of one activity cannot show: the host's mean after a change of posture."""
    signals: dict[str, list[Signal]] = defaultdict(list)
    for recording in study.recordings:
        if not recording.meta.get("label"):
            signals[recording.dataset] += signals_of(recording)
    rows = []
    methods: dict[str, Method] = {at: replace(study.method, mean_at=at) for at in MEAN_AT}
    methods[WITH_DRIFT] = replace(methods["apex"], method="drift")
    for dataset, (sent_at, method) in product(signals, methods.items()):
        errors_g = np.concatenate([held_mean_errors_g(one, method) for one in signals[dataset]])
        if len(errors_g):
            spread_g = np.percentile(errors_g, [50, 90])
            rows.append((dataset, sent_at, len(errors_g), *spread_g))
    if not rows:
        raise NotComputable("a continuous recording in which rest follows movement")
    columns = ["data", "mean_sent_at", "windows", "median_g", "90th_percentile_g"]
    return pd.DataFrame(rows, columns=columns)


def held_mean_errors_g(signal: Signal, method: Method) -> np.ndarray:
    """For each window that has no peak but follows one, how far the host's mean is off."""
    samples_g, rate_hz = signal.samples_g, signal.rate_hz
    starts = windows.window_starts(len(samples_g), rate_hz, method.window_s, method.hop_s)
    described = windows.describe(samples_g, rate_hz, starts, method)
    peaked = described[..., windows.WIDTHS.start].any(axis=1)
    resting = described[~peaked & (peaked.cumsum() > 0)]
    return np.linalg.norm(resting[..., windows.PEAK_MEAN] - resting[..., windows.MEAN], axis=1)


def _by_kind(rates: pd.Series, still: list[str]) -> pd.DataFrame:
    """The mean rate of still (True) and moving activities, for each person who has both."""
    kinds = [rates.index.get_level_values("participant"), rates.index.isin(still, level="label")]
    return rates.groupby(kinds).mean().unstack().reindex(columns=[False, True]).dropna()
