"""What has left `analysis.heart_rate.apply`."""

from analysis.heart_rate.apply_words import LARGE_SHIFT_BPM

__all__ = ["LARGE_SHIFT", "LARGE_SHIFT_BPM"]

LARGE_SHIFT = (
    "That is a lot. Check the strap, and the speed and gradient of those minutes: a fault there, "
    "such as an altimeter that is still settling, goes into every value."
)
