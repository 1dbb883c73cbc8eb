"""The sentences of the chapter that hold a result."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication import baselines, claims, postures, rivals, tables
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.report.markup import number, plain, quantity
from analysis.report.paper import load_paper
from analysis.report.specifications import DATA, DECIDED
from analysis.report.standing import Judged, listed


def holds(study: Study, judged: Judged) -> str:
    def verdict(key: str) -> str:
        found = judged.main(key)["verdict"]
        return f" ({found})" if found in DECIDED else ""

    def saved(key: str, corpus: Corpus) -> str:
        value = judged.main(key)["value"]
        more = "fewer" if value >= 0 else "more"
        where = f"{_hz(corpus)}{_where(study, corpus.dataset)}"
        return f"**{abs(value):.0f}% {more}** bytes at {where}{verdict(key)}"

    savings = [saved("P4", study.cohort.near(25).corpus)]
    if study.fastest.rate_hz > claims.NEAR_25_HZ[1]:
        savings.append(saved("P5", study.fastest))
    words = f"Against raw samples, peaks take {listed(savings)}."
    with suppress(NotComputable):
        f1, f3 = (study.cohort.own(name).recall for name in ("F1", "F3"))
        words += (
            " The paper has them recognise activities as well as the samples' mean and variance "
            f"do: they get **{f3:.1%}** right{_where(study)}, against **{f1:.1%}**{verdict('P2')}."
        )
    with suppress(NotComputable):
        paper, alike = (_fair(study, one) for one in (rivals.AS_PUBLISHED, rivals.FAIR_PACKED))
        words += (
            f" For the same bytes{_where(study)}, they do {_stands(paper)} slower samples by the "
            f"paper's rules{verdict('P6')}, and **{_stands(alike)} those** when both are weighed "
            "and compressed alike."
        )
    causes = {
        one for key in ("P2", "P4", "P5", "P6") for one in judged.main(key)["depends_on"].split()
    }
    kinds = ["the data set"] * (DATA in causes) + ["the reading of the paper"] * bool(
        causes - {DATA}
    )
    return words + (f" Some of these verdicts change with {listed(kinds)}." if kinds else "")


def when(study: Study, judged: Judged) -> str:
    sentences = []
    with suppress(NotComputable):
        table = postures.extra_still(study)
        slowest = table.groupby("data", sort=False)["rate_hz"].transform("min")
        by_share = table[table["rate_hz"] == slowest].groupby("still_percent")["reduction_percent"]
        moving, still = (_span(by_share.get_group(share)) for share in (0, 100))
        sentences.append(
            f"Near {slowest.median():.0f}\N{NO-BREAK SPACE}Hz, peaks save {moving} of the bytes "
            f"while the wearer moves, and {still} at rest."
        )
    rows = judged.rows("P2").dropna(subset="value")
    main = rows[rows["changes"] == "{}"]
    if len(main) > 1:
        leads = [
            f"{_signed(100 * value, 0)} in `{data}`"
            for value, data in zip(main["value"], main["data"], strict=True)
        ]
        sentences.append(
            f"Their share of right answers differs from the samples' by {listed(leads)} "
            "(percentage points)."
        )
    with suppress(NotComputable):
        paper = _rivals(study).loc[rivals.PAPER]
        sentences.append(
            "When we splice activities in a changing order, peaks go from "
            f"{paper['recall_percent']:.0f}% to {paper['mixed_recall_percent']:.0f}% right"
            f"{_where(study)}."
        )
    return " ".join(sentences)


def advice(study: Study, judged: Judged) -> str:
    """The rival is recommended unless it is larger, or detectably worse, on some data set."""
    rows, table = _rivals(study), rivals.extra_rivals(study)
    paper, ours, rival = (rows.loc[one] for one in (rivals.PAPER, rivals.OURS, rivals.RIVAL))
    by_rival, by_ours = (table[table["method"] == one] for one in ("rival−paper", "ours−rival"))
    larger = (by_rival["packed_bytes_per_min"] > 0).any()
    worse = (by_rival[["recall_high", "mixed_high"]] < 0).any(axis=None)
    worse |= (by_ours[["recall_low", "mixed_low"]] > 0).any(axis=None)
    if larger or worse or by_rival["recall_low"].isna().any():
        words = "Compare peaks with a sensor that sends its own mean and variance:"
    else:
        words = "**Let the sensor send its own mean and variance:**"
    words += (
        f" sent every {baselines.hop_s(study.cohort.corpus):.2g}\N{NO-BREAK SPACE}s, that takes "
        f"{rival['packed_bytes_per_min']:,.0f} bytes a minute{_where(study)} and gets "
        f"{rival['recall_percent']:.1f}% right, where peaks, compressed alike, take "
        f"{paper['packed_bytes_per_min']:,.0f} for {paper['recall_percent']:.1f}%."
    )
    with suppress(NotComputable):
        share = postures.break_even_percent(study.cohort)
        words += f" Peaks are the smaller if the wearer is still for over {share:.0f}% of the time."
    gained = rows["mixed_low"]["ours−paper"] > 0
    return words + (
        f" {'If you use peaks, add' if gained else 'Our variant adds'} a record whenever the mean "
        f"drifts (`-p method drift`). In a changing order that gets "
        f"{ours['mixed_recall_percent']:.0f}% right, and mean and variance "
        f"{rival['mixed_recall_percent']:.0f}%."
    )


def paper_mix(study: Study) -> str:
    """How much of the difference between data sets in P4 comes from their mix of activities."""
    table = postures.extra_still(study)
    rows = table[table["still_percent"] == 100 * postures.PAPER_STILL_SHARE].drop_duplicates("data")
    savings = [
        f"{quantity(saved, '%', 0)} at {rate_hz:.3g}\N{NO-BREAK SPACE}Hz{_where(study, name)}"
        for name, rate_hz, saved in rows[["data", "rate_hz", "reduction_percent"]].to_numpy()
    ]
    return (
        "P4 weighs a data set's activities equally, so it moves with how many of them are still. "
        f"With the paper's mix, nine still to seven moving, peaks would save {listed(savings)}."
    )


def fair(study: Study) -> str:
    """F3's lead in the main data set, and what weighing does to F1 in each."""
    both = (rivals.AS_PUBLISHED, rivals.FAIR)
    same_rate = [_lead(_fair(study, one, rivals.SAME_SAMPLING)) for one in both]
    words = (
        f"Weighing F1 takes F3's lead in cluster precision (P1){_where(study)} from "
        f"{' to '.join(same_rate)}."
    )
    with suppress(NotComputable):
        paper, weighed, packed = (_lead(_fair(study, one)) for one in (*both, rivals.FAIR_PACKED))
        words += (
            f" At an equal data rate (P6) it goes from {paper} to {weighed}, and to {packed} when "
            "both are packed."
        )
    for name in list(study.cohorts)[1:]:
        with suppress(NotComputable):
            weighed, plain_f1 = (
                _lead(_fair(study, one, data=name))
                for one in (rivals.FAIR_PACKED, rivals.ONLY_PACKED)
            )
            words += f" In `{name}` that last lead is {weighed}, or {plain_f1} with F1 unweighed."
    return words


