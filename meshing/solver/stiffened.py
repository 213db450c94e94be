"""The linear solve of plating with ribs: one for each bay, from which any pattern follows."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from meshing.arrays import Floats, Indices, Mask
from meshing.errors import SolveError
from meshing.mesher.folding import FoldedMesh
from meshing.mesher.polynomials import lobatto
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.folds import FoldedSpace, Supports, tied
from meshing.solver.forces import Forces
from meshing.solver.linear import Solved
from meshing.solver.shell import Shell
from meshing.solver.unknowns import Unknowns

_BATCH_VALUES = 3_500_000
"""Unknowns times loads. More would be faster, but each step of a search keeps so many."""
_RESOLVED = 3.0
"""An element this many shear lengths wide follows such a layer, as in a sandwich's core."""


class BayForces(Protocol):
    """The loads of a pressure on each bay, MPa, with the further ones or without."""

    def forces(self, pressures: Floats, with_loads: bool) -> Forces: ...

    def pressures(self, by_bay: Floats, with_loads: bool) -> Floats:
        """At the Gauss points, per area of the mid-surface."""


class EdgeLayer(NamedTuple):
    """Elements beside a line at which the plating meets a web, folds, or changes its thickness."""

    elements: Indices
    across: int
    """The local axis that leads away from the line."""
    directions: Floats
    """(elements, 2): the line's, in the laminate's axes."""


def along_and_across(directions: Floats) -> Floats:
    """(n, 8, 8): from N, M and Q in the laminate's axes to those along `directions` (n, 2)."""
    c, s = directions.T
    rows = [[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]]
    turned = np.zeros((len(c), 8, 8))
    turned[:, :3, :3] = turned[:, 3:6, 3:6] = np.moveaxis(np.array(rows), -1, 0)
    turned[:, 6:, 6:] = np.moveaxis(np.array([[c, s], [-s, c]]), -1, 0)
    return turned


