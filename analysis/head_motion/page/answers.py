"""The three answers that open the chapter, and the sentences on which detector to use."""

from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.method.parameters import Adaptive, Published
from analysis.head_motion.page.findings import signed
from analysis.head_motion.replication import claims, rivals, tables
from analysis.head_motion.replication.datasets import OPTICAL
from analysis.head_motion.replication.rivals import (
    ADAPTIVE,
    FIXED,
    LEARNED,
    PAPER,
    REDECODED,
    RETUNED,
)
from analysis.head_motion.replication.scoring import MATCHES
from analysis.head_motion.replication.simulated_wearers import CUED, simulated_scores
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.claims import Estimate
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
        loose = sweep.study.under({"scored": "paper_like", "correct_if": "overlap"})
        sentences.append(
            "Of movements like the paper's, large and between pauses, it finds "
            f"{_percent(recall['value'])}, or {_percent(claims.claim_h1(loose).value)} if any "
            f"overlap counts, and gets {_percent(direction['value'])} of turn directions right."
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
            f"Against cameras, on a sensor that is turned by hand and is no head, a tilt is off by "
            f"{quantity(optical['value'], '°', 1)} ({optical['verdict']})."
        )
    return " ".join(sentences)


def advice(sweep: Sweep, judged: Judged) -> str:
    (ours, rival), (strict, strict_rival) = (_contest(sweep, match) for match in MATCHES)
    name, flag = rival["method"], "our learned detector, `-p method learned`"
    turns = rivals.direction_gain(sweep, name)
    if np.isnan(rival["low"]):
        verdict = "These data have too few people to choose a detector."
    elif min(rival["low"], strict_rival["low"]) > 0:
        verdict = f"Use {flag}."
    else:
        verdict = (
            f"To find the movements of a head that is mostly still, {NAMES[name]} will do"
            f"{_options(sweep, name)}."
        ) + f" For the direction of a turn, use {flag}." * bool(turns.low > 0)
    scores = (
        "On people outside its training, the learned detector has an F1 of "
        f"**{_percent(ours['f1_percent'])}** against the best rule's "
        f"{_percent(rival['f1_percent'])}, and **{_percent(strict['f1_percent'])}** against "
        f"{_percent(strict_rival['f1_percent'])} under a strict match."
    )
    if np.isfinite(turns.value):
        scores += (
            f" It gets {_percent(ours['turn_direction_percent'])} of turn directions right, "
            f"against {_percent(rival['turn_direction_percent'])}."
        )
    if sweep.folds.can_train and judged.profile != "full":
        scores += " A quick run trains it only briefly."
    if "classyglass" in sweep.study.datasets:
        scores += " Our designs were made with these recordings in view."
    return f"{verdict} {scores} {_restless(sweep)}"


def leads(sweep: Sweep) -> str:
    """The learned detector, as it comes and retuned, against the two strongest rivals."""
    name = _contest(sweep, "half")[1]["method"]
    people = len({trial.recording.participant for trial in sweep.held_out})
    source = "These data cannot train a network, so the learned detector is the reference run's."
    if sweep.folds.can_train:
        steps = sweep.folds.effort.training_steps
        source = f"Each of {len(sweep.folds.groups)} networks was trained for {steps:,} steps."
    words = f"People scored: {people}. {source}"
    if np.isfinite((turns := rivals.direction_gain(sweep, name)).value):
        words += (
            f" In the share of right turn directions, it differs from {NAMES[name]} by "
            f"{_points(turns)}. Each is judged on the turns that it finds."
        )
    if REDECODED not in set(rivals.comparison(sweep)["method"]):
        return words
    rows = [["Lead in F1", "Over", "Half match", "Strict match"], ["---", "---", "--:", "--:"]]
    for rival in (RETUNED, FIXED):
        gains = (rivals.f1_gain(sweep, rival, REDECODED, cover) for cover in MATCHES.values())
        rows.append([REDECODED, rival, *map(_points, gains)])
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return f"{words} With 95% intervals, the retuned detector compares as follows.\n\n{table}"


def _restless(sweep: Sweep) -> str:
    table = simulated_scores(sweep)
    worst = table[table["movement"] != CUED].groupby("method")["f1_percent"].min()
    return (
        "On simulated heads that keep shaking, nodding or tilting, its lowest pooled F1 is "
        f"{_percent(worst[LEARNED])}, and the best rule's {_percent(worst.drop(LEARNED).max())}."
    )


def _options(sweep: Sweep, method: str) -> str:
    """What gives `apply` a rule-based method, with the setting that most folds chose."""
    rule = rivals.usual_rule(sweep, method)
    assert isinstance(rule, Adaptive | Published)
    default = asdict(type(rule)())
    options = ["-p method adaptive"] * isinstance(rule, Adaptive)
    options += [f"-p {key} {value}" for key, value in asdict(rule).items() if value != default[key]]
    return f": `{' '.join(options)}`" if options else ""


def _contest(sweep: Sweep, match: str) -> tuple[dict[Any, Any], dict[Any, Any]]:
    """The rows of the learned detector and of the best rule-based one."""
    table = rivals.comparison(sweep)
    table = table[table["match"] == match].dropna(subset="f1_percent")
    ours, others = table[table["method"] == LEARNED], table[table["method"].isin(NAMES)]
    if ours.empty or others.empty or ours["recall_percent"].isna().all():
        raise NotComputable("true movements, and a learned detector")
    return ours.to_dict("records")[0], others.nlargest(1, "f1_percent").to_dict("records")[0]


def _points(gain: Estimate) -> str:
    ends = "" if np.isnan(gain.low) else f" ({signed(gain.low)} to {signed(gain.high)})"
    return f"{signed(gain.value)} points{ends}"
