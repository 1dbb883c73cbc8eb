"""Files, folders, archives and workbooks, opened as streams within stated limits."""

import gzip
import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, cast

from analysis.data.readers.parsing import parquet
from analysis.data.readers.parsing.formats import refuse_archive
from analysis.data.readers.parsing.workbook import check_sheet, sheets_as_text
from analysis.errors import UserError

#: Of a file, and of all that an archive unpacks to. A week of 50 columns at 100 Hz is 20 GB.
MAX_BYTES = 32 * 10**9
#: Of what is parsed in memory: a track, or a workbook once unpacked.
MAX_DOCUMENT_BYTES = 10**9
#: Past `SMALL_BYTES`, an archive may unpack to this many times its size. Samples shrink 3 to 20×.
MAX_RATIO = 200
SMALL_BYTES = 200 * 10**6
MAX_MEMBERS = 1000
MAX_NESTING = 3

SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".gpx", ".tcx", ".fit", ".xls", ".xlsx", ".gz", ".zip"}
SUFFIXES |= {".cwa", ".gt3x", ".bin", ".parquet", ".asc"}


@dataclass(frozen=True)
class Source:
    """One file, archive member or sheet. It is read as a stream."""

    name: str
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    sheet: str | None = None
    #: Set for a file that lies on disk as it is.
    path: Path | None = None
    #: False for a sheet or a Parquet file, whose text we make ourselves.
    text: bool = True
    #: What that text lacks.
    notes: tuple[str, ...] = ()
    #: What a phone app's `Metadata.csv` beside it holds.
    metadata: str = ""

    @property
    def stem(self) -> str:
        """The sheet's name or the file's, which often says what sensor it holds."""
        return (self.sheet or PurePosixPath(self.name).stem).lower()

    def head(self, size: int) -> bytes:
        with self.open() as stream:
            return stream.read(size)


def files_in(folder: Path) -> list[Path]:
    """The files under a folder that could hold samples."""
    found = (path for path in folder.rglob("*") if _wanted(path.relative_to(folder).as_posix()))
    files = sorted(path for path in islice(found, MAX_MEMBERS + 1) if path.is_file())
    _check_members(len(files))
    return files


def file_source(path: Path, name: str) -> Source:
    if not path.is_file():
        raise UserError("There is no such file. Check the path.")
    size = path.stat().st_size
    check_size(size, MAX_BYTES)
    return Source(name, size, lambda: path.open("rb"), path=path)


def unpack(source: Source, depth: int = 0) -> list[Source]:
    """What a source holds: itself, its members or its sheets, told by content and not by name."""
    if depth > MAX_NESTING:
        raise UserError("It is an archive within archives. Unpack it first.")
    magic = source.head(4)
    if magic.startswith(b"\x1f\x8b"):
        return unpack(_gunzipped(source), depth + 1)
    if magic == b"\xd0\xcf\x11\xe0":
        check_size(source.size, MAX_DOCUMENT_BYTES)
        return _sheets(source)
    if magic == b"PAR1":
        return [_parquet(source)]
    if magic not in (b"PK\x03\x04", b"PK\x05\x06"):
        return [source]
    with _archive(source) as archive:
        members = archive.infolist()
    size = sum(member.file_size for member in members)
    _check_unpacked(size, source.size)
    names = {member.filename for member in members}
    if "info.txt" in names and names & {"log.bin", "activity.bin"}:
        return [source]  # a .gt3x file
    refuse_archive(names)
    if "xl/workbook.xml" in names:
        check_size(size, MAX_DOCUMENT_BYTES)
        for member in (member for member in members if member.filename.endswith(".xml")):
            with _member(source, member) as stream:
                check_sheet(stream.read())
        return _sheets(source)
    members = [member for member in members if _wanted(member.filename) and not member.is_dir()]
    _check_members(len(members))
    parts: list[Source] = []
    for member in members:
        inner = Source(member.filename, member.file_size, partial(_member, source, member))
        parts += unpack(inner, depth + 1)
        _check_unpacked(sum(part.size for part in parts), source.size)
    return parts


def members_of(source: Source) -> dict[str, Source]:
    """A zip archive's files as they are, by name."""
    with _archive(source) as archive:
        return {
            one.filename: Source(one.filename, one.file_size, partial(_member, source, one))
            for one in archive.infolist()
        }


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise UserError(
            f"It holds more than the limit of {limit / 1e9:g} GB. Split it into shorter recordings."
        )


def _check_unpacked(size: int, packed: int) -> None:
    check_size(size, MAX_BYTES)
    if size > max(SMALL_BYTES, MAX_RATIO * packed):
        raise UserError(
            f"It unpacks to more than the limit of {MAX_RATIO} times its size. "
            "If you trust it, unpack it yourself and give the file inside."
        )


def _check_members(number: int) -> None:
    if number > MAX_MEMBERS:
        raise UserError(f"It holds more than {MAX_MEMBERS:,} files. Give the one to read.")


def _wanted(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith((".", "__MACOSX", "~$")) for part in path.parts)
    return path.suffix.lower() in SUFFIXES and not hidden


def _gunzipped(source: Source) -> Source:
    """A gzip file does not state a size over 4 GB, so it is measured by unpacking."""

    @contextmanager
    def opened() -> Iterator[IO[bytes]]:
        with source.open() as packed, gzip.open(packed) as stream:
            yield cast(IO[bytes], stream)

    size = 0
    with source.open() as packed, gzip.open(packed) as stream:
        while block := stream.read(1 << 22):
            size += len(block)
            _check_unpacked(size, packed.tell())
    return Source(source.name.removesuffix(".gz"), size, opened)


def _parquet(source: Source) -> Source:
    @contextmanager
    def opened() -> Iterator[IO[bytes]]:
        with source.open() as stream, parquet.as_text(stream) as lines:
            yield lines

    with source.open() as stream:
        size = parquet.unpacked_size(stream)
    _check_unpacked(size, source.size)
    with source.open() as stream:
        return Source(source.name, size, opened, text=False, notes=parquet.notes_on(stream))


@contextmanager
def _archive(source: Source) -> Iterator[zipfile.ZipFile]:
    with source.open() as stream:
        try:
            archive = zipfile.ZipFile(stream)
        except (ValueError, NotImplementedError) as error:
            raise zipfile.BadZipFile(error) from None
        with archive:
            yield archive


@contextmanager
def _member(source: Source, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    with _archive(source) as archive:
        try:
            stream = archive.open(member)
        except (RuntimeError, ValueError):
            raise UserError(
                "The archive has a password or an unusual compression. Unpack it first."
            ) from None
        with stream:
            yield stream


def _sheets(source: Source) -> list[Source]:
    return [
        Source(f"{source.name} [{name}]", len(data), partial(io.BytesIO, data), name, text=False)
        for name, data in sheets_as_text(source.head(source.size)).items()
    ]
