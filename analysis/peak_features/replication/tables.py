"""The paper's five tables, and the size of a day."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.peak_features.method import codec
from analysis.peak_features.replication import baselines
from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.study import Rung, Study
from analysis.peak_features.replication.validation import Validation
from analysis.report.paper import load_paper

TABLE_4_SAMPLES = 10_000


def table_1(study: Study) -> pd.DataFrame:
    columns = {n.lower(): s.by_activity.mean(axis=1) for n, s in study.precision.items()}
    return with_mean(pd.DataFrame(columns))


def table_2(study: Study) -> pd.DataFrame:
    blocked, shuffled = recall_and_precision(study.blocked), recall_and_precision(study.shuffled)
    last = shuffled.tail(1).assign(activity="mean, shuffled folds")
    return pd.concat([blocked, last], ignore_index=True)


def table_3(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        {"trained_on": whose} | {name.lower(): one.recall for name, one in sets.items()}
        for whose, sets in study.transfer.items()
    )


def table_4(study: Study) -> pd.DataFrame:
    person = study.person
    sent = person.sent.pivot_table(
        ["samples", "minutes", "records", "peaks"], "label", "placement", "sum", sort=False
    )
    peaks = TABLE_4_SAMPLES * sent["peaks"] / sent["samples"]
    records = TABLE_4_SAMPLES * sent["records"] / sent["samples"]
    table = peaks.rename(columns=lambda placement: f"peaks_at_{placement}")
    table["peaks"] = peaks.sum(axis=1)
    table["bytes"] = codec.RECORD.itemsize * records.sum(axis=1)
    table["peaks_a_second"] = (sent["peaks"] / sent["minutes"] / 60).sum(axis=1)
    raw_bytes = TABLE_4_SAMPLES * codec.RAW_SAMPLE_BYTES * len(person.placements)
    raw = pd.DataFrame({"activity": ["raw data"], "bytes": [raw_bytes]})
    return pd.concat([with_mean(table), raw], ignore_index=True).rename_axis(columns=None)


def table_5(study: Study) -> pd.DataFrame:
    return pd.concat([ladder_table(ladder) for ladder in study.ladders], ignore_index=True)


def extra_day(study: Study) -> pd.DataFrame:
    sent = study.day.sent[["minutes", "samples", "records"]].sum()
    raw = round(codec.RAW_SAMPLE_BYTES * sent["samples"])
    f3 = round(codec.RECORD.itemsize * sent["records"])
    summaries = round(baselines.SUMMARY_BYTES * 60 * sent["minutes"] / baselines.hop_s(study.day))
    row = (study.day.rate_hz, sent["minutes"] / 60, raw, f3, reduction_percent(raw, f3), summaries)
    columns = ["rate_hz", "hours", "raw_bytes", "f3_bytes", "reduction_percent", "summary_bytes"]
    return pd.DataFrame([row], columns=columns)


def published(key: str) -> pd.DataFrame:
    table = load_paper("peak_features").items[key].published
    assert table is not None
    return table.frame()


def ladder_table(ladder: Sequence[Rung]) -> pd.DataFrame:
    rows = []
    for rung in ladder:
        raw, f3 = rung.corpus.data_rate
        precision = {name: scores.mean for name, scores in rung.precision.items()}
        rows.append(
            {
                "data": rung.corpus.dataset,
                "rate_hz": rung.corpus.rate_hz,
                "raw_bytes_per_min": raw,
                "f1_precision": precision.get("F1", math.nan),
                "f3_bytes_per_min": f3,
                "f3_precision": precision.get("F3", math.nan),
                "reduction_percent": reduction_percent(raw, f3),
            }
        )
    return pd.DataFrame(rows)


def equal_rate_weights(table_5: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Weights of the rows' F1 and F3 precision that give F3's mean lead at an equal data rate.

    At each of F3's data rates within the range of F1's, F1's precision is interpolated on the
    logarithm of its data rate. If no rate is within the range, the weights are all zero.
    """
    raw, f3 = table_5["raw_bytes_per_min"].to_numpy(), table_5["f3_bytes_per_min"].to_numpy()
    within = (raw.min() <= f3) & (f3 <= raw.max())
    on_f3 = within / max(1, within.sum())
    rising = np.argsort(raw, kind="stable")
    one_hot = np.eye(len(raw))[:, rising]
    on_f1 = [np.interp(np.log(f3), np.log(raw[rising]), row) @ on_f3 for row in one_hot]
    return -np.array(on_f1), on_f3


def equal_rate_lead(table_5: pd.DataFrame) -> float:
    on_f1, on_f3 = equal_rate_weights(table_5)
    return float(on_f1 @ table_5["f1_precision"] + on_f3 @ table_5["f3_precision"])


def recall_and_precision(sets: dict[str, Validation]) -> pd.DataFrame:
    tables = [one.by_activity().add_prefix(f"{name.lower()}_") for name, one in sets.items()]
    return with_mean(pd.concat(tables, axis=1))


def with_mean(by_activity: pd.DataFrame) -> pd.DataFrame:
    mean = by_activity.mean().to_frame("mean").T
    return pd.concat([by_activity, mean]).rename_axis("activity").reset_index()
