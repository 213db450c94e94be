"""A stiffener's checks and, if it fails, the span at which it would pass."""

from analytic.pressures import StiffenerArea
from analytic.stiffeners import StiffenerResult, check_stiffener
from analytic.stiffeners.forces import assumptions
from analytic.stiffeners.sizing import passing_span
from fem_bridge.building.plausibility import is_odd_span
from fem_bridge.building.stiffeners import StiffenerCase
from fem_bridge.document.members import SectionPart, SpanAdvice, StiffenerRecord
from fem_bridge.judging.closed_form import judged


def judge_stiffener(case: StiffenerCase) -> StiffenerRecord:
    result = check_stiffener(case.stiffener, case.basis, case.pressure.pressure_kpa)
    found = judged(case.description.name, [result], case.pressure, case.doubts)
    return StiffenerRecord(
        **{**case.description, **found},
        sizing=_advice(case) if (result.compliance_factor or 0) < 1 else None,
        mass_kg_m=result.mass_kg_m,
        section=section_parts(result),
        assumptions=assumptions(case.stiffener),
    )


def section_parts(result: StiffenerResult) -> tuple[SectionPart, ...]:
    return tuple(SectionPart(part=part, outline_mm=corners) for part, corners in result.outlines)


def _advice(case: StiffenerCase) -> SpanAdvice:
    spacing_mm = case.stiffener.spacing_mm

    def pressure_at(span_mm: float) -> float:
        return case.loading.on(StiffenerArea(span_mm, spacing_mm)).pressure_kpa

    span = passing_span(case.stiffener, case.basis, pressure_at)
    cure = f"It passes at a span of {span:g} mm." if span else "No shorter span passes."
    if span and is_odd_span(span, spacing_mm):
        cure += f' That is unusually short, so type it with its unit: "{span:g} mm".'
    return SpanAdvice(span_mm=span, summary=cure)
