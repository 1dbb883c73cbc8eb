"""How each method's gain over Linear depends on the movement and on the sensor's bandwidth."""

import math
from functools import lru_cache

import pandas as pd

from analysis.errors import NotComputable
from analysis.upsampling.replication.datasets import IMPACTS
from analysis.upsampling.replication.scoring import gains, of_sensor, pooled
from analysis.upsampling.replication.study import Study
from analysis.upsampling.replication.tables import UNLABELLED

METHODS = ("spline", "makima", "proposed")
ALL, WITHOUT_IMPACTS = "all", "without impacts"


def by_movement(study: Study) -> pd.DataFrame:
    blocks = of_sensor(study.motion, "acc")
    classes = blocks.groupby(blocks["label"].replace("", UNLABELLED))
    rows = [{"movement": label} | _gains(some) for label, some in classes if len(classes) > 1]
    rows.sort(key=lambda row: (row["movement"] not in IMPACTS, row["proposed_percent"]))
    return pd.DataFrame(rows + _groups(blocks))


@lru_cache(maxsize=1)
def by_bandwidth(study: Study) -> pd.DataFrame:
    """The first rows, which have no bandwidth, are the same recordings without a filter."""
    if not study.bandwidths:
        raise NotComputable("recordings of movement at a rate that leaves something to filter")
    scores = {hz: data.score(list(data.restored), None) for hz, data in study.bandwidths.items()}
    recorded = of_sensor(study.motion, "acc")
    recorded = recorded[recorded["recording"].isin(next(iter(scores.values()))["recording"])]
    return pd.DataFrame(
        {"movement": row["movement"], "bandwidth_hz": hz} | row
        for hz, blocks in ({math.nan: recorded} | scores).items()
        for row in _groups(blocks)
    )


def _groups(blocks: pd.DataFrame) -> list[dict[str, object]]:
    smooth = blocks[~blocks["label"].isin(IMPACTS)]
    groups = {ALL: blocks} | ({WITHOUT_IMPACTS: smooth} if len(smooth) < len(blocks) else {})
    return [{"movement": name} | _gains(some) for name, some in groups.items() if len(some)]


def _gains(blocks: pd.DataFrame) -> dict[str, object]:
    mae = pooled(blocks, "sensor")
    gain = gains(mae).loc["acc"]
    return {"linear_mae_mg": 1000 * mae["linear"]["acc"]} | {
        f"{method}_percent": gain.get(method, math.nan) for method in METHODS
    }
