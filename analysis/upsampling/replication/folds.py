"""Split recordings so that nothing of a test unit reaches training, validation or scaling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analysis.data.recording import Recording
from analysis.errors import NotComputable
from analysis.upsampling.method.holdout import SHORTEST, blocks, hold_out

#: What may be left out, from the most independent unit to the least.
UNITS: dict[str, Callable[[Recording], str]] = {
    "participants": lambda one: one.participant,
    "sessions": lambda one: one.meta.get("session", ""),
    "recordings": lambda one: one.name,
}


@dataclass(frozen=True)
class Fold:
    train: list[Recording]
    validation: list[Recording]
    test: list[Recording]
    #: What the networks train on, where more can be made of the same time than `train` holds.
    augmented: list[Recording] | None = None

    @property
    def taught(self) -> list[Recording]:
        return self.augmented or self.train


def split(stretches: Sequence[Recording], count: int) -> tuple[str, list[Fold]]:
    """The unit that is left out, and at most `count` folds. Units are dealt out in name order."""
    for unit, name_of in UNITS.items():
        names = sorted({name_of(one) for one in stretches})
        if len(names) > 1 and all(names):
            count = min(count, len(names))
            numbered = [(names.index(name_of(one)) % count, one) for one in stretches]
            return unit, _folds(numbered, count)
    pieces = blocks(stretches, count, shortest=2 * SHORTEST)
    if len(pieces) < 2:
        raise NotComputable(f"at least {4 * SHORTEST} samples without a gap")
    count = min(count, len(pieces))
    numbered = [(index * count // len(pieces), one) for index, one in enumerate(pieces)]
    return "blocks of time", _folds(numbered, count)


def _folds(numbered: Sequence[tuple[int, Recording]], count: int) -> list[Fold]:
    return [
        Fold(
            *hold_out([one for number, one in numbered if number != fold]),
            test=[one for number, one in numbered if number == fold],
        )
        for fold in range(count)
    ]
