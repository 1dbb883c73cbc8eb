from dataclasses import replace

import numpy as np
import pytest

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable
from analysis.upsampling.chapter import CHAPTER
from analysis.upsampling.method.inputs import thin
from analysis.upsampling.method.parameters import Motion
from analysis.upsampling.replication.datasets import COPY
from analysis.upsampling.replication.derived import as_read, low_pass
from analysis.upsampling.replication.study import Study


def recording(values, name="one", **meta):
    return Recording.regular(name, 200, dict.fromkeys(ACC, values), meta=meta)


def tone(hz):
    return recording(np.sin(2 * np.pi * hz * np.arange(2000) / 200))


def size(one):
    return np.sqrt(2) * one.array(ACC[0])[len(one) // 2 :].std()


def test_the_low_pass_is_causal_starts_settled_and_halves_the_power_at_its_bandwidth():
    (step,) = low_pass(recording(np.repeat([1.0, 2.0], 100)), 20)
    np.testing.assert_allclose(step.array(*ACC)[:100], 1)
    assert size(*low_pass(tone(20), 20)) == pytest.approx(0.5**0.5)
    with pytest.raises(NotComputable, match="more than 200 Hz"):
        low_pass(tone(20), 100)


def test_the_low_pass_acts_before_samples_are_dropped():
    fast = tone(95)  # at 100 Hz it looks like 5 Hz, which the filter would pass
    copy = replace(fast, meta={COPY: "yes"})
    (filtered,) = as_read([thin(fast, 2)], [copy], Motion(bandwidth_hz=20))
    assert (filtered.rate_hz, filtered.meta) == (100, {}) and size(filtered) < 0.01


def test_impacts_cannot_be_left_out_where_none_is_labelled():
    with pytest.raises(NotComputable, match="clap"):
        as_read([tone(5)], [], Motion(movements="without_impacts"))


def test_slower_networks_train_on_every_offset_and_on_nothing_of_the_test_session():
    recordings = [
        recording(1000.0 * n + np.arange(800), f"r{n}", category="vibration", session=str(n % 3))
        for n in range(9)
    ]
    study = Study(recordings, CHAPTER.settings(profile="full"))

    def values(stretches):
        return sorted(value for one in stretches for value in one.array(ACC[0])[:, 0])

    assert study.halved(2).corpus.rate_hz == 50
    for fast, slow in zip(study.vibration.folds, study.halved(2).folds, strict=True):
        assert values(slow.taught) == values(fast.train)
        assert values(slow.test) == values(fast.test)[::4]
