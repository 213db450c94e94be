"""A result document on the terminal: the tables, then what to do about them, then the verdict."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rich.console import Console
from rich.text import Text

from analytic.figures import decimals
from fem_bridge.document.checks import JudgedMember
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import Document, grillages_of, judged_lists, judged_members
from fem_bridge.faults import printable
from fem_bridge.showing.members import sizing_summary
from fem_bridge.showing.scope import in_brief, stiffener_assumptions, unchecked, weighed
from fem_bridge.showing.structure import hull_spans, lesser_failures
from fem_bridge.showing.terminal import console
from fem_bridge.showing.terminal.columns import (
    STYLES,
    Outcome,
    governed_by,
    method_columns,
    outcome_columns,
    verdict_cell,
)
from fem_bridge.showing.terminal.grid import GridColumn, print_grid
from fem_bridge.showing.terminal.grillages import (
    all_reasons,
    other_explanations,
    print_grillages,
    print_joints,
    required_explanations,
)
from fem_bridge.showing.terminal.notes import (
    EXPLAINED_ELSEWHERE,
    Note,
    gathered,
    listed,
    print_notes,
)
from fem_bridge.showing.terminal.opinions import print_cross_checks, print_rs, print_second_opinions
from fem_bridge.showing.terminal.structure import (
    compartment_notes,
    print_compartments,
    print_mass,
    print_spans,
)

_KEY = (
    "Factors are capacity over demand, and must reach 1. * decides. Factor is the margin that the "
    "verdict rests on."
)


def print_results(document: Document, folder: Path | None = None) -> None:
    screen, panels, members = console.out(), document.panels, judged_members(document)
    grillages, in_detail = grillages_of(document), not document.whole_project
    spans = hull_spans(document)
    screen.print(Text(printable(_heading(document)), "bold"))
    if panels:
        print_grid(screen, _panel_columns(document), panels)
    if grillages:
        print_grillages(screen, document, in_detail)
    print_spans(screen, document)
    if panels or grillages or spans:
        screen.print(_KEY, style="dim")
    if in_detail:
        print_joints(screen, spans)
    for key, records in judged_lists(document).items():
        if closed_form := [
            each for each in records if key != "grillages" and "methods" not in each
        ]:
            print_grid(screen, _member_columns(key, document), closed_form)
    print_compartments(screen, document)
    if document.whole_project:
        print_mass(screen, document)
    print_notes(screen, "Natural stiffeners", _natural(document))
    print_rs(screen, document.rs)
    if len(panels) == 1 or in_detail:
        print_second_opinions(screen, panels)
    print_cross_checks(screen, (*panels, *grillages))
    print_notes(screen, "To mend or review", _to_mend(document, in_detail))
    if other := document.other_edition:
        twins = ((each, each.other_edition) for each in members if "other_edition" in each)
        title = f"Under {other.edition}, which decides nothing"
        print_notes(screen, title, _findings(twins, in_detail))
    # Only 2019 has Method 5, and so only it asks.
    title = "Explanations" + (" that the standard asks for" if document.edition == 2019 else "")
    print_notes(screen, title, _explanations(document, in_detail))
    if in_detail:
        others = (note for each in grillages for note in other_explanations(each))
        print_notes(screen, "FEM beside the closed form", others)
    print_notes(screen, "Strength to spare", _surplus(panels))
    print_notes(screen, "Warnings", _warnings(document, members))
    print_notes(screen, "Assumed of the stiffeners", gathered(stiffener_assumptions(document)))
    print_notes(screen, "Of the compartments", compartment_notes(document))
    if document.whole_project:
        print_notes(screen, "Not checked", (("", text) for text in unchecked(document)))
    _print_summary(screen, document, members, folder)


def _heading(document: Document) -> str:
    name = (document.craft.name if document.craft else "") or document.input.file
    return ", ".join(filter(None, (name, f"ISO 12215-5:{document.edition}")))


def _panel_columns(document: Document) -> list[GridColumn[PanelRecord]]:
    def size(panel: PanelRecord) -> str:
        return f"{panel.geometry.b_mm:.0f} x {panel.geometry.l_mm:.0f}"

    return [
        GridColumn("Panel", lambda panel: panel.name),
        GridColumn("Laminate", lambda panel: panel.laminate, need=2),
        GridColumn("b x l mm", size, right=True, need=3),
        GridColumn("t mm", lambda panel: decimals(panel.thickness_mm), right=True, need=1),
        GridColumn("kPa", lambda panel: decimals(panel.pressure_kpa), right=True, need=5),
        *method_columns(document),
        *outcome_columns(document),
    ]


def _member_columns(key: str, document: Document) -> list[GridColumn[JudgedMember]]:
    return [
        GridColumn(key.removesuffix("s").capitalize(), lambda member: member.name),
        GridColumn("kPa", lambda member: decimals(member.pressure_kpa), right=True),
        *outcome_columns(document),
    ]


def _natural(document: Document) -> Iterator[Note]:
    for each in document.natural_stiffeners:
        outcome = "counts" if each.qualifies else "does not count"
        yield each.name, f"{outcome} as a support. {each.reason}"


def _to_mend(document: Document, in_detail: bool) -> Iterator[Note]:
    """A weak frame fails in span after span, and its worst tells why."""
    lesser = [] if in_detail else lesser_failures(document)
    members = (
        each
        for each in judged_members(document)
        if not (isinstance(each, StiffenerRecord) and each.name in lesser)
    )
    yield from _findings(((each, each) for each in members), in_detail)
    if lesser:
        yield (
            listed(lesser),
            "failing too, as lesser spans of those members. --panel NAME says why.",
        )


def _findings(members: Iterable[tuple[JudgedMember, Outcome]], in_detail: bool) -> Iterator[Note]:
    """Of each member, under the edition that the outcome beside it is for."""
    notes: list[Note] = []
    of_parts: list[Note] = []
    for member, outcome in members:
        if outcome.verdict == "pass":
            continue
        reasons = outcome.reasons or [f"{governed_by(outcome)} governs."]
        if isinstance(outcome, GrillageRecord) and in_detail:
            of_parts += all_reasons(outcome)
        elif isinstance(member, GrillageRecord):  # Each is of other parts, so each has a line.
            notes += ((member.name, reason) for reason in reasons)
        else:
            notes.append((member.name, " ".join((*reasons, sizing_summary(outcome) or "")).strip()))
    yield from (*gathered(notes), *of_parts)


def _explanations(document: Document, in_detail: bool) -> Iterator[Note]:
    compared: list[PanelRecord | StiffenerRecord] = [*document.panels, *hull_spans(document)]
    if names := [each.name for each in compared if each.comparison.explanation_required]:
        if len(compared) == 1:
            yield names[0], compared[0].comparison.explanation
        else:
            yield listed(names), EXPLAINED_ELSEWHERE
    for grillage in grillages_of(document):
        yield from required_explanations(grillage, in_detail)


def _surplus(panels: Sequence[PanelRecord]) -> Iterator[Note]:
    spare = {p.name: p.sizing.summary for p in panels if p.sizing and p.sizing.why == "surplus"}
    if len(panels) == 1:
        yield from spare.items()
    elif spare:
        yield listed(list(spare)), "a lighter panel would pass. --panel NAME prints its sizes."


def _warnings(document: Document, members: Sequence[JudgedMember]) -> Iterator[Note]:
    yield from (("", warning) for warning in document.warnings)
    yield from gathered((each.name, text) for each in members for text in each.warnings)


def _print_summary(
    screen: Console, document: Document, members: Sequence[JudgedMember], folder: Path | None
) -> None:
    counts = Counter(member.verdict for member in members)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in STYLES if counts[verdict])
    scope = f" {in_brief(document)}".rstrip()
    screen.print()
    if rules := document.unconfirmed_rules:
        screen.print(
            f"{len(rules)} of the rules used are not confirmed against the standard: see the "
            'report, or "fem-bridge rules".'
        )
    if document.drop_test and document.drop_test.open:
        screen.print(document.drop_test.reason)
    if mass := document.total_mass_kg:
        screen.print(f"Laminate mass of these {weighed(document)}: {mass:.1f} kg.")
    if folder:
        report = folder / "report.html"
        written = f"Report: {report}" if report.is_file() else f"Results: {folder}"
        screen.print(printable(written), soft_wrap=True)
    if other := document.other_edition:
        screen.print(Text.assemble(f"Under {other.edition}: ", verdict_cell(other.verdict), "."))
    verdict = verdict_cell(document.verdict)
    line = Text.assemble("Verdict: ", verdict, f" ({tally or 'nothing to judge'}).{scope}")
    screen.print(line, soft_wrap=True)
