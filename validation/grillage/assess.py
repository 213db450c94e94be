"""Each bay and span of a grillage by every method, with the comparison and the verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from numpy.linalg import LinAlgError

from analytic.basis import DesignBasis, Method
from analytic.checks import MethodResult, Minimum
from analytic.plating import PlatingCase, minima
from analytic.plating.case import NO_PRESSURE
from analytic.pressures import DesignPressure
from analytic.rules import ordered
from analytic.stiffeners import Stiffener, check_stiffener
from analytic.stiffeners.leaning import LEANS_ON_PLATING
from analytic.stiffeners.proportions import slenderness_checks
from meshing.errors import SolveError
from validation.assess import closed_form_results, recommendations
from validation.case import Settings, deciding_method
from validation.grillage.case import BayCase, GrillageCase
from validation.grillage.comparison import GrillageComparer, strength_alone
from validation.grillage.method5 import method5
from validation.grillage.results import GrillageAssessment, PartAssessment, PartResult
from validation.grillage.routes import Slid, by_closed_form, part_routes, with_sliding_edges
from validation.results import Comparison
from validation.verdict import Route, judge


def assess_grillage(case: GrillageCase) -> GrillageAssessment:
    """A solve that breaks down leaves FEM without a result, and never raises."""
    if not case.settings.fem:
        return assess_grillage_without_fem(case, "FEM is switched off.")
    try:
        fem = method5(case)
    except (SolveError, LinAlgError) as error:
        return assess_grillage_without_fem(case, f"The solve broke down: {error}.")
    closed_forms = [_closed_form(case, part) for part in range(len(case.parts))]
    compare, parts, slid = GrillageComparer(fem.solved.fine), [], _slid(case, closed_forms)
    for part, (result, methods) in enumerate(zip(fem.parts, closed_forms, strict=True)):
        comparison = compare(part, methods["enhanced"], methods.get("developed"), result)
        parts.append(_concluded(case, part, {**methods, "fem": result}, comparison, slid[part]))
    return GrillageAssessment(
        tuple(parts), fem.solved, fem.buckling, fem.equilibrium_error, fem.treatment
    )


def _slid(
    case: GrillageCase, closed_forms: Sequence[Mapping[Method, MethodResult]]
) -> Sequence[Slid | None]:
    """For each part."""
    if not (freed := with_sliding_edges(case)):
        return [None] * len(case.parts)
    try:
        fem = method5(freed)
    except (SolveError, LinAlgError):
        return [Slid(None, 0.0)] * len(case.parts)
    method = deciding_method(case.bays[0].plating, Settings(fem=False))
    other = by_closed_form(case, [each.get(method, each["enhanced"]) for each in closed_forms])
    return [Slid(result, fem.collapse_multiplier, fem.doubts, other) for result in fem.parts]


def assess_grillage_without_fem(case: GrillageCase, reason: str) -> GrillageAssessment:
    none = MethodResult.not_applicable(reason)
    return GrillageAssessment(
        tuple(
            _concluded(case, part, {**_closed_form(case, part), "fem": none}, Comparison())
            for part in range(len(case.parts))
        )
    )


def _closed_form(case: GrillageCase, part: int) -> dict[Method, MethodResult]:
    each = case.parts[part]
    if isinstance(each, BayCase):
        return closed_form_results(each.plating)
    beneath = (each.beneath,) if each.beneath else ()
    return {
        "enhanced": beam_result(each.stiffener, beneath, case.basis, each.pressure.pressure_kpa)
    }


def beam_result(
    stiffener: Stiffener, beneath: Sequence[PlatingCase], basis: DesignBasis, kpa: float
) -> MethodResult:
    """A span's closed form, with that of the plating under it."""
    if not kpa:
        return MethodResult.not_applicable(NO_PRESSURE.replace("panel", "span"))
    beam = strength_alone(check_stiffener(stiffener, basis, kpa))
    for plating in beneath:
        strip = closed_form_results(plating)[deciding_method(plating, Settings(fem=False))]
        checks = (
            replace(c, location=f"plating under it, {c.location}".rstrip(", "))
            for c in strip.checks
        )
        rules = ordered((*beam.rules, *strip.rules))
        beam = replace(beam, checks=(*beam.checks, *checks), rules=rules)
    return beam


def beam_terms(
    stiffener: Stiffener, basis: DesignBasis, settings: Settings
) -> tuple[tuple[Minimum, ...], Method]:
    """A span's minima, and the method that decides it."""
    proportions = slenderness_checks(stiffener.profile, basis.edition)
    least = tuple(Minimum(check, binding=True) for check in proportions)
    return least, "fem" if basis.edition == 2019 and settings.fem else "enhanced"


def _concluded(
    case: GrillageCase,
    part: int,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
    slid: Slid | None = None,
) -> PartAssessment:
    each = case.parts[part]
    if isinstance(each, BayCase):
        least, method = minima(each.plating), deciding_method(each.plating, case.settings)
    else:
        least, method = beam_terms(each.stiffener, case.basis, case.settings)
    routes = part_routes(case, part, method, methods, comparison, slid)
    doubts = (*case.doubts, *each.pressure.doubts)
    found = part_assessment(routes, method, methods, least, comparison, each.pressure, doubts)
    rules = ordered((*found.rules, *case.rules))
    return replace(found, sliding=slid.result if slid else None, rules=rules)


def part_assessment(
    routes: Sequence[Route],
    method: Method,
    methods: Mapping[Method, MethodResult],
    least: tuple[Minimum, ...],
    comparison: Comparison,
    pressure: DesignPressure,
    doubts: Sequence[str],
) -> PartAssessment:
    found = judge(routes, least)
    # FEM has the plating beside an L, of which the closed form can only warn.
    is_covered = isinstance(methods["fem"], PartResult)
    told = (text for result in methods.values() for text in result.warnings)
    warnings = [text for text in told if not (is_covered and text.startswith(LEANS_ON_PLATING))]
    warnings += (*recommendations(least), *pressure.cautions(found.compliance_factor))
    rules = [rule for result in methods.values() for rule in result.rules]
    rules += (*pressure.rules, *(rule for minimum in least for rule in minimum.rules))
    return PartAssessment(
        judgement=replace(found, reasons=tuple(dict.fromkeys((*found.reasons, *doubts)))),
        deciding_method=method,
        methods=methods,
        minima=least,
        comparison=comparison,
        sliding=None,
        warnings=tuple(dict.fromkeys((*pressure.warnings, *warnings))),
        rules=ordered(rules),
    )
