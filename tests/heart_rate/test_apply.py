"""`apply` with a small model of simulated people, and with a folder of earlier walks."""

import gzip
import json
import shutil
import zipfile
from dataclasses import replace
from hashlib import sha256

import numpy as np
import pandas as pd
import pytest

from analysis.chapter import Application
from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.heart_rate.chapter import CHAPTER
from analysis.heart_rate.method import support
from analysis.heart_rate.method.parameters import Walker
from analysis.heart_rate.page import overview
from analysis.heart_rate.replication.personal_simulate import simulate_hiker
from analysis.heart_rate.replication.simulate import Person, simulate_walk
from analysis.heart_rate.replication.study import Study
from analysis.pipeline.apply import apply_chapter
from analysis.report import traces

METHODS = ["paper", "lags", "slopes"]


@pytest.fixture(scope="module")
def recordings():
    random = np.random.default_rng(0)
    people = [Person(name, 80 - 6 * int(name), 120, 30, 0.7, 112) for name in "123"]
    return [simulate_walk(one.category, one, way, random)[0] for one in people for way in "ABD"]


@pytest.fixture(scope="module")
def saved(recordings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    Study(recordings, CHAPTER.settings({"fit": "table_4"})).save_model(folder)
    return folder


@pytest.fixture(scope="module")
def hikes():
    return simulate_hiker(np.random.default_rng(0), 5, 2400)


@pytest.fixture
def apply(saved, tmp_path, monkeypatch):
    """Gives all that is said, and both tables as one. Nothing is drawn."""
    monkeypatch.setattr(traces, "write_picture", lambda *_: None)

    def run(recording, model=saved, **values):
        job = Application(recording, CHAPTER.settings(values), frozenset(values), model, tmp_path)
        words = " ".join([*CHAPTER.apply(job), *job.cautions, *job.background])
        rates, windows = (pd.read_csv(tmp_path / one) for one in ("heart_rate.csv", "windows.csv"))
        assert list(rates.columns) == ["time_s", "predicted_bpm", "borg", "advice"]
        return words, rates.merge(windows)

    return run


@pytest.fixture
def folder(tmp_path):
    (path := tmp_path / "walks").mkdir()
    return path


def route(length_m, rise_m):
    points = pd.DataFrame({"distance_m": [0, length_m], "elevation_m": [0, rise_m]})
    return Recording("route", points, np.nan)


def changed(recording, **columns):
    return replace(recording, samples=recording.samples.assign(**columns))


def gpx(hike, day, sport="hiking", every=4, faster=1):
    rows = hike.samples[::every]
    stamps = pd.Timestamp("2024-05-01") + pd.to_timedelta(rows["time_s"] + 86_400 * day, unit="s")
    points = "".join(
        f'<trkpt lat="{faster * row.distance_m / 111_195:.7f}" lon="9"><ele>{row.elevation_m}</ele>'
        f"<time>{stamp.isoformat()}Z</time><extensions><hr>{np.nan_to_num(row.heart_rate_bpm)}</hr>"
        "</extensions></trkpt>"
        for stamp, row in zip(stamps, rows.itertuples(), strict=True)
    )
    return f"<gpx><trk><type>{sport}</type><trkseg>{points}</trkseg></trk></gpx>".encode()


def fill(folder, walks):
    for walk in walks:
        walk.samples.to_csv(folder / f"{walk.name}.csv", index=False)
    return str(folder)


@pytest.mark.parametrize("method", METHODS)
def test_apply_never_reads_heart_rate(apply, recordings, method):
    samples = recordings[0].samples
    late = samples.assign(heart_rate_bpm=np.where(samples["time_s"] < 60, np.nan, 180))
    versions = (samples, late, samples.drop(columns="heart_rate_bpm"))
    results = [apply(replace(recordings[0], samples=one), method=method) for one in versions]
    assert all(words == results[0][0] and table.equals(results[0][1]) for words, table in results)


@pytest.mark.parametrize("method", METHODS)
def test_calibration_reads_the_first_seconds_and_no_later(apply, recordings, method):
    def run(before_bpm, after_bpm, **values):
        bpm = np.where(recordings[0].time_s < 180, before_bpm, after_bpm)
        recording = changed(recordings[0], heart_rate_bpm=bpm)
        return apply(recording, method=method, calibrate_s=180, **values)

    words, table = run(100, 100)
    assert table["predicted_bpm"][table["time_s"] <= 180].mean() == pytest.approx(100, abs=0.05)
    for other_words, other in (run(100, 170), run(100, np.nan)):
        assert other_words == words and other.equals(table)
    words, higher = run(160, 100, resting_bpm=50)
    np.testing.assert_allclose(higher["predicted_bpm"], table["predicted_bpm"] + 60, atol=0.11)
    assert "That is a lot" in words


def test_an_earlier_walk_sets_the_level_of_a_planned_route(apply, tmp_path):
    earlier = pd.DataFrame({"time_s": range(481), "speed_mps": 1.25, "heart_rate_bpm": 123})
    earlier.assign(elevation_m=0).to_csv(path := tmp_path / "earlier.csv", index=False)
    table = apply(route(600, 0), method="slopes", pace_mps=1.25, earlier_walk=str(path))[1]
    assert table["predicted_bpm"].mean() == pytest.approx(123, abs=0.05)
    earlier.drop(columns="heart_rate_bpm").to_csv(path, index=False)
    with pytest.raises(UserError, match="Give a walk with heart rate"):
        apply(route(600, 0), earlier_walk=str(path))


def test_a_preview_starts_at_rest_and_a_hill_loads_more(apply):
    words, level = apply(route(600, 0), resting_bpm=60, pace_mps=1.25)
    assert (level["predicted_bpm"][0], level["time_s"].max()) == (60, 480)
    assert "outside" not in words
    hill = apply(route(600, 50), resting_bpm=60, pace_mps=1.25)[1]
    assert hill["predicted_bpm"].iloc[-1] > level["predicted_bpm"].iloc[-1] + 10
    np.testing.assert_allclose(hill["borg"], (hill["predicted_bpm"] / 10).clip(6), atol=0.06)
    words, steep = apply(route(600, 240))
    assert "outside what the model saw: gradient" in words and "No resting rate" in words
    assert set(steep["advice"]) == {"no advice"}


def test_advice_by_hand():
    settled, too_hard = np.array([100, 120, 140] * 2), np.repeat([False, True], 3)
    wanted = ["speed up", "keep pace", "slow down", "no advice", "no advice", "slow down"]
    assert list(support.advice(settled, too_hard, Walker())) == wanted


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("speed_mps", "rise_mps"), [(8, 0.3), (4.4, 1), (1, 0.7), (1, -30)])
def test_no_prediction_leaves_the_range_of_a_heart(apply, method, speed_mps, rise_mps):
    columns = {"speed_mps": np.full(900, speed_mps), "elevation_m": rise_mps * np.arange(900)}
    words, table = apply(Recording.regular("x", 1, columns), method=method, resting_bpm=150)
    assert table[["predicted_bpm", "settled_bpm"]].stack().between(30, 210).all()
    assert ("No prediction" in words) == table["no_walk"].all() == (speed_mps == 8 or rise_mps < 0)


