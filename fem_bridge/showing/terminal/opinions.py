"""The figures that decide nothing: RS formulas, second opinions and cross-checks."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from rich.console import Console

from analytic.figures import significant
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import RsFormulaRecord, RsValue
from fem_bridge.document.panels import CrossCheckRow, PanelRecord, SecondOpinion
from fem_bridge.showing.terminal.grid import GridColumn, print_grid
from fem_bridge.showing.terminal.notes import gathered, print_notes

Row = TypeVar("Row", SecondOpinion, CrossCheckRow)


def print_rs(screen: Console, formulas: Sequence[RsFormulaRecord]) -> None:
    if rows := [(formula.name, output) for formula in formulas for output in formula.outputs]:
        columns: list[GridColumn[tuple[str, RsValue]]] = [
            GridColumn("RS formula (decides nothing)", lambda row: row[0]),
            GridColumn("Quantity", lambda row: row[1].name),
            GridColumn("Value", lambda row: significant(row[1].value), right=True),
            GridColumn("Unit", lambda row: row[1].unit),
        ]
        print_grid(screen, columns, rows)
    notes = ((formula.name, formula.note) for formula in formulas if formula.note)
    print_notes(screen, "On the RS formulas", gathered(notes))


def print_second_opinions(screen: Console, panels: Sequence[PanelRecord]) -> None:
    if rows := [(panel.name, row) for panel in panels for row in panel.rs]:
        columns: list[GridColumn[tuple[str, SecondOpinion]]] = _side_by_side(
            "Second opinion", ("FEM", "RS (decides nothing)"), lambda row: (row.fem, row.rs)
        )
        print_grid(screen, [*columns, GridColumn("Clause", lambda r: r[1].clause, need=1)], rows)
        notes = dict.fromkeys(("", row.note) for _, row in rows if row.note)
        print_notes(screen, "On the RS figures", notes)


def print_cross_checks(screen: Console, members: Sequence[PanelRecord | GrillageRecord]) -> None:
    checked = {each.name: each.cross_check for each in members if "cross_check" in each}
    if rows := [(name, row) for name, check in checked.items() for row in check.rows]:
        sources = "fem-bridge", next(iter(checked.values())).solver
        columns: list[GridColumn[tuple[str, CrossCheckRow]]] = _side_by_side(
            "Cross-check", sources, lambda row: (row.ours, row.theirs)
        )
        print_grid(screen, columns, rows)
    notes = ((name, check.note) for name, check in checked.items() if check.note)
    print_notes(screen, "On the cross-check", gathered(notes))


def _side_by_side(
    title: str, sources: tuple[str, str], values: Callable[[Row], tuple[float | None, float | None]]
) -> list[GridColumn[tuple[str, Row]]]:
    """For rows that each hold one quantity of one member, as two sources have it."""
    return [
        GridColumn(title, lambda row: row[0]),
        GridColumn("Quantity", lambda row: row[1].quantity),
        GridColumn("Unit", lambda row: row[1].unit),
        GridColumn(sources[0], lambda row: significant(values(row[1])[0]), right=True),
        GridColumn(sources[1], lambda row: significant(values(row[1])[1]), right=True),
        GridColumn("Ratio", lambda row: significant(row[1].ratio), right=True),
    ]
