"""A table of version 0.1.0."""

from dataclasses import replace

import pandas as pd

from analysis.upsampling.replication.scoring import LSD, gains, pooled
from analysis.upsampling.replication.study import Study


def lsd_definitions(study: Study) -> pd.DataFrame:
    """LSD with a shorter and a longer frame, and with a lower and a higher floor."""
    data, rows = study.motion, []
    used = data.spectra
    choices = [used, *(replace(used, frame_s=used.frame_s * times) for times in (0.5, 4))]
    choices += [replace(used, floor_db=floor_db) for floor_db in (-140.0, -70.0)]
    for spectra in dict.fromkeys(choices):
        blocks = data.score(["linear", "proposed"], spectra)
        lsd = pooled(blocks, "sensor", measure=LSD)
        rows.append(
            {"frame_s": spectra.frame_s, "floor_db": spectra.floor_db}
            | dict(lsd.loc["acc", ["linear", "proposed"]].add_suffix("_db"))
            | {"reduction_percent": gains(lsd).loc["acc", "proposed"]}
        )
    return pd.DataFrame(rows)
