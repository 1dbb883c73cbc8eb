"""The public data sets: who made them, where they are, and which bytes they hold."""

import os
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from analysis.errors import UserError
from analysis.parameters import nearest
from analysis.paths import PACKAGE, ROOT


class Source(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    #: A git repository, one zip archive, or an address under which each file lies.
    kind: Literal["git", "zip", "files"]
    url: str
    commit: str = ""
    prefix: str = ""
    #: Someone else's copy, not the publisher's.
    mirror: bool = False


class Dataset(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    id: str
    title: str
    authors: list[str]
    publisher: str = ""
    year: int | None = None
    doi: str = ""
    paper_doi: str = ""
    licence: str
    licence_reported: bool = False
    size_bytes: int
    chapters: list[str]
    #: It was added after the methods, thresholds and options were fixed, and tuned none of them.
    fresh: bool = False
    contents: str
    #: How it differs from the paper's data; by chapter where it serves several.
    differences: str | dict[str, str]
    sources: list[Source]
    checksum_list: Path

    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each file, by its path in the data set."""
        lines = self.checksum_list.read_text(encoding="utf-8").splitlines()
        return {name: digest for digest, name in (line.split("  ", 1) for line in lines)}

    def differences_for(self, chapter: str) -> str:
        return self.differences if isinstance(self.differences, str) else self.differences[chapter]

    @property
    def credit(self) -> str:
        authors = ", ".join(self.authors).replace(", others", " and others")
        doi = self.doi and f"doi:{self.doi}"
        paper = self.paper_doi and f"Paper: doi:{self.paper_doi}"
        parts = (authors, self.title, self.publisher, self.year, doi, paper)
        return ". ".join(str(part) for part in parts if part) + "."

    @property
    def terms(self) -> str:
        return self.licence + (", as third parties report it" if self.licence_reported else "")


def manifest_path() -> Path:
    """`COMPENDIUM_MANIFEST` names another manifest, such as one that lists a local mirror."""
    return Path(os.environ.get("COMPENDIUM_MANIFEST") or ROOT / "data_manifest.yml")


def load_manifest() -> dict[str, Dataset]:
    path = manifest_path()
    try:
        entries = _parsed(path.read_text(encoding="utf-8"))["datasets"]
        return {
            key: Dataset(id=key, checksum_list=_checksum_list(path, key), **entry)
            for key, entry in entries.items()
        }
    except (OSError, yaml.YAMLError, ValidationError, KeyError, TypeError) as error:
        raise UserError(
            f"The manifest {path} cannot be read: {error}. Mend it, or unset COMPENDIUM_MANIFEST."
        ) from None


def datasets_of(chapter: str) -> list[Dataset]:
    return [dataset for dataset in load_manifest().values() if chapter in dataset.chapters]


def datasets_named(names: list[str] | None) -> list[Dataset]:
    """The data sets with these ids, or all of them."""
    manifest = load_manifest()
    for name in names or []:
        if name not in manifest:
            raise UserError(
                f"There is no data set '{name}'. Did you mean '{nearest(name, manifest)}'? "
                f"The data sets are: {', '.join(manifest)}."
            )
    return [manifest[name] for name in names or manifest]


def listed_files(dataset_id: str, folder: Path, pattern: str) -> list[Path]:
    """The files in a data set's folder that match a glob pattern and that the manifest lists.

    Loaders find their files with this alone, because only listed files have a checksum.
    """
    (dataset,) = datasets_named([dataset_id])
    return sorted({folder / name for name in dataset.checksums()} & set(folder.glob(pattern)))


@lru_cache(maxsize=1)
def _parsed(text: str) -> Any:
    return yaml.safe_load(text)


def _checksum_list(manifest: Path, key: str) -> Path:
    beside = manifest.parent / f"{key}.sha256"
    return beside if beside.is_file() else PACKAGE / "data" / "checksums" / f"{key}.sha256"
