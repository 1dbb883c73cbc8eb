from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from sphinx.util.inspect import signature, stringify_signature

from analysis.pipeline.rendering.api import readable


def test_a_signature_is_shown_as_it_would_be_written():
    @dataclass
    class Example:
        x: ArrayLike
        y: ArrayLike
        names: list = field(default_factory=list)
        statistic: Callable = np.mean
        change: Callable = lambda value: value
        seed: int = 0

    shown = stringify_signature(signature(Example), show_return_annotation=False)
    assert readable(shown) == (
        "(x: ArrayLike, y: ArrayLike, names: list = ..., "
        "statistic: collections.abc.Callable = ..., "
        "change: collections.abc.Callable = ..., seed: int = 0)"
    )
