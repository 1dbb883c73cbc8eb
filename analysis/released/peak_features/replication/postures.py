"""One person's size by the mix of activities, and the names that went with it."""

import math
from functools import lru_cache

import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication import postures, rivals, stillness
from analysis.peak_features.replication.cohort import Cohort
from analysis.peak_features.replication.corpus import reduction_percent
from analysis.peak_features.replication.study import Study

STILL_G, PAPER_STILL_SHARE = stillness.STILL_G, stillness.PAPER_STILL_SHARE
still_activities = stillness.still_activities
ALL, STILL, MOVING = "all activities", "still activities", "moving activities"
NO_OPENING, PAPER_MIX = "all, without the opening mean", "9 still to 7 moving"


@lru_cache(maxsize=1)
def extra_mix(study: Study) -> pd.DataFrame:
    if not study.is_labelled:
        raise NotComputable("recordings labelled with their activities")
    rows = []
    for corpus in (study.person, *study.corpora[1:]):
        rates = corpus.data_rates("label")
        rates *= len(rates)
        still = rates.index.isin(still_activities(corpus))
        mixes = {STILL: rates[still], MOVING: rates[~still], ALL: rates}
        means = {mix: (len(part), *part.mean()) for mix, part in mixes.items() if len(part)}
        if len(means) == len(mixes):
            share = PAPER_STILL_SHARE
            mixed = share * rates[still].mean() + (1 - share) * rates[~still].mean()
            means[PAPER_MIX] = (len(rates), *mixed)
        rows += [
            (corpus.dataset, corpus.rate_hz, mix, count, f3, reduction_percent(raw, f3))
            for mix, (count, raw, f3) in means.items()
        ]
    columns = ["data", "rate_hz", "mix", "activities", "f3_bytes_per_min", "reduction_percent"]
    return pd.DataFrame(rows, columns=columns)


def break_even_percent(cohort: Cohort) -> float:
    """The share of time spent still above which packed peaks are smaller than packed summaries."""
    ways = rivals.peaks(cohort), rivals.summaries(cohort)
    peaks, summaries = (way.cohort.by_kind(way.packed) for way in ways)
    if math.isnan(share := postures._tie_percent((peaks - summaries).to_numpy())):
        raise NotComputable("peaks that are larger than summaries in movement and smaller at rest")
    return share
