"""The paper's five claims, each with its interval."""

from dataclasses import replace

import numpy as np

from analysis.heart_rate.replication.choices import Case
from analysis.heart_rate.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, UNBOUNDED, Estimate


def claim_r1(study: Study | Case) -> Estimate:
    return _estimate(study, study.cohort.errors(study.split), NOT_NEGATIVE)


def claim_r2(study: Study | Case) -> Estimate:
    return _estimate(study, study.cohort.errors("RS10"), NOT_NEGATIVE)


def claim_r3(study: Study | Case) -> Estimate:
    return _gain(study, study.cohort.errors(study.split, with_uptake=False))


def claim_r4(study: Study | Case) -> Estimate:
    """Groups by resting rate give a value, but they are not what the claim is about."""
    study.cohort.require_categories()
    gain = _gain(study, study.cohort.errors(study.split, setting=1))
    return gain if study.habits_known else replace(gain, needs="each person's exercise habit")


def claim_r5(study: Study | Case) -> Estimate:
    return _gain(study, study.cohort.errors(study.split, "none", normalised=False))


def _gain(study: Study | Case, ablated: np.ndarray) -> Estimate:
    return _estimate(study, ablated - study.cohort.errors(study.split), UNBOUNDED)


def _estimate(study: Study | Case, by_walk: np.ndarray, bounds: tuple[float, float]) -> Estimate:
    return replace(study.cohort.estimate(by_walk, bounds), datasets=(study.dataset,))
