"""How far the results rest on a seed, and numbers that every processor agrees on."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.data.recording import ACC
from analysis.errors import UserError
from analysis.upsampling.method.interpolation import linear
from analysis.upsampling.method.model import FILE_NAME, Upsampler
from analysis.upsampling.replication.scoring import LSD, MAE, gains, pooled
from analysis.upsampling.replication.study import Study

#: So few steps leave rounding no time to grow.
FIRST_STEPS = 3
SCORED_STRETCHES = 8


def seeds(study: Study) -> pd.DataFrame:
    rows = []
    for data in study.reseeded:
        mae, lsd = (gains(pooled(data.scores, "sensor", measure=m))["proposed"] for m in (MAE, LSD))
        row = {"seed": data.seed, "mae_gain_percent": mae["acc"], "lsd_gain_percent": lsd["acc"]}
        rows.append(row | ({"gyr_mae_gain_percent": mae["gyr"]} if "gyr" in mae else {}))
    return pd.DataFrame(rows)


def stored_models(study: Study) -> pd.DataFrame:
    """The reference run's own models, or this run's where they are to become those."""
    blend, rows = study.movement.book_blend, []
    for data in study.every_evaluation:
        trues = [true[:, :3] for true in data.true[:SCORED_STRETCHES]]
        estimates = [blend.between(true[::2])[:, :, 0] for true in trues]
        rows.append({"model": "Blend", "data": data.source} | _scores(trues, estimates))
    path = study.stored and study.stored / FILE_NAME
    upsampler = Upsampler.load(path) if path and path.exists() else study.upsampler
    trues = [true[:, :3] for true in study.main.true[:SCORED_STRETCHES]]
    with suppress(UserError):  # it takes one rate only
        rate_hz = study.main.corpus.rate_hz / 2
        estimates = [upsampler.transform(true[::2], rate_hz, ACC)[1::2] for true in trues]
        about = {"model": upsampler.method.capitalize(), "data": study.main.source}
        rows.append(about | _scores(trues, estimates))
    return pd.DataFrame(rows)


def first_steps(study: Study) -> pd.DataFrame:
    """Each network after its first few steps, which any change to its design alters."""
    fold = replace(study.main.folds[0], test=study.main.folds[0].test[:1])
    data = replace(
        study.twofold,
        name="a few steps",
        folds=[fold],
        learned=("proposed", "single", "dense", "compact"),
        training=replace(study.training, steps=FIRST_STEPS),
        axes=(0,),
    )
    trues = [true[:, :1] for true in data.true]
    return pd.DataFrame(
        {"method": method.capitalize()}
        | _scores(trues, [one[1::2, :1] for one in data.restored[method]])
        for method in data.learned
    )


def _scores(trues: list[np.ndarray], estimates: list[np.ndarray]) -> dict[str, float]:
    """The estimates' error, and their distance from Linear's, in percent of Linear's error."""
    true, line = (
        np.concatenate(parts)
        for parts in ([x[1::2] for x in trues], [linear(x[::2], 2)[:, :, 0] for x in trues])
    )
    estimate, unit = np.concatenate(estimates), np.abs(line - true).mean() / 100 or np.nan
    return {
        "error_percent": np.abs(estimate - true).mean() / unit,
        "from_linear_percent": np.abs(estimate - line).mean() / unit,
    }
