"""Coarse all-quadrilateral meshes from gmsh."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.gmsh_session import scratch_model
from meshing.mesher.quads import (
    CORNERS,
    GEOMETRY_ORDER,
    GEOMETRY_POINTS,
    HATCH,
    INSIDE,
    QuadMesh,
    bilinear,
)
from meshing.model.shapes import Outline, Point, Segment, Shape

# Every option that shapes the mesh, so that a caller's settings cannot change a result.
_OPTIONS = {
    "Geometry.Tolerance": 1e-8,
    "Geometry.ToleranceBoolean": 1e-6,
    "Geometry.OCCScaling": 1,
    "Mesh.Algorithm": 6,
    "Mesh.RecombinationAlgorithm": 1,
    "Mesh.RecombineAll": 1,
    "Mesh.RecombineMinimumQuality": 0.3,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.ElementOrder": 1,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.SecondOrderIncomplete": 0,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.MeshOnlyVisible": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MinimumCirclePoints": 7,
    "Mesh.MinimumCurvePoints": 3,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.FlexibleTransfinite": 0,
    "Mesh.RandomSeed": 1,
    "Mesh.Smoothing": 3,
}
_GROWTH = 0.8
"""How fast the element size may grow with the distance from a small feature."""
_GAUSS = 0.5 + (CORNERS - 0.5) / np.sqrt(3)


class _Attempt(NamedTuple):
    """One of gmsh's algorithms, and the worst quadrilateral that it may make of two triangles."""

    algorithm: int
    least_quality: float | None
    shrink: float


# From the fewest elements to the surest: subdivided triangles are never degenerate.
_ATTEMPTS = (
    _Attempt(8, 0.3, 1.0),
    _Attempt(5, 0.3, 1.0),
    _Attempt(6, 0.6, 1.0),
    _Attempt(6, None, 1.0),
    _Attempt(6, None, 0.55),
)


@lru_cache(maxsize=4)
def grid_mesh(outline: Outline, x_lines: tuple[float, ...], y_lines: tuple[float, ...]) -> QuadMesh:
    """The mesh of an upright rectangle along the given grid lines. A panel's twins share it."""
    ring = (
        [(x, y_lines[0]) for x in x_lines[:-1]]
        + [(x_lines[-1], y) for y in y_lines[:-1]]
        + [(x, y_lines[-1]) for x in x_lines[:0:-1]]
        + [(x_lines[0], y) for y in y_lines[:0:-1]]
    )
    across, along = len(x_lines) - 1, len(y_lines) - 1
    with scratch_model({**_OPTIONS, "Mesh.Smoothing": 0}) as gmsh:
        geo = gmsh.model.geo
        points = [geo.addPoint(x, y, 0) for x, y in ring]
        lines = [geo.addLine(start, end) for start, end in pairwise([*points, points[0]])]
        face = geo.addPlaneSurface([geo.addCurveLoop(lines)])
        for line in lines:
            geo.mesh.setTransfiniteCurve(line, 2)
        corners = [points[i] for i in (0, across, across + along, 2 * across + along)]
        geo.mesh.setTransfiniteSurface(face, cornerTags=corners)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags = _elements(gmsh, face, 1)
        quads, corner_points = _numbered(tags), _coordinates(gmsh)[tags]
    nodes = bilinear(corner_points)
    return _finished(quads, nodes, np.zeros(len(quads), dtype=np.intp), outline)


def free_mesh(
    shape: Shape,
    size: float,
    patches: Sequence[Outline] = (),
    lines: Sequence[tuple[Point, Point]] = (),
) -> QuadMesh:
    """An unstructured mesh, of about `size`, whose edges follow `patches` and `lines` too."""
    problem = ""
    for attempt in _ATTEMPTS:
        mesh = _free_mesh(shape, size, patches, lines, attempt)
        jacobians = mesh.jacobians(GEOMETRY_POINTS)
        area = mesh.jacobians(_GAUSS)[mesh.solid].sum() / len(_GAUSS)
        if (jacobians.min(axis=1) < 0.12 * jacobians.max(axis=1)).any():
            problem = "some elements are too distorted"
        elif abs(area / shape.material.area - 1) > 2e-3:
            problem = "the mesh does not cover it"
        else:
            return mesh
    raise SolveError(f"gmsh could not mesh the panel: {problem}")


