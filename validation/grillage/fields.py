"""A grillage's fields on a grid fine enough to draw, which agree with its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.mesher.folding import NO_RIB, Wall
from meshing.mesher.polynomials import lobatto
from meshing.model.supports import EdgeKind
from meshing.solver.grillage import GrillageSolve
from validation.grillage.analysis import GrillageAnalysis
from validation.grillage.buckling import Buckle
from validation.grillage.case import BayCase, GrillageCase
from validation.grillage.convergence import Refined
from validation.grillage.drawing_grid import DrawingGrid
from validation.grillage.gauges import clear_ends, stand_off
from validation.grillage.wall_fields import Checks, WallFields, worst_check

_CELLS_ON_PLATING = 5000
_NEGLIGIBLE = 0.01
"""Of a part's utilisation: a change that is not worth judging a point again for."""
_BELOW_THE_PEAK = 1 - 1e-6
"""Leaves each part one highest point, in single precision too."""


@dataclass(frozen=True, eq=False)
class GrillageFields:
    """Values at n points. Those with no axis of patterns are under the first."""

    points: Floats
    plan: Floats
    """(n, 2): the place on the plating over which each stands, along the surface."""
    normals: Floats
    """The plating's, at that place."""
    quads: Indices
    elements: Indices
    walls: Indices
    """Each cell's `Wall`."""
    parts: Indices
    """Each cell's bay or span."""
    supports: Mapping[EdgeKind, Indices]
    utilisations: Floats
    """(n, patterns). Over each part they peak at what it was judged at."""
    unit_displacements: Floats
    """(n, 3, bays + 1): under 1 MPa on each bay, and then under the further loads."""
    displacement: Floats
    resultants: Floats
    """(n, 8). On a wall, x runs along its stiffener."""
    axial_stress: Floats
    """In a wall's stiffest ply, linearised over the section. NaN on the plating."""
    buckling_mode: Floats | None


def sample_grillage(solved: Refined[GrillageAnalysis], buckle: Buckle | None) -> GrillageFields:
    analysis = solved.fine
    case, solve = analysis.case, analysis.solve
    step = float(np.sqrt(solve.model.surface.girths.prod() / _CELLS_ON_PLATING))
    grid = DrawingGrid(solve, step)
    resultants = grid.at_points(solve.space.element.recovery, solve.fields)
    walls, owners = WallFields(analysis, grid, resultants), analysis.owners[grid.elements]
    used, stress = np.zeros((len(grid), len(case.patterns))), np.full(len(grid), np.nan)
    for part, each in enumerate(case.parts):
        own = owners == part
        if len(plating := np.flatnonzero(own & grid.on_plating)):
            used[plating] = _on_plating(analysis, part, grid, plating, resultants[plating])
        if not isinstance(each, BayCase):
            raised = np.flatnonzero(own & ~grid.on_plating)
            used[raised], stress[raised] = walls.of_span(each, raised)
        if own.any():
            used[own] = _as_judged(analysis, part, used[own], grid.plan[own], step)
    moves, cells = _moves(grid, solve, solve.states), grid.elements[grid.quads[:, 0]]
    return GrillageFields(
        points=grid.points,
        plan=grid.plan,
        normals=grid.normals,
        quads=grid.quads,
        elements=cells,
        walls=_kinds(case, solve)[cells],
        parts=analysis.owners[cells],
        supports=grid.supports,
        utilisations=used,
        unit_displacements=moves,
        displacement=moves @ case.weights[:, 0],
        resultants=resultants @ case.weights[:, 0],
        axial_stress=stress,
        buckling_mode=_mode(grid, solved, buckle) if buckle else None,
    )


def _kinds(case: GrillageCase, solve: GrillageSolve) -> Indices:
    """The mesh takes the stiffened plating under a thick web for a tab too."""
    tabbed = [rib for rib, shell in enumerate(case.structure.shells) if shell.tabbed]
    is_bare = solve.mesh.is_plating & ~np.isin(solve.mesh.ribs, tabbed)
    return np.where(is_bare, Wall.PLATING, solve.mesh.kinds)


def _moves(grid: DrawingGrid, solve: GrillageSolve, states: Floats) -> Floats:
    space = solve.space
    return grid.at_points(lobatto(space.element.order), states[:, :3][space.elements])


