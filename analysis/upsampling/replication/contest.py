"""The paper's network and ours against the best of three interpolators that need no training."""

from functools import lru_cache

import pandas as pd

from analysis.errors import NotComputable
from analysis.report.claims import Estimate, estimate
from analysis.upsampling.method.holdout import SHORTEST
from analysis.upsampling.method.interpolation import INTERPOLATORS, interleave
from analysis.upsampling.method.parameters import Spectra
from analysis.upsampling.replication.evaluation import Evaluation, independent_units
from analysis.upsampling.replication.folds import Fold
from analysis.upsampling.replication.scoring import BOUNDS, gains, pooled, reduction
from analysis.upsampling.replication.study import Study

#: The rival is the one with the least error on the test data, a choice that favours it.
UNTRAINED = ["linear", "spline", "makima"]


@lru_cache(maxsize=1)
def contest(study: Study) -> pd.DataFrame:
    rows = []
    for data in study.every_evaluation:
        scores = pd.concat([data.scores, _errors(study, data, [])])
        for sensor, blocks in scores.groupby("sensor"):
            row = {"data": data.source, "sensor": sensor} | _rival(blocks)
            for method in ("proposed", "compact", "blend", "fitted"):
                if method == "blend" or method in data.learned:
                    row |= _columns(method, against(blocks, method, str(row["rival"])))
            rows.append(row)
    return pd.DataFrame(rows)


@lru_cache(maxsize=1)
def unseen(study: Study) -> pd.DataFrame:
    """The blend on data sets that were left out of its training, at each rate."""
    rows = []
    for name, corpora in study.movement.corpora.items():
        for corpus in corpora:
            whole = [Fold([], [], corpus.stretches)]
            details = (study.training, study.settings.of(Spectra), study.seed)
            data = Evaluation(name, corpus, "", 1, whole, (), *details)
            for sensor, blocks in _errors(study, data, UNTRAINED).groupby("sensor"):
                row = {"data": name, "sensor": sensor, "low_rate_hz": corpus.rate_hz / 2}
                row |= _rival(blocks)
                gain = against(blocks, "blend", str(row["rival"]))
                row |= _columns("blend", gain)
                row |= _columns("over_linear", against(blocks, "blend", "linear"))
                row |= {f"over_{m}_percent": against(blocks, "blend", m).value for m in UNTRAINED}
                rows.append(row | {"interval_over": gain.over})
    if not rows:
        raise NotComputable(f"at least {SHORTEST} samples without a gap")
    return pd.DataFrame(rows)


def against(blocks: pd.DataFrame, method: str, rival: str) -> Estimate:
    """A method's reduction of error from a rival's, paired by independent unit."""
    over, columns = independent_units(blocks)
    units = blocks.groupby([*columns, "method"])["error"].sum().unstack()[[method, rival]]
    return estimate(units, reduction, over=over, bounds=BOUNDS[reduction])


def _rival(blocks: pd.DataFrame) -> dict[str, object]:
    mae = pooled(blocks, "sensor")
    rival = mae[UNTRAINED].iloc[0].idxmin()
    return {"rival": rival, "rival_over_linear_percent": gains(mae)[rival].iloc[0]}


def _columns(method: str, gain: Estimate) -> dict[str, float]:
    return {f"{method}_percent": gain.value, f"{method}_low": gain.low, f"{method}_high": gain.high}


def _errors(study: Study, data: Evaluation, interpolators: list[str]) -> pd.DataFrame:
    """The MAE by block of some interpolators, and of a blend that has not trained on these data."""
    blend, lows = study.movement.blend_for(data.source), [true[::2] for true in data.true]
    restored = {
        method: [interleave(low, INTERPOLATORS[method](low, 2)) for low in lows]
        for method in interpolators
    }
    restored["blend"] = [interleave(low, blend.between(low)) for low in lows]
    return data.rescored(restored, data.spectra).score(list(restored), None)
