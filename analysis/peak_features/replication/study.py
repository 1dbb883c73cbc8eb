"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.peak_features.method.features import NAMES
from analysis.peak_features.method.inputs import (
    SENSOR,
    Stretch,
    is_labelled,
    labelled_stretches,
    signals_of,
)
from analysis.peak_features.method.parameters import Evaluation, Method, Selection
from analysis.peak_features.replication import folds
from analysis.peak_features.replication.clustering import Scores, cluster_precision
from analysis.peak_features.replication.cohort import Cohort
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.validation import Validation, cross_validate
from analysis.released import retired
from analysis.report.specifications import Analysis

PAPER_RATES_HZ = (150, 75, 50, 30, 25, 15, 10, 5, 3, 1)
UNLABELLED = "unlabelled"
#: For a whole day, these are its hours.
DAY_BLOCKS = 24


@dataclass(frozen=True)
class Rung:
    """A corpus at one sampling rate. `precision` is empty where it cannot be clustered."""

    corpus: Corpus
    precision: dict[str, Scores]


class Study:
    """With a `base`, it shares that study's work. Then the claims may be about other `data`."""

    def __init__(
        self,
        recordings: Sequence[Recording],
        settings: Settings,
        base: "Study | None" = None,
        data: str = "",
    ) -> None:
        self.recordings, self.settings, self.seed = recordings, settings, settings.seed
        self.data, self.evaluation = data, settings.of(Evaluation)
        #: The claims are about the paper's method, whichever one the saved model is for.
        self.method = replace(settings.of(Method), method="paper")
        #: The labelled stretches by data set, and what was left out of them.
        self.stretches: dict[str, list[Stretch]]
        self.notes: list[str]
        self.stretches, self.notes = (base.stretches, base.notes) if base else _gather(recordings)
        #: The results of the cohorts, and the one-person SVMs of an earlier release's tables.
        self.done: dict[Hashable, Any] = base.done if base else {}
        self.variants: dict[str, Validation] = {}
        self.is_labelled = bool(self.stretches)
        found = self.stretches or {self.day.dataset: list(self.day.stretches)}
        self.corpora = [self._corpus(dataset, stretches) for dataset, stretches in found.items()]
        #: Everyone in the first data set, and the one of them whom the paper's tables are about.
        self.people = self.corpora[0]
        self.person = _one_person(self.people, settings.of(Selection).participant)
        #: The data set with the highest sampling rate.
        self.fastest = max(self.corpora, key=lambda corpus: corpus.rate_hz)

    def varied(self, analysis: Analysis) -> "Study":
        return Study(self.recordings, self.settings.changed(analysis.changes), self, analysis.data)

    @cached_property
    def cohorts(self) -> dict[str, Cohort]:
        """Each data set, to be scored person by person."""
        return {
            corpus.dataset: Cohort(corpus.balanced(), self.evaluation, self.seed, self.done)
            for corpus in self.corpora
        }

    @property
    def cohort(self) -> Cohort:
        """The one that the claims are about."""
        return self.cohorts[self.data or self.people.dataset]

    @cached_property
    def day(self) -> Corpus:
        """The longest recording without a label."""
        candidates = [recording for recording in self.recordings if not is_labelled(recording)]
        if not candidates:
            raise NotComputable("a long recording of daily life, listed without a label")
        day = max(candidates, key=lambda recording: recording.duration_s)
        placement = day.meta.get("placement", SENSOR)
        stretches = [Stretch(day.participant, UNLABELLED, {placement: s}) for s in signals_of(day)]
        return Corpus(day.dataset, stretches, self.method, DAY_BLOCKS)

    @cached_property
    def described(self) -> np.ndarray:
        return self.person.describe()

    def cluster(self, corpus: Corpus, described: np.ndarray, name: str) -> Scores:
        return cluster_precision(described, corpus.windows, name, self.evaluation, self.seed)

    @cached_property
    def precision(self) -> dict[str, Scores]:
        """The person's cluster precision with each feature set."""
        return {name: self.cluster(self.person, self.described, name) for name in NAMES}

    @cached_property
    def ladder(self) -> list[Rung]:
        """The person at the recorded rate, and then at lower ones."""
        first: dict[str, Scores] = {}
        with suppress(NotComputable):
            first = self.precision
        return [Rung(self.person, first), *map(self._rung, slower(self.person))]

    @cached_property
    def ladders(self) -> list[list[Rung]]:
        """The person's ladder and, if a faster data set has one, its ladder with people pooled."""
        if self.fastest is self.people:
            return [self.ladder]
        return [self.ladder, [self._rung(one) for one in (self.fastest, *slower(self.fastest))]]

    @cached_property
    def classifiable(self) -> pd.DataFrame:
        """The person's windows, without the activities that are too short for the folds."""
        return folds.classifiable(self.person.windows, self.evaluation.folds)

    @cached_property
    def blocked(self) -> dict[str, Validation]:
        return {name: self._blocked(self.described, name) for name in NAMES}

    @cached_property
    def shuffled(self) -> dict[str, Validation]:
        windows, evaluation = self.classifiable, self.evaluation
        splits = folds.shuffled_folds(windows, evaluation.folds, self.seed)
        described = self.described[windows.index]
        return {n: cross_validate(described, windows, splits, n, evaluation) for n in NAMES}

    @cached_property
    def transfer(self) -> dict[str, dict[str, Validation]]:
        """By whose data trained the SVM, and then by feature set."""
        cohort = self.cohort
        return {"own": {name: cohort.own(name, shared=True) for name in NAMES}} | {
            whose: {name: cohort.pooled(name, whose) for name in NAMES}
            for whose in ("all", "others")
        }

    variant = retired()

    def _blocked(self, described: np.ndarray, name: str) -> Validation:
        windows = self.classifiable
        splits = folds.blocked_folds(windows, self.evaluation.folds)
        return cross_validate(described[windows.index], windows, splits, name, self.evaluation)

    def _corpus(self, dataset: str, stretches: Sequence[Stretch]) -> Corpus:
        evaluation = self.evaluation
        return Corpus(
            dataset,
            stretches,
            self.method,
            blocks=evaluation.folds,
            stream_start=evaluation.stream_start,
            filtered=evaluation.lowering == "filter",
        )

    def _rung(self, corpus: Corpus) -> Rung:
        described = corpus.describe()
        try:
            return Rung(corpus, {n: self.cluster(corpus, described, n) for n in ("F1", "F3")})
        except NotComputable:
            return Rung(corpus, {})


