"""A result document on the terminal: the tables, then what to do about them, then the verdict."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from rich.console import Console
from rich.text import Text

from analytic.figures import decimals, factor
from fem_bridge.document.checks import JudgedMember, OtherEditionMember, Verdict
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.methods import by_method
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.results import Document, judged_lists, judged_members
from fem_bridge.faults import printable
from fem_bridge.showing.members import sizing_summary
from fem_bridge.showing.scope import in_brief, stiffener_assumptions, unchecked
from fem_bridge.showing.terminal import console
from fem_bridge.showing.terminal.grid import GridColumn, print_grid
from fem_bridge.showing.terminal.notes import Note, gathered, listed, print_notes
from fem_bridge.showing.terminal.opinions import print_cross_checks, print_rs, print_second_opinions

Outcome = JudgedMember | OtherEditionMember
_STYLES: dict[Verdict, str] = {"pass": "green", "review": "bold yellow", "fail": "bold red"}
_METHODS = {"simplified": "Simpl.", "enhanced": "Enh.", "developed": "Dev.", "fem": "FEM"}
_KEY = (
    "Factors are capacity over demand, and must reach 1. * decides. Factor is the margin that the "
    "verdict rests on."
)


def print_results(document: Document, folder: Path | None = None) -> None:
    screen, panels, members = console.out(), document.panels, judged_members(document)
    screen.print(Text(printable(_heading(document)), "bold"))
    if panels:
        print_grid(screen, _panel_columns(document), panels)
        screen.print(_KEY, style="dim")
    for key, records in judged_lists(document).items():
        if key != "panels":
            print_grid(screen, _member_columns(key, document), records)
    print_notes(screen, "Natural stiffeners", _natural(document))
    print_rs(screen, document.rs)
    if len(panels) == 1 or not document.whole_project:
        print_second_opinions(screen, panels)
    print_cross_checks(screen, panels)
    print_notes(screen, "To mend or review", _findings((each.name, each) for each in members))
    if other := document.other_edition:
        twins = ((each.name, each.other_edition) for each in members if "other_edition" in each)
        print_notes(screen, f"Under {other.edition}, which decides nothing", _findings(twins))
    # Only 2019 has Method 5, and so only it asks.
    title = "Explanations" + (" that the standard asks for" if document.edition == 2019 else "")
    print_notes(screen, title, _explanations(panels))
    print_notes(screen, "Strength to spare", _surplus(panels))
    print_notes(screen, "Warnings", _warnings(document, members))
    print_notes(screen, "Assumed of the stiffeners", gathered(stiffener_assumptions(document)))
    if document.whole_project:
        print_notes(screen, "Not checked", (("", text) for text in unchecked(document)))
    _print_summary(screen, document, members, folder)


def _heading(document: Document) -> str:
    name = (document.craft.name if document.craft else "") or document.input.file
    return ", ".join(filter(None, (name, f"ISO 12215-5:{document.edition}")))


def _factor(value: float | None, decides: bool = False) -> Text:
    style = "dim" if value is None else "red" if value < 1 else ""
    shown = "-" if value is None else factor(value)
    return Text(shown + ("*" if decides else " "), style)


def _margin(member: JudgedMember) -> Text:
    return Text.assemble(_factor(member.compliance_factor), style="bold")


def _verdict(verdict: Verdict) -> Text:
    return Text(verdict, _STYLES[verdict])


def _governed_by(member: Outcome) -> str:
    if not (check := member.governing):
        return ""
    # A panel's place is in its picture; a stiffener's ply means nothing without its part.
    place = check.location if isinstance(member, StiffenerRecord) else ""
    return ", ".join(filter(None, (check.name, place, f"ply {check.ply}" if check.ply else "")))


def _method_column(method: str) -> GridColumn[PanelRecord]:
    def cell(panel: PanelRecord) -> Text:
        return _factor(by_method(panel.methods)[method].compliance_factor, panel.method == method)

    return GridColumn(_METHODS[method], cell, right=True)


def _panel_columns(document: Document) -> list[GridColumn[PanelRecord]]:
    def size(panel: PanelRecord) -> str:
        return f"{panel.geometry.b_mm:.0f} x {panel.geometry.l_mm:.0f}"

    return [
        GridColumn("Panel", lambda panel: panel.name),
        GridColumn("Laminate", lambda panel: panel.laminate, need=2),
        GridColumn("b x l mm", size, right=True, need=3),
        GridColumn("t mm", lambda panel: decimals(panel.thickness_mm), right=True, need=1),
        GridColumn("kPa", lambda panel: decimals(panel.pressure_kpa), right=True, need=5),
        *(_method_column(each) for each in _METHODS if each != "fem" or document.analysis.fem),
        *_outcome_columns(document),
    ]


def _member_columns(key: str, document: Document) -> list[GridColumn[JudgedMember]]:
    return [
        GridColumn(key.removesuffix("s").capitalize(), lambda member: member.name),
        GridColumn("kPa", lambda member: decimals(member.pressure_kpa), right=True),
        *_outcome_columns(document),
    ]


def _outcome_columns(document: Document) -> list[GridColumn[JudgedMember]]:
    other = document.other_edition
    own: list[GridColumn[JudgedMember]] = [
        GridColumn("Factor", _margin, right=True),
        GridColumn(str(document.edition) if other else "Verdict", lambda m: _verdict(m.verdict)),
    ]
    if not other:
        return [*own, GridColumn("Governed by", _governed_by, need=4)]

    def of_twin(
        cell: Callable[[OtherEditionMember], str | Text],
    ) -> Callable[[JudgedMember], str | Text]:
        return lambda member: cell(member.other_edition) if "other_edition" in member else "-"

    year = other.edition
    return [
        *own,
        GridColumn(f"{year} kPa", of_twin(lambda t: decimals(t.pressure_kpa)), right=True, need=5),
        GridColumn(f"{year} factor", of_twin(lambda t: _factor(t.compliance_factor)), right=True),
        GridColumn(str(year), of_twin(lambda twin: _verdict(twin.verdict))),
    ]


def _natural(document: Document) -> Iterator[Note]:
    for each in document.natural_stiffeners:
        outcome = "counts" if each.qualifies else "does not count"
        yield each.name, f"{outcome} as a support. {each.reason}"


def _findings(members: Iterable[tuple[str, Outcome]]) -> Iterator[Note]:
    def sentences(member: Outcome) -> str:
        reasons = member.reasons or [f"{_governed_by(member)} governs."]
        return " ".join((*reasons, sizing_summary(member) or "")).strip()

    return gathered((name, sentences(each)) for name, each in members if each.verdict != "pass")


def _explanations(panels: Sequence[PanelRecord]) -> Iterator[Note]:
    if names := [panel.name for panel in panels if panel.comparison.explanation_required]:
        if len(panels) == 1:
            yield names[0], panels[0].comparison.explanation
        else:
            yield (
                listed(names),
                "FEM is considerably kinder than the closed form. The computed explanation is in "
                "the report; --panel NAME prints it here.",
            )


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
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in _STYLES if counts[verdict])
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
        screen.print(f"Laminate mass of these panels: {mass:.1f} kg.")
    if folder:
        report = folder / "report.html"
        written = f"Report: {report}" if report.is_file() else f"Results: {folder}"
        screen.print(printable(written), soft_wrap=True)
    if other := document.other_edition:
        screen.print(Text.assemble(f"Under {other.edition}: ", _verdict(other.verdict), "."))
    verdict = _verdict(document.verdict)
    line = Text.assemble("Verdict: ", verdict, f" ({tally or 'nothing to judge'}).{scope}")
    screen.print(line, soft_wrap=True)
