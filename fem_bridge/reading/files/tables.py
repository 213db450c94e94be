"""A table of members, from CSV or a workbook, as the entries that a project file would hold."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fem_bridge.faults import Fault, quoted, refusal
from fem_bridge.reading.files.cells import (
    EMPTY_MARKS,
    Cell,
    Grid,
    Place,
    Unreadable,
    address,
    cell_at,
    filled,
)
from fem_bridge.reading.files.documents import RawTable, parse_json
from fem_bridge.reading.files.headers import (
    Column,
    columns_of,
    headings_of,
    is_repeat,
    require_one_table,
)
from fem_bridge.reading.files.headers import ColumnKind as ColumnKind
from fem_bridge.reading.files.number_formats import as_shown
from fem_bridge.reading.files.quantities import (
    proven_decimal_mark,
    quantity,
    split_key,
    typed_unit,
    unit_factor,
)
from fem_bridge.reading.files.sheets import TO_SKIP, MemberTables, find_tables
from fem_bridge.reading.files.workbooks import RECALCULATE


@dataclass(frozen=True)
class Entry:
    """The keys of one member, with where they stand, so that a fault can point at them."""

    values: Any
    file: str
    label: str
    cells: Mapping[str, str] = field(default_factory=dict)
    unreadable: frozenset[str] = frozenset()
    """Keys whose cells have been reported already."""
    with_units: Collection[str] = ()
    """Keys whose cells show a unit of their own, which their values have lost."""
    doubts: tuple[str, ...] = ()
    """Why its cells may not hold what was meant."""

    def has_unit(self, key: str) -> bool:
        """Whether the value of `key`, or any in its list, was typed with a unit."""
        return key in self.with_units or _has_unit(self.values.get(key))

    def fault(self, key: str, problem: str) -> Fault:
        """A fault of the whole entry if `key` is empty, else of that (dotted) key."""
        cell = self.cells.get(re.split(r"[.\[]", key)[0])
        place = f"{key} in cell {cell}" if cell else key
        sentence = problem if problem.endswith((".", "?")) else f"{problem}."
        return Fault(self.file, ", ".join(filter(None, (self.label, place))), sentence)


def _has_unit(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_unit, value))
    return isinstance(value, str) and bool(typed_unit(value))


def read_table(
    path: Path,
    member: str,
    keys: Mapping[str, ColumnKind],
    faults: list[Fault],
    warnings: list[str],
    members: MemberTables | None = None,
) -> list[Entry]:
    """One entry for each row. `member` is "panel" or the like; bad cells add to `faults`.

    Without `members` the rows get no verdict of their own, so a doubt of one is a fault.
    """
    entries: list[Entry] = []
    for grid, header_row in find_tables(path, member, keys, warnings, members):
        if grid.problem:
            raise refusal(grid.problem, path)
        table = _Table(path, grid, header_row, keys, faults, warnings, members)
        taken = {entry.values["name"] for entry in entries if "name" in entry.values}
        entries += table.entries(member, taken)
    if not entries:
        raise refusal(f"no rows below the header. Add one for each {member}.", path)
    if members is None:
        faults.extend(entry.fault("", doubt) for entry in entries for doubt in entry.doubts)
    return entries


@dataclass
class _Row:
    """An entry in the making."""

    values: RawTable = field(default_factory=dict)
    with_units: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)


class _Table:
    """The rows under one header."""

    def __init__(
        self,
        path: Path,
        grid: Grid,
        header_row: int,
        keys: Mapping[str, ColumnKind],
        faults: list[Fault],
        warnings: list[str],
        members: MemberTables | None,
    ) -> None:
        self.grid, self.keys, self.faults, self.warnings = grid, keys, faults, warnings
        self.members = members or MemberTables(essential=keys)
        sheet = f" [{grid.sheet}]" if grid.sheet else ""
        self.file, self.title = f"{path}{sheet}", f"{path.name}{sheet}"
        require_one_table(grid, header_row, keys, self.file)
        self.headings, has_units = headings_of(grid, header_row, keys)
        first = header_row + 1 + has_units
        self.body = {
            index: row
            for index, row in enumerate(grid.rows[first:], first)
            if _holds_data(row)
            and not any(is_repeat(row, head) for head in grid.rows[header_row:first])
        }
        known_faults = len(faults)
        self.columns = columns_of(self.headings, header_row, keys, self.file, faults)
        # An unknown column may be any key that is absent, and its fault need not echo down.
        absent = set(keys) - {column.key for column in self.columns.values()}
        self.in_doubt = absent if len(faults) > known_faults else set()
        self.mark = _decimal_mark(grid, self.body.values(), self.columns, keys)

    def entries(self, member: str, taken: Collection[str]) -> Iterator[Entry]:
        """`taken` are the names on earlier sheets."""
        for index in self.body:
            self._require_headings(index)
            row, problems = _Row(), {}
            values = row.values
            for at, column in self.columns.items():
                try:
                    self._read((index, at), row)
                except ValueError as error:
                    problems[column.key] = str(error)
            if not values and not problems:
                continue
            if values.get("name") in taken:
                values["name"] += f" ({self.grid.sheet})"
                self._warn(
                    "this sheet repeats names from another. Both are checked, and these have "
                    f"the sheet's name added. {TO_SKIP}"
                )
            named = f"{member} {quoted(values['name'])}, " if "name" in values else ""
            cells = {column.key: address(index, at) for at, column in self.columns.items()}
            unreadable = frozenset({*problems, *self.in_doubt})
            label, doubts = f"{named}row {index + 1}", tuple(dict.fromkeys(row.doubts))
            entry = Entry(values, self.file, label, cells, unreadable, row.with_units, doubts)
            self.faults.extend(entry.fault(key, problem) for key, problem in problems.items())
            yield entry

    def _warn(self, text: str) -> None:
        if (warning := f"{self.title}: {text}") not in self.warnings:
            self.warnings.append(warning)

    def _require_headings(self, index: int) -> None:
        for at, cell in enumerate(self.body[index]):
            if cell not in EMPTY_MARKS and (at >= len(self.headings) or not self.headings[at]):
                problem = (
                    f"{quoted(cell)} stands under no header. Head its column (notes, if it is "
                    "one), or put quotes round a value that holds the separator."
                )
                self.faults.append(Fault(self.file, f"cell {address(index, at)}", problem))

    def _read(self, place: Place, row: _Row) -> None:
        column = self.columns[place[1]]
        source = self._source(place)
        cell = cell_at(self.grid.rows, source)
        if cell in EMPTY_MARKS:
            return
        if isinstance(cell, Unreadable):
            raise ValueError(cell.problem)
        if self.keys[column.key] == "number":
            row.values[column.key] = self._number(cell, column, source, row)
        elif self.keys[column.key] == "nested" and str(cell).startswith(("[", "{")):
            row.values[column.key] = _nested(str(cell), column)
        else:
            row.values[column.key] = str(cell)
        if source in self.grid.stale:
            row.doubts.append(
                f"The workbook was saved without being calculated, so the formula in cell "
                f"{address(*source)} may no longer give {quoted(cell)}. {RECALCULATE}"
            )
        if place[1] in self.grid.hidden_columns and source[1] in self.grid.hidden_columns:
            self._tell_hidden(column.key, row)

    def _source(self, place: Place) -> Place:
        """The cell that holds this one's value: a merged cell speaks for all that it covers."""
        source = self.grid.merged.get(place, place)
        own, first = self.columns[place[1]], self.columns.get(source[1])
        if source[0] not in self.body and source[1] != place[1]:
            return place
        cell = self.grid.rows[source[0]][source[1]] if source != place else ""
        if first is own or cell in EMPTY_MARKS:
            return source
        if first is None and isinstance(cell, str) and typed_unit(cell) is None:
            return place  # A note that runs on over empty cells.
        if first is None or self._sort(first) != self._sort(own):
            raise ValueError(
                f"this cell is merged with {address(*source)}, whose column holds another kind "
                "of value or another unit. Unmerge them, and fill each."
            )
        return source

    def _sort(self, column: Column) -> tuple[ColumnKind, str, float]:
        unit = split_key(column.key)[1]
        return self.keys[column.key], unit, unit_factor(column.unit or unit, unit)

    def _number(self, cell: str | float, column: Column, place: Place, row: _Row) -> float:
        unit = split_key(column.key)[1]
        mark = self.mark if isinstance(cell, str) else "."
        if typed := _has_unit(cell):
            row.with_units.add(column.key)
        if typed or isinstance(cell, bool) or place not in self.grid.formats:
            return quantity(str(cell), unit, bare_unit=column.unit, decimal_mark=mark)
        figure = quantity(str(cell), "", decimal_mark=mark)
        shown = as_shown(figure, self.grid.formats[place], unit, isinstance(cell, str))
        if shown.value is None:
            if shown.words:
                row.doubts.append(
                    f"The format of cell {address(*place)} adds {quoted(shown.words)}, which is "
                    f"no unit of {column.key} and was ignored. Set the format to General."
                )
            return quantity(str(cell), unit, bare_unit=column.unit, decimal_mark=mark)
        row.with_units.add(column.key)
        if column.unit is not None:
            headed = figure * unit_factor(column.unit or unit, unit)
            if abs(shown.value - headed) > 1e-9 * abs(headed):
                self._tell_units(column, shown.words, abs(shown.value) > abs(headed), row)
        return shown.value

    def _tell_units(self, column: Column, shown: str, is_larger: bool, row: _Row) -> None:
        text = (
            f"{column.key} is read in {shown}, as its number format shows, though its heading "
            "gives another unit. Make the heading and the format agree."
        )
        # Either may be out of date, which does no harm if the more severe has been taken.
        if is_larger and column.key in self.members.demands:
            self._warn(text)
        else:
            row.doubts.append(f"In {self.title}, {text}")

    def _tell_hidden(self, key: str, row: _Row) -> None:
        text = (
            f"the column of {key} is hidden, and its values are used. Unhide it, or start its "
            "heading with # to skip it."
        )
        has_zone = any(column.key == "zone" for column in self.columns.values())
        if key in self.members.essential or (key == "pressure_kpa" and not has_zone):
            self._warn(text)
        else:
            row.doubts.append(f"In {self.title}, {text}")


