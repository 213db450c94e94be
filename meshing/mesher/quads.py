"""A conforming mesh of curved quadrilaterals in the panel's plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.mesher.polynomials import even, grid

GEOMETRY_ORDER = 4
HATCH = -1
"""The region number of elements that fill a closed hole: they take load and have no stiffness."""
INSIDE = -1
"""The side number of element edges that are not on the outline."""

CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
"""Local coordinates of an element's vertices. Its edge k runs from vertex k to vertex k + 1."""

_GEOMETRY = even(GEOMETRY_ORDER)
GEOMETRY_POINTS = grid(_GEOMETRY.nodes)


@dataclass(frozen=True, eq=False)
class QuadMesh:
    """Elements run anticlockwise.

    `nodes` (elements, 25, 2) gives each one's shape at `GEOMETRY_POINTS`, `regions` its laminate,
    and `sides` (elements, 4) the side of the outline on which each of its edges lies.
    """

    quads: Indices
    nodes: Floats
    regions: Indices
    sides: Indices

    def __len__(self) -> int:
        return len(self.quads)

    @cached_property
    def vertices(self) -> Floats:
        vertices = np.empty((self.quads.max() + 1, 2))
        vertices[self.quads] = self.plan(CORNERS)
        return vertices

    @property
    def solid(self) -> Mask:
        return np.asarray(self.regions != HATCH)

    def plan(self, local: Floats) -> Floats:
        """Plan points (elements, n, 2) at the same `local` points (n, 2) of every element."""
        return _GEOMETRY.values(local) @ self.nodes

    def plan_at(self, elements: Indices, local: Floats) -> Floats:
        """Plan points (n, 2), one for each pair of element and local point."""
        return (_GEOMETRY.values(local)[:, None] @ self.nodes[elements])[:, 0]

    def jacobians(self, local: Floats) -> Floats:
        """Plan area per local area (elements, n)."""
        return np.asarray(np.linalg.det(_GEOMETRY.gradients(local) @ self.nodes[:, None]))

    def subset(self, elements: Mask) -> "QuadMesh":
        quads = np.unique(self.quads[elements], return_inverse=True)[1].reshape(-1, 4)
        return QuadMesh(quads, self.nodes[elements], self.regions[elements], self.sides[elements])

    def touching(self, point: Floats) -> Mask:
        """The elements that share the vertex nearest to `point`."""
        vertex = np.linalg.norm(self.vertices - point, axis=1).argmin()
        return np.asarray((self.quads == vertex).any(axis=1))

    def locate(self, points: Floats) -> tuple[Indices, Indices, Floats]:
        """Which of `points` lie in the mesh, with the element and local point of each of those."""
        low, high = self.nodes.min(axis=1), self.nodes.max(axis=1)
        margin = 0.05 * (high - low)
        near = (points[:, None] >= low - margin) & (points[:, None] <= high + margin)
        found, elements = np.nonzero(near.all(axis=2))
        nodes, targets = self.nodes[elements], points[found]
        local = GEOMETRY_POINTS[np.linalg.norm(nodes - targets[:, None], axis=2).argmin(axis=1)]
        for _ in range(12):
            misses = targets - self.plan_at(elements, local)
            tangents = (_GEOMETRY.gradients(local) @ nodes).swapaxes(1, 2)
            moved = np.clip(local + np.linalg.solve(tangents, misses[..., None])[..., 0], 0, 1)
            local, step = moved, np.abs(moved - local).max(initial=0.0)
            if step < 1e-9:
                break
        distances = np.linalg.norm(targets - self.plan_at(elements, local), axis=1)
        inside = np.flatnonzero(distances < 1e-4 * (high - low).max(axis=1)[elements])
        inside = inside[np.argsort(distances[inside], kind="stable")]
        best = inside[np.unique(found[inside], return_index=True)[1]]
        return found[best], elements[best], local[best]


def bilinear(corners: Floats) -> Floats:
    """The geometry nodes (..., 25, 2) of straight-sided quadrilaterals (..., 4, 2)."""
    return even(1).values(GEOMETRY_POINTS)[:, [0, 2, 3, 1]] @ corners
