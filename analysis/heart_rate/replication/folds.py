"""Which walks a model may learn from before it is tested on another (section 5.3.4)."""

from collections.abc import Sequence

import numpy as np

from analysis.errors import NotComputable
from analysis.heart_rate.method.inputs import Walk

#: Whether training may hold other walks on the test walk's route, and by its person.
SPLITS = {
    "RS00": (False, False),
    "RS01": (False, True),
    "RS10": (True, False),
    "RS11": (True, True),
}
#: Not the paper's: the recordings, in their order, cut into five parts that are each held out.
FIFTHS = "fifths"
Fold = tuple[tuple[int, ...], list[int]]


def folds(walks: Sequence[Walk], split: str) -> list[Fold]:
    """The numbers of the training walks and the test walks. Each walk is tested once."""
    tests: dict[tuple[int, ...], list[int]] = {}
    for test in range(len(walks)):
        tests.setdefault(training_walks(walks, test, split), []).append(test)
    if () in tests:
        route, person = SPLITS.get(split, (True, True))
        by, on = "" if person else " by another person", "" if route else " on another route"
        raise NotComputable(f"for each walk, another with heart rate{by}{on} to train on")
    return list(tests.items())


def training_walks(walks: Sequence[Walk], test: int, split: str) -> tuple[int, ...]:
    if split == FIFTHS:
        part = 5 * np.arange(len(walks)) // len(walks)
        return tuple(np.flatnonzero(part != part[test]).tolist())
    same_route, same_person = SPLITS[split]
    return tuple(
        number
        for number, walk in enumerate(walks)
        if number != test
        and (same_route or walk.route != walks[test].route)
        and (same_person or walk.participant != walks[test].participant)
    )