@pytest.mark.parametrize(
    ("recording", "values", "message"),
    [
        (route(20, 0), {}, "at least 24 s"),
        (route(-500, 0), {}, "in order of distance"),
        (route(1e9, 0), {}, "over a week"),
        (route(500, 0), {"calibrate_s": 180}, "none in its first 180 s"),
        (route(500, 0), {"calibrate_s": 60, "earlier_walk": "a.csv"}, "not both"),
        (route(500, 0), {"earlier_walk": "missing.csv"}, "missing.csv"),
        (route(500, 0), {"earlier_walk": "missing.zip"}, "missing.zip"),
        (route(500, 0), {"starting_rate": "first_window"}, "is for `compendium run`"),
        (route(500, 0), {"resting_minutes": "lowest"}, "is for `compendium run`"),
        (route(500, 0), {"category": "fit"}, "no category 'fit'"),
        (route(500, 0), {"equation": "running"}, "trained with equation = walking"),
        (route(500, 0), {"target_low_bpm": 150}, "under target_high_bpm"),
    ],
)
def test_apply_names_a_mistake(apply, recording, values, message):
    with pytest.raises(UserError, match=message):
        apply(recording, **values)


def test_an_export_is_sorted_out_and_each_file_is_accounted_for(hikes, folder, tmp_path):
    time_s = hikes[0].time_s
    files = {
        "a.gpx": (gpx(hikes[0], 0), ""),
        "2024/may/b.GPX.gz": (gzip.compress(gpx(hikes[1], 1, "running", every=9)), ""),
        "c.gpx": (gpx(hikes[2], 2, ""), ""),
        "copy_of_a.gpx": (gpx(hikes[0], 0, every=3), "the same walk"),
        "today.gpx": (gpx(hikes[4], 4), "being predicted"),
        "ride.gpx": (gpx(hikes[3], 5, "cycling"), "a ride"),
        "unnamed_ride.gpx": (gpx(hikes[3], 6, "", faster=7), "too fast"),
        "swim.gpx": (gpx(hikes[3], 7, "swimming"), "a swim"),
        "run.gpx": (gpx(hikes[3], 8, "running", faster=3), "a run"),
        "no_strap.gpx": (gpx(changed(hikes[0], heart_rate_bpm=0), 9), "heart rate"),
        "stuck.gpx": (gpx(changed(hikes[0], heart_rate_bpm=72), 10), "never changes"),
        "brief.gpx": (gpx(changed(hikes[0], heart_rate_bpm=90 * (time_s < 99)), 11), "under 3 min"),
        "cut.gpx.gz": (gzip.compress(gpx(hikes[0], 12))[:500], "cannot be read"),
        "plan.csv": (b"distance_m,elevation_m\n0,0\n500,20\n", "no times"),
        "media/summit.jpg": (b"\xff\xd8", "no recording"),
    }
    for name, (content, _) in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    out, values = tmp_path / "out", {"earlier_walk": str(folder)}
    lines = apply_chapter("heart_rate", folder / "today.gpx", out, None, values)

    listed = pd.read_csv(out / "earlier_walks.csv").fillna({"reason": ""}).set_index("file")
    for name, (_, reason) in files.items():
        assert reason in listed["reason"][name] and listed["used"][name] == (not reason)
        assert (f" {name}" in lines[3]) == bool(reason)
    ours, flat = listed[["mae_bpm", "flat_line_mae_bpm"]].mean()
    assert ours < flat and "Learnt from 3 earlier walks" in lines[2] and "as good" not in str(lines)
    assert lines[0].startswith("Over ") and (out / "overview.png").read_bytes()[1:4] == b"PNG"
    record = json.loads((out / "run.json").read_text())
    assert "ridge regression" in str(record["background"])
    used = {name: sha256(content).hexdigest() for name, (content, why) in files.items() if not why}
    assert record["further_checksums"] == used
    assert pd.read_csv(out / "windows.csv")["low_bpm"].notna().mean() > 0.9


