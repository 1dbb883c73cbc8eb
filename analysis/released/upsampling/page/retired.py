"""The sentences that only the notebook of version 0.1.0 shows."""

from contextlib import suppress

import pandas as pd

from analysis.errors import NotComputable
from analysis.released.upsampling.replication.rivals import by_class, compact_against_proposed
from analysis.report.markup import number, quantity
from analysis.report.paper import load_paper
from analysis.upsampling.page.findings import _and, _less
from analysis.upsampling.replication import rivals, tables
from analysis.upsampling.replication.claims import SMALLEST_GAP
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.scoring import SENSORS, gains, pooled
from analysis.upsampling.replication.study import Study

TARGET_SPEED_UP = 10


def summary(study: Study) -> str:
    """The sentences that the data support, as one paragraph."""
    sentences = []
    for finding in (motion, vibration, pose, recognition):
        with suppress(NotComputable):
            sentences.append(finding(study))
    if reason := study.main.shortfall:
        sentences.append(f"These figures are a preview: {reason}.")
    return " ".join(sentences)


def motion(study: Study) -> str:
    gain = _gains(study.motion)
    found = (
        f"**{_less(value)}** {SENSORS[str(sensor)]} error (published: {_published(claim)} less)"
        for (sensor, value), claim in zip(gain["proposed"].items(), ("U1", "U2"), strict=False)
    )
    return (
        f"On movement, set against linear interpolation, the paper's network has {_and(found)}. "
        f"A cubic spline, which needs no training, has {_and(map(_less, gain['spline']))}."
    )


def vibration(study: Study) -> str:
    gain = _gains(study.vibration).loc["acc"]
    return (
        f"On vibration the network has **{_less(gain['proposed'])}** error (published: "
        f"{_published('U7')} less), and a plain linear filter fitted to the same data has "
        f"{_less(gain['fitted'])}."
    )


def pose(study: Study) -> str:
    mae = tables.table_4(study).set_index("method")["mae_deg"]
    gain = 100 * (1 - mae / mae["Linear"])
    return (
        f"Roll and pitch have **{_less(gain['Proposed'])}** error with the network than with "
        f"linear interpolation (published: {_published('U6')} less), and "
        f"{_less(gain['Spline'])} with the spline."
    )


def recognition(study: Study) -> str:
    scores = tables.table_7(study).set_index("signal")["F-measure"]
    low, ours, high = scores[["Low rate", "Proposed", "High rate"]]
    return (
        f"Recognition has an F-measure of {low:.3f} at the low rate, {ours:.3f} after upsampling "
        f"and {high:.3f} at the true high rate"
        + (", so there is no gap to regain." if high - low < SMALLEST_GAP else ".")
    )


def worth_having(study: Study) -> str:
    table = by_class(study)
    if table.empty:
        raise NotComputable("a signal that changes")
    gain = table["over_best_percent"]
    return (
        f"Proposed has less error than the best filter in {(gain > 0).sum()} of {len(table)} "
        f"cases. At best it has {_less(gain.max())}, where "
        f"{quantity(table.loc[gain.idxmax(), 'aliased_percent'], '%')} of the power is aliased, "
        f"and at worst {_less(gain.min())}, where "
        f"{quantity(table.loc[gain.idxmin(), 'aliased_percent'], '%')} is."
    )


def compact(study: Study) -> str:
    ratios = compact_against_proposed(study)["ratio"]
    faster = rivals.speed(study).set_index("method").loc["Compact", "times_faster"]
    ends = dict.fromkeys(number(end, 3) for end in (ratios.min(), ratios.max()))
    return (
        f"The compact network has **{' to '.join(ends)} times** Proposed's MAE, and runs "
        f"**{faster:.0f} times** as fast. It aimed at no more error, which it meets in "
        f"{(ratios <= 1).sum()} of {len(ratios)} cases, and at {TARGET_SPEED_UP} times the speed, "
        f"which it {'meets' if faster >= TARGET_SPEED_UP else 'misses'}. The model saved for "
        f"`apply` is {study.saved_method.capitalize()}."
    )


def _gains(data: Evaluation) -> pd.DataFrame:
    found = gains(pooled(data.scores, "sensor"))
    if found["linear"].isna().all():
        raise NotComputable("a signal that changes")
    return found


def _published(claim: str) -> str:
    return f"{load_paper('upsampling').claims[claim].paper_value:g}%"
