"""The cells of a CSV file or a workbook, before any meaning is given to them."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fem_bridge import limits
from fem_bridge.faults import refusal

EMPTY_MARKS = {"", "-", "–", "—"}


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that holds no usable value."""

    problem: str


Cell = str | float | bool | Unreadable
Place = tuple[int, int]
"""A cell's row and column, counted from 0."""


@dataclass(frozen=True)
class Grid:
    """One sheet of a workbook, or a text file split at one delimiter. An empty cell is ""."""

    rows: list[list[Cell]]
    sheet: str = ""
    delimiter: str = ""
    problem: str = ""
    """Why these rows cannot be trusted, should they be the ones chosen."""
    is_hidden: bool = False
    hidden_columns: Collection[int] = ()
    formats: Mapping[Place, str] = field(default_factory=dict)
    """The number formats other than General."""
    merged: Mapping[Place, Place] = field(default_factory=dict)
    """For each cell under a merge, the one that holds its value."""
    stale: Collection[Place] = ()
    """Formulas whose stored results may be out of date."""


def cell_at(rows: Sequence[Sequence[Cell]], place: Place) -> Cell:
    row, column = place
    return rows[row][column] if 0 <= row < len(rows) and column < len(rows[row]) else ""


def filled(row: Sequence[Cell]) -> list[str]:
    return [str(cell) for cell in row if cell not in EMPTY_MARKS]


def is_figure(cell: Cell) -> bool:
    return bool(re.match(r"[-+−]?[.,]?\d", str(cell)))


def address(row: int, column: int) -> str:
    high, low = divmod(column, 26)
    return f"{chr(ord('A') + high - 1) if high else ''}{chr(ord('A') + low)}{row + 1}"


def text_grids(text: str, path: Path) -> list[Grid]:
    """Every way to split a text file; the header will choose."""
    grids = []
    problem = ""
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = bounded(reader, path)
        except csv.Error as error:
            problem = f"line {reader.line_num} cannot be read ({error}). Look for an open quote."
        else:
            tidied: list[list[Cell]] = [[tidy(cell) for cell in row] for row in rows]
            grids.append(Grid(tidied, "", delimiter, _swallowed_rows(rows, delimiter)))
    if not grids:
        raise refusal(problem, path)
    return grids


def _swallowed_rows(rows: Sequence[Sequence[str]], delimiter: str) -> str:
    """A stray quote turns the rows after it into one cell, as far as the next quote."""
    for number, row in enumerate(rows, start=1):
        for cell in row:
            later_lines = () if cell.lstrip().startswith(("[", "{")) else cell.splitlines()[1:]
            if any(line.count(delimiter) >= max(3, len(row) // 2) for line in later_lines):
                return (
                    f"a quote in row {number} is not closed on its line, and would hide the rows "
                    "after it. Remove the quote."
                )
    return ""


def bounded(rows: Iterable[Sequence[Any]], path: Path) -> list[Sequence[Any]]:
    """The rows within the limits. Empty cells past them are only formatting, and are let be."""
    kept: list[Sequence[Any]] = []
    for row in rows:
        beyond = row if len(kept) == limits.TABLE_ROWS else row[limits.TABLE_COLUMNS :]
        if any(cell not in (None, "") for cell in beyond):
            raise refusal(
                f"more than the limit of {limits.TABLE_ROWS} rows or {limits.TABLE_COLUMNS} "
                "columns. Split the table.",
                path,
            )
        if len(kept) < limits.TABLE_ROWS:
            kept.append(row[: limits.TABLE_COLUMNS])
    return kept


def tidy(text: str) -> str:
    visible = re.sub("[\u200b\u200e\u200f\ufeff]", "", unicodedata.normalize("NFC", text))
    return " ".join(visible.split())
