"""The linear solve of a grillage."""

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.mesher.folding import SAME_LINE
from meshing.mesher.grillage import mesh_grillage
from meshing.model.grillage import GrillageModel
from meshing.model.supports import IN_PLANE
from meshing.solver.folds import Supports, tied
from meshing.solver.grillage_forces import GrillageForces
from meshing.solver.stiffened import EdgeLayer, StiffenedSolve


class GrillageSolve(StiffenedSolve):
    loading: GrillageForces

    def __init__(self, model: GrillageModel, order: int, level: int = 0) -> None:
        self.model, self.is_curved = model, bool(model.surface.curvature)
        mesh, self.plan = mesh_grillage(model, level)
        super().__init__(mesh, Supports(mesh.stiffnesses, model.edges), order)
        self.loading = GrillageForces(model, self.shell, self.space, self.plan)
        self._solve(len(model.bays), self._in_plane_state())

    def _in_plane_state(self) -> Floats:
        """The state under the in-plane loads alone, with the edges free to follow them."""
        if not self.loading.on_edges.any():
            return np.zeros((len(self.space), 6))
        edges = tuple(edge.freed(IN_PLANE) for edge in self.model.edges)
        unknowns = tied(Supports(self.mesh.stiffnesses, edges), self.space)
        values = self._factorised(unknowns).solve(unknowns.components(self.loading.on_edges))
        return unknowns.state(values)

    def _layers(self) -> list[EdgeLayer]:
        corners, found = self.loading.corners, []
        # Under a local load the peak is the load's own.
        loaded = shapely.union_all(self.model.local_zones)
        is_clear = ~shapely.contains_xy(loaded, *corners.mean(axis=1).T)
        for along in (0, 1):
            ribs = self.model.crossing(1 - along)
            lines = [rib.at + line for rib in ribs for line in rib.walls.steps]
            offsets = corners[..., 1 - along]
            touches = (np.abs(offsets[..., None] - lines) < SAME_LINE).any(axis=(1, 2))
            is_wide = self.hides_layer(np.arange(len(corners)), np.ptp(offsets, axis=1))
            is_eta = np.abs(offsets[:, 1] - offsets[:, 0]) < SAME_LINE / 10
            for across in (0, 1):
                elements = np.flatnonzero(touches & is_clear & is_wide & (is_eta == across))
                found.append(EdgeLayer(elements, across, np.eye(2)[[along] * len(elements)]))
        return found