def _free_mesh(
    shape: Shape,
    size: float,
    patches: Sequence[Outline],
    lines: Sequence[tuple[Point, Point]],
    attempt: _Attempt,
) -> QuadMesh:
    options = {
        **_OPTIONS,
        "Mesh.Algorithm": attempt.algorithm,
        "Mesh.RecombineMinimumQuality": attempt.least_quality or 0,
        "Mesh.SubdivisionAlgorithm": 1,
        "Mesh.RecombineAll": 0,
    }
    with scratch_model(options) as gmsh:
        regions = _draw(gmsh, shape, patches, lines)
        for face, region in regions.items():
            # Inside a convex rim, a quadrilateral would lay two of its sides along one arc.
            if attempt.least_quality and region != HATCH:
                gmsh.model.mesh.setRecombine(2, face)
        # Subdivision, which turns any triangles into quadrilaterals, halves the size.
        sources, sizes = _feature_sizes(gmsh, 2 * size)

        def size_at(_dim: int, _tag: int, x: float, y: float, _z: float, _size: float) -> float:
            near_features = (sizes + _GROWTH * np.abs(sources - complex(x, y))).min()
            return attempt.shrink * min(2 * size, float(near_features))

        gmsh.model.mesh.setSizeCallback(size_at)
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.removeSizeCallback()
        gmsh.model.mesh.setOrder(GEOMETRY_ORDER)
        by_face = [_elements(gmsh, face, GEOMETRY_ORDER) for face in regions]
        tags = np.vstack(by_face)
        nodes = _coordinates(gmsh)[tags[:, _grid_order(gmsh)]]
    owners = np.repeat(list(regions.values()), [len(elements) for elements in by_face])
    return _finished(_numbered(tags[:, :4]), nodes, owners, shape.outline)


def _draw(
    gmsh: Any, shape: Shape, patches: Sequence[Outline], lines: Sequence[tuple[Point, Point]]
) -> dict[int, int]:
    """Draws the plan, cut along all that it holds, and returns each face's region number."""
    occ = gmsh.model.occ
    outlines = [shape.outline, *shape.regions, *(hole.outline for hole in shape.holes), *patches]
    entities = [(2, _face(occ, outline)) for outline in outlines]
    entities += [(1, occ.addLine(occ.addPoint(*a, 0), occ.addPoint(*b, 0))) for a, b in lines]
    pieces = occ.fragment(entities[:1], entities[1:])[1] if entities[1:] else [entities]
    occ.synchronize()
    faces = [{tag for _, tag in group} for group in pieces]
    regions = dict.fromkeys(sorted(faces[0]), 0)
    for number, group in enumerate(faces[1 : 1 + len(shape.regions)], start=1):
        regions.update(dict.fromkeys(group & faces[0], number))
    for hole, group in zip(shape.holes, faces[1 + len(shape.regions) :], strict=False):
        for face in group:
            if hole.hatch:
                regions[face] = HATCH
            else:
                regions.pop(face, None)
    unused = [entity for entity in gmsh.model.getEntities(2) if entity[1] not in regions]
    gmsh.model.removeEntities(unused, recursive=True)
    return regions


def _face(occ: Any, outline: Outline) -> int:
    points = [occ.addPoint(*segment.start, 0) for segment in outline.segments]
    ends = pairwise([*points, points[0]])
    curves = [_curve(occ, s, *tags) for s, tags in zip(outline.segments, ends, strict=True)]
    return int(occ.addPlaneSurface([occ.addCurveLoop(curves)]))


def _curve(occ: Any, segment: Segment, start: int, end: int) -> int:
    if segment.is_straight:
        return int(occ.addLine(start, end))
    guides = [occ.addPoint(*point, 0) for point in segment.through or [segment.centre or (0, 0)]]
    if segment.through:
        curve = occ.addSpline([start, *guides, end])
    else:
        curve = occ.addCircleArc(start, guides[0], end)
    occ.remove([(0, guide) for guide in guides])
    return int(curve)


