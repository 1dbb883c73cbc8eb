"""The paper's angle of a tilt against cameras, on a sensor that is turned by hand."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from analysis.chapter import Settings
from analysis.data.public import UP
from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import paper_signals
from analysis.head_motion.method.inputs import head_of
from analysis.head_motion.method.movements import tilt_deg
from analysis.head_motion.method.parameters import Mounting, Published, Scoring, TruthRule
from analysis.head_motion.replication.datasets import OPTICAL
from analysis.head_motion.replication.study import BLOCK_S, Trial
from analysis.head_motion.replication.truth import gyroscope_truth, like_the_papers

#: The sensor has no nose, and is mostly turned about its x axis. So it is read once for each kind,
#: with the forward axis that makes those rotations of that kind.
FORWARD = {"pitch": "+y", "roll": "+x"}


class Optical:
    """What H4 and H5 need of a study.

    Half turns of a hand are no task for a detector of head movements. So the gyroscope says where
    each rotation ends, and only the angle there is tested.
    """

    datasets = (OPTICAL,)
    units = f"blocks of {BLOCK_S} s", ["recording", "block"]

    def __init__(self, recordings: Sequence[Recording], settings: Settings) -> None:
        self.recordings, self.settings = recordings, settings

    def tilts(self, motion: str) -> pd.DataFrame:
        """The rotations of one kind, with the error of the tilt at the end and of its change."""
        if not (tables := list(self._tilts(motion))):
            raise NotComputable(f"the optical reference of the public data set {OPTICAL}")
        return pd.concat(tables, ignore_index=True)

    def _tilts(self, motion: str) -> Iterator[pd.DataFrame]:
        for recording in self.recordings:
            head = head_of(recording, Mounting(forward=FORWARD[motion]))  # type: ignore[arg-type]
            if (truth := gyroscope_truth(recording, head, self.settings.of(TruthRule))) is None:
                continue
            true = truth.movements
            if self.settings.of(Scoring).scored != "all":
                true = true[like_the_papers(true)]
            true = true[true["motion"] == motion]
            seen = paper_signals(head, self.settings.of(Published))
            clock_s = np.column_stack([true["start_s"], true["end_s"] - 1 / head.rate_hz])
            sensed, filmed = (
                up[np.searchsorted(time_s, clock_s - 0.5 / head.rate_hz)]
                for time_s, up in (
                    (seen["time_s"], seen[["forward_g", "left_g", "up_g"]].to_numpy()),
                    (recording.time_s, head.frame.rotate(recording.array(*UP))),
                )
            )
            before, after = (tilt_deg(sensed, motion) - tilt_deg(filmed, motion)).T
            errors = {
                "error_deg": _size_deg(after),
                "change_error_deg": _size_deg(after - before),
                # Near 90°, both sides of the paper's ratio are near 0.
                "other_tilt_deg": np.degrees(np.arcsin(abs(filmed[:, 1, int(motion == "pitch")]))),
            }
            yield Trial(recording, head, truth).tag(true.assign(**errors))


def _size_deg(angles_deg: np.ndarray) -> np.ndarray:
    """The shorter way round."""
    return np.abs((angles_deg + 180) % 360 - 180)
