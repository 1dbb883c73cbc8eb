"""The published values add up, and the claims are the ones that the tables give."""

import numpy as np
import pytest

from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.tables import published
from analysis.report.paper import load_paper


@pytest.mark.parametrize(
    ("key", "rounding"), [("table_1", 0.001), ("table_2", 0.001), ("table_4", 0.5)]
)
def test_the_mean_rows_are_the_means(key, rounding):
    table = published(key).set_index("activity")
    np.testing.assert_allclose(table.iloc[:16].mean(), table.loc["mean"], rtol=0, atol=rounding)


def test_peaks_and_bytes_add_up():
    table = published("table_4").iloc[:16]
    assert table.filter(like="peaks_at").sum(axis=1).tolist() == table["peaks"].tolist()
    assert (7 * table["peaks"]).tolist() == table["bytes"].tolist()
    rates = published("table_5")
    assert (rates["raw_bytes_per_min"] == rates["rate_hz"] * 60 * 7 * 3).all()
    assert rates["f3_bytes_per_min"][0] == round(table["bytes"].mean() * 150 * 60 / 10_000)


def test_the_claims_follow_from_the_tables():
    clusters, svm = (published(key).iloc[-1] for key in ("table_1", "table_2"))
    people = published("table_3").set_index("trained_on")["f3"]
    rates, day = published("table_5").set_index("rate_hz"), published("extra_day").iloc[0]
    saved = reduction_percent(rates["raw_bytes_per_min"], rates["f3_bytes_per_min"]).round(1)
    expected = {
        "P1": clusters["f3"] - clusters["f1"],
        "P2": svm["f3_recall"] - svm["f1_recall"],
        "P3": people["own"] - people["others"],
        "P4": saved[25],
        "P5": saved[150],
        "P6": rates["f3_precision"][30] - rates["f1_precision"][10],
        "P7": round(reduction_percent(day["raw_bytes"], day["f3_bytes"]), 1),
    }
    stated = {key: claim.paper_value for key, claim in load_paper("peak_features").claims.items()}
    assert stated == pytest.approx(expected)
    assert day["raw_bytes"] == 24 * 3600 * 20 * 7