def _mode(grid: DrawingGrid, solved: Refined[GrillageAnalysis], buckle: Buckle) -> Floats | None:
    """The lowest may be one of the coarse solve's, which can be drawn if it has the same mesh."""
    if any(buckle is each for each in solved.fine_modes):
        return _moves(grid, solved.fine.solve, buckle.state.astype(float))
    if solved.coarse.resolution.level == solved.fine.resolution.level:
        return _moves(grid, solved.coarse.solve, buckle.state.astype(float))
    return None


def _on_plating(
    analysis: GrillageAnalysis, part: int, grid: DrawingGrid, points: Indices, resultants: Floats
) -> Floats:
    """Where the plating is not judged, it shows no more than the part's other plating does."""
    case, tolerance = analysis.case, _NEGLIGIBLE * analysis.utilisations[part]
    tabs = analysis.solve.mesh.ribs[grid.elements[points]]
    used = np.empty((len(points), len(case.patterns)))
    for rib in np.unique(tabs).tolist():
        values = resultants[tabs == rib] @ case.weights
        used[tabs == rib] = _sparingly(_plating_checks(analysis, rib), values, tolerance)
    is_judged = _is_judged(case, part, grid.plan[points])
    return np.minimum(used, used[is_judged].max(axis=0)) if is_judged.any() else used


def _plating_checks(analysis: GrillageAnalysis, rib: int) -> Checks:
    """The verdict's own, for bare plating or for that with a rib's tab on it."""
    case = analysis.case
    if rib == NO_RIB or not case.structure.shells[rib].tabbed:
        return analysis.gauges[0][0].utilisations
    part = len(case.bays) + [each.span.girder for each in case.spans].index(rib)
    return next(each.utilisations for each in analysis.gauges[part] if "tab" in each.where.split())


def _sparingly(checks: Checks, resultants: Floats, tolerance: float) -> Floats:
    """(points, patterns) from (points, 8, patterns).

    Far from its own bays, a pattern does next to nothing, or next to what the first one does.
    """
    sizes = worst_check(checks, np.vstack([np.eye(8), -np.eye(8)])).reshape(2, 8).max(axis=0)
    first = resultants[..., :1]
    is_like_first = sizes @ np.abs(resultants - first) <= tolerance
    is_new = ~is_like_first & (sizes @ np.abs(resultants) > tolerance)
    used = is_like_first * worst_check(checks, first[..., 0])[:, None]
    if is_new.any():
        used[is_new] = worst_check(checks, resultants.swapaxes(1, 2)[is_new])
    return np.asarray(used)


def _is_judged(case: GrillageCase, part: int, plan: Floats) -> Mask:
    """False at the plating's singular places: a bay's corners, crossings, and under a web."""
    each = case.parts[part]
    if isinstance(each, BayCase):
        corners = list(product(*each.bay.box))
        reaches = [stand_off(case, corner, each.bay) for corner in corners]
        return np.asarray((np.linalg.norm(plan[:, None] - corners, axis=2) >= reaches).all(axis=1))
    girder, (start, end) = case.structure.girders[each.span.girder], clear_ends(case, each.span)
    feet = case.structure.shells[each.span.girder].walls.feet
    stations, offsets = plan[:, girder.along], plan[:, 1 - girder.along] - girder.at
    is_beside = np.abs(offsets[:, None] - feet).min(axis=1) >= girder.profile.web.thickness / 2
    return np.asarray(is_beside & (start <= stations) & (stations <= end))


def _as_judged(
    analysis: GrillageAnalysis, part: int, used: Floats, plan: Floats, step: float
) -> Floats:
    """The grid's points are not the gauges', so the one at the worst gauge takes its reading."""
    pattern, peak = analysis.envelopes[part].pattern, analysis.utilisations[part]
    read = [
        (worst_check(gauge.utilisations, analysis.read(gauge)[..., pattern]), gauge.probe.places)
        for gauge in analysis.gauges[part]
    ]
    readings, places = max(read, key=lambda each: each[0].max())
    each = analysis.case.parts[part]
    apart = plan - places[readings.argmax()]
    if not isinstance(each, BayCase):  # A wall's gauge says only how far along the span it is.
        apart = apart[:, [analysis.case.structure.girders[each.span.girder].along]]
    distances = np.linalg.norm(apart, axis=1)
    near = np.flatnonzero(distances <= distances.min() + step / 2)
    capped = np.minimum(used, _BELOW_THE_PEAK * peak)
    capped[near[used[near, pattern].argmax()], pattern] = peak
    return np.asarray(capped)
