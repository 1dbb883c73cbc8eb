"""The rule-based detectors over their thresholds, and one chosen without the person scored."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.head_motion.method.detectors import Rule
from analysis.head_motion.method.parameters import Published
from analysis.head_motion.replication.folds import Folds, FreshFold
from analysis.head_motion.replication.scoring import HALF, Cover, counts
from analysis.head_motion.replication.study import Study, Trial, find_all
from analysis.released import retired

VARIANCES_MG2 = (10, 30, 100, 102, 300, 1000, 3000, 10000)
CHANGE_FACTORS = (0.5, 1, 2, 4, 8)
LEVELS_G = (0.5, 0.9, 0.96, 0.98, 0.99)
ACTIVITY_RATIOS = (0.5, 1, 1.5, 2, 3, 4, 6)
FIXED_ACTIVITIES_G_PER_S = (0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1.0)
FIXED_TILTS_DEG = (10, 13)
VARIANCE, CHANGE = "Paper: variance (mG²)", "Paper: changes (× published)"
LEVEL, RATIO = "Paper: level (g)", "Adaptive: activity ratio"


class Sweep:
    """The rules that the chapter tries, each run once on every trial.

    The learned detector takes time to train, so it joins the comparison only `with_learned`.
    """

    def __init__(self, study: Study, with_learned: bool = False) -> None:
        self.study, self.with_learned, self.folds = study, with_learned, Folds(study)
        #: The tables that several parts of the page use, by name.
        self.tables: dict[str, pd.DataFrame] = {}
        self._counts: dict[tuple[int, Rule, Cover], np.ndarray] = {}
        rule, variant = study.rule, study.variant
        #: A threshold's name -> its value -> the rule with only that changed.
        self.curves: dict[str, dict[float, Rule]] = {
            VARIANCE: {v: replace(rule, variance_mg2=v) for v in VARIANCES_MG2},
            CHANGE: {factor: _scaled(rule, factor) for factor in CHANGE_FACTORS},
            LEVEL: {g: replace(rule, level_g=g) for g in LEVELS_G},
            RATIO: {ratio: replace(variant, activity_ratio=ratio) for ratio in ACTIVITY_RATIOS},
        }
        self.fixed_grid = [
            replace(variant, activity_ratio=0, least_activity_g_per_s=least, least_tilt_deg=tilt)
            for least, tilt in product(FIXED_ACTIVITIES_G_PER_S, FIXED_TILTS_DEG)
        ]

    @property
    def held_out(self) -> list[Trial]:
        """The trials of people whose scores did not guide the design of our detectors."""
        if trials := [trial for trial in self.study.trials if not trial.used_for_design]:
            return trials
        raise NotComputable("a person who is not marked `used_for_design`")

    @cached_property
    def fresh(self) -> "Sweep":
        """The same rules, tuned on all of this sweep's people and scored on the fresh ones."""
        return _FreshSweep(self)

    @property
    def deciding(self) -> "Sweep":
        """The sweep that the advice rests on: that of the fresh people, if the run has them."""
        return self.fresh if len(self.study.with_fresh) > 1 else self

    def total(self, rule: Rule) -> np.ndarray:
        """`scoring.counts` of a rule over the held-out trials."""
        return np.sum([self._count(trial, rule, HALF) for trial in self.held_out], axis=0)

    def best_without(self, participant: str, rules: Sequence[Rule], cover: Cover = HALF) -> Rule:
        """The rule with the highest F1 on everyone else."""
        others = [t for t in self.study.trials if t.recording.participant != participant]
        if not others:
            raise NotComputable("a second participant with ground truth")
        find_all(self.study.trials, rules, "Thresholds")
        totals = [np.sum([self._count(t, rule, cover) for t in others], axis=0) for rule in rules]
        correct, true, found = np.transpose(totals)
        return rules[int(np.argmax(correct / np.maximum(true + found, 1)))]

    def _count(self, trial: Trial, rule: Rule, cover: Cover) -> np.ndarray:
        if (key := (id(trial), rule, cover)) not in self._counts:
            self._counts[key] = counts(trial.truth.movements, trial.find(rule), cover)
        return self._counts[key]

    paper_grid = retired()


class _FreshSweep(Sweep):
    def __init__(self, known: Sweep) -> None:
        super().__init__(known.study, known.with_learned)
        self.folds, self._counts = FreshFold(known.folds), known._counts

    @property
    def held_out(self) -> list[Trial]:
        return self.study.fresh.trials


def _scaled(rule: Published, factor: float) -> Published:
    paper = Published()
    return replace(
        rule,
        change_x_mg=factor * paper.change_x_mg,
        change_y_mg=factor * paper.change_y_mg,
        change_z_mg=factor * paper.change_z_mg,
    )
