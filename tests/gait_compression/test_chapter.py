import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.gait_compression.apply import decoded_table
from analysis.gait_compression.chapter import CHAPTER
from analysis.gait_compression.method.stream import from_bytes
from analysis.gait_compression.page import figures, findings
from analysis.gait_compression.replication import claims, clinical, rivals, tables
from analysis.gait_compression.replication.simulate import foot_load
from analysis.gait_compression.replication.study import Study, vary
from analysis.report import specifications
from analysis.report.paper import load_paper


@pytest.fixture(scope="module")
def recordings():
    return CHAPTER.simulate(0)


def test_the_simulated_gaits_fall_where_their_loads_put_them(recordings):
    table = tables.groups(Study(recordings, CHAPTER.settings())).set_index("walkers")
    commonest = table.filter(like="(%)").idxmax(axis=1).str[0].to_dict()
    assert commonest == {"normal": "A", "dragging": "D", "leaning": "C"}


def test_one_unlabelled_recording_resamples_blocks_and_cannot_test_g5(recordings):
    study = Study(
        [Recording("walk", recordings[0].samples, 10, participant="me")], CHAPTER.settings()
    )
    assert claims.claim_g1(study).over == "3 blocks of 15 s"
    with pytest.raises(NotComputable, match="three gaits"):
        claims.claim_g5(study)


@pytest.mark.parametrize("values", [[0.0, 0.0], [0.0] * 300, [7.0] * 300])
def test_a_still_or_tiny_recording_gives_a_result_or_says_what_it_needs(values):
    study = Study(
        [Recording.regular("x", 10, {"front": values, "rear": values})], CHAPTER.settings()
    )
    done = 0
    for module in (claims, tables, rivals, clinical, figures, findings):
        for name, function in vars(module).items():
            takes = [*getattr(function, "__annotations__", {})]
            if takes == ["study", "return"] and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(study) is not None
    assert done > 15


@pytest.mark.parametrize("method", ["bounded", "predictive"])
def test_apply_keeps_names_times_and_gaps(method, recordings, compendium, tmp_path):
    samples = recordings[0].samples.drop(index=range(100, 150))
    samples.to_csv(tmp_path / "walk.csv", index=False)
    out = tmp_path / "out"
    code, printed = compendium(
        "apply", "gait-compression", tmp_path / "walk.csv", "-p", "method", method, "--out", out
    )
    assert code == 0, printed
    decoded, steps = pd.read_csv(out / "decoded.csv"), pd.read_csv(out / "steps.csv")
    assert list(decoded.columns) == list(samples.columns)
    np.testing.assert_allclose(decoded["time_s"], samples["time_s"])
    assert np.abs(decoded.to_numpy() - samples.to_numpy()).max() < 0.02 * 2 * samples.max().max()
    assert not ((steps["start_s"] < 10) & (steps["end_s"] > 14)).any()
    np.testing.assert_allclose(
        decoded_table(from_bytes((out / "compressed.bin").read_bytes())), decoded
    )


@pytest.mark.parametrize(("method", "made"), [("paper", "applied"), ("bounded", "bounded")])
def test_a_released_method_writes_the_bytes_that_it_wrote(method, made, compendium, tmp_path):
    stored = Path(__file__).parents[1] / "released" / "stored" / "gait_compression"
    out = tmp_path / "out"
    compendium("apply", CHAPTER.name, stored / "input.csv", "-p", "method", method, "--out", out)
    assert (out / "compressed.bin").read_bytes() == (stored / made / "compressed.bin").read_bytes()


def test_a_decoded_example_file_stays_simulated(recordings, compendium, tmp_path):
    recordings[0].marked(recordings[0].samples).to_csv(tmp_path / "walk.csv", index=False)
    compendium("apply", CHAPTER.name, tmp_path / "walk.csv", "--out", tmp_path / "out")
    assert (pd.read_csv(tmp_path / "out" / "decoded.csv")["simulated"] == 1).all()