def _holds_data(row: list[Cell]) -> bool:
    cells = filled(row)
    # "#1" and "# 1" can name a panel, and a panel must never be dropped as a comment.
    is_comment = len(cells) == 1 and cells[0].startswith("#")
    return bool(cells) and not is_comment


def _decimal_mark(
    grid: Grid,
    rows: Collection[list[Cell]],
    columns: Mapping[int, Column],
    keys: Mapping[str, ColumnKind],
) -> str:
    """The mark that the table's own numbers prove; empty if they leave it open."""
    marks = {
        proven_decimal_mark(cell)
        for row in rows
        for index, cell in enumerate(row)
        if isinstance(cell, str) and index in columns and keys[columns[index].key] == "number"
    } - {""}
    if not marks:
        return "." if grid.delimiter == "," else ""
    return marks.pop() if len(marks) == 1 else ""


def _nested(text: str, column: Column) -> Any:
    """A list or a table in one cell, written as in a TOML or a JSON project."""
    unit = split_key(column.key)[1]
    if unit and unit_factor(column.unit or unit, unit) != 1:
        raise ValueError(f"this column must be in {unit}. Head it {column.key}.")
    text = re.sub("[“”„]", '"', text)
    for parse in (parse_json, lambda value: tomllib.loads(f"value = {value}")["value"]):
        try:
            return parse(text)
        except (ValueError, RecursionError):
            continue
    raise ValueError(
        f"{quoted(text)} cannot be read. Write it as in a project file, such as "
        "[{ x_mm = 0, y_mm = 0, diameter_mm = 100 }]."
    )
