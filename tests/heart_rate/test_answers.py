from dataclasses import replace

import numpy as np
import pytest

from analysis.data import write_recordings
from analysis.data.recording import Recording
from analysis.heart_rate.page import answers
from analysis.heart_rate.replication import claims
from analysis.heart_rate.replication.study import Study
from analysis.pipeline import notebook


@pytest.fixture
def answer(tmp_path, monkeypatch):
    def run(recordings, **values):
        shown = []
        monkeypatch.setattr(notebook, "display", lambda html, **_: shown.append(html["text/html"]))
        write_recordings([replace(one, dataset="own") for one in recordings], tmp_path / "data")
        run = notebook.start("heart_rate", {"data": tmp_path / "data", **values})
        study = Study(run.recordings, run.settings)
        run.judge({f"R{n}": getattr(claims, f"claim_r{n}") for n in range(1, 6)}, study)
        run.answer([answers.holds, answers.when, answers.advice], study)
        return shown[-1], run.judged

    return run


def walks(people, **meta):
    random = np.random.default_rng(0)
    for number, person in enumerate(people):
        speed = np.repeat(random.uniform(0.6, 1.8, 6), 60)
        columns = {"speed_mps": speed, "heart_rate_bpm": 70 + 20 * speed + random.normal(0, 3, 360)}
        yield Recording.regular(f"w{number}", 1, columns, participant=person, meta=meta)


def test_the_answers_give_the_runs_own_values(answer):
    words, judged = answer(walks("abcd", resting_bpm="45"))
    assert judged.conclusion("R1") == "mixed" and "mixed" in words  # it holds from the first 5 s
    assert all(f"{abs(judged.main(key)['value']):.1f}" in words for key in ("R1", "R3"))
    assert "pinning" in words and "<code>apply</code> with method" in words
    assert "cannot show" not in words  # every walk has its own speeds


@pytest.mark.parametrize("people", ["aa", "ab"])
def test_without_a_resting_rate_the_answers_speak_of_none(answer, people):
    words, _ = answer(walks(people), fit="table_4", calibrate_s=1000)
    assert "resting rate" not in words and "starting rate" in words
    assert "nan" not in words and notebook.CANNOT_SAY not in words


def test_one_walk_gives_no_score_and_says_what_it_needs(answer):
    assert "another with heart rate" in answer(walks("a"))[0]
