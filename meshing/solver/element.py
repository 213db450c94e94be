"""The reference element: scikit-fem's `ElementQuadP`, recombined so that its unknowns are nodal.

Nodal unknowns let the geometry use the same functions as the displacement, which keeps rigid
motions free of strain on any surface, and let each node on an edge have its own held directions.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from skfem import ElementQuadP
from skfem.quadrature import get_quadrature_line

from meshing.arrays import Floats, Indices
from meshing.mesher.polynomials import Interpolation, grid, lobatto


@dataclass(frozen=True, eq=False)
class ReferenceElement:
    """Tables at the (order + 1)² Gauss points, for as many nodes."""

    order: int
    nodes: Floats
    weights: Floats
    values: Floats
    """(points, nodes)"""
    gradients: Floats
    """(2, points, nodes), by ξ and by η."""
    projections: Floats
    """(3, points, points): each drops the top degree, in ξ, in η and in both."""
    recovery: Interpolation
    """Carries values at the Gauss points to any other point."""
    recovery_gradients: Floats
    """(2, points, points): differentiates values given at the Gauss points."""
    edge_nodes: Indices
    """(4, order + 1), anticlockwise along each edge."""
    edge_weights: Floats
    edge_slopes: Floats
    """The derivative along an edge at its nodes, from the values there."""

    @cached_property
    def outer_nodes(self) -> Indices:
        return self.edge_nodes[:, :-1].ravel()

    @cached_property
    def inner_nodes(self) -> Indices:
        return np.setdiff1d(np.arange(len(self.nodes)), self.edge_nodes)


@cache
def reference_element(order: int) -> ReferenceElement:
    (line,), line_weights = get_quadrature_line(2 * order + 1)
    nodal = lobatto(order)
    nodes = grid(nodal.nodes)
    to_nodal = np.linalg.inv(_tabulate(order, nodes)[0])
    values, gradients = _tabulate(order, grid(line))

    top_mode = np.polynomial.legendre.Legendre.basis(order)(2 * line - 1)
    identity = np.eye(order + 1)
    lowered = identity - (2 * order + 1) * np.outer(top_mode, top_mode * line_weights)
    pairs = ((lowered, identity), (identity, lowered), (lowered, lowered))

    numbers = np.arange(len(nodes)).reshape(order + 1, order + 1)
    edges = np.array([numbers[:, 0], numbers[-1], numbers[::-1, -1], numbers[0, ::-1]])
    return ReferenceElement(
        order=order,
        nodes=nodes,
        weights=np.outer(line_weights, line_weights).ravel(),
        values=values @ to_nodal,
        gradients=gradients @ to_nodal,
        projections=np.array([np.kron(*pair) for pair in pairs]),
        recovery=Interpolation(line),
        recovery_gradients=Interpolation(line).gradients(grid(line)).swapaxes(0, 1),
        edge_nodes=edges,
        edge_weights=line_weights @ nodal.along(line),
        edge_slopes=nodal.gradients(nodes[edges[0]])[:, 0][:, edges[0]],
    )


def _tabulate(order: int, points: Floats) -> tuple[Floats, Floats]:
    element = ElementQuadP(order)
    values, gradients = zip(
        *(element.lbasis(points.T, index) for index in range((order + 1) ** 2)), strict=True
    )
    return np.stack(values, axis=-1), np.stack(gradients, axis=-1)
