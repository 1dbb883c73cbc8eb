"""The paper's seven claims, each computed for each person, with an interval over people."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication import baselines, stillness
from analysis.peak_features.replication.clustering import Scores
from analysis.peak_features.replication.cohort import Cohort
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study, ladder_of
from analysis.peak_features.replication.tables import equal_rate_weights
from analysis.report.claims import FEWEST_UNITS, Estimate, estimate

#: Rates that count as 25 Hz: keeping every n-th sample seldom gives it exactly.
NEAR_25_HZ = (20, 30)
#: A clock that is meant to run at a rate may fall short of it by this factor.
CLOCK_SLACK = 0.99
HIGH_RATE_HZ, DAY_RATE_HZ = 100, 10
#: The paper's own day leaves out bathing.
DAY_HOURS = 20
#: Peaks can be larger than the samples, so a saving has no lower bound.
SAVING, LEAD = (-math.inf, 100.0), (-1.0, 1.0)
SIZES = (baselines.raw_samples, baselines.raw_records)


def claim_p1(study: Study) -> Estimate:
    return precision_lead(study.cohort, "F1")


def claim_p2(study: Study) -> Estimate:
    f1, f3 = (study.cohort.own(name).windows for name in ("F1", "F3"))
    windows = f3.assign(lead=f3["correct"].to_numpy(dtype=float) - f1["correct"].to_numpy())
    leads = {
        str(person): Scores.of([own["lead"].to_numpy()], own).by_block
        for person, own in windows.groupby("participant", sort=False)
    }
    return _mean_lead(study.cohort, leads, seeded=False)


def claim_p3(study: Study) -> Estimate:
    """A claim about differences between people, of which blocks of time say nothing."""
    cohort = study.cohort
    own, others = cohort.own("F3", shared=True), cohort.pooled("F3", "others")
    lost = estimate(own.by_participant() - others.by_participant(), bounds=LEAD)
    return replace(lost, datasets=(cohort.people.dataset,))


def claim_p4(study: Study) -> Estimate:
    cohort = study.cohort.near(25)
    saved = saving(cohort)
    if not NEAR_25_HZ[0] <= cohort.corpus.rate_hz <= NEAR_25_HZ[1]:
        return replace(saved, needs="a rate from which every n-th sample gives 20 to 30 Hz")
    return saved


def claim_p5(study: Study) -> Estimate:
    cohort = study.cohorts[study.data or study.fastest.dataset]
    saved = saving(cohort)
    if cohort.corpus.rate_hz < CLOCK_SLACK * HIGH_RATE_HZ:
        return replace(saved, needs=f"labelled activities at {HIGH_RATE_HZ} Hz or more")
    return saved


def claim_p6(study: Study) -> Estimate:
    return equal_rate_lead(study.cohort, "F1")


def claim_p7(study: Study) -> Estimate:
    day = study.day
    saved = reduction(day)
    hours = day.sent["minutes"].sum() / 60
    if hours < DAY_HOURS or day.rate_hz < CLOCK_SLACK * DAY_RATE_HZ:
        return replace(
            saved, needs=f"a raw day ({DAY_HOURS} h or more) at {DAY_RATE_HZ} Hz or more"
        )
    return saved


def precision_lead(cohort: Cohort, rival: str) -> Estimate:
    """F3's cluster precision minus that of another feature set."""
    f3, other = cohort.precision("F3"), cohort.precision(rival)
    return _mean_lead(cohort, {one: f3[one].by_block - other[one].by_block for one in f3})


def equal_rate_lead(cohort: Cohort, rival: str, packed: bool = False) -> Estimate:
    """The same at an equal data rate, by each person's own rates."""
    people, rungs = list(cohort.precision("F3")), ladder_of(cohort)
    sizes = {
        "raw_bytes_per_min": baselines.packed_samples if packed else baselines.raw_samples,
        "f3_bytes_per_min": baselines.packed_records if packed else baselines.raw_records,
    }
    rates = {name: [rung.data_rate(size) for rung in rungs] for name, size in sizes.items()}
    leads = {}
    for person in people:
        table = pd.DataFrame({name: [one[person] for one in rates[name]] for name in rates})
        terms = [
            (weight, _precision_at(rung, name).get(person))
            for name, weights in zip((rival, "F3"), equal_rate_weights(table), strict=True)
            for weight, rung in zip(weights, rungs, strict=True)
            if weight
        ]
        blocks = cohort.precision("F3")[person].by_block.index
        parts = [weight * _on(blocks, scores, cohort) for weight, scores in terms if scores]
        if parts and len(parts) == len(terms):
            leads[person] = sum(parts[1:], parts[0])
    if not leads:
        raise NotComputable(
            "a rate at which F3 sends as much as raw data do at another, with enough windows there"
        )
    return _mean_lead(cohort, leads)


