"""What the host knows of a window, by where its stream began."""

import numpy as np
import pytest

from analysis.peak_features.method.inputs import Signal, Stretch
from analysis.peak_features.method.parameters import Method
from analysis.peak_features.method.windows import MEAN, PEAK_MEAN, VARIANCE
from analysis.peak_features.replication import baselines, folds
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.streams import MIXED

RATE_HZ, STEP_G = 20, 1 / 64


def corpus_of(signals, method=Method(), **fields):  # noqa: B008
    stretches = [
        Stretch("me", str(label), {"hip": Signal(np.tile(x[:, None], 3), RATE_HZ)})
        for label, x in enumerate(signals)
    ]
    return Corpus("own", stretches, method, blocks=5, **fields)


def test_no_held_mean_crosses_from_a_test_block_to_training():
    # A tilt too slow for a peak, so each held mean names the time at which it was taken.
    tilt = np.linspace(0, 1.5, 60 * RATE_HZ)
    for start, crossing in (("block", 0), ("recording", 1)):
        corpus = corpus_of([tilt], stream_start=start)
        held = corpus.describe()[:, 0, PEAK_MEAN]
        for train, test in folds.blocked_folds(corpus.windows, 5):
            assert len(set(held[train]) & set(held[test])) == crossing


def test_each_block_opens_with_its_own_first_sample_and_keeps_its_peaks():
    tilt = np.linspace(0, 1.5, 60 * RATE_HZ)
    swing = np.sin(np.arange(60 * RATE_HZ) / 3)
    corpus = corpus_of([tilt, swing], stream_start="block")
    described, still = corpus.describe(), corpus.windows["label"] == "0"
    opened_s = corpus.windows[still].groupby("block")["start_s"].transform("min")
    first_g = tilt[(opened_s * RATE_HZ).astype(int)]
    np.testing.assert_allclose(described[still, 0, PEAK_MEAN], first_g, atol=STEP_G / 2)
    assert np.array_equal(described[~still], corpus_of([tilt, swing]).describe()[~still])


@pytest.mark.parametrize(
    ("start", "method", "held_g"),
    [
        ("recording", "paper", [0.5, 1.5]),
        ("none", "paper", [0, 0]),
        ("none", "drift", [0.5, 1.5]),
        ("joined", "paper", [0.5, 0.5 + 1 / 40]),  # the apex is the step's first sample
        ("joined", "drift", [0.5, 1.5]),
    ],
)
def test_the_mean_that_is_held_at_the_end_of_two_postures(start, method, held_g):
    corpus = corpus_of(np.repeat([[0.5], [1.5]], 400, 1), Method(method=method), stream_start=start)
    last = corpus.windows.groupby("label").tail(1).index
    np.testing.assert_allclose(corpus.describe()[last, 0, PEAK_MEAN], held_g, atol=STEP_G / 2)


def test_in_a_mixed_order_a_posture_is_entered_from_different_ones():
    corpus = corpus_of(np.repeat([[-1.0], [0], [0.5], [1]], 1000, 1), stream_start=MIXED)
    ends = corpus.windows.groupby(["label", "block"]).tail(1)
    described = corpus.describe()[ends.index, 0]
    assert ends.assign(held=described[:, PEAK_MEAN]).groupby("label")["held"].nunique().min() > 1
    assert described[:, MEAN].tolist() == np.repeat([-1, 0, 0.5, 1], 5).tolist()


def test_a_summary_is_held_until_the_next_and_costs_ten_bytes():
    x = np.repeat(np.arange(30) / 16, RATE_HZ) + np.tile([0.25, -0.25], 15 * RATE_HZ)
    corpus = corpus_of([x], summary_s=2.0)
    known, true = corpus.describe()[:, 0], corpus_of([x]).describe()[:, 0]
    latest = np.arange(len(true)) // 4 * 4
    np.testing.assert_allclose(known[:, MEAN], true[latest, MEAN], atol=STEP_G / 2)
    np.testing.assert_allclose(known[:, VARIANCE], 0.25**2)
    assert baselines.bytes_per_min(corpus, baselines.raw_summaries).tolist() == [300]


def test_the_filter_removes_what_skipping_samples_would_alias():
    tone = 1 + np.cos(2 * np.pi * 10 * np.arange(1000) / 100)[:, None]
    skipped, filtered = (Signal(tone, 100).near(10, one).samples_g for one in (False, True))
    np.testing.assert_allclose(skipped, 2)
    np.testing.assert_allclose(filtered[10:-10], 1, atol=0.01)
    assert filtered.shape == skipped.shape
