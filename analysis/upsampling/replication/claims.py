"""The paper's eight claims, each with its interval."""

import math

import numpy as np

from analysis.data.recording import GYR
from analysis.errors import NotComputable
from analysis.report.claims import Estimate, estimate, ratio_of_sums
from analysis.report.markup import number
from analysis.upsampling.replication.evaluation import independent_units
from analysis.upsampling.replication.recognition import SMALLEST_GAP as SMALLEST_GAP
from analysis.upsampling.replication.recognition import gap, macro_scores, tallies
from analysis.upsampling.replication.scoring import compare, of_sensor, qualified
from analysis.upsampling.replication.study import Study

AGAINST_LINEAR = ("proposed", "linear")


def claim_u1(study: Study) -> Estimate:
    return compare(study.motion, of_sensor(study.motion, "acc"), AGAINST_LINEAR)


def claim_u2(study: Study) -> Estimate:
    if GYR not in study.motion.corpus.sensors:
        raise NotComputable("a gyroscope in every motion recording")
    return compare(study.motion, of_sensor(study.motion, "gyr"), AGAINST_LINEAR)


def claim_u3(study: Study) -> Estimate:
    blocks = of_sensor(study.motion, "acc")
    return compare(study.motion, blocks, AGAINST_LINEAR, column="distortion")


def claim_u4(study: Study) -> Estimate:
    return compare(study.motion, of_sensor(study.motion, "acc"), ("proposed", "dense"))


def claim_u5(study: Study) -> Estimate:
    blocks = of_sensor(study.motion, "acc")
    return compare(study.motion, blocks, ("single", "proposed"), ratio_of_sums)


def claim_u6(study: Study) -> Estimate:
    return compare(study.pose, study.pose_errors, AGAINST_LINEAR)


def claim_u7(study: Study) -> Estimate:
    return compare(study.vibration, study.vibration.scores, AGAINST_LINEAR)


def claim_u8(study: Study) -> Estimate:
    """At the highest pair of rates whose recognition differs."""
    windows, data = study.rate_pairs[-1], study.halved(study.halvings)
    if gap(windows) < SMALLEST_GAP:
        needs = (
            f"classes that a low rate confuses: a gap in F-measure of at least {SMALLEST_GAP}, "
            f"where these data have at most {number(max(map(gap, study.rate_pairs)), 3)}"
        )
        return qualified(Estimate(math.nan, needs=needs), data)
    labels, signals = sorted(windows["label"].unique()), ("low", "proposed", "high")
    over, columns = independent_units(windows)
    units = np.array(
        [
            [tallies(unit[unit["method"] == signal], labels) for signal in signals]
            for _, unit in windows.groupby(columns)
        ]
    )
    return qualified(estimate(units, regained, over=over), data)


def f_measures(units: np.ndarray) -> list[float]:
    """The F-measure of each signal, from `tallies` by unit and signal."""
    return [macro_scores(counts)[2] for counts in units.sum(axis=0)]


def regained(units: np.ndarray) -> float:
    """The percentage of the gap from the low to the high rate that is closed, if there is one."""
    low, upsampled, high = f_measures(units)
    return 100 * (upsampled - low) / (high - low) if high > low else math.nan
