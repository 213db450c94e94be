"""How fine a panel's mesh is: small at edges and corners, large where the field is smooth."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from meshing.arrays import Floats, Mask
from meshing.mesher.coarse import free_mesh, grid_mesh
from meshing.mesher.quads import INSIDE, QuadMesh
from meshing.mesher.refinement import layered
from meshing.mesher.symmetry import Quarter
from meshing.model.corners import Corner, suspect_corners
from meshing.model.loads import LineLoad, Patch
from meshing.model.panel import PanelModel
from meshing.model.supports import Edge, EdgeKind

MAX_ELEMENTS = 1200
"""In the coarsest mesh: the most that can still be solved twice, to estimate the error."""
SHRINK = 0.55
"""Each level's element sizes over the last one's."""
_CORNER_RATIO = 0.25
_GRID_GROWTH = 2.4


def mesh_panel(model: PanelModel, corners: Sequence[Corner], level: int = 0) -> QuadMesh:
    """The mesh at `level` (0 is the coarsest), graded towards `corners`."""
    scale = SHRINK**level
    if takes_grid(model):
        mesh = grid_mesh(model.shape.outline, *_grid_lines(model, scale))
        return _graded_to_corners(mesh, corners, corner_size(model) * scale)
    patches = [patch.outline for patch in model.loads_of(Patch)]
    lines = [(line.start, line.end) for line in model.loads_of(LineLoad)]
    mesh = free_mesh(model.shape, _free_size(model) * scale, patches, lines)
    mesh = _graded_to_corners(mesh, corners, corner_size(model) * scale)
    for side_edge in dict.fromkeys(model.edges):
        sides = [side for side, edge in enumerate(model.edges) if edge == side_edge]
        mesh = _graded_to_edges(mesh, sides, _edge_width(model, side_edge) * scale)
    if model.shape.holes:
        mesh = _graded_to_edges(mesh, [INSIDE], _edge_width(model, Edge(EdgeKind.FREE)) * scale)
    return mesh


def mesh_quarter(quarter: Quarter, level: int = 0) -> QuadMesh:
    """One quarter of the mesh that the whole panel, with no suspect corners, would have."""
    x_lines, y_lines = (
        each[len(each) // 2 :] for each in _grid_lines(quarter.whole, SHRINK**level)
    )
    return grid_mesh(quarter.model().shape.outline, x_lines, y_lines)


def corner_size(model: PanelModel) -> float:
    """The size of the elements at a suspect corner.

    Well under the thickness, since only there does shear theory show whether a stress is bounded.
    """
    return min(min(each.thickness for each in model.stiffnesses) / 24, model.shape.span / 600)


def size_faults(model: PanelModel) -> Iterator[str]:
    elements = _estimated_elements(model, suspect_corners(model))
    if elements > MAX_ELEMENTS:
        yield (
            f"the model is too large: it needs about {elements:,} elements, and the limit is "
            f"{MAX_ELEMENTS:,}. Split the panel, round its sharp corners or leave out small details"
        )


def _estimated_elements(model: PanelModel, corners: Sequence[Corner]) -> int:
    """About how many elements the coarsest mesh has, without making it."""
    size, shape = _free_size(model), model.shape
    layers = math.log(size / corner_size(model), 1 / _CORNER_RATIO)
    at_corners = 6 * layers * len(corners)
    if takes_grid(model):
        x_lines, y_lines = _grid_lines(model, 1.0)
        return round((len(x_lines) - 1) * (len(y_lines) - 1) + at_corners / 3)
    details = 60 * len(shape.holes) + 30 * (len(shape.regions) + len(model.loads_of(Patch)))
    boundary = 4 * len(shape.outline.segments)
    return round(shape.outline.polygon.area / size**2 + details + boundary + at_corners)


def takes_grid(model: PanelModel) -> bool:
    return model.shape.is_plain_rectangle and not model.loads_of(Patch) + model.loads_of(LineLoad)


def _shell_length(model: PanelModel) -> float:
    """√(R·t): the scale of a curved panel's edge bending and of its buckles."""
    curvature = model.shape.surface.curvature
    thickness = min(each.solid_thickness for each in model.stiffnesses)
    return math.sqrt(thickness / curvature) if curvature else math.inf


