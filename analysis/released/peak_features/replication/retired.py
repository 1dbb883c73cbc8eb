"""What only the notebook and programs of an earlier release call."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method.windows import VARIANCE
from analysis.peak_features.replication import baselines
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.folds import large_enough, shared
from analysis.peak_features.replication.study import Rung, Study
from analysis.peak_features.replication.tables import equal_rate_weights, ladder_table
from analysis.peak_features.replication.validation import Validation
from analysis.released.peak_features.replication.postures import (
    ALL,
    MOVING,
    NO_OPENING,
    STILL,
    still_activities,
)


def summaries(corpus: Corpus, described: np.ndarray, every: int) -> tuple[float, np.ndarray]:
    """Bytes a minute of a summary for every so many windows, and the windows as they arrive."""
    sending = replace(corpus, summary_s=every * baselines.hop_s(corpus))
    known = np.zeros_like(described)
    known[..., : VARIANCE + 1] = sending.describe(peaks=False)[..., : VARIANCE + 1]
    return baselines.SUMMARY_BYTES * len(corpus.placements) * 60 / sending.summary_s, known


def compressed(corpus: Corpus) -> tuple[float, Corpus]:
    """Bytes a minute of packed samples, and the corpus that arrives."""
    rates = baselines.bytes_per_min(corpus, baselines.packed_samples)
    return rates.groupby("label").mean().mean(), baselines.rounded(corpus)


def comparable(windows: pd.DataFrame, folds: int) -> np.ndarray:
    """The windows of activities that everyone did, and of each no more than the median person's."""
    pairs = windows.groupby(["label", "participant"])
    median = pairs.size().groupby("label").median()
    kept = windows[pairs.cumcount() < windows["label"].map(median)]
    kept = kept[large_enough(kept, folds)]
    kept = kept[kept.groupby("participant")["label"].transform("nunique") >= 2]
    return windows.index.isin(shared(kept).index)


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
