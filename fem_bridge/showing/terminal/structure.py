"""A hull's structure on the terminal: its spans, its compartments and its mass."""

from collections.abc import Iterator

from rich.console import Console
from rich.text import Text

from analytic.figures import decimals
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.results import Document, compartments_of, masses_of
from fem_bridge.document.structure import MassRecord
from fem_bridge.showing.grillages import rest_in_brief, sides_of, worst_pattern
from fem_bridge.showing.structure import (
    CompartmentRow,
    compartment_assumptions,
    compartment_rows,
    mass_scope,
    span_shortlist,
)
from fem_bridge.showing.terminal.columns import (
    error_cell,
    factor_cell,
    method_columns,
    outcome_columns,
    size_cell,
    verdict_cell,
)
from fem_bridge.showing.terminal.grid import GridColumn, print_grid
from fem_bridge.showing.terminal.notes import Note, gathered, listed


def print_spans(screen: Console, document: Document) -> None:
    shown, rest = span_shortlist(document)
    if not shown:
        return
    margin, verdict, *others = outcome_columns(document)
    pattern: GridColumn[StiffenerRecord] = GridColumn(
        "Worst under", lambda span: worst_pattern(span) or "", need=2
    )
    columns: list[GridColumn[StiffenerRecord]] = [
        GridColumn("Span", lambda span: span.name),
        GridColumn("Profile", lambda span: span.hull.profile, need=3),
        GridColumn("l x s mm", lambda span: size_cell(sides_of(span)), right=True, need=5),
        GridColumn("kPa", lambda span: decimals(span.pressure_kpa), right=True, need=6),
        *method_columns(document, ("enhanced", "fem")),
        margin,
        verdict,
        *([pattern] if any(map(worst_pattern, shown)) else []),
        *others,
    ]
    print_grid(screen, columns, shown)
    if rest:
        told = "Each member's worst span is listed, and all that do not pass."
        screen.print(f"{told} {rest_in_brief(rest)} --panel NAME prints them.", style="dim")


def print_compartments(screen: Console, document: Document) -> None:
    if not (rows := compartment_rows(document)):
        return
    solve: list[GridColumn[CompartmentRow]] = [
        GridColumn("Unknowns", _unknowns, right=True, need=6),
        GridColumn("Buckles at", lambda r: factor_cell(r.record.buckling_factor), True, need=7),
        GridColumn("Error", lambda row: error_cell(row.record), right=True, need=5),
    ]
    columns: list[GridColumn[CompartmentRow]] = [
        GridColumn("Compartment", lambda row: row.record.name),
        GridColumn("x m", lambda row: " to ".join(decimals(x, 2) for x in row.record.x_m), need=4),
        GridColumn("Panels", lambda row: str(len(row.record.panels)), right=True, need=3),
        GridColumn("Spans", lambda row: str(len(row.record.stiffeners)), right=True, need=3),
        *(solve if document.analysis.fem else ()),
        GridColumn("Worst", lambda row: row.worst.record.name),
        GridColumn("Factor", lambda row: factor_cell(row.worst.record.compliance_factor), True),
        GridColumn("Verdict", lambda row: verdict_cell(row.worst.record.verdict)),
    ]
    print_grid(screen, columns, rows)


def _unknowns(row: CompartmentRow) -> Text:
    return Text(str(row.record.dofs)) if row.record.solved else Text("not solved", "yellow")


def compartment_notes(document: Document) -> Iterator[Note]:
    """Why each is not solved though FEM is on, and what those that are take for granted."""
    if document.analysis.fem:
        yield from gathered((c.name, c.reason) for c in compartments_of(document) if c.reason)
    yield from ((listed(names), text) for text, names in compartment_assumptions(document).items())


def print_mass(screen: Console, document: Document) -> None:
    def place(axis: str) -> GridColumn[MassRecord]:
        return GridColumn(f"{axis} m", lambda row: decimals(row[f"{axis}_m"], 3), right=True)

    if rows := masses_of(document):
        columns: list[GridColumn[MassRecord]] = [
            GridColumn("Structural mass", lambda row: row.group),
            GridColumn("kg", lambda row: decimals(row.mass_kg), right=True),
            *map(place, "xyz"),
        ]
        print_grid(screen, columns, rows)
        screen.print(mass_scope(document), style="dim")
