"""When a network pays: two signs that can be read before training, tried on unseen data sets."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.upsampling.replication.metrics import aliased_share
from analysis.upsampling.replication.scoring import gains, pooled
from analysis.upsampling.replication.study import Study
from analysis.upsampling.replication.tables import UNLABELLED

#: A network pays if it has this much less error than the better untrained interpolator.
PAYS_PERCENT = 5
SIGNS = {"aliased_percent": "Aliased power", "fitted_over_rival_percent": "Fitted filter's gain"}
UNTRAINED = ["spline", "makima"]
#: Every test stretch has at least this many samples.
SEGMENT = 64


@lru_cache(maxsize=1)
def cases(study: Study) -> pd.DataFrame:
    """A row for each class and sensor of each data set, and of the low-passed copies."""
    rows = []
    for data in (*study.every_evaluation, *study.low_passed):
        mae = pooled(data.scores, "sensor", "label")
        for (sensor, label), errors in mae[mae[UNTRAINED].min(axis=1) > 0].T.to_dict().items():
            columns = [3 * (sensor == "gyr") + axis for axis in data.axes]
            signals = [
                true[:, columns]
                for true, one in zip(data.true, data.test, strict=True)
                if one.meta.get("label", "") == label
            ]
            gain, rival = gains(pd.DataFrame([errors])).iloc[0], min(errors[m] for m in UNTRAINED)
            rows.append(
                {"data": data.source, "copy": data.name if data in study.low_passed else ""}
                | {"sensor": sensor, "class": label or UNLABELLED}
                | {"aliased_percent": aliased_percent(signals)}
                | {f"{method}_percent": gain[method] for method in (*UNTRAINED, "proposed")}
                | {
                    f"{method}_over_rival_percent": 100 * (1 - errors[method] / rival)
                    for method in ("fitted", "proposed")
                }
            )
    if not rows:
        raise NotComputable("a signal that changes")
    return pd.DataFrame(rows)


def left_out(study: Study) -> pd.DataFrame:
    """Each sign's threshold from the other data sets, and how it does on the one left out."""
    table = cases(study)
    if table["data"].nunique() < 2:
        raise NotComputable("recordings of at least two categories")
    rows = []
    for sign, words in SIGNS.items():
        for name, own in table.groupby("data", sort=False):
            limit = threshold(table[table["data"] != name], sign)
            said, paid = own[sign] > limit, pays(own)
            rows.append(
                {"sign": words, "left_out": name, "threshold_percent": limit, "cases": len(own)}
                | {"pays": paid.sum(), "foreseen": (said & paid).sum()}
                | {"false_alarms": (said & ~paid).sum()}
            )
    return pd.DataFrame(rows)


def pays(table: pd.DataFrame) -> pd.Series:
    return table["proposed_over_rival_percent"] >= PAYS_PERCENT


def threshold(table: pd.DataFrame, sign: str) -> float:
    """The highest value of a sign at which "it pays above this" makes the fewest mistakes."""
    limits = np.unique(table[sign])[::-1]
    mistakes = [((table[sign] > limit) != pays(table)).sum() for limit in limits]
    return float(limits[np.argmin(mistakes)])


def aliased_percent(signals: Sequence[np.ndarray]) -> float:
    """The share of the power of all these high-rate signals above half the low rate."""
    power = np.array([len(one) * one.var(axis=0).sum() for one in signals])
    return float(100 * power @ [aliased_share(one, 2) for one in signals] / power.sum())