def scope(study: Study) -> str:
    """Whom the tables are about, and all that they leave out."""
    person, notes = study.person, list(study.notes)
    labels = list(dict.fromkeys(stretch.label for stretch in person.stretches))
    with suppress(NotComputable):
        if short := [one for one in labels if one not in set(study.classifiable["label"])]:
            notes.append(
                f"Table 2 leaves out {', '.join(short)}: too short for "
                f"{study.evaluation.folds} folds that share no sample."
            )
    if study.cohort.is_few:
        notes.append(
            "With fewer than three people, the claims' intervals are over blocks of time and speak "
            "of these people only, and the added tables have none over people."
        )
    with suppress(NotComputable):
        scored = set(study.cohort.classifiable["participant"]) & set(study.cohort.precision("F3"))
        if missing := [one for one in study.people.participants if one not in scored]:
            notes.append(f"Too little is labelled for some of the claims by: {', '.join(missing)}.")
    for name, cohort in study.cohorts.items():
        with suppress(NotComputable):
            done = {stretch.label for stretch in cohort.people.stretches}
            if short := sorted(done - set(cohort.classifiable["label"])):
                notes.append(
                    f"In {name}, no one has enough of {listed(short)} for the SVM's folds."
                )
    sent = person.sent[["saturated", "records"]].sum()
    return plain(
        "The claims are computed for each person. Tables 1, 2 and 4 and the first rows of Table 5 "
        f"are about {person.participants[0]}, at "
        f"{_hz(person)}, with sensors at: {', '.join(person.placements)}. Of that person's "
        f"{sent['records']:,.0f} records, {sent['saturated']:,.0f} have a value too large for a "
        f"byte. {' '.join(notes)}"
    )


def rate_dependence(study: Study) -> str:
    ladder = max(study.ladders, key=lambda rungs: rungs[0].corpus.rate_hz)
    if len(ladder) < 2:
        raise NotComputable("two sampling rates")
    fast, slow = ladder[0].corpus, ladder[1].corpus
    words = (
        f"From {_hz(slow)} to {_hz(fast)} the raw data grow by "
        f"{fast.data_rate[0] / slow.data_rate[0] - 1:.0%}, while the peaks change by "
        f"{_signed(100 * (fast.data_rate[1] / slow.data_rate[1] - 1), 0)}%. So the reduction "
        f"goes from {_reduction(slow)} to {_reduction(fast)}: a percentage means little without "
        "its sampling rate."
    )
    if (tables.table_5(study)["reduction_percent"] < 0).any():
        words += (
            " Where it is negative, the peaks are larger than the samples: a peak of one axis "
            "costs as much as a sample of all three."
        )
    return words


def equal_rate(study: Study) -> str:
    lead = tables.equal_rate_lead(tables.published("table_5"))
    quoted = load_paper("peak_features").claims["P6"].paper_value
    return (
        f"The paper's lead of {quoted} for F3 at an equal data rate comes from one pair of rows, "
        "F3 at 30 Hz and F1 at 10 Hz. Averaged over all of its own Table 5 by the rule of P6, "
        f"the lead is **{_signed(lead)}**."
    )


