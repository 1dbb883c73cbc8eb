"""The sentences that only the notebook of an earlier release shows."""

from analysis.errors import NotComputable
from analysis.peak_features.replication import claims, rivals
from analysis.peak_features.replication.study import Study
from analysis.released.peak_features.replication import postures, retired
from analysis.report.markup import number


def summary(study: Study) -> str:
    saved, rate_hz = claims.saving(study.cohort).value, study.people.rate_hz
    return f"Peaks save **{number(saved, 1)}%** of the raw samples' bytes at {rate_hz:.4g} Hz."


def on_sensor(study: Study) -> str:
    table = rivals.extra_rivals(study).drop_duplicates("method").set_index("method")
    peaks, summaries = table.loc[rivals.PAPER], table.loc[rivals.RIVAL]
    return (
        f"Packed, they take {peaks['packed_bytes_per_min']:,.0f} bytes a minute for a recall of "
        f"{peaks['recall_percent']:.1f}%. A sensor that sends its own mean and variance takes "
        f"{summaries['packed_bytes_per_min']:,.0f} for {summaries['recall_percent']:.1f}%."
    )


def peakless(study: Study) -> str:
    table = retired.extra_postures(study).set_index("over")
    if postures.MOVING not in table.index:
        raise NotComputable("a moving activity")
    lead = number(table.loc[postures.MOVING, "precision_lead"], 3)
    return f"Over the moving activities alone, F3's lead over F1 in cluster precision is {lead}."
