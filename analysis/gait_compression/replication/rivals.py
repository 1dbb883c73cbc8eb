"""The tables that go beyond the paper: other methods, our variant, and gait timing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.gait_compression.method.inputs import Foot
from analysis.gait_compression.method.packets import RAW_RECORD_BYTES
from analysis.gait_compression.replication import baselines
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.strides import find_strides, match_strides
from analysis.gait_compression.replication.study import Study
from analysis.gait_compression.replication.tables import SWEEPS
from analysis.report.claims import Estimate, bootstrap, ratio_of_sums

PAPER, BOUNDED = "Paper's method", "Bounded variant"
DOWNSAMPLING, LOSSLESS = "Downsampling", "Lossless delta + zstd"
TOLERANCES = (0.0025, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16)
DOOR_TOLERANCES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6)
LOSS_PERCENTS = (0, 5, 20)


def size_against_error(study: Study) -> pd.DataFrame:
    """Each method over the range of its setting. No size includes a step's header."""
    rows = []
    for flat in SWEEPS["flat_share_per_s"]:
        steps = study.steps_with(flat_share_per_s=flat)
        rows.append((PAPER, f"dead band {flat:g}/s", *_size_and_error(steps)))
    bounded = study.sweep([{"method": "bounded", "tolerance_share": one} for one in TOLERANCES])
    for share, steps in zip(TOLERANCES, bounded, strict=True):
        rows.append((BOUNDED, f"within {100 * share:g}%", *_size_and_error(steps)))
    for n in range(1, 6):
        rows.append((DOWNSAMPLING, f"1 in {n}", *_keeping(study, partial(_every_nth, n))))
    for share in DOOR_TOLERANCES:
        door = partial(_swinging_door, share)
        rows.append(("Swinging door", f"within {100 * share:g}%", *_keeping(study, door)))
    packed = sum(len(baselines.delta_zstd(f.calibration.counts(_samples(f)))) for f in study.feet)
    rows.append((LOSSLESS, "whole recording", 100 * packed / study.steps["raw_bytes"].sum(), 0.0))
    return pd.DataFrame(rows, columns=["method", "setting", "size_percent", "sensor_error_percent"])


def matched_tolerance(study: Study) -> float:
    """The tightest of `TOLERANCES` at which the variant is no larger than the paper's method."""
    for share in TOLERANCES:
        steps = study.steps_with(method="bounded", tolerance_share=share)
        if steps["record_bytes"].sum() <= study.steps["record_bytes"].sum():
            return share
    raise NotComputable("a signal on which the bounded variant gets as small as the paper's method")


def bounded_variant(study: Study) -> pd.DataFrame:
    """The variant at its own tolerance and at the paper's size, beside the paper's method."""
    methods = {PAPER: study.steps}
    for share in sorted({study.coding.tolerance_share, matched_tolerance(study)}):
        steps = study.steps_with(method="bounded", tolerance_share=share)
        methods[f"Bounded, within {100 * share:g}%"] = steps
    return pd.DataFrame(
        {
            "method": name,
            "size_percent": percent(steps, "record_bytes", "raw_bytes"),
            "packet_size_percent": percent(steps, "packet_bytes", "raw_bytes"),
            "sensor_error_percent": percent(steps, "sensor_error", "sensor_load"),
            "largest_error_percent": 100 * steps["largest_error"].max(),
        }
        for name, steps in methods.items()
    )


def error_ratio(study: Study) -> Estimate:
    """The variant's error on front and rear over the paper method's, at no greater size."""
    over, columns = study.units
    ours = study.steps_with(method="bounded", tolerance_share=matched_tolerance(study))
    errors = [steps.groupby(columns)["sensor_error"].sum() for steps in (ours, study.steps)]
    return bootstrap(np.column_stack(errors), ratio_of_sums, seed=study.seed, over=over)


def gait_timing(study: Study) -> pd.DataFrame:
    """Strides found in the decoded signal against those in the raw one, as packets get lost."""
    rows = []
    for name, coding in ((PAPER, study.coding), (BOUNDED, replace(study.coding, method="bounded"))):
        streams = [foot.encode(coding) for foot in study.feet]
        for loss in LOSS_PERCENTS:
            rng = np.random.default_rng(study.seed)  # both methods lose the same steps
            pairs = []
            for foot, stream in zip(study.feet, streams, strict=True):
                arrived = [packet for packet in stream.packets if 100 * rng.random() >= loss]
                contact = coding.contact_share * foot.calibration.load_range
                raw = find_strides(foot.front + foot.rear, foot.rate_hz, contact)
                decoded = find_strides(np.add(*stream.decode(arrived)), foot.rate_hz, contact)
                pairs.append(match_strides(raw, decoded))
            rows.append({"method": name, "packets_lost_percent": loss, **_timing(pd.concat(pairs))})
    return pd.DataFrame(rows)


def _timing(strides: pd.DataFrame) -> dict[str, float]:
    if strides.empty:
        raise NotComputable("strides in which the foot leaves the ground")
    stride_error_s = strides["stride_s_decoded"] - strides["stride_s"]
    stance_error = strides["stance_percent_decoded"] - strides["stance_percent"]
    return {
        "strides_found_percent": 100 * stride_error_s.notna().mean(),
        "stride_time_mae_ms": 1000 * stride_error_s.abs().mean(),
        "stance_mae_points": stance_error.abs().mean(),
        "stance_bias_points": stance_error.mean(),
    }


def _size_and_error(steps: pd.DataFrame) -> tuple[float, float]:
    return percent(steps, "record_bytes", "raw_bytes"), percent(
        steps, "sensor_error", "sensor_load"
    )


def _keeping(study: Study, choose: Callable[[Foot], np.ndarray]) -> tuple[float, float]:
    """Size and error of a method that sends the chosen samples as raw records."""
    rows = []
    for foot in study.feet:
        samples, kept = _samples(foot), choose(foot)
        error = np.abs(baselines.interpolate(samples, kept) - samples).sum()
        sizes = RAW_RECORD_BYTES * len(kept), RAW_RECORD_BYTES * len(samples)
        rows.append((*sizes, error, np.abs(samples).sum()))
    columns = ["record_bytes", "raw_bytes", "sensor_error", "sensor_load"]
    return _size_and_error(pd.DataFrame(rows, columns=columns))


def _samples(foot: Foot) -> np.ndarray:
    return np.column_stack([foot.front, foot.rear])


def _every_nth(n: int, foot: Foot) -> np.ndarray:
    return baselines.every_nth(len(foot.front), n)


def _swinging_door(share: float, foot: Foot) -> np.ndarray:
    return baselines.swinging_door(_samples(foot), share * foot.calibration.load_range)
