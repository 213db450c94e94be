"""The sheets of an .xlsx workbook, with all that makes a cell show other than what it stores."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from fem_bridge import limits
from fem_bridge.faults import ProjectError, refusal
from fem_bridge.reading.files.cells import Cell, Grid, Place, Unreadable, bounded, tidy
from fem_bridge.reading.files.formulas import Results

RECALCULATE = (
    "Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and "
    "save it, or type the value."
)
_NO_RESULT = Unreadable(f"this formula has no stored result. {RECALCULATE}")
_NOT_CALCULATED = Unreadable(
    f"this formula has not been calculated, so its stored result cannot be used. {RECALCULATE}"
)
_TRUE, _FALSE = ("1", "true"), ("0", "false")


def workbook_grids(content: bytes, path: Path) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(item.file_size for item in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                raise refusal(
                    f"unpacks to more than the limit of {limits.UNPACKED_WORKBOOK_BYTES // 10**6} "
                    "MB. Copy the table to a workbook of its own.",
                    path,
                )
            warnings.simplefilter("ignore")  # openpyxl warns of styling that it does not keep.
            values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(content), read_only=True)
            settings = _calculation_settings(archive)
            return [
                _sheet_grid(sheet, formulas[sheet.title], archive, settings, path)
                for sheet in values.worksheets
            ]
    except ProjectError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything inside openpyxl.
        raise refusal(
            f"not a readable .xlsx workbook ({error}). Save it again as .xlsx or CSV.", path
        ) from None


def _elements(xml: bytes, tag: str) -> Iterator[dict[str, str]]:
    """The attributes of each `tag`, for what openpyxl's streaming reader does not report."""
    for attributes in re.findall(rb"<(?:\w+:)?%b\s([^<>]*)>" % tag.encode(), xml):
        yield dict(re.findall(r"""(\w+)\s*=\s*["']([^"']*)""", attributes.decode()))


def _calculation_settings(archive: zipfile.ZipFile) -> dict[str, str]:
    """openpyxl reports fullCalcOnLoad as true where it is absent."""
    parts = (name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name))
    return next((each for name in parts for each in _elements(archive.read(name), "calcPr")), {})


def _sheet_grid(
    values: Any, formulas: Any, archive: zipfile.ZipFile, settings: dict[str, str], path: Path
) -> Grid:
    # Some programs store a wrong size for the sheet, which would cut the table short.
    values.reset_dimensions()
    formulas.reset_dimensions()
    written = bounded(formulas.iter_rows(values_only=True), path)
    rows: list[list[Cell]] = []
    formats: dict[Place, str] = {}
    texts: dict[Place, str] = {}
    for index, (row, cells) in enumerate(zip(written, values.iter_rows(), strict=False)):
        rows.append([])
        for at, (cell, typed) in enumerate(zip(cells, row, strict=False)):
            rows[-1].append(_cell(cell, typed))
            if cell.value is not None and (code := _format(cell)) != "General":
                formats[index, at] = code
            if hasattr(typed, "ref"):  # An array formula, whose other cells hold only results.
                texts |= dict.fromkeys(_places(typed.ref, written), "")
            elif isinstance(typed, str) and typed.startswith("=") and typed != cell.value:
                texts[index, at] = typed
    stale = _check_results(rows, texts, settings)
    xml = archive.read(values._worksheet_path)
    return Grid(
        rows,
        values.title,
        is_hidden=values.sheet_state != "visible",
        hidden_columns=set(_hidden_columns(xml)),
        formats=formats,
        merged=_merge(rows, [each["ref"] for each in _elements(xml, "mergeCell")]),
        stale=stale,
    )


def _cell(cell: Any, written: object) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose result is empty text is stored with the type "str".
        return _NO_RESULT if written is not None and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return Unreadable(f"this cell shows the error {value}. Mend its formula.")
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, int | float):
        return value
    return Unreadable("this cell has become a date. Format it as text or number, and retype it.")


def _format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:  # Some programs write no styles.
        return "General"


def _check_results(
    rows: list[list[Cell]], formulas: dict[Place, str], settings: dict[str, str]
) -> set[Place]:
    """Makes the results that are wrong unreadable, and gives those that may be."""
    is_calculated = not (
        settings.get("fullCalcOnLoad") in _TRUE
        or settings.get("calcCompleted") in _FALSE
        or (settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE)
    )
    if settings.get("fullPrecision") in _FALSE:  # Results are rounded as shown: none will match.
        formulas = dict.fromkeys(formulas, "")
    results = Results(rows, formulas, is_calculated)
    standings = {
        (row, at): results.standing((row, at))
        for row, at in formulas
        if at < len(rows[row]) and not isinstance(rows[row][at], Unreadable)
    }
    for (row, at), standing in standings.items():
        if standing == "wrong":
            rows[row][at] = _NOT_CALCULATED
    return {place for place, standing in standings.items() if standing == "stale"}


def _places(reference: str, rows: Sequence[object]) -> Iterator[Place]:
    """The cells of a range such as "C2:D4", as far as a table can reach."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return product(
        range((top or 1) - 1, min(bottom or len(rows), len(rows))),
        range((left or 1) - 1, min(right or limits.TABLE_COLUMNS, limits.TABLE_COLUMNS)),
    )


def _merge(rows: list[list[Cell]], references: list[str]) -> dict[Place, Place]:
    """For each covered cell, the first of its merge. Only that one's value is to be seen."""
    merged: dict[Place, Place] = {}
    for reference in references:
        places = _places(reference, rows)
        if first := next(places, None):
            merged |= dict.fromkeys(places, first)
            rows[first[0]].extend([""] * (first[1] + 1 - len(rows[first[0]])))
    for row, at in merged:
        rows[row].extend([""] * (at + 1 - len(rows[row])))
        rows[row][at] = ""
    # A heading that is merged down must be found in the row of the others.
    used = {index for index, row in enumerate(rows) if any(cell != "" for cell in row)}
    for (row, at), (top, left) in merged.items():
        if at == left and row in used:
            rows[row][at] = rows[top][left]
    return merged


def _hidden_columns(xml: bytes) -> Iterator[int]:
    for column in _elements(xml, "col"):
        if column.get("hidden") in _TRUE or float(column.get("width", 1)) == 0:
            yield from range(int(column["min"]) - 1, min(int(column["max"]), limits.TABLE_COLUMNS))
