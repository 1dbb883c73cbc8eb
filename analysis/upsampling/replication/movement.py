"""All the movement data at several rates: what the blend learns from, and is tested on."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from analysis.data.recording import Recording
from analysis.errors import NotComputable, UserError
from analysis.paths import REFERENCE
from analysis.upsampling.method import blend_training
from analysis.upsampling.method.blend import FILE_NAME, Blend, Origin
from analysis.upsampling.method.inputs import Corpus, category_of, gather, thin
from analysis.upsampling.replication.datasets import COPY
from analysis.upsampling.replication.evaluation import source_of
from analysis.workers import parallel_map

#: Each data set is thinned to the low rates nearest to these.
LOW_RATES_HZ = (25, 35, 50, 100)


@dataclass(frozen=True, eq=False)
class Movement:
    recordings: Sequence[Recording]
    steps: int
    seed: int
    #: The `model/` folder of the reference run, unless this run is to replace it.
    stored: Path | None

    @cached_property
    def corpora(self) -> dict[str, list[Corpus]]:
        """Each data set's high-rate stretches at each rate, vibration too."""
        found = {}
        for name in dict.fromkeys(map(source_of, self.recordings)):
            own = [one for one in self.recordings if source_of(one) == name]
            found[name] = list(_at_rates([one for one in own if COPY in one.meta] or own))
        return {name: corpora for name, corpora in found.items() if corpora}

    @cached_property
    def sources(self) -> list[str]:
        """The data sets of movement."""
        kinds = {name: category_of(some[0].stretches[0]) for name, some in self.corpora.items()}
        return [name for name, kind in kinds.items() if kind != "vibration"]

    @cached_property
    def blend(self) -> Blend:
        """Trained on all the movement."""
        return self._train([self.sources])[0]

    def blend_for(self, source: str) -> Blend:
        """A blend that has not met a data set: one trained without it, or else the book's."""
        if self._public:
            return self._without[source] if source in self.sources else self.blend
        return self.book_blend

    @cached_property
    def book_blend(self) -> Blend:
        folder = self.stored if self._public else REFERENCE / "upsampling" / "model"
        if folder and (folder / FILE_NAME).exists():
            return Blend.load(folder / FILE_NAME)
        if self._public:
            return self.blend
        raise NotComputable("the reference run's model")

    @property
    def _public(self) -> bool:
        return all(one.dataset not in ("own", "simulated") for one in self.recordings)

    @cached_property
    def _without(self) -> dict[str, Blend]:
        others = [[one for one in self.sources if one != name] for name in self.sources]
        return dict(zip(self.sources, self._train(others), strict=True))

    @cached_property
    def _lessons(self) -> dict[str, list[blend_training.Lesson]]:
        return {
            name: [
                lesson
                for corpus in self.corpora[name]
                for sensor in corpus.sensors
                for lesson in blend_training.lessons(
                    [one.array(*sensor) for one in corpus.stretches], self.seed
                )
            ]
            for name in self.sources
        }

    def _train(self, groups: Sequence[Sequence[str]]) -> list[Blend]:
        if not all(groups):
            raise NotComputable("recordings of movement to train on")
        jobs = [
            ([one for name in names for one in self._lessons[name]], self.steps, self.seed)
            for names in groups
        ]
        trained = parallel_map(blend_training.train, jobs, "Training the blend")
        return [Blend(one, self._origin(names)) for one, names in zip(trained, groups, strict=True)]

    def _origin(self, names: Sequence[str]) -> Origin:
        rates_hz = [corpus.rate_hz / 2 for name in names for corpus in self.corpora[name]]
        return Origin(data=tuple(names), rates_hz=(min(rates_hz), max(rates_hz)))


def _at_rates(recordings: Sequence[Recording]) -> Iterator[Corpus]:
    steps = {max(1, round(recordings[0].rate_hz / 2 / low_hz)) for low_hz in LOW_RATES_HZ}
    for step in sorted(steps, reverse=True):
        with suppress(NotComputable, UserError):  # too short for this rate, or of several rates
            yield gather([thin(one, step) for one in recordings])
