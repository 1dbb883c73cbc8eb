"""`compendium inspect`: how a file is read, and which chapters can use it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from analysis import parameters
from analysis.chapter import chapter_names, get_chapter
from analysis.data.inspection import describe
from analysis.data.options import ReadOptions
from analysis.data.read import read_recording

LABELS = {
    "samples": "Rows read",
    "rate_hz": "Rate (Hz)",
    "duration_s": "Duration (s)",
    "channels": "Channels",
    "gravity": "Includes gravity",
    "median_g": "Median acceleration (g)",
    "gaps": "Gaps",
    "distance_m": "Distance (m)",
    "mean_heart_rate_bpm": "Mean heart rate (bpm)",
}


def inspect_file(
    file: Path, values: Mapping[str, Any] | None = None, plot: Path | None = None
) -> dict[str, Any]:
    """The file's facts. `chapters` holds why each chapter cannot use it, or None if it can.

    With `plot`, its channels are drawn in that PNG file.
    """
    if plot:
        from analysis.pipeline import channel_picture  # late: it brings in matplotlib

        channel_picture.check_path(plot)
    (options,) = parameters.build([ReadOptions], values or {})
    recording = read_recording(file, options)
    if plot:
        channel_picture.write_channels(recording, plot)
    objections = {name: get_chapter(name).objection(recording) for name in chapter_names()}
    return describe(recording) | {"chapters": objections}


def as_json(facts: Mapping[str, Any]) -> str:
    return json.dumps(facts, indent=1)


def as_text(facts: Mapping[str, Any]) -> str:
    lines = [
        f"{label:<25}{_shown(facts[key])}"
        for key, label in LABELS.items()
        if facts.get(key) is not None
    ]
    if facts["notes"]:
        lines += ["", "How it was read:", *(f"  {note}" for note in facts["notes"])]
    lines += ["", "Chapters that can use it:"]
    for name, objection in facts["chapters"].items():
        lines.append(f"  {name:<23}{f'no: {objection}' if objection else 'yes'}")
    return "\n".join(lines)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value)
    return f"{round(value, 3):,.10g}" if isinstance(value, float) else f"{value:,}"
