"""The side experiments of versions 0.1.0 and 0.2.0."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from scipy.signal import butter, sosfiltfilt

from analysis.data.recording import ACC, Recording
from analysis.upsampling.method.inputs import gather, thin
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.folds import Fold, split
from analysis.upsampling.replication.study import MAIN, SIDE

#: The copies' cut-offs, as shares of the high rate's Nyquist limit. Above a half, power is aliased.
CUTOFFS = (0.5, 0.25)
SHORTER_BUDGET = 8


class Study:
    @cached_property
    def low_passed(self: Any) -> list[Evaluation]:
        """The first fold's acceleration x, after filters that leave less and less to alias."""
        copies, first = [], self.main.folds[0]
        for share in CUTOFFS:
            fold = Fold(*(_low_pass(x, share) for x in (first.train, first.validation, first.test)))
            name = f"{self.main.source} below {share * self.main.corpus.rate_hz / 2:.2g} Hz"
            copies.append(replace(self.twofold, name=name, folds=[fold], learned=SIDE, axes=(0,)))
        return [self._side(one) for one in copies]

    @cached_property
    def slow_pose(self: Any) -> Evaluation:
        """The first fold of the pose data, at a rate that is too low for the movement."""
        step = max(1, round(self.pose.corpus.rate_hz / 2 / self.protocol.slow_pose_hz))
        corpus = gather([thin(one, step) for one in self.pose.corpus.stretches])
        folds = split(corpus.stretches, self.pose.fold_count)[1][:1]
        slow = replace(self.pose, name="slow pose", corpus=corpus, folds=folds, learned=MAIN)
        return self._side(slow)


def _low_pass(stretches: Sequence[Recording], share: float) -> list[Recording]:
    """The acceleration below a share of the Nyquist limit, by a filter that delays nothing."""
    sections = butter(4, share, output="sos")
    return [
        replace(one, samples=one.samples.assign(**dict(zip(ACC, smooth, strict=True))))
        for one in stretches
        for smooth in [sosfiltfilt(sections, one.array(*ACC).T)]
    ]
