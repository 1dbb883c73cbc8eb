import numpy as np
import pytest

from analysis.heart_rate.method import fit
from analysis.report.paper import load_paper

PAPER = load_paper("heart_rate")
MISFITS = " ".join(one.point for one in PAPER.readings if one.kind == "inconsistent")


def published(key, *index):
    return PAPER.items[key].published.frame().set_index(list(index))


def test_table_2s_ranges_are_highest_minus_lowest():
    table = published("table_2", "measure", "category")
    ranges = table.loc["Highest"] - table.loc["Lowest"]
    np.testing.assert_allclose(ranges, table.loc["Range"], atol=0.11)


def test_table_3s_means_add_up_but_for_the_two_that_are_listed():
    table = published("table_3", "person", "category")
    people, means = table.drop("Mean", level=0), table.loc["Mean"]
    np.testing.assert_allclose(people[list("ABCDE")].mean(axis=1), people["mean"], atol=0.011)
    ours = people.groupby("category").mean()
    ours.loc["all"] = people.mean()
    gaps = (ours - means).abs().stack()
    assert list(gaps[gaps > 0.01].index) == [("1", "mean"), ("2", "mean")]
    for category in "12":
        assert all(f"{one.loc[category, 'mean']:.2f}" in MISFITS for one in (ours, means))


def test_table_4s_means_are_as_printed_but_for_ms():
    assert fit.preset("printed_mean") == pytest.approx((1.16, 1.31, 68.98, 64.99), abs=0.005)
    assert f"average {fit.preset('table_4_mean').ms:.2f}" in MISFITS


def test_the_claims_agree_with_the_tables():
    models, versions = published("table_5", "model"), published("extra_ablations", "version")
    r1, r2, r3 = (PAPER.claims[key] for key in ("R1", "R2", "R3"))
    assert [r1.paper_value, r2.paper_value] == list(models.loc[["RS11", "RS10"], "mae_bpm"])
    assert r3.paper_value == pytest.approx(np.ptp(versions["mae_bpm"])) == 2 * r3.at_least
