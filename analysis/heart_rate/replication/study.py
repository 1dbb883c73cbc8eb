"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from analysis.chapter import Settings
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.heart_rate.method.estimator import Recipe
from analysis.heart_rate.method.inputs import Walk, categorised, walk_of
from analysis.heart_rate.method.model import Model, save
from analysis.heart_rate.method.parameters import Oxygen, Training, Walker, Windowing
from analysis.heart_rate.replication.corpus import Cohort
from analysis.heart_rate.replication.final_model import train_model

#: Public sets that serve one side experiment each, and not the claims.
RUNS, STEP_TRIALS = "hill-runs", "fallalld"


class Study:
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.recordings, self.seed = recordings, settings.seed
        self.windowing, self.walker = settings.of(Windowing), settings.of(Walker)
        self.recipe = Recipe(settings.of(Oxygen), settings.of(Training), self.seed, inputs=())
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
        walks = [walk for walk in self.walks if walk.has_heart_rate]
        if not walks:
            window_s = self.windowing.window_s
            raise NotComputable(f"walks of at least {window_s:g} s with measured heart rate")
        return Cohort(categorised(walks), self.recipe)

    @cached_property
    def hills(self) -> Cohort:
        """The recordings that test gradient."""
        if self.runs:
            return Cohort(categorised(self.runs), self.recipe)
        if "gradient" not in self.cohort.recipe.inputs:
            raise NotComputable("elevation in every walk")
        return self.cohort

    @cached_property
    def level_hills(self) -> Cohort:
        """The same recordings with their gradient withheld."""
        return Cohort([walk.without("gradient") for walk in self.hills.walks], self.recipe)

    @cached_property
    def model(self) -> Model:
        """What `apply` predicts with, trained on every walk."""
        return train_model(self.cohort, self.windowing)

    def save_model(self, folder: Path) -> None:
        save(self.model, folder)

    def _walks(self, recordings: Sequence[Recording]) -> list[Walk]:
        walks = []
        for recording in recordings:
            try:
                walks.append(walk_of(recording, self.windowing, self.walker.resting_bpm))
            except NotComputable as error:
                self.left_out[recording.name] = error.needs
        return walks
