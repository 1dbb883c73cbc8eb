"""Cross-validation of every method on one kind of recording."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.report.claims import FEWEST_UNITS
from analysis.upsampling.method.batch import Order, restore_all, train_all
from analysis.upsampling.method.inference import Network
from analysis.upsampling.method.inputs import Corpus, category_of
from analysis.upsampling.method.interpolation import INTERPOLATORS, interleave
from analysis.upsampling.method.parameters import FULL_STEPS, Spectra, Training
from analysis.upsampling.replication import metrics
from analysis.upsampling.replication.folds import Fold

BLOCK_S = 10


@dataclass(frozen=True, eq=False)
class Evaluation:
    name: str
    corpus: Corpus
    #: What the folds leave out, how many there are, and those that are run.
    left_out: str
    fold_count: int
    folds: Sequence[Fold]
    #: The methods to train. The interpolators are always scored.
    learned: Sequence[str]
    training: Training
    spectra: Spectra
    seed: int
    factor: int = 2
    axes: tuple[int, ...] = (0, 1, 2)

    @property
    def shortfall(self) -> str:
        """How this falls short of the full protocol, or "" if it does not."""
        steps, batch, usual = self.training.steps, self.training.batch_size, Training().batch_size
        if steps < FULL_STEPS or steps * batch < FULL_STEPS * usual:
            return f"training had {steps:,} steps of {batch}, not {FULL_STEPS:,} of {usual}"
        return "only the first fold was run" if len(self.folds) < self.fold_count else ""

    @property
    def source(self) -> str:
        """The public data set, or else the kind of recording."""
        return source_of(self.corpus.stretches[0])

    @cached_property
    def test(self) -> list[Recording]:
        return [one for fold in self.folds for one in fold.test]

    @cached_property
    def true(self) -> list[np.ndarray]:
        """Each test stretch, up to its last low-rate sample."""
        return [self.signal(one) for one in self.test]

    @property
    def orders(self) -> dict[tuple[str, int], Order]:
        """What to train, by method and number of the fold."""
        details = (self.corpus.sensors, self.training, self.factor, self.axes)
        return {
            (method, number): Order(method, fold.taught, fold.validation, *details)
            for number, fold in enumerate(self.folds)
            for method in self.learned
        }

    @cached_property
    def networks(self) -> dict[tuple[str, int], list[Network]]:
        trained = train_all(list(self.orders.values()), self.seed, f"Training on {self.name}")
        return dict(zip(self.orders, trained, strict=True))

    @cached_property
    def restored(self) -> dict[str, list[np.ndarray]]:
        """Each method's version of `true`, made from the low-rate samples alone."""
        lows = [true[:: self.factor] for true in self.true]
        restored = {
            method: [interleave(low, between(low, self.factor)) for low in lows]
            for method, between in INTERPOLATORS.items()
        }
        signals = self.restore({key: self.folds[key[1]].test for key in self.networks})
        for (method, _), of_fold in signals.items():
            restored.setdefault(method, []).extend(of_fold)
        return restored

    @cached_property
    def scores(self) -> pd.DataFrame:
        """Sums of MAE and LSD, with their counts, for each method, sensor and block of time."""
        return self.score(list(self.restored), self.spectra)

    def rescored(self, restored: dict[str, list[np.ndarray]], spectra: Spectra) -> "Evaluation":
        """The same data with only these versions of `true`, and these spectra."""
        other = replace(self, spectra=spectra)
        vars(other).update(true=self.true, restored=restored)
        return other

    def signal(self, stretch: Recording) -> np.ndarray:
        length = (len(stretch) - 1) // self.factor * self.factor + 1
        return stretch.array(*self.corpus.channels)[:length]

    def restore(
        self, stretches: dict[tuple[str, int], Sequence[Recording]]
    ) -> dict[tuple[str, int], list[np.ndarray]]:
        """Thin and upsample stretches, each with the networks of the method and fold named."""
        tasks = [(self.networks[key], some) for key, some in stretches.items()]
        details = (self.corpus.channels, self.training.device, f"Upsampling {self.name}")
        return dict(zip(stretches, restore_all(tasks, *details), strict=True))

    def score(self, methods: Sequence[str], spectra: Spectra | None) -> pd.DataFrame:
        """As `scores`, for some methods. Without `spectra` it has the MAE alone, and is quick."""
        rate_hz, rows = self.corpus.rate_hz, []
        floored = [spectra and self._floored(spectra, sensor) for sensor in self.corpus.sensors]
        for number, stretch in enumerate(self.test):
            spans = block_spans(len(self.true[number]), rate_hz)
            blocks = [describe(stretch, start) for start, _ in spans]
            for index, sensor in enumerate(self.corpus.sensors):
                columns = [3 * index + axis for axis in self.axes]
                true = self.true[number][:, columns]
                restored = [self.restored[method][number][:, columns] for method in methods]
                parts = [[metrics.error_sums(true, one, self.factor, spans) for one in restored]]
                if own := floored[index]:
                    counted = metrics.moving_frames(self.true[number][:, :3], rate_hz, own)
                    details = (rate_hz, own, counted, spans)
                    parts.append([metrics.distortion_sums(true, one, *details) for one in restored])
                    shares = [metrics.aliased_share(true[a:b], self.factor) for a, b in spans]
                    parts.append([[{"aliased": share} for share in shares]] * len(methods))
                for method, *sums in zip(methods, *parts, strict=True):
                    about = {"method": method, "sensor": sensor[0][:3]}
                    rows += [reduce(or_, row, about) for row in zip(blocks, *sums, strict=True)]
        return pd.DataFrame(rows)

    def _floored(self, spectra: Spectra, sensor: tuple[str, ...]) -> Spectra:
        first = self.corpus.channels.index(sensor[0])
        signals = [true[:, first : first + 3] for true in self.true]
        return replace(spectra, floor_db=metrics.floor_db(signals, self.corpus.rate_hz, spectra))


def source_of(recording: Recording) -> str:
    return (
        category_of(recording) if recording.dataset in ("own", "simulated") else recording.dataset
    )


def block_spans(length: int, rate_hz: float) -> list[tuple[int, int]]:
    """The start and stop of equal blocks of about `BLOCK_S` that cover a stretch."""
    count = max(1, round(length / max(rate_hz * BLOCK_S, 64)))
    return [(length * i // count, length * (i + 1) // count) for i in range(count)]


def describe(stretch: Recording, start: int) -> dict[str, object]:
    """The columns by which the block that starts at a sample is grouped."""
    return {
        "participant": stretch.participant,
        "recording": stretch.name,
        "block": stretch.samples["time_s"].iat[start],
        "label": stretch.meta.get("label", ""),
    }


def independent_units(blocks: pd.DataFrame) -> tuple[str, list[str]]:
    """The name and the columns of the largest independent unit that there are enough of."""
    for column in ("participant", "recording"):
        if blocks[column].nunique() >= FEWEST_UNITS:
            return f"{column}s", [column]
    return f"blocks of about {BLOCK_S} s", ["recording", "block"]
