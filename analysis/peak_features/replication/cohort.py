"""One data set under one analysis, with every score computed for each person."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method.features import FROM_PEAKS, WEIGHED
from analysis.peak_features.method.parameters import Evaluation
from analysis.peak_features.replication import baselines, folds, stillness
from analysis.peak_features.replication.clustering import Scores, cluster_precision
from analysis.peak_features.replication.corpus import Corpus
from analysis.peak_features.replication.validation import Validation, cross_validate
from analysis.report.claims import FEWEST_UNITS
from analysis.workers import parallel_map

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Cohort:
    #: At the recorded rate.
    people: Corpus
    evaluation: Evaluation
    seed: int
    #: Results by all that they depend on. The cohorts of a run's analyses share it.
    done: dict[Hashable, Any]
    #: The sampling rate to come near, if it is lowered.
    near_hz: float | None = None

    def near(self, rate_hz: float) -> "Cohort":
        signals = (one for stretch in self.people.stretches for one in stretch.signals.values())
        lowered = any(signal.step_to(rate_hz) > 1 for signal in signals)
        return replace(self, near_hz=rate_hz if lowered else None)

    def changed(self, **fields: Any) -> "Cohort":
        """With other values for some fields of the corpus."""
        return replace(self, people=replace(self.people, **fields))

    @cached_property
    def corpus(self) -> Corpus:
        return self.people.near(self.near_hz) if self.near_hz else self.people

    @property
    def is_few(self) -> bool:
        """Whether there are too few people for an interval over them."""
        return len(self.people.participants) < FEWEST_UNITS

    def bytes_per_min(self, size: baselines.Size) -> pd.Series:
        """By participant and label."""
        method = replace(self.people.method, hop_s=1)  # windows are the host's business
        key = (size, *self._samples, method, self.people.summary_s)
        return self._once(key, lambda: baselines.bytes_per_min(self.corpus, size))

    def data_rate(self, size: baselines.Size) -> pd.Series:
        """Bytes a minute by participant, with each one's activities weighed equally."""
        return self.bytes_per_min(size).groupby("participant", sort=False).mean()

    @property
    def still(self) -> list[str]:
        """The still activities. They are told at the recorded rate, whatever this cohort's is."""
        people = self.people
        key = ("still", people.dataset, people.method.window_s, people.method.hop_s)
        return self._once(key, lambda: stillness.still_activities(people))

    def by_kind(self, size: baselines.Size) -> pd.DataFrame:
        """Bytes a minute while `moving` and while `still`, for each person who was both."""
        return stillness.by_kind(self.bytes_per_min(size), self.still)

    def precision(self, name: str, sweep: bool = False) -> dict[str, Scores]:
        """Cluster precision by participant, without those who have too few windows for it.

        Each has seeds of their own, so an interval over people holds the seeds' spread too. A point
        of a `sweep` takes fewer seeds, unless there are few people to average over.
        """
        evaluation = self.evaluation
        runs = evaluation.sweep_runs if sweep and not self.is_few else evaluation.kmeans_runs
        work = partial(_cluster, name, replace(evaluation, kmeans_runs=runs))
        return self._once(("precision", runs, *self._key(name)), lambda: self._each(work, name))

    def own(self, name: str, shared: bool = False) -> Validation:
        """The SVM trained on each person's own data, and tested on all that are long enough, or on
        the `shared` activities that everyone did.
        """
        windows = self.shared_windows if shared else self.classifiable
        tested = frozenset(zip(windows["participant"], windows["label"], strict=True))
        work = partial(_own, name, self.evaluation, tested)
        key = ("own", tested, self.evaluation.fold_kind, *self._key(name))
        return self._once(key, lambda: Validation.joined(self._each(work, name).values()))

    def pooled(self, name: str, whose: str) -> Validation:
        """The SVM trained on `all` people's data, or on the `others`'."""
        windows, evaluation = self.shared_windows, self.evaluation
        kind = evaluation.fold_kind if whose == "all" else ""

        def work() -> Validation:
            splits = (
                folds.chosen_folds(windows, evaluation, self.seed)
                if whose == "all"
                else folds.people_splits(windows, evaluation.folds)[whose]
            )
            step = max(1, round(evaluation.pooled_hop_s / baselines.hop_s(self.corpus)))
            described = self.corpus.describe(name in FROM_PEAKS)[windows.index]
            thin = folds.thinned(windows, splits, step)
            return cross_validate(described, windows, thin, name, evaluation)

        return self._once((whose, kind, *self._key(name)), work)

    @property
    def classifiable(self) -> pd.DataFrame:
        """The windows, without the activities that are too short for the folds."""
        count = self.evaluation.folds
        key = ("windows", *self._samples, self.people.method.window_s, self.people.method.hop_s)
        return self._once((*key, count), lambda: folds.classifiable(self.corpus.windows, count))

    @property
    def shared_windows(self) -> pd.DataFrame:
        windows = folds.shared(self.classifiable)
        if windows["participant"].nunique() < 2 or windows["label"].nunique() < 2:
            raise NotComputable(
                "two or more participants who all did two labelled activities, "
                + folds.long_enough(self.evaluation.folds)
            )
        return windows

    @property
    def _samples(self) -> tuple[Hashable, ...]:
        return self.people.dataset, self.near_hz, self.near_hz and self.people.filtered

    def _key(self, name: str) -> tuple[Hashable, ...]:
        """What a feature set's scores depend on, of all that differs between a run's cohorts."""
        people, method = self.people, self.people.method
        weight = name in (*FROM_PEAKS, WEIGHED) and self.evaluation.mean_weight
        streamed = name in FROM_PEAKS or people.summary_s
        sent = (method, people.stream_start, people.summary_s) if streamed else method.hop_s
        return name, *self._samples, weight, sent

    def _once(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self.done:
            self.done[key] = work()
        return self.done[key]

    def _each(self, work: Callable[[Corpus, int], T], name: str) -> dict[str, T]:
        names = self.people.participants
        seeds = np.random.SeedSequence(self.seed).generate_state(len(names)).tolist()
        tasks = [(self.corpus.of(one), seed) for one, seed in zip(names, seeds, strict=True)]
        results = parallel_map(partial(_attempt, work), tasks, f"{name} in {self.people.dataset}")
        found = {k: v for k, v in zip(names, results, strict=True) if not isinstance(v, str)}
        if not found:
            raise NotComputable(str(results[0]))
        return found


def _attempt(work: Callable[[Corpus, int], T], task: tuple[Corpus, int]) -> T | str:
    """One person's result, or what it needs."""
    try:
        return work(*task)
    except NotComputable as error:
        return error.needs


def _describe(person: Corpus, name: str) -> np.ndarray:
    """The rival from samples gets no more than the bytes that it is charged with."""
    arrives = baselines.rounded(person) if name == WEIGHED and not person.summary_s else person
    return arrives.describe(name in FROM_PEAKS)


def _cluster(name: str, evaluation: Evaluation, person: Corpus, seed: int) -> Scores:
    described = _describe(person, name)
    return cluster_precision(described, person.windows, name, evaluation, seed, _in_turn)


def _own(
    name: str, evaluation: Evaluation, tested: frozenset[tuple[str, str]], person: Corpus, seed: int
) -> Validation:
    labels = [label for one, label in tested if one in person.participants]
    if not labels:
        raise NotComputable("two labelled activities")
    windows = person.windows[person.windows["label"].isin(labels)]
    described = _describe(person, name)[windows.index]
    splits = folds.chosen_folds(windows, evaluation, seed)
    return cross_validate(described, windows, splits, name, evaluation, _in_turn)


def _in_turn(function: Callable[[Any], T], items: Iterable[Any], _: str) -> list[T]:
    """In place of `parallel_map`, inside a worker."""
    return [function(item) for item in items]
