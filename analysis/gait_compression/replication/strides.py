"""What a clinician reads from foot pressure: stride time, its variability and the stance share."""

import numpy as np
import pandas as pd

#: A shorter dip in the load is the roll from heel to toe, not a swing.
SHORTEST_SWING_S = 0.15
LONGEST_STRIDE_S = 2.5
MATCH_WITHIN_S = 0.25
FEWEST_STRIDES = 10
#: A stride this many standard deviations from the median is a turn or a missed contact.
OUTLIER_SD = 3
COLUMNS = pd.Index(["contact_s", "stride_s", "stance_percent"])


def find_strides(load: np.ndarray, rate_hz: float, contact: float) -> pd.DataFrame:
    """Each stride from one contact to the next that has no lost sample in it.

    Crossings of the `contact` load are timed between samples, by a straight line.
    """
    down = load > contact
    before = np.flatnonzero((down[1:] != down[:-1]) & np.isfinite(load[1:] + load[:-1]))
    times = (before + (contact - load[before]) / (load[before + 1] - load[before])) / rate_hz
    lost = np.cumsum(np.isnan(load))[before]
    rows = []
    landed = None
    for i in np.flatnonzero(~down[before]):
        saw_lift = i > 0 and lost[i - 1] == lost[i]
        if saw_lift and times[i] - times[i - 1] < SHORTEST_SWING_S:
            continue
        if landed is not None and lost[landed] == lost[i]:
            stride_s = times[i] - times[landed]
            rows.append((times[landed], stride_s, 100 * (times[i - 1] - times[landed]) / stride_s))
        landed = i
    strides = np.reshape([row for row in rows if row[1] <= LONGEST_STRIDE_S], (-1, 3))
    return pd.DataFrame(strides, columns=COLUMNS)


def variability(strides_s: np.ndarray) -> float:
    """The coefficient of variation of stride time in percent, without outliers."""
    if len(strides_s) < FEWEST_STRIDES:
        return np.nan
    off_s = np.abs(strides_s - np.median(strides_s))
    usual_s = strides_s[off_s <= OUTLIER_SD * strides_s.std(ddof=1)]
    return float(100 * usual_s.std(ddof=1) / usual_s.mean())


def match_strides(raw: pd.DataFrame, decoded: pd.DataFrame, by: str | None = None) -> pd.DataFrame:
    """Each raw stride beside the decoded one that starts nearest to it; NaN if there is none."""
    return pd.merge_asof(
        raw,
        decoded,
        on="contact_s",
        by=by,
        direction="nearest",
        tolerance=MATCH_WITHIN_S,
        suffixes=("", "_decoded"),
    )
