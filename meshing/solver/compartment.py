"""The linear solve of a compartment."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices, unit
from meshing.mesher.compartment.plating import CompartmentMesh
from meshing.mesher.folding import GEOMETRY, SAME_LINE
from meshing.mesher.quads import CORNERS
from meshing.model.compartment import Hold
from meshing.model.supports import Edge, EdgeKind
from meshing.model.surfaces import tangent_axes
from meshing.solver.folds import FoldedSpace, Supports
from meshing.solver.forces import Forces, wet_area
from meshing.solver.stiffened import EdgeLayer, StiffenedSolve

EDGES = {
    Hold.SIDEWAYS: Edge(EdgeKind.FREE),
    Hold.LENGTHWISE_AND_UP: Edge(EdgeKind.FREE),
    Hold.SQUARE: Edge(EdgeKind.SIMPLE),
    Hold.PINNED: Edge(EdgeKind.PINNED),
    Hold.CLAMPED: Edge(),
}
GUIDES = ((Hold.SIDEWAYS, 1), (Hold.LENGTHWISE_AND_UP, 0), (Hold.LENGTHWISE_AND_UP, 2))


@dataclass(frozen=True, eq=False)
class _BayPressures:
    """`bays` has that of each element of the plating. There are no further loads."""

    space: FoldedSpace
    bays: Indices
    wet_area: Floats

    def forces(self, pressures: Floats, with_loads: bool) -> Forces:
        nothing = np.zeros((len(self.space), 6))
        return Forces(self.space, self.pressures(pressures, with_loads), nothing, nothing)

    def pressures(self, by_bay: Floats, with_loads: bool) -> Floats:
        on_elements = np.pad(by_bay[self.bays], (0, len(self.wet_area) - len(self.bays)))
        return np.asarray(on_elements[:, None] * self.wet_area)


class CompartmentSolve(StiffenedSolve):
    is_curved = True

    def __init__(self, plating: CompartmentMesh, order: int) -> None:
        self.plating, mesh = plating, plating.folded
        super().__init__(mesh, Supports(mesh.stiffnesses, tuple(EDGES.values()), GUIDES), order)
        thicknesses = np.array([each.thickness for each in mesh.stiffnesses])[mesh.regions]
        self.bays = np.array([plate.bay for plate in plating.model.plates])[plating.plates]
        wet = wet_area(self.space.geometry, thicknesses)
        self.loading = _BayPressures(self.space, self.bays, wet)
        self._solve(plating.model.bays)

    def in_laminate(self, elements: Indices, local: Floats, tangents: Floats) -> Floats:
        """The directions (n, 2) of `tangents` in the laminate's axes."""
        normals = unit((GEOMETRY.values(local)[:, None] @ self.mesh.normals[elements])[:, 0])
        axes = tangent_axes(normals, self.mesh.zeros[elements, 0])
        return unit((axes @ tangents[..., None])[..., 0])

    def _layers(self) -> list[EdgeLayer]:
        model, rows = self.plating.model, defaultdict(list)
        for half, band in self.plating.bands.items():
            curve, rib = model.curves[half.line], model.walls_on(half)
            steps = [rib[1] * step for step in rib[0].steps] if rib else []
            is_step = np.abs(band.depths[:, None] - steps).min(axis=1, initial=1.0) < SAME_LINE
            if not rib:
                is_step[0] = half.twin in model.owners and not curve.is_slight
            # An element between two rows lies beyond the first, and may touch a step with either.
            for row in np.flatnonzero(is_step | np.append(is_step[1:], False)):
                for code, tangent in zip(band.beyond[:, row], band.tangents, strict=False):
                    rows[1 - code % 2].append((code // 4, tangent))
        found = []
        for across, own in rows.items():
            elements, tangents = (np.array(each) for each in zip(*dict(own).items(), strict=True))
            corners = GEOMETRY.values(CORNERS) @ self.mesh.points[elements]
            widths = np.linalg.norm(corners[:, 1 + 2 * across] - corners[:, 0], axis=1)
            kept = self.hides_layer(elements, widths)
            middles = np.full((kept.sum(), 2), 0.5)
            directions = self.in_laminate(elements[kept], middles, tangents[kept])
            found.append(EdgeLayer(elements[kept], int(across), directions))
        return found
