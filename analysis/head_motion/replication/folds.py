"""The learned detector and the retuned rival, each made without the people it is scored on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from operator import call
from pathlib import Path
from typing import TypeVar

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method import model
from analysis.head_motion.method.gyroscope import motions_of
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.parameters import Decoding, Effort, Published
from analysis.head_motion.method.training import Example, example_of, train
from analysis.head_motion.replication.restless import rehearse, shake
from analysis.head_motion.replication.retuning import redecode, retune
from analysis.head_motion.replication.scoring import MATCHES, Cover
from analysis.head_motion.replication.study import Study, Trial
from analysis.report.record import reference_run
from analysis.workers import parallel_map

T = TypeVar("T")
#: One simulated wearer of each sort is made for so many training steps.
STEPS_A_WEARER = {rehearse: 30, shake: 50}
REHEARSAL_RATE_HZ = 50
TO_TRAIN = "two participants with a gyroscope"


class Folds:
    def __init__(self, study: Study) -> None:
        self.study, self.effort = study, study.settings.of(Effort)
        self._retuned: dict[Cover, dict[str, Published]] = {}

    @cached_property
    def groups(self) -> list[list[str]]:
        """The people who are left out together. Those marked `used_for_design` never are."""
        people = [t.recording.participant for t in self.study.trials if not t.used_for_design]
        # Those with a gyroscope are dealt out first, so that every fold has one to learn from.
        people = sorted(dict.fromkeys(people), key=lambda one: one not in self._examples)
        return [
            people[first :: self.effort.folds]
            for first in range(min(self.effort.folds, len(people)))
        ]

    @property
    def can_train(self) -> bool:
        return self.study.labelled and len(self._examples) > 1 and bool(self.groups)

    def retuned(self, cover: Cover) -> dict[str, Published]:
        """For each person, the paper's method with the best F1 on the people of other folds."""
        if cover not in self._retuned:
            search = partial(retune, cover=cover, starts=self.effort.retuning_starts)
            self._retuned[cover] = self._by_person(parallel_map(search, self._others, "Retuning"))
        return self._retuned[cover]

    @cached_property
    def learned(self) -> dict[str, Learned]:
        """For each person, a network that has not seen them: their fold's, or else the book's."""
        whole = replace(self.model, decoding=self.study.settings.of(Decoding))
        if not self.can_train:
            return self._by_person([whole] * len(self.groups))
        return self._by_person([replace(whole, networks=(one,)) for one in whole.networks])

    @cached_property
    def redecoded(self) -> dict[Cover, dict[str, Learned]]:
        """For each match, `learned` with the decoding that is best on the people of other folds."""
        rules, covers = [self.learned[group[0]] for group in self.groups], list(MATCHES.values())
        pairs = zip(self._others, rules, strict=True)
        jobs = [partial(redecode, trials, rule, covers) for trials, rule in pairs]
        chosen = list(zip(rules, parallel_map(call, jobs, "Decoding"), strict=True))
        return {
            cover: self._by_person([replace(rule, decoding=best[place]) for rule, best in chosen])
            for place, cover in enumerate(covers)
        }

    @cached_property
    def model(self) -> Learned:
        """The networks of all folds together. Where none can be trained, the reference run's."""
        if not self.can_train:
            if book := reference_model():
                return book
            raise NotComputable(TO_TRAIN)
        steps, seed = self.effort.training_steps, self.study.seed
        rng = np.random.default_rng(seed).spawn(1)[0].spawn(1)[0]  # no simulated test draws from it
        wearers = [
            perform(rng, REHEARSAL_RATE_HZ)
            for perform, each in STEPS_A_WEARER.items()
            for _ in range(1 + steps // each)
        ]
        rehearsals = Study([replace(one, events=None) for one in wearers], self.study.for_simulator)
        simulated = [example for trial in rehearsals.trials for example in examples_of(trial)]
        jobs = []
        for number, group in enumerate(self.groups):
            real = [one for who, own in self._examples.items() if who not in group for one in own]
            jobs.append(partial(train, real, simulated, steps, seed + number))
        return Learned(tuple(parallel_map(call, jobs, "Training")), self._in_words(len(wearers)))

    @property
    def _others(self) -> list[list[Trial]]:
        """For each group, the trials of everyone else."""
        trials = [replace(trial, _found={}) for trial in self.study.trials]
        if len({trial.recording.participant for trial in trials}) < 2:
            raise NotComputable("a second participant with ground truth")
        return [[t for t in trials if t.recording.participant not in g] for g in self.groups]

    @cached_property
    def _examples(self) -> dict[str, list[Example]]:
        """What there is to learn from, for each person with a gyroscope."""
        examples: dict[str, list[Example]] = {}
        for trial in self.study.trials:
            for example in examples_of(trial):
                examples.setdefault(trial.recording.participant, []).append(example)
        return examples

    def _by_person(self, for_groups: Sequence[T]) -> dict[str, T]:
        pairs = zip(self.groups, for_groups, strict=True)
        return {person: one for group, one in pairs for person in group}

    def _in_words(self, wearers: int) -> str:
        trials = [t for t in self.study.trials if t.recording.participant in self._examples]
        minutes = sum(trial.head.duration_s for trial in trials) / 60
        return (
            f"{minutes:.0f} min of {len(self._examples)} people ({', '.join(self.study.datasets)} "
            f"recordings), and {wearers} simulated wearers who shake, nod and tilt their heads"
        )


class FreshFold(Folds):
    """The fresh people, left out together. They get the whole model, as a user of `apply` does."""

    def __init__(self, known: Folds) -> None:
        super().__init__(known.study)
        self._known = known

    @cached_property
    def groups(self) -> list[list[str]]:
        return [[trial.recording.participant for trial in self.study.fresh.trials]]

    @cached_property
    def model(self) -> Learned:
        return self._known.model

    @cached_property
    def learned(self) -> dict[str, Learned]:
        return self._by_person([replace(self.model, decoding=self.study.settings.of(Decoding))])


def save_model(folds: Folds, folder: Path) -> None:
    if not folds.can_train:
        raise NotComputable(TO_TRAIN)
    folds.model.save(folder)


def reference_model() -> Learned | None:
    run = reference_run("head_motion")
    stored = run and (run.folder / "model" / model.FILE_NAME).exists()
    return Learned.load(run.folder / "model") if run and stored else None


def examples_of(trial: Trial) -> Iterator[Example]:
    """An example for each unbroken stretch that has a gyroscope."""
    head, true = trial.head, trial.truth.movements
    for time_s, acc_g, gyr_dps in motions_of(trial.recording, head):
        inside = true[(true["end_s"] > time_s[0]) & (true["start_s"] < time_s[-1])]
        timed = inside.assign(**{end: inside[end] - time_s[0] for end in ("start_s", "end_s")})
        yield example_of(acc_g, gyr_dps, timed, head.rate_hz, head.mounting.side)
