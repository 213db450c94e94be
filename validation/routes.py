"""The routes by which a panel may show compliance."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import shapely

from analytic.basis import Method
from analytic.checks import Check, Limit, MethodResult
from analytic.figures import rounded_down
from analytic.rules import derived
from meshing.model.supports import Edge, Held
from validation.case import PanelCase
from validation.results import (
    BUCKLING,
    HIDDEN_MODES,
    NO_CONVERGENCE,
    SNAP_THROUGH,
    Comparison,
    FemResult,
    Sliding,
)
from validation.verdict import Route, shortfall

SLIDING = "FEM with sliding edges"
RAIL = derived(
    "rail-stress",
    "a hull's panel with a rail or a step",
    "The flat panel's bending stress, times the strain at the fold's tip over that at a flat face",
    "An estimate from beam theory, set to lie over solid models",
)
_LEAST_FILL = 0.7
"""An outline that fills less of its bounding box is too unlike a rectangle for the closed form."""
_MOST_HOLLOW = np.radians(30)
"""An outline that turns inwards by more than this gathers stress that no rectangle has."""
_UNPROVEN = {
    NO_CONVERGENCE: (
        "The load path was lost at {:.3g} times the design load, so the margin against a snap is "
        "not known. Thicken the panel, or split it."
    ),
    HIDDEN_MODES: (
        "A symmetry edge hides buckling modes, against which only {:.3g} times the design load is "
        "shown to be safe. Model the whole panel."
    ),
}
"""Limits of the analysis, which say nothing against the panel."""


def routes(
    case: PanelCase, method: Method, methods: Mapping[Method, MethodResult], comparison: Comparison
) -> list[Route]:
    """Those open to the panel when `method` decides. Each holds that method's own checks."""
    result, fem = methods[method], methods["fem"]
    known = Route("", case.further_limits, case.doubts)
    if result.governing is None:
        return [known & Route(doubts=(f"{title(method)} gives no result. {result.reason}",))]
    known &= _rail(case, result)
    if not isinstance(fem, FemResult):
        return [known & _closed_form(case, method, methods)]
    by_fem = _fem_routes(case, fem, methods, comparison, decides=method == "fem")
    if method != "fem":
        own = Route(limits=_own_limits(method, result))
        by_fem = [_closed_form(case, method, methods), *(own & route for route in by_fem)]
    return [known & route & _no_collapse(case, fem) for route in by_fem]


def _rail(case: PanelCase, flat: MethodResult) -> Route:
    """The tip of a rail or a step is strained more than the `flat` plating that stands for it."""
    if not case.rail:
        return Route()
    spared = ("shear", "crushing", BUCKLING, SNAP_THROUGH, *_UNPROVEN)
    bending = [each for each in flat.checks if not any(word in each.name for word in spared)]
    if not bending:
        return Route()
    laminate = case.plating.laminate
    gyration = max(laminate.abd[3 + n, 3 + n] / laminate.abd[n, n] for n in (0, 1))
    rise = case.rail.stress_factor(laminate.thickness, float(gyration))
    capacity = min(each.compliance_factor for each in bending)
    check = Check("stress in a rail or a step", RAIL.reference, rise, capacity, "× the flat stress")
    reason = (
        f"The tip of a rail or a step in it may take {rise:.2f} times the flat plating's stress, "
        f"which leaves a compliance factor of {rounded_down(check.compliance_factor)}. If the "
        "plating runs on behind a solid rail, take the rail off the surface."
    )
    return Route(limits=(Limit(check, reason, binding=True),) if rise > 1 else ())


def title(method: Method) -> str:
    return "FEM" if method == "fem" else f"The {method} method"


def _own_limits(method: Method, result: MethodResult) -> tuple[Limit, ...]:
    return tuple(
        replace(limit, binding=limit.check.name not in _UNPROVEN)
        for limit in _limits(result.checks, f"{title(method)}: ")
    )


def _limits(checks: tuple[Check, ...], start: str, end: str = "") -> Iterator[Limit]:
    """The worst of the panel's own checks, and each limit of the analysis."""
    proven = [check for check in checks if check.name not in _UNPROVEN]
    if worst := min(proven, key=lambda check: check.compliance_factor, default=None):
        yield Limit(worst, f"{start}{shortfall(worst)}{end}")
    for check in checks:
        if check.name in _UNPROVEN:
            yield Limit(check, _UNPROVEN[check.name].format(check.capacity))


