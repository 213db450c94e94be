"""Grillages on the terminal: a row for each, then its bays and spans, and the notes on them."""

from collections.abc import Iterable, Iterator

from rich.console import Console

from analytic.figures import decimals, significant
from fem_bridge.document.checks import CheckRecord
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.results import Document, grillages_of
from fem_bridge.faults import printable
from fem_bridge.showing.grillages import (
    AnyPart,
    Part,
    joint_readings,
    part_title,
    parts_of,
    rest_in_brief,
    shortlist,
    sides_of,
    worst_bay_and_span,
    worst_first,
    worst_pattern,
)
from fem_bridge.showing.terminal.columns import (
    error_cell,
    factor_cell,
    method_columns,
    outcome_columns,
    size_cell,
)
from fem_bridge.showing.terminal.grid import GridColumn, print_grid
from fem_bridge.showing.terminal.notes import EXPLAINED_ELSEWHERE, Note, gathered, listed

_SIZE_KEY = "A span's size is its length by the rule, and its spacing."
_BUCKLING_KEY = ' "Buckles at" is a multiple of the design load.'


def print_grillages(screen: Console, document: Document, in_detail: bool) -> None:
    grillages = grillages_of(document)
    print_grid(screen, _grillage_columns(document), grillages)
    for grillage in grillages:
        shown, rest = (parts_of(grillage), []) if in_detail else shortlist(grillage)
        print_grid(screen, _part_columns(document, grillage), shown)
        if rest:
            screen.print(f"{rest_in_brief(rest)} --panel NAME prints them all.", style="dim")
        if in_detail:
            print_joints(screen, grillage.spans)
    screen.print(_SIZE_KEY + _BUCKLING_KEY * document.analysis.fem, style="dim")


def _where(grillage: GrillageRecord) -> str:
    if not grillage.governing:
        return ""
    return next(part_title(p) for p in parts_of(grillage) if p.name == grillage.governing_part)


def _grillage_columns(document: Document) -> list[GridColumn[GrillageRecord]]:
    solve: list[GridColumn[GrillageRecord]] = [
        GridColumn("Buckles at", lambda g: factor_cell(g.buckling_factor), right=True, need=6),
        GridColumn("Error", error_cell, right=True, need=6),
    ]
    margin, verdict, *others = outcome_columns(document)
    return [
        GridColumn("Grillage", lambda g: g.name),
        GridColumn("Laminate", lambda g: g.laminate, need=2),
        GridColumn("b x l mm", lambda g: size_cell((g.b_mm, g.l_mm)), right=True, need=3),
        GridColumn("kPa", lambda g: decimals(g.pressure_kpa), right=True, need=3),
        *(solve if document.analysis.fem else ()),
        margin,
        verdict,
        GridColumn("Where", _where, need=7),
        *others,
    ]


def _part_columns(document: Document, grillage: GrillageRecord) -> list[GridColumn[Part]]:
    pattern: GridColumn[Part] = GridColumn("Worst under", lambda p: worst_pattern(p) or "", need=5)
    margin, verdict, governed_by = outcome_columns(document, has_twins=False)
    return [
        GridColumn(printable(f"In {grillage.name}"), part_title),
        GridColumn("Size mm", lambda part: size_cell(sides_of(part)), right=True, need=3),
        GridColumn("kPa", lambda part: decimals(part.pressure_kpa), right=True, need=4),
        *method_columns(document),
        margin,
        verdict,
        *([pattern] if grillage.dofs else []),
        governed_by,
    ]


def print_joints(screen: Console, spans: Iterable[AnyPart]) -> None:
    if rows := [(span.name, check) for span in spans for check in joint_readings(span)]:
        columns: list[GridColumn[tuple[str, CheckRecord]]] = [
            GridColumn("Sandwich over", lambda row: row[0]),
            GridColumn("Reading (advice)", lambda row: row[1].name),
            GridColumn("MPa", lambda row: significant(row[1].demand), right=True),
            GridColumn("Design MPa", lambda row: significant(row[1].capacity), right=True),
            GridColumn("Factor", lambda row: factor_cell(row[1].compliance_factor), right=True),
        ]
        print_grid(screen, columns, rows)


def _said_of_parts(grillage: GrillageRecord, notes: Iterable[Note]) -> Iterator[Note]:
    return ((f"{grillage.name}: {names}", text) for names, text in gathered(notes))


def all_reasons(grillage: GrillageRecord) -> Iterator[Note]:
    """A grillage's own list stops at those of its worst parts."""
    parts = worst_first(grillage, parts_of(grillage))
    return _said_of_parts(grillage, ((p.name, text) for p in parts for text in p.reasons))


def required_explanations(grillage: GrillageRecord, in_detail: bool) -> Iterator[Note]:
    parts = [part for part in parts_of(grillage) if part.comparison.explanation_required]
    if in_detail:
        yield from _said_of_parts(grillage, ((p.name, p.comparison.explanation) for p in parts))
    elif parts:
        yield f"{grillage.name}: {listed([part.name for part in parts])}", EXPLAINED_ELSEWHERE


def other_explanations(grillage: GrillageRecord) -> Iterator[Note]:
    """Of its worst bay and span, unless they are among those that are required."""
    for part in worst_bay_and_span(grillage):
        if part.comparison.causes and not part.comparison.explanation_required:
            yield f"{grillage.name}: {part.name}", part.comparison.explanation
