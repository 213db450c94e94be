"""The assessment of a hull's span as a stiffener's record."""

from collections.abc import Iterator

import numpy as np

from analytic.pressures import StiffenerArea
from analytic.stiffeners import StiffenerResult, check_stiffener
from analytic.stiffeners.forces import assumptions
from analytic.stiffeners.leaning import MODEL_BOTH, MODEL_IT
from analytic.stiffeners.sizing import passing_span
from fem_bridge.building.hull.framing import Compartment, FramedSpan
from fem_bridge.document.checks import CheckRecord
from fem_bridge.document.members import SpanAdvice, SpanPlace, StiffenerRecord
from fem_bridge.document.record import Table, recorded
from fem_bridge.judging.part_records import RUN_THROUGH, TABS, part_record, span_findings
from fem_bridge.judging.stiffeners import section_parts
from validation.grillage.results import PartAssessment

_LINE_POINTS = 7
_BY_FEM = "have FEM solve it with its compartment"
_RULE_SPAN = (
    "A member of similar depth crosses it, so the closed form takes the rule's span for crossing "
    "members, and not its length."
)


def span_record(
    compartment: Compartment, span: FramedSpan, found: PartAssessment
) -> StiffenerRecord:
    part, beam = part_record(span.name, span.case.pressure, found), found.methods["enhanced"]
    # A span with no pressure has no closed form, but still has a section.
    drawn = (
        beam
        if isinstance(beam, StiffenerResult)
        else check_stiffener(span.case.stiffener, compartment.case.basis, 1.0)
    )
    checks = (*beam.checks, *(least.check for least in found.minima))
    own = {**span.description, **part}
    own["warnings"] = tuple(dict.fromkeys((*span.warnings, *map(_for_a_hull, part.warnings))))
    own["reasons"] = tuple(map(_for_a_hull, part.reasons))
    return StiffenerRecord(
        **own,
        checks=tuple(recorded(CheckRecord, check) for check in checks),
        working=Table(beam.working),
        sizing=_advice(compartment, span, found),
        mass_kg_m=drawn.mass_kg_m,
        section=section_parts(drawn),
        assumptions=tuple(_assumptions(span, found)),
        hull=span_place(compartment, span),
        count=span.count,
        mass_kg=span.mass_kg,
        **span_findings(found),
    )


def _for_a_hull(text: str) -> str:
    """A typed L is sent to a grillage, but a hull's has its compartment."""
    return text.replace(MODEL_IT, _BY_FEM).replace(MODEL_BOTH, _BY_FEM)


def span_place(compartment: Compartment, span: FramedSpan) -> SpanPlace:
    few = np.unique(np.linspace(0, len(span.points) - 1, _LINE_POINTS).round().astype(int))
    return SpanPlace(
        member=span.member,
        label=span.label,
        kind=span.kind,
        profile=span.profile,
        compartment=compartment.name,
        mirrored=span.count == 2,
        length_mm=span.case.length,
        attached_width_mm=span.attached_width_mm,
        centre_mm=(span.centre.round(1) + 0.0).tolist(),
        line_mm=(span.points[few].round(1) + 0.0).tolist(),
        panels=span.panels,
    )


def _assumptions(span: FramedSpan, found: PartAssessment) -> Iterator[str]:
    stiffener = span.case.stiffener
    if found.deciding_method != "fem":
        yield assumptions(stiffener)[0]
        if span.case.shares_load:
            yield _RULE_SPAN
    if found.fem:
        yield RUN_THROUGH
        profile = stiffener.profile
        if profile.webs == 1 and profile.is_frp and profile.tab_width_mm:
            yield TABS


def _advice(compartment: Compartment, span: FramedSpan, found: PartAssessment) -> SpanAdvice | None:
    """Only where the closed form decides, and fails it as a beam."""
    worst, case = found.methods["enhanced"].governing, span.case
    if found.deciding_method == "fem" or worst is None or worst.compliance_factor >= 1:
        return None
    if worst.location.startswith("plating under it"):
        return None
    own = StiffenerArea(case.stiffener.span_mm, case.stiffener.spacing_mm)
    beside = [each.loading for each in compartment.panels.values() if each.name in span.panels]
    if not beside:
        return None

    def pressure_at(span_mm: float) -> float:
        """It rises over a shorter span by no more than it does on any of the plating beside it."""
        shorter = StiffenerArea(span_mm, own.spacing_mm)
        pairs = [(each.on(shorter).pressure_kpa, each.on(own).pressure_kpa) for each in beside]
        return case.pressure.pressure_kpa * max((new / old for new, old in pairs if old), default=1)

    spans = [passing_span(each, compartment.case.basis, pressure_at) for each in case.stiffeners]
    if not all(spans):
        return SpanAdvice(span_mm=None, summary="No shorter span passes.")
    least = min(filter(None, spans))
    return SpanAdvice(span_mm=least, summary=f"The closed form passes a span of {least:g} mm.")
