"""The cells and columns that the terminal's tables of members share."""

import re
from collections.abc import Callable, Iterable

from rich.text import Text

from analytic.figures import decimals, factor, percent
from fem_bridge.document.checks import JudgedMember, OtherEditionMember, Verdict
from fem_bridge.document.grillages import GrillageRecord
from fem_bridge.document.members import StiffenerRecord
from fem_bridge.document.results import Document
from fem_bridge.document.structure import CompartmentRecord
from fem_bridge.showing.members import methods_of
from fem_bridge.showing.terminal.grid import GridColumn

Outcome = JudgedMember | OtherEditionMember
STYLES: dict[Verdict, str] = {"pass": "green", "review": "bold yellow", "fail": "bold red"}
_METHODS = {"simplified": "Simpl.", "enhanced": "Enh.", "developed": "Dev.", "fem": "FEM"}


def factor_cell(value: float | None, decides: bool = False) -> Text:
    style = "dim" if value is None else "red" if value < 1 else ""
    shown = "-" if value is None else factor(value)
    return Text(shown + ("*" if decides else " "), style)


def size_cell(sides: tuple[float, float]) -> str:
    return f"{sides[0]:.0f} x {sides[1]:.0f}"


def error_cell(solved: GrillageRecord | CompartmentRecord) -> Text:
    if solved.error_estimate is None:
        return Text("-", "dim")
    return Text(percent(solved.error_estimate), "" if solved.converged else "red")


def _margin(member: JudgedMember) -> Text:
    return Text.assemble(factor_cell(member.compliance_factor), style="bold")


def verdict_cell(verdict: Verdict) -> Text:
    return Text(verdict, STYLES[verdict])


def governed_by(member: Outcome) -> str:
    if not (check := member.governing):
        return ""
    # A panel's place is in its picture; a stiffener's ply means nothing without its part.
    place = check.location if isinstance(member, StiffenerRecord) else ""
    if "hull" in member:  # A span's table has no room for more than the part.
        place = re.split(r",| in |\bat \(", place)[0]
    return ", ".join(filter(None, (check.name, place, f"ply {check.ply}" if check.ply else "")))


def method_columns(
    document: Document, methods: Iterable[str] = _METHODS
) -> list[GridColumn[JudgedMember]]:
    def column(method: str) -> GridColumn[JudgedMember]:
        def cell(member: JudgedMember) -> str | Text:
            if (result := methods_of(member).get(method)) is None:
                return ""
            return factor_cell(result.compliance_factor, member["method"] == method)

        return GridColumn(_METHODS[method], cell, right=True)

    return [column(each) for each in methods if each != "fem" or document.analysis.fem]


def outcome_columns(document: Document, has_twins: bool = True) -> list[GridColumn[JudgedMember]]:
    """Without `has_twins`, the rows hold nothing of the other edition."""
    other = document.other_edition
    heading = str(document.edition) if other else "Verdict"
    own: list[GridColumn[JudgedMember]] = [
        GridColumn("Factor", _margin, right=True),
        GridColumn(heading, lambda member: verdict_cell(member.verdict)),
    ]
    if not (other and has_twins):
        return [*own, GridColumn("Governed by", governed_by, need=4)]

    def of_twin(
        cell: Callable[[OtherEditionMember], str | Text],
    ) -> Callable[[JudgedMember], str | Text]:
        return lambda member: cell(member.other_edition) if "other_edition" in member else "-"

    year, twin_factor = other.edition, of_twin(lambda twin: factor_cell(twin.compliance_factor))
    return [
        *own,
        GridColumn(f"{year} kPa", of_twin(lambda t: decimals(t.pressure_kpa)), right=True, need=5),
        GridColumn(f"{year} factor", twin_factor, right=True),
        GridColumn(str(year), of_twin(lambda twin: verdict_cell(twin.verdict))),
    ]
