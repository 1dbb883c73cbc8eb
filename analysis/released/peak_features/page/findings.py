"""A sentence that the choice of a mix of activities has replaced."""

from analysis.peak_features.page.findings import _where
from analysis.peak_features.replication import postures, stillness
from analysis.peak_features.replication.study import Study
from analysis.report.markup import quantity
from analysis.report.standing import listed


def paper_mix(study: Study) -> str:
    """How much of the difference between data sets in P4 comes from their mix of activities."""
    table = postures.extra_still(study)
    rows = table[table["still_percent"] == 100 * stillness.PAPER_STILL_SHARE].drop_duplicates(
        "data"
    )
    savings = [
        f"{quantity(saved, '%', 0)} at {rate_hz:.3g}\N{NO-BREAK SPACE}Hz{_where(study, name)}"
        for name, rate_hz, saved in rows[["data", "rate_hz", "reduction_percent"]].to_numpy()
    ]
    return (
        "P4 weighs a data set's activities equally, so it moves with how many of them are still. "
        f"With the paper's mix, nine still to seven moving, peaks would save {listed(savings)}."
    )
