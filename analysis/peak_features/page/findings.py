"""The sentences of the chapter that hold a result."""

import math
from contextlib import suppress

import numpy as np
import pandas as pd

from analysis.errors import NotComputable
from analysis.peak_features.replication import baselines, claims, postures, rivals, tables
from analysis.peak_features.replication.corpus import Corpus, reduction_percent
from analysis.peak_features.replication.study import Study
from analysis.report.markup import number, plain, quantity, span
from analysis.report.paper import load_paper
from analysis.report.standing import Judged, listed

#: How a conclusion ends a sentence. Any other is that the claim "gets no verdict".
CONCLUDED = {"holds": "holds", "fails": "fails", "mixed": "is mixed", "open": "stays open"}


def holds(study: Study, judged: Judged) -> str:
    def concluded(key: str) -> str:
        return f"**{CONCLUDED.get(judged.conclusion(key), 'gets no verdict')}**"

    def saved(key: str) -> str:
        return span(judged.mains(key)["value"], "%", 0)

    slow = f"{concluded('P4')} near {_hz(study.cohort.near(25).corpus)} ({saved('P4')}"
    words = f"The paper's saving of data {slow} fewer bytes)"
    if study.fastest.rate_hz > claims.NEAR_25_HZ[1]:
        words += f", and {concluded('P5')} at the highest rate ({saved('P5')})"
    if len(leads := judged.mains("P2")["value"]):
        return (
            f"{words}. That peaks recognise activities as well as samples do {concluded('P2')}: "
            f"the share of right answers changes by {span(100 * leads, 'points', 0)}."
        )
    return words + "."


def when(study: Study, judged: Judged) -> str:
    sentences = []
    with suppress(NotComputable):
        table = postures.extra_still(study)
        slowest = table.groupby("data", sort=False)["rate_hz"].transform("min")
        by_share = table[table["rate_hz"] == slowest].groupby("still_percent")["reduction_percent"]
        moving, still = (span(by_share.get_group(share), "%", 0) for share in (0, 100))
        sentences.append(
            f"Near {slowest.median():.0f}\N{NO-BREAK SPACE}Hz, peaks save {still} of the bytes "
            f"while the wearer is still, and {moving} in movement."
        )
    with suppress(NotComputable):
        paper = _rivals(study).loc[rivals.PAPER]
        sentences.append(
            f"They get {paper['recall_percent']:.0f}% right{_where(study)} when each activity is "
            f"recorded alone, and {paper['mixed_recall_percent']:.0f}% in a changing order."
        )
    return " ".join(sentences)


def advice(study: Study, judged: Judged) -> str:
    """The rival is recommended unless it is larger, or detectably worse, on some data set."""
    rows, table = _rivals(study), rivals.extra_rivals(study)
    paper, rival = (
        f"{rows['packed_bytes_per_min'][one]:,.0f}{unit} for {rows['recall_percent'][one]:.0f}%"
        for one, unit in ((rivals.PAPER, ""), (rivals.RIVAL, " packed bytes a minute"))
    )
    by_rival, by_ours = (table[table["method"] == one] for one in ("rival−paper", "ours−rival"))
    larger = (by_rival["packed_bytes_per_min"] > 0).any()
    worse = (by_rival[["recall_high", "mixed_high"]] < 0).any(axis=None)
    worse |= (by_ours[["recall_low", "mixed_low"]] > 0).any(axis=None)
    if larger or worse or by_rival["recall_low"].isna().any():
        words = "Compare peaks with a sensor that sends each window's mean and deviation:"
    else:
        words = "**Let the sensor send each window's mean and deviation:**"
    words += f" that takes {rival} right{_where(study)}, and peaks {paper}."
    gained = rows["mixed_low"]["ours−paper"] > 0
    drift = "apply them with `-p method drift`, which follows postures"
    if not math.isnan(share := _break_even_percent(study)):
        words += f" There, **peaks are smaller if over {share:.0f}% of the day is spent still**"
        return words + (f"; then {drift}." if gained else ".")
    return words + f" If you use peaks, {drift}." * bool(gained)


def papers_day(study: Study) -> str:
    """The condition of the advice, on the only raw day that there are figures for."""
    day = tables.published("extra_day").iloc[0]
    intervals_s = (study.method.hop_s * rivals.SUMMARY_EVERY[end] for end in (0, -1))
    summaries = (
        f"{baselines.SUMMARY_BYTES * 60 / one:,.0f} if sent every {one:g}\N{NO-BREAK SPACE}s"
        for one in intervals_s
    )
    return (
        "Over the paper's mostly still day, its published peaks come to "
        f"{day['f3_bytes'] / day['hours'] / 60:,.0f} bytes a minute. Summaries would take "
        f"{', or '.join(summaries)}."
    )


def fair(study: Study) -> str:
    """What becomes of F3's lead at an equal data rate, in the main data set."""
    paper, alike = (_fair(study, one) for one in (rivals.AS_PUBLISHED, rivals.FAIR_PACKED))
    return (
        f"At an equal data rate{_where(study)}, peaks lead slower samples in cluster precision by "
        f"{_lead(paper)} under the paper's rules. With both weighed and packed alike, the lead is "
        f"{_lead(alike)}."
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
        f"From {_hz(slow)} to {_hz(fast)} the peaks' bytes change by "
        f"{_signed(100 * (fast.data_rate[1] / slow.data_rate[1] - 1), 0)}%, and the saving goes "
        f"from {_reduction(slow)} to {_reduction(fast)}."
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
        f"Of the {problems:,} two-class SVM problems behind the claims and the tables above, "
        f"{problems - converged:,} did not reach the solver's tolerance. The largest duality gap "
        f"is {quantity(table['largest_gap_percent'].max(), '%')} of the objective."
    )


def _where(study: Study, dataset: str = "") -> str:
    """Names a data set, the main one by default, if there are several."""
    return f" in `{dataset or study.people.dataset}`" if len(study.corpora) > 1 else ""


def _rivals(study: Study) -> pd.DataFrame:
    table = rivals.extra_rivals(study)
    return table[table["data"] == table["data"].iloc[0]].set_index("method")


def _break_even_percent(study: Study) -> float:
    """For packed summaries of every window, in the data set of `_rivals`. NaN if there is none."""
    with suppress(NotComputable):
        table = postures.extra_break_even(study)
        shares = table.loc[table["data"] == _rivals(study)["data"].iloc[0], "break_even_percent"]
        return next(iter(shares), math.nan)
    return math.nan


def _fair(study: Study, against: str) -> pd.Series:
    table = rivals.extra_fair(study).set_index(["data", "at_the", "against"])
    if (key := (study.people.dataset, rivals.SAME_BYTES, against)) not in table.index:
        raise NotComputable("data rates that both feature sets reach")
    return table.loc[key]


def _lead(lead: pd.Series) -> str:
    ends = f" ({_signed(lead['low'])} to {_signed(lead['high'])})"
    return f"**{_signed(lead['f3_lead'])}**{'' if np.isnan(lead['low']) else ends}"


def _hz(corpus: Corpus) -> str:
    return f"{corpus.rate_hz:.4g}\N{NO-BREAK SPACE}Hz"


def _reduction(corpus: Corpus) -> str:
    return quantity(reduction_percent(*corpus.data_rate), "%", 1)


def _signed(value: float, decimals: int = 3) -> str:
    return ("+" if round(value, decimals) > 0 else "") + number(value, decimals)
