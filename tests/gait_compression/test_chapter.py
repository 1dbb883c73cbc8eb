from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.gait_compression.apply import decoded_table
from analysis.gait_compression.chapter import CHAPTER
from analysis.gait_compression.method.stream import from_bytes
from analysis.gait_compression.page import figures, findings
from analysis.gait_compression.replication import claims, rivals, tables
from analysis.gait_compression.replication.study import Study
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
    for module in (claims, tables, rivals, figures, findings):
        for name, function in vars(module).items():
            takes = [*getattr(function, "__annotations__", {})]
            if takes == ["study", "return"] and not name.startswith("_"):
                with suppress(NotComputable):
                    done += function(study) is not None
    assert done > 15


def test_apply_keeps_names_times_and_gaps(recordings, compendium, tmp_path):
    samples = recordings[0].samples.drop(index=range(100, 150))
    samples.to_csv(tmp_path / "walk.csv", index=False)
    out = tmp_path / "out"
    code, printed = compendium(
        "apply", "gait-compression", tmp_path / "walk.csv", "-p", "method", "bounded", "--out", out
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
