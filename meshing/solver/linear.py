"""The linear static solve, on which the other analyses build."""

from functools import cached_property

import numpy as np

from meshing.arrays import Floats
from meshing.errors import SolveError
from meshing.mesher.quads import QuadMesh
from meshing.mesher.symmetry import EVEN, Quarter, Signs
from meshing.model.loads import InPlane
from meshing.model.panel import PanelModel
from meshing.model.supports import IN_PLANE
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.forces import Forces
from meshing.solver.shell import Shell
from meshing.solver.solution import Solution
from meshing.solver.space import PanelSpace, Space
from meshing.solver.unknowns import Unknowns, supported


class Solved:
    """A linear solve under one load, of a panel or of folded shells."""

    space: Space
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


class LinearSolve(Solved):
    """Solves `model` on `mesh` at polynomial `order`.

    `stretches` keeps the membrane unknowns of a panel that only bends, for large deflections.
    If `model` is that of a `quarter`, the solutions are still the whole panel's.
    """

    space: PanelSpace

    def __init__(
        self,
        model: PanelModel,
        mesh: QuadMesh,
        order: int,
        stretches: bool = False,
        quarter: Quarter | None = None,
    ) -> None:
        self.model, self.quarter = model, quarter
        self.space = PanelSpace(mesh, model.shape.surface, order)
        self.shell, self.forces = Shell(model, self.space), Forces.on_panel(model, self.space)
        self.unknowns = supported(model, self.space, stretches or not model.only_bends)
        unbalanced = self.forces.nodal()
        state = self._in_plane_state()
        if state.any():
            unbalanced -= self.shell.internal_forces(state, self.shell.resultants(state))
        self.matrices = self.shell.stiffness(self.unknowns)
        self.condensed = Condensed(self.space, self.matrices)
        self.factorisation = Factorisation(self.condensed, self.unknowns)
        values = self.factorisation.solve(self.unknowns.components(unbalanced))
        self.state = state + self.unknowns.state(values)
        self.resultants = self.shell.resultants(self.state)
        if not np.isfinite(self.resultants).all():
            raise SolveError("the solution is not finite")

    def _in_plane_state(self) -> Floats:
        """The state under the in-plane loads alone, with the edges free to follow them."""
        if not self.model.loads_of(InPlane):
            return np.zeros((len(self.space), 6))
        unknowns = supported(self.model.freed(IN_PLANE), self.space, stretches=True)
        factorisation = Factorisation(
            Condensed(self.space, self.shell.stiffness(unknowns)), unknowns
        )
        return unknowns.state(factorisation.solve(unknowns.components(self.forces.on_edges)))

    @cached_property
    def solved_part(self) -> Solution:
        """The solution, or the quarter of it that holds all of its values."""
        return self._field(self.state, self.resultants)

    @cached_property
    def solution(self) -> Solution:
        return self.solved_part.unfolded(self.quarter) if self.quarter else self.solved_part

    def solution_of(self, state: Floats, resultants: Floats, signs: Signs = EVEN) -> Solution:
        part = self._field(state, resultants)
        return part.unfolded(self.quarter, signs) if self.quarter else part

    def _field(self, state: Floats, resultants: Floats) -> Solution:
        space = self.space
        plating = space.mesh if space.mesh.solid.all() else space.mesh.subset(space.mesh.solid)
        moved = state[space.elements, :3]
        resultants = self.shell.with_balanced_shear(resultants)
        return Solution(plating, space.surface, space.element.recovery, moved, resultants)
