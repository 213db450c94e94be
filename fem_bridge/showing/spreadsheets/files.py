"""results.csv and results.xlsx. A user's text never becomes a formula in either."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from fem_bridge.document.results import Document
from fem_bridge.faults import printable
from fem_bridge.showing.spreadsheets.sheets import Row, Value, member_rows, sheets

_FORMULA_SIGNS = ("=", "+", "-", "@")
# Where the decimal sign is a comma, Excel starts a new cell at each semicolon, quoted or not.
_BEFORE_A_FORMULA = re.compile(r'(?:^|(?<=;))(?=[ "]*[=+\-@])')
_LONGEST_CELL = 32_000
_HEADING = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="14507D")
_MISS = Font(bold=True, color="B3171F")
_VERDICT_FILLS = {
    verdict: PatternFill("solid", fgColor=colour)
    for verdict, colour in {"pass": "DCF0E4", "review": "FDF0CD", "fail": "FBDADB"}.items()
}


def write_csv(document: Document, file: Path) -> None:
    """One row for each member, bay and span. The byte-order mark tells Excel that it is UTF-8."""
    rows = member_rows(document)
    with file.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(rows[0] if rows else ("kind", "name", "verdict"))
        writer.writerows([_as_csv(value) for value in row.values()] for row in rows)


def _as_csv(value: Value) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    return _BEFORE_A_FORMULA.sub("'", printable(value))


def write_workbook(document: Document, file: Path) -> None:
    book = Workbook(write_only=True)
    book.properties.creator = f"fem-bridge {document.version}"
    for title, rows in sheets(document).items():
        if rows:
            _add_sheet(book, title, rows)
    book.save(file)


def _add_sheet(book: Workbook, title: str, rows: list[Row]) -> None:
    sheet = book.create_sheet(title)
    keys = list(rows[0])
    for number, key in enumerate(keys, start=1):
        texts = (text for row in rows[:200] if isinstance(text := row[key], str))
        width = max(len(key) + 3, *map(len, texts), 8)
        sheet.column_dimensions[get_column_letter(number)].width = min(width + 2, 70)
    sheet.freeze_panes = "C2" if keys[:2] == ["kind", "name"] else "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(keys))}{len(rows) + 1}"
    headings = [WriteOnlyCell(sheet, key) for key in keys]
    for cell in headings:
        cell.font, cell.fill = _HEADING
    sheet.append(headings)
    for row in rows:
        sheet.append(list(_cells(sheet, row)))


def _cells(sheet: Any, row: Row) -> Iterator[Any]:
    """Numbers keep all their digits, so that no format rounds a miss up to 1."""
    for key, value in row.items():
        if isinstance(value, str) and value:
            cell = WriteOnlyCell(sheet, printable(value)[:_LONGEST_CELL])
            cell.data_type = "s"
            if value.lstrip().startswith(_FORMULA_SIGNS):
                cell.quotePrefix = True  # It then stays text when the cell is edited, too.
            if key.startswith("verdict") and value in _VERDICT_FILLS:
                cell.fill = _VERDICT_FILLS[value]
            yield cell
        elif key.startswith("compliance") and isinstance(value, int | float) and value < 1:
            cell = WriteOnlyCell(sheet, value)
            cell.font = _MISS
            yield cell
        elif key == "value":
            cell = WriteOnlyCell(sheet, value)
            cell.alignment = Alignment(horizontal="left")
            yield cell
        else:
            yield None if value == "" else value
