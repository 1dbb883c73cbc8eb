"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.gait_compression.method.inputs import Foot, feet_of
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ, Coding
from analysis.gait_compression.replication.scoring import score_steps
from analysis.report.claims import FEWEST_UNITS
from analysis.workers import parallel_map

BLOCK_S = 15


class Study:
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.seed = settings.seed
        self.coding = replace(settings.of(Coding), method="paper")
        rate_hz = self.coding.coding_rate_hz or PAPER_RATE_HZ
        self.feet = [foot for recording in recordings for foot in feet_of(recording, rate_hz)]
        self._scored: dict[Coding, pd.DataFrame] = {}

    @property
    def steps(self) -> pd.DataFrame:
        """Every step of every foot under the paper's method."""
        return self.steps_with()

    def steps_with(self, **changes: Any) -> pd.DataFrame:
        """The same with some parameters changed."""
        return self.sweep([changes])[0]

    def sweep(self, changes: Sequence[Mapping[str, Any]]) -> list[pd.DataFrame]:
        """The steps under each of several sets of changes."""
        codings = [replace(self.coding, **change) for change in changes]
        new = [coding for coding in dict.fromkeys(codings) if coding not in self._scored]
        tables = parallel_map(partial(_score_all, self.feet), new, "Coding the steps")
        self._scored.update(zip(new, tables, strict=True))
        return [self._scored[coding] for coding in codings]

    @cached_property
    def units(self) -> tuple[str, list[str]]:
        """The name and the columns of the largest independent unit that there are enough of."""
        for column in ("participant", "recording"):
            if self.steps[column].nunique() >= FEWEST_UNITS:
                return f"{column}s", [column]
        return f"blocks of {BLOCK_S} s", ["recording", "block"]


def _score_all(feet: Sequence[Foot], coding: Coding) -> pd.DataFrame:
    tables = [_score(number, foot, coding) for number, foot in enumerate(feet)]
    return pd.concat(tables, ignore_index=True)


def _score(number: int, foot: Foot, coding: Coding) -> pd.DataFrame:
    steps = score_steps(foot.encode(coding), foot.front, foot.rear)
    shares = ["forward", "rearward", "largest_error"]
    steps[shares] /= foot.calibration.load_range
    return steps.assign(
        foot=number,
        side=foot.side,
        participant=foot.recording.participant,
        recording=foot.recording.name,
        block=steps["start_s"] // BLOCK_S,
        label=foot.recording.meta.get("label", ""),
        cohort=foot.recording.meta.get("cohort", ""),
    )
