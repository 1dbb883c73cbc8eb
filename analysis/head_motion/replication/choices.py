"""The study under the other readings of the paper, and on the second data set."""

from collections.abc import Iterator, Sequence

from analysis.head_motion.replication.optical import Optical
from analysis.head_motion.replication.study import Study, find_all
from analysis.report.specifications import Analysis


def vary(study: Study, analyses: Sequence[Analysis]) -> Iterator[Study | Optical]:
    if study.labelled:
        rules = [study.under(one.changes).rule for one in analyses if not one.data]
        find_all(study.trials, rules, "Other choices")
    for analysis in analyses:
        changed = study.under(analysis.changes)
        yield Optical(study.optical, changed.settings) if analysis.data else changed
