"""The tables about the paper's method."""

import pandas as pd

from analysis.gait_compression.method.packets import HEADER_BYTES, KINDS, TWO_CHANNEL
from analysis.gait_compression.method.steps import GROUPS
from analysis.gait_compression.replication.claims import labelled_steps, pooled, sent_alone
from analysis.gait_compression.replication.codecs import ROUNDING, Codec
from analysis.gait_compression.replication.scoring import percent, step_errors
from analysis.gait_compression.replication.study import Study

MOST_STEPS = 30


def overall(study: Study) -> pd.DataFrame:
    """The four results that the paper states in its text, and two that it does not."""
    names = {
        "size_percent": "Size over all data",
        "alone_size_percent": "Size, each step sent alone",
        "error_percent": "Error over all data",
        "step_error_percent": "Mean error of a step",
        "sensor_error_percent": "Error on front and rear",
        "packet_size_percent": "Size on the wire, with our header",
    }
    values = measures(study.steps, study.headers)
    rows = [(name, values[key]) for key, name in names.items()]
    return pd.DataFrame(rows, columns=["measure", "value_percent"])


def by_data_set(study: Study) -> pd.DataFrame:
    """The paper's method beside the simplest rival, on everyone: neither is tuned on anyone."""
    rows = []
    for one in study.by_data:
        steps, error = one.steps, pooled(one, "sensor_error", "sensor_load")
        (rounded,) = one.scored([Codec(ROUNDING, one.coding)])
        rows.append(
            {
                "data": one.data,
                "people": steps["participant"].nunique(),
                "size_percent": percent(steps, "record_bytes", "raw_bytes"),
                "on_the_wire_percent": percent(steps, "packet_bytes", "raw_bytes"),
                "error_percent": percent(steps, "coded_error", "coded_load"),
                "sensor_error_percent": error.value,
                "low": error.low,
                "high": error.high,
                "overlap_percent": percent(steps, "overlap", "sensor_load"),
                "rounding_size_percent": percent(rounded, "record_bytes", "raw_bytes"),
                "rounding_error_percent": percent(rounded, "sensor_error", "sensor_load"),
            }
        )
    return pd.DataFrame(rows)


def by_person(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        {"participant": person, "steps": len(steps), **measures(steps, study.headers)}
        for person, steps in study.steps.groupby("participant")
    )


def groups(study: Study) -> pd.DataFrame:
    """The share of steps in each group, by gait or cohort."""
    rows = []
    for name, steps in populations(study).items():
        shares = {f"{group} (%)": 100 * (steps["group"] == group).mean() for group in GROUPS}
        apart = 100 * (steps["coded"] == KINDS[TWO_CHANNEL]).mean()
        rows.append({"walkers": name, "steps": len(steps), **shares, "two_channel_percent": apart})
    return pd.DataFrame(rows)


def packet_parts(study: Study) -> pd.DataFrame:
    """Where the bytes on the wire go."""
    steps = study.steps
    records, headers = steps["record_bytes"].sum(), HEADER_BYTES * len(steps)
    packets = steps["packet_bytes"].sum()
    parts = {
        "Records, each point once": records,
        "The end point, sent again": packets - headers - records,
        "Header": headers,
        "Whole packet": packets,
    }
    raw = steps["raw_bytes"].sum()
    rows = [(part, size / len(steps), 100 * size / raw) for part, size in parts.items()]
    return pd.DataFrame(rows, columns=["part", "bytes_a_step", "size_percent"])


def bytes_by_steps(study: Study) -> pd.DataFrame:
    """The mean size of n steps in a row, over every such run of steps of every foot."""
    sizes = ["raw_bytes", "record_bytes", "packet_bytes", "alone_bytes"]
    steps = study.steps.assign(alone_bytes=study.steps["packet_bytes"] - HEADER_BYTES)
    by_foot = steps.groupby("foot")[sizes]
    counts = range(1, min(MOST_STEPS, int(by_foot.size().max())) + 1)
    return pd.DataFrame({"steps": n, **by_foot.rolling(n).sum().mean()} for n in counts)


def measures(steps: pd.DataFrame, headers: str = "neither") -> dict[str, float]:
    return {
        "size_percent": percent(steps, "record_bytes", "raw_bytes"),
        "packet_size_percent": percent(steps, "packet_bytes", "raw_bytes"),
        "error_percent": percent(steps, "coded_error", "coded_load"),
        "step_error_percent": step_errors(steps).mean(),
        "sensor_error_percent": percent(steps, "sensor_error", "sensor_load"),
        "alone_size_percent": percent(sent_alone(steps, headers), "alone_bytes", "raw_bytes"),
    }


def populations(study: Study) -> dict[str, pd.DataFrame]:
    """The steps by gait label where there are labels, and otherwise by cohort."""
    if len(labelled := labelled_steps(study)):
        return {str(label): steps for label, steps in labelled.groupby("label", sort=False)}
    by_cohort = study.steps.groupby("cohort", sort=False)
    return {str(cohort) or "all": steps for cohort, steps in by_cohort}
