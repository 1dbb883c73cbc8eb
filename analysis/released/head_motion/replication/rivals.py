"""Tables that only the notebooks of earlier releases show."""

import numpy as np
import pandas as pd

from analysis.head_motion.method.movements import lengths_s
from analysis.head_motion.replication.retuning import VALUES
from analysis.head_motion.replication.rivals import _chance_f1, _rules
from analysis.head_motion.replication.scoring import BOTH_HALVES, HALF, MATCHES, counts, rates
from analysis.head_motion.replication.study import Trial
from analysis.head_motion.replication.tuning import Sweep


def methods(sweep: Sweep) -> pd.DataFrame:
    """Each method on the held-out people, with one setting for both matches."""
    trials, rows = sweep.held_out, []
    for name, rules in _rules(sweep).items():
        found = list(map(Trial.find, trials, rules))
        pairs = [(trial.truth.movements, one) for trial, one in zip(trials, found, strict=True)]
        half, strict = (
            rates(np.sum([counts(*pair, cover) for pair in pairs], axis=0))
            for cover in (HALF, BOTH_HALVES)
        )
        rows.append(
            {
                "method": name,
                **half,
                "chance_f1_percent": _chance_f1(trials, rules, HALF),
                "strict_f1_percent": strict["f1_percent"],
                "median_length_s": pd.Series(lengths_s(pd.concat(found))).median(),
            }
        )
    return pd.DataFrame(rows)


def retuned_settings(sweep: Sweep) -> pd.DataFrame:
    """What the search chose in each fold."""
    table = pd.DataFrame({"parameter": list(VALUES)})
    table["in_this_run"] = [getattr(sweep.study.rule, name) for name in VALUES]
    for match, cover in MATCHES.items():
        chosen = sweep.folds.retuned(cover)
        for number, (person, *_) in enumerate(sweep.folds.groups, start=1):
            table[f"{match}_{number}"] = [getattr(chosen[person], name) for name in VALUES]
    return table
