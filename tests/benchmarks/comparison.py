"""One line of the benchmark: our code and a peer on the same work."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    #: The work with its size, such as "Peak detection, 24 h at 100 Hz".
    work: str
    peer: str
    #: Calls without arguments. Whatever they need is made beforehand, and is not timed.
    ours: Callable[[], object]
    theirs: Callable[[], object]
    #: The target: our time over the peer's is at most this. "50 times faster" is 1 / 50.
    most_ratio: float | None = None
