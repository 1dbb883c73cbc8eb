"""Bytes to text, and text to cells and numbers, however a program or a locale wrote them."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from analysis.data.readers.parsing.source import Source
from analysis.errors import UserError

HEAD_BYTES = 1 << 17
#: In the order tried: a comma inside a semicolon-separated file is a decimal comma.
DELIMITERS = ("\t", ";", ",", "|", " ")
MISSING = frozenset({"", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none"})

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp932": "Shift_JIS", "cp1252": "Windows-1252"}
# Windows-1252 often decodes as Shift_JIS too, but then gives lone kanji inside Latin words.
_JAPANESE = re.compile(r"[　-鿿！-～]{2}|[ｦ-ﾟ]{3}|(?<![A-Za-z])[　-鿿！-～](?![a-z])")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}


def encoding_of(head: bytes, given: str | None) -> tuple[str, list[str]]:
    """The encoding of a file that starts so, and a note if it had to be inferred."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding, []
    if given:
        return given, []
    whole = len(head) < HEAD_BYTES
    head = re.sub(rb"\0\0(?:\0\0)+", b"", head)  # padding, in pairs so that UTF-16 stays in step
    even, odd = head[:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + len(head[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le", []
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head[:2000])) > 20:
        raise UserError(
            "It is not text, and of no other format that is read. "
            "Export it as CSV from the device's own software."
        )
    if _decoded(head, "utf-8", whole) is not None:
        return "utf-8", []
    letters = re.findall(r"[^\x00-\x7f]", head.decode(errors="replace"))
    if letters.count("\ufffd") < len(letters) / 4:
        return "utf-8", ["The text was read as UTF-8, but for a few bytes; see -p encoding."]
    japanese = _decoded(head, "cp932", whole)
    western = _decoded(head, "cp1252", whole)
    encoding = "cp932" if japanese and (not western or _is_japanese(japanese)) else "cp1252"
    return encoding, [f"The text was read as {_CODE_PAGES[encoding]}; -p encoding sets another."]


@contextmanager
def open_text(source: Source, encoding: str) -> Iterator[io.TextIOWrapper]:
    """The text, with every kind of line ending as a line feed."""
    with source.open() as stream, io.TextIOWrapper(stream, encoding, errors="replace") as text:
        try:
            yield text
        except UnicodeError:
            raise UserError(f"It is not {encoding} text. Give another -p encoding.") from None


def split(line: str, delimiter: str) -> list[str]:
    """One line's cells, without the spaces around them and without empty ones at the end."""
    if "\0" in line:  # padding beside a cell; inside one it stands for lost characters
        line = re.sub(r"\0+", "\0", line)
        line = delimiter.join(cell.strip("\0") for cell in line.split(delimiter))
    if delimiter == " ":
        return line.split()
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def tidy(label: str) -> str:
    """One plain space between words, so that labels that look the same are the same."""
    return " ".join(label.split())


def decimal_mark(cells: Iterable[str], delimiter: str) -> str:
    """Whether these cells write one and a half as 1.5 or as 1,5."""
    cells = list(cells)
    commas = [
        c for c in cells if "," in c and c.rfind(",") > c.rfind(".") and number(c, ",") is not None
    ]
    if any(not _GROUPED[","].fullmatch(cell) for cell in commas):
        return ","
    points = any("." in cell and number(cell) is not None for cell in cells)
    return "," if commas and not points and delimiter != "," else "."


def number(cell: str, mark: str = ".") -> float | None:
    """A cell's value, or None if it is no number. `mark` settles what 1,234 and 1.234 mean."""
    if mark == "." and _NUMBER.fullmatch(cell):
        return float(cell)
    cell = cell.removesuffix(";")  # some programs end a row so
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    cell = re.sub(r"(?<=\d)[ '](?=\d{3}(?!\d))", "", cell) if " " in cell or "'" in cell else cell
    if "," in cell or mark == ",":
        grouping = "." if mark == "," else ","
        if "," in cell and "." in cell:
            grouping = "," if cell.rfind(".") > cell.rfind(",") else "."
            cell = cell.replace(grouping, "")
        elif _GROUPED[grouping].fullmatch(cell):
            cell = cell.replace(grouping, "")
        cell = cell.replace(",", ".")
    return float(cell) if _NUMBER.fullmatch(cell) else None


def _is_japanese(decoded: str) -> bool:
    """An accented letter and the next decode as a rare kanji, so those do not count."""
    rare = {ord(one): "a" for one in set(decoded) if one.encode("cp932", "replace")[0] >= 0xE0}
    return bool(_JAPANESE.search(decoded.translate(rare)))


def _decoded(head: bytes, encoding: str, whole: bool) -> str | None:
    try:  # a long file's head may end inside a character
        return codecs.getincrementaldecoder(encoding)().decode(head, whole)
    except UnicodeDecodeError:
        return None
