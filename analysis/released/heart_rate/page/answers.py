"""What the answers of version 0.2.0 used."""

from analysis.heart_rate.method.inputs import START_S

STARTS = {
    "first_seconds": f"the rate of the first {START_S:g} s",
    "first_window": "the mean of the first window of time",
    "resting": "the resting rate (as in the paper's text)",
}
