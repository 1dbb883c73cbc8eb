"""Other ways to send less, weighed and packed as the peaks are, and the checks of the chapter."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method import windows
from analysis.peak_features.method.features import WEIGHED
from analysis.peak_features.method.svm import TOLERANCE
from analysis.peak_features.replication import baselines, claims
from analysis.peak_features.replication.cohort import Cohort
from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.streams import MIXED
from analysis.peak_features.replication.study import Study, ladder_of
from analysis.peak_features.replication.tables import recall_and_precision
from analysis.peak_features.replication.validation import Validation
from analysis.report.claims import NOT_NEGATIVE, PERCENTAGE, UNBOUNDED, Estimate, estimate

EPSILON_FACTORS = (0.25, 0.5, 1, 2, 4)
SUMMARY_EVERY = (1, 2, 4)
RAW, PEAKS = "F1 from raw samples", "F3 from peaks"
COMPRESSED, ON_SENSOR = "F1 from compressed samples", "F1 computed on the sensor"
DRIFT = "F3 from peaks and drift"
#: The rows of `extra_rivals`: the paper's method, ours and the rival, and then their differences.
PAPER, OURS, RIVAL = "paper", "ours", "rival"
PAIRS = {f"{a}−{b}": (a, b) for a, b in ((OURS, PAPER), (RIVAL, PAPER), (OURS, RIVAL))}
#: The rows of `extra_fair`.
AS_PUBLISHED, FAIR, FAIR_PACKED = "F1", "weighed F1", "weighed F1, both packed"
ONLY_PACKED = "F1, both packed"
SAME_SAMPLING, SAME_BYTES = "same sampling rate (P1)", "same data rate (P6)"


@dataclass(frozen=True)
class Way:
    """What a sensor sends, and the features that the host makes of it."""

    cohort: Cohort
    features: str
    plain: baselines.Size
    packed: baselines.Size

    def precision(self) -> pd.Series:
        on_a_curve = bool(self.cohort.near_hz or self.cohort.people.summary_s)
        found = self.cohort.precision(self.features, sweep=on_a_curve)
        return pd.Series({person: scores.mean for person, scores in found.items()})

    def recall(self, mixed: bool = False) -> pd.Series:
        cohort = self.cohort.changed(stream_start=MIXED) if mixed else self.cohort
        return cohort.own(self.features).by_participant()


def peaks(cohort: Cohort, **changes: Any) -> Way:
    method = replace(cohort.people.method, **changes)
    return Way(cohort.changed(method=method), "F3", baselines.raw_records, baselines.packed_records)


def samples(cohort: Cohort) -> Way:
    return Way(cohort, WEIGHED, baselines.packed_samples, baselines.packed_samples)


def summaries(cohort: Cohort, every: int = 1) -> Way:
    """Mean and standard deviation from the sensor, for every so many windows."""
    sending = cohort.changed(summary_s=every * baselines.hop_s(cohort.corpus))
    return Way(sending, WEIGHED, baselines.raw_summaries, baselines.packed_summaries)


@lru_cache(maxsize=1)
def extra_rivals(study: Study) -> pd.DataFrame:
    measures = {"bytes": NOT_NEGATIVE, "recall": PERCENTAGE, "mixed": PERCENTAGE}
    rows = []
    for name, cohort in study.cohorts.items():
        ways = {PAPER: peaks(cohort), OURS: peaks(cohort, method="drift"), RIVAL: summaries(cohort)}
        with suppress(NotComputable):
            scores = {label: _scores(way) for label, way in ways.items()}
            scores |= {label: scores[a] - scores[b] for label, (a, b) in PAIRS.items()}
            for label, table in scores.items():
                bounds = dict.fromkeys(measures, UNBOUNDED) if label in PAIRS else measures
                found = (estimate(table[one], bounds=bounds[one]) for one in measures)
                rows.append((name, label, *(end for one in found for end in _ends(one))))
    if not rows:
        study.cohort.own("F3")  # which says what it needs
    columns = ["packed_bytes_per_min", "bytes_low", "bytes_high"]
    columns += ["recall_percent", "recall_low", "recall_high"]
    columns += ["mixed_recall_percent", "mixed_low", "mixed_high"]
    return pd.DataFrame(rows, columns=["data", "method", *columns])


def extra_summaries(study: Study) -> pd.DataFrame:
    """The measures of P2, P4 and P5, for a sensor that sends the summary of every window."""

    def recall_lead(cohort: Cohort) -> Estimate:
        lead = summaries(cohort).recall() - cohort.own("F1").by_participant()
        return estimate(lead, bounds=claims.LEAD)

    def saving(cohort: Cohort) -> Estimate:
        way = summaries(cohort)
        raw, sent = cohort.data_rate(baselines.raw_samples), way.cohort.data_rate(way.plain)
        return estimate(reduction_percent(raw, sent), bounds=claims.SAVING)

    rows = []
    for name, cohort in study.cohorts.items():
        measures = [("P2", recall_lead, cohort), ("P4", saving, cohort.near(25))]
        if cohort.corpus.rate_hz >= claims.CLOCK_SLACK * claims.HIGH_RATE_HZ:
            measures.append(("P5", saving, cohort))
        for key, measure, rung in measures:
            with suppress(NotComputable):
                rows.append((key, name, *_ends(measure(rung))))
    table = pd.DataFrame(rows, columns=["claim", "data", "value", "low", "high"])
    return table.sort_values("claim", kind="stable", ignore_index=True)


@lru_cache(maxsize=1)
def extra_fair(study: Study) -> pd.DataFrame:
    """P1 and P6 again, against an F1 that is weighed, and then packed, as F3 is."""
    leads: dict[tuple[str, str], Callable[[Cohort], Estimate]] = {
        (SAME_SAMPLING, AS_PUBLISHED): partial(claims.precision_lead, rival="F1"),
        (SAME_SAMPLING, FAIR): partial(claims.precision_lead, rival=WEIGHED),
        (SAME_BYTES, AS_PUBLISHED): partial(claims.equal_rate_lead, rival="F1"),
        (SAME_BYTES, FAIR): partial(claims.equal_rate_lead, rival=WEIGHED),
        (SAME_BYTES, ONLY_PACKED): partial(claims.equal_rate_lead, rival="F1", packed=True),
        (SAME_BYTES, FAIR_PACKED): partial(claims.equal_rate_lead, rival=WEIGHED, packed=True),
    }
    study.cohort.precision("F3")  # which says what it needs
    rows = []
    for name, cohort in study.cohorts.items():
        for row, lead in leads.items():
            with suppress(NotComputable):
                rows.append((name, *row, *_ends(lead(cohort))))
    return pd.DataFrame(rows, columns=["data", "at_the", "against", "f3_lead", "low", "high"])


@lru_cache(maxsize=1)
def extra_alternatives(study: Study) -> pd.DataFrame:
    """Means over people. Some rows at the recorded rate have the SVM's recall too."""
    study.cohort.precision("F3")  # which says what it needs
    rows = []
    for cohort in study.cohorts.values():
        rungs, raw = ladder_of(cohort), baselines.raw_samples
        ways = [(RAW, Way(cohort, "F1", raw, baselines.packed_samples), True)]
        ways += [(PEAKS, peaks(rung), rung is cohort) for rung in rungs]
        ways += [(DRIFT, peaks(cohort, method="drift"), True)]
        ends = (SUMMARY_EVERY[0], SUMMARY_EVERY[-1])
        ways += [(ON_SENSOR, summaries(cohort, every), every in ends) for every in SUMMARY_EVERY]
        ways += [(COMPRESSED, samples(rung), False) for rung in rungs]
        for sent, way, classified in ways:
            with suppress(NotComputable):
                rows.append(_point(sent, way, classified))
    return pd.DataFrame(rows)


