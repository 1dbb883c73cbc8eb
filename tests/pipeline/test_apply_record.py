from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from analysis.chapter import get_chapter
from analysis.errors import UserError
from analysis.pipeline import apply
from analysis.report.record import StoredRun, required_reference


def test_the_record_names_the_model_and_parameters_that_a_chapter_chose(tmp_path, monkeypatch):
    reference = required_reference("gait_compression")

    def choose(job):
        job.chosen.run, job.chosen.parameters["method"] = reference.folder, "predictive"
        return []

    chapter = replace(get_chapter("gait_compression"), apply=choose)
    monkeypatch.setattr(apply, "get_chapter", lambda _: chapter)
    rows = "".join(f"{n / 10},{n % 11},{n % 7}\n" for n in range(200))
    (tmp_path / "walk.csv").write_text(f"time_s,front,rear\n{rows}")
    apply.apply_chapter(chapter.name, tmp_path / "walk.csv", tmp_path / "out")
    record = StoredRun(tmp_path / "out").record
    assert record["model"]["commit"] == reference.record["commit"]
    assert record["parameters"]["method"] == "predictive"


def test_the_result_comes_first_and_the_background_is_only_in_the_record(tmp_path, monkeypatch):
    def speak(job):
        job.background.append("It was trained on others.")
        job.cautions.append("The rate is low.")
        return ["Two steps."]

    chapter = replace(get_chapter("gait_compression"), apply=speak)
    monkeypatch.setattr(apply, "get_chapter", lambda _: chapter)
    rows = "".join(f"{n / 10},{n % 11},{n % 7}\n" for n in range(200) if not 50 < n < 90)
    (tmp_path / "walk.csv").write_text(f"time_s,front,rear\n{rows}")
    lines = apply.apply_chapter(chapter.name, tmp_path / "walk.csv", tmp_path / "out")
    assert lines[:2] == ["Two steps.", "Caution: The rate is low."]
    assert all(line.startswith("Read: ") for line in lines[2:]) and "gap" in " ".join(lines[2:])
    record = StoredRun(tmp_path / "out").record
    assert (record["result"], record["cautions"]) == (["Two steps."], ["The rate is low."])
    assert record["background"] == record["notes"][-1:] == ["It was trained on others."]


@pytest.mark.parametrize(
    ("chapter", "rows"),
    [("gait_compression", 2), ("head_motion", 110), ("peak_features", 2), ("upsampling", 2)],
)
def test_even_a_moment_at_rest_gets_its_picture(chapter, rows, tmp_path):
    values = {"acc_x_g": 0, "acc_y_g": 0, "acc_z_g": 1, "front": 3, "rear": 4}
    samples = pd.DataFrame({"time_s": np.arange(rows) / 50} | values, dtype=float)
    samples.iloc[::2, 1:] += 0.001
    samples.to_csv(tmp_path / "$rest^$.csv", index=False)
    apply.apply_chapter(chapter, tmp_path / "$rest^$.csv", tmp_path / "out")
    picture = imread(tmp_path / "out" / "overview.png")
    assert picture.shape[1] == 1080 and picture.std() > 0.05


def test_a_folder_that_holds_an_earlier_walk_is_not_replaced(tmp_path):
    values = {"earlier_walk": str(tmp_path / "out" / "walk.csv")}
    with pytest.raises(UserError, match="holds an input"):
        apply.apply_chapter("heart_rate", tmp_path / "route.gpx", tmp_path / "out", None, values)