def slower(corpus: Corpus) -> list[Corpus]:
    """The corpus near each of the paper's rates that is below its own, without repeats."""
    return [corpus.near(rate_hz) for rate_hz in _lower_rates_hz(corpus)]


def ladder_of(cohort: Cohort) -> list[Cohort]:
    """The cohort at its own rate, and then as in `slower`."""
    return [cohort, *map(cohort.near, _lower_rates_hz(cohort.people))]


def _lower_rates_hz(corpus: Corpus) -> list[float]:
    plain = replace(corpus, filtered=False)
    reached = {plain.near(wanted_hz).rate_hz: wanted_hz for wanted_hz in PAPER_RATES_HZ}
    return [wanted_hz for rate_hz, wanted_hz in reached.items() if rate_hz < corpus.rate_hz]


def _gather(recordings: Sequence[Recording]) -> tuple[dict[str, list[Stretch]], list[str]]:
    labelled = [recording for recording in recordings if is_labelled(recording)]
    found, notes = {}, []
    for dataset in dict.fromkeys(recording.dataset for recording in labelled):
        stretches, left_out = labelled_stretches([r for r in labelled if r.dataset == dataset])
        notes += left_out
        if stretches:
            found[dataset] = stretches
    if labelled and not found:
        raise UserError(
            f"No labelled recording can be used. {' '.join(notes[:3])} Put the files of "
            "sensors that were worn together, and their events, on one clock."
        )
    return found, notes


def _one_person(people: Corpus, wanted: str | None) -> Corpus:
    """The person wanted, or else the one with most activities, and then with most time."""
    everyone = people.participants
    if wanted is not None and wanted not in everyone:
        raise UserError(f"There is no participant '{wanted}'. Use one of: {', '.join(everyone)}.")

    def amount(person: Corpus) -> tuple[int, float]:
        own = person.stretches
        return len({stretch.label for stretch in own}), sum(stretch.duration_s for stretch in own)

    return max(map(people.of, everyone if wanted is None else [wanted]), key=amount)