@lru_cache(maxsize=1)
def extra_tube(study: Study) -> pd.DataFrame:
    """Means over people, with the change in precision from that of the run's own tube."""
    raw, rows = study.cohort.data_rate(baselines.raw_samples), []
    for factor in EPSILON_FACTORS:
        way = peaks(study.cohort, epsilon_g=factor * study.method.epsilon_g)
        f3 = way.cohort.data_rate(way.plain)
        row = {
            "epsilon_g": way.cohort.people.method.epsilon_g,
            "f3_bytes_per_min": f3.mean(),
            "reduction_percent": reduction_percent(raw, f3).mean(),
        }
        with suppress(NotComputable):
            peaked = way.cohort.corpus.describe()[..., windows.WIDTHS.start].any(axis=1)
            row["windows_without_peaks_percent"] = 100 * np.mean(~peaked)
            precision = way.precision()
            row |= {"f3_precision": precision.mean(), "sd_over_seeds": _runs(way).std().mean()}
            change = estimate(precision - peaks(study.cohort).precision(), bounds=claims.LEAD)
            row |= dict(zip(("change", "low", "high"), _ends(change), strict=True))
        rows.append(row)
    return pd.DataFrame(rows)


def extra_seeds(study: Study) -> pd.DataFrame:
    runs = pd.DataFrame({n: scores.by_activity.mean() for n, scores in study.precision.items()})
    table = runs.agg(["count", "mean", "std", "min", "max"]).T.astype({"count": int})
    names = {"count": "seeds", "std": "sd", "min": "lowest", "max": "highest"}
    return table.rename(columns=names).rename_axis("features").reset_index()


