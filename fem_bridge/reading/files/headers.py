"""A table's header: which row it is, and which key and unit each heading stands for."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fem_bridge.faults import Fault, quoted, refusal, suggestion
from fem_bridge.reading.files.cells import EMPTY_MARKS, Cell, Grid, address, filled, is_figure
from fem_bridge.reading.files.quantities import is_unit, split_key, unit_factor

ColumnKind = Literal["text", "number", "nested"]

_NOTE_HEADERS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_TITLE_ROWS = 100


@dataclass(frozen=True)
class Column:
    key: str
    unit: str | None
    """As the header gives it; None if the key needs one and the header has none."""


def best_header(grid: Grid, keys: Collection[str]) -> tuple[int, int]:
    """How many keys the likeliest header names, and its row."""
    scores = [_keys_named(row, keys) for row in grid.rows[:_TITLE_ROWS]] or [0]
    return max(scores), scores.index(max(scores))


def _keys_named(row: Sequence[Cell], keys: Collection[str]) -> int:
    words = (cell for cell in row if isinstance(cell, str) and cell and not is_figure(cell))
    return len({column.key for word in words if (column := _column(word, keys))})


def require_one_table(
    grid: Grid, header_row: int, keys: Mapping[str, ColumnKind], file: str
) -> None:
    """Another block, or rows that a sort has put above the header, must not pass for titles."""
    header = grid.rows[header_row]
    columns = (_column(str(cell), keys) for cell in header)
    is_number = [column is not None and keys[column.key] == "number" for column in columns]
    for index, row in enumerate(grid.rows):
        figures = sum(
            wanted and is_figure(cell) for wanted, cell in zip(is_number, row, strict=False)
        )
        if index < header_row and (figures >= 2 or _keys_named(row, keys) >= 3):
            problem = (
                f"this looks like part of the table, but the header is in row {header_row + 1}. "
                "Put one header above all the rows, and keep a title in a single cell."
            )
        elif not (figures or is_repeat(row, header)) and _keys_named(row, keys) >= 3:
            problem = (
                f"this looks like the header of a second table, unlike that in row "
                f"{header_row + 1}. Put one header above all the rows, or give each table a "
                "sheet or a file of its own."
            )
        else:
            continue
        raise refusal(problem, file, f"row {index + 1}")


def is_repeat(row: Sequence[Cell], other: Sequence[Cell]) -> bool:
    return row[: len(other)] == other[: len(row)] and filled(row) == filled(other)


def headings_of(grid: Grid, header_row: int, keys: Collection[str]) -> tuple[list[str], bool]:
    """The headings, and whether their units fill the row below."""
    headings = [str(cell) for cell in grid.rows[header_row]]
    below = grid.rows[header_row + 1] if header_row + 1 < len(grid.rows) else []
    units = []
    for index, cell in enumerate(below):
        top, left = grid.merged.get((header_row + 1, index), (header_row + 1, index))
        units.append("" if top <= header_row else str(grid.rows[top][left]) if cell == "" else cell)
    if not _is_unit_row(units):
        return headings, False
    for index, unit in enumerate(units[: len(headings)]):
        if headings[index]:
            headings[index] = _with_unit(headings[index], str(unit), keys)
    return headings, True


def _column(heading: str, keys: Collection[str]) -> Column | None:
    """What a header such as "b_mm", "B (in)" or "Pressure, kPa" stands for."""
    if heading.startswith("#"):
        return None
    plain = unicodedata.normalize("NFKC", heading[:100]).casefold()
    words = " ".join(re.sub(r"[_()\[\],:*#-]", " ", plain).split())
    words = {"panel": "name", "panel name": "name", "kc": "k c"}.get(words, words)
    for key in keys:
        stem, unit = split_key(key)
        stem = stem.replace("_", " ")
        if words == key.replace("_", " "):
            return Column(key, unit)
        if words == stem:
            return Column(key, unit if unit == "deg" else None)
        if unit and words.startswith(f"{stem} "):
            typed = words.removeprefix(f"{stem} ")
            if is_unit(typed, unit):
                return Column(key, typed)
    return None


def _with_unit(heading: str, unit: str, keys: Collection[str]) -> str:
    """A heading joined to the cell below it, unless that only repeats its unit."""
    column = _column(heading, keys)
    if column and column.unit and is_unit(unit, own := split_key(column.key)[1]):
        repeats = unit_factor(unit.strip("()[]"), own) == unit_factor(column.unit, own)
    else:
        repeats = False
    return heading if repeats or unit in EMPTY_MARKS else f"{heading} {unit}"


def _is_unit_row(row: Sequence[Cell]) -> bool:
    cells = filled(row)
    return bool(cells) and all(
        any(is_unit(cell, unit) for unit in ("mm", "kpa", "deg", "")) for cell in cells
    )


def unknown_headings(grid: Grid, header_row: int, keys: Collection[str]) -> list[str]:
    return [each for each in headings_of(grid, header_row, keys)[0] if _is_unknown(each, keys)]


def _is_unknown(heading: str, keys: Collection[str]) -> bool:
    is_skipped = not heading or heading.startswith("#") or heading.casefold() in _NOTE_HEADERS
    return not is_skipped and _column(heading, keys) is None


def columns_of(
    headings: list[str], row: int, keys: Collection[str], file: str, faults: list[Fault]
) -> dict[int, Column]:
    columns: dict[int, Column] = {}
    for index, heading in enumerate(headings):
        column = _column(heading, keys)
        place = f"header in cell {address(row, index)}"
        if column and any(other.key == column.key for other in columns.values()):
            raise refusal(f"a second column of {column.key}. Remove one.", file, place)
        if column:
            columns[index] = column
        elif _is_unknown(heading, keys):
            nearest = suggestion(re.sub(r"\W+", "_", heading).strip("_"), keys)
            problem = f"unknown column {quoted(heading)}. {nearest} To skip it, start it with #."
            faults.append(Fault(file, place, problem))
    return columns
