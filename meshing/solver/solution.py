"""A solved field, which can be read anywhere on the panel, edges included."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, unit
from meshing.mesher.polynomials import Interpolation, lobatto
from meshing.mesher.quads import CORNERS, QuadMesh
from meshing.mesher.symmetry import EVEN, Quarter, Signs
from meshing.model.surfaces import Surface, tangent_axes

# What changes sign in the image across x = 0, and across y = 0.
_MIRRORED_MOVES = np.array([[-1, 1, 1], [1, -1, 1]])
_MIRRORED_RESULTANTS = np.array([[1, 1, -1, 1, 1, -1, -1, 1], [1, 1, -1, 1, 1, -1, 1, -1]])


@dataclass(frozen=True, eq=False)
class Samples:
    """The field at n points. `resultants` (n, 8) are N, M and Q about each laminate's middle."""

    elements: Indices
    local: Floats
    plan: Floats
    displacement: Floats
    deflection: Floats
    resultants: Floats
    regions: Indices


@dataclass(frozen=True, eq=False)
class Solution:
    """Each element's displacement at its nodes, and its resultants at its Gauss points."""

    mesh: QuadMesh
    surface: Surface
    recovery: Interpolation
    displacement: Floats
    resultants: Floats

    @property
    def order(self) -> int:
        return len(self.recovery.nodes) - 1

    def on_grid(self, local: Floats) -> Samples:
        """The field at the same `local` points (n, 2) of every element, element by element."""
        count = len(self.mesh)
        return self._samples(
            np.repeat(np.arange(count), len(local)),
            np.tile(local, (count, 1)),
            self.mesh.plan(local).reshape(-1, 2),
            (lobatto(self.order).values(local) @ self.displacement).reshape(-1, 3),
            (self.recovery.values(local) @ self.resultants).reshape(-1, 8),
        )

    def within(self, elements: Indices, local: Floats) -> Samples:
        """The field at one local point for each of `elements`."""
        return self._samples(
            elements,
            local,
            self.mesh.plan_at(elements, local),
            (lobatto(self.order).values(local)[:, None] @ self.displacement[elements])[:, 0],
            (self.recovery.values(local)[:, None] @ self.resultants[elements])[:, 0],
        )

    def at(self, points: Floats) -> tuple[Indices, Samples]:
        """Which of the plan `points` are on the plating, and the field at those."""
        found, elements, local = self.mesh.locate(points)
        return found, self.within(elements, local)

    def edge_thrust(self, side: int) -> float:
        """The mean membrane force across one side of the outline, N/mm, compression positive."""
        elements, edges = np.nonzero(self.mesh.sides == side)
        stations = np.linspace(0.0, 1.0, 25)[:, None]
        local = CORNERS[edges, None] * (1 - stations) + CORNERS[(edges + 1) % 4, None] * stations
        samples = self.within(np.repeat(elements, len(stations)), local.reshape(-1, 2))
        plan = samples.plan.reshape(len(edges), -1, 2)
        steps = np.diff(self.surface.position(plan), axis=1)
        axes = tangent_axes(self.surface.normal((plan[:, 1:] + plan[:, :-1]) / 2))
        cosine, sine = np.moveaxis(unit((axes @ steps[..., None])[..., 0]), -1, 0)
        forces = samples.resultants.reshape(len(edges), -1, 8)
        n_x, n_y, n_xy = np.moveaxis((forces[:, 1:, :3] + forces[:, :-1, :3]) / 2, -1, 0)
        across = n_x * sine**2 + n_y * cosine**2 - 2 * n_xy * sine * cosine
        return -float(np.average(across, weights=np.linalg.norm(steps, axis=-1)))

    def unfolded(self, quarter: Quarter, signs: Signs = EVEN) -> "Solution":
        """The whole panel's field, from this one on its `quarter`."""
        mesh, moved, resultants = self.mesh, self.displacement, self.resultants
        backwards = np.arange(moved.shape[1]).reshape(self.order + 1, -1)[::-1].ravel()
        for axis, sign in enumerate(signs):
            mesh = quarter.doubled(mesh, axis)
            moved, resultants = (
                np.vstack([values, values[:, backwards] * (sign * mirrored[axis])])
                for values, mirrored in (
                    (moved, _MIRRORED_MOVES),
                    (resultants, _MIRRORED_RESULTANTS),
                )
            )
        return Solution(mesh, self.surface, self.recovery, moved, resultants)

    def _samples(
        self, elements: Indices, local: Floats, plan: Floats, moved: Floats, resultants: Floats
    ) -> Samples:
        deflection = (moved * self.surface.normal(plan)).sum(axis=1)
        regions = self.mesh.regions[elements]
        return Samples(elements, local, plan, moved, deflection, resultants, regions)
