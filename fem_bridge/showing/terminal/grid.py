"""A table that fits the terminal by leaving out its least needed columns, never by cutting text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from rich.console import Console
from rich.text import Text

from fem_bridge.faults import printable

Row = TypeVar("Row", contravariant=True)
_GAP = 2
_ALWAYS = 100
_LONGEST_ALIGNED = 40


@dataclass(frozen=True)
class GridColumn(Generic[Row]):
    heading: str
    cell: Callable[[Row], str | Text]
    right: bool = False
    need: int = _ALWAYS
    """Where there is no room for all, the column with the most comes first."""


def print_grid(screen: Console, columns: Sequence[GridColumn[Row]], rows: Sequence[Row]) -> None:
    """Laid out here because rich's own table takes seconds over thousands of rows."""
    cells = {
        column: [Text(column.heading, "bold"), *(_text(column.cell(row)) for row in rows)]
        for column in columns
    }
    widths = {column: max(cell.cell_len for cell in cells[column]) for column in columns}
    room = screen.width + _GAP
    for column in sorted(columns, key=lambda column: -column.need):
        if column.need < _ALWAYS and widths[column] + _GAP > room:
            del widths[column]
        else:
            room -= widths[column] + _GAP
    widths = {column: min(width, _LONGEST_ALIGNED) for column, width in widths.items()}
    lines = []
    for number in range(len(rows) + 1):
        line = Text()
        for column, width in widths.items():
            cell = cells[column][number]
            padding = " " * (width - cell.cell_len)
            for part in (padding, cell) if column.right else (cell, padding):
                line.append(part)
            line.append(" " * _GAP)
        line.rstrip()
        lines.append(line)
    lines.insert(
        1, Text("-" * min(sum(widths.values()) + _GAP * (len(widths) - 1), screen.width), "dim")
    )
    screen.print(Text("\n").join([Text(), *lines]), soft_wrap=True)


def _text(cell: str | Text) -> Text:
    return cell if isinstance(cell, Text) else Text(printable(cell))
