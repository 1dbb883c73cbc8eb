"""The coarse grid with which version 0.1.0 retuned the paper's method."""

from dataclasses import replace
from itertools import product

from analysis.head_motion.method.parameters import Published
from analysis.head_motion.replication.study import Study
from analysis.head_motion.replication.tuning import _scaled

#: Variances, factors of the changes, and levels.
GRID = ((30, 102, 300, 1000), (1, 4, 8), (0.5, 0.9, 0.96, 0.99))


class Sweep:
    study: Study

    @property
    def paper_grid(self) -> list[Published]:
        return [
            replace(_scaled(self.study.rule, factor), variance_mg2=variance, level_g=level)
            for variance, factor, level in product(*GRID)
        ]
