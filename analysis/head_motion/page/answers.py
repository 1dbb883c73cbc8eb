"""The three answers that open the chapter, and the sentences on which detector to use."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.replication import rivals, tables
from analysis.head_motion.replication.datasets import OPTICAL
from analysis.head_motion.replication.rivals import ADAPTIVE, FIXED, LEARNED, PAPER, RETUNED
from analysis.head_motion.replication.simulated_wearers import CUED, simulated_scores
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.markup import quantity
from analysis.report.specifications import DECIDED
from analysis.report.standing import Judged, listed

SUBJECTS = {
    "H1": "finding movements",
    "H2": "avoiding false detections",
    "H3": "the direction of a turn",
    "H4": "the angle of a nod",
    "H5": "the angle of a sideways tilt",
}
NAMES = {
    PAPER: "the paper's method",
    RETUNED: "the paper's method with every setting retuned",
    FIXED: "our adaptive variant with one threshold for all",
    ADAPTIVE: "our adaptive variant",
}
_percent = partial(quantity, unit="%", decimals=0)


def holds(sweep: Sweep, judged: Judged) -> str:
    if not sweep.study.labelled:
        table = tables.table_1(sweep.study).set_index("motion")["detections"]
        kinds = ", ".join(f"{table[motion]:,} {motion}" for motion in MOTIONS)
        return (
            f"These data cannot say. The paper's method finds **{table['all']:,} movements** "
            f"({kinds}), but there is no gyroscope and no events file to score them against."
        )
    phrases = {
        "H1": "finds {} of head movements",
        "H2": "is right in {} of its detections",
        "H3": "gives {} of the turns that it finds the right direction",
    }
    scores = [
        phrase.format(f"**{_percent(row['value'])}**") + f" (published: {row['paper_value']}%)"
        for key, phrase in phrases.items()
        if np.isfinite((row := judged.main(key))["value"])
    ]
    verdicts = [
        f"{verdict.capitalize()}: {listed(subjects)}."
        for verdict in ("not replicated", "inconclusive", "replicated", "not testable")
        if (
            subjects := [
                SUBJECTS[key] for key in SUBJECTS if judged.main(key)["verdict"] == verdict
            ]
        )
    ]
    measured = [f"The paper's method {listed(scores)}."] if scores else []
    return " ".join(measured + (verdicts or ["Simulated data get no verdict."]))


def when(sweep: Sweep, judged: Judged) -> str:
    sentences = []
    recall, direction = (judged.under(key, scored="paper_like") for key in ("H1", "H3"))
    if recall and direction and np.isfinite([recall["value"], direction["value"]]).all():
        sentences.append(
            "Of movements like the paper's, large and between pauses, it finds "
            f"{_percent(recall['value'])} and gets {_percent(direction['value'])} of turn "
            "directions right."
        )
    decided = [key for key in SUBJECTS if judged.main(key)["verdict"] in DECIDED]
    alike: dict[str, list[str]] = {}
    for key in decided:
        alike.setdefault(judged.standing(key), []).append(SUBJECTS[key])
    for standing, subjects in alike.items():
        verb = "" if standing.startswith("depends") else "is "
        sentences.append(f"The verdict on {listed(subjects)} {verb}{standing}.")
    if (optical := judged.under("H4", OPTICAL)) and optical["verdict"] in DECIDED:
        sentences.append(
            f"Against cameras, on a sensor that is turned by hand, a tilt is off by "
            f"{quantity(optical['value'], '°', 1)} ({optical['verdict']})."
        )
    return " ".join(sentences)


def advice(sweep: Sweep, judged: Judged) -> str:
    (ours, rival), (_, strict_rival) = (_contest(sweep, match) for match in rivals.MATCHES)
    scores = (
        f"On people it has not seen, the learned detector scores an F1 of "
        f"**{_percent(ours['f1_percent'])}**, against {_percent(rival['f1_percent'])} for the best "
        f"rule-based one, {NAMES[rival['method']]} ({_lead(rival)})."
    )
    if np.isnan(rival["low"]):
        verdict = "These data have too few people to choose a detector."
    elif min(rival["low"], strict_rival["low"]) > 0:
        verdict = "Our learned detector, `-p method learned`."
    elif rival["low"] > 0:
        verdict = "Our learned detector, `-p method learned`, unless the ends of a movement matter."
    else:
        verdict = f"For a head that is mostly still, {NAMES[rival['method']]} will do."
    table = simulated_scores(sweep)
    table = table[table["movement"] != CUED]
    learned = table["method"] == LEARNED
    least, most = table.loc[learned, "f1_percent"].min(), table.loc[~learned, "f1_percent"].max()
    restless = (
        "On simulated heads that keep shaking, nodding or tilting, the learned detector scores at "
        f"least {_percent(least)}, and the others at most {_percent(most)}."
    )
    return f"{verdict} {scores} {restless}"


def leads(sweep: Sweep) -> str:
    """The learned detector against the retuned method and the best rival, under each match."""
    table, sentences = rivals.comparison(sweep).set_index(["match", "method"]), []
    for match, words in (("half", "Under the usual match"), ("strict", "Under the strict one")):
        ours, best = _contest(sweep, match)
        sentence = f"{words}, its F1 differs from that of {NAMES[best['method']]} by {_lead(best)}"
        with suppress(KeyError):
            if best["method"] != RETUNED:
                sentence += f", and from the retuned method's by {_lead(table.loc[match, RETUNED])}"
        sentences.append(
            f"{sentence}. Chance alone would give it {_percent(ours['chance_f1_percent'])}."
        )
    if sweep.folds.can_train:
        steps = sweep.folds.effort.training_steps
        source = f"Each of {len(sweep.folds.groups)} networks was trained for {steps:,} steps."
    else:
        source = (
            "These data cannot train a network, so the learned detector is the reference run's."
        )
    people = len({trial.recording.participant for trial in sweep.held_out})
    return f"{source} People scored: {people}. {' '.join(sentences)}"


def _contest(sweep: Sweep, match: str) -> tuple[dict[Any, Any], dict[Any, Any]]:
    """The rows of the learned detector and of the best of the others."""
    table = rivals.comparison(sweep)
    table = table[table["match"] == match].dropna(subset="f1_percent")
    ours, others = table[table["method"] == LEARNED], table[table["method"] != LEARNED]
    if ours.empty or others.empty or ours["recall_percent"].isna().all():
        raise NotComputable("true movements, and a learned detector")
    return ours.to_dict("records")[0], others.nlargest(1, "f1_percent").to_dict("records")[0]


def _lead(row: Any) -> str:
    value, low, high = (
        "+" * int(row[key] > 0) + quantity(row[key], "", 1)
        for key in ("learned_leads_by_points", "low", "high")
    )
    return f"{value} points" + ("" if np.isnan(row["low"]) else f", 95% interval {low} to {high}")
