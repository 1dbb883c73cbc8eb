from dataclasses import replace

import numpy as np
import pytest

from analysis.data.recording import ACC
from analysis.errors import NotComputable
from analysis.heart_rate.chapter import CHAPTER
from analysis.heart_rate.replication import claims
from analysis.heart_rate.replication.datasets import steady_from
from analysis.heart_rate.replication.study import RUNS, Study
from analysis.report.specifications import Analysis

CLAIMS = (claims.claim_r1, claims.claim_r3, claims.claim_r5)


@pytest.fixture(scope="module")
def recordings():
    """Walks whose speed rests on a step length, and five that stand for the runs."""
    simulated = CHAPTER.simulate(0)
    walks = [
        replace(one, samples=one.samples[["time_s", *ACC, "heart_rate_bpm"]])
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
        Analysis("", {"starting_rate": "resting", "hidden_units": 1}),
        Analysis("", {"fit": "best_block", "step_length_m": 0.6}),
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


def test_without_a_resting_rate_that_option_says_what_it_needs(study):
    (varied,) = CHAPTER.vary(study, [Analysis(RUNS, {"starting_rate": "resting"})])
    with pytest.raises(NotComputable, match="resting rate"):
        claims.claim_r1(varied)


def test_a_walk_starts_with_steady_stepping_and_not_with_getting_up():
    getting_up, waiting, stepping = np.full(20, 0.2), np.full(25, 0.01), np.full(300, 0.12)
    assert steady_from(np.r_[getting_up, waiting, stepping, waiting]) == 45
    assert steady_from(stepping) == 0
