"""Loggers that stamp one row of each packet, and leave the time of the others empty."""

import numpy as np


def packet_owners(has_stamp: np.ndarray) -> np.ndarray | None:
    """For each row, the row with its packet's stamp. None unless those come at steady intervals."""
    if not 2 < np.count_nonzero(has_stamp) < 0.6 * len(has_stamp):
        return None
    rows = np.flatnonzero(has_stamp)
    size = np.median(np.diff(rows))
    if size < 2 or np.diff(np.r_[0, rows, len(has_stamp)]).max() > 4 * size:
        return None
    every = np.arange(len(has_stamp))
    below = every[rows[-1] + 1 :]
    if rows[0] and (not len(below) or len(below) < rows[0] == size - 1):
        # A packet is stamped when it is full, so rows below the last stamp stay without a time.
        return np.r_[rows[np.searchsorted(rows, every[: rows[-1] + 1])], below]
    return rows[np.maximum(np.searchsorted(rows, every, "right") - 1, 0)]


def start_packets(seconds: np.ndarray, owners: np.ndarray) -> None:
    """Move each packet's stamp back to its first row, in place."""
    rows, firsts = np.unique(owners, return_index=True)
    period = np.nanmedian(np.diff(seconds[rows]) / np.diff(rows))
    seconds -= period * np.repeat(rows - firsts, np.diff(firsts, append=len(owners)))
