"""The linear solve of a grillage: one for each cell, from which any pattern follows by addition."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from meshing.arrays import Floats, Indices
from meshing.errors import SolveError
from meshing.mesher.folding import SAME_LINE
from meshing.mesher.grillage import mesh_grillage
from meshing.model.grillage import GrillageModel
from meshing.model.supports import IN_PLANE
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.folds import FoldedSpace, Supports, tied
from meshing.solver.forces import Forces
from meshing.solver.grillage_forces import GrillageForces
from meshing.solver.linear import Solved
from meshing.solver.shell import Shell
from meshing.solver.unknowns import Unknowns

_BATCH_VALUES = 1_500_000
"""Unknowns times loads. More would be faster, but each step of a search keeps so many."""
_RESOLVED = 3.0
"""An element this many shear lengths wide follows such a layer, as in a sandwich's core."""


class GrillageSolve:
    """The last axis of `states` and `fields` has 1 MPa on each cell, then the further loads.

    A row of weights on that axis is a load pattern.
    """

    def __init__(self, model: GrillageModel, order: int, level: int = 0) -> None:
        self.model = model
        self.mesh, self.plan = mesh_grillage(model, level)
        self.space = FoldedSpace(self.mesh, order)
        self.supports = Supports(self.mesh.stiffnesses, model.edges)
        self.shell = Shell(self.supports, self.space)
        self.loading = GrillageForces(model, self.shell, self.space, self.plan)
        self.unknowns = tied(self.supports, self.space)
        stretched = self._in_plane_state()
        units = np.eye(len(model.bays) + 1)
        self.states = np.empty((len(self.space), 6, len(units)))
        for batch in self.batches(len(units)):
            forces = np.stack([self._forces(each, stretched) for each in units[batch]], axis=-1)
            self.states[..., batch] = self.states_of(self.factorisation.solve(forces))
        self.states[..., -1] += stretched
        if not np.isfinite(self.states).all():
            raise SolveError("the solution is not finite")

    def _forces(self, unit: Floats, stretched: Floats) -> Floats:
        forces = self.loading.forces(unit[:-1], bool(unit[-1])).nodal()
        if unit[-1] and stretched.any():
            forces -= self.shell.internal_forces(stretched, self.shell.resultants(stretched))
        return self.unknowns.components(forces)

    def batches(self, count: int) -> list[slice]:
        """Of loads that can be solved together."""
        step = max(1, _BATCH_VALUES // self.unknowns.held.size)
        return [slice(start, start + step) for start in range(0, count, step)]

    @cached_property
    def factorisation(self) -> Factorisation:
        return self._factorised(self.unknowns)

    @cached_property
    def fields(self) -> Floats:
        return self.fields_of(self.states)

    @cached_property
    def pulls(self) -> NDArray[np.float32]:
        """`Shell.membrane_pulls` of each of the `fields`."""
        found = [self.shell.membrane_pulls(each) for each in np.moveaxis(self.fields, -1, 0)]
        return np.stack(found, axis=-1, dtype=np.float32)

    def release(self, fields: bool = False) -> None:
        """Frees the factor, which is most of the memory. What is needed later is made again."""
        for name in ("factorisation", "pulls", "fields")[: 2 + fields]:
            vars(self).pop(name, None)

    def _factorised(self, unknowns: Unknowns) -> Factorisation:
        condensed = Condensed(self.space, self.shell.each_stiffness(unknowns))
        factorisation = Factorisation(condensed, unknowns)
        del condensed.matrices  # A solve needs only the rest.
        return factorisation

    def _in_plane_state(self) -> Floats:
        """The state under the in-plane loads alone, with the edges free to follow them."""
        if not self.loading.on_edges.any():
            return np.zeros((len(self.space), 6))
        edges = tuple(edge.freed(IN_PLANE) for edge in self.model.edges)
        unknowns = tied(Supports(self.mesh.stiffnesses, edges), self.space)
        values = self._factorised(unknowns).solve(unknowns.components(self.loading.on_edges))
        return unknowns.state(values)

    def states_of(self, values: Floats) -> Floats:
        """(nodes, 6, n) from the unknowns' values (nodes, 5, n)."""
        moves, turns = self.unknowns.moves.swapaxes(1, 2), self.unknowns.turns.swapaxes(1, 2)
        return np.concatenate([moves @ values[:, :3], turns @ values[:, 3:]], axis=1)

    def fields_of(self, states: Floats) -> Floats:
        """The resultants (elements, points, 8, n) that are fit to judge."""
        fields = np.empty((*self.space.elements.shape, 8, states.shape[-1]))
        for n in range(states.shape[-1]):
            fields[..., n] = self.smoothed(self.shell.resultants(states[..., n].astype(float)))
        return fields

    def smoothed(self, resultants: Floats) -> Floats:
        """The plating's twist changes at a web or a tab's toe, in a layer thinner than itself.

        Like other peaks at a toe that is not judged: the twist and its shear are taken as means.
        """
        field, count = self.shell.with_balanced_shear(resultants), self.space.element.order + 1
        weights = self.space.element.weights.reshape(count, count).sum(axis=1)
        grids = field.reshape(-1, count, count, 8)
        abd = np.array([each.abd for each in self.mesh.stiffnesses])
        twisting = np.linalg.inv(abd)[:, 5]
        for along, across, elements in self._in_layers:
            own, regions = grids[elements], self.mesh.regions[elements]
            twists = np.einsum("eijk,ek->eij", own[..., :6], twisting[regions])
            twist, shear = (
                np.expand_dims(np.tensordot(each, weights, (1 + across, 0)), 1 + across)
                for each in (twists, own[..., 6 + along])
            )
            own[..., :6] += (twist - twists)[..., None] * abd[regions, None, None, 5]
            own[..., 6 + along] = shear
            grids[elements] = own
        return grids.reshape(field.shape)

    @cached_property
    def _in_layers(self) -> list[tuple[int, int, Indices]]:
        """The axis of some ribs, the local one across them, and the elements beside their lines."""
        corners, found = self.loading.corners, []
        lengths = np.array([each.shear_length for each in self.mesh.stiffnesses])
        # Under a local load the peak is the load's own.
        loaded = shapely.union_all(self.model.local_zones)
        is_clear = ~shapely.contains_xy(loaded, *corners.mean(axis=1).T)
        for along in (0, 1):
            ribs = self.model.crossing(1 - along)
            lines = [rib.at + line for rib in ribs for line in rib.walls.steps]
            offsets = corners[..., 1 - along]
            touches = (np.abs(offsets[..., None] - lines) < SAME_LINE).any(axis=(1, 2))
            is_wide = (
                np.ptp(offsets, axis=1) > _RESOLVED * lengths[self.mesh.regions[: len(corners)]]
            )
            is_eta = np.abs(offsets[:, 1] - offsets[:, 0]) < SAME_LINE / 10
            found += [
                (along, n, np.flatnonzero(touches & is_clear & is_wide & (is_eta == n)))
                for n in (0, 1)
            ]
        return found

    def under(self, weights: Floats) -> "PatternSolve":
        forces = self.loading.forces(weights[:-1], bool(weights[-1]))
        state = self.states @ weights
        resultants = self.shell.resultants(state)
        return PatternSolve(self.space, self.shell, forces, self.unknowns, state, resultants)


@dataclass(frozen=True, eq=False)
class PatternSolve(Solved):
    """The solve under one pattern."""

    space: FoldedSpace
    shell: Shell
    forces: Forces
    unknowns: Unknowns
    state: Floats
    resultants: Floats
