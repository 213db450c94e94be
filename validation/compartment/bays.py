"""A bay's result in its compartment as that of a panel, or why it needs its own model too."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytic.checks import Limit
from meshing.arrays import Floats
from meshing.hull.surface import FittedSurface
from meshing.mesher.polynomials import grid
from meshing.mesher.quads import INSIDE, QuadMesh
from meshing.model.loads import InPlane
from meshing.model.supports import Edge
from meshing.solver.solution import Solution
from validation.assess import closed_form_results, concluded
from validation.compartment.analysis import CompartmentAnalysis
from validation.compartment.arches import against_a_snap
from validation.compartment.case import HullBay
from validation.compartment.method5 import CompartmentFem
from validation.compartment.modelling import is_rough
from validation.compartment.results import BayFinding, Referral
from validation.grillage.comparison import Comparer
from validation.grillage.compression import FOLLOWED_TO
from validation.grillage.results import PartResult
from validation.peaks import Peaks
from validation.results import FemResult, Station
from validation.singularities import Readings
from validation.stations import hot_spot, named_points, station
from validation.strength import Strength
from validation.verdict import shortfall

_NEGLIGIBLE = 0.002
"""A utilisation that even a cut-out cannot make matter."""
_MIDDLE = np.full((1, 2), 0.5)
_IN_ELEMENT = grid(np.linspace(0.0, 1.0, 21))


def bay_finding(fem: CompartmentFem, number: int, compare: Comparer) -> BayFinding:
    case, coupled = fem.solved.fine.case, fem.parts[number]
    bay, worst = case.bays[number], coupled.governing
    assert worst
    # A closed form takes its supports as rigid, so whatever decides, FEM must agree.
    agreed = Limit(worst, f"By FEM in {case.name}, {shortfall(worst)}")
    margin = min(x.check.compliance_factor for x in (agreed, *coupled.reservations))
    snap = against_a_snap(fem, number, min(margin, FOLLOWED_TO))
    limits, doubts = (*coupled.reservations, *snap.reservations), (*coupled.doubts, *snap.doubts)
    coupled = replace(coupled, reservations=limits, doubts=doubts)
    if features := " and ".join(_own_features(bay)):
        why = f"It is also solved as a panel on its own, for its {features}."
        is_weakened = bay.panel.shape.holes or bay.panel.regions or bay.panel.loads
        loads = tuple(_from_the_rest(fem.solved.fine, number)) if is_weakened else ()
        for x in loads:
            why += (
                f" It also carries the compartment's membrane forces of {x.n_x:.3g}, {x.n_y:.3g} "
                f"and {x.n_xy:.3g} N/mm: along x, along y and in shear."
            )
        return BayFinding(Referral(why, (agreed, *limits), doubts, loads), coupled)
    closed_form = closed_form_results(bay.plating)
    comparison = compare(number, closed_form["enhanced"], closed_form["developed"], coupled)
    panel = replace(
        bay.panel, further_limits=(agreed, *limits), doubts=(*bay.panel.doubts, *doubts)
    )
    methods = {**closed_form, "fem": _as_a_panel(fem, number, coupled)}
    found = concluded(panel, methods, comparison)
    if panel.deciding_method == "fem":
        found = replace(found, reasons=tuple(x for x in found.reasons if x != agreed.reason))
    return BayFinding(found, coupled)


def _from_the_rest(analysis: CompartmentAnalysis, bay: int) -> Iterator[InPlane]:
    """The mean membrane forces that the other bays' loads put into it, under the worst pattern."""
    solve, own, weights = analysis.solve, analysis.owners == bay, analysis.case.weights.copy()
    weights[bay], areas = 0.0, solve.space.geometry.areas[own]
    means = (np.tensordot(areas / areas.sum(), solve.fields[own, :, :3], 2) @ weights).T
    strength = Strength.of(analysis.case.bays[bay].panel)
    used = strength.table(np.pad(means, ((0, 0), (0, 5))), np.zeros(len(means), dtype=np.intp))
    if used.max() > _NEGLIGIBLE:
        yield InPlane(*means[used.max(axis=0).argmax()].tolist())


