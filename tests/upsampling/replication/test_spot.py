"""The spot check, on a small run that stands for the reference."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import ACC, Recording
from analysis.errors import UserError
from analysis.report.record import StoredRun, required_reference
from analysis.upsampling.chapter import CHAPTER
from analysis.upsampling.method import networks
from analysis.upsampling.replication import register, spot
from analysis.upsampling.replication.scoring import pooled
from analysis.upsampling.replication.study import Study

SETTINGS = CHAPTER.settings({"steps": 2, "batch_size": 8})
SIGNAL = np.random.default_rng(0).normal(size=(600, 3)).cumsum(axis=0)
RECORDING = Recording.regular("walk", 100, dict(zip(ACC, SIGNAL.T, strict=True)))


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    monkeypatch.setenv("COMPENDIUM_JOBS", "1")


@pytest.fixture(scope="module")
def study():
    return Study([RECORDING], SETTINGS, required_reference("upsampling"))


@pytest.fixture(scope="module")
def tables(study):
    return {key: make(study) for key, make in (spot.TIGHT | {spot.LIST: register.networks}).items()}


def check(tables, folder, recording=RECORDING, draw=0):
    (folder / "tables").mkdir(exist_ok=True)
    for key, table in tables.items():
        table.to_csv(folder / "tables" / f"{key}.csv", index=False)
    study = Study([recording], SETTINGS, required_reference("upsampling"))
    return spot.spot(study, StoredRun(folder), draw)


def test_the_list_holds_each_network_with_the_error_that_the_tables_pool(study, tables):
    listed = tables[spot.LIST].query("experiment == 'motion'")
    counts = {"Proposed": 3, "Single": 3, "Dense": 3, "Compact": 1}
    assert listed["method"].value_counts().to_dict() == counts
    mae = pooled(study.motion.scores, "sensor").loc["acc"]
    assert listed["error_percent"].iat[-1] == pytest.approx(
        100 * mae["compact"] / mae["linear"], abs=0.006
    )


def test_an_unchanged_run_passes_and_a_draw_can_be_repeated(tables, tmp_path):
    first, again, other = (check(tables, tmp_path, draw=draw) for draw in (5, 5, 6))
    assert first == again and first.checked != other.checked
    assert not first.differences and not other.differences
    assert sum(line.startswith("Trained again") for line in first.checked) == spot.DRAWN
    assert f"other {len(tables[spot.LIST]) - spot.DRAWN} networks" in first.unchecked


def test_a_changed_network_fails_though_the_old_one_is_in_the_cache(tables, tmp_path, monkeypatch):
    monkeypatch.setattr(networks.Dropout, "forward", lambda self, x: x)
    assert any(one.startswith("extra_first_steps") for one in check(tables, tmp_path).differences)


def test_one_changed_training_sample_fails(tables, tmp_path):
    samples = RECORDING.samples.copy()
    samples.loc[310, ACC[0]] += 0.01
    found = check(tables, tmp_path, replace(RECORDING, samples=samples))
    assert any("data_check" in one for one in found.differences)


def test_an_error_that_training_does_not_give_fails(tables, tmp_path):
    flattered = tables[spot.LIST].assign(error_percent=lambda table: table["error_percent"] / 2)
    assert len(check(tables | {spot.LIST: flattered}, tmp_path).differences) == spot.DRAWN


def test_a_list_of_another_length_fails_and_a_missing_one_is_refused(tables, tmp_path):
    with pytest.raises(UserError, match="no list of its networks"):
        check({}, tmp_path)
    longer = pd.concat([tables[spot.LIST]] * 2)
    assert "rows" in check(tables | {spot.LIST: longer}, tmp_path).differences[0]
