"""Tables that the paper does not have."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.svm import TOLERANCE
from analysis.peak_features.replication import baselines
from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.postures import extra_postures
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.tables import recall_and_precision

EPSILON_FACTORS = (0.25, 0.5, 1, 2, 4)
SUMMARY_EVERY = (1, 2, 4)
RAW, PEAKS = "F1 from raw samples", "F3 from peaks"
COMPRESSED, ON_SENSOR = "F1 from compressed samples", "F1 computed on the sensor"


def extra_shuffled(study: Study) -> pd.DataFrame:
    return recall_and_precision(study.shuffled)


def extra_convergence(study: Study) -> pd.DataFrame:
    """Every SVM behind a number of the chapter."""
    uses = {"Table 2, blocked": study.blocked, "Table 2, shuffled": study.shuffled}
    with suppress(NotComputable):
        uses |= {f"Table 3, {whose}": sets for whose, sets in study.transfer.items()}
    for table in (extra_alternatives, extra_postures):
        with suppress(NotComputable):
            table(study)
    if study.variants:
        uses["Added tables"] = study.variants
    rows = []
    for use, sets in uses.items():
        gaps = np.concatenate([validation.gaps for validation in sets.values()])
        rows.append((use, len(gaps), int(np.sum(gaps <= TOLERANCE)), 100 * gaps.max()))
    return pd.DataFrame(rows, columns=["use", "problems", "converged", "largest_gap_percent"])


@lru_cache(maxsize=1)
def extra_alternatives(study: Study) -> pd.DataFrame:
    """One row of each way to send also gets the SVM, on the blocked folds of Table 2."""
    person, precision = study.person, study.precision
    (raw, f3), rate_hz, hop_s = person.data_rate, person.rate_hz, baselines.hop_s(person)
    rows = [
        (RAW, rate_hz, math.nan, raw, precision["F1"].mean, _recall(study, "F1")),
        (PEAKS, rate_hz, math.nan, f3, precision["F3"].mean, _recall(study, "F3")),
    ]
    for every in SUMMARY_EVERY:
        size, known = baselines.summaries(person, study.described, every)
        sparsest = every == SUMMARY_EVERY[-1]
        recall = _recall(study, "F1", ON_SENSOR, known) if sparsest else math.nan
        score = study.cluster(person, known, "F1").mean
        rows.append((ON_SENSOR, rate_hz, every * hop_s, size, score, recall))
    for corpus in (rung.corpus for rung in study.ladder if rung.precision):
        size, arrived = baselines.compressed(corpus)
        described = arrived.describe()
        recall = _recall(study, "F1", COMPRESSED, described) if corpus is person else math.nan
        score = study.cluster(arrived, described, "F1").mean
        rows.append((COMPRESSED, corpus.rate_hz, math.nan, size, score, recall))
    columns = ["sent", "rate_hz", "every_s", "bytes_per_min", "cluster_precision", "svm_recall"]
    return pd.DataFrame(rows, columns=columns)


@lru_cache(maxsize=1)
def extra_tube(study: Study) -> pd.DataFrame:
    rows = []
    for factor in EPSILON_FACTORS:
        method = replace(study.method, epsilon_g=factor * study.method.epsilon_g)
        corpus = replace(study.person, method=method)
        raw, f3 = corpus.data_rate
        row = {
            "epsilon_g": method.epsilon_g,
            "f3_bytes_per_min": f3,
            "reduction_percent": reduction_percent(raw, f3),
        }
        with suppress(NotComputable):
            described = corpus.describe()
            peaked = described[..., windows.WIDTHS.start].any(axis=1)
            row["windows_without_peaks_percent"] = 100 * np.sum(~peaked) / len(corpus.windows)
            usual = factor == 1
            scores = study.precision["F3"] if usual else study.cluster(corpus, described, "F3")
            runs = scores.by_activity.mean()
            row |= {"f3_precision": runs.mean(), "sd_over_seeds": runs.std()}
        rows.append(row)
    return pd.DataFrame(rows)


def extra_seeds(study: Study) -> pd.DataFrame:
    runs = pd.DataFrame({n: scores.by_activity.mean() for n, scores in study.precision.items()})
    table = runs.agg(["count", "mean", "std", "min", "max"]).T.astype({"count": int})
    names = {"count": "seeds", "std": "sd", "min": "lowest", "max": "highest"}
    return table.rename(columns=names).rename_axis("features").reset_index()


def _recall(study: Study, name: str, sent: str = "", described: np.ndarray | None = None) -> float:
    """Blocked recall from the usual description of the person's windows, or from another."""
    try:
        if described is None:
            return study.blocked[name].recall
        return study.variant(sent, described, name).recall
    except NotComputable:
        return math.nan
