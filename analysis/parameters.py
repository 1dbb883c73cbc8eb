"""Parameter sets: frozen dataclasses whose values are checked when they are made.

For example::

    @dataclass(frozen=True, config=CHECKED)
    class Detector:
        window_s: float = Field(default=2.0, gt=0, description="Length of the moving mean")

`dataclass` and `Field` are pydantic's. Text such as "0.5" is converted, so values can come
straight from the command line. There "null" unsets a parameter that has no default value.
"""

import dataclasses
import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pydantic import ConfigDict, ValidationError

from analysis.errors import UserError

CHECKED = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)


def descriptions(classes: Iterable[Any]) -> dict[str, str]:
    """Each parameter of these sets, with what it means."""
    return {
        name: field.description or ""
        for cls in classes
        for name, field in cls.__pydantic_fields__.items()
    }


def nearest(name: str, valid: Iterable[str]) -> str:
    """The valid name most like a misspelt one."""
    return difflib.get_close_matches(name.lower(), list(valid), n=1, cutoff=0)[0]


def build(classes: Sequence[Any], values: Mapping[str, Any]) -> list[Any]:
    """One instance of each set. A name that no set has, or a bad value, is refused."""
    known = descriptions(classes)
    for name in values:
        if name not in known:
            raise UserError(
                f"There is no parameter '{name}'. Did you mean '{nearest(name, known)}'? "
                f"The parameters are: {', '.join(known)}."
            )
    return [_instance(cls, values) for cls in classes]


def flatten(instances: Iterable[Any]) -> dict[str, Any]:
    """The values of several sets by name."""
    return {name: value for one in instances for name, value in dataclasses.asdict(one).items()}


def _instance(cls: Any, values: Mapping[str, Any]) -> Any:
    meanings = descriptions([cls])
    given = {name: value for name, value in values.items() if name in meanings}
    optional = {name for name in given if cls.__pydantic_fields__[name].default is None}
    try:
        return cls(**given | {name: None for name in optional if given[name] == "null"})
    except ValidationError as error:
        problem = error.errors()[0]
        reason = problem["msg"].removeprefix("Value error, ").replace("Input", "it", 1)
        if not problem["loc"]:
            raise UserError(f"The parameters do not fit together: {reason}.") from None
        name = str(problem["loc"][0])
        raise UserError(
            f"Parameter '{name}' cannot be {values[name]!r}: {reason}. ({meanings[name]}.)"
        ) from None
