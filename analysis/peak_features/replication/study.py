"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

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
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.validation import Validation, cross_validate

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
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.recordings, self.seed = recordings, settings.seed
        self.method, self.evaluation = settings.of(Method), settings.of(Evaluation)
        #: The labelled stretches of each data set, and what was left out of them.
        self.corpora: list[Corpus] = []
        self.notes: list[str] = []
        #: The SVMs of the added tables, by what their windows were described from.
        self.variants: dict[str, Validation] = {}
        labelled = [recording for recording in recordings if is_labelled(recording)]
        for dataset in dict.fromkeys(recording.dataset for recording in labelled):
            stretches, notes = labelled_stretches([r for r in labelled if r.dataset == dataset])
            self.notes += notes
            if stretches:
                self.corpora.append(Corpus(dataset, stretches, self.method))
        if labelled and not self.corpora:
            raise UserError(
                f"No labelled recording can be used. {' '.join(self.notes[:3])} Put the files of "
                "sensors that were worn together, and their events, on one clock."
            )
        self.is_labelled = bool(self.corpora)
        if not self.is_labelled:
            self.corpora = [replace(self.day, blocks=Corpus.blocks)]
        #: Everyone in the first data set, and the one of them whom most tables are about.
        self.people = self.corpora[0]
        self.person = _one_person(self.people, settings.of(Selection).participant)
        #: The data set with the highest sampling rate.
        self.fastest = max(self.corpora, key=lambda corpus: corpus.rate_hz)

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
        """The person's ladder, and one for each further data set with its people pooled."""
        rates = [[corpus, *slower(corpus)] for corpus in self.corpora[1:]]
        return [self.ladder, *([self._rung(corpus) for corpus in one] for one in rates)]

    @cached_property
    def classifiable(self) -> pd.DataFrame:
        """The person's windows, without the activities that are too short for the folds."""
        windows = self.person.windows
        kept = folds.large_enough(windows, self.evaluation.folds)
        if windows["label"][kept].nunique() < 2:
            raise NotComputable(f"at least two labelled activities, {self._long_enough}")
        return windows[kept]

    @cached_property
    def blocked(self) -> dict[str, Validation]:
        return {name: self._blocked(self.described, name) for name in NAMES}

    def variant(self, key: str, described: np.ndarray, name: str) -> Validation:
        """The blocked folds, for another description of all the person's windows."""
        if key not in self.variants:
            self.variants[key] = self._blocked(described, name)
        return self.variants[key]

    def _blocked(self, described: np.ndarray, name: str) -> Validation:
        windows = self.classifiable
        splits = folds.blocked_folds(windows, self.evaluation.folds)
        return cross_validate(described[windows.index], windows, splits, name, self.evaluation)

    @cached_property
    def shuffled(self) -> dict[str, Validation]:
        windows = self.classifiable
        splits = folds.shuffled_folds(windows, self.evaluation.folds, self.seed)
        return self._validate(self.described[windows.index], windows, splits)

    @cached_property
    def transfer(self) -> dict[str, dict[str, Validation]]:
        """By whose data trained the SVM, and then by feature set."""
        kept = folds.comparable(self.people.windows, self.evaluation.folds)
        windows = self.people.windows[kept]
        if windows["participant"].nunique() < 2 or windows["label"].nunique() < 2:
            raise NotComputable(
                f"two or more participants who all did two labelled activities, {self._long_enough}"
            )
        described = self.people.describe()[kept]
        splits = folds.people_splits(windows, self.evaluation.folds)
        return {whose: self._validate(described, windows, splits[whose]) for whose in splits}

    @property
    def _long_enough(self) -> str:
        return f"each long enough for {self.evaluation.folds} folds that share no sample"

    def _validate(
        self, described: np.ndarray, windows: pd.DataFrame, splits: Sequence[folds.Split]
    ) -> dict[str, Validation]:
        return {n: cross_validate(described, windows, splits, n, self.evaluation) for n in NAMES}

    def _rung(self, corpus: Corpus) -> Rung:
        described = corpus.describe()
        try:
            return Rung(corpus, {n: self.cluster(corpus, described, n) for n in ("F1", "F3")})
        except NotComputable:
            return Rung(corpus, {})


def slower(corpus: Corpus) -> list[Corpus]:
    """The corpus near each of the paper's rates that is below its own, without repeats."""
    by_rate = {lower.rate_hz: lower for lower in map(corpus.near, PAPER_RATES_HZ)}
    return [lower for rate_hz, lower in by_rate.items() if rate_hz < corpus.rate_hz]


def _one_person(people: Corpus, wanted: str | None) -> Corpus:
    """The person wanted, or else the one with most activities, and then with most time."""
    everyone = people.participants
    if wanted is not None and wanted not in everyone:
        raise UserError(f"There is no participant '{wanted}'. Use one of: {', '.join(everyone)}.")
    own = [[s for s in people.stretches if s.participant == one] for one in everyone]
    if wanted is not None:
        return replace(people, stretches=own[everyone.index(wanted)])
    most = max(own, key=lambda one: (len({s.label for s in one}), sum(s.duration_s for s in one)))
    return replace(people, stretches=most)
