"""What the paper did not measure: stronger baselines, a compact network, a true pose, factor 4."""

import time
import timeit
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.data.recording import ACC
from analysis.upsampling.method.inference import Network, estimate
from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication.pose import reference_errors
from analysis.upsampling.replication.scoring import LSD, MAE, gains, pooled
from analysis.upsampling.replication.study import Study
from analysis.upsampling.replication.tables import SIGNAL_NAMES, by_method

ORDER = ["linear", "spline", "makima", "sinc", "fitted", "dense", "single", "proposed", "compact"]
TIMED_SAMPLES, TIMED_REPEATS = 2048, 3


def baselines(study: Study) -> pd.DataFrame:
    return _all_gains(study, MAE)


def baselines_lsd(study: Study) -> pd.DataFrame:
    return _all_gains(study, LSD)


@lru_cache(maxsize=1)  # the table and the sentence under it show one measurement
def speed(study: Study) -> pd.DataFrame:
    low = np.resize(study.main.true[0][::2, :3], (TIMED_SAMPLES, 3))
    rows = {}
    for method in ("proposed", "compact", "fitted"):
        networks = [one for one in study.main.networks[method, 0] if one.sensor == ACC]
        rows[method] = {
            "networks": len(networks),
            "weights": sum(_weights(one) for one in networks),
            "training_s": sum(float(one.tensors["cpu_s"][0]) for one in networks),
            "Inference (µs a sample)": 1e6 * _inference_s(networks, low) / len(low),
        }
    blend = study.movement.blend_for(study.main.source)
    rows["blend"] = {
        "networks": 1,
        "weights": sum(one.size for one in blend.tensors.values()),
        "training_s": np.nan,
        "Inference (µs a sample)": 1e6 * _least_s(lambda: blend.between(low)) / len(low),
    }
    table = pd.DataFrame.from_dict(rows, orient="index")
    each_us = table["Inference (µs a sample)"]
    return by_method(table.assign(times_faster=each_us["proposed"] / each_us))


def true_pose(study: Study) -> pd.DataFrame:
    table = reference_errors(study.pose, study.settings.of(Kalman))
    names = [SIGNAL_NAMES.get(name, name.capitalize()) for name in table.index]
    return table.set_axis(names).rename_axis("signal").reset_index()


def fourfold(study: Study) -> pd.DataFrame:
    columns = {}
    for name, data in (("twofold", study.twofold), ("fourfold", study.fourfold)):
        mae = pooled(data.scores, "sensor")
        columns[f"{name}_mae_mg"] = 1000 * mae.loc["acc"]
        columns[f"{name}_gain_percent"] = gains(mae).loc["acc"]
    return by_method(pd.DataFrame(columns).loc[[*ORDER[:5], "compact"]])


def _all_gains(study: Study, measure: tuple[str, str]) -> pd.DataFrame:
    columns = {
        f"{data.name}_{sensor}": row
        for data in study.every_evaluation
        for sensor, row in gains(pooled(data.scores, "sensor", measure=measure)).iterrows()
    }
    table = pd.DataFrame(columns)
    return by_method(table.loc[[method for method in ORDER[1:] if method in table.index]])


def _weights(network: Network) -> int:
    learned = sum(values.numel() for values in network.model().parameters())
    return learned + np.size(network.tensors.get("taps", ()))


def _inference_s(networks: Sequence[Network], low: np.ndarray) -> float:
    models = [network.model() for network in networks]
    return _least_s(lambda: [estimate(model, low) for model in models])


def _least_s(work: Callable[[], object]) -> float:
    """The least processor time of a few passes."""
    with threadpool_limits(1):
        least_s = min(timeit.repeat(work, timer=time.thread_time, repeat=TIMED_REPEATS, number=1))
    return max(least_s, time.get_clock_info("thread_time").resolution)
