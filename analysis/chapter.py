"""What a paper's subpackage tells the pipeline, and how the pipeline finds it."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from pydantic import Field
from pydantic.dataclasses import dataclass as checked_dataclass

from analysis import parameters
from analysis.data.options import ReadOptions
from analysis.data.recording import Recording
from analysis.errors import UserError
from analysis.paths import PACKAGE
from analysis.report.record import StoredRun
from analysis.report.specifications import Vary

T = TypeVar("T")
PROFILES = ("quick", "full")


@checked_dataclass(frozen=True, config=parameters.CHECKED)
class Randomness:
    seed: int = Field(default=0, ge=0, lt=2**31, description="Seed of every random choice")


@dataclass(frozen=True)
class Settings:
    """The checked parameter sets of one run."""

    sets: tuple[Any, ...]
    profile: str

    def of(self, cls: type[T]) -> T:
        """The instance of one parameter set."""
        return next(one for one in self.sets if type(one) is cls)

    @property
    def seed(self) -> int:
        return self.of(Randomness).seed

    def values(self) -> dict[str, Any]:
        return parameters.flatten(self.sets)

    def changed(self, changes: Mapping[str, Any]) -> "Settings":
        """The same settings with some values changed, as `-p` would change them."""
        sets = parameters.build([type(one) for one in self.sets], self.values() | dict(changes))
        return Settings(tuple(sets), self.profile)


@dataclass
class Defaults:
    """What a chapter's `apply` chose where the user did not, for the record."""

    #: The run whose model it took.
    run: Path | None = None
    parameters: dict[str, Any] = field(default_factory=dict)
    #: The further files that it learnt from, by their names in the record.
    files: dict[str, Path] = field(default_factory=dict)


@dataclass(frozen=True)
class Application:
    """What `compendium apply` hands to a chapter."""

    recording: Recording
    settings: Settings
    #: The names of the parameters that the user gave. A model's own values yield to these only.
    given: frozenset[str]
    #: The `model/` folder of a run, if the user named one.
    model: Path | None
    #: An empty folder to write into.
    out: Path
    #: For the chapter to fill in.
    chosen: Defaults = field(default_factory=Defaults)
    #: For the chapter to fill in: what the user of this file must know, shown under the result.
    cautions: list[str] = field(default_factory=list)
    #: For the chapter to fill in: what holds for any file, which only `run.json` keeps.
    background: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Spot:
    """What a check of a sample of a run's work found, as lines for the terminal."""

    checked: list[str]
    differences: list[str]
    #: What it did not check.
    unchecked: str


@dataclass(frozen=True)
class Chapter:
    """A subpackage with a `paper.yml` defines one of these as `chapter.CHAPTER`."""

    name: str
    #: The parameter sets. Their defaults are the `quick` profile.
    parameters: tuple[type, ...]
    #: The folders of the chapter's public data sets, by id -> recordings.
    load_public: Callable[[Mapping[str, Path]], list[Recording]]
    #: A seed -> simulated recordings, which `compendium data example` also writes as a folder.
    simulate: Callable[[int], list[Recording]]
    #: Why the chapter cannot use a recording, as a clause ("it has no gyroscope"), or None.
    objection: Callable[[Recording], str | None]
    #: Run the method on one recording, write its files, and return lines for the terminal.
    apply: Callable[[Application], list[str]]
    #: The values that the `full` profile changes.
    full: Mapping[str, Any] = field(default_factory=dict)
    #: Makes the chapter's study under other choices and on other data, to judge the claims there.
    vary: Vary | None = None
    #: Whether a recording counts in the table of the data. A copy of another one does not.
    counted: Callable[[Recording], bool] = lambda _: True
    #: The reference run, the folders of the public data sets and the seed of a draw -> the check
    #: of `verify --spot`. Only a chapter that is slow to verify whole needs one.
    spot: Callable[[StoredRun, Mapping[str, Path], int], Spot] | None = None

    def settings(self, values: Mapping[str, Any] | None = None, profile: str = "quick") -> Settings:
        """Check the user's values, and fill in the rest from the profile and the defaults."""
        if profile not in PROFILES:
            raise UserError(f"There is no profile '{profile}'. Use 'quick' or 'full'.")
        merged = {**(self.full if profile == "full" else {}), **(values or {})}
        sets = parameters.build([Randomness, *self.parameters, ReadOptions], merged)
        return Settings(tuple(sets), profile)


def chapter_names() -> list[str]:
    return sorted(path.parent.name for path in PACKAGE.glob("*/paper.yml"))


def get_chapter(name: str) -> Chapter:
    """The chapter of this name. Hyphens may stand for underscores."""
    names = chapter_names()
    package = name.replace("-", "_")
    if package not in names:
        raise UserError(
            f"There is no chapter '{name}'. Did you mean '{parameters.nearest(package, names)}'? "
            f"The chapters are: {', '.join(names)}."
        )
    return importlib.import_module(f"analysis.{package}.chapter").CHAPTER


def chapters_named(names: list[str] | None) -> list[str]:
    """These names, checked, or those of all chapters."""
    return [get_chapter(name).name for name in names] if names else chapter_names()
