"""The routes by which a bay or a span may show compliance.

The model computes what holds each bay, but nothing in it says what holds the field's own edges.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from analytic.basis import Method
from analytic.checks import Limit, MethodResult
from analytic.figures import rounded_down
from meshing.model.supports import IN_PLANE, Edge, Held
from validation.analysis import stability_check
from validation.case import Settings
from validation.grillage.case import GrillageCase
from validation.grillage.results import PartResult
from validation.results import Comparison
from validation.routes import SLIDING, title
from validation.verdict import Route, shortfall

SHARED_LOAD = (
    "Stiffeners of similar depth cross here, and neither supports the other. The rule's spans for "
    "them can be far from safe."
)
_FREED = "With the grillage's edges free to slide"
_IF_HELD = (
    "If the structure around the grillage takes the thrust of its edges without giving way, set "
    "thrust_held = true."
)


@dataclass(frozen=True)
class Slid:
    """A part with the field's edges free to slide. `result` is None if that solve broke down."""

    result: PartResult | None
    collapse_multiplier: float
    doubts: tuple[str, ...] = ()
    """Those on that solve as a whole."""
    closed_form: Route | None = None
    """The whole grillage's other way to pass, if it has one."""


def with_sliding_edges(case: GrillageCase) -> GrillageCase | None:
    """None if its edges are known to hold, or have no thrust to take.

    A flat field has one only from stiffeners whose ends can turn, and so arch on the plating.
    """
    structure = case.structure
    freed = tuple(edge.freed(IN_PLANE) for edge in structure.edges)
    holding = [a for a, b in zip(structure.edges, freed, strict=True) if a.held != b.held]
    arches = structure.girders and any(Held.HINGE not in edge.held for edge in holding)
    if case.thrust_held or not (holding and (any(structure.rises) or arches)):
        return None
    return replace(case, structure=replace(structure, edges=freed))


def by_closed_form(case: GrillageCase, results: Sequence[MethodResult]) -> Route | None:
    """It is one route for all parts, since each takes the others as its rigid supports.

    Where members cross it is none: only the thrust may keep one that supports another from sinking.
    """
    crosses = len({girder.along for girder in case.structure.girders}) > 1
    if crosses or any(_undescribed(case)) or not all(each.governing for each in results):
        return None
    names = [*(each.bay.name for each in case.bays), *(each.span.name for each in case.spans)]
    route = Route("the closed form")
    for name, result in zip(names, results, strict=True):
        placed = (
            replace(x, location=f"in {name}, {x.location}".rstrip(", ")) for x in result.checks
        )
        route &= _reserved(result) & replace(
            _limited(route.title, MethodResult(checks=tuple(placed))), title=""
        )
    return replace(route, limits=(min(route.limits, key=lambda x: x.check.compliance_factor),))


def part_routes(
    case: GrillageCase,
    part: int,
    method: Method,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
    slid: Slid | None,
) -> list[Route]:
    known = Route(doubts=(*case.doubts, *case.parts[part].pressure.doubts))
    found = (route & known for route in _routes(case, method, methods, comparison, slid))
    return [route & _wherever_it_lies(case, part, route) for route in found]


def _routes(
    case: GrillageCase,
    method: Method,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
    slid: Slid | None,
) -> list[Route]:
    result, fem = methods[method], methods["fem"]
    own = deciding_route(method, result)
    if not isinstance(fem, PartResult):
        unseen = without_fem(_undescribed(case), case.settings, result, fem)
        return [own & unseen if own.limits else own]
    held = with_fem(own, method, fem, comparison)
    if not slid:
        return [held]
    held = replace(held, title="") & _no_collapse(slid)
    return [held & route for route in (_sliding(slid, fem), slid.closed_form) if route]


def deciding_route(method: Method, result: MethodResult) -> Route:
    own = _limited("FEM" if method == "fem" else f"the {method} method", result, binding=True)
    if not own.limits:
        return Route(doubts=(f"{title(method)} gives no result. {result.reason}",))
    return own


def with_fem(own: Route, method: Method, fem: PartResult, comparison: Comparison) -> Route:
    """The closed form takes its supports as rigid, so where FEM has a result it must agree."""
    held = own if method == "fem" else own & _limited("FEM", fem)
    return held & Route("", fem.reservations, (*fem.doubts, *comparison.doubts))


def _limited(name: str, result: MethodResult, binding: bool = False) -> Route:
    worst = result.governing
    return Route(name, (Limit(worst, f"By {name}, {shortfall(worst)}", binding),) if worst else ())


def _sliding(slid: Slid, held: PartResult) -> Route:
    if not (result := slid.result):
        return Route(SLIDING, doubts=(f"{_FREED}, it could not be solved. {_IF_HELD}",))
    checks = (*result.checks, *(limit.check for limit in result.reservations))
    worst = min(checks, key=lambda check: check.compliance_factor)
    cure = f" {_IF_HELD}" if (held.compliance_factor or 0) >= 1 else ""
    own = (text for text in result.doubts if text not in held.doubts)
    doubts = tuple(f"{_FREED}: {text}" for text in own) if worst.compliance_factor >= 1 else ()
    return Route(SLIDING, (Limit(worst, f"{_FREED}, {shortfall(worst)}{cure}"),), doubts)


def _no_collapse(slid: Slid) -> Route:
    """Whatever the route, the grillage must stand at its design load with its edges sliding."""
    check = stability_check("collapse with sliding edges", 1.0, slid.collapse_multiplier)
    reason = (
        "With its edges free to slide, the grillage is shown neither to buckle nor to snap only up "
        f"to {rounded_down(check.capacity)} times its design load. {_IF_HELD}"
    )
    return Route("", (Limit(check, reason),), tuple(f"{_FREED}: {text}" for text in slid.doubts))


def _reserved(result: MethodResult) -> Route:
    return Route("", result.reservations, result.unreserved_doubts)


def without_fem(
    unseen: Iterable[str], settings: Settings, result: MethodResult, fem: MethodResult
) -> Route:
    """The doubts on a closed form that has no FEM result beside it."""
    doubts = [f"{text} There is no FEM result to cover that. {fem.reason}" for text in unseen]
    if settings.fem:
        doubts.append(f"The closed form takes every support as rigid. {fem.reason}")
    return _reserved(result) & Route(doubts=tuple(doubts))


def _undescribed(case: GrillageCase) -> Iterator[str]:
    structure = case.structure
    features = {
        "edge supports": any(edge != Edge() for edge in structure.edges),
        "further loads": structure.loads,
    }
    if left_out := " and ".join(name for name, present in features.items() if present):
        yield f"The closed form leaves out the grillage's {left_out}."
    if any(each.span.shares_load for each in case.spans):
        yield SHARED_LOAD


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
