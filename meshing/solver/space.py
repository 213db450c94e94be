"""A mesh at one polynomial order: its nodes, and the surface's geometry at its Gauss points."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from skfem import ElementQuadP, MeshQuad
from skfem.assembly import Dofs

from meshing.arrays import Floats, Indices, cross, unit
from meshing.errors import TooLargeError
from meshing.mesher.quads import QuadMesh
from meshing.model.surfaces import Surface, tangent_axes
from meshing.solver.element import ReferenceElement, reference_element

MAX_UNKNOWNS = 100_000
"""Counted at five a node. A solve of this size takes 1 to 3 GB."""


@dataclass(frozen=True, eq=False)
class Geometry:
    """Vectors at the Gauss points (elements, points, ...). Pairs are by ξ and by η."""

    tangents: Floats
    director: Floats
    director_slopes: Floats
    zero: Floats | None
    """The laminate's 0°, where that is not x."""
    to_axes: Floats
    """(2, 2): turns derivatives by ξ and η into derivatives along the laminate's axes."""
    curvature: Floats
    """(2, 2) along the laminate's axes: how the director turns."""
    areas: Floats
    """The area that each point stands for."""


class Space:
    """Nodes that each have a position and one normal. `elements` leave out the hatches."""

    element: ReferenceElement
    all_elements: Indices
    elements: Indices
    regions: Indices
    sides: Indices
    """(all elements, 4): the side of the outline on which each edge lies."""
    positions: Floats
    normals: Floats
    zeros: Floats | None = None
    """At each node, the laminate's 0°. None takes x."""
    is_curved: bool
    is_flush: bool
    """True if all laminates share one wet face, and not their own mid-surface with the nodes."""

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def axes(self) -> Floats:
        """(nodes, 2, 3): the laminate's."""
        return tangent_axes(self.normals, self.zeros)

    @cached_property
    def centres(self) -> Floats:
        return np.asarray(self.positions[self.elements].mean(axis=1))

    @cached_property
    def geometry(self) -> Geometry:
        return self.geometry_of(self.elements)

    def geometry_of(self, elements: Indices) -> Geometry:
        tangents = self.slopes(self.positions, elements)
        director_slopes = self.slopes(self.normals, elements)
        zero = None if self.zeros is None else self.element.values @ self.zeros[elements]
        axes = tangent_axes(unit(cross(tangents[:, :, 0], tangents[:, :, 1])), zero)
        (a, b), (c, d) = np.moveaxis(tangents @ axes.swapaxes(2, 3), (2, 3), (0, 1))
        jacobian = a * d - b * c
        to_axes = np.moveaxis(np.array([[d, -b], [-c, a]]) / jacobian, (0, 1), (2, 3))
        curvature = to_axes @ director_slopes @ axes.swapaxes(2, 3)
        return Geometry(
            tangents=tangents,
            director=self.element.values @ self.normals[elements],
            director_slopes=director_slopes,
            zero=zero,
            to_axes=to_axes,
            curvature=(curvature + curvature.swapaxes(2, 3)) / 2,
            areas=jacobian * self.element.weights,
        )

    def slopes(self, nodal: Floats, elements: Indices | None = None) -> Floats:
        """Derivatives (elements, points, 2, 3) of nodal vectors by ξ and by η."""
        values = nodal[self.elements if elements is None else elements]
        return (self.element.gradients @ values[:, None]).swapaxes(1, 2)

    def inboard(self, nodal: Floats) -> Floats:
        """How far each node moves along its normal, by the first three columns of `nodal`."""
        return np.asarray((nodal[:, :3] * self.normals).sum(axis=1))

    def gather(self, by_element: Floats, elements: Indices | None = None) -> Floats:
        """Sums vectors given at each element's nodes into vectors at the mesh's nodes."""
        nodes = (self.elements if elements is None else elements).ravel()
        columns = by_element.reshape(len(nodes), by_element.shape[-1]).T
        return np.column_stack([np.bincount(nodes, column, len(self)) for column in columns])

    def side_nodes(self, *sides: int) -> Indices:
        """Nodes (edges, order + 1) of the element edges on `sides` of the outline."""
        elements, edges = np.nonzero((self.sides[..., None] == sides).any(axis=2))
        return self.all_elements[elements[:, None], self.element.edge_nodes[edges]]

    def along(self, edges: Indices) -> tuple[Floats, Floats]:
        """At the nodes of `edges`: the unit tangent, and the length that each node stands for."""
        slopes = self.element.edge_slopes @ self.positions[edges]
        normals = self.normals[edges]
        tangents = unit(slopes - (slopes * normals).sum(axis=-1, keepdims=True) * normals)
        return tangents, np.linalg.norm(slopes, axis=-1) * self.element.edge_weights

    @property
    def skeleton(self) -> Indices:
        """The nodes on the elements' edges."""
        return np.unique(self.elements[:, self.element.outer_nodes])


