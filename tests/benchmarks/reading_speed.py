"""Reading a user's file, beside the parser that it is built on."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from comparison import Comparison

from analysis.data.read import read_recording
from analysis.data.recording import ACC

RATE_HZ = 100


def comparisons() -> list[Comparison]:
    folder = tempfile.TemporaryDirectory()  # removed when the comparison is
    samples = 3600 * RATE_HZ
    acc_g = np.random.default_rng(0).normal([0, 0, 1], 0.2, (samples, 3))
    table = pd.DataFrame(acc_g.round(4), columns=list(ACC))
    table.insert(0, "time_s", np.arange(samples) / RATE_HZ)

    def path() -> Path:
        return Path(folder.name, "hour.csv")

    table.to_csv(path(), index=False)
    return [
        Comparison(
            "Reading a plain CSV, 1 h at 100 Hz",
            "pandas.read_csv",
            lambda: read_recording(path()),
            lambda: pd.read_csv(path()),
        )
    ]
