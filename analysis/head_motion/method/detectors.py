"""Run any detector on a head."""

from functools import partial

import pandas as pd

from analysis.head_motion.method import adaptive, learned, published
from analysis.head_motion.method.inputs import Head
from analysis.head_motion.method.model import Learned
from analysis.head_motion.method.parameters import Adaptive, Published

Rule = Published | Adaptive | Learned


def find_movements(head: Head, rule: Rule) -> pd.DataFrame:
    """A table with a row for each `Movement`. The type of the rule chooses the detector."""
    if isinstance(rule, Learned):
        return head.search(partial(learned.detect, rule=rule, side=head.mounting.side))
    if isinstance(rule, Adaptive):
        return head.search(partial(adaptive.detect, rule=rule, side=head.mounting.side))
    return head.search(partial(published.detect, rule=rule, side=head.mounting.side))


def paper_signals(head: Head, rule: Published) -> pd.DataFrame:
    """What the paper's thresholds see, a row for each sample, on the recording's clock."""
    tables = []
    for stretch in head.stretches:
        seen = published.measure(head.frame.acceleration(stretch.acc_g), head.rate_hz, rule)
        tables.append(
            pd.DataFrame(seen.acc_g, columns=["forward_g", "left_g", "up_g"]).assign(
                time_s=stretch.time_s,
                level=seen.vertical_mean_g >= rule.level_g,
                variance_mg2=seen.variance_mg2,
                tangential_g=seen.tangential_g,
            )
        )
    return pd.concat(tables, ignore_index=True)
