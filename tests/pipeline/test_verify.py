import shutil

import pandas as pd
import pytest

from analysis.pipeline import verify
from analysis.pipeline.verify import compare, table_differences
from analysis.report.paper import Tolerance, load_paper
from analysis.report.record import StoredRun, required_reference

TABLE = pd.DataFrame({"who": ["a", "b"], "value": [100.0, float("nan")]})


@pytest.mark.parametrize(
    ("new", "differences"),
    [
        (TABLE.assign(value=[101.4, float("nan")]), []),
        (TABLE.assign(value=[101.6, float("nan")]), [", row 1 (a), value: was 100.0, is 101.6"]),
        (TABLE.assign(value=[100.0, 0.0]), [", row 2 (b), value: was nan, is 0.0"]),
        (TABLE.assign(who=["a", "c"]), [", row 2 (b), who: was b, is c"]),
        (TABLE[:1], [": had 2 rows, and has 1"]),
        (TABLE[["who"]], [": the columns were who, value, and are who"]),
        (None, [": missing from the rerun"]),
    ],
)
def test_each_difference_is_named(new, differences):
    tolerance = Tolerance(relative=0.01, absolute=0.5)
    assert list(table_differences(TABLE, new, tolerance)) == differences


def test_a_changed_verdict_differs_though_no_number_does(tmp_path):
    reference = required_reference("gait_compression")
    shutil.copytree(reference.folder, tmp_path / "rerun")
    assert compare(reference, StoredRun(tmp_path / "rerun")).differences == []
    reference.claims.assign(verdict="preview").to_csv(tmp_path / "rerun/claims.csv", index=False)
    assert len(compare(reference, StoredRun(tmp_path / "rerun")).differences) == 5


def test_a_conclusion_is_compared_even_where_a_verdict_is_not(tmp_path, monkeypatch):
    reference = required_reference("upsampling")
    monkeypatch.setattr(verify.Judged, "borderline", lambda _: ["U1"])
    shutil.copytree(reference.folder, tmp_path / "rerun")
    claims = reference.claims.copy()
    claims.loc[0, ["verdict", "conclusion"]] = "preview"
    claims.to_csv(tmp_path / "rerun/claims.csv", index=False)
    (difference,) = compare(reference, StoredRun(tmp_path / "rerun")).differences
    assert difference.startswith("claims, row 1 (U1), conclusion")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["gait_compression", "--spot"], "Leave out --spot"),
        (["upsampling", "--draw", "1"], "Add --spot"),
        (["upsampling", "--spot", "-p", "steps", "1"], "Leave out -p"),
    ],
)
def test_a_spot_check_that_cannot_be_made_is_refused(arguments, words, compendium):
    code, printed = compendium("verify", *arguments)
    assert code == 2 and words in printed


def test_a_table_s_own_tolerance_holds_for_that_table_alone(tmp_path, monkeypatch):
    reference, paper = required_reference("gait_compression"), load_paper("gait_compression")
    loose = paper.items["extra_by_person"].model_copy(update={"tolerance": Tolerance(absolute=1)})
    paper = paper.model_copy(update={"items": paper.items | {"extra_by_person": loose}})
    monkeypatch.setattr(verify, "load_paper", lambda _: paper)
    shutil.copytree(reference.folder, tmp_path / "rerun")
    for key in ("extra_by_person", "extra_packet_parts"):
        table = reference.table(key)
        table.loc[0, "size_percent"] += 0.5
        table.to_csv(tmp_path / "rerun" / "tables" / f"{key}.csv", index=False)
    (difference,) = compare(reference, StoredRun(tmp_path / "rerun")).differences
    assert difference.startswith("extra_packet_parts, row 1")


@pytest.mark.parametrize(("points", "differs"), [(0.5, False), (9, True)])
def test_a_gain_near_zero_may_move_by_points_and_no_further(points, differs, tmp_path):
    reference = required_reference("upsampling")
    shutil.copytree(reference.folder, tmp_path / "rerun")
    claims = reference.claims.copy()
    claims.loc[claims["id"] == "U3", ["value", "low", "high"]] += points
    claims.to_csv(tmp_path / "rerun" / "claims.csv", index=False)
    assert bool(compare(reference, StoredRun(tmp_path / "rerun")).differences) == differs


def test_a_column_may_have_its_own_tolerance():
    tolerance = Tolerance(columns={"_percent$": Tolerance(absolute=2)})
    old = pd.DataFrame({"gain_percent": [0.1], "mae_g": [0.1]})
    (difference,) = table_differences(old, old + 1, tolerance)
    assert "mae_g" in difference


@pytest.mark.slow
def test_verify_fails_when_a_threshold_changes(public_data, compendium, tmp_path, monkeypatch):
    monkeypatch.setenv("COMPENDIUM_DATA_DIR", str(public_data("gaitpdb").parent))
    code, printed = compendium(
        "verify", "gait_compression", "-p", "flat_share_per_s", "0.5", "--out", tmp_path
    )
    assert code == 1
    assert "claims, row 1 (G1), value: was" in printed and "Note: flat_share_per_s was" in printed
