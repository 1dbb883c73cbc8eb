"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import butter, sosfiltfilt

from analysis.chapter import Settings
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import NotComputable
from analysis.report.record import StoredRun
from analysis.upsampling.method import blend
from analysis.upsampling.method.batch import Order, train_all
from analysis.upsampling.method.inputs import CATEGORIES, category_of, gather, thin
from analysis.upsampling.method.model import FILE_NAME, Upsampler
from analysis.upsampling.method.parameters import Kalman, Protocol, Recognition, Spectra, Training
from analysis.upsampling.replication.datasets import COPY, FURTHER
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.folds import Fold, split
from analysis.upsampling.replication.movement import Movement
from analysis.upsampling.replication.pose import pose_errors
from analysis.upsampling.replication.recognition import recognise

LEARNED = ("proposed", "single", "dense", "fitted", "compact")
#: The methods that are also trained for pose and for fourfold upsampling.
MAIN = ("proposed", "fitted", "compact")
#: Those that are trained on the further data sets and the low-passed copies.
SIDE = ("proposed", "fitted")
#: The copies' cut-offs, as shares of the high rate's Nyquist limit. Above a half, power is aliased.
CUTOFFS = (0.5, 0.25)
SHORTER_BUDGET = 8
LEARNING_RATES, DROPOUTS = (0.0005, 0.002, 0.008), (0.1, 0.3)


class Study:
    def __init__(
        self, recordings: Sequence[Recording], settings: Settings, book: StoredRun | None = None
    ) -> None:
        """`book` is the reference run, whose stored models are scored on these recordings."""
        self.seed, self.settings = settings.seed, settings
        self.stored = book.folder / "model" if book else None
        self.training, self.protocol = settings.of(Training), settings.of(Protocol)
        if all(one.dataset == "simulated" for one in recordings):  # no budget earns a verdict
            steps = max(1, round(self.protocol.simulated_share * self.training.steps))
            self.training = replace(self.training, steps=steps)
        self.everything = recordings
        first = [one for one in recordings if one.dataset not in FURTHER and COPY not in one.meta]
        self.recordings = {
            category: [one for one in first if category_of(one) == category]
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
    def further(self) -> list[Evaluation]:
        """Proposed on each further data set of movement, in two folds."""
        found, share = [], self.protocol.further_share
        for name in FURTHER:
            recordings = [
                replace(one, samples=one.samples[: round(share * len(one))])
                for one in self.everything
                if one.dataset == name
            ]
            if recordings:
                found.append(self._side(self._split(name, recordings, 2, SIDE)))
        return found

    @property
    def every_evaluation(self) -> list[Evaluation]:
        return [*self.evaluations, *self.further]

    @cached_property
    def low_passed(self) -> list[Evaluation]:
        """The first fold's acceleration x, after filters that leave less and less to alias."""
        copies = []
        for share in CUTOFFS:
            fold = Fold(*(_low_pass(some, share) for some in vars(self.main.folds[0]).values()))
            name = f"{self.main.source} below {share * self.main.corpus.rate_hz / 2:.2g} Hz"
            copies.append(replace(self.twofold, name=name, folds=[fold], learned=SIDE, axes=(0,)))
        return [self._side(one) for one in copies]

    @cached_property
    def slow_pose(self) -> Evaluation:
        """The first fold of the pose data, at a rate that is too low for the movement."""
        step = max(1, round(self.pose.corpus.rate_hz / 2 / self.protocol.slow_pose_hz))
        corpus = gather([thin(one, step) for one in self.pose.corpus.stretches])
        folds = split(corpus.stretches, self.pose.fold_count)[1][:1]
        slow = replace(self.pose, name="slow pose", corpus=corpus, folds=folds, learned=MAIN)
        return self._side(slow)

    @cached_property
    def reseeded(self) -> list[Evaluation]:
        """The first fold's accelerometer under Proposed, from this run's seed and the next ones."""
        return [
            replace(self.twofold, name=f"seed {seed}", learned=("proposed",), seed=seed)
            for seed in range(self.seed, self.seed + self.protocol.seeds)
        ]

    @cached_property
    def movement(self) -> Movement:
        return Movement(self.everything, self.training.steps, self.seed, self.stored)

    @cached_property
    def upsampler(self) -> Upsampler:
        """`saved_method`, trained once more on the main data, now with no fold left out."""
        columns = ["time_s", *self.main.corpus.channels]
        stretches = [
            replace(one, samples=one.samples[columns]) for one in self.main.corpus.stretches
        ]
        return Upsampler.fit(stretches, self.saved_method, 2, self.training, self.seed)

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
        if self.protocol.saved_method not in ("best", "blend"):
            return self.protocol.saved_method
        errors = self.main.scores.groupby(["method", "sensor"])["error"].sum().unstack()
        relative = (errors / errors.loc["linear"]).mean(axis=1)
        return "proposed" if relative["proposed"] < relative["compact"] else "compact"

    def _evaluation(self, category: str, count: int, learned: Sequence[str]) -> Evaluation:
        if not self.recordings[category]:
            raise NotComputable(f"recordings with the category {category}")
        return self._split(category, self.recordings[category], count, learned)

    def _split(
        self, name: str, recordings: Sequence[Recording], count: int, learned: Sequence[str]
    ) -> Evaluation:
        corpus = gather(recordings, self.protocol.high_rate_hz, name != "vibration")
        left_out, folds = split(corpus.stretches, count)
        run = folds if self.protocol.all_folds else folds[:1]
        spectra = self.settings.of(Spectra)
        return Evaluation(
            name, corpus, left_out, len(folds), run, learned, self.training, spectra, self.seed
        )

    def _side(self, data: Evaluation) -> Evaluation:
        steps = max(1, round(self.protocol.further_share * self.training.steps))
        return replace(data, training=replace(self.training, steps=steps))


def save_model(study: Study, folder: Path) -> None:
    """Save the models for `apply`. The blend is worth saving if it has met several devices."""
    study.upsampler.save(folder / FILE_NAME)
    if len(study.movement.sources) > 1 or study.protocol.saved_method == "blend":
        study.movement.blend.save(folder / blend.FILE_NAME)


def _low_pass(stretches: Sequence[Recording], share: float) -> list[Recording]:
    """The acceleration below a share of the Nyquist limit, by a filter that delays nothing."""
    sections = butter(4, share, output="sos")
    return [
        replace(one, samples=one.samples.assign(**dict(zip(ACC, smooth, strict=True))))
        for one in stretches
        for smooth in [sosfiltfilt(sections, one.array(*ACC).T)]
    ]
