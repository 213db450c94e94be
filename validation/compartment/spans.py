"""The closed form of a hull's span, and its verdict."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from analytic.basis import Method
from analytic.checks import MethodResult
from analytic.rules import ordered
from validation.compartment.case import CompartmentCase, HullSpan
from validation.compartment.holds import Holds
from validation.grillage.assess import beam_result, beam_terms, part_assessment
from validation.grillage.results import PartAssessment, PartResult
from validation.grillage.routes import SHARED_LOAD, deciding_route, with_fem, without_fem
from validation.results import Comparison
from validation.verdict import Route

IF_DECKED = "If a deck that is not in the hull's file holds the sheer, set sheer_held = true."
_UNHELD_END = f"It ends at an open edge, which the closed form takes as a support. {IF_DECKED}"


_FALSE_CLAMP = (
    "A stringer here carries its frames, and stops at a bulkhead that the model takes to clamp it. "
    "Carry it on beyond the bulkhead, or make the frames twice as deep."
)


def _closed_form(case: CompartmentCase, span: HullSpan) -> MethodResult:
    """On the worse of the laminates that it stands on."""
    kpa = span.pressure.pressure_kpa
    results = [beam_result(each, span.beneath, case.basis, kpa) for each in span.stiffeners]
    worst = min(results, key=lambda each: each.compliance_factor or 0.0)
    others = (x for each in results if each is not worst for x in each.reservations)
    return replace(worst, reservations=(*worst.reservations, *others))


def assess_span(
    holds: Holds,
    span: HullSpan,
    fem: MethodResult,
    compare: Callable[[MethodResult], Comparison] | None = None,
    is_left_out: bool = False,
) -> PartAssessment:
    """A span that `is_left_out` of a solved model stands on a corner, which supports it."""
    case = holds.case
    methods: Mapping[Method, MethodResult] = {"enhanced": _closed_form(case, span), "fem": fem}
    comparison = compare(methods["enhanced"]) if compare else Comparison()
    least, method = beam_terms(span.stiffener, case.basis, case.settings)
    if not isinstance(fem, PartResult):
        method = "enhanced"
    route = deciding_route(method, methods[method])
    if isinstance(fem, PartResult):
        route = with_fem(route, method, fem, comparison)
    else:
        unseen = (*[SHARED_LOAD] * span.shares_load, *span.closed_form_doubts)
        unseen += (_UNHELD_END,) * holds.ends_on_nothing_known(span)
        is_cornered = is_left_out and not holds.runs_along_an_opening(span)
        settings = replace(case.settings, fem=case.settings.fem and not is_left_out)
        route &= without_fem(() if is_cornered else unseen, settings, methods[method], fem)
    doubts = (*span.doubts, *span.pressure.doubts)
    if isinstance(fem, PartResult) and holds.rests_on_a_false_clamp(span):
        doubts += (_FALSE_CLAMP,)
    routes = [route & Route(doubts=doubts)]
    found = part_assessment(routes, method, methods, least, comparison, span.pressure, doubts)
    return replace(found, rules=ordered((*found.rules, *case.rules)))