def _free_size(model: PanelModel) -> float:
    return min(model.shape.span / 3, 2.5 * _shell_length(model))


def _edge_width(model: PanelModel, edge: Edge) -> float:
    """The width of the elements along `edge`."""
    if edge.kind is EdgeKind.SYMMETRY:
        return math.inf
    width = min(0.16 * model.shape.span, 1.2 * _shell_length(model))
    if edge.kind is EdgeKind.FREE:
        return min(width, 3 * min(each.shear_length for each in model.stiffnesses))
    return width


def _grid_lines(model: PanelModel, scale: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
    x_min, y_min, x_max, y_max = model.shape.outline.polygon.bounds
    bending = model.stiffnesses[0].bending
    stretch = (bending[1, 1] / bending[0, 0]) ** 0.25
    # In lengths scaled by the stiffness, the panel bends as an isotropic one does.
    span_x = min(x_max - x_min, (y_max - y_min) / stretch)
    lines = []
    for axis, low, high, span in ((0, x_min, x_max, span_x), (1, y_min, y_max, span_x * stretch)):
        edges = {
            segment.start[axis]: model.edges[segment.side]
            for segment in model.shape.outline.segments
            if segment.start[axis] == segment.end[axis]
        }
        firsts = [min(_edge_width(model, edges[end]), 0.16 * span) * scale for end in (low, high)]
        largest = min(0.6 * span, 0.36 * (high - low), 3 * _shell_length(model)) * scale
        lines.append(tuple((low + graded_line(high - low, firsts, largest)).tolist()))
    return lines[0], lines[1]


def graded_line(length: float, firsts: Sequence[float], largest: float) -> Floats:
    """Stations from 0 to `length`, with one at the middle, whose steps grow from either end."""
    halves = []
    for first in firsts:
        steps, total = [min(first, largest)], min(first, largest)
        while total < 0.48 * length:
            steps.append(min(steps[-1] * _GRID_GROWTH, largest))
            total += steps[-1]
        halves.append(np.cumsum([0.0, *steps]) * length / 2 / total)
    return np.concatenate([halves[0], length - halves[1][-2::-1]])


def _graded_to_corners(mesh: QuadMesh, corners: Sequence[Corner], size: float) -> QuadMesh:
    # Splitting keeps the numbers of the vertices that were there before.
    vertices = [np.linalg.norm(mesh.vertices - corner.point, axis=1).argmin() for corner in corners]
    while vertices := [v for v in vertices if _longest_edge(mesh, _only(mesh, [v])) > size]:
        marked = _only(mesh, vertices)
        mesh = layered(mesh, marked, lambda lengths: np.full_like(lengths, _CORNER_RATIO))
    return mesh


def _graded_to_edges(mesh: QuadMesh, sides: Sequence[int], width: float) -> QuadMesh:
    """Layers along `sides` of the outline; `INSIDE` stands for the rims of the holes."""
    starts, ends = mesh.quads[mesh.solid], np.roll(mesh.quads[mesh.solid], -1, axis=1)
    count = len(mesh.vertices)
    on_boundary = ~np.isin(starts * count + ends, ends * count + starts)
    chosen = on_boundary & np.isin(mesh.sides[mesh.solid], sides)
    vertices = np.concatenate([starts[chosen], ends[chosen]]).tolist()
    while _longest_edge(mesh, marked := _only(mesh, vertices)) > 1.6 * width:
        mesh = layered(mesh, marked, lambda lengths: np.clip(width / lengths, 0.2, 0.5))
    return mesh


def _only(mesh: QuadMesh, vertices: Sequence[int | np.intp]) -> Mask:
    marked = np.zeros(len(mesh.vertices), dtype=bool)
    marked[np.array(vertices, dtype=np.intp)] = True
    return marked


def _longest_edge(mesh: QuadMesh, marked: Mask) -> float:
    """The longest edge of the plating that leads away from a marked vertex."""
    starts, ends = mesh.quads[mesh.solid], np.roll(mesh.quads[mesh.solid], -1, axis=1)
    leaves = marked[starts] != marked[ends]
    vectors = mesh.vertices[starts[leaves]] - mesh.vertices[ends[leaves]]
    return float(np.linalg.norm(vectors, axis=1).max(initial=0.0))
