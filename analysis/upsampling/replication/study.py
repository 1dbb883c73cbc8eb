"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import NotComputable
from analysis.upsampling.method.batch import Order, train_all
from analysis.upsampling.method.inputs import CATEGORIES, category_of, gather
from analysis.upsampling.method.model import FILE_NAME, Upsampler
from analysis.upsampling.method.parameters import Kalman, Protocol, Recognition, Spectra, Training
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.folds import split
from analysis.upsampling.replication.pose import pose_errors
from analysis.upsampling.replication.recognition import recognise

LEARNED = ("proposed", "single", "dense", "fitted", "compact")
#: The methods that are also trained for pose and for fourfold upsampling.
MAIN = ("proposed", "fitted", "compact")
SHORTER_BUDGET = 8
LEARNING_RATES, DROPOUTS = (0.0005, 0.002, 0.008), (0.1, 0.3)


class Study:
    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.seed, self.settings = settings.seed, settings
        self.training, self.protocol = settings.of(Training), settings.of(Protocol)
        if all(one.dataset == "simulated" for one in recordings):  # no budget earns a verdict
            steps = max(1, round(self.protocol.simulated_share * self.training.steps))
            self.training = replace(self.training, steps=steps)
        self.recordings = {
            category: [one for one in recordings if category_of(one) == category]
            for category in CATEGORIES
        }

    @cached_property
    def motion(self) -> Evaluation:
        return self._evaluation("motion", self.protocol.folds, LEARNED)

    @cached_property
    def vibration(self) -> Evaluation:
        return self._evaluation("vibration", self.protocol.vibration_folds, LEARNED)

    @cached_property
    def pose(self) -> Evaluation:
        """The pose recordings, or else the motion recordings, as in the paper."""
        recordings = self.recordings["pose"] or self.recordings["motion"]
        if not recordings or not all(r.has(*GYR) and r.gravity is not False for r in recordings):
            raise NotComputable("a gyroscope, and acceleration with gravity, in every recording")
        if self.recordings["pose"]:
            return self._evaluation("pose", self.protocol.pose_folds, MAIN)
        return self.motion

    @cached_property
    def evaluations(self) -> list[Evaluation]:
        """Those of the three that the recordings support, each once."""
        found, needs = [], []
        for category in CATEGORIES:
            try:
                if self.recordings[category]:
                    found.append(getattr(self, category))
            except NotComputable as error:
                needs.append(error.needs)
        if not found:
            raise NotComputable(needs[0])
        return found

    @property
    def main(self) -> Evaluation:
        """The motion data if there are any. The extras and the saved model use them."""
        return self.evaluations[0]

    @cached_property
    def twofold(self) -> Evaluation:
        """The first fold's accelerometer, to set beside `fourfold`."""
        corpus = replace(self.main.corpus, sensors=(ACC,))
        return replace(self.main, corpus=corpus, folds=self.main.folds[:1], learned=MAIN)

    @cached_property
    def fourfold(self) -> Evaluation:
        return replace(self.twofold, name="every fourth sample", factor=4)

    @cached_property
    def budgets(self) -> list[Evaluation]:
        """The first fold's x axes under Proposed, trained afresh for fewer and for more steps."""
        steps = self.training.steps
        return [
            replace(
                self.main,
                name=f"a budget of {count:,} steps",
                folds=self.main.folds[:1],
                learned=("proposed",),
                training=replace(self.training, steps=count),
                axes=(0,),
            )
            for count in sorted(
                {max(1, steps // SHORTER_BUDGET), steps, steps * self.protocol.longer_budget}
            )
        ]

    @cached_property
    def settings_tried(self) -> dict[Training, np.ndarray]:
        """The learning curve of the first fold's Proposed for acceleration x, by its settings."""
        grid = product(LEARNING_RATES, DROPOUTS) if self.protocol.compare_settings else ()
        others = [replace(self.training, learning_rate=rate, dropout=drop) for rate, drop in grid]
        fold, tried = self.main.folds[0], list(dict.fromkeys([*others, self.training]))
        orders = [
            Order("proposed", fold.train, fold.validation, (ACC,), one, axes=(0,)) for one in tried
        ]
        trained = train_all(orders, self.seed, "Training with other settings")
        return {one: some[0].tensors["curve"] for one, some in zip(tried, trained, strict=True)}

    @cached_property
    def pose_errors(self) -> pd.DataFrame:
        return pose_errors(self.pose, self.settings.of(Kalman))

    @cached_property
    def recognised(self) -> pd.DataFrame:
        return recognise(self.vibration, self.settings.of(Recognition), self.seed)

    @cached_property
    def saved_method(self) -> str:
        """The user's choice, or the better of Compact and Proposed on the held-out data."""
        if self.protocol.saved_method != "best":
            return self.protocol.saved_method
        errors = self.main.scores.groupby(["method", "sensor"])["error"].sum().unstack()
        relative = (errors / errors.loc["linear"]).mean(axis=1)
        return "proposed" if relative["proposed"] < relative["compact"] else "compact"

    def _evaluation(self, category: str, count: int, learned: Sequence[str]) -> Evaluation:
        if not self.recordings[category]:
            raise NotComputable(f"recordings with the category {category}")
        corpus = gather(
            self.recordings[category], self.protocol.high_rate_hz, category != "vibration"
        )
        left_out, folds = split(corpus.stretches, count)
        run = folds if self.protocol.all_folds else folds[:1]
        spectra = self.settings.of(Spectra)
        return Evaluation(
            category, corpus, left_out, len(folds), run, learned, self.training, spectra, self.seed
        )


def save_model(study: Study, folder: Path) -> None:
    """Train `saved_method` once more, now with no fold left out, and save it for `apply`."""
    corpus = study.main.corpus
    stretches = [
        replace(one, samples=one.samples[["time_s", *corpus.channels]]) for one in corpus.stretches
    ]
    upsampler = Upsampler.fit(stretches, study.saved_method, 2, study.training, study.seed)
    upsampler.save(folder / FILE_NAME)
