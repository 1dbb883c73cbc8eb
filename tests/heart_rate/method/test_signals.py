import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from analysis.data.recording import ACC, Recording
from analysis.errors import NotComputable, UserError
from analysis.heart_rate.method import steps, terrain
from analysis.heart_rate.method.inputs import inputs_of, walk_of
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.replication.datasets import filled_cadence, objection, read_beltrame
from analysis.heart_rate.replication.simulate import Person, simulate_walk


def stepping(cadence_spm, rate_hz, seconds=60):
    phase = 2 * np.pi * cadence_spm / 60 * np.arange(seconds * rate_hz) / rate_hz
    return np.column_stack([1 + 0.3 * np.sin(phase), 0.1 * np.sin(phase / 2), 0 * phase])


def walk(rate_hz=1, **columns):
    return walk_of(Recording.regular("walk", rate_hz, columns), Windowing(), None)


@pytest.mark.parametrize("rate_hz", [20, 50, 238])
@pytest.mark.parametrize("cadence_spm", [60, 110, 170])
def test_known_steps_are_counted_in_any_orientation(cadence_spm, rate_hz):
    acc_g = Rotation.from_rotvec([1, 2, 0.5]).apply(stepping(cadence_spm, rate_hz))
    acc_g += np.random.default_rng(0).normal(0, 0.02, acc_g.shape)
    assert len(steps.find_steps(acc_g, rate_hz)) == pytest.approx(cadence_spm, abs=1)
    assert steps.periodic_cadence_spm(acc_g, rate_hz) == pytest.approx(cadence_spm, rel=0.03)


def test_standing_has_no_steps():
    assert not len(
        steps.find_steps(np.random.default_rng(0).normal([0, 0, 1], 0.01, (3000, 3)), 50)
    )


def test_the_simulators_steps_and_route_are_recovered():
    person = Person("1", 70, 120, 30, 0.75, 112)
    recording, true_steps = simulate_walk("p", person, "A", np.random.default_rng(1))
    assert len(steps.find_steps(recording.array(*ACC), 20)) == pytest.approx(true_steps, abs=3)
    found = walk_of(recording, Windowing(), None)
    assert inputs_of([found]) == ("gradient", "vertical_g", "horizontal_g")
    assert found.columns["gradient"].max() == pytest.approx(12 / 108, abs=0.02)


def test_the_amplitude_of_a_sine_is_two_over_pi_of_its_peak():
    found = dict(zip(steps.AMPLITUDES, steps.amplitudes(stepping(120, 200)), strict=True))
    wanted = [0.6 / np.pi, 0.2 / np.pi, 0]
    assert [found[k] for k in ("vertical_g", "horizontal_g", "z_g")] == pytest.approx(
        wanted, abs=1e-3
    )


def test_dead_reckoning_spreads_the_route_over_the_steps():
    acc_g = np.vstack([stepping(60, 50), stepping(120, 50)])  # 180 steps in 144 m
    found = walk(50, **dict(zip(ACC, acc_g.T, strict=True)), distance_m=np.linspace(0, 144, 6000))
    assert found.columns["time_s"] == pytest.approx(np.arange(24, 121, 12))
    assert found.columns["speed_mps"][[0, -1]] == pytest.approx([0.8, 1.6], rel=0.02)


def test_equations_2_and_4_hold_together():
    level_m, gradient = terrain.horizontal_and_gradient(np.array([13.0, 1.0]), np.array([5.0, 1.0]))
    assert level_m == pytest.approx([12, 1]) and gradient == pytest.approx([5 / 12, 0])


@pytest.mark.parametrize(
    ("columns", "source"),
    [
        ({"cadence_spm": np.full(60, 120.0)}, "cadence"),
        ({"speed_mps": np.full(60, 1.4)}, "recorded speed"),
        ({"distance_m": 1.4 * np.arange(60)}, "recorded distance"),
    ],
)
def test_speed_comes_from_what_there_is_and_is_named(columns, source):
    found = walk(**columns)
    assert found.columns["speed_mps"] == pytest.approx([1.4] * 4)
    assert found.speed_from.startswith(source) and inputs_of([found]) == ("speed_mps",)


