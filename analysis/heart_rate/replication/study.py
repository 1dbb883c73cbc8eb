"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.heart_rate.method import calibration
from analysis.heart_rate.method.estimator import Recipe
from analysis.heart_rate.method.inputs import Walk, categorised, walk_of
from analysis.heart_rate.method.model import Model, save
from analysis.heart_rate.method.parameters import Oxygen, Pinning, Training, Walker, Windowing
from analysis.heart_rate.replication.contest import Contest
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.datasets import LOWEST_RESTING
from analysis.heart_rate.replication.final_model import train_model

#: The public sets that do not carry the main analysis.
RUNS, STEP_TRIALS = "hill-runs", "fallalld"


class Study:
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.recordings, self.seed = recordings, settings.seed
        self.settings, self.starting_rate = settings, settings.of(Pinning).starting_rate
        self.windowing, self.walker = settings.of(Windowing), settings.of(Walker)
        self.recipe = _recipe(settings)
        self.calibrate_s = self.walker.calibrate_s or calibration.USUAL_S
        #: The split in which training has the test walk's person and route.
        self.split = "RS11"
        #: The recordings that give no window, with what each needs.
        self.left_out: dict[str, str] = {}
        main = [one for one in recordings if one.dataset not in (RUNS, STEP_TRIALS)]
        self.dataset = main[0].dataset
        self.walks = self._walks(main)
        self.runs = self._walks([one for one in recordings if one.dataset == RUNS])
        self.habits_known = any(walk.category for walk in self.walks)

    @property
    def example(self) -> Walk:
        if not self.walks:
            raise NotComputable(f"a walk with times, of at least {self.windowing.window_s:g} s")
        return self.walks[0]

    @cached_property
    def cohort(self) -> Cohort:
        """The walks that carry the claims."""
        return self.cohort_under(self.settings)

    def cohort_under(self, settings: Settings, dataset: str = "") -> Cohort:
        """The walks or the runs under other choices. Every fit and network is shared."""
        pinning, source = settings.of(Pinning), self.hills if dataset == RUNS else self._as_stated
        cohort = source.under(_recipe(settings), pinning.starting_rate)
        if pinning.resting_minutes == "median" or dataset == RUNS:
            return cohort
        lowest = {one.name: one.meta.get(LOWEST_RESTING, "") for one in self.recordings}
        if not all(lowest[walk.name] for walk in cohort.walks):
            raise NotComputable("resting_minutes = median; only the public walks offer a lowest")
        return cohort.resting_at([float(lowest[walk.name]) for walk in cohort.walks])

    @cached_property
    def hills(self) -> Cohort:
        """The recordings that test gradient."""
        if self.runs:
            return Cohort(categorised(self.runs), self.recipe, self.starting_rate)
        if "gradient" not in self.cohort.recipe.inputs:
            raise NotComputable("elevation in every walk")
        return self.cohort

    @cached_property
    def level_hills(self) -> Cohort:
        """The same recordings with their gradient withheld."""
        level = [walk.without("gradient") for walk in self.hills.walks]
        return Cohort(level, self.recipe, self.starting_rate)

    @cached_property
    def contest(self) -> Contest:
        """Our methods and their rivals, for a new person."""
        return Contest(self.cohort, self.runs, self.calibrate_s)

    @cached_property
    def model(self) -> Model:
        """What `apply` predicts with, trained on every walk."""
        return train_model(self.cohort, self.windowing, self.runs)

    def save_model(self, folder: Path) -> None:
        save(self.model, folder)

    @cached_property
    def _as_stated(self) -> Cohort:
        walks = [walk for walk in self.walks if walk.has_heart_rate]
        if not walks:
            window_s = self.windowing.window_s
            raise NotComputable(f"walks of at least {window_s:g} s with measured heart rate")
        return Cohort(categorised(walks), self.recipe, self.starting_rate)

    def _walks(self, recordings: Sequence[Recording]) -> list[Walk]:
        walks = []
        for recording in recordings:
            try:
                walks.append(walk_of(recording, self.windowing, self.walker.resting_bpm))
            except NotComputable as error:
                self.left_out[recording.name] = error.needs
        return walks


def _recipe(settings: Settings) -> Recipe:
    return Recipe(settings.of(Oxygen), settings.of(Training), settings.seed, inputs=())
