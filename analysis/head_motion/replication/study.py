"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule, find_movements
from analysis.head_motion.method.inputs import Head, head_of
from analysis.head_motion.method.parameters import Adaptive, Mounting, Published, TruthRule
from analysis.head_motion.replication.scoring import judge_detections, judge_movements
from analysis.head_motion.replication.simulate import simulate
from analysis.head_motion.replication.truth import Truth, truth_of, within
from analysis.report.claims import FEWEST_UNITS

BLOCK_S = 30


@dataclass(frozen=True)
class Trial:
    """A recording that has ground truth."""

    recording: Recording
    head: Head
    truth: Truth
    _found: dict[Rule, pd.DataFrame] = field(default_factory=dict, repr=False)

    @property
    def used_for_design(self) -> bool:
        return self.recording.meta.get("used_for_design") == "yes"

    def find(self, rule: Rule) -> pd.DataFrame:
        """The detections in the time that the truth covers."""
        if rule not in self._found:
            found = find_movements(self.head, rule)
            self._found[rule] = found[within(found, self.truth.covered)]
        return self._found[rule]

    def tag(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(
            participant=self.recording.participant,
            recording=self.recording.name,
            block=table["start_s"] // BLOCK_S,
        )


class Study:
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.recordings, self.settings, self.seed = recordings, settings, settings.seed
        self.rule, self.variant = settings.of(Published), settings.of(Adaptive)
        self.simulated = any(recording.dataset == "simulated" for recording in recordings)
        self.heads = [head_of(recording, settings.of(Mounting)) for recording in recordings]
        self._trials = [
            Trial(recording, head, truth)
            for recording, head in zip(recordings, self.heads, strict=True)
            if (truth := truth_of(recording, head, settings.of(TruthRule)))
        ]
        self.labelled = bool(self._trials)

    @property
    def trials(self) -> list[Trial]:
        if not self.labelled:
            raise NotComputable("ground truth: a gyroscope or an events file")
        return self._trials

    @cached_property
    def movements(self) -> pd.DataFrame:
        """Every true movement, with what the paper's method made of it."""
        tables = [t.tag(judge_movements(t.truth.movements, f)) for t, f in self.scored]
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def detections(self) -> pd.DataFrame:
        """Every detection of the paper's method that can be scored, with its outcome."""
        tables = [
            t.tag(judge_detections(t.truth.movements, f, t.truth.small)) for t, f in self.scored
        ]
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def found(self) -> list[pd.DataFrame]:
        """The detections of the paper's method in each recording, with or without truth."""
        return [find_movements(head, self.rule) for head in self.heads]

    @cached_property
    def cued(self) -> "Study":
        """The same study of the paper's protocol on the simulator, with its own mounting."""
        if self.simulated:
            return self
        sets = [Mounting() if isinstance(one, Mounting) else one for one in self.settings.sets]
        return Study(simulate(self.seed), replace(self.settings, sets=tuple(sets)))

    @cached_property
    def units(self) -> tuple[str, list[str]]:
        """The name and the columns of the largest independent unit that there are enough of."""
        for column in ("participant", "recording"):
            if self.movements[column].nunique() >= FEWEST_UNITS:
                return f"{column}s", [column]
        return f"blocks of {BLOCK_S} s", ["recording", "block"]

    @cached_property
    def scored(self) -> list[tuple[Trial, pd.DataFrame]]:
        """Each trial with the detections of the paper's method."""
        return [(trial, trial.find(self.rule)) for trial in self.trials]
