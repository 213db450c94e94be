"""Splitting elements so that the mesh stays conforming and keeps its curved shape."""

from collections.abc import Callable

import numpy as np

from meshing.arrays import Floats, Mask
from meshing.mesher.quads import CORNERS, GEOMETRY_POINTS, INSIDE, QuadMesh, bilinear

_CUT, _CENTRE = 4, 8
# Children by the edges that are cut, up to a rotation. 0-3 are the parent's vertices,
# 4-7 the cuts on its edges and 8 a new vertex inside it.
_PATTERNS = {
    (False, False, False, False): [(0, 1, 2, 3)],
    (True, False, True, False): [(0, 4, 6, 3), (4, 1, 2, 6)],
    (True, False, False, True): [(0, 4, 8, 7), (4, 1, 2, 8), (7, 8, 2, 3)],
    (True, True, True, True): [(0, 4, 8, 7), (4, 1, 5, 8), (8, 5, 2, 6), (7, 8, 6, 3)],
}


def halved(mesh: QuadMesh) -> QuadMesh:
    """Every element cut into four."""
    return _split(mesh, np.full(mesh.quads.shape, 0.5))


def layered(mesh: QuadMesh, marked: Mask, fraction: Callable[[Floats], Floats]) -> QuadMesh:
    """One more layer of elements around the `marked` vertices.

    Each edge that leaves a marked vertex is cut at `fraction(its length)` from that vertex.
    """
    starts, ends = mesh.quads, np.roll(mesh.quads, -1, axis=1)
    from_mark = fraction(np.linalg.norm(mesh.vertices[ends] - mesh.vertices[starts], axis=2))
    cuts = np.where(marked[starts], from_mark, 1 - from_mark)
    return _split(mesh, np.where(marked[starts] != marked[ends], cuts, np.nan))


def _split(mesh: QuadMesh, cuts: Floats) -> QuadMesh:
    """`cuts` (elements, 4) says how far along each edge to cut it; NaN leaves it whole."""
    numbers: dict[tuple[int, int], int] = {}

    def new_vertex(first: int, second: int) -> int:
        key = (min(first, second), max(first, second))
        return numbers.setdefault(key, len(mesh.vertices) + len(numbers))

    parents, quads, corners, sides = [], [], [], []
    for parent, (vertices, fractions) in enumerate(zip(mesh.quads.tolist(), cuts, strict=True)):
        order, children = _pattern(np.isfinite(fractions).tolist())
        local = _template_points(CORNERS[order], fractions[order])
        for child in children:
            quad = []
            for point in child:
                if point < _CUT:
                    quad.append(vertices[order[point]])
                elif point < _CENTRE:
                    edge = order[point - _CUT]
                    quad.append(new_vertex(vertices[edge], vertices[(edge + 1) % 4]))
                else:
                    quad.append(new_vertex(-1, parent))
            edges = [_parent_edge(child[k], child[(k + 1) % 4]) for k in range(4)]
            parents.append(parent)
            quads.append(quad)
            corners.append(local[list(child)])
            sides.append([INSIDE if k is None else mesh.sides[parent, order[k]] for k in edges])
    owners = np.repeat(parents, len(GEOMETRY_POINTS))
    nodes = mesh.plan_at(owners, bilinear(np.array(corners)).reshape(-1, 2))
    return QuadMesh(
        np.array(quads), nodes.reshape(len(quads), -1, 2), mesh.regions[parents], np.array(sides)
    )


def _pattern(is_cut: list[bool]) -> tuple[list[int], list[tuple[int, int, int, int]]]:
    """The rotation of the vertices that fits a pattern, and that pattern's children."""
    for turn in range(4):
        a, b, c, d = order = [(turn + k) % 4 for k in range(4)]
        if children := _PATTERNS.get((is_cut[a], is_cut[b], is_cut[c], is_cut[d])):
            return order, children
    raise AssertionError("marked vertices always cut an even number of an element's edges")


def _template_points(corners: Floats, fractions: Floats) -> Floats:
    on_edges = corners + fractions[:, None] * (corners[[1, 2, 3, 0]] - corners)
    if np.isfinite(fractions).all():
        centre = on_edges.mean(axis=0)
    else:
        centre = on_edges[0] + on_edges[3] - corners[0]
    return np.vstack([corners, on_edges, centre])


def _parent_edge(start: int, end: int) -> int | None:
    """The parent's edge on which the child's edge from `start` to `end` lies, if any."""
    if start < _CUT and end in (start + _CUT, (start + 1) % 4):
        return start
    if _CUT <= start < _CENTRE and end == (start + 1) % 4:
        return start - _CUT
    return None
