"""The three answers that open the chapter."""

from functools import partial

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.method.movements import MOTIONS
from analysis.head_motion.page.findings import options
from analysis.head_motion.replication import rivals, tables
from analysis.head_motion.replication.rivals import ADAPTIVE, FIXED, LEARNED, PAPER, RETUNED
from analysis.head_motion.replication.tuning import Sweep
from analysis.report.markup import quantity
from analysis.report.standing import Judged, listed

SUBJECTS = {
    "H1": "recall",
    "H2": "precision",
    "H3": "turn direction",
    "H4": "pitch angle",
    "H5": "roll angle",
}
#: A conclusion -> what the paper's result does, in the order in which they are said.
VERBS = {"fails": "fails", "holds": "holds", "mixed": "is mixed", "open": "stays open"}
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
    clauses = [
        f"{verb} for {listed(subjects)}"
        for conclusion, verb in VERBS.items()
        if (subjects := [SUBJECTS[key] for key in SUBJECTS if judged.conclusion(key) == conclusion])
    ]
    words = "These data give no conclusion."
    if clauses:
        words = f"The paper's result {'; it '.join(clauses)}."
    if np.isfinite((recall := judged.main("H1"))["value"]):
        words += (
            f" The method finds **{judged.span('H1')}** of head movements, against a published "
            f"{recall['paper_value']}%."
        )
    return words


def when(sweep: Sweep, judged: Judged) -> str:
    studies = sweep.study.with_fresh
    if not (movements := sum(len(study.movements) for study in studies)):
        raise NotComputable("true movements")
    barred = sum(sum(tables.barred_by_level_test(study)) for study in studies)
    return (
        "The method can find a turn only while the head is level, and a tilt only while it is not. "
        f"That alone rules out {_percent(100 * barred / movements)} of the movements here."
    )


def advice(sweep: Sweep, judged: Judged) -> str:
    people = sweep.deciding
    name, rival = rivals.advised(people), rivals.best_rule(people, "strict", "f1_percent")
    if np.isnan(rival["low"]):
        return "These data have too few people or movements to choose a detector."
    table = rivals.comparison(people).set_index(["match", "method"])
    ours = table.loc["strict"].loc[name]
    if name == LEARNED:
        what, other, other_f1 = "our learned detector", "the best rule", rival["f1_percent"]
    else:
        what, other, other_f1 = NAMES[name], "our network", table["f1_percent"]["strict", LEARNED]
    count = len({trial.recording.participant for trial in people.held_out})
    who = f"{count} fresh people" if people is not sweep else "people outside the training"
    trained = sweep.folds.can_train
    own = " --model RUN_DIR" * (name == LEARNED and trained and people is sweep)
    brief = ", after a quick run's short training" * (trained and judged.profile != "full")
    return (
        f"Use {what}: `compendium apply head_motion FILE {options(people, name, 'strict')}{own}`. "
        f"On {who} its strict F1 is **{_percent(ours['f1_percent'])}**, against "
        f"{_percent(other_f1)} for {other} and {_percent(ours['chance_f1_percent'])} by "
        f"chance{brief}."
    )
