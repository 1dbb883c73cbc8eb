"""The list of every network that a run trains and tests, with its data and its test error."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.upsampling.method.interpolation import linear
from analysis.upsampling.method.parameters import Motion
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.study import TRAINED_BANDWIDTH_HZ, Study


@dataclass(frozen=True, eq=False)
class Entry:
    """One network. `axis` is None for one that estimates all three."""

    experiment: str
    data: Evaluation
    method: str
    fold: int
    sensor: tuple[str, ...]
    axis: int | None

    @property
    def alone(self) -> Evaluation:
        """The part of the experiment that trains and tests this network."""
        return replace(
            self.data,
            corpus=replace(self.data.corpus, sensors=(self.sensor,)),
            folds=[self.data.folds[self.fold]],
            learned=(self.method,),
            axes=self.data.axes if self.axis is None else (self.axis,),
        )

    def describe(self) -> dict[str, object]:
        """Its name, and what it is trained on. This trains nothing."""
        taught = np.concatenate([s.array(*self.sensor) for s in self.data.folds[self.fold].taught])
        channel = self.sensor[0][:3] if self.axis is None else self.sensor[self.axis][:5]
        return {
            "experiment": self.experiment,
            "method": self.method.capitalize(),
            "fold": self.fold + 1,
            "channel": channel,
            "seed": self.data.seed,
            "steps": self.data.training.steps,
            "samples": len(taught),
            "data_check": np.abs(taught).mean() + np.abs(np.diff(taught, axis=0)).mean(),
        }

    def error_percent(self) -> float:
        """Its MAE on its fold's test data, in percent of Linear's."""
        data, error, of_linear = self.alone, 0.0, 0.0
        columns = slice(None) if self.axis is None else [self.axis]
        (restored,) = data.restore({(self.method, 0): data.test}).values()
        for true, estimate in zip(data.true, restored, strict=True):
            low = true[:: data.factor, columns]
            missing = true[:-1, columns].reshape(-1, data.factor, low.shape[1])[:, 1:]
            of_linear += np.abs(linear(low, data.factor) - missing.swapaxes(1, 2)).sum()
            error += np.abs(estimate - true)[:, columns].sum()
        return 100 * error / of_linear if of_linear else np.nan


def experiments(study: Study, halvings: int | None = None) -> dict[str, Evaluation]:
    """Each experiment that has networks of its own, by name.

    `halvings` says how often the rates were halved for U8's networks, which saves the search.
    """
    found = {data.name: data for data in study.every_evaluation}
    with suppress(NotComputable):
        if halvings := study.halvings if halvings is None else halvings:
            found["slower vibration"] = study.halved(halvings)
    reading, name = study.settings.of(Motion), f"below {TRAINED_BANDWIDTH_HZ:g} Hz"
    if study.settings.profile == "full":  # only that profile judges the claims under these two
        others = {
            "without impacts": replace(reading, movements="without_impacts"),
            name: replace(reading, bandwidth_hz=TRAINED_BANDWIDTH_HZ),
        }
        for words, other in others.items():
            with suppress(NotComputable):
                found |= {words: study.motion_as(other)} if other != reading else {}
    elif TRAINED_BANDWIDTH_HZ in study.bandwidths:
        found[name] = study.bandwidths[TRAINED_BANDWIDTH_HZ]
    found |= {data.name: data for data in study.reseeded[1:]}
    found |= {f"{data.training.steps} steps": data for data in study.budgets[1:]}
    return found | {"fourfold": study.fourfold}


def entries(found: dict[str, Evaluation]) -> Iterator[Entry]:
    for name, data in found.items():
        for method, fold in data.orders:
            axes = {"fitted": (), "compact": (None,)}.get(method, data.axes)
            for sensor in data.corpus.sensors:
                yield from (Entry(name, data, method, fold, sensor, axis) for axis in axes)


def networks(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        one.describe() | {"error_percent": round(one.error_percent(), 2)}
        for one in entries(experiments(study))
    )
