"""The sweep of thresholds that version 0.1.0 showed."""

import pandas as pd

from analysis.gait_compression.replication.study import Study
from analysis.gait_compression.replication.tables import measures

SWEEPS = {
    "flat_share_per_s": (0.0, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0),
    "large_share": (0.1, 0.25, 0.4, 0.6),
    "contact_share": (0.05, 0.1, 0.2),
}


def thresholds(study: Study) -> pd.DataFrame:
    """Each threshold that the paper leaves open, changed on its own."""
    rows = []
    for name, values in SWEEPS.items():
        used = getattr(study.coding, name)
        tried = sorted({*values, used})
        for value, steps in zip(tried, study.sweep([{name: one} for one in tried]), strict=True):
            row = {"parameter": name, "value": value, "used": "yes" if value == used else ""}
            rows.append(row | measures(steps, study.headers))
    return pd.DataFrame(rows)