@pytest.mark.parametrize(
    ("sport", "speed_mps", "walked"),
    [("biking", 1.3, True), ("biking", 3, False), ("swimming", 1, False), ("", 3, True)],
)
def test_the_stated_sport_counts_unless_the_pace_belies_it(apply, sport, speed_mps, walked):
    columns = {"speed_mps": np.full(300, speed_mps)}
    words, table = apply(Recording.regular("x", 1, columns, meta={"sport": sport}))
    assert set(table["no_walk"]) == {not walked}
    assert ("taken for a walk" in words) == (walked and bool(sport))


def test_nobody_is_told_to_speed_up_on_a_steep_descent(apply, hikes, folder):
    for day in range(4):
        (folder / f"{day}.gpx").write_bytes(gpx(hikes[day], day))
    zone = {"target_low_bpm": 190, "target_high_bpm": 200}
    table = apply(hikes[4], earlier_walk=str(folder), **zone)[1].query("not untested")
    assert set(table.query("gradient_percent < -15.1")["advice"]) == {"no advice"}
    assert set(table.query("gradient_percent > -14.9")["advice"]) == {"speed up"}


def test_a_zip_archive_of_walks_counts_as_a_folder(apply, hikes, folder, tmp_path):
    with zipfile.ZipFile(folder / "export.zip", "w") as archive:
        for day in range(2):
            archive.writestr(f"activities/{day}.gpx.gz", gzip.compress(gpx(hikes[day], day)))
        archive.writestr("activities/broken.fit", b"?")
    alone, inside = (
        apply(hikes[4], earlier_walk=str(one)) for one in (folder / "export.zip", folder)
    )
    assert "from 2 earlier walks" in alone[0] and "broken.fit" in alone[0]
    assert alone[1].equals(inside[1])


