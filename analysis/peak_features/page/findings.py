"""The sentences of the chapter that hold a result."""

from contextlib import suppress

import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication import claims, postures, rivals, tables
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.report.markup import number, plain, quantity
from analysis.report.paper import load_paper


def summary(study: Study) -> str:
    paper = load_paper("peak_features").claims
    words = f"Peaks take {_saving(study.person)} than raw samples at {_hz(study.person)}"
    if study.fastest.rate_hz > study.people.rate_hz:
        words += f", and {_saving(study.fastest)} in other recordings at {_hz(study.fastest)}"
    words += (
        f" (published: {paper['P4'].paper_value}% fewer at 25 Hz and "
        f"{paper['P5'].paper_value}% at 150 Hz)."
    )
    with suppress(NotComputable):
        f1, f3 = (study.blocked[name].recall for name in ("F1", "F3"))
        mean = tables.published("table_2").iloc[-1]
        words += (
            f" From the peaks alone, a classifier recognises **{f3:.1%}** of the held-out windows "
            f"of one person's {study.classifiable['label'].nunique()} activities, against "
            f"**{f1:.1%}** from the mean and variance of the raw samples (published: "
            f"{mean['f3_recall']:.1%} and {mean['f1_recall']:.1%})."
        )
        still, moving = _peakless(study)
        words += (
            f" But no peak occurs in {len(still)} of the activities, which flatters the method: "
            f"over those that move, its lead is {_signed(100 * moving['recall_lead'], 1)} points."
        )
    return words


def on_sensor(study: Study) -> str:
    table = rivals.extra_alternatives(study).dropna(subset="svm_recall").set_index("sent")
    if table.empty:
        raise NotComputable("activities that are long enough for the folds")
    peaks, summaries, packed = (
        table.loc[sent] for sent in (rivals.PEAKS, rivals.ON_SENSOR, rivals.COMPRESSED)
    )
    return (
        f"The paper does not try two simpler ways to send less. Where the peaks take "
        f"{peaks['bytes_per_min']:,.0f} bytes a minute for a recall of {peaks['svm_recall']:.1%}, "
        f"a sensor that sends its own mean and variance every {summaries['every_s']:g} s takes "
        f"**{summaries['bytes_per_min']:,.0f}** for {summaries['svm_recall']:.1%}, and lossless "
        f"compression of 8-bit samples takes **{packed['bytes_per_min']:,.0f}** for "
        f"{packed['svm_recall']:.1%}."
    )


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
    sent = person.sent[["saturated", "records"]].sum()
    return plain(
        f"Tables 1, 2 and 4 and the first rows of Table 5 are about {person.participants[0]}, at "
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
    words = (
        f"The paper's lead of {quoted} for F3 at an equal data rate comes from one pair of rows, "
        "F3 at 30 Hz and F1 at 10 Hz. Averaged over all of its own Table 5 by the rule of P6, "
        f"the lead is **{_signed(lead)}**."
    )
    with suppress(NotComputable):
        words += f" For the person of P6 it is **{_signed(claims.claim_p6(study).value)}**."
    for ladder in study.ladders[1:]:
        lead = tables.equal_rate_lead(tables.ladder_table(ladder))
        words += (
            f" In {plain(ladder[0].corpus.dataset)}, which the verdict does not use, it is "
            f"**{_signed(lead)}**."
        )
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


def peakless(study: Study) -> str:
    table, (still, moving) = postures.extra_postures(study).set_index("over"), _peakless(study)
    return (
        f"**No peak occurs in: {plain('; '.join(still))}.** For F3 and F4, all windows of such a "
        "recording are one point, set by its opening record, so held-out windows equal training "
        "windows however the folds are drawn. That flatters both. Over the moving activities "
        f"alone, F3's lead over F1 is {_signed(moving['precision_lead'])} in cluster precision, "
        f"{_signed(moving['recall_lead'])} in recall and {_signed(moving['equal_rate_lead'])} at "
        f"an equal data rate. With no opening record, its lead in recall over all activities is "
        f"{_signed(table.loc[postures.NO_OPENING, 'recall_lead'])}."
    )


def held_mean(study: Study) -> str:
    table = postures.extra_held_mean(study)
    medians_g = table.pivot(index="data", columns="mean_sent_at", values="median_g").dropna()
    return " ".join(
        f"In {plain(dataset)}, the host's mean is off by a median of {row['apex']:.2f} g if it is "
        f"sent from the apex, and by {row['end']:.2f} g if from the end."
        for dataset, row in medians_g.iterrows()
    )


def seeds(study: Study) -> str:
    leads = (study.precision["F3"].by_activity - study.precision["F1"].by_activity).mean()
    if len(leads) < 2:
        raise NotComputable("two k-means runs")
    return (
        f"With a single seed, P1's difference lies anywhere from {_signed(leads.min())} to "
        f"{_signed(leads.max())} in these {len(leads)} runs. The paper gives one value for each "
        "feature set and no spread."
    )


def convergence(study: Study) -> str:
    table = rivals.extra_convergence(study)
    problems, converged = table[["problems", "converged"]].sum()
    return (
        f"Of the {problems:,} two-class SVM problems in this chapter, {problems - converged:,} did "
        "not reach the solver's tolerance. The largest duality gap is "
        f"{quantity(table['largest_gap_percent'].max(), '%')} of the objective."
    )


def _peakless(study: Study) -> tuple[list[str], pd.Series]:
    """The activities without a peak, and F3's leads over those that move."""
    table = postures.extra_postures(study).set_index("over")
    peaks = study.person.sent.groupby("label", sort=False)["peaks"].sum()
    if peaks.all() or postures.MOVING not in table.index:
        raise NotComputable("activities with peaks, and one without")
    return list(peaks.index[peaks == 0]), table.loc[postures.MOVING]


def _hz(corpus: Corpus) -> str:
    return f"{corpus.rate_hz:.4g}\N{NO-BREAK SPACE}Hz"


def _reduction(corpus: Corpus) -> str:
    return quantity(reduction_percent(*corpus.data_rate), "%", 1)


def _saving(corpus: Corpus) -> str:
    saved = reduction_percent(*corpus.data_rate)
    return f"**{abs(saved):.1f}% {'fewer' if saved >= 0 else 'more'} bytes**"


def _signed(value: float, decimals: int = 3) -> str:
    return ("+" if round(value, decimals) > 0 else "") + number(value, decimals)
