"""Values that are no measurement: a logger's mark for "none", or a unit that cannot be right."""

import numpy as np

from analysis.data.readers.messages import count
from analysis.errors import UserError

NO_VALUE = (-999, -9999, -99999, -999.9, -9999.9, -999.99, -9999.99)
#: What a monitor writes without skin contact.
NO_PULSE_BPM = (0, 255)
#: These are never negative, so a phone writes -1 where it does not know them.
_NEVER_NEGATIVE = ("speed_mps", "cadence_spm")
#: Twice the range of the widest gyroscopes that people wear.
FASTEST_TURN_DPS = 8000


def blank_marks(channel: str, values: np.ndarray) -> list[str]:
    """Turn marks into lost values, in place and in the file's own unit."""
    if channel == "heart_rate_bpm":
        marked = (values <= NO_PULSE_BPM[0]) | (values >= NO_PULSE_BPM[1])
    elif channel in _NEVER_NEGATIVE and len(np.unique(values[values < 0])) == 1:
        marked = values < 0
    elif (least := np.fmin.reduce(values)) in NO_VALUE:
        marked = values == least
        marked &= not (marked.all() or (values[~marked] < least / 2).any())  # within its range
    else:
        return []
    if not marked.any():
        return []
    note = f"Took {values[marked][0]:g} in {channel} as lost in {count(marked.sum(), 'row')}."
    values[marked] = np.nan
    return [note]


def check_turning(rate_dps: np.ndarray, unit: str | None) -> None:
    """Refuse degrees or raw counts under a header that says otherwise."""
    if np.mean(np.abs(rate_dps[:: len(rate_dps) // 10_000 | 1]) > FASTEST_TURN_DPS) > 0.01:
        raise UserError(
            f"In {unit} its gyroscope turns faster than {FASTEST_TURN_DPS:,} deg/s, which none "
            f"can measure. Give the true unit with -p gyr_unit, or -p gyr_unit {unit} to insist."
        )