def test_a_stop_has_no_gradient_however_the_altimeter_drifts():
    found = walk(speed_mps=np.repeat([1.0, 0, 1], 72), elevation_m=0.05 * np.arange(216))
    assert (found.columns["gradient"][6:11] == 0).all()
    assert "Windows at a stop: 5." in found.notes


def test_dropouts_are_left_out_of_the_means_and_counted():
    bpm = np.r_[np.zeros(12), np.full(60, 90.0), np.full(24, 255.0), np.full(36, 90.0)]
    found = walk(speed_mps=np.ones(132), heart_rate_bpm=bpm)
    assert found.start_bpm == 90 and set(np.nan_to_num(found.measured_bpm)) == {0, 90}
    assert found.notes == (
        "Begun at the first heart rate, 12 s in.",
        "Windows without heart rate: 3.",
    )


def test_no_window_spans_a_gap():
    whole = Recording.regular("walk", 1, {"speed_mps": np.ones(200)})
    found = walk_of(Recording("walk", whole.samples.drop(range(48, 148)), 1), Windowing(), None)
    assert list(found.columns["time_s"]) == [24, 36, 48, 172, 184, 196]
    assert list(found.columns["pause_s"]) == [0, 0, 0, 100, 0, 0]
    assert found.notes == (
        "Gaps, taken for standing still: 1, of 100 s in all. They cost 9 of 15 windows.",
    )


@pytest.mark.parametrize("as_rows", [True, False], ids=["lost rows", "lost values"])
def test_a_lost_sample_is_no_stop(as_rows):
    whole = Recording.regular("walk", 100, dict(zip(ACC, stepping(110, 100, 300).T, strict=True)))
    lost, samples = np.arange(600, 30_000, 1200), whole.samples.copy()
    samples.loc[lost, "acc_y_g"] = np.nan
    samples = samples.drop(lost) if as_rows else samples
    found, wanted = (
        walk_of(one, Windowing(), None) for one in (Recording("walk", samples, 100), whole)
    )
    assert found.notes == ("Short gaps, bridged: 25.",) and len(found.columns["time_s"]) == 24
    for name, values in wanted.columns.items():
        assert found.columns[name] == pytest.approx(values, abs=1e-3)


def test_a_bridged_gap_gets_its_distance_and_no_heart_rate():
    columns = {"distance_m": 1.5 * np.arange(120), "heart_rate_bpm": np.full(120, 90)}
    samples = Recording.regular("walk", 1, columns).samples.drop(range(48, 72))
    found = walk_of(Recording("walk", samples, 1), Windowing(), None)
    assert found.columns["speed_mps"] == pytest.approx([1.5] * 9)
    assert list(np.flatnonzero(np.isnan(found.measured_bpm))) == [3, 4, 5]


def test_noisy_elevation_is_damped_and_named():
    noise_m = np.random.default_rng(0).normal(0, 3, 2000)
    noisy = walk(speed_mps=np.full(2000, 1.3), elevation_m=noise_m)
    assert noisy.columns["gradient"].std() < 0.3 * 3 * np.sqrt(2) / (24 * 1.3)
    assert "smoothing_m" in noisy.notes[0]
    assert not walk(speed_mps=np.full(2000, 1.3), elevation_m=0.1 * np.arange(2000)).notes


def test_what_cannot_be_used_is_named():
    with pytest.raises(NotComputable, match="at least 24 s"):
        walk(speed_mps=np.ones(23))
    assert "10 Hz" in objection(Recording.regular("x", 5, dict.fromkeys(ACC, np.ones(500))))
    stated = Recording.regular("x", 1, {"speed_mps": np.ones(30)}, meta={"resting_bpm": "low"})
    with pytest.raises(UserError, match="from 25 to 150"):
        walk_of(stated, Windowing(), None)


def test_only_a_zero_cadence_in_movement_is_filled():
    amplitude_g = np.array([0.1, 0.2, 0.4, 0.01])
    cadence, filled = filled_cadence(np.array([80.0, 0, 120, 0]), amplitude_g, np.ones(4, bool))
    assert cadence == pytest.approx([80, 100, 120, 0]) and list(filled) == [0, 1, 0, 0]


def test_beltrame_gives_two_walks_a_person(public_data):
    recordings = read_beltrame(public_data("beltrame"))
    assert len(recordings) == 32 and len({one.participant for one in recordings}) == 16
    assert all(1090 <= one.duration_s <= 1200 for one in recordings)
