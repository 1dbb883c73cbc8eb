"""The tables that set the paper's method and our codec beside their rivals."""

import numpy as np
import pandas as pd

from analysis.gait_compression.replication.codecs import (
    ALONE,
    BATCHED,
    BOUNDED,
    BZIP2,
    COUNTS,
    DEFLATE,
    DIFFERENCES,
    DOWNSAMPLING,
    ONE_STEP,
    PAPER,
    PREDICTIVE,
    ROUNDING,
    TABLE,
    Codec,
)
from analysis.gait_compression.replication.scoring import percent
from analysis.gait_compression.replication.study import Study
from analysis.report.claims import NOT_NEGATIVE, Estimate, estimate, percent_of_sums, ratio_of_sums

#: The rivals that give the very values of our codec, a step at a time.
SIMPLE_RIVALS = (ROUNDING, DIFFERENCES, COUNTS, TABLE)
COMPARED = (PAPER, BOUNDED, *SIMPLE_RIVALS, DEFLATE, BZIP2, ALONE, BATCHED, PREDICTIVE)
#: The codecs of `apply` that keep a tolerance and whose packets decode alone, with their options.
OFFERED = {
    TABLE: "-p method table",
    BOUNDED: "-p method bounded",
    ALONE: "-p method predictive -p key_steps 1",
}
KEY_STEPS = (1, 4, 8, 16, 64)


def on_each_data_set(study: Study) -> pd.DataFrame:
    """`head_to_head` on each data set, the fresh one first."""
    tables = {one.data: one.once(head_to_head) for one in study.by_data}
    return pd.concat(tables, names=["data"]).reset_index("data").reset_index(drop=True)


def head_to_head(study: Study) -> pd.DataFrame:
    """The paper's method, the rivals with our error, and our codec."""
    ours, rows = Codec(PREDICTIVE, study.coding), []
    compared = [Codec(name, study.coding) for name in COMPARED]
    study.scored(compared)
    for codec in compared:
        steps = unseen(study, codec)
        size, wire = (
            Estimate(np.nan) if codec == ours else ratio(study, ours, codec, column)
            for column in ("record_bytes", "packet_bytes")
        )
        rows.append(
            {
                "method": codec.name,
                "size_percent": percent(steps, "record_bytes", "raw_bytes"),
                "on_the_wire_percent": percent(steps, "packet_bytes", "raw_bytes"),
                "sensor_error_percent": percent(steps, "sensor_error", "sensor_load"),
                "largest_error_percent": 100 * steps["largest_error"].max(),
                "steps_a_loss_costs": steps["steps_lost_with_it"].mean(),
                "our_size_over_this": size.value,
                "low": size.low,
                "high": size.high,
                "the_same_on_the_wire": wire.value,
                "wire_low": wire.low,
                "wire_high": wire.high,
            }
        )
    return pd.DataFrame(rows)


def recommended(study: Study) -> Codec:
    """The smallest on the wire of the `OFFERED` codecs."""
    offered = [Codec(name, study.coding) for name in OFFERED]
    return min(offered, key=lambda codec: unseen(study, codec)["packet_bytes"].sum())


def gains(study: Study) -> pd.DataFrame:
    """From the raw records to our codec, one change at a time."""
    ours = Codec(PREDICTIVE, study.coding)
    changes = {
        "Send no time": Codec(DOWNSAMPLING, study.coding, 1),
        "Round to the tolerance": Codec(ROUNDING, study.coding),
        "Send differences, in Exp-Golomb codes": Codec(DIFFERENCES, study.coding),
        "Code arithmetically, from the sample before": Codec(ALONE, study.coding),
        "Predict from the step before": Codec(ONE_STEP, study.coding),
        "Weigh four steps by their match": ours,
    }
    raw = before = totals(study, ours, "raw_bytes")
    rows = []
    for change, codec in changes.items():
        size = totals(study, codec, "record_bytes")
        saved = estimate(np.c_[before - size, raw], percent_of_sums, over=study.units[0])
        rows.append((change, 100 * size.sum() / raw.sum(), saved.value, saved.low, saved.high))
        before = size
    return pd.DataFrame(rows, columns=["change", "size_percent", "saved_points", "low", "high"])


def packet_loss(study: Study) -> pd.DataFrame:
    """Fewer key packets save bytes, and make a lost packet cost more."""
    rows = []
    for key_steps in sorted({*KEY_STEPS, study.coding.key_steps}):
        ours, rival = (
            unseen(study, Codec(name, study.coding).changed(key_steps=key_steps))
            for name in (PREDICTIVE, COUNTS)
        )
        lost = {
            f"Steps lost at {loss}% (%)": 100
            * (1 - (1 - loss / 100) ** ours["packets_needed"]).mean()
            for loss in (1, 5)
        }
        rows.append(
            {
                "key_steps": key_steps,
                "size_percent": percent(ours, "record_bytes", "raw_bytes"),
                "adaptive_counts_size_percent": percent(rival, "record_bytes", "raw_bytes"),
                "steps_a_loss_costs": ours["steps_lost_with_it"].mean(),
                **lost,
            }
        )
    return pd.DataFrame(rows)


def ratio(study: Study, ours: Codec, other: Codec, column: str) -> Estimate:
    """The sum of a column under one codec over that under another, paired within each person."""
    pairs = pd.concat([totals(study, codec, column) for codec in (ours, other)], axis=1).fillna(0)
    return estimate(pairs, ratio_of_sums, over=study.units[0], bounds=NOT_NEGATIVE)


def totals(study: Study, codec: Codec, column: str) -> pd.Series:
    return unseen(study, codec).groupby(study.units[1])[column].sum()


def unseen(study: Study, codec: Codec) -> pd.DataFrame:
    """The steps of the people on whom no codec was tuned."""
    (steps,) = study.scored([codec])
    return steps[steps["unseen"]] if steps["unseen"].any() else steps
