"""The one type that every reader and simulator returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable

ACC = ("acc_x_g", "acc_y_g", "acc_z_g")
GYR = ("gyr_x_dps", "gyr_y_dps", "gyr_z_dps")
STANDARD_GRAVITY_MPS2 = 9.80665
#: Two samples further apart than this many sampling periods have a gap between them.
GAP_PERIODS = 1.5
#: A column of ones that marks the rows of a file as simulated, wherever the file goes.
SIMULATED = "simulated"


@dataclass(frozen=True, eq=False)
class Recording:
    """Samples on a regular clock, in plain column names and units: s, g, deg/s, m, m/s, bpm.

    Lost time is a jump in `time_s`, and a lost value is NaN. `segments` splits at both.
    """

    name: str
    samples: pd.DataFrame
    #: NaN for a planned route, which has no `time_s`.
    rate_hz: float
    participant: str = ""
    #: The other cells of its row in `recordings.csv`: label, session, placement and so on.
    meta: Mapping[str, str] = field(default_factory=dict)
    #: A public data set's id, "simulated" or "own".
    dataset: str = "own"
    #: Ground truth, with `start_s` and `end_s` on the clock of `time_s`.
    events: pd.DataFrame | None = None
    #: Whether the acceleration includes gravity. None where it is unknown or there is none.
    gravity: bool | None = None
    #: What the reader did to the file, a sentence each.
    notes: tuple[str, ...] = ()
    #: The file's own time where `time_s` is 0, in seconds: Unix time, if it has dates.
    origin_s: float = 0.0
    #: Facts of the file's own rows, before any resampling, for `inspection.describe`.
    summary: Mapping[str, float] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.samples)

    @property
    def time_s(self) -> np.ndarray:
        return self.array("time_s")[:, 0]

    @property
    def channels(self) -> list[str]:
        return [column for column in self.samples.columns if column != "time_s"]

    @property
    def duration_s(self) -> float:
        """Time covered by samples, without the gaps."""
        return len(self) / self.rate_hz

    @property
    def gaps_s(self) -> np.ndarray:
        """The time that is lost in each gap."""
        if not self.has("time_s"):
            return np.empty(0)
        steps = np.diff(self.samples["time_s"].to_numpy())
        return steps[steps > GAP_PERIODS / self.rate_hz] - 1 / self.rate_hz

    def has(self, *columns: str) -> bool:
        return all(column in self.samples.columns for column in columns)

    def array(self, *columns: str) -> np.ndarray:
        """These columns as floats, a row for each sample."""
        if missing := [column for column in columns if not self.has(column)]:
            raise NotComputable(f"{', '.join(missing)}, which {self.name} does not have")
        return self.samples[list(columns)].to_numpy(dtype=float)

    def segments(self, *columns: str) -> list["Recording"]:
        """The stretches without a gap in time or a missing value in `columns`."""
        whole = np.ones(len(self), dtype=bool)
        for column in columns:
            whole &= np.isfinite(self.array(column)[:, 0])
        jumps = np.diff(self.time_s) > GAP_PERIODS / self.rate_hz
        cuts = np.flatnonzero(jumps | (whole[1:] != whole[:-1])) + 1
        return [
            replace(self, samples=self.samples.iloc[start:stop].reset_index(drop=True))
            for start, stop in pairwise([0, *cuts, len(self)])
            if stop > start and whole[start]
        ]

    def marked(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table made from this recording, with the column `SIMULATED` if the recording is."""
        return table.assign(**{SIMULATED: 1}) if self.dataset == "simulated" else table

    @classmethod
    def regular(
        cls, name: str, rate_hz: float, columns: Mapping[str, np.ndarray], **details: Any
    ) -> "Recording":
        """A recording without gaps that starts at time 0."""
        samples = pd.DataFrame(dict(columns))
        samples.insert(0, "time_s", np.arange(len(samples)) / rate_hz)
        return cls(name, samples, rate_hz, **details)
