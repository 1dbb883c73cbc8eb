import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.gait_compression.chapter import CHAPTER
from analysis.gait_compression.method.inputs import feet_of
from analysis.gait_compression.method.parameters import Coding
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


def test_g2_counts_the_header_where_it_is_told_to():
    # Two steps of 8 samples and a last sample. Each step has 6 records of 3 bytes.
    front, rear = [0, 0, 0, 40, 80, 0, 0, 0] * 2 + [0], [20, 80, 40, 0, 0, 0, 0, 0] * 2 + [20]
    walk = Recording.regular("walk", 10, {"front": front, "rear": rear})
    for headers, share in (("neither", 36 / 85), ("compressed", 48 / 85), ("both", 48 / 97)):
        study = Study([walk], CHAPTER.settings({"headers": headers}))
        assert claims.claim_g2(study).value == pytest.approx(100 * share)
        assert tables.overall(study)["value_percent"][1] == pytest.approx(100 * share)


def test_an_error_counts_only_at_about_the_published_size():
    def claims_at(swing):  # however long the swing, a step has 5 records of 3 bytes
        front, rear = [0, 0, 0, 40, 80, 0, 0, 0], [20, 80, 40, 0, 0, 0, 0, 0]
        walk = {"front": (front + [0] * swing) * 60, "rear": (rear + [0] * swing) * 60}
        study = Study([Recording.regular("walk", 10, walk)], CHAPTER.settings())
        return claims.claim_g1(study), claims.claim_g3(study), claims.claim_g4(study)

    for swing, counts in ((1, False), (2, True), (6, True), (7, False)):
        size, *errors = claims_at(swing)
        assert size.value == pytest.approx(100 * 15 / (5 * (8 + swing)), abs=0.1)
        assert all(error.value > 0 and (not error.needs) == counts for error in errors)


def test_fresh_people_stay_out_of_the_main_analysis_and_are_scored_first(recordings):
    main, fresh = (
        [replace(walk, dataset=name) for walk in walks]
        for name, walks in (("gaitpdb", recordings[0:9:3]), ("gaitpdb-si", recordings[9:18:3]))
    )
    settings, changes = CHAPTER.settings(), {"most_points": 5}
    study = Study(main + fresh, settings)
    assert claims.claim_g1(study) == claims.claim_g1(Study(main, settings))
    (varied,) = vary(study, [specifications.Analysis("gaitpdb-si", changes)])
    assert claims.claim_g1(varied) == claims.claim_g1(Study(fresh, CHAPTER.settings(changes)))
    assert claims.claim_g1(varied).datasets == ("gaitpdb-si",)
    assert list(rivals.on_each_data_set(study)["data"].unique()) == ["gaitpdb-si", "gaitpdb"]


@pytest.mark.parametrize("values", [{}, {"tolerance_share": 0.005, "coding_rate_hz": 5}])
def test_following_the_advice_gives_the_size_that_it_quotes(values, recordings):
    walks = recordings[0:9:3]
    words = findings.advice(Study(walks, CHAPTER.settings(values)), None)
    options = words.split("`")[1].split()
    coding = CHAPTER.settings(dict(zip(options[1::3], options[2::3], strict=True))).of(Coding)
    streams = [foot.encode(coding) for one in walks for foot in feet_of(one, coding.coding_rate_hz)]
    size = 100 * sum(len(s.content) for s in streams) / sum(5 * s.samples for s in streams)
    assert f"**{size:.1f}%**" in words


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