def test_a_phones_folder_of_sensor_files_is_still_one_walk(apply, recordings, folder):
    recordings[1].samples.to_csv(path := folder.with_name("whole.csv"), index=False)
    shutil.copy(path, folder / "Accelerometer.csv")
    gyroscope = {f"gyr_{axis}_dps": np.sin(recordings[1].time_s) for axis in "xyz"}
    turns = pd.DataFrame({"time_s": recordings[1].time_s} | gyroscope)
    turns.to_csv(folder / "Gyroscope.csv", index=False)
    file, files = (apply(recordings[0], earlier_walk=str(one))[1] for one in (path, folder))
    assert file.equals(files)


def test_a_personal_model_never_reads_the_rate_that_it_predicts(apply, hikes, folder):
    values = {"earlier_walk": fill(folder, hikes[:4])}
    words, table = apply(hikes[4], **values)
    other_words, other = apply(changed(hikes[4], heart_rate_bpm=170), **values)
    assert words == other_words and table.equals(other)


def test_a_rate_that_sticks_teaches_nothing(apply, hikes, folder):
    def run(late_bpm):
        bpm = hikes[0].samples["heart_rate_bpm"].mask(hikes[0].time_s > 1500, late_bpm)
        walks = [changed(hikes[0], heart_rate_bpm=bpm), hikes[1]]
        return apply(hikes[4], earlier_walk=fill(folder, walks))[1]["predicted_bpm"]

    assert (run(180) - run(np.nan)).abs().max() < 2


def test_it_says_when_a_flat_line_is_as_good(apply, hikes, folder):
    random = np.random.default_rng(0)
    walks = [changed(one, heart_rate_bpm=random.integers(95, 106, len(one))) for one in hikes[:4]]
    words = apply(hikes[4], earlier_walk=fill(folder, walks))[0]
    assert "a flat line at 100 bpm is as good" in words


@pytest.mark.parametrize(
    ("count", "level", "message"),
    [(1, False, "With one walk"), (4, True, "None of your walks has a hill")],
)
def test_without_a_measured_error_there_is_a_curve_alone(
    apply, hikes, folder, count, level, message
):
    walks = [changed(one, elevation_m=100) if level else one for one in hikes[:count]]
    words, table = apply(route(1500, 150), earlier_walk=fill(folder, walks))
    assert message in words and "mean error" not in words
    assert table["low_bpm"].isna().all() and set(table["advice"]) == {"no advice"}
    level_bpm = apply(route(1500, 0), earlier_walk=str(folder))[1]["predicted_bpm"]
    assert table["predicted_bpm"].iloc[-1] > level_bpm.iloc[-1] + 10


def test_a_planned_pace_beyond_the_walkers_is_named_and_the_remedy_works(apply, hikes, folder):
    words = apply(route(1500, 240), earlier_walk=fill(folder, hikes), pace_mps=1.6)[0]
    pace_mps = float(words.partition("-p pace_mps ")[2].partition("`")[0])
    words, table = apply(route(1500, 240), earlier_walk=str(folder), pace_mps=pace_mps)
    assert "faster than you climb" not in words and table["low_bpm"].notna().all()


def test_a_folder_that_cannot_teach_is_refused(apply, hikes, folder):
    with pytest.raises(UserError, match="It is empty"):
        apply(hikes[4], earlier_walk=str(folder))
    (folder / "ride.gpx").write_bytes(gpx(hikes[0], 0, "cycling"))
    with pytest.raises(UserError, match=r"ride.gpx \(it is a ride\)"):
        apply(hikes[4], earlier_walk=str(folder))


def test_another_method_takes_its_level_from_a_folder_of_one_walk_only(apply, hikes, folder):
    assert "Calibrated" in apply(hikes[4], earlier_walk=fill(folder, hikes[:1]), method="paper")[0]
    with pytest.raises(UserError, match="Leave out `-p method`"):
        apply(hikes[4], earlier_walk=fill(folder, hikes[:2]), method="paper")


@pytest.mark.parametrize(("seconds", "speed_mps"), [(24, 1.3), (300, 0), (300, 9)])
def test_one_window_a_standstill_or_a_ride_is_drawn(apply, seconds, speed_mps):
    table = apply(Recording.regular("x", 1, {"speed_mps": np.full(seconds, speed_mps)}))[1]
    heart, profile = overview.draw(table, None, Walker()).axes
    assert len(heart.lines) == (speed_mps < 9)
    assert profile.get_xlabel() == ("Distance (km)" if speed_mps else "Time (min)")
    assert profile.get_legend_handles_labels()[1] == [table["advice"][0].capitalize()]
