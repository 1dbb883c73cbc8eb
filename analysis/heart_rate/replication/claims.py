"""The paper's five claims, each with its interval."""

from dataclasses import replace

import numpy as np

from analysis.heart_rate.replication.study import Study
from analysis.report.claims import Estimate


def claim_r1(study: Study) -> Estimate:
    return _over_people(study, study.cohort.errors("RS11"))


def claim_r2(study: Study) -> Estimate:
    return _over_people(study, study.cohort.errors("RS10"))


def claim_r3(study: Study) -> Estimate:
    return _over_people(study, study.cohort.errors(with_uptake=False) - study.cohort.errors())


def claim_r4(study: Study) -> Estimate:
    """Groups by resting rate give a value, but they are not what the claim is about."""
    study.cohort.require_categories()
    gain = _over_people(study, study.cohort.errors(setting=1) - study.cohort.errors())
    return gain if study.habits_known else replace(gain, needs="each person's exercise habit")


def claim_r5(study: Study) -> Estimate:
    plain = study.cohort.errors(anchor="none", normalised=False)
    return _over_people(study, plain - study.cohort.errors())


def _over_people(study: Study, by_walk: np.ndarray) -> Estimate:
    return replace(study.cohort.estimate(by_walk), datasets=(study.dataset,))
