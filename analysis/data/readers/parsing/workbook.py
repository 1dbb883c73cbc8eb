"""Excel workbooks, as text that is read like any other table."""

import csv
import io
import re

from analysis.errors import UserError

#: A sheet is held in memory as a full grid, from its first cell to its last row and column.
MAX_CELLS = 5 * 10**7

_CELL = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,9})["'][^<>]{0,200}(?<!/)>""")


def check_sheet(xml: bytes) -> None:
    """Refuse a part of an xlsx file that must not be parsed."""
    if b"<!ENTITY" in xml:
        raise UserError("It defines XML entities, which are not expanded. Export it as CSV.")
    letters, rows = set(), 0
    for cell in _CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    columns = max(map(_column_number, letters), default=0)
    if rows * columns > MAX_CELLS:
        raise UserError(
            f"A sheet spans {rows:,} rows and {columns:,} columns, more than the limit of "
            f"{MAX_CELLS:,} cells. Clear any stray cell, or export the sheet as CSV."
        )


def sheets_as_text(content: bytes) -> dict[str, bytes]:
    """Each sheet by its name, with tabs between cells."""
    from python_calamine import CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            name: _as_text(workbook.get_sheet_by_name(name).to_python(skip_empty_area=False))
            for name in workbook.sheet_names
        }
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # a panic in the library's Rust code is not an Exception
        raise UserError(
            "The workbook is damaged or has a password. Save it again, or export it as CSV."
        ) from None


def _as_text(rows: list[list]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    """A workbook stores the participant 7 as 7.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _column_number(letters: bytes) -> int:
    return sum(26**place * (letter - ord("A") + 1) for place, letter in enumerate(letters[::-1]))