class StiffenedSolve(ABC):
    """The last axis of `states` and `fields` has 1 MPa on each bay, then the further loads.

    A row of weights on that axis is a load pattern.
    """

    loading: BayForces
    is_curved: bool

    def __init__(self, mesh: FoldedMesh, supports: Supports, order: int) -> None:
        self.mesh, self.space = mesh, FoldedSpace(mesh, order)
        self.shell, self.unknowns = Shell(supports, self.space), tied(supports, self.space)

    @abstractmethod
    def _layers(self) -> list[EdgeLayer]: ...

    def _solve(self, bays: int, stretched: Floats | None = None) -> None:
        """`stretched` is the state under the in-plane loads alone."""
        stretched = np.zeros((len(self.space), 6)) if stretched is None else stretched
        units, factorisation = np.eye(bays + 1), self._factorised(self.unknowns)
        self.states = np.empty((len(self.space), 6, len(units)))
        for batch in self.batches(len(units)):
            forces = np.stack([self._forces(each, stretched) for each in units[batch]], axis=-1)
            self.states[..., batch] = self.states_of(factorisation.solve(forces))
        self.states[..., -1] += stretched
        factorisation.round_off()
        vars(self)["factorisation"] = factorisation
        if not np.isfinite(self.states).all():
            raise SolveError("the solution is not finite")

    def _forces(self, unit: Floats, stretched: Floats) -> Floats:
        forces = self.loading.forces(unit[:-1], bool(unit[-1])).nodal()
        if unit[-1] and stretched.any():
            forces -= self.shell.internal_forces(stretched, self.shell.resultants(stretched))
        return self.unknowns.components(forces)

    def batches(self, count: int, is_rounded: bool = False) -> list[slice]:
        """Of loads that can be solved together: twice as many in single precision."""
        step = max(1, _BATCH_VALUES * (1 + is_rounded) // self.unknowns.held.size)
        return [slice(start, start + step) for start in range(0, count, step)]

    @cached_property
    def factorisation(self) -> Factorisation:
        """Rounded off: it serves the modes, and what they add."""
        found = self._factorised(self.unknowns)
        found.round_off()
        return found

    @cached_property
    def fields(self) -> Floats:
        return self.fields_of(self.states)

    @cached_property
    def pulls(self) -> NDArray[np.float32]:
        """`Shell.membrane_pulls` of each of the `fields`."""
        found = np.empty((*self.fields.shape[:2], 3, self.fields.shape[-1]), dtype=np.float32)
        for n in range(found.shape[-1]):
            found[..., n] = self.shell.membrane_pulls(self.fields[..., n])
        return found

    @cached_property
    def turning(self) -> NDArray[np.float32]:
        """`Forces.stiffness` of 1 MPa on each element of the plating."""
        nothing = np.zeros((len(self.space), 6))
        unit = Forces(self.space, np.ones(self.space.elements.shape), nothing, nothing)
        return unit.stiffness(self.unknowns, count=int(self.mesh.is_plating.sum())).astype(
            np.float32
        )

    def release(self, fields: bool = False) -> None:
        """Frees the factor, which is most of the memory. What is needed later is made again."""
        for name in ("factorisation", "pulls", "turning", "fields")[: 3 + fields]:
            vars(self).pop(name, None)

    def _factorised(self, unknowns: Unknowns) -> Factorisation:
        condensed = Condensed(self.space, self.shell.each_stiffness(unknowns))
        factorisation = Factorisation(condensed, unknowns)
        del condensed.matrices  # A solve needs only the rest.
        return factorisation

    def states_of(self, values: Floats) -> Floats:
        """(nodes, 6, n) from the unknowns' values (nodes, 5, n)."""
        moves, turns = self.unknowns.moves.swapaxes(1, 2), self.unknowns.turns.swapaxes(1, 2)
        return np.concatenate([moves @ values[:, :3], turns @ values[:, 3:]], axis=1)

    def fields_of(self, states: Floats) -> Floats:
        """The resultants (elements, points, 8, n) that are fit to judge."""
        fields = np.empty((*self.space.elements.shape, 8, states.shape[-1]))
        self.shell.fill_resultants(states, fields)
        return self._smoothed(fields)

    def smoothed(self, resultants: Floats) -> Floats:
        return self._smoothed(resultants[..., None].copy())[..., 0]

    def _smoothed(self, fields: Floats) -> Floats:
        """The plating's twist changes at a web or a tab's toe, in a layer thinner than itself.

        Like other peaks at a toe that is not judged: the twist and its shear are taken as means.
        """
        self.shell.balance_shear(fields)
        count = self.space.element.order + 1
        weights = self.space.element.weights.reshape(count, count).sum(axis=1)
        grids = fields.reshape(len(fields), count, count, 8, -1)
        for elements, across, reading, restoring in self._smoothing:
            own = reading[:, None, None] @ grids[elements]
            means = np.expand_dims(np.tensordot(own, weights, (1 + across, 0)), 1 + across)
            grids[elements] += restoring[:, None, None] @ (means - own)
        return fields

    @cached_property
    def _smoothing(self) -> list[tuple[Indices, int, Floats, Floats]]:
        """For each layer: its twist and shear from the resultants, and what their change adds."""
        abd, found = np.array([each.abd for each in self.mesh.stiffnesses]), []
        for elements, across, directions in self._layers():
            own, turn = abd[self.mesh.regions[elements]], along_and_across(directions)
            # Strains turn by the inverse of the transpose of what turns the resultants.
            twist, strains = np.linalg.inv(turn)[:, :6, 5:6], turn[:, 5, :6, None]
            reading, restoring = np.zeros((2, len(elements), 2, 8))
            reading[:, 0, :6] = np.linalg.solve(own, twist)[..., 0]
            restoring[:, 0, :6] = (own @ strains)[..., 0]
            reading[:, 1] = restoring[:, 1] = turn[:, 6]
            found.append((elements, across, reading, restoring.swapaxes(1, 2)))
        return found

    def hides_layer(self, elements: Indices, widths: Floats) -> Mask:
        lengths = np.array([each.shear_length for each in self.mesh.stiffnesses])
        return np.asarray(widths > _RESOLVED * lengths[self.mesh.regions[elements]])

    def deflections(self, state: Floats, elements: Indices, local: Floats) -> Floats:
        inboard = self.space.inboard(state)[self.space.elements[elements]]
        return np.asarray((lobatto(self.space.element.order).values(local) * inboard).sum(axis=1))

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