class PanelSpace(Space):
    """The nodes of `mesh` on `surface`."""

    def __init__(self, mesh: QuadMesh, surface: Surface, order: int) -> None:
        refuse_too_large(int(mesh.solid.sum()), order, MAX_UNKNOWNS)
        self.mesh, self.surface, self.sides = mesh, surface, mesh.sides
        self.is_curved, self.is_flush = bool(surface.curvature), True
        self.element = reference_element(order)
        self.all_elements = numbering(mesh.quads, order)
        self.elements = self.all_elements[mesh.solid]
        self.regions = mesh.regions[mesh.solid]
        self.plan = np.empty((self.all_elements.max() + 1, 2))
        self.plan[self.all_elements] = mesh.plan(self.element.nodes)
        self.positions, self.normals = surface.position(self.plan), surface.normal(self.plan)

    @cached_property
    def skeleton(self) -> Indices:
        """The nodes on the plating's element edges, in an order that keeps the matrix banded."""
        outer = self.elements[:, self.element.outer_nodes]
        nodes, numbers = np.unique(outer, return_inverse=True)
        numbers = numbers.reshape(outer.shape)
        orders = [np.lexsort(self.plan[nodes].round(6).T[::step]) for step in (1, -1)]
        # No order beats that of a grid's own rows.
        if np.prod([len(np.unique(each)) for each in self.mesh.vertices.round(6).T]) > len(nodes):
            owners = np.repeat(np.arange(len(outer)), outer.shape[1])
            incidence = coo_array((np.ones(outer.size), (owners, numbers.ravel()))).tocsr()
            neighbours = (incidence.T @ incidence).tocsr()
            orders.append(reverse_cuthill_mckee(neighbours, True).astype(np.intp))
        widths = [np.ptp(np.argsort(order)[numbers], axis=1).max() for order in orders]
        return np.asarray(nodes[orders[int(np.argmin(widths))]])


def refuse_too_large(elements: int, order: int, most: int) -> None:
    if (unknowns := 5 * order**2 * elements) > most:
        raise TooLargeError(
            f"the model needs about {unknowns:,} unknowns, and the limit is {most:,}"
        )


def numbering(quads: Indices, order: int) -> Indices:
    """Node numbers (elements, nodes) from scikit-fem, with each edge's nodes put in one sense."""
    return _numbering(quads.astype(np.intp).tobytes(), order)


@lru_cache(maxsize=32)
def _numbering(topology_key: bytes, order: int) -> Indices:
    """They depend on the vertex numbers alone, which most rectangles share."""
    quads, element = np.frombuffer(topology_key, np.intp).reshape(-1, 4), reference_element(order)
    if order == 1:
        return quads[:, np.argsort(element.edge_nodes[:, 0])]
    topology = MeshQuad(np.zeros((2, quads.max() + 1)), quads.T.copy(), validate=False)
    dofs = Dofs(topology, ElementQuadP(element.order))
    numbers = np.empty((len(quads), len(element.nodes)), dtype=np.intp)
    numbers[:, element.inner_nodes] = dofs.interior_dofs.T
    for edge, nodes in enumerate(element.edge_nodes):
        start, end = quads[:, edge], quads[:, (edge + 1) % 4]
        shared = dofs.facet_dofs[:, topology.t2f[edge]].T
        numbers[:, nodes[0]] = dofs.nodal_dofs[0, start]
        # scikit-fem gives both neighbours one list, though they walk the edge in opposite senses.
        numbers[:, nodes[1:-1]] = np.where((start < end)[:, None], shared, shared[:, ::-1])
    return numbers
