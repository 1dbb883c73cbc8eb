"""How the fixed-table coder's `table.csv` was made."""

from collections.abc import Iterable

import numpy as np
from scipy.ndimage import gaussian_filter

from analysis.data.recording import Recording
from analysis.gait_compression.method.inputs import feet_of
from analysis.gait_compression.method.parameters import PAPER_RATE_HZ, Coding
from analysis.gait_compression.method.steps import Limits, cut_steps, to_levels
from analysis.gait_compression.method.table import (
    LEVELS,
    PARTS,
    ROW_TOTAL,
    TRAINED_TOLERANCE_SHARE,
)

#: The counts of loaded levels are blurred over this many levels, and each row gets this many
#: more, near the level before. Both did best with each of the training people left out in turn.
BLUR, PRIOR = 1, 10


def train_table(recordings: Iterable[Recording]) -> np.ndarray:
    """The rows of `table.csv`, from every way to thin the recordings to the paper's rate."""
    coding = Coding(method="table", tolerance_share=TRAINED_TOLERANCE_SHARE)
    counts = np.zeros((PARTS, 2, LEVELS, LEVELS))
    for foot in (foot for recording in recordings for foot in feet_of(recording, None)):
        n = max(round(foot.rate_hz / PAPER_RATE_HZ), 1)
        limits = Limits.of(coding, foot.calibration, foot.rate_hz / n)
        for phase in range(n):
            front, rear = (foot.calibration.counts(x[phase::n]) for x in (foot.front, foot.rear))
            levels = to_levels(front, rear, limits.grid).clip(0, LEVELS - 1)
            for step in np.split(levels, cut_steps(front, rear, np.nan, limits)[0][1:]):
                parts = PARTS * np.arange(len(step)) // len(step)
                before = np.vstack([[0, 0], step[:-1]])
                cells = np.ravel_multi_index((parts[:, None], [0, 1], before, step), counts.shape)
                np.add.at(counts.ravel(), cells, 1)

    counts[:, :, 1:, 1:] = gaussian_filter(counts[:, :, 1:, 1:], (0, 0, BLUR, BLUR))
    near = (1.0 + np.abs(np.subtract.outer(range(LEVELS), range(LEVELS)))) ** -2
    rows = (counts + PRIOR * near / near.sum(axis=1, keepdims=True)).reshape(-1, LEVELS)
    return 1 + ((ROW_TOTAL - LEVELS) * rows / rows.sum(axis=1, keepdims=True)).astype(int)
