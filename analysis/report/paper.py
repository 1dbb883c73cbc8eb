"""The schema of a chapter's `paper.yml`: what the paper published, and how we judge it."""

import re
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self

import pandas as pd
import yaml
from pydantic import BaseModel, ConfigDict, Field, model_validator

from analysis.paths import PACKAGE


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Citation(Strict):
    authors: list[str]
    title: str
    #: The title in the paper's own language, by which a library finds it.
    original_title: str | None = None
    #: Only what the paper's own text confirms.
    journal: str | None = None
    volume: int | None = None
    number: int | None = None
    pages: str | None = None
    year: int | None = None
    note: str = "In Japanese"

    @property
    def short(self) -> str:
        return f"{self.authors[0].split()[-1]} et al."

    def __str__(self) -> str:
        issue = f"{self.volume}({self.number})" if self.volume else None
        where = ", ".join(str(p) for p in (self.journal, issue, self.pages, self.year) if p)
        title = f"“{self.title}”" + (f" ({self.original_title})" if self.original_title else "")
        parts = (", ".join(self.authors), title, where, self.note)
        return ". ".join(part for part in parts if part) + "."


class Published(Strict):
    """Values as the paper prints them."""

    columns: list[str]
    rows: list[list[str | int | float | None]]
    #: Columns that mean the same in our table. With them the two tables are joined row by row;
    #: without, they stand next to each other.
    key: list[str] = []
    #: Decimals to show, as for `Item.decimals`; the item's own by default.
    decimals: int | dict[str, int] | None = None
    note: str = ""

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=self.columns)


class Tolerance(Strict):
    """How far a rerun may be from a reference value v: `absolute` + `relative` * abs(v)."""

    relative: float = 1e-6
    absolute: float = 1e-9
    #: Other tolerances for the columns whose names match a regular expression.
    columns: dict[str, "Tolerance"] = {}

    def of_column(self, name: str) -> "Tolerance":
        return next((one for key, one in self.columns.items() if re.search(key, name)), self)

    def around(self, reference: float) -> float:
        return self.absolute + self.relative * abs(reference)

    def allows(self, reference: float, value: float) -> bool:
        return abs(value - reference) <= self.around(reference)

    def __str__(self) -> str:
        share = f" + {100 * self.relative:g}%" if self.relative else ""
        others = (f", or {one} in columns like {key}" for key, one in self.columns.items())
        return f"within {self.absolute:g}{share} of each value{''.join(others)}"


class Item(Strict):
    """A table or figure: `table_1`, `figure_3`, or one of ours, `extra_<name>`."""

    status: Literal["computed", "redrawn", "restated", "photograph", "not computed"] = "computed"
    #: A name of a few words. For the paper's own items, what the paper shows there.
    title: str
    #: How to read our version. It must hold for any data.
    caption: str = ""
    #: What a figure shows, for a reader who cannot see it.
    alt: str = ""
    #: Decimals to show, for every column or by column. Otherwise three significant digits.
    decimals: int | dict[str, int] | None = None
    published: Published | None = None
    #: The table holds run times, which `compendium verify` does not compare.
    timing: bool = False
    #: For a table that rounding moves further than the chapter's tolerance allows.
    tolerance: Tolerance | None = None
    #: The table comes from the simulator, whatever the data of the run.
    simulated: bool = False
    #: Only the notebook of an earlier release shows it.
    retired: bool = False


