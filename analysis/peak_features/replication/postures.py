"""What stillness saves, and what the host knows of a posture."""

import math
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
from analysis.peak_features.replication import rivals, stillness
from analysis.peak_features.replication.claims import SAVING, SIZES
from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.report.claims import PERCENTAGE, estimate

MEAN_AT: tuple[Literal["apex", "end"], ...] = ("apex", "end")
WITH_DRIFT = "apex and drift"
STILL_SHARES = (0, 0.25, stillness.PAPER_STILL_SHARE, 0.75, 0.9, 1)
#: How `extra_break_even` counts the bytes.
AS_RECORDS, PACKED = "one by one", "packed"


@lru_cache(maxsize=1)
def extra_still(study: Study) -> pd.DataFrame:
    """Each person's saving if they were still for a share of the time, and moving for the rest."""
    rows = []
    for name, cohort in study.cohorts.items():
        with suppress(NotComputable):
            for rung in {one.near_hz: one for one in (cohort.near(25), cohort)}.values():
                kinds = [rung.by_kind(size) for size in SIZES]
                summaries = rivals.summaries(rung)
                kinds.append(summaries.cohort.by_kind(summaries.plain))
                for share in STILL_SHARES:
                    raw, f3, rival = (stillness.mixed(one, share) for one in kinds)
                    saved = estimate(reduction_percent(raw, f3), bounds=SAVING)
                    where = (name, rung.corpus.rate_hz, 100 * share)
                    by_rival = reduction_percent(raw, rival).mean()
                    rows.append((*where, saved.value, saved.low, saved.high, by_rival))
    if not rows:
        raise NotComputable(stillness.NEEDS_BOTH)
    columns = ["data", "rate_hz", "still_percent", "reduction_percent", "low", "high"]
    return pd.DataFrame(rows, columns=[*columns, "by_summaries_percent"])


@lru_cache(maxsize=1)
def extra_break_even(study: Study) -> pd.DataFrame:
    """Peaks against summaries, in movement and at rest, and the stillness at which they tie."""
    rows = []
    intervals = (rivals.SUMMARY_EVERY[0], rivals.SUMMARY_EVERY[-1])
    for (name, cohort), every, sent in product(
        study.cohorts.items(), intervals, (PACKED, AS_RECORDS)
    ):
        with suppress(NotComputable):
            ways = rivals.peaks(cohort), rivals.summaries(cohort, every)
            peaks, summaries = (
                way.cohort.by_kind(way.packed if sent == PACKED else way.plain) for way in ways
            )
            tie = estimate(peaks - summaries, _tie_percent, bounds=PERCENTAGE)
            where = (name, ways[1].cohort.people.summary_s, sent)
            rows.append((*where, *peaks.mean(), *summaries.mean(), tie.value, tie.low, tie.high))
    if not rows:
        raise NotComputable(stillness.NEEDS_BOTH)
    columns = ["data", "every_s", "sent", "peaks_moving", "peaks_still"]
    columns += ["summaries_moving", "summaries_still", "break_even_percent", "low", "high"]
    return pd.DataFrame(rows, columns=columns)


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


def _tie_percent(excess: np.ndarray) -> float:
    """From each person's excess of peaks over summaries, moving and still. NaN with no tie."""
    moving, still = excess.mean(axis=0)
    return 100 * moving / (moving - still) if moving > 0 > still else math.nan
