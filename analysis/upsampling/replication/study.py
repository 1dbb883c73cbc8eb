"""The work that the chapter's tables, figures and claims share, each piece done once."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import NotComputable
from analysis.released import retired
from analysis.report.record import StoredRun
from analysis.upsampling.method import blend
from analysis.upsampling.method.batch import Order, train_all
from analysis.upsampling.method.inputs import CATEGORIES, category_of, gather
from analysis.upsampling.method.model import FILE_NAME, Upsampler
from analysis.upsampling.method.parameters import (
    Kalman,
    Motion,
    Protocol,
    Recognition,
    Spectra,
    Training,
)
from analysis.upsampling.replication import derived
from analysis.upsampling.replication.datasets import FURTHER, counted
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.folds import split
from analysis.upsampling.replication.movement import Movement
from analysis.upsampling.replication.pose import pose_errors
from analysis.upsampling.replication.recognition import SMALLEST_GAP, gap, recognise

LEARNED = ("proposed", "single", "dense", "fitted", "compact")
#: The methods that are also trained for pose, and those that are on the further data sets.
MAIN, SIDE = ("proposed", "fitted", "compact"), ("proposed", "fitted")
#: The bandwidths at which the interpolators are scored, and the one at which Proposed is too.
BANDWIDTHS_HZ, TRAINED_BANDWIDTH_HZ = (40.0, 30.0, 20.0, 15.0, 10.0), 20.0
#: How often the rates of the vibration data may be halved, to find a pair that U8 can test.
MOST_HALVINGS = 3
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
        first = [one for one in recordings if one.dataset not in FURTHER and counted(one)]
        self.recordings = {
            category: [one for one in first if category_of(one) == category]
            for category in CATEGORIES
        }
        self.learned_on_motion: Sequence[str] = LEARNED
        self._motions: dict[tuple[Motion, Sequence[str]], Evaluation] = {}

    @cached_property
    def motion(self) -> Evaluation:
        return self.motion_as(self.settings.of(Motion), self.learned_on_motion)

    def motion_as(self, reading: Motion, learned: Sequence[str] = ("proposed",)) -> Evaluation:
        """The motion data under a reading. Any but the main one tests half, on the other half."""
        if (reading, learned) not in self._motions:
            if reading == Motion() or not self.recordings["motion"]:
                data = self._evaluation("motion", self.protocol.folds, learned)
            else:
                recordings = derived.as_read(self.recordings["motion"], self.everything, reading)
                halves = self._split("motion", recordings, 2, learned)
                data = replace(halves, fold_count=1, folds=halves.folds[:1])
            self._motions[reading, learned] = data
        return self._motions[reading, learned]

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
    def bandwidths(self) -> dict[float, Evaluation]:
        """The accelerometer of the motion data, at each bandwidth that the rates allow."""
        found = {}
        for hz in BANDWIDTHS_HZ:
            reading = replace(self.settings.of(Motion), bandwidth_hz=hz)
            with suppress(NotComputable):
                data = self.motion_as(reading, ("proposed",) * (hz == TRAINED_BANDWIDTH_HZ))
                found[hz] = self._side(replace(data, corpus=replace(data.corpus, sensors=(ACC,))))
        return found

    @cached_property
    def reseeded(self) -> list[Evaluation]:
        """The first fold's x axes under Proposed, from this run's seed and the next ones."""
        return [
            replace(self._x_axes, name=f"seed {seed}", seed=seed)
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
        learned = ("fitted", "compact")
        return replace(self.twofold, name="every fourth sample", learned=learned, factor=4)

    @cached_property
    def budgets(self) -> list[Evaluation]:
        """The first fold's x axes under Proposed, and the same trained afresh for more steps."""
        steps = self.training.steps
        return [
            replace(
                self._x_axes,
                name=f"a budget of {count:,} steps",
                training=replace(self.training, steps=count),
            )
            for count in sorted({steps, steps * self.protocol.longer_budget})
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
    def rate_pairs(self) -> list[pd.DataFrame]:
        """`recognised` at the vibration data's rates, and at their halves until there is a gap.

        Only the two true signals decide where to stop. Networks are then trained for that pair.
        """
        pairs, details = [self.recognised], (self.settings.of(Recognition), self.seed)
        with suppress(NotComputable):  # the stretches have become too short
            while gap(pairs[-1]) < SMALLEST_GAP and len(pairs) <= MOST_HALVINGS:
                data = self.halved(len(pairs))
                windows = recognise(data, *details, ("low", "high"))
                if gap(windows) >= SMALLEST_GAP:
                    upsampled = recognise(data, *details, ("linear", "proposed"))
                    windows = pd.concat([windows, upsampled], ignore_index=True)
                pairs.append(windows)
        return pairs

    @property
    def halvings(self) -> int:
        """How often the rates were halved to find a gap. 0 if none was found."""
        return len(self.rate_pairs) - 1 if gap(self.rate_pairs[-1]) >= SMALLEST_GAP else 0

    def halved(self, times: int) -> Evaluation:
        """The vibration data, with both rates halved so many times."""
        if not times:
            return self.vibration
        data = derived.slower(self.vibration, 2**times)
        return self._side(replace(data, name="slower vibration", learned=("proposed",)))

    @cached_property
    def saved_method(self) -> str:
        """The user's choice, or the better of Compact and Proposed on the held-out data."""
        if self.protocol.saved_method not in ("best", "blend"):
            return self.protocol.saved_method
        errors = self.main.scores.groupby(["method", "sensor"])["error"].sum().unstack()
        relative = (errors / errors.loc["linear"]).mean(axis=1)
        return "proposed" if relative["proposed"] < relative["compact"] else "compact"

    low_passed = retired()
    slow_pose = retired()

    @property
    def _x_axes(self) -> Evaluation:
        return replace(self.main, folds=self.main.folds[:1], learned=("proposed",), axes=(0,))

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
