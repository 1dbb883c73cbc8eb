"""How much of each result is owed to the activities in which hardly anything moves."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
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
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Rung, Study
from analysis.peak_features.replication.tables import equal_rate_weights, ladder_table
from analysis.peak_features.replication.validation import Validation

#: The paper's figure for the noise of its sensor at rest.
STILL_G = 0.05
#: Nine of the paper's sixteen activities are postures.
PAPER_STILL_SHARE = 9 / 16
ALL, STILL, MOVING = "all activities", "still activities", "moving activities"
NO_OPENING, PAPER_MIX = "all, without the opening mean", "9 still to 7 moving"
MEAN_AT: tuple[Literal["apex", "end"], ...] = ("apex", "end")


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
    deviation_g = np.sqrt(corpus.describe()[..., windows.VARIANCE].max(axis=1))
    median_g = pd.Series(deviation_g).groupby(labels, sort=False).median()
    return list(median_g.index[median_g < STILL_G])


@lru_cache(maxsize=1)
def extra_postures(study: Study) -> pd.DataFrame:
    """The measures of P1, P2 and P6, averaged over some of the activities only."""
    labels = list(study.precision["F1"].by_activity.index)
    still = still_activities(study.person)
    rungs = [rung for rung in study.ladder if rung.precision]
    svms: dict[str, Validation] = {}
    with suppress(NotComputable):
        svms = study.blocked
    groups = {ALL: labels, STILL: still, MOVING: [label for label in labels if label not in still]}
    rows = [{"over": name} | _leads(rungs, svms, group) for name, group in groups.items() if group]

    blind = replace(study.method, opening_mean=False)
    corpora = [replace(rung.corpus, method=blind) for rung in rungs]
    rungs = [
        Rung(corpus, rung.precision | {"F3": study.cluster(corpus, corpus.describe(), "F3")})
        for rung, corpus in zip(rungs, corpora, strict=True)
    ]
    if svms:
        svms = svms | {"F3": study.variant(NO_OPENING, corpora[0].describe(), "F3")}
    return pd.DataFrame([*rows, {"over": NO_OPENING} | _leads(rungs, svms, labels)])


@lru_cache(maxsize=1)
def extra_held_mean(study: Study) -> pd.DataFrame:
    """What a recording of one activity cannot show: the host's mean after a change of posture."""
    signals: dict[str, list[Signal]] = defaultdict(list)
    for recording in study.recordings:
        if not recording.meta.get("label"):
            signals[recording.dataset] += signals_of(recording)
    rows = []
    for dataset, method in product(signals, (replace(study.method, mean_at=at) for at in MEAN_AT)):
        errors_g = np.concatenate([held_mean_errors_g(one, method) for one in signals[dataset]])
        if len(errors_g):
            spread_g = np.percentile(errors_g, [50, 90])
            rows.append((dataset, method.mean_at, len(errors_g), *spread_g))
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


def _leads(
    rungs: Sequence[Rung], svms: Mapping[str, Validation], labels: list[str]
) -> dict[str, float]:
    """F3's lead over F1. The clusters and the SVMs are those of all activities."""
    f1, f3 = (
        np.array([r.precision[name].by_activity.mean(axis=1).reindex(labels).mean() for r in rungs])
        for name in ("F1", "F3")
    )
    recall = {n: svm.by_activity()["recall"].reindex(labels).mean() for n, svm in svms.items()}
    on_f1, on_f3 = equal_rate_weights(ladder_table(rungs))
    return {
        "activities": len(labels),
        "precision_lead": f3[0] - f1[0],
        "recall_lead": recall["F3"] - recall["F1"] if recall else np.nan,
        "equal_rate_lead": on_f1 @ f1 + on_f3 @ f3 if on_f3.any() else np.nan,
    }
