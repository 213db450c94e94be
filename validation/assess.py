"""One panel by every method, with the comparison and the verdict."""

from collections.abc import Iterator, Mapping, Sequence

from numpy.linalg import LinAlgError

from analytic.basis import Method
from analytic.checks import MethodResult, Minimum
from analytic.plating import PlatingCase, developed, enhanced, minima, simplified
from analytic.rules import ordered
from meshing.errors import SolveError
from validation.case import PanelCase
from validation.comparison import compare
from validation.equivalent import EQUIVALENT_RECTANGLE
from validation.method5 import held_stable, method5, sliding_stable, twin_stable
from validation.results import Assessment, Comparison, Verdict
from validation.routes import RAIL, SLIDING, routes, title
from validation.verdict import Route, judge, leading, shortfall

_ADMITTED: dict[int, tuple[Method, ...]] = {
    2008: ("simplified", "enhanced"),
    2019: ("fem", "developed", "enhanced", "simplified"),
}
_BOUNDED_CLAIM = 1.1
"""A bound grows ever looser with the load, so by itself it is asked only about a pass."""


def assess(case: PanelCase, verdict_only: bool = False) -> Assessment:
    """A solve that breaks down leaves FEM without a result, and never raises.

    `verdict_only` spares the comparison with the closed form.
    """
    if not case.settings.fem:
        return assess_without_fem(case, "FEM is switched off.")

    closed_form = closed_form_results(case.plating)
    try:
        fem = method5(case)
        fem = held_stable(case, fem, _claim(case, _routes(case, closed_form, fem.result)))
        fem = twin_stable(case, fem, _claim(case, _routes(case, closed_form, fem.result)))
        found = _routes(case, closed_form, fem.result)
        fem = sliding_stable(case, fem, _claim(case, found), _sliding_may_lead(found))
    except (SolveError, LinAlgError) as error:
        return assess_without_fem(case, f"The solve broke down: {error}.")
    methods = {**closed_form, "fem": fem.result}
    if verdict_only:
        return concluded(case, methods, Comparison())
    comparison = compare(case, methods["enhanced"], methods["developed"], fem)
    return concluded(case, methods, comparison)


def _routes(
    case: PanelCase, closed_form: Mapping[Method, MethodResult], fem: MethodResult
) -> list[Route]:
    return routes(case, case.deciding_method, {**closed_form, "fem": fem}, Comparison())


def _sliding_may_lead(found: Sequence[Route]) -> bool:
    """Stability can only lower a route, so one that is behind a passing one stays behind."""
    best = leading(found)
    return best.title == SLIDING or not best.passes


def _claim(case: PanelCase, found: Sequence[Route]) -> float:
    """The most margin that a route could show, which is as far as stability has to be proved."""
    most = max(1.0, *(route.compliance_factor for route in found))
    return most if case.settings.follows_paths else min(most, _BOUNDED_CLAIM)


def assess_without_fem(case: PanelCase, reason: str) -> Assessment:
    methods = {**closed_form_results(case.plating), "fem": MethodResult.not_applicable(reason)}
    return concluded(case, methods, Comparison())


def closed_form_results(plating: PlatingCase) -> dict[Method, MethodResult]:
    return {
        "simplified": simplified(plating),
        "enhanced": enhanced(plating),
        "developed": developed(plating),
    }


def concluded(
    case: PanelCase, methods: Mapping[Method, MethodResult], comparison: Comparison
) -> Assessment:
    """The verdict on results that are already in hand."""
    least = minima(case.plating, case.regions)
    found = judge(routes(case, case.deciding_method, methods, comparison), least)
    reasons = tuple(dict.fromkeys((*found.reasons, *case.doubts)))
    if found.verdict is not Verdict.PASS:
        reasons += tuple(_other_methods(case, methods, least, comparison))
    rules = [rule for result in methods.values() for rule in result.rules]
    rules += [rule for minimum in least for rule in minimum.rules]
    if not case.shape.outline.is_upright_rectangle:
        rules.append(EQUIVALENT_RECTANGLE)
    rules += [RAIL] if case.rail else []
    warnings = dict.fromkeys(_warnings(case, methods, least))
    return Assessment(
        verdict=found.verdict,
        reasons=reasons,
        route=found.route,
        governing=found.governing,
        deciding_method=case.deciding_method,
        methods=methods,
        minima=least,
        comparison=comparison,
        warnings=tuple(text for text in warnings if text not in reasons),
        rules=ordered(rules),
    )


def _other_methods(
    case: PanelCase,
    methods: Mapping[Method, MethodResult],
    least: Sequence[Minimum],
    comparison: Comparison,
) -> Iterator[str]:
    """How to choose a method that the edition admits, and by which the panel would pass."""
    for method in _ADMITTED[case.plating.basis.edition]:
        found = judge(routes(case, method, methods, comparison), least)
        if found.verdict is Verdict.PASS:
            yield (
                f"{title(method)}, which the standard also admits, passes the panel. To let it "
                f'decide, set method = "{method}".'
            )
            return


def _warnings(
    case: PanelCase, methods: Mapping[Method, MethodResult], least: Sequence[Minimum]
) -> Iterator[str]:
    for laminate in case.laminates:
        yield from laminate.warnings
    for result in methods.values():
        yield from result.warnings
    yield from recommendations(least)
    plies = case.plating.laminate.plies
    if case.plating.zone == "bulkhead" and plies != plies[::-1]:
        yield (
            "Its laminate is not symmetric, and only its first face is loaded. If water can stand "
            "on either side, check it with the plies reversed too."
        )
    fem = methods["fem"]
    if case.deciding_method != "fem" and case.settings.fem and (fem.compliance_factor or 0) < 1:
        finding = shortfall(fem.governing) if fem.governing else fem.reason
        yield f"FEM, as a cross-check, does not pass the panel: {finding}"


def recommendations(least: Sequence[Minimum]) -> Iterator[str]:
    """A warning for each minimum that is missed, and does not bind."""
    for minimum in least:
        if not minimum.binding and not minimum.met:
            check = minimum.check
            where = check.location or "the panel"
            yield (
                f"The recommended {check.name} is {check.demand:.3g} {check.unit}, and {where} "
                f"has {check.capacity:.3g}."
            )
