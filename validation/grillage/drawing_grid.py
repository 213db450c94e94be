"""Points on a grillage's plating and walls, close enough together to draw its fields."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Indices, Mask, unit
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.polynomials import Interpolation
from meshing.mesher.quads import CORNERS, bilinear
from meshing.model.supports import EdgeKind
from meshing.solver.grillage import GrillageSolve

_CUTS = (2, 10)
"""Along an element's side. Two leave a point between its corners, to carry a support."""
_TOUCHING = 1e-3
"""mm"""


@dataclass(frozen=True, eq=False)
class _Batch:
    """Elements that are cut alike, and the local points that each of them has."""

    elements: Indices
    local: Floats


class DrawingGrid:
    """Each element has its own points, so jumps stay visible. Cells are about `step` long."""

    def __init__(self, solve: GrillageSolve, step: float) -> None:
        self._solve, mesh = solve, solve.mesh
        shapes = GEOMETRY.values(bilinear(mesh.footprints))
        self._plan, self._normals = (
            shapes @ solve.plan[mesh.beneath],
            shapes @ mesh.normals[mesh.beneath],
        )
        unrolled = np.concatenate([self._plan, mesh.section[..., 2:]], axis=-1)
        corners = GEOMETRY.values(CORNERS) @ unrolled
        sides = np.linalg.norm(corners[:, [1, 3]] - corners[:, :1], axis=-1)
        sides[~mesh.is_plating, 1] *= 2  # A wall is narrow, and buckles in waves of its own width.
        cuts = np.clip(np.ceil(sides.round(3) / step), *_CUTS).astype(np.intp)
        self._batches: list[_Batch] = []
        quads, count = [], 0
        for i, j in np.unique(cuts, axis=0).tolist():
            elements = np.flatnonzero((cuts == (i, j)).all(axis=1))
            local = np.mgrid[: i + 1, : j + 1].reshape(2, -1).T / (i, j)
            numbers = count + np.arange(len(elements) * len(local)).reshape(-1, i + 1, j + 1)
            around = [numbers[:, a : i + a, b : j + b].ravel() for a, b in CORNERS.astype(np.intp)]
            quads.append(np.stack(around, axis=1))
            self._batches.append(_Batch(elements, local))
            count += numbers.size
        self.quads: Indices = np.vstack(quads)
        self.elements: Indices = np.concatenate(
            [np.repeat(each.elements, len(each.local)) for each in self._batches]
        )
        """Of each point."""
        self.local: Floats = np.vstack(
            [np.tile(each.local, (len(each.elements), 1)) for each in self._batches]
        )

    def __len__(self) -> int:
        return len(self.elements)

    def at_points(self, shapes: Interpolation, values: Floats) -> Floats:
        """(points, ...) from `values` (elements, nodes, ...) at the nodes of `shapes`."""
        flat = values.reshape(*values.shape[:2], -1)
        found = [shapes.values(each.local) @ flat[each.elements] for each in self._batches]
        return np.vstack([each.reshape(-1, flat.shape[2]) for each in found]).reshape(
            len(self), *values.shape[2:]
        )

    @cached_property
    def plan(self) -> Floats:
        """The place on the plating over which each point stands."""
        return self.at_points(GEOMETRY, self._plan)

    @cached_property
    def normals(self) -> Floats:
        """The plating's, at that place."""
        return unit(self.at_points(GEOMETRY, self._normals))

    @cached_property
    def section(self) -> Floats:
        """On a wall: its station, its offset and its height."""
        return self.at_points(GEOMETRY, self._solve.mesh.section)

    @cached_property
    def on_plating(self) -> Mask:
        return np.asarray(self._solve.mesh.is_plating[self.elements])

    @cached_property
    def at_foot(self) -> Mask:
        return np.asarray(~self.on_plating & (self.section[:, 2] < _TOUCHING))

    @cached_property
    def points(self) -> Floats:
        """Tabs and the webs' feet are brought to the plating's mid-surface, to leave no cracks."""
        above = self._solve.model.plating.thickness / 2 + self.section[:, 2]
        drops = np.where(self.on_plating | self.at_foot, above, 0.0)
        return self.at_points(GEOMETRY, self._solve.mesh.points) - drops[:, None] * self.normals

    @cached_property
    def supports(self) -> dict[EdgeKind, Indices]:
        """The points over the outline, but for elements' corners, which may lie on two sides."""
        model = self._solve.model
        (x, y), (right, top) = self.plan.T, model.surface.girths / 2
        is_corner = (self.local % 1 == 0).all(axis=1)
        found: dict[EdgeKind, list[Indices]] = {}
        for edge, gap in zip(model.edges, (top + y, right - x, top - y, right + x), strict=True):
            found.setdefault(edge.kind, []).append(np.flatnonzero((gap < _TOUCHING) & ~is_corner))
        return {kind: np.concatenate(points) for kind, points in found.items()}
