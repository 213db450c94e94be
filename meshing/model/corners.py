"""The corners at which theory does not promise a finite stress."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from meshing.arrays import Floats, unit
from meshing.model.loads import LineLoad
from meshing.model.panel import PanelModel
from meshing.model.shapes import Outline, Segment
from meshing.model.supports import IN_PLANE, Edge, EdgeKind, Held

_SMOOTH = np.radians(2.0)
_BLUNT, _MOST_BLUNT = np.radians(54.0), 4
"""At a clamped corner of over 126° thin-plate shear is singular, and the true peak is too narrow
for an even mesh to settle. An outline with many such corners stands for a curve."""
_ON_CURVE = 1e-3


@dataclass(frozen=True, eq=False)
class Corner:
    """`what` names it for a reader; `directions` (n, 2) are those of the edges that leave it."""

    point: Floats
    what: str
    directions: Floats


def suspect_corners(model: PanelModel) -> list[Corner]:
    """Where to refine the mesh, and then to look for a stress that grows without limit."""
    shape = model.shape
    found = []
    joints = list(_joints(shape.outline))
    has_few_blunt = sum(_SMOOTH <= turn < _BLUNT for *_, turn in joints) <= _MOST_BLUNT
    for before, after, turn in joints:
        edges = model.edges[before.side], model.edges[after.side]
        is_blunt = has_few_blunt and _SMOOTH <= turn < _BLUNT
        if is_blunt or not _is_regular(model, edges, turn, after):
            what = "a change of support" if abs(turn) < _SMOOTH else "a corner of the outline"
            found.append(_corner(before, after, what))
    named = [(hole.outline, f"hole {n}") for n, hole in enumerate(shape.holes, start=1)]
    named += [(region, f"region {n}") for n, region in enumerate(shape.regions, start=1)]
    for outline, name in named:
        sharp = [joint for joint in _joints(outline) if abs(joint[2]) >= _SMOOTH]
        found += [_corner(before, after, f"a corner of {name}") for before, after, _ in sharp]
    for number, region in enumerate(shape.regions, start=1):
        crossings = region.polygon.boundary.intersection(shape.material.boundary)
        points = [part for part in shapely.get_parts(crossings) if part.geom_type == "Point"]
        what = f"the point where region {number} meets an edge"
        found += [
            Corner(point, what, np.empty((0, 2))) for point in shapely.get_coordinates(points)
        ]
    for line in model.loads_of(LineLoad):
        ends = np.array([line.start, line.end], dtype=float)
        for end, other in (ends, ends[::-1]):
            found.append(Corner(end, "the end of a line load", unit(other - end)[None]))

    corners: list[Corner] = []
    for corner in found:
        is_new = all(np.linalg.norm(corner.point - kept.point) > _ON_CURVE for kept in corners)
        if is_new and shape.material.distance(shapely.Point(corner.point)) < _ON_CURVE:
            corners.append(corner)
    return corners


def has_inward_corner(outline: Outline) -> bool:
    return any(turn <= -_SMOOTH for *_, turn in _joints(outline))


def _joints(outline: Outline) -> Iterator[tuple[Segment, Segment, float]]:
    """Each pair of neighbouring segments, and the turn between them: positive where convex."""
    sense = 1 if outline.polygon.exterior.is_ccw else -1
    for index, after in enumerate(outline.segments):
        before = outline.segments[index - 1]
        arriving = complex(*(before.points[-1] - before.points[-2]))
        leaving = complex(*(after.points[1] - after.points[0]))
        yield before, after, sense * float(np.angle(leaving / arriving))


def _corner(before: Segment, after: Segment, what: str) -> Corner:
    point = after.points[0]
    return Corner(point, what, unit(np.array([before.points[-2], after.points[1]]) - point))


def _is_regular(model: PanelModel, edges: tuple[Edge, Edge], turn: float, side: Segment) -> bool:
    first, second = edges
    if first == second and abs(turn) < _SMOOTH:
        return True
    if first == second and Held.HINGE | Held.DEFLECTION in first.held and turn > 0:
        return True
    direction = np.abs(unit(side.points[1] - side.points[0]))
    is_square = abs(turn - np.pi / 2) < 1e-6 and direction.min() < 1e-6
    if not (is_square and all(each.is_orthotropic for each in model.stiffnesses)):
        return False
    # Across such an edge the solution is its own mirror image, so there is in effect no corner.
    if any(edge.kind in (EdgeKind.SIMPLE, EdgeKind.SYMMETRY) for edge in edges):
        return True
    same_hold = model.only_bends or first.held & IN_PLANE == second.held & IN_PLANE
    return same_hold and Held.DEFLECTION in first.held & second.held
