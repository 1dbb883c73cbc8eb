"""Nothing of a test unit may reach training, validation or scaling."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable, UserError
from analysis.upsampling.chapter import CHAPTER
from analysis.upsampling.method.inputs import gather
from analysis.upsampling.replication.folds import split
from analysis.upsampling.replication.study import Study


def numbered(number, count=700, rate_hz=100, **details):
    """A recording in which every sample has a value of its own."""
    values = 10_000.0 * number + np.arange(count)
    return Recording.regular(f"r{number}", rate_hz, dict.fromkeys(ACC, values), **details)


def values_of(stretches):
    return [value for one in stretches for value in one.array(ACC[0])[:, 0]]


@pytest.mark.parametrize(
    ("unit", "recordings"),
    [
        ("participants", [numbered(n, participant=f"p{n % 6}") for n in range(12)]),
        ("participants", [numbered(n, participant=f"p{n}") for n in range(2)]),
        ("sessions", [numbered(n, meta={"session": f"s{n % 3}"}) for n in range(6)]),
        ("recordings", [numbered(n, participant="me") for n in range(3)]),
        ("blocks of time", [numbered(0, count=3000)]),
    ],
)
def test_folds_share_no_sample_and_test_each_once(unit, recordings):
    left_out, folds = split(recordings, 5)
    everything = sorted(values_of(recordings))
    assert left_out == unit
    assert sorted(values_of([one for fold in folds for one in fold.test])) == everything
    for fold in folds:
        assert fold.train and fold.validation
        assert sorted(values_of([*fold.train, *fold.validation, *fold.test])) == everything
        if unit == "participants":
            seen = {one.participant for one in [*fold.train, *fold.validation]}
            assert seen.isdisjoint(one.participant for one in fold.test)


def test_a_test_persons_samples_change_no_weight_scaling_or_learning_curve():
    def trained(changed):
        random, recordings = np.random.default_rng(0), []
        for person in "abc":
            signal = random.normal(size=(3, 300)) * (50 if person == changed else 1)
            columns = dict(zip(ACC, signal, strict=True))
            recordings.append(Recording.regular(person, 100, columns, participant=person))
        data = Study(recordings, CHAPTER.settings({"steps": 2, "batch_size": 8})).motion
        assert {one.participant for one in data.test} == {"a"}
        return [
            values.tobytes()
            for some in data.networks.values()
            for network in some
            for name, values in sorted(network.tensors.items())
            if name != "cpu_s"
        ]

    assert trained("nobody") == trained("a") != trained("b")


def test_stretches_end_at_gaps_and_short_ones_are_counted():
    whole = numbered(0, count=1000)
    broken = replace(whole, samples=whole.samples.drop(index=[*range(400, 420), 949]))
    corpus = gather([broken])
    assert [len(one) for one in corpus.stretches] == [400, 529]
    assert corpus.left_out_s == pytest.approx(0.5)


def test_mixed_rates_are_refused_unless_thinned_to_one():
    recordings = [numbered(0, rate_hz=200), numbered(1, rate_hz=100)]
    with pytest.raises(UserError, match="One model needs one rate"):
        gather(recordings)
    assert [len(one) for one in gather(recordings, 100).stretches] == [350, 700]
    with pytest.raises(UserError, match="nearest high_rate_hz"):
        gather(recordings, 80)


def test_too_little_data_says_what_it_needs():
    with pytest.raises(NotComputable, match="512 samples"):
        split([numbered(0, count=400)], 5)
