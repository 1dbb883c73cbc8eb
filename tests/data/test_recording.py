import numpy as np
import pandas as pd
import pytest

from analysis.data.recording import Recording
from analysis.errors import NotComputable

SAMPLES = {"time_s": [0, 0.1, 0.2, 0.7, 0.8, 0.9, 1.0], "front": [1, 2, 3, 4, np.nan, 6, 7]}
RECORDING = Recording("walk", pd.DataFrame(SAMPLES), 10)


def test_segments_end_at_gaps_and_at_missing_values():
    assert [list(one.samples["front"]) for one in RECORDING.segments("front")] == [
        [1, 2, 3],
        [4],
        [6, 7],
    ]
    assert [len(one) for one in RECORDING.segments()] == [3, 4]


def test_lost_time_is_not_counted_as_duration():
    assert RECORDING.gaps_s == pytest.approx([0.4])
    assert RECORDING.duration_s == pytest.approx(0.7)


def test_a_missing_channel_is_named():
    with pytest.raises(NotComputable, match="rear, which walk does not have"):
        RECORDING.array("front", "rear")
