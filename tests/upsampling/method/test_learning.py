"""The networks, their training and its cache."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from analysis.data.recording import ACC, Recording
from analysis.errors import UserError
from analysis.upsampling.method import inference, networks, training
from analysis.upsampling.method.cache import cached_map
from analysis.upsampling.method.interpolation import INTERPOLATORS, interleave
from analysis.upsampling.method.model import Upsampler
from analysis.upsampling.method.parameters import Training

CALLS = []


def hum(seed, count=1201):
    """A tone of 70 Hz at 200 Hz. Every second sample of it looks like one of 30 Hz."""
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, 3)
    return np.sin(2 * np.pi * 70.3 * np.arange(count)[:, None] / 200 + phases)


def recording(signal):
    return Recording.regular("hum", 200, dict(zip(ACC, signal.T, strict=True)))


def job(method="single", **changes):
    usual = training.Job(method, 0, 2, (hum(0),), (hum(1, 80),), Training(steps=3, batch_size=8), 0)
    return replace(usual, **changes)


def weights(result):
    return np.concatenate([v.ravel() for k, v in result.items() if k not in ("curve", "cpu_s")])


@pytest.mark.parametrize("method", ["proposed", "compact", "fitted"])
def test_an_aliased_tone_is_learned_that_no_interpolation_recovers(method):
    lessons = tuple(hum(seed, 200) for seed in range(10, 40))
    tensors = training.train(job(method, train=lessons, training=Training(steps=80, batch_size=32)))
    model = inference.Network(method, ACC, 0, 2, tensors).model()
    true = hum(2)
    low = true[::2]

    def error(missing):
        return np.abs(interleave(low[:, :1], missing[:, :1]) - true[:, :1])[33:-33:2].mean()

    assert min(error(between(low, 2)) for between in INTERPOLATORS.values()) > 0.9
    assert error(inference.estimate(model, low)) < 0.2


def test_the_network_has_the_papers_layers():
    def block(inputs, filters, kernel):  # three convolutions with biases, and a normalisation
        return kernel * filters * (inputs + 2 * filters) + 3 * filters + 2 * filters

    expected = block(3, 32, 7) + block(3, 32, 3) + block(32, 64, 3) + block(64, 128, 3)
    expected += 32 * 16 + 128 * 4 + 1
    model = networks.build("proposed", 0, 2)
    assert sum(values.numel() for values in model.parameters()) == expected


@pytest.mark.parametrize("method", ["proposed", "single", "dense", "compact"])
def test_an_estimate_depends_on_its_own_window_only(method):
    torch.manual_seed(0)
    model = networks.build(method, 0, 2)
    low = torch.randn(1, 80, 3, requires_grad=True)
    model(low)[0, 20, 0, 0].backward()
    used = low.grad[0] != 0
    assert used.any(dim=1).nonzero().ravel().tolist() == list(range(20, 52))
    assert used.any(dim=0).tolist() == [True, method != "single", method != "single"]


def test_examples_pair_a_window_with_its_middle_and_never_span_two_stretches():
    counting = np.arange(70.0)[:, None].repeat(3, axis=1)
    examples = training.Examples((counting, 1000 + counting), factor=2)
    low, true = examples.at(examples.starts)
    assert len(low) == 2 * (70 - 62) and (low.diff(dim=1) == 2).all()
    assert (true[:, 0, :, 0] == low[:, 15] + 1).all()


def test_the_seed_decides_the_weights_and_the_validation_data_do_not():
    first = weights(training.train(job()))
    np.testing.assert_array_equal(weights(training.train(job(validation=(9 * hum(5, 80),)))), first)
    assert not np.array_equal(weights(training.train(job(seed=1))), first)


def test_fourfold_upsampling_puts_three_samples_in_order():
    true = hum(0)
    restored = Upsampler.fit([recording(true)], "fitted", factor=4).transform(true[::4], 50)
    np.testing.assert_allclose(restored[64:-64], true[64:-64], atol=1e-3)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"method": "cubic"}, "another method"),
        ({"factor": 1}, "another factor"),
        ({"training": Training(device="abacus")}, "cannot use the device"),
    ],
)
def test_a_bad_choice_is_refused(choice, message):
    with pytest.raises(UserError, match=message):
        Upsampler.fit([recording(hum(0))], **choice)


def square(number):
    CALLS.append(number)
    if number < 0:
        raise UserError("interrupted")
    return {"square": np.array([number**2])}


def test_an_interrupted_run_resumes_and_a_damaged_result_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("COMPENDIUM_CACHE_DIR", str(tmp_path))

    def computed(numbers, code=networks):
        CALLS.clear()
        results = cached_map(square, numbers, [code], "Squaring")
        assert [one["square"][0] for one in results] == [number**2 for number in numbers]
        return CALLS

    with pytest.raises(UserError, match="interrupted"):
        computed([1, 2, -3])
    assert computed([1, 2, 3]) == [3]
    next(tmp_path.rglob("*.safetensors")).write_bytes(b"half")
    assert len(computed([1, 2, 3])) == 1
    assert computed([1, 2, 3], code=training) == [1, 2, 3]
