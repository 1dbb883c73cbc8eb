import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from safetensors.numpy import save_file

from analysis.errors import UserError
from analysis.upsampling import Blend, makima, spline
from analysis.upsampling.method import blend_training
from analysis.upsampling.method.blend import Origin

ORIGIN = Origin(data=("tones",), rates_hz=(50, 50))


def tones(seed):
    random = np.random.default_rng(seed)
    turns = random.uniform(0.03, 0.12, (3, 4)) * np.arange(3001)[:, None, None]
    return np.sin(2 * np.pi * (turns + random.random((3, 4)))).sum(axis=2)


@pytest.fixture(scope="module")
def blend():
    lessons = blend_training.lessons([tones(0), tones(1)], seed=0)
    return Blend(blend_training.train((lessons, 150, 0)), ORIGIN)


def test_on_smooth_tones_it_learns_to_leave_makima_for_the_spline(blend):
    low, true = tones(2)[::2], tones(2)[1::2, :, None]
    ours, start = (np.abs(one - true).mean() for one in (blend.between(low), makima(low, 2)))
    assert ours < 0.5 * start


def test_an_untrained_blend_is_makima():
    untrained = blend_training.train((blend_training.lessons([tones(0)], 0), 0, 0))
    low = tones(1)[:99]
    np.testing.assert_array_equal(Blend(untrained, ORIGIN).between(low), makima(low, 2))


@settings(max_examples=40)
@given(st.integers(2, 80), st.integers(0, 999), st.sampled_from([0, 1e-3, 1, 1e4]))
def test_every_estimate_lies_between_makima_and_the_spline(blend, count, seed, size):
    random = np.random.default_rng(seed)
    low = 1 + size * random.standard_cauchy((count, 3)).round()
    ends, slack = np.sort([makima(low, 2), spline(low, 2)], axis=0), 1e-5 * np.abs(low).max()
    between = blend.between(low)
    assert ((ends[0] - slack <= between) & (between <= ends[1] + slack)).all()


def test_unit_level_sign_and_distant_samples_change_nothing(blend):
    low = tones(3)[:400] + np.random.default_rng(0).normal(0, 0.1, (400, 3))
    whole = blend.between(low)
    np.testing.assert_allclose(blend.between(5 - 9.8 * low), 5 - 9.8 * whole, atol=1e-3)
    np.testing.assert_allclose(blend.between(low[100:200])[16:-16], whole[116:183], atol=1e-5)


def test_a_stored_blend_is_the_same_and_a_cut_or_newer_one_is_refused(blend, tmp_path):
    path, low = tmp_path / "blend", tones(4)[:99]
    blend.save(path)
    assert Blend.load(path).origin == ORIGIN
    np.testing.assert_array_equal(Blend.load(path).between(low), blend.between(low))
    content = path.read_bytes()
    for length in range(0, len(content), 997):
        path.write_bytes(content[:length])
        with pytest.raises(UserError, match="damaged"):
            Blend.load(path)
    save_file(dict(blend.tensors), path, {"format_version": "9"})
    with pytest.raises(UserError, match="version 9"):
        Blend.load(path)
