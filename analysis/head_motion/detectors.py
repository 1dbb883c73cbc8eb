"""Run either detector on a head."""

from functools import partial

import pandas as pd

from analysis.head_motion import adaptive, published
from analysis.head_motion.head import Head
from analysis.head_motion.parameters import Adaptive, Published

Rule = Published | Adaptive


def find_movements(head: Head, rule: Rule) -> pd.DataFrame:
    """A table of `Movement`s. The type of the rule chooses the detector."""
    if isinstance(rule, Adaptive):
        return head.search(partial(adaptive.detect, rule=rule, side=head.mounting.side))
    return head.search(partial(published.detect, rule=rule, side=head.mounting.side))
