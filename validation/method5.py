"""Method 5 for one panel: the converged analysis, and all that casts doubt on it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from analytic.checks import Check, MethodResult
from analytic.rules import REVISION_PAPER, Status, ordered, register
from meshing.errors import SolveError
from meshing.model.loads import InPlane
from meshing.model.supports import IN_PLANE, Edge, EdgeKind
from meshing.solver.eigen import Mode
from validation.analysis import STABILITY, Analysis, Problem
from validation.case import PanelCase
from validation.convergence import Converged, converge, converged_vibration
from validation.crushing import crushing
from validation.imperfections import IMPERFECTION
from validation.results import (
    BUCKLING,
    NO_CONVERGENCE,
    SNAP_THROUGH,
    FemResult,
    Singularity,
    Sliding,
)
from validation.stability import stability_of
from validation.stations import hot_spot, stations
from validation.strength import Strength

METHOD_5 = register(
    "2019.method-5",
    "2019",
    "Method 5",
    "FEM on the actual geometry, with the standard's pressure and design stresses",
    Status.CONFIRMED,
    REVISION_PAPER,
)
EQUILIBRIUM_TOLERANCE = 1e-3
_TWIN_TOLERANCE = 0.01
_UNSETTLED = 0.02
_DRY = "The natural frequencies are dry ones: water against the panel lowers them greatly."
_MODERATE_ROTATION = 0.25
"""rad. Bending is linear in the rotation, which is 1 % off at this angle."""


@dataclass(frozen=True, eq=False)
class Method5:
    """The result, with the analyses that the explanation goes on to use."""

    result: FemResult
    analysis: Analysis
    sliding: Analysis | None


def problem_of(case: PanelCase) -> Problem:
    return Problem(
        case.model,
        Strength.of(case),
        case.averaging_mm,
        case.settings.buckling_factor,
        case.large_deflection,
    )


def method5(case: PanelCase) -> Method5:
    """Raises `SolveError` if there is no result to report."""
    problem = problem_of(case)
    outcome = converge(problem, case.settings.tolerance)
    analysis = outcome.analysis
    core = crushing(problem.model, problem.strength)
    sliding, sliding_analysis = _sliding(outcome)
    warnings, modes = list(_warnings(case, outcome)), list[Mode]()
    if case.frequencies:
        modes, settled = converged_vibration(analysis, case.frequencies, case.settings.tolerance)
        warnings.append(_DRY if settled else f"{_DRY} The higher ones have not converged.")
    designs = problem.strength.designs
    rules = [*core.rules, *(rule for design in designs for rule in design.rules)]
    rules += [METHOD_5] if case.plating.basis.edition == 2019 else []
    rules += [STABILITY] if analysis.stability_checks else []
    result = FemResult(
        checks=(*analysis.checks, *core.checks),
        working=designs[0].working,
        warnings=tuple(warnings),
        rules=ordered(rules),
        dofs=analysis.dofs,
        error_estimate=outcome.error_estimate,
        converged=outcome.converged,
        equilibrium_error=analysis.equilibrium_error,
        max_deflection_mm=analysis.peaks.max_deflection,
        buckling_factor=analysis.buckling.value if analysis.buckling else None,
        stations=stations(case.shape.outline, analysis.solution, case.laminates),
        hot_spot=hot_spot(analysis.peaks, problem.strength),
        refinements=outcome.history,
        quarter_model=problem.quarter is not None,
        singularities=analysis.limit.singularities,
        large_deflection=analysis.large_deflection,
        sliding=sliding,
        frequencies_hz=tuple(mode.value for mode in modes),
        doubts=(*_doubts(outcome), *core.doubts),
        solution=analysis.solution,
        buckling_mode=analysis.buckling,
        vibration_modes=tuple(modes),
    )
    return Method5(result, analysis, sliding_analysis)


def held_stable(case: PanelCase, fem: Method5, claim: float) -> Method5:
    """`fem`, less what compression takes from any margin up to `claim` with the edges held."""
    found = stability_of(case, fem.analysis, claim)
    if not found:
        return fem
    return _amended(fem, stability=found, checks=_joined(fem.result.checks, found.checks))


def sliding_stable(case: PanelCase, fem: Method5, claim: float, may_lead: bool) -> Method5:
    """The same with sliding edges. Unless their route `may_lead`, only a collapse matters."""
    sliding = fem.result.sliding
    ends = (check for check in fem.result.checks if check.name in (BUCKLING, SNAP_THROUGH))
    has_collapsed = any(check.capacity < 1 for check in ends)
    if not (sliding and fem.sliding) or case.thrust_held or has_collapsed:
        return fem
    found = stability_of(case, fem.sliding, claim, collapse_only=not may_lead)
    if not found:
        return fem
    sliding = _slid(_joined(sliding.checks, found.checks), sliding.doubts, sliding.edge_thrust_n_mm)
    return _amended(fem, sliding=replace(sliding, stability=found))


def twin_stable(case: PanelCase, fem: Method5, claim: float) -> Method5:
    """`fem`, held also to the buckling and the snap of the camber that its flat shape ignores.

    Flat plating is the weaker in bending, but only curved plating can collapse under pressure.
    """
    shape = case.cambered_twin
    has_failed = case.deciding_method == "fem" and (fem.result.compliance_factor or 0) < 1
    if shape is None or not shape.surface.curvature or has_failed:
        return fem
    is_clamped = all(edge == Edge() for edge in case.edges)
    edges = () if is_clamped else (Edge(EdgeKind.PINNED),) * 4
    loads = tuple(load for load in case.loads if isinstance(load, InPlane))
    twin = replace(case, shape=shape, edges=edges, regions=(), loads=loads, large_deflection=False)
    found = collapse_of(twin, claim, "with its camber")
    checks = _joined(fem.result.checks, found.checks)
    return _amended(fem, checks=checks, doubts=(*fem.result.doubts, *found.doubts))


def collapse_of(
    case: PanelCase, claim: float, how: str, buckles_at: float = math.inf
) -> MethodResult:
    """The buckling and snaps that a panel meets short of `claim`, held and sliding.

    If among its neighbours it `buckles_at` a lower load than held, it snaps as much sooner.
    """
    problem, required = problem_of(case), case.settings.buckling_factor
    checks, doubts = tuple[Check, ...](), tuple[str, ...]()
    solves = [(problem, required, how)]
    if not case.thrust_held:
        sliding = replace(problem, model=problem.model.freed(IN_PLANE))
        solves.append((sliding, 1.0, f"{how} and sliding edges"))
    for each, asked, place in solves:
        margin = asked
        analysis = converge(each, _TWIN_TOLERANCE, _TWIN_TOLERANCE).analysis
        if each is problem and analysis.buckling:
            margin *= max(analysis.buckling.value / buckles_at, 1.0)
        found = stability_of(case, analysis, margin * claim, collapse_only=True)
        ends = _joined(analysis.stability_checks, found.checks if found else ())
        checks = _joined(checks, tuple(replace(end, demand=margin, location=place) for end in ends))
        doubts += found.doubts if found else ()
    return MethodResult(checks=checks, doubts=doubts)


def _amended(fem: Method5, **changes: Any) -> Method5:
    rules = ordered((*fem.result.rules, STABILITY, IMPERFECTION))
    return replace(fem, result=replace(fem.result, rules=rules, **changes))


def _joined(checks: tuple[Check, ...], more: tuple[Check, ...]) -> tuple[Check, ...]:
    """A large-deflection solve may have met the same end already: the lower one stands."""
    lowest = {check.name: check for check in more}
    for check in checks:
        if (other := lowest.get(check.name)) and check.compliance_factor < other.compliance_factor:
            lowest[check.name] = check
    return (*(check for check in checks if check.name not in lowest), *lowest.values())


def _slid(checks: tuple[Check, ...], doubts: tuple[str, ...], thrust: tuple[float, ...]) -> Sliding:
    worst = MethodResult(checks=checks).governing
    assert worst
    return Sliding(worst.compliance_factor, worst.name, not doubts, thrust, None, checks, doubts)


def _sliding(held: Converged) -> tuple[Sliding | None, Analysis | None]:
    """A panel carries its load as an arch, or as a membrane, only if something holds its edges."""
    problem = held.analysis.problem
    model = problem.model
    freed = model.freed(IN_PLANE)
    pairs = zip(model.edges, freed.edges, strict=True)
    is_held = any(edge.held != free.held for edge, free in pairs)
    if not (is_held and problem.has_membrane_forces(held.analysis.linear)):
        return None, None
    thrust = tuple(held.analysis.solution.edge_thrust(side) for side in range(len(model.edges)))
    try:
        outcome = converge(replace(problem, model=freed), held.tolerance, 4 * held.tolerance)
    except SolveError as error:
        return Sliding(None, str(error), False, thrust), None
    return _slid(outcome.analysis.checks, tuple(_doubts(outcome)), thrust), outcome.analysis


def _doubts(outcome: Converged) -> Iterator[str]:
    analysis, estimate = outcome.analysis, outcome.error_estimate
    if estimate is None:
        yield "FEM has not converged: the model is too large to solve twice. Split the panel."
    elif not outcome.converged:
        yield (
            f"FEM has not converged: its last refinement changed the result by {estimate:.2%}, "
            f"and the tolerance is {outcome.tolerance:.2%}."
        )
    elif outcome.is_too_close:
        yield f"FEM passes by less than its estimated error of {estimate:.3%}."
    yield from equilibrium_doubts(analysis.equilibrium_error)
    if found := [each for each in analysis.limit.singularities if not each.averaged]:
        yield (
            f"The stress grows without limit at {_places(found)}. The factor given holds from "
            f"{found[0].distance_mm:.3g} mm away. {_cure(found)}, or set averaging_mm to accept "
            "the mean stress over that distance."
        )
    large = analysis.large_deflection
    # Short of the design load, the check of that name says so.
    if large and large.ended_by == NO_CONVERGENCE and large.multiplier >= 1:
        yield (
            f"The large-deflection iteration did not converge beyond {large.multiplier:.3g} times "
            "the design load. Check the panel without large_deflection."
        )


def equilibrium_doubts(error: float) -> Iterator[str]:
    if not error <= EQUILIBRIUM_TOLERANCE:
        yield f"The FEM stresses miss equilibrium by {error:.2%} of the load."


def _places(singularities: list[Singularity]) -> str:
    points: dict[str, list[str]] = {}
    for each in singularities:
        points.setdefault(each.what, []).append(f"({round(each.point[0])}, {round(each.point[1])})")
    return " and at ".join(f"{what}, {', '.join(at)} mm" for what, at in points.items())


def _cure(singularities: list[Singularity]) -> str:
    if all("line load" in each.what for each in singularities):
        return "Spread the load as a patch"
    return "Round the corner"


def _warnings(case: PanelCase, outcome: Converged) -> Iterator[str]:
    analysis = outcome.analysis
    before, after = (each.buckling_factor for each in (outcome.history * 2)[-2:])
    if before and after and before / after - 1 > _UNSETTLED and outcome.converged:
        yield (
            f"The buckling factor is an upper bound: it fell by {1 - after / before:.0%} in the "
            "last refinement, but is too far from governing to be refined further."
        )
    large, deflection = analysis.large_deflection, analysis.peaks.max_deflection
    thickness = case.plating.laminate.thickness
    if not large and deflection > thickness / 2:
        yield (
            f"The deflection of {deflection:.3g} mm is over half the thickness, where linear "
            "theory grows inexact. Set large_deflection = true to follow it."
        )
    if large and large.ended_by == SNAP_THROUGH:
        yield f"The panel snaps through or buckles at {large.multiplier:.3g} times the design load."
    if large and large.shown_at < 1:
        yield f"Deflections and fields are those at {large.shown_at:.3g} times the design load."
    if analysis.largest_rotation > _MODERATE_ROTATION:
        yield (
            f"The plating turns by {analysis.largest_rotation:.2f} rad at the first failure, which "
            "is past the moderate rotations that the theory assumes: that load is approximate."
        )
    if found := [each for each in analysis.limit.singularities if each.averaged]:
        yield (
            f"The stress grows without limit at {_places(found)}. Its mean over "
            f"{found[0].distance_mm:.3g} mm is checked, as averaging_mm asks."
        )
    has_modes = analysis.buckling or large or case.frequencies
    if has_modes and any(edge.kind is EdgeKind.SYMMETRY for edge in case.model.edges):
        yield (
            "A symmetry edge hides the buckling and vibration modes that are not symmetric. "
            "Model the whole panel to find them."
        )
