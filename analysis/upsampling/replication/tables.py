"""The tables about the paper's method."""

import numpy as np
import pandas as pd

from analysis.data.recording import Recording
from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication import pose, recognition, register
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.scoring import LSD, gains, pooled
from analysis.upsampling.replication.study import Study

PAPERS = ["proposed", "single", "dense", "linear", "spline"]
UNITS = {"acc": "g", "gyr": "dps"}
SIGNAL_NAMES = {"low": "Low rate", "high": "High rate"}
UNLABELLED = "no label"


def table_1(study: Study) -> pd.DataFrame:
    data = study.vibration
    stretches = pd.DataFrame(
        {"label": one.meta.get("label", ""), "name": one.name, "minutes": one.duration_s / 60}
        for one in data.corpus.stretches
    )
    table = stretches.groupby("label").agg(files=("name", "nunique"), minutes=("minutes", "sum"))
    table["aliased_percent"] = 100 * data.scores.groupby("label")["aliased"].median()
    return by_label(table)


def table_2(study: Study) -> pd.DataFrame:
    scores, columns = study.motion.scores, {}
    mae, lsd = pooled(scores, "sensor"), pooled(scores, "sensor", measure=LSD)
    for sensor in mae.index:
        columns[f"{sensor}_mae_{UNITS[sensor]}"] = mae.loc[sensor, PAPERS]
        columns[f"{sensor}_lsd_db"] = lsd.loc[sensor, PAPERS]
    return by_method(pd.DataFrame(columns))


def table_3(study: Study) -> pd.DataFrame:
    mae = pooled(study.motion.scores, "sensor", "participant")
    columns = {
        f"{method}_{UNITS[sensor]}": mae.loc[sensor][method]
        for sensor in mae.index.unique("sensor")
        for method in ("proposed", "linear")
    }
    return pd.DataFrame(columns).rename_axis("person").reset_index()


def table_4(study: Study) -> pd.DataFrame:
    sums = study.pose_errors.groupby("method")[["error", "squared", "tilt", "samples"]].sum()
    means = sums.div(sums.pop("samples"), axis=0).loc[list(pose.METHODS)]
    return by_method(means.set_axis(["mae_deg", "MSE (deg²)", "tilt_deg"], axis=1))


def pose_sources(study: Study) -> pd.DataFrame:
    data, noise, rows = study.pose, study.settings.of(Kalman), {}
    for method in pose.METHODS:
        parts = [
            pose.error_sources(true, restored, data.corpus.rate_hz, noise)
            for true, restored in zip(data.true, data.restored[method], strict=True)
        ]
        rows[method] = {key: np.concatenate([one[key] for one in parts]).mean() for key in parts[0]}
    return by_method(pd.DataFrame.from_dict(rows, orient="index"))


def table_5(study: Study) -> pd.DataFrame:
    scores = study.vibration.scores
    mae, lsd = pooled(scores, "sensor"), pooled(scores, "sensor", measure=LSD)
    table = pd.DataFrame({"mae_mg": 1000 * mae.loc["acc"], "lsd_db": lsd.loc["acc"]})
    return by_method(table.loc[PAPERS])


def table_6(study: Study) -> pd.DataFrame:
    mae_mg = 1000 * pooled(study.vibration.scores, "label")
    return by_label(mae_mg[["proposed", "single", "dense", "spline", "linear"]])


def table_7(study: Study) -> pd.DataFrame:
    table = recognition.scores(study.recognised).rename(index=str.capitalize)
    names = {signal.capitalize(): name for signal, name in SIGNAL_NAMES.items()}
    return table.rename(index=names).rename_axis("signal").reset_index()


def rate_pairs(study: Study) -> pd.DataFrame:
    rows = []
    for halvings, windows in enumerate(study.rate_pairs):
        f_measure = recognition.scores(windows)["F-measure"]
        rate_hz = study.vibration.corpus.rate_hz / 2**halvings
        rows.append(
            {"low_rate_hz": rate_hz / 2, "high_rate_hz": rate_hz, "gap": recognition.gap(windows)}
            | {"at_low_rate": f_measure["low"], "at_high_rate": f_measure["high"]}
            | {f"after_{m}": f_measure.get(m, np.nan) for m in ("linear", "proposed")}
        )
    return pd.DataFrame(rows)


def protocol(study: Study) -> pd.DataFrame:
    def minutes(stretches: list[Recording]) -> float:
        return sum(one.duration_s for one in stretches) / 60

    return pd.DataFrame(
        {
            "experiment": name,
            "data": data.source,
            "high_rate_hz": data.corpus.rate_hz,
            "left_out": data.left_out,
            "folds_run": f"{len(data.folds)} of {data.fold_count}",
            "networks": len(list(register.entries({name: data}))),
            "steps": data.training.steps,
            "training_minutes": minutes(data.folds[0].train),
            "test_minutes": minutes(data.test),
        }
        for name, data in register.experiments(study).items()
    )


def learning_curve(data: Evaluation, method: str, sensor: tuple[str, ...]) -> pd.Series:
    """By training step, the validation MAE as a share of Linear's."""
    curves = sum(
        network.tensors["curve"]
        for fold in range(len(data.folds))
        for network in data.networks[method, fold]
        if network.sensor == sensor
    )
    table = pd.DataFrame(curves, columns=["step", "error", "linear"])
    table["step"] *= data.training.steps / table["step"].iat[-1]
    return (table["error"] / table["linear"]).set_axis(table["step"].round())


def budgets(study: Study) -> pd.DataFrame:
    rows = []
    for data in study.budgets:
        gain = gains(pooled(data.scores, "sensor"))["proposed"]
        rows.append({"steps": data.training.steps} | dict(gain.add_suffix("_gain_percent")))
    return pd.DataFrame(rows)


def settings_tried(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "learning_rate": training.learning_rate,
            "dropout": training.dropout,
            "used": "yes" if training == study.training else "",
            "validation_mae_mg": 1000 * curve[-1, 1],
            "linear_mae_mg": 1000 * curve[-1, 2],
        }
        for training, curve in study.settings_tried.items()
    )


def by_method(table: pd.DataFrame) -> pd.DataFrame:
    return (
        table.rename(index=str.capitalize).rename_axis(index="method", columns=None).reset_index()
    )


def by_label(table: pd.DataFrame) -> pd.DataFrame:
    return (
        table.rename(index={"": UNLABELLED}).rename_axis(index="class", columns=None).reset_index()
    )