def extra_shuffled(study: Study) -> pd.DataFrame:
    return recall_and_precision(study.shuffled)


def extra_convergence(study: Study) -> pd.DataFrame:
    """Every SVM that the run has scored so far, under any choice."""
    uses = {
        "Table 2, blocked": [*study.blocked.values()],
        "Table 2, shuffled": [*study.shuffled.values()],
    }
    with suppress(NotComputable):
        uses |= {f"Table 3, {whose}": [*sets.values()] for whose, sets in study.transfer.items()}
    counted = {id(one) for validations in uses.values() for one in validations}
    others = (*study.done.values(), *study.variants.values())
    uses["Claims and added tables"] = [
        one for one in others if isinstance(one, Validation) and id(one) not in counted
    ]
    rows = []
    for use, validations in uses.items():
        if validations:
            gaps = np.concatenate([validation.gaps for validation in validations])
            rows.append((use, len(gaps), int(np.sum(gaps <= TOLERANCE)), 100 * gaps.max()))
    return pd.DataFrame(rows, columns=["use", "problems", "converged", "largest_gap_percent"])


def _scores(way: Way) -> pd.DataFrame:
    """A row for each person who can be classified."""
    recall = pd.DataFrame({"recall": way.recall(), "mixed": way.recall(mixed=True)})
    return (100 * recall).assign(bytes=way.cohort.data_rate(way.packed))


def _point(sent: str, way: Way, classified: bool) -> dict[str, object]:
    cohort, precision, recall = way.cohort, way.precision().mean(), math.nan
    if classified:
        with suppress(NotComputable):
            recall = way.recall().mean()
    return {
        "sent": sent,
        "rate_hz": cohort.corpus.rate_hz,
        "every_s": cohort.people.summary_s or math.nan,
        "bytes_per_min": cohort.data_rate(way.plain).mean(),
        "cluster_precision": precision,
        "svm_recall": recall,
        "packed_bytes_per_min": cohort.data_rate(way.packed).mean(),
        "data": cohort.people.dataset,
    }


def _runs(way: Way) -> pd.DataFrame:
    """Mean cluster precision, with a row for each seed and a column for each person."""
    found = way.cohort.precision(way.features)
    return pd.DataFrame({person: scores.by_activity.mean() for person, scores in found.items()})


def _ends(found: Estimate) -> tuple[float, float, float]:
    return found.value, found.low, found.high
