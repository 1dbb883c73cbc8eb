"""The table of previews, which the notebooks of versions 0.1.0 and 0.2.0 show."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.heart_rate.method import support
from analysis.heart_rate.method.inputs import walk_of
from analysis.heart_rate.method.parameters import Method
from analysis.heart_rate.replication.study import Study

PREVIEW_M = 1000


PREVIEW_GRADIENTS_PERCENT = (-5, 0, 5, 10)


def previews(study: Study) -> pd.DataFrame:
    """What `apply` says at the end of a planned kilometre, on four slopes."""
    rows = []
    for percent in PREVIEW_GRADIENTS_PERCENT:
        points = {"distance_m": [0, PREVIEW_M], "elevation_m": [0, PREVIEW_M * percent / 100]}
        route = Recording("route", pd.DataFrame(points), np.nan)
        walk = walk_of(support.at_pace(route, study.walker.pace_mps), study.windowing, None)
        for method in get_args(Method):
            walker = replace(study.walker, method=method, calibrate_s=None)
            end = support.forecast(study.model, walk, walker).iloc[-1]
            outside = "yes" if end["outside_training"] else "no"
            rows.append(
                (percent, method, end["predicted_bpm"], end["borg"], end["advice"], outside)
            )
    columns = ["gradient_percent", "method", "predicted_bpm", "borg", "advice", "outside_training"]
    return pd.DataFrame(rows, columns=columns)
