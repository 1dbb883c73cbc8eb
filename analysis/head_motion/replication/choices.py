"""The study under the other readings of the paper, and on the other data sets."""

from collections.abc import Iterator, Sequence

from analysis.head_motion.replication.datasets import FRESH, OPTICAL
from analysis.head_motion.replication.optical import Optical
from analysis.head_motion.replication.study import Study, find_all
from analysis.report.specifications import Analysis


def vary(study: Study, analyses: Sequence[Analysis]) -> Iterator[Study | Optical]:
    heads = dict(zip(("", FRESH), study.with_fresh, strict=False))
    for data, people in heads.items():
        if people.labelled:
            rules = [people.under(one.changes).rule for one in analyses if one.data == data]
            find_all(people.trials, rules, "Other choices")
    for analysis in analyses:
        if analysis.data == OPTICAL:
            yield Optical(study.optical, study.settings.changed(analysis.changes))
        else:
            yield (study.fresh if analysis.data else study).under(analysis.changes)
