"""The paper's first application: roll and pitch from upsampled signals."""

import numpy as np
import pandas as pd
from vqf import VQF

from analysis.data.recording import STANDARD_GRAVITY_MPS2
from analysis.errors import NotComputable
from analysis.upsampling.method.kalman import angle_errors, estimate_up, inclination_errors
from analysis.upsampling.method.parameters import Kalman
from analysis.upsampling.replication.datasets import UP, up_of
from analysis.upsampling.replication.evaluation import Evaluation, block_spans, describe

METHODS = ("linear", "spline", "makima", "proposed", "compact")


def kalman_up(signal: np.ndarray, rate_hz: float, noise: Kalman) -> np.ndarray:
    return estimate_up(signal[:, :3], signal[:, 3:], rate_hz, noise)


def vqf_up(signal: np.ndarray, rate_hz: float) -> np.ndarray:
    """The same from Laidig and Seel's VQF, with its defaults."""
    gyr, acc = np.radians(signal[:, 3:]), signal[:, :3] * STANDARD_GRAVITY_MPS2
    result = VQF(1 / rate_hz).updateBatch(np.ascontiguousarray(gyr), np.ascontiguousarray(acc))
    return up_of(result["quat6D"])


def pose_errors(data: Evaluation, noise: Kalman) -> pd.DataFrame:
    """For each method and block, sums of errors against the filter on the true signal."""
    rows = []
    for number, stretch in enumerate(data.test):
        reference = kalman_up(data.true[number], stretch.rate_hz, noise)
        for method in METHODS:
            up = kalman_up(data.restored[method][number], stretch.rate_hz, noise)
            errors, tilt = angle_errors(up, reference), inclination_errors(up, reference)
            for start, stop in block_spans(len(up), stretch.rate_hz):
                some = errors[start:stop]
                rows.append(
                    describe(stretch, start)
                    | {"method": method, "samples": len(some), "error": some.mean(axis=1).sum()}
                    | {"squared": (some**2).mean(axis=1).sum(), "tilt": tilt[start:stop].sum()}
                )
    return pd.DataFrame(rows)


def error_sources(
    true: np.ndarray, restored: np.ndarray, rate_hz: float, noise: Kalman
) -> dict[str, np.ndarray]:
    """The gyroscope's errors, and the tilt error that each upsampled sensor causes by itself."""
    gyr_error, second = (restored - true)[:, 3:], min(len(true), max(1, round(rate_hz)))
    seconds = gyr_error[: len(true) // second * second].reshape(-1, second, 3)
    sources = {"gyr_mae_dps": np.abs(gyr_error[1::2]), "drift_dps": np.abs(seconds.mean(axis=1))}
    reference = kalman_up(true, rate_hz, noise)
    for sensor, acc, gyr in (("gyr", true, restored), ("acc", restored, true)):
        up = estimate_up(acc[:, :3], gyr[:, 3:], rate_hz, noise)
        sources[f"tilt_from_{sensor}_deg"] = inclination_errors(up, reference)
    return sources


def reference_errors(data: Evaluation, noise: Kalman) -> pd.DataFrame:
    """The mean inclination error against a true pose, at the low-rate samples that have one."""
    errors: dict[str, list[np.ndarray]] = {}
    for number, stretch in enumerate(data.test):
        if not stretch.has(*UP):
            continue
        true, reference = data.true[number], stretch.array(*UP)[::2]
        known = np.isfinite(reference).all(axis=1)
        signals = {"low": true[::2], **{m: data.restored[m][number] for m in METHODS}, "high": true}
        for name, signal in signals.items():
            step, rate_hz = (1, stretch.rate_hz / 2) if name == "low" else (2, stretch.rate_hz)
            ups = kalman_up(signal, rate_hz, noise), vqf_up(signal, rate_hz)
            both = [inclination_errors(up[::step][known], reference[known]) for up in ups]
            errors.setdefault(name, []).append(np.column_stack(both))
    if not errors:
        raise NotComputable("a true pose, such as the optical reference of the public data")
    means = {name: np.concatenate(parts).mean(axis=0) for name, parts in errors.items()}
    return pd.DataFrame(means, index=["kalman_error_deg", "vqf_error_deg"]).T
