"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.gait_compression.method.inputs import Foot, feet_of
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ, Coding, Counting
from analysis.gait_compression.replication import codecs
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.datasets import FRESH, shaped_the_design
from analysis.gait_compression.replication.scoring import step_columns
from analysis.released import retired
from analysis.report.claims import FEWEST_UNITS
from analysis.report.specifications import Analysis
from analysis.workers import parallel_map

T = TypeVar("T")
BLOCK_S = 15


class Study:
    """Of the main data. Recordings of the fresh data set get a study of their own."""

    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        main = [one for one in recordings if one.dataset != FRESH]
        fresh = [one for one in recordings if one.dataset == FRESH]
        self.fresh = Study(fresh, settings) if main and fresh else None
        recordings = main or fresh
        self.recordings, self.settings, self.seed = recordings, settings, settings.seed
        rate_hz = self.coding.coding_rate_hz or PAPER_RATE_HZ
        self.feet = [foot for recording in recordings for foot in feet_of(recording, rate_hz)]
        self._scored: dict[Coding | Codec, pd.DataFrame] = {}
        self._made: dict[Callable[[Study], Any], Any] = {}

    @property
    def data(self) -> str:
        return self.recordings[0].dataset

    @property
    def by_data(self) -> list["Study"]:
        """A study for each data set, the fresh one first."""
        return [self.fresh, self] if self.fresh else [self]

    @property
    def coding(self) -> Coding:
        return replace(self.settings.of(Coding), method="paper")

    @property
    def headers(self) -> str:
        return self.settings.of(Counting).headers

    @property
    def steps(self) -> pd.DataFrame:
        """Every step of every foot under the paper's method."""
        return self.scored([self.coding])[0]

    def scored(self, ways: Sequence[Coding | Codec]) -> list[pd.DataFrame]:
        """The steps under each way to code them. A `Coding` gives more columns than a `Codec`."""
        new = [way for way in dict.fromkeys(ways) if way not in self._scored]
        tables = parallel_map(partial(_score_all, self.feet), new, "Coding the steps")
        self._scored.update(zip(new, tables, strict=True))
        return [self._scored[way] for way in ways]

    def once(self, function: Callable[["Study"], T]) -> T:
        """`function(self)`, kept for the next caller."""
        if function not in self._made:
            self._made[function] = function(self)
        return self._made[function]

    @cached_property
    def units(self) -> tuple[str, list[str]]:
        """The name and the columns of the largest independent unit that there are enough of."""
        for column in ("participant", "recording"):
            if self.steps[column].nunique() >= FEWEST_UNITS:
                return f"{column}s", [column]
        return f"blocks of {BLOCK_S} s", ["recording", "block"]

    steps_with = retired()
    sweep = retired()


def vary(study: Study, analyses: Sequence[Analysis]) -> list[Study]:
    """The study under each analysis. Those of a data set share its feet and its coded steps."""
    by_data = {"": study} | {one.data: one for one in study.by_data}
    studies = [copy(by_data[analysis.data]) for analysis in analyses]
    for varied, analysis in zip(studies, analyses, strict=True):
        varied.settings, varied._made = study.settings.changed(analysis.changes), {}
    for one in study.by_data:
        one.scored([varied.coding for varied in studies if varied.data == one.data])
    return studies


def _score_all(feet: Sequence[Foot], way: Coding | Codec) -> pd.DataFrame:
    scores = [
        codecs.score(foot, way)
        if isinstance(way, Codec)
        else step_columns(foot.encode(way), foot.front, foot.rear)
        for foot in feet
    ]
    steps = pd.DataFrame({key: np.concatenate([one[key] for one in scores]) for key in scores[0]})
    numbers = np.repeat(range(len(feet)), [len(one["start_s"]) for one in scores])
    load_range = np.array([foot.calibration.load_range for foot in feet])[numbers]
    for share in steps.columns.intersection(["forward", "rearward", "largest_error"]):
        steps[share] /= load_range
    about = pd.DataFrame(
        {
            "side": foot.side,
            "participant": foot.recording.participant,
            "recording": foot.recording.name,
            "label": foot.recording.meta.get("label", ""),
            "cohort": foot.recording.meta.get("cohort", ""),
            "unseen": not shaped_the_design(foot.recording),
        }
        for foot in feet
    )
    return steps.assign(foot=numbers, block=steps["start_s"] // BLOCK_S).join(about, on="foot")
