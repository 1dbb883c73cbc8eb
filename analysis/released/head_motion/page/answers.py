"""Sentences that only the notebook of version 0.2.0 shows."""

import numpy as np

from analysis.errors import NotComputable
from analysis.head_motion.page.answers import NAMES
from analysis.head_motion.replication import rivals
from analysis.head_motion.replication.rivals import FIXED, LEARNED, REDECODED, RETUNED
from analysis.head_motion.replication.scoring import MATCHES
from analysis.head_motion.replication.tuning import Sweep
from analysis.released.head_motion.page.findings import signed
from analysis.report.claims import Estimate


def leads(sweep: Sweep) -> str:
    """The learned detector, as it comes and retuned, against the two strongest rivals."""
    if sweep.study.movements.empty or LEARNED not in set(rivals.comparison(sweep)["method"]):
        raise NotComputable("true movements, and a learned detector")
    name = rivals.best_rule(sweep, "half", "f1_percent")["method"]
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


def _points(gain: Estimate) -> str:
    ends = "" if np.isnan(gain.low) else f" ({signed(gain.low)} to {signed(gain.high)})"
    return f"{signed(gain.value)} points{ends}"