def test_g2_counts_the_header_where_it_is_told_to():
    # Two steps of 8 samples and a last sample. Each step has 6 records of 3 bytes.
    front, rear = [0, 0, 0, 40, 80, 0, 0, 0] * 2 + [0], [20, 80, 40, 0, 0, 0, 0, 0] * 2 + [20]
    walk = Recording.regular("walk", 10, {"front": front, "rear": rear})
    for headers, share in (("neither", 36 / 85), ("compressed", 48 / 85), ("both", 48 / 97)):
        study = Study([walk], CHAPTER.settings({"headers": headers}))
        assert claims.claim_g2(study).value == pytest.approx(100 * share)
        assert tables.overall(study)["value_percent"][1] == pytest.approx(100 * share)


def test_each_specification_is_what_a_run_with_its_changes_finds(recordings):
    few, settings = recordings[0:9:4], CHAPTER.settings(profile="full")
    paper = load_paper(CHAPTER.name)
    planned = specifications.plan(paper, "G2", settings.values(), full=True, public=False)
    analyses = [*planned[:9], *planned[9::12]]
    found = set()
    for analysis, varied in zip(analyses, vary(Study(few, settings), analyses), strict=True):
        typed = {k: json.dumps(v).strip('"') for k, v in analysis.changes.items()}
        alone = Study(few, CHAPTER.settings(typed, "full"))
        for claim in (claims.claim_g2, claims.claim_g4):
            assert claim(varied) == claim(alone)
        found.add(claims.claim_g2(varied).value)
    assert len(found) > 9


def test_codecs_are_compared_on_people_who_did_not_shape_them(recordings):
    people = ["GaCo01", "GaCo02", "GaCo04", "GaCo06"]
    walks = [
        replace(walk, participant=name, dataset="gaitpdb")
        for walk, name in zip(recordings[::3], people, strict=False)
    ]
    mixed, unseen = (Study(some, CHAPTER.settings()) for some in (walks, walks[1:]))
    table = rivals.head_to_head(mixed)
    pd.testing.assert_frame_equal(table, rivals.head_to_head(unseen))
    ours = table["size_percent"].iloc[-1]
    np.testing.assert_allclose(table["our_size_over_this"][:-1], ours / table["size_percent"][:-1])
    assert rivals.gains(mixed)["saved_points"].sum() == pytest.approx(100 - ours)


def test_a_simulated_difference_in_variability_is_found_raw_and_decoded():
    rng, time_s, walks = np.random.default_rng(0), np.arange(4500) / 50, []
    for person, cv in enumerate([0.02] * 3 + [0.06] * 3):
        contacts_s = np.cumsum(rng.normal(1.1, 1.1 * cv, 100)) - 2
        loads = dict(
            zip(("front", "rear"), foot_load(time_s, contacts_s, "normal", rng), strict=True)
        )
        about = {"participant": f"p{person}", "meta": {"cohort": f"cv {cv}"}}
        walks.append(Recording.regular(f"p{person}", 50, loads, **about))
    study = Study(walks, CHAPTER.settings({"coding_rate_hz": 25}))
    table = clinical.cohort_difference(study).set_index(["method", "packets_lost_percent"])
    for name in (clinical.UNTHINNED, clinical.RAW, rivals.PREDICTIVE):
        assert table["difference_points"][name, 0] == pytest.approx(4, abs=0.6)
    assert abs(table["change_points"][rivals.PREDICTIVE, 0]) < 0.1
    assert "After our codec: " in findings.cohort_difference(study)


def test_gaitpdb_is_read_as_heel_and_forefoot_sums(public_data):
    recordings = CHAPTER.load_public({"gaitpdb": public_data("gaitpdb")})
    assert sum(recording.meta["cohort"] == "control" for recording in recordings) == 8
    study = Study(recordings, CHAPTER.settings())
    assert len(study.feet) == 32 and {foot.rate_hz for foot in study.feet} == {10}
    first = recordings[0].samples  # the heel lands first, so its load leads the forefoot's
    lead = first["left_rear"].shift(30).corr(first["left_front"])
    assert lead > 0.5 > first["left_rear"].shift(-30).corr(first["left_front"])


def test_the_published_table_and_the_claims_agree():
    paper = load_paper("gait_compression")
    in_table = list(paper.items["extra_overall"].published.frame()["value_percent"])
    assert in_table == [paper.claims[key].paper_value for key in ("G1", "G2", "G3", "G4")]
