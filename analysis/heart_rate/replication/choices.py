"""The claims' walks under the other readings of the paper, and on the hill runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.chapter import Settings
from analysis.heart_rate.method.parameters import Windowing
from analysis.heart_rate.method.windows import ASSUMED
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.folds import FIFTHS
from analysis.heart_rate.replication.study import RUNS, Study
from analysis.report.specifications import Analysis


@dataclass(frozen=True)
class Case:
    """As much of a study as the claims read. It shares the fits and networks of `source`."""

    source: Study
    settings: Settings
    dataset: str

    @property
    def cohort(self) -> Cohort:
        return self.source.cohort_under(self.settings, self.dataset)

    @property
    def split(self) -> str:
        """One runner's runs are held out a fifth at a time, by date."""
        return FIFTHS if self.dataset == RUNS else self.source.split

    @property
    def habits_known(self) -> bool:
        return self.source.habits_known


def vary(study: Study, analyses: Sequence[Analysis]) -> Iterator[Case]:
    """Of the settings, only a step length changes the windows, and only if a speed rests on it."""
    stepped = any(ASSUMED in walk.speed_from for walk in study.walks)
    sources = {study.windowing: study}
    for analysis in analyses:
        settings = study.settings.changed(analysis.changes)
        windowing = settings.of(Windowing) if stepped else study.windowing
        if windowing not in sources:
            sources[windowing] = Study(study.recordings, settings)
        yield Case(sources[windowing], settings, analysis.data or study.dataset)
