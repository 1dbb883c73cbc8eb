"""`run.json`, which says how a run was made, and reading a finished run back."""

import json
import os
import platform
import subprocess
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from analysis import __version__
from analysis.errors import UserError
from analysis.paths import PACKAGE, REFERENCE
from analysis.report import specifications
from analysis.report.conclusions import with_conclusion

FORMAT_VERSION = 1
#: The libraries that can change a number or a picture.
LIBRARIES = (
    "matplotlib",
    "numba",
    "numpy",
    "pandas",
    "papermill",
    "scikit-learn",
    "scipy",
    "torch",
    "vqf",
    "zstandard",
)


def versions() -> dict[str, str]:
    own = {"python": platform.python_version(), "wearable-compendium": __version__}
    return own | {library: metadata.version(library) for library in LIBRARIES}


def commit() -> str | None:
    """The commit of the code, with "+modified" if a checkout has changes that it does not hold."""
    if not (PACKAGE.parent / ".git").exists():
        origin = metadata.distribution("wearable-compendium").read_text("direct_url.json")
        return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")
    try:
        head = _git("rev-parse", "HEAD")
        changed = _git("status", "--porcelain", "--", "analysis", "book/chapters")
    except (OSError, subprocess.CalledProcessError):
        return None
    return head + ("+modified" if changed else "")


def edition(version: str, commit: str | None) -> str:
    """The code as a citation names it: "version 0.2.0, commit 0123abcd"."""
    name, _, modified = (commit or "").partition("+")
    words = f"version {version}" + (name and f", commit {name[:8]}")
    return words + (modified and " with local changes")


def machine() -> dict[str, Any]:
    """The hardware, without a host name or a path."""
    processor = platform.processor()
    if (cpu_info := Path("/proc/cpuinfo")).exists():
        lines = (x for x in cpu_info.read_text().splitlines() if x.startswith("model name"))
        processor = next(lines, f":{processor}").partition(":")[2].strip()
    return {
        "system": platform.system(),
        "architecture": platform.machine(),
        "processor": processor,
        "cores": os.cpu_count(),
    }


def write_record(folder: Path, details: dict[str, Any]) -> None:
    record = {"format_version": FORMAT_VERSION, "commit": commit(), **details}
    record |= {"packages": versions(), "machine": machine()}
    text = json.dumps(record, indent=1, ensure_ascii=False) + "\n"
    (folder / "run.json").write_text(text, encoding="utf-8")


@dataclass(frozen=True)
class StoredRun:
    """A run folder, or a chapter's folder of the reference run."""

    folder: Path

    @cached_property
    def record(self) -> dict[str, Any]:
        try:
            record = json.loads((self.folder / "run.json").read_text(encoding="utf-8"))
            version = record["format_version"]
        except (OSError, ValueError, KeyError, TypeError):
            raise UserError(
                f"{self.folder} has no readable run.json. Name a folder of `compendium run`."
            ) from None
        if version != FORMAT_VERSION:
            raise UserError(
                f"{self.folder} has format version {version}, and this release reads version "
                f"{FORMAT_VERSION}. Upgrade wearable-compendium."
            )
        return record

    @cached_property
    def claims(self) -> pd.DataFrame:
        """`claims.csv`, with the columns that an earlier release did not write.

        A run of version 0.1.0 has no agreement, and depends on nothing known. One without
        conclusions gets them from its rows.
        """
        table = pd.read_csv(self.folder / "claims.csv", dtype={"paper_value": str})
        table = table.reindex(columns=table.columns.union(["agreement", "depends_on"], sort=False))
        table = table.assign(depends_on=table["depends_on"].astype(object).fillna(""))
        return table if "conclusion" in table else with_conclusion(table, self.specifications)

    @cached_property
    def specifications(self) -> pd.DataFrame:
        """`specifications.csv`. A run of version 0.1.0 has the main analysis alone."""
        if (path := self.folder / "specifications.csv").exists():
            return pd.read_csv(path)
        claims = pd.read_csv(self.folder / "claims.csv")
        return claims.assign(changes="{}").reindex(columns=specifications.COLUMNS)

    @cached_property
    def ruled_out(self) -> pd.DataFrame:
        """`ruled_out.csv`: as `specifications`, for the settings that do not count."""
        path = self.folder / "ruled_out.csv"
        return pd.read_csv(path) if path.exists() else pd.DataFrame(columns=specifications.COLUMNS)

    @property
    def edition(self) -> str:
        """The version and the commit that made the run."""
        return edition(self.record["packages"]["wearable-compendium"], self.record["commit"])

    @property
    def interval_method(self) -> str:
        return self.record.get("interval_method", "percentile bootstrap")

    def table_names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("tables/*.csv"))

    def table(self, key: str) -> pd.DataFrame | None:
        path = self.folder / "tables" / f"{key}.csv"
        return pd.read_csv(path, keep_default_na=False, na_values=[""]) if path.exists() else None


def reference_run(chapter: str) -> StoredRun | None:
    """The committed full run on public data."""
    folder = REFERENCE / chapter
    return StoredRun(folder) if (folder / "run.json").exists() else None


def required_reference(chapter: str) -> StoredRun:
    if run := reference_run(chapter):
        return run
    raise UserError(f"{chapter} has no reference run. Make one with `compendium reference`.")


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(PACKAGE.parent), *arguments]
    return (
        subprocess.run(command, capture_output=True, check=True)
        .stdout.decode(errors="replace")
        .strip()
    )
