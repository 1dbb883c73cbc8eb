"""Find a public data set on this machine, or download it. Only checked bytes count as present."""

import hashlib
import os
import shutil
import stat
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from analysis.data.manifest import Dataset
from analysis.errors import ChecksumMismatch, DataUnavailable
from analysis.paths import cache_folder


@dataclass(frozen=True)
class Copy:
    """What a folder holds of a data set."""

    folder: Path
    missing: list[str]
    corrupt: list[str]

    @property
    def whole(self) -> bool:
        return not self.missing and not self.corrupt

    def __str__(self) -> str:
        if self.corrupt:
            return f"{len(self.corrupt)} with a wrong checksum, as {self.folder / self.corrupt[0]}"
        state = f"{len(self.missing)} of its files missing" if self.missing else "intact"
        return f"{state} in {self.folder}"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def examine(folder: Path, checksums: Mapping[str, str]) -> Copy:
    present = {name for name in checksums if (folder / name).is_file()}
    corrupt = [name for name in sorted(present) if sha256(folder / name) != checksums[name]]
    return Copy(folder, [name for name in checksums if name not in present], corrupt)


def locate(dataset: Dataset) -> Copy:
    """The copy that a run would use: the one in `COMPENDIUM_DATA_DIR`, or else the cache's."""
    checksums = dataset.checksums()
    copies = []
    if chosen := os.environ.get("COMPENDIUM_DATA_DIR"):
        copies.append(examine(Path(chosen).expanduser().absolute() / dataset.id, checksums))
        if copies[0].whole or copies[0].corrupt:
            return copies[0]
    copies.append(examine(_cached(dataset), checksums))
    return min(copies, key=lambda copy: len(copy.missing))


def fetch(dataset: Dataset) -> Path:
    """The folder of a whole, checked copy, downloaded if need be."""
    copy = locate(dataset)
    if copy.whole:
        return copy.folder
    offline = os.environ.get("COMPENDIUM_OFFLINE", "") not in ("", "0")
    if copy.corrupt and (offline or copy.folder != _cached(dataset)):
        raise ChecksumMismatch(
            f"{copy.folder / copy.corrupt[0]} has the wrong checksum. Replace it, or remove it "
            f"and run `compendium data fetch {dataset.id}` with downloads allowed."
        )
    if offline:
        raise DataUnavailable(
            f"The data set {dataset.id} is not on this machine ({copy.folder} lacks "
            f"{len(copy.missing)} of its files), and COMPENDIUM_OFFLINE forbids downloads. "
            "Unset it, or point COMPENDIUM_DATA_DIR at a copy."
        )
    folder = _cached(dataset)
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_name(f".{dataset.id}.lock")):
        _download(dataset, folder, found_corrupt=bool(copy.corrupt))
    return folder


def _cached(dataset: Dataset) -> Path:
    return cache_folder() / "data" / dataset.id


def _download(dataset: Dataset, folder: Path, *, found_corrupt: bool) -> None:
    """Ask each source in turn for the files still wanted. A file moves in once it is checked."""
    from analysis.data.sources import SourceFailed, download  # slow to import

    checksums = dataset.checksums()
    copy = examine(folder, checksums)
    wanted = {name: checksums[name] for name in copy.missing + copy.corrupt}
    incoming = folder.with_name(f".{dataset.id}.incoming")
    for left_by_a_kill in folder.parent.glob(f"{incoming.name}-*"):
        _remove(left_by_a_kill)
    failures = ["the cached copy has a wrong checksum"] if found_corrupt else []
    _accept(incoming, folder, wanted)
    for source in dataset.sources:
        if not wanted:
            break
        try:
            download(source, list(wanted), incoming, f"Downloading {dataset.id}")
        except SourceFailed as failure:
            failures.append(f"{source.url}: {failure}")
        if corrupt := _accept(incoming, folder, wanted):
            found_corrupt = True
            failures.append(f"{source.url}: {corrupt[0]} has the wrong checksum")
    if wanted:
        raise (ChecksumMismatch if found_corrupt else DataUnavailable)(
            f"The data set {dataset.id} could not be downloaded ({'; '.join(failures)}). "
            "Try again later, or point COMPENDIUM_DATA_DIR at a copy."
        )


def _remove(folder: Path) -> None:
    """Git's objects are read-only, and Windows refuses to delete such a file."""
    for path in folder.rglob("*"):
        if not path.is_symlink():
            path.chmod(path.stat().st_mode | stat.S_IWRITE)
    shutil.rmtree(folder)


def _accept(incoming: Path, folder: Path, wanted: dict[str, str]) -> list[str]:
    """Move the right files into `folder`, strike them off `wanted`, and name the wrong ones."""
    arrived = examine(incoming, wanted)
    for name in set(wanted) - set(arrived.missing) - set(arrived.corrupt):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (incoming / name).replace(folder / name)
        del wanted[name]
    shutil.rmtree(incoming, ignore_errors=True)
    return arrived.corrupt