class Claim(Strict):
    """A statement of the paper, with exactly one of `at_least`, `at_most` and `above`."""

    #: The statement, as a sentence without a full stop.
    claim: str
    #: The statement in at most five words, for the front page.
    short: str = ""
    #: What the value is, as a noun phrase.
    measure: str
    #: A number in `unit`, or text where the paper gives none.
    paper_value: float | str
    unit: str = ""
    decimals: int = 1
    at_least: float | None = None
    at_most: float | None = None
    above: float | None = None
    #: How the data behind the public verdict differ from the paper's, in one sentence.
    data_difference: str
    #: The public data sets, besides the main one, on which the claim is judged too.
    other_data: list[str] = []
    #: In `unit`, for a value that rests on training, which rounding sends along another path.
    tolerance: Tolerance | None = None

    @model_validator(mode="after")
    def _one_criterion(self) -> Self:
        if sum(bound is not None for bound in (self.at_least, self.at_most, self.above)) != 1:
            raise ValueError("give exactly one of at_least, at_most and above")
        return self

    @property
    def criterion(self) -> tuple[str, float]:
        bounds = {"at least": self.at_least, "at most": self.at_most, "above": self.above}
        return next((words, bound) for words, bound in bounds.items() if bound is not None)

    def met_by(self, value: float) -> bool:
        words, bound = self.criterion
        met = {"at least": value >= bound, "at most": value <= bound, "above": value > bound}
        return met[words]


class Reading(Strict):
    """A point that the paper leaves open or gets at odds with itself, or that we got wrong."""

    kind: Literal["silent", "inconsistent", "correction"]
    point: str
    reading: str
    #: It was settled after results had been seen.
    after_results: bool = False


class Choice(Strict):
    """An open point with several defensible readings. Its key is a notebook parameter."""

    #: A short noun phrase that can follow "depends on": "the starting rate".
    title: str
    #: Each reading in a few words, with the parameter's value. The first is its default.
    options: dict[str, bool | int | float | str | None] = Field(min_length=2)
    #: The claims that it can reach. All by default.
    claims: list[str] = []
    #: Those of the claims' `other_data` on which it changes nothing.
    not_on: list[str] = []
    #: Whether the `quick` profile has the time to vary it.
    quick: bool = True
    #: The options that were named after results had been seen.
    after_results: list[str] = []
    #: For each option, why the paper allows it, by its section.
    why: dict[str, str] = {}
    #: It needs new networks, so it is changed alone, and on the main data set only.
    alone: bool = False

    def reaches(self, claim: str, data: str = "") -> bool:
        elsewhere = data in self.not_on or (self.alone and bool(data))
        return claim in (self.claims or [claim]) and not elsewhere


class RuledOut(Strict):
    """Settings of a parameter that are no reading of the paper, and count toward no conclusion."""

    parameter: str
    #: A short noun phrase, as for a choice.
    title: str
    options: dict[str, bool | int | float | str | None] = Field(min_length=1)
    #: Why they do not count: the paper rules them out, they read the answer or change nothing.
    why: str
    #: The claims that they can reach. All by default.
    claims: list[str] = []


class Paper(Strict):
    #: The chapter's title.
    title: str
    citation: Citation
    #: The paper's own recordings, in a sentence or two.
    data: str
    claims: dict[str, Claim]
    items: dict[str, Item]
    readings: list[Reading]
    tolerance: Tolerance = Tolerance()
    choices: dict[str, Choice] = {}
    ruled_out: list[RuledOut] = []

    @property
    def own_tolerances(self) -> dict[str, Tolerance]:
        """Those of the claims and tables that do not take the chapter's."""
        parts: dict[str, Claim | Item] = {**self.claims, **self.items}
        return {key: one.tolerance for key, one in parts.items() if one.tolerance}

    def wording(self, parameter: str, value: object) -> tuple[str, str]:
        """A setting's title and words. An earlier release's run may hold one that has neither."""
        points: list[Choice | RuledOut] = [x for x in self.ruled_out if x.parameter == parameter]
        points += [self.choices[parameter]] if parameter in self.choices else []
        found = ((x.title, words) for x in points for words, v in x.options.items() if v == value)
        return next(found, (parameter, str(value)))


@cache
def load_paper(chapter: str) -> Paper:
    """A chapter's `paper.yml`, with the items that only earlier releases' notebooks show."""
    paper = _read(PACKAGE / chapter / "paper.yml")
    if (retired := PACKAGE / "released" / chapter / "items.yml").exists():
        paper["items"] |= {key: item | {"retired": True} for key, item in _read(retired).items()}
    return Paper.model_validate(paper)


def _read(path: Path) -> dict[str, Any]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # ten times as fast, where it is built
    return yaml.load(path.read_text(encoding="utf-8"), loader)