def _feature_sizes(gmsh: Any, largest: float) -> tuple[Any, Floats]:
    """Points along the curves (complex), and the size that each one's detail asks for.

    That detail is the curve's length, its radius, and its distance from curves that it avoids.
    """
    stations = np.linspace(0.0, 1.0, 17)
    traces, radii = [], []
    for _, curve in gmsh.model.getEntities(1):
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
        parameters = low + (high - low) * stations
        traces.append(gmsh.model.getValue(1, curve, parameters).reshape(-1, 3)[:, :2])
        radii.append(1 / np.maximum(gmsh.model.getCurvature(1, curve, parameters), 1e-12))
    curves = np.array([shapely.LineString(trace) for trace in traces])
    sizes = []
    for curve, trace, radius in zip(curves, traces, radii, strict=True):
        apart = curves[shapely.distance(curve, curves) > 1e-6 * largest]
        gaps = shapely.distance(shapely.points(trace)[:, None], apart).min(axis=1, initial=np.inf)
        sizes.append(np.minimum(np.minimum(0.9 * radius, 3 * gaps), 1.5 * curve.length))
    points = np.vstack(traces)
    return points[:, 0] + 1j * points[:, 1], np.concatenate(sizes)


def _elements(gmsh: Any, face: int, order: int) -> Indices:
    kinds, _, node_tags = gmsh.model.mesh.getElements(2, face)
    if list(kinds) != [gmsh.model.mesh.getElementType("Quadrangle", order)]:
        raise SolveError("gmsh could not fill the panel with quadrilaterals")
    return np.asarray(node_tags[0], dtype=np.intp).reshape(-1, (order + 1) ** 2)


def _coordinates(gmsh: Any) -> Floats:
    """Plan coordinates by node tag."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    table = np.zeros((int(tags.max()) + 1, 2))
    table[tags] = coordinates.reshape(-1, 3)[:, :2]
    return table


@cache
def _grid_order(gmsh: Any) -> Indices:
    """Where gmsh keeps each of an element's `GEOMETRY_POINTS`."""
    kind = gmsh.model.mesh.getElementType("Quadrangle", GEOMETRY_ORDER)
    local = (gmsh.model.mesh.getElementProperties(kind)[4].reshape(-1, 2) + 1) / 2
    return np.asarray(np.linalg.norm(GEOMETRY_POINTS[:, None] - local, axis=2).argmin(axis=1))


def _numbered(tags: Indices) -> Indices:
    return np.unique(tags, return_inverse=True)[1].reshape(tags.shape)


def _finished(quads: Indices, nodes: Floats, regions: Indices, outline: Outline) -> QuadMesh:
    """Turns every element anticlockwise, and finds the edges on each side of the outline."""
    sides = np.full(quads.shape, INSIDE)
    clockwise = QuadMesh(quads, nodes, regions, sides).jacobians(_GAUSS).sum(axis=1) < 0
    count = GEOMETRY_ORDER + 1
    quads[clockwise] = quads[clockwise][:, [0, 3, 2, 1]]
    nodes[clockwise] = nodes[clockwise][:, np.arange(count**2).reshape(count, count).T.ravel()]
    mesh = QuadMesh(quads, nodes, regions, sides)

    ends = np.roll(quads, -1, axis=1)
    keys = np.minimum(quads, ends) * (quads.max() + 1) + np.maximum(quads, ends)
    _, edge_numbers, uses = np.unique(keys, return_inverse=True, return_counts=True)
    on_boundary = uses[edge_numbers.reshape(quads.shape)] == 1
    middles = mesh.plan((CORNERS + np.roll(CORNERS, -1, axis=0)) / 2)[on_boundary]
    traces = [shapely.linestrings(segment.points) for segment in outline.segments]
    distances = shapely.distance(shapely.points(middles)[:, None], np.array(traces))
    lengths = np.linalg.norm(mesh.vertices[ends] - mesh.vertices[quads], axis=2)[on_boundary]
    nearest = np.array([segment.side for segment in outline.segments])[distances.argmin(axis=1)]
    sides[on_boundary] = np.where(distances.min(axis=1) < 0.02 * lengths, nearest, INSIDE)
    return mesh