def saving(cohort: Cohort) -> Estimate:
    """How much less F3 sends than raw data, with each person's activities in the chosen mix."""
    if cohort.evaluation.mix == "paper":
        return _saving_at_papers_mix(cohort)
    raw, f3 = (cohort.data_rate(size) for size in SIZES)
    several = cohort.bytes_per_min(baselines.raw_samples).groupby("participant").size() > 1
    if several.sum() >= FEWEST_UNITS:
        saved = estimate(reduction_percent(raw, f3)[several], bounds=SAVING)
        return replace(saved, datasets=(cohort.people.dataset,))
    if several.any():
        return reduction(cohort.corpus.of(*several.index[several]))
    needs = "several labelled activities by one person, to weigh them equally"
    return replace(reduction(cohort.corpus), needs=needs)


def reduction(corpus: Corpus, seed: int = 0, mix: pd.Series | None = None) -> Estimate:
    """The saving of a whole corpus, over blocks of its time. It needs no `seed`."""
    shares = corpus.data_rates("block", mix)
    saved = estimate(
        shares[shares["raw"] > 0],
        lambda rows: reduction_percent(*rows.sum(axis=0)),
        over=_blocks_of(len(corpus.participants)),
        bounds=SAVING,
    )
    return replace(saved, datasets=(corpus.dataset,))


def _saving_at_papers_mix(cohort: Cohort) -> Estimate:
    raw, f3 = (stillness.mixed(cohort.by_kind(one), stillness.PAPER_STILL_SHARE) for one in SIZES)
    if len(raw) < FEWEST_UNITS:
        corpus = cohort.corpus.of(*raw.index)
        return reduction(corpus, mix=stillness.paper_shares(corpus, cohort.still))
    saved = estimate(reduction_percent(raw, f3), bounds=SAVING)
    return replace(saved, datasets=(cohort.people.dataset,))


def _precision_at(rung: Cohort, name: str) -> dict[str, Scores]:
    try:
        return rung.precision(name, sweep=rung.near_hz is not None)
    except NotComputable:
        return {}


def _on(blocks: pd.Index, scores: Scores, cohort: Cohort) -> pd.DataFrame:
    """Scores on these blocks. Where rungs differ in their seeds, the mean stands for them all."""
    table = scores.by_block.reindex(blocks).fillna(scores.mean)
    return table if cohort.is_few else table.mean(axis=1).to_frame()


def _mean_lead(cohort: Cohort, leads: Mapping[str, pd.DataFrame], seeded: bool = True) -> Estimate:
    """The mean over people of tables with a row for each block and a column for each seed.

    With too few people, the interval is over the blocks, and widened by that over the seeds.
    """
    means = [table.to_numpy().mean() for table in leads.values()]
    found = estimate(means, bounds=LEAD)
    if cohort.is_few:
        table = pd.concat(leads.values()).groupby(level=0).mean()
        parts = [estimate(table.mean(axis=1), over=_blocks_of(len(leads)))]
        parts += [estimate(table.mean(), over="k-means seeds")] if seeded else []
        margin = math.hypot(*(part.high - part.value for part in parts))
        low, high = np.clip([found.value - margin, found.value + margin], *LEAD).tolist()
        over, needs = " and ".join(one.over for one in parts), max(one.needs for one in parts)
        found = Estimate(found.value, low, high, over, needs=needs)
    return replace(found, datasets=(cohort.people.dataset,))


def _blocks_of(people: int) -> str:
    whose = "one person's" if people == 1 else f"{people} people's"
    return f"blocks of {whose} time"
