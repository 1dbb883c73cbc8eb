from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC
from analysis.errors import NotComputable
from analysis.heart_rate.chapter import CHAPTER
from analysis.heart_rate.page import findings
from analysis.heart_rate.replication import claims
from analysis.heart_rate.replication.datasets import LOWEST_RESTING, resting_rates, steady_from
from analysis.heart_rate.replication.study import RUNS, Study
from analysis.report.specifications import Analysis

CLAIMS = (claims.claim_r1, claims.claim_r3, claims.claim_r5)


@pytest.fixture(scope="module")
def recordings():
    """Walks whose speed rests on a step length, and five that stand for the runs."""
    simulated = CHAPTER.simulate(0)
    walks = [
        replace(
            one,
            samples=one.samples[["time_s", *ACC, "heart_rate_bpm"]],
            meta=one.meta | {LOWEST_RESTING: "50"},
        )
        for one in simulated[20:35:3]
    ]
    return walks + [replace(one, dataset=RUNS, meta={}) for one in simulated[:5]]


@pytest.fixture(scope="module")
def study(recordings):
    return Study(recordings, CHAPTER.settings())


@pytest.mark.parametrize(
    "analysis",
    [
        Analysis("", {"starting_rate": "first_window"}),
        Analysis("", {"starting_rate": "first_seconds", "hidden_units": 1}),
        Analysis("", {"resting_minutes": "lowest"}),
        Analysis("", {"fit": "all_blocks", "step_length_m": 0.6}),
        Analysis(RUNS, {"fit": "table_4"}),
    ],
)
def test_a_row_is_what_a_run_with_its_changes_gives(study, recordings, analysis):
    main, varied = CHAPTER.vary(study, [Analysis(analysis.data), analysis])
    alone = Study(recordings, CHAPTER.settings(analysis.changes))
    if analysis.data:
        (alone,) = CHAPTER.vary(alone, [Analysis(analysis.data)])
    for claim in CLAIMS:
        assert claim(main) != claim(varied) == claim(alone)
    assert claims.claim_r1(varied).over == ("5 recordings" if analysis.data else "3 participants")


@pytest.mark.parametrize(
    ("option", "rate"),
    [
        ("first_seconds", "start_bpm"),
        ("first_window", "first_window_bpm"),
        ("resting", "resting_bpm"),
    ],
)
def test_the_starting_rate_moves_a_curve_and_leaves_its_shape(study, option, rate):
    (varied,) = CHAPTER.vary(study, [Analysis("", {"starting_rate": option})])
    before, after = study.cohort.predictions()[0], varied.cohort.predictions()[0]
    np.testing.assert_allclose(after, before - before[0] + getattr(study.walks[0], rate))


def test_the_main_analysis_starts_from_rest_and_without_one_from_the_first_seconds(study):
    assert study.recipe.oxygen.fit == "best_block"
    for cohort, rate in ((study.cohort, "resting_bpm"), (study.hills, "start_bpm")):
        starts = [getattr(walk, rate) for walk in cohort.walks]
        assert [bpm[0] for bpm in cohort.predictions()] == pytest.approx(starts)
        added, bare = (cohort.predictions(anchor=one) for one in ("added", "none"))
        assert [a[0] - b[0] for a, b in zip(added, bare, strict=True)] == pytest.approx(starts)
    assert "start from their first 5 s** (5 here)" in findings.inputs(study)


def test_the_lowest_resting_rate_is_taken_where_there_is_one(study, recordings):
    lowest = [Analysis("", {"resting_minutes": "lowest"})]
    (varied,) = CHAPTER.vary(study, lowest)
    assert [bpm[0] for bpm in varied.cohort.predictions()] == pytest.approx([50] * 5)
    stated = Study([replace(one, meta={}) for one in recordings[:2]], CHAPTER.settings())
    with pytest.raises(NotComputable, match="only the public walks"):
        claims.claim_r1(*CHAPTER.vary(stated, lowest))


def test_a_resting_rate_needs_three_still_minutes_on_end():
    """Rests of exactly 3 min at 70, 60 and 64 bpm, and one a second too short at 40."""
    rests = [[bpm] * seconds for bpm, seconds in ((70, 180), (60, 180), (40, 179), (64, 180))]
    bpm = pd.Series(np.concatenate([[*rest, 100] for rest in rests]))
    rates = resting_rates(bpm, (bpm == 100).to_numpy())
    assert rates == {"resting_bpm": "64.00", LOWEST_RESTING: "60.00"}


def test_a_walk_starts_with_steady_stepping_and_not_with_getting_up():
    getting_up, waiting, stepping = np.full(20, 0.2), np.full(25, 0.01), np.full(300, 0.12)
    assert steady_from(np.r_[getting_up, waiting, stepping, waiting]) == 45
    assert steady_from(stepping) == 0
