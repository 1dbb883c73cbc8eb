"""Claims over people, and under other choices."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable
from analysis.peak_features.chapter import CHAPTER
from analysis.peak_features.page import findings
from analysis.peak_features.replication import claims, folds, postures, rivals
from analysis.peak_features.replication.study import Study
from analysis.report.paper import load_paper
from analysis.report.specifications import Analysis

SETTINGS = CHAPTER.settings({"kmeans_runs": 1, "clusters": 4, "folds": 3})
RATE_HZ = 10


def recording(person, label, hz, amplitude_g, seconds=30, noise_g=0.0, dataset="own"):
    """A sine on x has two peaks in each cycle."""
    time_s = np.arange(seconds * RATE_HZ) / RATE_HZ
    samples = np.random.default_rng([*f"{person}{label}".encode()]).normal(size=(3, len(time_s)))
    samples = noise_g * samples + [[0], [0], [1]]
    samples[0] += amplitude_g * np.sin(2 * np.pi * hz * time_s)
    columns, meta = dict(zip(ACC, samples, strict=True)), {"label": label}
    return Recording.regular(
        label, RATE_HZ, columns, participant=person, meta=meta, dataset=dataset
    )


def alike(people, dataset="own"):
    """Activities that are hard to tell apart, so that every choice moves the scores.

    Their noise makes enough peaks to cost as much as raw samples at a lower rate, as P6 needs.
    """
    return [
        recording(person, f"at {amplitude_g}", 0.7, amplitude_g, noise_g=0.05, dataset=dataset)
        for person in people
        for amplitude_g in (0, 0.02, 0.04)
    ]


@pytest.fixture(scope="module")
def swings():
    """Three people who rest, and swing at 0.5, 1 and 2 Hz."""
    return Study(
        [
            recording(person, label, hz, amplitude_g, seconds=300)
            for person, hz in (("a", 0.5), ("b", 1), ("c", 2))
            for label, amplitude_g in (("swing", 0.5), ("rest", 0))
        ],
        SETTINGS,
    )


def test_a_saving_is_the_mean_of_peoples_own_with_its_t_interval(swings):
    saved = 100 * (1 - np.array([1, 2, 4]) / 2 / RATE_HZ)
    low, high = stats.t.interval(0.95, 2, saved.mean(), stats.sem(saved))
    found = claims.saving(swings.cohort)
    assert found.over == "3 participants" and high > 100
    assert [found.value, found.low, found.high] == pytest.approx([saved.mean(), low, 100], abs=0.3)


def test_the_saving_runs_straight_from_moving_to_still(swings):
    table = postures.extra_still(swings)
    expected = 100 - (100 - table["still_percent"]) * np.mean([1, 2, 4]) / RATE_HZ
    np.testing.assert_allclose(table["reduction_percent"], expected, atol=0.3)


@pytest.mark.parametrize("people", ["a", "abc"])
def test_at_the_papers_mix_still_and_moving_weigh_9_to_7(people):
    # Two peaks a cycle: swings at 1 and 2 Hz take 20% and 40% of the bytes, and rest none.
    recordings = [
        recording(person, label, hz, amplitude_g, seconds=300)
        for person in people
        for label, hz, amplitude_g in (("slow", 1, 0.5), ("fast", 2, 0.5), ("rest", 1, 0))
    ]
    study = Study([*recordings, recording("never still", "slow", 1, 0.5, seconds=300)], SETTINGS)
    found = claims.claim_p4(study.varied(Analysis("", {"mix": "paper"})))
    assert found.value == pytest.approx(100 - 7 / 16 * 30, abs=0.3)
    assert found.over == ("3 participants" if people == "abc" else "3 blocks of one person's time")
    assert claims.claim_p4(study).value == pytest.approx(100 - 60 / 3, abs=0.3)


def test_the_papers_mix_needs_both_kinds_of_activity():
    moving = [recording("a", "slow", 1, 0.5), recording("a", "fast", 2, 0.5)]
    with pytest.raises(NotComputable, match="a still and a moving activity"):
        claims.claim_p4(Study(moving, SETTINGS.changed({"mix": "paper"})))


def test_peaks_and_summaries_tie_where_their_bytes_do(swings):
    table = postures.extra_break_even(swings).set_index(["every_s", "sent"])
    # A swing has 140 peaks of 7 bytes a minute on average, and a summary has 10 bytes.
    row = table.loc[2.0, postures.AS_RECORDS]
    assert row["break_even_percent"] == pytest.approx(100 * (1 - 300 / 980), abs=0.5)
    assert np.isnan(table.loc[(0.5, postures.AS_RECORDS), "break_even_percent"])  # 1,200 > 980
    saved = rivals.extra_summaries(swings).set_index("claim").loc["P4", "value"]
    assert saved == pytest.approx(100 * (1 - 1200 / (7 * 60 * RATE_HZ)))


def test_the_advice_names_its_data_set_and_keeps_its_condition():
    recordings = [
        recording(person, label, 3, amplitude_g, noise_g=noise_g, dataset=dataset)
        for dataset in ("first", "second")
        for person in "abc"
        for label, amplitude_g, noise_g in (("shake", 0.5, 0.3), ("rest", 0, 0))
    ]
    study = Study(recordings, SETTINGS)
    share = postures.extra_break_even(study)["break_even_percent"][0]
    words = findings.advice(study, None)
    assert 0 < share < 100 and f"over {share:.0f}% of the day is spent still" in words
    assert "right in `first`" in words


def test_no_one_gives_more_of_an_activity_than_the_median_person():
    lengths = {"a": 20, "b": 30, "c": 200}
    study = Study([recording(one, "swing", 1, 0.5, s) for one, s in lengths.items()], SETTINGS)
    assert [one.duration_s for one in study.cohort.people.stretches] == [20, 30, 30]
    assert study.person.stretches[0].duration_s == 200


@pytest.mark.parametrize("people", ["a", "ab"])
def test_with_few_people_intervals_are_over_blocks_and_the_page_says_so(people):
    study = Study(alike(people), SETTINGS.changed({"kmeans_runs": 3}))
    for claim in (claims.claim_p1, claims.claim_p2, claims.claim_p4, claims.claim_p6):
        found = claim(study)
        assert found.low < found.value < found.high and found.over.startswith("3 blocks of")
    assert claims.claim_p1(study).over.endswith("and 3 k-means seeds")
    assert "fewer than three people" in findings.scope(study)


def test_two_people_give_p3_a_value_and_no_interval():
    found = claims.claim_p3(Study(alike("ab"), SETTINGS))
    assert np.isfinite(found.value) and np.isnan(found.low) and "3 participants" in found.needs


def test_someone_with_one_activity_is_left_out_and_named():
    study = Study([*alike("abc"), recording("d", "at 0", 1, 0)], SETTINGS)
    for claim in (claims.claim_p1, claims.claim_p2, claims.claim_p3, claims.claim_p4):
        assert claim(study).over == "3 participants"
    assert "some of the claims by: d." in findings.scope(study)


def test_an_analysis_that_shares_work_gives_what_a_run_of_its_own_does():
    paper, recordings = load_paper("peak_features"), alike("abc")
    study = Study([*alike("def", "first"), *recordings], SETTINGS)
    analyses = [Analysis("own")] + [
        Analysis("own", {name: option})
        for name, choice in paper.choices.items()
        for option in list(choice.options.values())[1:]
        if name != "mix"  # which reaches none of these claims
    ]
    reached = {name: choice.claims for name, choice in paper.choices.items()}
    for one in paper.ruled_out:
        analyses += [Analysis("own", {one.parameter: option}) for option in one.options.values()]
        reached[one.parameter] = one.claims
    functions = {key: getattr(claims, f"claim_{key.lower()}") for key in ("P1", "P2", "P3", "P6")}
    claims.claim_p1(study)
    rows = []
    for analysis, varied in zip(analyses, CHAPTER.vary(study, analyses), strict=True):
        alone = Study(recordings, SETTINGS.changed(analysis.changes))
        rows.append({key: claim(varied).value for key, claim in functions.items()})
        assert rows[-1] == {key: claim(alone).value for key, claim in functions.items()}
        moved = {key for key in functions if rows[-1][key] != rows[0][key]}
        for name in analysis.changes:
            assert moved and moved <= set(reached[name])


def test_the_rivals_differences_are_paired_over_people():
    study = Study(alike("abc"), SETTINGS)
    row = rivals.extra_rivals(study).set_index("method").loc["rival−paper"]
    rival, paper = rivals.summaries(study.cohort).recall(), study.cohort.own("F3").by_participant()
    expected = stats.ttest_rel(100 * rival, 100 * paper).confidence_interval()
    assert [row["recall_low"], row["recall_high"]] == pytest.approx(list(expected))


def test_summaries_are_not_recommended_where_peaks_are_smaller():
    resting = [recording(person, label, 1, 0) for person in "abc" for label in ("sit", "stand")]
    assert findings.advice(Study(resting, SETTINGS), None).startswith("Compare peaks")


def test_thinning_keeps_every_activity_in_training_and_the_test_whole():
    windows = pd.DataFrame({"participant": "a", "label": list("xxxxxxxyyy")})
    test = np.isin(np.arange(10), [0, 7, 8])
    ((train, tested),) = folds.thinned(windows, [(~test, test)], 4)
    assert np.flatnonzero(train).tolist() == [1, 5, 9] and tested is test
