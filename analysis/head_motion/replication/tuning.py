"""Both detectors over their thresholds, and thresholds chosen without the person scored."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule
from analysis.head_motion.method.parameters import Published
from analysis.head_motion.replication.scoring import counts
from analysis.head_motion.replication.study import Study, Trial
from analysis.workers import parallel_map

VARIANCES_MG2 = (10, 30, 100, 102, 300, 1000, 3000, 10000)
CHANGE_FACTORS = (0.5, 1, 2, 4, 8)
LEVELS_G = (0.5, 0.9, 0.96, 0.98, 0.99)
ACTIVITY_RATIOS = (0.5, 1, 1.5, 2, 3, 4, 6)
#: The paper's method is retuned over every combination of these variances, factors and levels.
GRID = ((30, 102, 300, 1000), (1, 4, 8), (0.5, 0.9, 0.96, 0.99))
FIXED_ACTIVITIES_G_PER_S = (0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1.0)
VARIANCE, CHANGE = "Paper: variance (mG²)", "Paper: changes (× published)"
LEVEL, RATIO = "Paper: level (g)", "Adaptive: activity ratio"


class Sweep:
    """The rules that the chapter tries, each run once on every trial."""

    def __init__(self, study: Study) -> None:
        self.study = study
        rule, variant = study.rule, study.variant
        #: A threshold's name -> its value -> the rule with only that changed.
        self.curves: dict[str, dict[float, Rule]] = {
            VARIANCE: {v: replace(rule, variance_mg2=v) for v in VARIANCES_MG2},
            CHANGE: {factor: _scaled(rule, factor) for factor in CHANGE_FACTORS},
            LEVEL: {g: replace(rule, level_g=g) for g in LEVELS_G},
            RATIO: {ratio: replace(variant, activity_ratio=ratio) for ratio in ACTIVITY_RATIOS},
        }
        self.paper_grid = [
            replace(_scaled(rule, factor), variance_mg2=variance, level_g=level)
            for variance, factor, level in product(*GRID)
        ]
        self.fixed_grid = [
            replace(variant, activity_ratio=0, least_activity_g_per_s=least)
            for least in FIXED_ACTIVITIES_G_PER_S
        ]

    @property
    def held_out(self) -> list[Trial]:
        """The trials of people who had no part in the design of the adaptive variant."""
        if trials := [trial for trial in self.study.trials if not trial.used_for_design]:
            return trials
        raise NotComputable("a person who had no part in the design of the adaptive variant")

    def total(self, rule: Rule) -> np.ndarray:
        """`scoring.counts` of a rule over the held-out trials."""
        return self._counts[rule][[not t.used_for_design for t in self.study.trials]].sum(axis=0)

    def best_without(self, participant: str, rules: Sequence[Rule]) -> Rule:
        """The rule with the highest F1 on everyone else."""
        others = [trial.recording.participant != participant for trial in self.study.trials]
        if not any(others):
            raise NotComputable("a second participant with ground truth")
        correct, true, found = np.array([self._counts[r][others].sum(axis=0) for r in rules]).T
        return rules[int(np.argmax(correct / np.maximum(true + found, 1)))]

    @cached_property
    def _counts(self) -> dict[Rule, np.ndarray]:
        """For each rule, a row of `scoring.counts` for each trial."""
        trials = self.study.trials
        on_curves = [rule for curve in self.curves.values() for rule in curve.values()]
        several = len({trial.recording.participant for trial in trials}) > 1
        grids: list[Rule] = [*self.paper_grid, *self.fixed_grid] if several else []
        wanted: list[Rule] = [self.study.rule, self.study.variant, *on_curves, *grids]
        rules = list(dict.fromkeys(wanted))
        results = parallel_map(partial(_count, rules), trials, "Thresholds")
        return dict(zip(rules, np.swapaxes(results, 0, 1), strict=True))


def _count(rules: Sequence[Rule], trial: Trial) -> np.ndarray:
    return np.array([counts(trial.truth.movements, trial.find(rule)) for rule in rules])


def _scaled(rule: Published, factor: float) -> Published:
    paper = Published()
    return replace(
        rule,
        change_x_mg=factor * paper.change_x_mg,
        change_y_mg=factor * paper.change_y_mg,
        change_z_mg=factor * paper.change_z_mg,
    )
