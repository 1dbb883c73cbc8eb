"""All that only earlier releases need. Nothing here is loaded until such a program asks for it.

This package mirrors `analysis`. A name that leaves `analysis/x/y.py` goes to
`analysis/released/x/y.py`, and `analysis.x.y` still finds it. `moved.py` does that, and leads the
old path of a module to its new one. A chapter's retired tables and figures are in its `items.yml`.
"""

import importlib
from typing import Any


def mirror_of(module: str) -> str:
    """The module that holds what has left this one."""
    return module.replace("analysis.", "analysis.released.", 1)


class retired:
    """Stands for a method or property that has moved to a class of the same name in the mirror."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.owner, self.name = owner, name

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        mirror = importlib.import_module(mirror_of(self.owner.__module__))
        member = vars(getattr(mirror, self.owner.__name__))[self.name]
        return member.__get__(instance, owner)
