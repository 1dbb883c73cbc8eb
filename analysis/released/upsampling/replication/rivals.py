"""Two tables of version 0.1.0."""

import pandas as pd

from analysis.report.claims import ratio_of_sums
from analysis.upsampling.replication.scoring import compare, gains, pooled
from analysis.upsampling.replication.study import Study
from analysis.upsampling.replication.tables import UNLABELLED

#: The methods whose estimate is a fixed weighted sum of the measured samples.
FILTERS = ["linear", "spline", "sinc", "fitted"]


def by_class(study: Study) -> pd.DataFrame:
    tables = []
    for data in study.evaluations:
        mae = pooled(data.scores, "sensor", "label")
        mae = mae[mae["linear"] > 0]
        table = {
            "aliased_percent": 100 * data.scores.groupby(["sensor", "label"])["aliased"].median(),
            "over_linear_percent": gains(mae)["proposed"],
            "best_filter": mae[FILTERS].idxmin(axis=1).str.capitalize(),
            "over_best_percent": 100 * (1 - mae["proposed"] / mae[FILTERS].min(axis=1)),
        }
        tables.append(pd.DataFrame(table, mae.index).rename(index={"": UNLABELLED}))
    names = [data.name.capitalize() for data in study.evaluations]
    return pd.concat(tables, keys=names).rename_axis(["data", "sensor", "class"]).reset_index()


def compact_against_proposed(study: Study) -> pd.DataFrame:
    rows = []
    for data in study.evaluations:
        for sensor, blocks in data.scores.groupby("sensor"):
            ratio = compare(data, blocks, ("compact", "proposed"), ratio_of_sums)
            name = data.name.capitalize()
            rows.append((name, sensor, ratio.value, ratio.low, ratio.high, ratio.over))
    return pd.DataFrame(rows, columns=["data", "sensor", "ratio", "low", "high", "interval_over"])
