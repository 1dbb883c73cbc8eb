"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule, find_movements
from analysis.head_motion.method.inputs import Head
from analysis.head_motion.method.lever_arm import checked_head
from analysis.head_motion.method.parameters import (
    Adaptive,
    Effort,
    Mounting,
    Published,
    Scoring,
    TruthRule,
)
from analysis.head_motion.replication.datasets import FRESH, OPTICAL
from analysis.head_motion.replication.events_file import checked_events
from analysis.head_motion.replication.scoring import (
    COVERS,
    concerning,
    judge_detections,
    judge_movements,
)
from analysis.head_motion.replication.simulate import simulate
from analysis.head_motion.replication.truth import Truth, like_the_papers, truth_of, within
from analysis.report.claims import FEWEST_UNITS
from analysis.workers import parallel_map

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
    """The fresh people are set aside, in `fresh`, so that nothing is tuned or trained on them."""

    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.optical = [one for one in recordings if one.dataset == OPTICAL]
        fresh = [one for one in recordings if one.dataset == FRESH]
        known = [one for one in recordings if one.dataset not in (OPTICAL, FRESH)]
        self._aside = fresh if known else []
        self.recordings = recordings = known or fresh
        self.settings, self.seed = settings, settings.seed
        self.simulated = any(recording.dataset == "simulated" for recording in recordings)
        self.datasets = tuple(dict.fromkeys(recording.dataset for recording in recordings))
        self.checked = [
            checked_head(
                one, settings.of(Mounting), None if one.events is None else checked_events(one)
            )
            for one in recordings
        ]
        self.heads = [one.head for one in self.checked]
        self._trials = [
            Trial(recording, head, truth)
            for recording, head in zip(recordings, self.heads, strict=True)
            if (truth := truth_of(recording, head, settings.of(TruthRule)))
        ]
        self.labelled = bool(self._trials)

    def under(self, changes: Mapping[str, Any]) -> "Study":
        """With other values of the choices in `paper.yml`. Heads and detections are shared."""
        other = copy(self)
        for name in ("movements", "detections", "found", "cued", "units", "scored", "fresh"):
            vars(other).pop(name, None)
        other.settings = self.settings.changed(changes)
        if "true_angle_deg" in changes:
            least_deg = other.settings.of(TruthRule).true_angle_deg
            other._trials = [replace(t, truth=t.truth.at_least(least_deg)) for t in self._trials]
        return other

    @cached_property
    def fresh(self) -> "Study":
        """The same study of the fresh people."""
        if not self._aside:
            raise NotComputable(f"the fresh people of the public data set {FRESH}")
        return Study(self._aside, self.settings)

    @property
    def with_fresh(self) -> list["Study"]:
        """This study, and that of the fresh people if the run has them."""
        return [self, self.fresh] if self._aside else [self]

    @property
    def rule(self) -> Published:
        return self.settings.of(Published)

    @property
    def variant(self) -> Adaptive:
        return self.settings.of(Adaptive)

    @property
    def trials(self) -> list[Trial]:
        if not self.labelled:
            raise NotComputable("ground truth: a gyroscope or an events file")
        return self._trials

    @cached_property
    def movements(self) -> pd.DataFrame:
        """Every true movement that is scored, with what the paper's method made of it."""
        scoring, tables = self.settings.of(Scoring), []
        for trial, found in self.scored:
            judged = judge_movements(trial.truth.movements, found, COVERS[scoring.correct_if])
            tables.append(
                trial.tag(judged if scoring.scored == "all" else judged[like_the_papers(judged)])
            )
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def detections(self) -> pd.DataFrame:
        """Every detection of the paper's method that can be scored, with its outcome."""
        scoring, tables = self.settings.of(Scoring), []
        cover = COVERS[scoring.correct_if]
        for trial, found in self.scored:
            true = trial.truth.movements
            judged = judge_detections(true, found, trial.truth.small, cover)
            if scoring.scored != "all":
                judged = judged[concerning(true, like_the_papers(true).to_numpy(), judged, cover)]
            tables.append(trial.tag(judged))
        return pd.concat(tables, ignore_index=True)

    def tilts(self, motion: str) -> pd.DataFrame:
        """The correctly detected tilts of one kind, with the `error_deg` of H4 and H5.

        An events file gives the tilt at a movement's end, and a gyroscope only its change.
        """
        true = self.movements
        tilts = true[(true["motion"] == motion) & (true["outcome"] == "correct")]
        change, end = (tilts[one] - tilts[f"found_{one}"] for one in ("change_deg", "angle_deg"))
        return tilts.assign(error_deg=change.where(tilts["change_deg"].notna(), end).abs())

    @cached_property
    def found(self) -> list[pd.DataFrame]:
        """The detections of the paper's method in each recording, with or without truth."""
        return [find_movements(head, self.rule) for head in self.heads]

    @cached_property
    def cued(self) -> "Study":
        """The same study of the paper's protocol on the simulator, pooled over several seeds."""
        if self.simulated:
            return self
        return Study(
            [one for seed in self.simulated_seeds for one in cued(seed)], self.for_simulator
        )

    @property
    def simulated_seeds(self) -> range:
        return range(self.seed, self.seed + self.settings.of(Effort).simulated_seeds)

    @property
    def for_simulator(self) -> Settings:
        """The settings without the user's mounting, since the simulator knows its own."""
        return self.settings.changed(asdict(Mounting(check_mounting=False)))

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


def cued(seed: int) -> list[Recording]:
    """The simulator's four wearers, under names that no other seed has."""
    return [
        replace(one, name=f"{one.name}-{seed}", participant=f"{one.participant}-{seed}")
        for one in simulate(seed)
    ]


def find_all(trials: Sequence[Trial], rules: Sequence[Rule], description: str) -> None:
    """Spread the work of `Trial.find` for these rules over the workers, and keep its results."""
    if missing := [one for one in dict.fromkeys(rules) if any(one not in t._found for t in trials)]:
        bare = [replace(trial, _found={}) for trial in trials]
        results = parallel_map(partial(_find_each, missing), bare, description)
        for trial, found in zip(trials, results, strict=True):
            trial._found.update(zip(missing, found, strict=True))


def _find_each(rules: Sequence[Rule], trial: Trial) -> list[pd.DataFrame]:
    return [trial.find(rule) for rule in rules]