def _fem_routes(
    case: PanelCase,
    fem: FemResult,
    methods: Mapping[Method, MethodResult],
    comparison: Comparison,
    decides: bool,
) -> list[Route]:
    """Held edges are no route until they are known to hold, but the panel must stand with them."""
    limits = _own_limits("fem", fem) if decides else tuple(_limits(fem.checks, "By FEM, "))
    held = Route("", limits, (*fem.doubts, *comparison.doubts))
    if not fem.sliding or case.thrust_held:
        return [replace(held, title="FEM with held edges" if fem.sliding else "FEM")]
    found = [held & _sliding(case, fem.sliding, fem)]
    if decides and methods["enhanced"].governing and not _left_out(case):
        closed_form = _closed_form(case, "enhanced", methods)
        limits = tuple(replace(limit, binding=False) for limit in closed_form.limits)
        found.append(held & replace(closed_form, limits=limits))
    return found


def _sliding(case: PanelCase, sliding: Sliding, held: FemResult) -> Route:
    thrust = max(map(abs, sliding.edge_thrust_n_mm))
    is_across = any(Held.ACROSS in edge.held for edge in case.model.edges)
    force = f"{thrust:.3g} N/mm" if is_across else "the shear along its edges"
    cure = (
        f" If the structure around it takes {force} in the panel's plane without giving way, set "
        "thrust_held = true."
    )
    start = "The panel passes only with immovable edges: with sliding ones, "
    if (held.compliance_factor or 0) < 1:
        start, cure = "With sliding edges, ", ""
    doubts = tuple(
        f"With sliding edges: {doubt}" for doubt in sliding.doubts if doubt not in held.doubts
    )
    if not sliding.checks:
        doubts = (f"{start}it could not be solved.{cure}",)
    return Route(SLIDING, tuple(_limits(sliding.checks, start, cure)), doubts)


def _closed_form(case: PanelCase, method: Method, methods: Mapping[Method, MethodResult]) -> Route:
    """The closed form passes alone only the panel that it describes."""
    result, fem = methods[method], methods["fem"]
    limits = (*_own_limits(method, result), *result.reservations)
    doubts = list(result.unreserved_doubts)
    start = f"{title(method)} leaves out the panel's"
    if left_out := _left_out(case):
        cover = "so it rests on FEM."
        if not isinstance(fem, FemResult):
            cover = f"and there is no FEM result to cover that. {fem.reason}"
        doubts.append(f"{start} {left_out}, {cover}")
    elif isinstance(fem, FemResult) and not case.shape.outline.is_upright_rectangle:
        limits += tuple(_limits(fem.checks, f"{start} true outline, and by FEM "))
        doubts += fem.doubts
    elif case.settings.fem and not fem.applicable and case.is_curved:
        doubts.append(f"{start} buckling, and there is no FEM result to cover that. {fem.reason}")
    return Route(f"the {method} method", limits, tuple(doubts))


def _no_collapse(case: PanelCase, fem: FemResult) -> Route:
    """Whatever the route, the panel must stand at its design load."""
    solves: list[tuple[FemResult | Sliding, str]] = [(fem, "")]
    if fem.sliding and not case.thrust_held:
        solves.append((fem.sliding, " with sliding edges"))
    limits, doubts = [], list[str]()
    for solve, edges in solves:
        doubts += solve.stability.doubts if solve.stability else ()
        for check in solve.checks:
            if check.name in (BUCKLING, SNAP_THROUGH):
                reason = (
                    f"By FEM{edges}, the panel {'buckles' if check.name == BUCKLING else 'snaps'} "
                    f"at {rounded_down(check.capacity)} times its design load, and no method may "
                    "pass a collapse. Thicken it, or shorten its span."
                )
                limits.append(Limit(replace(check, demand=1.0), reason))
            elif check.name in _UNPROVEN:
                reason = _UNPROVEN[check.name].format(check.capacity)
                limits.append(Limit(replace(check, demand=1.0), reason))
    return Route("", tuple(limits), tuple(doubts))


def _left_out(case: PanelCase) -> str:
    """What the panel has that the closed form cannot see."""
    shape, plan = case.shape, case.shape.outline.polygon
    features = {
        "true outline": plan.area < _LEAST_FILL * plan.envelope.area
        or _inward_turn(plan) > _MOST_HOLLOW,
        "cut-outs": shape.holes,
        "local laminates": shape.regions,
        "edge supports": any(edge != Edge() for edge in case.edges),
        "further loads": case.loads,
    }
    return " and ".join(name for name, present in features.items() if present)


def _inward_turn(plan: shapely.Polygon) -> float:
    """The most that the outline turns inwards without turning outwards in between, in rad."""
    points = shapely.get_coordinates(shapely.orient_polygons(plan.simplify(0)))
    steps = np.diff(points, axis=0) @ (1, 1j)
    turns = np.angle(steps / np.roll(steps, 1))
    run = most = 0.0
    for turn in np.tile(turns, 2):
        run = run - turn if turn < 0 else 0.0
        most = max(most, run)
    return most