def one_person(study: Study) -> str:
    def beside(table: str, ours: dict[str, float], suffix: str = "") -> str:
        paper = tables.published(table).iloc[-1]
        return (
            f"{ours['F1']:.3f} with F1 and {ours['F3']:.3f} with F3 (published: "
            f"{paper['f1' + suffix]:.3f} and {paper['f3' + suffix]:.3f})"
        )

    precision = {name: scores.mean for name, scores in study.precision.items()}
    who = plain(study.person.participants[0])
    words = f"For {who}, mean cluster precision is {beside('table_1', precision)}."
    with suppress(NotComputable):
        recall = {name: one.recall for name, one in study.blocked.items()}
        words += f" The SVM's macro recall is {beside('table_2', recall, '_recall')}."
    return words


def folds(study: Study) -> str:
    recalls = [
        f"{name} from {study.blocked[name].recall:.3f} to {study.shuffled[name].recall:.3f}"
        for name in ("F1", "F3")
    ]
    return (
        f"Shuffling the windows, so that test samples also train, takes the recall of "
        f"{' and of '.join(recalls)}."
    )


def transfer(study: Study) -> str:
    table, paper = tables.table_3(study), tables.published("table_3")
    ours, theirs = (one.set_index("trained_on") for one in (table, paper))
    lost, published = (one.loc["own"] - one.loc["others"] for one in (ours, theirs))
    tested = study.transfer["own"]["F3"].windows
    return (
        f"Over {tested['participant'].nunique()} people and the {tested['label'].nunique()} "
        f"activities that all of them did, training on the others costs F3 {number(lost['f3'], 3)} "
        f"of recall and F1 {number(lost['f1'], 3)} (published: {published['f3']:.3f} and "
        f"{published['f1']:.3f})."
    )


def held_mean(study: Study) -> str:
    table = postures.extra_held_mean(study)
    medians_g = table.pivot(index="data", columns="mean_sent_at", values="median_g").dropna()
    return " ".join(
        f"In {plain(dataset)}, the host's mean at rest is off by a median of {row['apex']:.2f} g, "
        f"and with records of drift by {row[postures.WITH_DRIFT]:.2f} g."
        for dataset, row in medians_g.iterrows()
    )


def seeds(study: Study) -> str:
    f1, f3 = (study.cohort.precision(name) for name in ("F1", "F3"))
    leads = pd.DataFrame({one: (f3[one].by_activity - f1[one].by_activity).mean() for one in f3})
    if len(leads) < 2:
        raise NotComputable("two k-means runs")
    error = math.sqrt(leads.var().mean() / leads.size)
    return (
        f"For one person and one seed, P1's difference has a standard deviation of "
        f"{math.sqrt(leads.var().mean()):.3f} over seeds. With {len(leads)} seeds for each person, "
        f"they leave a standard error of {error:.3f} in P1, which is part of its interval. The "
        "paper gives one value for each feature set and no spread."
    )


def convergence(study: Study) -> str:
    table = rivals.extra_convergence(study)
    problems, converged = table[["problems", "converged"]].sum()
    return (
        f"Of the {problems:,} two-class SVM problems in this chapter, {problems - converged:,} did "
        "not reach the solver's tolerance. The largest duality gap is "
        f"{quantity(table['largest_gap_percent'].max(), '%')} of the objective."
    )


def _where(study: Study, dataset: str = "") -> str:
    """Names a data set, the main one by default, if there are several."""
    return f" in `{dataset or study.people.dataset}`" if len(study.corpora) > 1 else ""


def _rivals(study: Study) -> pd.DataFrame:
    table = rivals.extra_rivals(study)
    return table[table["data"] == table["data"].iloc[0]].set_index("method")


def _fair(study: Study, against: str, at_the: str = rivals.SAME_BYTES, data: str = "") -> pd.Series:
    table = rivals.extra_fair(study).set_index(["data", "at_the", "against"])
    if (key := (data or study.people.dataset, at_the, against)) not in table.index:
        raise NotComputable("data rates that both feature sets reach")
    return table.loc[key]


def _stands(lead: pd.Series) -> str:
    if lead["low"] > 0 or lead["high"] < 0:
        return "better than" if lead["low"] > 0 else "worse than"
    return "neither detectably better nor worse than"


def _lead(lead: pd.Series) -> str:
    ends = f" ({_signed(lead['low'])} to {_signed(lead['high'])})"
    return f"**{_signed(lead['f3_lead'])}**{'' if np.isnan(lead['low']) else ends}"


def _span(percentages: Any) -> str:
    ends = (quantity(end, "%", 0) for end in (percentages.min(), percentages.max()))
    return " to ".join(dict.fromkeys(ends))


def _hz(corpus: Corpus) -> str:
    return f"{corpus.rate_hz:.4g}\N{NO-BREAK SPACE}Hz"


def _reduction(corpus: Corpus) -> str:
    return quantity(reduction_percent(*corpus.data_rate), "%", 1)


def _signed(value: float, decimals: int = 3) -> str:
    return ("+" if round(value, decimals) > 0 else "") + number(value, decimals)
