"""The paper's seven claims, each with its interval."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication.clustering import Scores
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.peak_features.replication.tables import equal_rate_weights, ladder_table
from analysis.report.claims import FEWEST_UNITS, Estimate, bootstrap

#: Rates that count as 25 Hz: keeping every n-th sample seldom gives it exactly.
NEAR_25_HZ = (20, 30)
#: A clock that is meant to run at a rate may fall short of it by this factor.
CLOCK_SLACK = 0.99
HIGH_RATE_HZ, DAY_RATE_HZ = 100, 10
#: The paper's own day leaves out bathing.
DAY_HOURS = 20


def claim_p1(study: Study) -> Estimate:
    return _over_blocks(study, study.precision["F3"].by_block - study.precision["F1"].by_block)


def claim_p2(study: Study) -> Estimate:
    f1, f3 = (study.blocked[name].windows for name in ("F1", "F3"))
    lead = f3["correct"].to_numpy(dtype=float) - f1["correct"].to_numpy()
    return _over_blocks(study, Scores.of([lead], f3).by_block)


def claim_p3(study: Study) -> Estimate:
    own, others = (study.transfer[whose]["F3"].by_participant() for whose in ("own", "others"))
    return replace(bootstrap(own - others, seed=study.seed), datasets=(study.people.dataset,))


def claim_p4(study: Study) -> Estimate:
    corpus = study.person.near(25)
    estimate = _of_activities(study, corpus)
    if not NEAR_25_HZ[0] <= corpus.rate_hz <= NEAR_25_HZ[1]:
        return replace(estimate, needs="a rate from which every n-th sample gives 20 to 30 Hz")
    return estimate


def claim_p5(study: Study) -> Estimate:
    estimate = _of_activities(study, study.fastest)
    if study.fastest.rate_hz < CLOCK_SLACK * HIGH_RATE_HZ:
        return replace(estimate, needs=f"labelled activities at {HIGH_RATE_HZ} Hz or more")
    return estimate


def claim_p6(study: Study) -> Estimate:
    """The data rates are held fixed: the interval is that of the precisions."""
    blocks = study.precision["F1"].by_block.index
    rungs = [rung for rung in study.ladder if rung.precision]
    on_f1, on_f3 = equal_rate_weights(ladder_table(rungs))
    if not on_f3.any():
        raise NotComputable("a rate at which F3 sends as much as raw data do at another")
    terms = [
        weight * rung.precision[name].by_block.reindex(blocks).fillna(rung.precision[name].mean)
        for name, weights in (("F1", on_f1), ("F3", on_f3))
        for weight, rung in zip(weights, rungs, strict=True)
    ]
    return _over_blocks(study, sum(terms))


def claim_p7(study: Study) -> Estimate:
    day = study.day
    estimate = reduction(day, study.seed)
    hours = day.sent["minutes"].sum() / 60
    if hours < DAY_HOURS or day.rate_hz < CLOCK_SLACK * DAY_RATE_HZ:
        return replace(
            estimate, needs=f"a raw day ({DAY_HOURS} h or more) at {DAY_RATE_HZ} Hz or more"
        )
    return estimate


def reduction(corpus: Corpus, seed: int) -> Estimate:
    """How much less F3 sends than raw data, over people if there are enough, or else over time."""
    enough = len(corpus.participants) >= FEWEST_UNITS
    by, over = ("participant", "participants") if enough else ("block", "blocks of time")
    shares = corpus.data_rates(by)
    estimate = bootstrap(
        shares[shares["raw"] > 0],
        lambda rows: reduction_percent(*rows.sum(axis=0)),
        seed=seed,
        over=over,
    )
    return replace(estimate, datasets=(corpus.dataset,))


def _of_activities(study: Study, corpus: Corpus) -> Estimate:
    estimate = reduction(corpus, study.seed)
    if corpus.sent["label"].nunique() < 2:
        return replace(estimate, needs="several labelled activities, to weigh them equally")
    return estimate


def _over_blocks(study: Study, by_block: pd.DataFrame) -> Estimate:
    """The mean of a table of blocks and k-means runs. The interval resamples both."""
    random = np.random.default_rng([study.seed, 1])
    runs = by_block.shape[1]
    estimate = bootstrap(
        by_block,
        lambda rows: rows[:, random.integers(runs, size=runs)].mean(),
        seed=study.seed,
        over="blocks of one person's time",
    )
    over = estimate.over + (f" and {runs} k-means seeds" if runs > 1 else "")
    value = float(by_block.to_numpy().mean())
    return replace(estimate, value=value, over=over, datasets=(study.person.dataset,))
