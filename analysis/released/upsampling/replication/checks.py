"""The second pose experiment of version 0.2.0."""

import pandas as pd

from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication import pose
from analysis.upsampling.replication.contest import against
from analysis.upsampling.replication.study import Study


def slow_pose(study: Study) -> pd.DataFrame:
    data, rows = study.slow_pose, []
    blocks = pose.pose_errors(data, study.settings.of(Kalman))
    for method, own in blocks.groupby("method", sort=False):
        row = {"method": str(method).capitalize(), "low_rate_hz": data.corpus.rate_hz / 2}
        row["mae_deg"] = own["error"].sum() / own["samples"].sum()
        if method != "linear":
            gain = against(blocks, str(method), "linear")
            row |= {"gain_percent": gain.value, "gain_low": gain.low, "gain_high": gain.high}
            row["interval_over"] = gain.over
        rows.append(row)
    return pd.DataFrame(rows)