def _own_features(bay: HullBay) -> Iterator[str]:
    """What the panel has, and the compartment's model leaves out."""
    panel = bay.panel
    features = {
        "uneven surface, which the compartment has faired": is_rough(bay),
        "cut-outs": panel.shape.holes,
        "local laminates": panel.regions,
        "further loads": panel.loads,
        "edge supports": any(edge != Edge() for edge in panel.edges),
        "large deflections": panel.large_deflection,
        "stated imperfection": panel.imperfection_mm is not None,
        "frequencies": panel.frequencies,
    }
    return (name for name, present in features.items() if present)


def _as_a_panel(fem: CompartmentFem, number: int, coupled: PartResult) -> FemResult:
    """Its field is that of its worst pattern, and its stations are under the first."""
    solved = fem.solved
    fine, bay = solved.fine, solved.fine.case.bays[number]
    pattern, mode = fine.envelopes[number].pattern, fem.stability.lowest(number)
    solution, strength = _solution(fem, number, pattern), Strength.of(bay.panel)
    points = fine.points_of(number)
    rows = np.searchsorted(np.flatnonzero(fine.owners == number), points.elements)
    samples = solution.within(rows, points.local)
    table = strength.table(samples.resultants, samples.regions)
    readings = Readings(samples.plan, samples.resultants, samples.regions).where(
        table.argmax(axis=1)
    )
    peaks = Peaks(table.max(axis=1), readings, float(np.abs(samples.deflection).max()), ())
    return FemResult(
        checks=coupled.checks,
        working=coupled.working,
        warnings=coupled.warnings,
        rules=coupled.rules,
        doubts=coupled.doubts,
        dofs=solved.history[-1].dofs,
        error_estimate=coupled.error_estimate,
        converged=coupled.error_estimate is not None and coupled.error_estimate < solved.tolerance,
        equilibrium_error=fem.equilibrium_error,
        max_deflection_mm=peaks.max_deflection,
        buckling_factor=mode.value if mode else None,
        stations=_stations(bay, _solution(fem, number, 0)),
        hot_spot=hot_spot(peaks, strength),
        refinements=solved.history,
        solution=solution,
    )


def _solution(fem: CompartmentFem, number: int, pattern: int) -> Solution:
    """In the panel's own axes, from toe to toe."""
    fine = fem.solved.fine
    solve, bay, own = fine.solve, fine.case.bays[number], np.flatnonzero(fine.owners == number)
    weights, surface, plate = fine.case.weights[:, pattern], bay.panel.shape.surface, bay.plate
    assert plate
    points: Floats = (solve.mesh.points[own].reshape(-1, 3) - plate.origin) @ plate.axes.T
    plan = surface.plan_of(points) if isinstance(surface, FittedSurface) else points[:, :2]
    quads = np.unique(solve.mesh.quads[own], return_inverse=True)[1].reshape(-1, 4)
    mesh = QuadMesh(quads, plan.reshape(len(own), -1, 2), 0 * own, np.full(quads.shape, INSIDE))
    moved = solve.states[solve.space.elements[own], :3] @ weights @ plate.axes.T
    return Solution(mesh, surface, solve.space.element.recovery, moved, solve.fields[own] @ weights)


def _stations(bay: HullBay, solution: Solution) -> dict[str, Station]:
    """Those of its plating from toe to toe."""
    found, everywhere = {}, solution.on_grid(_IN_ELEMENT)
    middles, areas = solution.mesh.plan(_MIDDLE)[:, 0], solution.mesh.jacobians(_MIDDLE)[:, 0]
    points = named_points(bay.panel.shape.outline)
    shift = areas @ middles / areas.sum() - points["centre"]
    for name, point in points.items():
        way = point - points["centre"]
        # The edge's point moves along the edge alone, and then to the nearest at a toe.
        point = point + shift - way * (shift @ way) / max(way @ way, 1e-9)
        inside, samples = solution.at(point[None])
        n = 0 if len(inside) else int(np.linalg.norm(everywhere.plan - point, axis=1).argmin())
        samples = samples if len(inside) else everywhere
        found[name] = station(
            samples.plan[n], samples.deflection[n], samples.resultants[n], bay.plating.laminate
        )
    return found
