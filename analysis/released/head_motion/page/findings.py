"""Wording that only the notebooks of earlier releases use."""

from analysis.head_motion.method.movements import TILTS
from analysis.head_motion.replication.study import Study
from analysis.report.markup import quantity


def tilt_basis(study: Study) -> str:
    """How many movements and people H4 and H5 rest on."""
    parts = []
    for key, motion in zip(("H4", "H5"), TILTS, strict=True):
        tilts = study.tilts(motion).dropna(subset="error_deg")
        true, people = (study.movements["motion"] == motion).sum(), tilts["participant"].nunique()
        parts.append(
            f"{key} rests on {len(tilts)} of {true} {motion} movements, by {people} "
            f"{'person' if people == 1 else 'people'}."
        )
    return " ".join(parts) + " Those that the method does not detect are not judged."


def signed(points: float) -> str:
    return ("+" if points > 0 else "") + quantity(points, "", 1)
