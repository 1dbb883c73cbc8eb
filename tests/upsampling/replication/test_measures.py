"""Interpolation, errors and features, against values worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import spectrogram

from analysis.upsampling.method import features
from analysis.upsampling.method.interpolation import interleave, linear, sinc, spline
from analysis.upsampling.method.parameters import Recognition, Spectra
from analysis.upsampling.replication import metrics
from analysis.upsampling.replication.claims import regained
from analysis.upsampling.replication.recognition import macro_scores, tallies
from analysis.upsampling.replication.scoring import gains, pooled


def tone(frequency_hz, count=400, rate_hz=100):
    return np.sin(2 * np.pi * frequency_hz * np.arange(count)[:, None] / rate_hz)


def test_linear_interpolation_by_hand():
    low = np.array([[0.0], [4], [0]])
    assert interleave(low, linear(low, 2)).ravel().tolist() == [0, 2, 4, 2, 0]
    assert interleave(low, linear(low, 4)).ravel().tolist() == [0, 1, 2, 3, 4, 3, 2, 1, 0]


def test_the_spline_restores_a_cubic_and_the_sinc_a_tone_below_the_limit():
    cubic = (np.arange(21.0)[:, None] - 7) ** 3
    np.testing.assert_allclose(interleave(cubic[::2], spline(cubic[::2], 2)), cubic, atol=1e-9)
    high = tone(18, 401)
    assert np.abs(interleave(high[::2], sinc(high[::2], 2)) - high)[32:-32].max() < 0.005


def test_mae_counts_only_the_estimated_samples():
    true = np.array([[0.0, 0], [3, 1], [2, 0], [0, -2], [0, 0]])
    restored = interleave(true[::2], linear(true[::2], 2))  # estimates (1, 0) twice
    assert metrics.absolute_errors(true, restored, 2).tolist() == [(2 + 1) / 2, (1 + 2) / 2]


def test_lsd_of_a_scaled_signal_is_its_gain_in_decibels():
    noise = np.random.default_rng(0).normal(size=(200, 2))
    distortions = metrics.spectral_distortions(
        noise, noise * [10, 0.01], 100, Spectra(floor_db=-300)
    )
    np.testing.assert_allclose(distortions, [(20 + 40) / 2] * 5)


def test_lsd_of_one_frame_by_hand():
    # At 4 Hz the window is (0, ½, 1, ½), and the densities are 2/3, 1/3, 0 for a constant 1, and
    # 1/6, 1/3, 1/6 for the impulse. The floor lifts the 0 to 1/100.
    constant, impulse = np.ones((4, 1)), np.array([[0.0], [0], [1], [0]])
    found = metrics.spectral_distortions(constant, impulse, 4, Spectra(frame_s=1, floor_db=-20))
    differences_db = 10 * np.log10([4, 1, 6 / 100])
    np.testing.assert_allclose(found, [np.sqrt(np.mean(differences_db**2))])


def test_power_spectra_agree_with_scipy():
    noise = np.random.default_rng(0).normal(size=300)
    *_, expected = spectrogram(noise, 100, "hann", 64, 32, detrend=False)
    np.testing.assert_allclose(metrics.power_spectra(noise[:, None], 100, 64)[:, 0], expected.T)


def test_the_aliased_share_is_the_power_above_half_the_low_rate():
    signal = 5 + tone(5) + 2 * tone(15) + tone(40)
    assert metrics.aliased_share(signal, 2) == pytest.approx(1 / 6, abs=1e-3)
    assert metrics.aliased_share(signal, 4) == pytest.approx(5 / 6, abs=1e-3)


def test_errors_are_pooled_by_sample_and_not_by_block():
    blocks = pd.DataFrame(
        [("linear", 10, 1), ("linear", 6, 3), ("proposed", 1, 1), ("proposed", 3, 3)],
        columns=["method", "error", "samples"],
    ).assign(sensor="acc")
    mae = pooled(blocks, "sensor")
    assert mae.loc["acc"].to_dict() == {"linear": 4, "proposed": 1}
    assert gains(mae).loc["acc", "proposed"] == 75


def test_the_six_statistics_by_hand():
    assert features.statistics(np.array([1.0, 5, 1, 5])).tolist() == [3, 12, 5, 1, 4, 2]


def test_loudness_moves_only_the_first_cepstral_coefficient():
    noise = np.random.default_rng(0).normal(size=128)
    change = features.mfcc(10 * noise, 200, Recognition()) - features.mfcc(
        noise, 200, Recognition()
    )
    np.testing.assert_allclose(change, [np.log(100) * np.sqrt(20)] + [0] * 12, atol=1e-9)


def test_macro_scores_and_the_regained_gap_by_hand():
    def counts(predicted):
        return tallies(pd.DataFrame({"label": [*"aabb"], "predicted": [*predicted]}), ["a", "b"])

    f_measure = (2 / 3 + 4 / 5) / 2
    assert macro_scores(counts("abbb")) == pytest.approx(((1 + 2 / 3) / 2, 0.75, f_measure))
    units = np.array([[counts("abab"), counts("abbb"), counts("aabb")]])
    assert regained(units) == pytest.approx(100 * (f_measure - 0.5) / 0.5)


def test_the_floor_of_rest_is_the_density_of_the_noise_in_the_still_part():
    noise = np.random.default_rng(0).normal(0, 0.01, (20_000, 3))
    noise[4000:] *= 100
    # The median of an exponentially distributed density is ln 2 times its mean, variance / 50 Hz.
    expected_db = 10 * np.log10(np.log(2) * 0.01**2 / 50)
    found_db = metrics.floor_db([noise], 100, Spectra(floor_db="rest"))
    assert found_db == pytest.approx(expected_db, abs=0.6)
