"""A grillage's assessment as its record in the result document."""

import math
from collections.abc import Iterator, Sequence

from fem_bridge.building.grillages import Grillage
from fem_bridge.document.checks import Verdict, rule_records
from fem_bridge.document.grillages import (
    BayMethods,
    BayRecord,
    GrillageRecord,
    PartRecord,
    SpanRecord,
)
from fem_bridge.document.methods import (
    MethodRecord,
    RefinementRecord,
    StationRecord,
)
from fem_bridge.document.parts import (
    BucklingRecord,
)
from fem_bridge.document.record import Table, amended, recorded
from fem_bridge.faults import abridged
from fem_bridge.judging.part_records import (
    RUN_THROUGH,
    TABS,
    fem_record,
    part_record,
    span_findings,
)
from validation.grillage.case import BayCase, GrillageCase, SpanCase
from validation.grillage.results import GrillageAssessment, PartAssessment

_MOST_REASONS = 6


def grillage_record(grillage: Grillage, assessment: GrillageAssessment) -> GrillageRecord:
    case, solved, count = grillage.case, assessment.solved, len(grillage.case.bays)
    bays = [_bay(*pair) for pair in zip(case.bays, assessment.parts[:count], strict=True)]
    spans = [_span(case, *pair) for pair in zip(case.spans, assessment.parts[count:], strict=True)]
    parts: list[PartRecord] = [*bays, *spans]
    ranked = sorted(parts, key=_severity)
    least = min(parts, key=_margin)
    mode = assessment.buckling
    warnings = (*grillage.warnings, *_assumptions(case), *(x for p in parts for x in p.warnings))
    return GrillageRecord(
        name=case.name,
        verdict=ranked[0].verdict,
        reasons=tuple(_reasons(ranked)),
        method=least.method,
        compliance_factor=least.compliance_factor,
        governing=least.governing and amended(least.governing, location=_within(least)),
        governing_part=least.name,
        pressure_kpa=max(case.patterns[0].pressures_kpa),
        pressure=None,
        **grillage.description,
        dofs=solved.history[-1].dofs if solved else None,
        error_estimate=solved.error_estimate if solved else None,
        tolerance=solved.tolerance if solved else None,
        converged=solved.converged if solved else None,
        equilibrium_error=assessment.equilibrium_error,
        max_deflection_mm=solved.fine.max_deflection if solved else None,
        buckling_factor=mode.value if mode else None,
        buckling=BucklingRecord(
            kind=mode.kind,
            pattern=case.patterns[mode.pattern].name,
            parts=tuple(parts[number].name for number in sorted(mode.parts)),
        )
        if mode
        else None,
        compression=assessment.treatment,
        refinements=tuple(
            recorded(RefinementRecord, x) for x in (solved.history if solved else ())
        ),
        bays=tuple(bays),
        spans=tuple(spans),
        warnings=tuple(dict.fromkeys(warnings)),
        unconfirmed_rules=rule_records(rule for part in assessment.parts for rule in part.rules),
        stem=None,
        field=None,
    )


def _margin(part: PartRecord) -> tuple[float, float]:
    """Parts that share a limit of the whole grillage are told apart by their own margins."""
    own = part["methods"][part.method].compliance_factor
    shown = (
        (math.inf if part.governing else 0.0)
        if part.compliance_factor is None
        else part.compliance_factor
    )
    return round(shown, 6), round(own or math.inf, 6)


def _severity(part: PartRecord) -> tuple[int, tuple[float, float]]:
    order: tuple[Verdict, ...] = ("fail", "review", "pass")
    return order.index(part.verdict), _margin(part)


def _within(part: PartRecord) -> str:
    kind = "bay" if isinstance(part, BayRecord) else "span"
    where = part.governing.location if part.governing else ""
    return ", ".join(filter(None, (f"{kind} {part.name}", where)))


def _reasons(ranked: Sequence[PartRecord]) -> Iterator[str]:
    """Each once, with the parts of which it is said. The worst parts' come first."""
    told: dict[str, list[str]] = {}
    for part in ranked:
        for reason in part.reasons:
            told.setdefault(reason, []).append(part.name)
    own = {reason: names for reason, names in told.items() if len(names) < len(ranked)}
    for reason, names in list(own.items())[:_MOST_REASONS]:
        yield f"{abridged(names, 3)}: {reason}"
    if rest := dict.fromkeys(n for names in list(own.values())[_MOST_REASONS:] for n in names):
        yield f"{abridged(list(rest), 6)}: the report gives their further reasons."
    yield from (reason for reason in told if reason not in own)


def _assumptions(case: GrillageCase) -> Iterator[str]:
    structure = case.structure
    if len({girder.along for girder in structure.girders}) > 1:
        yield RUN_THROUGH
    if any(shell.tabbed and shell.profile.webs == 1 for shell in structure.shells):
        yield TABS


def _bay(each: BayCase, found: PartAssessment) -> BayRecord:
    bay, stations = each.bay, found.fem.stations if found.fem else {}
    closed = {name: recorded(MethodRecord, x) for name, x in found.methods.items() if name != "fem"}
    return BayRecord(
        **part_record(bay.name, each.pressure, found),
        x_mm=bay.box[0],
        y_mm=bay.box[1],
        b_mm=bay.sides[0],
        l_mm=bay.sides[1],
        methods=BayMethods(**closed, fem=fem_record(found)),
        stations=Table({name: recorded(StationRecord, at) for name, at in stations.items()}),
    )


def _span(case: GrillageCase, each: SpanCase, found: PartAssessment) -> SpanRecord:
    span = each.span
    return SpanRecord(
        **part_record(span.name, each.pressure, found),
        stiffener=case.structure.girders[span.girder].name,
        from_mm=span.ends[0],
        to_mm=span.ends[1],
        span_mm=each.stiffener.span_mm,
        spacing_mm=each.stiffener.spacing_mm,
        **span_findings(found),
    )
