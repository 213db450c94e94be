"""Each bay and span of a grillage by every method, with the comparison and the verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from numpy.linalg import LinAlgError

from analytic.basis import Method
from analytic.checks import MethodResult, Minimum
from analytic.plating import minima
from analytic.plating.case import NO_PRESSURE
from analytic.rules import ordered
from analytic.stiffeners import check_stiffener
from analytic.stiffeners.leaning import LEANS_ON_PLATING
from analytic.stiffeners.proportions import slenderness_checks
from meshing.errors import SolveError
from validation.assess import closed_form_results, recommendations
from validation.case import Settings, deciding_method
from validation.grillage.case import BayCase, GrillageCase
from validation.grillage.comparison import Comparer, strength_alone
from validation.grillage.method5 import method5
from validation.grillage.results import GrillageAssessment, PartAssessment, PartResult
from validation.grillage.routes import Slid, by_closed_form, part_routes, with_sliding_edges
from validation.results import Comparison
from validation.verdict import judge


def assess_grillage(case: GrillageCase) -> GrillageAssessment:
    """A solve that breaks down leaves FEM without a result, and never raises."""
    if not case.settings.fem:
        return assess_grillage_without_fem(case, "FEM is switched off.")
    try:
        fem = method5(case)
    except (SolveError, LinAlgError) as error:
        return assess_grillage_without_fem(case, f"The solve broke down: {error}.")
    closed_forms = [_closed_form(case, part) for part in range(len(case.parts))]
    compare, parts, slid = Comparer(fem.solved.fine), [], _slid(case, closed_forms)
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
    if not (kpa := each.pressure.pressure_kpa):
        return {"enhanced": MethodResult.not_applicable(NO_PRESSURE.replace("panel", "span"))}
    beam = strength_alone(check_stiffener(each.stiffener, case.basis, kpa))
    if not each.beneath:
        return {"enhanced": beam}
    strip = closed_form_results(each.beneath)[deciding_method(each.beneath, Settings(fem=False))]
    checks = (
        replace(c, location=f"plating under it, {c.location}".rstrip(", ")) for c in strip.checks
    )
    return {
        "enhanced": replace(
            beam, checks=(*beam.checks, *checks), rules=ordered((*beam.rules, *strip.rules))
        )
    }


def _concluded(
    case: GrillageCase,
    part: int,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
    slid: Slid | None = None,
) -> PartAssessment:
    each, edition = case.parts[part], case.basis.edition
    if isinstance(each, BayCase):
        least, method = minima(each.plating), deciding_method(each.plating, case.settings)
    else:
        proportions = slenderness_checks(each.stiffener.profile, edition)
        least = tuple(Minimum(check, binding=True) for check in proportions)
        method = "fem" if edition == 2019 and case.settings.fem else "enhanced"
    doubts = (*case.doubts, *each.pressure.doubts)
    found = judge(part_routes(case, part, method, methods, comparison, slid), least)
    # FEM has the plating beside an L, of which the closed form can only warn.
    is_covered = isinstance(methods["fem"], PartResult) and not isinstance(each, BayCase)
    told = (text for result in methods.values() for text in result.warnings)
    warnings = [text for text in told if not (is_covered and text.startswith(LEANS_ON_PLATING))]
    warnings += (*recommendations(least), *each.pressure.cautions(found.compliance_factor))
    rules = [rule for result in methods.values() for rule in result.rules]
    rules += (*each.pressure.rules, *(rule for minimum in least for rule in minimum.rules))
    return PartAssessment(
        judgement=replace(found, reasons=tuple(dict.fromkeys((*found.reasons, *doubts)))),
        deciding_method=method,
        methods=methods,
        minima=least,
        comparison=comparison,
        sliding=slid.result if slid else None,
        warnings=tuple(dict.fromkeys((*each.pressure.warnings, *warnings))),
        rules=ordered((*rules, *case.rules)),
    )
