"""What versions 0.1.0 and 0.2.0 had among the rivals."""

# ruff: noqa: F401 (those versions offered the unused names here)

from analysis.gait_compression.replication.clinical import LOSS_PERCENTS, gait_timing
from analysis.gait_compression.replication.codecs import LOSSLESS, Codec
from analysis.gait_compression.replication.curves import (
    DOOR_TOLERANCES,
    TOLERANCES,
    size_against_error,
)
from analysis.gait_compression.replication.rivals import SIMPLE_RIVALS, unseen
from analysis.gait_compression.replication.study import Study
from analysis.released.gait_compression.replication.retired import (
    bounded_variant,
    error_ratio,
    matched_tolerance,
)


def strongest_rival(study: Study) -> Codec:
    """The smallest of `SIMPLE_RIVALS`. Picking it on the test data can only favour the rival."""
    rivals = [Codec(name, study.coding) for name in SIMPLE_RIVALS]
    return min(rivals, key=lambda codec: unseen(study, codec)["record_bytes"].sum())
