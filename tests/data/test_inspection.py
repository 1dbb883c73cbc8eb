import dataclasses
import json
import re
from pathlib import Path

from analysis.data.inspection import describe
from analysis.data.options import ReadOptions
from analysis.data.recording import Recording


def test_a_file_is_described_in_plain_values(read):
    rows = [f"{time},0.6,0,0.8" for time in (0.0, 0.1, 0.2, 0.3, 1.0, 1.1)]
    facts = json.loads(json.dumps(describe(read(["time_s,acc_x_g,acc_y_g,acc_z_g", *rows]))))
    assert facts == {
        "samples": 6,
        "rate_hz": 10,
        "duration_s": 1.1,
        "channels": ["acc_x_g", "acc_y_g", "acc_z_g"],
        "gravity": True,
        "median_g": 1,
        "gaps": 1,
        "notes": ["It has 1 gap, of 0.60 s in all."],
    }


def test_what_a_route_lacks_is_null(read):
    facts = describe(read(["distance_m,elevation_m", "0,10", "250,12"]))
    assert facts["distance_m"] == 250
    for key in ("rate_hz", "duration_s", "gravity", "median_g", "mean_heart_rate_bpm"):
        assert facts[key] is None


def test_a_recording_that_came_from_no_file():
    facts = describe(Recording.regular("walk", 1, {"heart_rate_bpm": [80, 90, 100]}))
    assert (facts["samples"], facts["duration_s"], facts["mean_heart_rate_bpm"]) == (3, 2, 90)


def test_the_guide_lists_every_reading_parameter():
    guide = (Path(__file__).parents[2] / "book/guide/files.md").read_text(encoding="utf-8")
    section = guide.split("## Reading parameters")[1].split("\n## ")[0]
    listed = set(re.findall(r"^\| `(\w+)`", section, re.MULTILINE))
    assert listed == {field.name for field in dataclasses.fields(ReadOptions)}
