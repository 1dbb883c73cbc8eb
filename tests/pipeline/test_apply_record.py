from dataclasses import replace

from analysis.chapter import get_chapter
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
