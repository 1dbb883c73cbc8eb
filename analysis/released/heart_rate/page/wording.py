"""What the answers of version 0.2.0 used."""

from typing import Any

from analysis.report.claims import Estimate


def gain_of(row: Any) -> Estimate:
    """The paired gain in a row of a table of methods."""
    return Estimate(row["gain_bpm"], row["gain_low"], row["gain_high"])
