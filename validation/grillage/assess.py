"""Each bay and span of a grillage by every method, with the comparison and the verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from numpy.linalg import LinAlgError

from analytic.basis import Method
from analytic.checks import Limit, MethodResult, Minimum
from analytic.figures import rounded_down
from analytic.plating import minima
from analytic.plating.case import NO_PRESSURE
from analytic.rules import ordered
from analytic.stiffeners import check_stiffener
from analytic.stiffeners.leaning import LEANS_ON_PLATING
from analytic.stiffeners.proportions import slenderness_checks
from meshing.errors import SolveError
from meshing.model.supports import Edge
from validation.assess import closed_form_results, recommendations
from validation.case import deciding_method
from validation.grillage.case import BayCase, GrillageCase
from validation.grillage.comparison import Comparer, strength_alone
from validation.grillage.method5 import method5
from validation.grillage.results import GrillageAssessment, PartAssessment, PartResult
from validation.results import Comparison
from validation.routes import title
from validation.verdict import Route, judge, shortfall

_SHARED_LOAD = (
    "Stiffeners of similar depth cross here, and neither supports the other. The rule's spans for "
    "them can be far from safe, so only FEM can pass this grillage."
)


def assess_grillage(case: GrillageCase) -> GrillageAssessment:
    """A solve that breaks down leaves FEM without a result, and never raises."""
    if not case.settings.fem:
        return assess_grillage_without_fem(case, "FEM is switched off.")
    try:
        fem = method5(case)
    except (SolveError, LinAlgError) as error:
        return assess_grillage_without_fem(case, f"The solve broke down: {error}.")
    compare, parts = Comparer(fem.solved.fine), []
    for part, result in enumerate(fem.parts):
        methods = _closed_form(case, part)
        comparison = compare(part, methods["enhanced"], methods.get("developed"), result)
        parts.append(_concluded(case, part, {**methods, "fem": result}, comparison))
    return GrillageAssessment(
        tuple(parts), fem.solved, fem.buckling, fem.equilibrium_error, fem.treatment
    )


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
    return {"enhanced": strength_alone(check_stiffener(each.stiffener, case.basis, kpa))}


def _concluded(
    case: GrillageCase, part: int, methods: Mapping[Method, MethodResult], comparison: Comparison
) -> PartAssessment:
    each, edition = case.parts[part], case.basis.edition
    if isinstance(each, BayCase):
        least, method = minima(each.plating), deciding_method(each.plating, case.settings)
    else:
        proportions = slenderness_checks(each.stiffener.profile, edition)
        least = tuple(Minimum(check, binding=True) for check in proportions)
        method = "fem" if edition == 2019 and case.settings.fem else "enhanced"
    doubts = (*case.doubts, *each.pressure.doubts)
    route = _route(case, method, methods, comparison) & Route(doubts=doubts)
    found = judge([route & _wherever_it_lies(case, part, route)], least)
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
        warnings=tuple(dict.fromkeys((*each.pressure.warnings, *warnings))),
        rules=ordered((*rules, *case.rules)),
    )


def _route(
    case: GrillageCase,
    method: Method,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
) -> Route:
    """The closed form takes its supports as rigid, so where FEM has a result it must agree."""
    result, fem = methods[method], methods["fem"]
    if worst := result.governing:
        name = "FEM" if method == "fem" else f"the {method} method"
        own = Route(name, (Limit(worst, f"By {name}, {shortfall(worst)}", binding=True),))
    else:
        own = Route(doubts=(f"{title(method)} gives no result. {result.reason}",))
    if isinstance(fem, PartResult):
        if method != "fem" and (worst := fem.governing):
            own &= Route("FEM", (Limit(worst, f"By FEM, {shortfall(worst)}"),))
        return own & Route("", fem.reservations, (*fem.doubts, *comparison.doubts))
    if not own.limits:
        return own
    reserved = {limit.reason for limit in result.reservations}
    doubts = [text for text in result.doubts if text not in reserved]
    return own & Route("", result.reservations, (*doubts, *_unseen(case, fem)))


def _unseen(case: GrillageCase, fem: MethodResult) -> Iterator[str]:
    """Why the closed form cannot pass this grillage by itself."""
    structure = case.structure
    features = {
        "edge supports": any(edge != Edge() for edge in structure.edges),
        "further loads": structure.loads,
        "flexible supports": case.settings.fem,
    }
    if left_out := " and ".join(name for name, present in features.items() if present):
        yield (
            f"The closed form leaves out the grillage's {left_out}, and there is no FEM result to "
            f"cover that. {fem.reason}"
        )
    if any(each.span.shares_load for each in case.spans):
        yield _SHARED_LOAD


def _wherever_it_lies(case: GrillageCase, part: int, route: Route) -> Route:
    """A part whose place is not known must pass at the worst that it may have."""
    if not (case.unplaced and case.unplaced[part] > 1 and (check := route.governing)):
        return Route()
    raised = replace(check, demand=check.demand * case.unplaced[part])
    reason = (
        f"Its pressure is that at the grillage's centre, and may be {case.unplaced[part] - 1:.0%} "
        f"higher where it lies, which leaves a factor of {rounded_down(raised.compliance_factor)}. "
        "Say which way the grillage lies, with forward and upward."
    )
    location = ", ".join(filter(None, (check.location, "at its worst possible place")))
    return Route(limits=(Limit(replace(raised, location=location), reason),))
