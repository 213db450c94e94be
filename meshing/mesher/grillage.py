"""The mesh of a grillage: gmsh's grid on the plating, and the ribs' walls raised on it."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.mesher.coarse import grid_mesh
from meshing.mesher.folding import SAME_LINE, FoldedMesh, SurfaceMesh, Track, folded, levels_of
from meshing.mesher.grading import SHRINK, graded_line
from meshing.model.grillage import GrillageModel, Walls
from meshing.model.loads import LineLoad, Patch
from meshing.model.panel import ShellStiffness
from meshing.model.supports import EdgeKind

MOST_ELEMENTS = 4000
"""In the coarsest mesh, which then takes about 2 GB."""
_FIRST = 0.16
"""Of a bay's shorter side: the width of the elements along its edges."""


def mesh_grillage(model: GrillageModel, level: int = 0) -> tuple[FoldedMesh, Floats]:
    """The mesh, and the plan (elements of the plating, 25, 2) of its plating."""
    x_lines, y_lines = (tuple(_lines(model, axis, SHRINK**level)) for axis in (0, 1))
    grid, surface = grid_mesh(model.outline, x_lines, y_lines), model.surface
    plan = grid.nodes
    points = surface.position(plan)
    zeros = np.broadcast_to([1.0, 0.0, 0.0], points.shape)
    plating = SurfaceMesh(grid.quads, points, surface.normal(plan), zeros, grid.sides)
    tracks = [
        Track(
            rib.walls,
            np.arange(len(plan)),
            plan[..., rib.along],
            plan[..., 1 - rib.along] - rib.at,
            float(surface.arcs.curvatures[1 - rib.along]),
        )
        for rib in model.ribs
    ]
    return folded(plating, [model.plating] * len(plan), tracks), plan


def element_count(model: GrillageModel, level: int = 0) -> int:
    """That of a mesh, without making it."""
    lines = [np.array(_lines(model, axis, SHRINK**level)) for axis in (0, 1)]
    levels = levels_of([rib.walls.height for rib in model.ribs])
    count = (len(lines[0]) - 1) * (len(lines[1]) - 1)
    for rib in model.ribs:
        walls, offsets = rib.walls, lines[1 - rib.along] - rib.at
        round_it = len(walls.feet) * sum(level <= walls.height for level in levels)
        if top := walls.top:
            within = (offsets > top.edges[0] - SAME_LINE) & (offsets < top.edges[1] + SAME_LINE)
            round_it += int(within.sum()) - 1
        count += round_it * (len(lines[rib.along]) - 1)
    return count


def _lines(model: GrillageModel, axis: int, scale: float) -> list[float]:
    """Those of the ribs, then graded ones in each gap between them, then those of the loads."""
    cuts, ribs = model.cuts(axis), model.crossing(axis)
    groups = [cuts[:1], *([rib.at + x for x in rib.walls.lines] for rib in ribs), cuts[-1:]]
    lines = [line for group in groups for line in group]
    for (before, after), (start, end) in zip(pairwise(groups), model.gaps(axis), strict=True):
        low, high = before[-1], after[0]
        first, largest = _sizes(model, axis, end - start)
        firsts = [min(first, _at_free_edge(model, axis, place)) * scale for place in (low, high)]
        lines += (low + _steps(high - low, firsts, largest * scale)).tolist()
    kept: list[float] = []
    for line in (*lines, *_load_lines(model, axis)):
        if cuts[0] <= line <= cuts[-1] and all(abs(line - each) >= SAME_LINE for each in kept):
            kept.append(line)
    return sorted(kept)


def _sizes(model: GrillageModel, axis: int, length: float) -> tuple[float, float]:
    """The first and the largest element along a gap, for the plating and the ribs that span it."""
    bending = np.diag(model.plating.bending)
    stretch = (bending[axis] / bending[1 - axis]) ** 0.25
    widths = [end - start for start, end in model.gaps(1 - axis)]
    # A narrow strip at an edge carries little, and must not set the size of all the rest.
    span = min(length, max(min(widths), max(widths) / 2) * stretch)
    walls = [rib.walls for rib in model.ribs if rib.along == axis]
    return element_sizes(span, model.plating, model.surface.curvature, walls)


def element_sizes(
    span: float, plating: ShellStiffness, curvature: float, walls: Iterable[Walls]
) -> tuple[float, float]:
    """The first and the largest in a bay of that `span`, along ribs with those `walls`."""
    shell = math.sqrt(plating.solid_thickness / curvature) if curvature else math.inf
    waves = map(_longest_in_wall, walls)
    return min(_FIRST * span, 1.2 * shell), min(0.7 * span, 3 * shell, *waves)


def _longest_in_wall(walls: Walls) -> float:
    """An element must be short enough to hold a web's buckles, unless the web is too stocky."""
    return max(3.5 * walls.height, 60 * walls.web.thickness)


def _at_free_edge(model: GrillageModel, axis: int, place: float) -> float:
    cuts = model.cuts(axis)
    sides = {cuts[0]: (3, 0)[axis], cuts[-1]: (1, 2)[axis]}
    is_free = place in sides and model.edges[sides[place]].kind is EdgeKind.FREE
    return 6 * model.plating.shear_length if is_free else math.inf


def _steps(length: float, firsts: list[float], largest: float) -> Floats:
    """The lines within a gap: a layer at each end, and as few as will do between them."""
    if length <= 1.5 * min(firsts):
        return np.empty(0)
    if min(firsts) < largest / 8:
        return graded_line(length, firsts, largest)[1:-1]
    start, end = (min(first, length / 4) for first in firsts)
    count = math.ceil((length - start - end) / largest - 1e-6)
    return np.linspace(start, length - end, count + 1)


def _load_lines(model: GrillageModel, axis: int) -> Iterator[float]:
    for load in model.loads:
        if isinstance(load, Patch):
            yield from shapely.bounds(load.outline.polygon)[axis::2].tolist()
        elif isinstance(load, LineLoad):
            yield from (load.start[axis], load.end[axis])
