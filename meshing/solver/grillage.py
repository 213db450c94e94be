"""The linear solve of a grillage: one for each cell, from which any pattern follows by addition."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshing.arrays import Floats
from meshing.errors import SolveError
from meshing.mesher.grillage import mesh_grillage
from meshing.model.grillage import GrillageModel
from meshing.model.supports import IN_PLANE
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.folds import FoldedSpace, Supports, tied
from meshing.solver.forces import Forces
from meshing.solver.grillage_forces import GrillageForces
from meshing.solver.shell import Shell
from meshing.solver.unknowns import Unknowns


class GrillageSolve:
    """The last axis of `states` and `resultants` has 1 MPa on each cell, then the further loads.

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
        self.factorisation = self._factorised(self.unknowns)
        units = np.eye(len(model.bays) + 1)
        loads = [self.loading.forces(each[:-1], bool(each[-1])).nodal() for each in units]
        if stretched.any():
            loads[-1] -= self.shell.internal_forces(stretched, self.shell.resultants(stretched))
        forces = np.stack([self.unknowns.components(each) for each in loads], axis=-1)
        self.states = self.states_of(self.factorisation.solve(forces))
        self.states[..., -1] += stretched
        self.resultants = self.resultants_of(self.states)
        if not np.isfinite(self.resultants).all():
            raise SolveError("the solution is not finite")

    def _factorised(self, unknowns: Unknowns) -> Factorisation:
        return Factorisation(Condensed(self.space, self.shell.stiffness(unknowns)), unknowns)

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

    def resultants_of(self, states: Floats) -> Floats:
        """(elements, points, 8, n)"""
        found = [self.shell.resultants(state) for state in np.moveaxis(states, -1, 0).copy()]
        return np.stack(found, axis=-1)

    def smoothed(self, resultants: Floats) -> Floats:
        """`resultants` with the shear forces that are fit to judge."""
        fields = np.moveaxis(resultants, -1, 0)
        return np.stack([self.shell.with_balanced_shear(each) for each in fields], axis=-1)

    @cached_property
    def fields(self) -> Floats:
        return self.smoothed(self.resultants)

    def under(self, weights: Floats) -> "PatternSolve":
        forces = self.loading.forces(weights[:-1], bool(weights[-1]))
        state, resultants = self.states @ weights, self.resultants @ weights
        return PatternSolve(self.space, self.shell, forces, self.unknowns, state, resultants)


@dataclass(frozen=True, eq=False)
class PatternSolve:
    """The solve under one pattern."""

    space: FoldedSpace
    shell: Shell
    forces: Forces
    unknowns: Unknowns
    state: Floats
    resultants: Floats

    @property
    def equilibrium_error(self) -> float:
        """From the recovered resultants, by a route that does not use the stiffness matrix."""
        internal = self.shell.internal_forces(self.state, self.resultants)
        return self.unknowns.imbalance(self.forces.nodal(), internal)
