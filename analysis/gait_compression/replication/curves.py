"""Size against error for each codec, over the range of its setting."""

import pandas as pd

from analysis.gait_compression.method.table import TRAINED_TOLERANCE_SHARE
from analysis.gait_compression.replication import codecs
from analysis.gait_compression.replication.codecs import Codec
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study

DEAD_BANDS = (0.0, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)
TOLERANCES = (0.0025, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16)
DOOR_TOLERANCES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6)
DOORS = (codecs.DOOR, codecs.BALANCE_DOOR, codecs.ROUNDED_DOOR)
#: At one tolerance, these all decode to the same values.
ROUNDERS = (codecs.ROUNDING, codecs.DIFFERENCES, codecs.COUNTS, codecs.BZIP2, codecs.PREDICTIVE)


def size_against_error(study: Study) -> pd.DataFrame:
    """Each method over the range of its setting. No size includes a step's header."""
    settings = _settings(study)
    return pd.DataFrame(
        {
            "method": codec.name,
            "setting": words,
            "size_percent": percent(steps, "record_bytes", "raw_bytes"),
            "sensor_error_percent": percent(steps, "sensor_error", "sensor_load"),
        }
        for (codec, words), steps in zip(settings.items(), study.scored([*settings]), strict=True)
    )


def nearest_in_size(study: Study, name: str) -> tuple[Codec, str]:
    """A codec at the setting whose size is nearest to the paper method's, and that in words."""
    settings = {codec: words for codec, words in _settings(study).items() if codec.name == name}
    size = study.steps["record_bytes"].sum()
    off = [abs(steps["record_bytes"].sum() - size) for steps in study.scored([*settings])]
    return list(settings.items())[off.index(min(off))]


def _settings(study: Study) -> dict[Codec, str]:
    coding, found = study.coding, {}
    for flat in DEAD_BANDS:
        found[Codec(codecs.PAPER, coding).changed(flat_share_per_s=flat)] = f"dead band {flat:g}/s"
    for n in range(1, 6):
        found[Codec(codecs.DOWNSAMPLING, coding, n)] = f"1 in {n}"
    for name in DOORS:
        for share in DOOR_TOLERANCES:
            found[Codec(name, coding, share)] = f"within {100 * share:g}%"
    for name in (codecs.BOUNDED, *ROUNDERS):
        for share in TOLERANCES:
            found[Codec(name, coding).changed(tolerance_share=share)] = f"within {100 * share:g}%"
    table = Codec(codecs.TABLE, coding).changed(tolerance_share=TRAINED_TOLERANCE_SHARE)
    found[table] = f"within {100 * TRAINED_TOLERANCE_SHARE:g}%"
    return found | {Codec(codecs.LOSSLESS, coding): "whole recording"}
