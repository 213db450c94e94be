"""Rigid ties from the nodes on elements' edges to the joints at which they meet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from meshing.arrays import Floats, Indices, product
from meshing.solver.dissection import Front, dissected


@dataclass(frozen=True, eq=False)
class Ties:
    """A joint has three displacements and three rotations, and a node five unknowns."""

    nodes: Indices
    """(elements, outer nodes). No two elements share one."""
    joints: Indices
    """Theirs."""
    links: Floats
    """(elements, outer nodes, 5, 6): each node's unknowns from its joint's."""
    equations: Indices
    """(elements, outer nodes, 6), and −1 where held."""
    force_equations: Indices
    """The equations that balance forces, not couples."""
    centres: Floats

    @cached_property
    def size(self) -> int:
        return int(self.equations.max()) + 1

    @property
    def spared(self) -> int:
        return 5 * self.nodes.size - self.size

    @cached_property
    def _spreading(self) -> "csr_array[np.float64]":
        """From the joints' values to the elements' outer unknowns, by unknown and then node."""
        count, outer = self.nodes.shape
        places = np.arange(5 * self.nodes.size).reshape(count, 5, outer).swapaxes(1, 2)
        rows, columns = np.broadcast_arrays(places[..., None], self.equations[:, :, None])
        used = (columns >= 0) & (np.abs(self.links) > 1e-14)
        shape = (5 * self.nodes.size, self.size)
        return csr_array((self.links[used], (rows[used], columns[used])), shape=shape)

    @cached_property
    def _gathering(self) -> "csr_array[np.float64]":
        return self._spreading.T.tocsr()

    def spread(self, values: Floats) -> Floats:
        return product(self._spreading.astype(values.dtype, copy=False), values)

    def gathered(self, forces: Floats) -> Floats:
        return product(self._gathering.astype(forces.dtype, copy=False), forces)

    @cached_property
    def fronts(self) -> list[Front]:
        return dissected(self.equations.reshape(len(self.nodes), -1), self.centres, self.joints)

    def forces_at_joints(self, forces: Floats) -> Floats:
        """`forces` (nodes, 5) with those of the tied nodes summed, one free direction to a row."""
        summed = np.zeros((len(self.force_equations), 5))
        summed[:, 0] = self.gathered(forces[self.nodes].swapaxes(1, 2).ravel())[
            self.force_equations
        ]
        return np.vstack([np.delete(forces, self.nodes.ravel(), axis=0), summed])

    def tied(self, element: int, matrix: Floats) -> Floats:
        """A matrix over an element's outer nodes, by unknown and then node, over its joints."""
        count = self.nodes.shape[1]
        links, each = np.zeros((5, count, count, 6)), np.arange(count)
        links[:, each, each] = self.links[element].swapaxes(0, 1)
        flat = links.reshape(5 * count, -1)
        return np.asarray(flat.T @ matrix @ flat)
