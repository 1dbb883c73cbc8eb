"""Set validation data aside from what a network trains on."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from analysis.data.recording import Recording
from analysis.errors import NotComputable

#: High-rate samples that hold a window even when only every fourth is measured.
SHORTEST = 128
VALIDATION_BLOCK = 2000


def hold_out(stretches: Sequence[Recording]) -> tuple[list[Recording], list[Recording]]:
    """Training and validation data: one of four or more people, or else every tenth block."""
    people = sorted({one.participant for one in stretches})
    if len(people) >= 4:
        return (
            [one for one in stretches if one.participant != people[-1]],
            [one for one in stretches if one.participant == people[-1]],
        )
    pieces = [piece for one in stretches for piece in cut(one, len(one) // VALIDATION_BLOCK)]
    if len(pieces) < 5:
        pieces = blocks(stretches, 5)
    if len(pieces) < 2:
        raise NotComputable(f"at least {2 * SHORTEST} samples without a gap to train on")
    chosen = range(min(4, len(pieces) // 2), len(pieces), 10)
    return [one for i, one in enumerate(pieces) if i not in chosen], [pieces[i] for i in chosen]


def blocks(stretches: Sequence[Recording], count: int, shortest: int = SHORTEST) -> list[Recording]:
    """The stretches in at least `count` blocks, as far as none gets shorter than `shortest`."""
    total = sum(len(one) for one in stretches)
    return [
        piece
        for one in stretches
        for piece in cut(one, min(-(-count * len(one) // total), len(one) // shortest))
    ]


def cut(stretch: Recording, count: int) -> list[Recording]:
    """`count` blocks of equal length, or the whole if `count` is 0."""
    count = max(count, 1)
    edges = [len(stretch) * index // count for index in range(count + 1)]
    return [
        replace(stretch, samples=stretch.samples.iloc[start:stop].reset_index(drop=True))
        for start, stop in pairwise(edges)
    ]
