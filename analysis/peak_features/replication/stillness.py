"""Which activities are still, and what is sent at a given mix of still and moving ones."""

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.method.windows import VARIANCE
from analysis.peak_features.replication.corpus import Corpus

#: The paper's figure for the noise of its sensor at rest.
STILL_G = 0.05
#: Nine of the paper's sixteen activities are postures.
PAPER_STILL_SHARE = 9 / 16
NEEDS_BOTH = "a still and a moving activity by the same person"


def still_activities(corpus: Corpus) -> list[str]:
    """Those in whose median window no axis has a standard deviation of `STILL_G`."""
    labels = corpus.windows["label"]
    deviation_g = np.sqrt(corpus.describe(peaks=False)[..., VARIANCE].max(axis=1))
    median_g = pd.Series(deviation_g).groupby(labels, sort=False).median()
    return list(median_g.index[median_g < STILL_G])


def by_kind(rates: pd.Series, still: list[str]) -> pd.DataFrame:
    """From rates by participant and label, the `moving` and `still` rate of each who has both."""
    people = rates.index.get_level_values("participant")
    kinds = np.where(rates.index.isin(still, level="label"), "still", "moving")
    table = rates.groupby([people, kinds]).mean().unstack()
    table = table.reindex(columns=["moving", "still"]).dropna()
    if table.empty:
        raise NotComputable(NEEDS_BOTH)
    return table


def mixed(kinds: pd.DataFrame, still_share: float) -> pd.Series:
    """Each person's rate if they are still for this share of the time."""
    return still_share * kinds["still"] + (1 - still_share) * kinds["moving"]


def paper_shares(corpus: Corpus, still: list[str]) -> pd.Series:
    """Each activity's share of the time, when the still ones together have the paper's."""
    labels = pd.Index([stretch.label for stretch in corpus.stretches]).unique()
    is_still = pd.Series(labels.isin(still), index=labels)
    of_kind = is_still.map({True: PAPER_STILL_SHARE, False: 1 - PAPER_STILL_SHARE})
    return of_kind / is_still.map(is_still.value_counts())
