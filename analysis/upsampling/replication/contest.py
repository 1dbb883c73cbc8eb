"""The paper's network and ours against the better of two interpolators that need no training."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.data.recording import ACC
from analysis.errors import NotComputable
from analysis.report.claims import Estimate, estimate
from analysis.upsampling.method.blend import Blend
from analysis.upsampling.method.holdout import SHORTEST
from analysis.upsampling.method.inputs import Corpus
from analysis.upsampling.method.interpolation import interleave, linear, makima, spline
from analysis.upsampling.replication.evaluation import block_spans, describe, independent_units
from analysis.upsampling.replication.scoring import BOUNDS, gains, pooled, reduction
from analysis.upsampling.replication.study import Study

#: The rival is the one with less error on the test data, a choice that favours it.
UNTRAINED = ["spline", "makima"]


@lru_cache(maxsize=1)
def contest(study: Study) -> pd.DataFrame:
    rows = []
    for data in study.every_evaluation:
        blend = study.movement.blend_for(data.source)
        blended = [interleave(true[::2], blend.between(true[::2])) for true in data.true]
        scores = pd.concat([data.scores, data.rescored({"blend": blended}, data.spectra).scores])
        for sensor, blocks in scores.groupby("sensor"):
            row = {"data": data.source, "sensor": sensor} | _rival(blocks)
            for method in ("proposed", "compact", "blend"):
                if method == "blend" or method in data.learned:
                    gain = against(blocks, method, str(row["rival"]))
                    row |= _columns(method, gain)
            rows.append(row)
    return pd.DataFrame(rows)


@lru_cache(maxsize=1)
def unseen(study: Study) -> pd.DataFrame:
    """The blend on data sets that it has not met, at each rate."""
    rows = []
    for name, corpora in study.movement.corpora.items():
        for corpus in corpora:
            scores = pd.DataFrame(_errors(corpus, study.movement.blend_for(name)))
            for sensor, blocks in scores.groupby("sensor"):
                row = {"data": name, "sensor": sensor, "low_rate_hz": corpus.rate_hz / 2}
                row |= _rival(blocks)
                gain = against(blocks, "blend", str(row["rival"]))
                rows.append(row | _columns("blend", gain) | {"interval_over": gain.over})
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


def _errors(corpus: Corpus, blend: Blend) -> Iterator[dict[str, object]]:
    """As `Evaluation.scores`, for the methods that have no folds, and without spectra."""
    for stretch in corpus.stretches:
        signal = stretch.array(*corpus.channels)
        low, true = signal[::2], signal[1:-1:2]
        estimates = {one.__name__: one(low, 2) for one in (linear, spline, makima)}
        for method, between in (estimates | {"blend": blend.between(low)}).items():
            errors = np.abs(between[:, :, 0] - true).reshape(len(true), -1, len(ACC)).mean(axis=2)
            for start, stop in block_spans(len(true), corpus.rate_hz / 2):
                about = describe(stretch, 2 * start) | {"method": method, "samples": stop - start}
                for sensor, error in zip(corpus.sensors, errors[start:stop].sum(0), strict=True):
                    yield about | {"sensor": sensor[0][:3], "error": error}
