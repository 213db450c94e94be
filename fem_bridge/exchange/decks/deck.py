"""A panel on a mesh of ordinary elements, with its supports and loads: what every format writes."""

import logging
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fem_bridge.exchange.decks.plies import Layups
from meshing.arrays import Floats, Indices
from meshing.mesher.grading import mesh_panel
from meshing.mesher.quads import QuadMesh
from meshing.mesher.refinement import halved
from meshing.model.loads import InPlane, Patch, Pressure
from meshing.model.surfaces import tangent_axes
from meshing.solver.forces import Forces
from meshing.solver.linear import LinearSolve
from meshing.solver.space import PanelSpace
from meshing.solver.unknowns import Unknowns, across_edges, supported
from validation.case import PanelCase

_LEAST_ELEMENTS = {1: 1200, 2: 200}
"""By element order. With these a panel's deflection is right to about half a percent."""
_SERENDIPITY = np.array([-0.25] * 4 + [0.5] * 4)
"""The shape functions of an eight-node element at its centre."""

# scikit-fem advises another class at these low orders, though only its numbering is used.
logging.getLogger("skfem.element.element_quad.element_quadp").setLevel(logging.ERROR)


@dataclass(frozen=True, eq=False)
class Restraint:
    """What holds one node. All directions are rows of unit vectors."""

    node: int
    holds_deflection: bool
    slides: Floats
    """Directions in the surface along which it cannot move."""
    turns: Floats
    """Directions towards which its normal cannot tilt."""
    shift: Floats
    """Where it is held: not at zero if an in-plane load has moved the edge."""
    springs: tuple[tuple[Floats, float], ...]
    """Directions of tilt, with their stiffness in N·mm/rad."""


class Deck:
    """Four-node elements for `order` 1, eight-node for 2. Their normals point inboard."""

    def __init__(self, case: PanelCase, order: int = 2, refine: int = 0) -> None:
        self.case, self.model = case, case.model
        self.layups = Layups.of(case.laminates)
        # Ordinary elements cannot follow a singular corner, so the mesh is not graded to one.
        self._coarse = mesh = mesh_panel(self.model, ())
        while mesh.solid.sum() < _LEAST_ELEMENTS[order] * 4**refine:
            mesh = halved(mesh)
        self._space = space = PanelSpace(mesh, case.shape.surface, order)
        self._outer = space.elements[:, space.element.edge_nodes[:, :-1].T.ravel()]
        self._kept, numbers = np.unique(self._outer, return_inverse=True)
        self.elements: Indices = numbers.reshape(self._outer.shape)
        """Corners anticlockwise, then the middles of the edges."""
        self.regions: Indices = space.regions
        self.plan: Floats = space.plan[self._kept]
        self.points: Floats = space.positions[self._kept]
        self.normals: Floats = space.normals[self._kept]

    @cached_property
    def plating(self) -> QuadMesh:
        """The same elements, in plan."""
        return self._space.mesh.subset(self._space.mesh.solid)

    @cached_property
    def _centroids(self) -> Floats:
        space = self._space
        areas = space.geometry.areas[..., None]
        plan = space.element.values @ space.plan[space.elements]
        return np.asarray((areas * plan).sum(axis=1) / areas.sum(axis=1))

    @cached_property
    def axes(self) -> Floats:
        """(elements, 2, 3): the laminate's 0° and 90° directions in each element."""
        return tangent_axes(self.case.shape.surface.normal(self._centroids))

    @cached_property
    def pressures(self) -> Floats:
        """The mean on each element's wet face."""
        pressures = np.zeros(len(self.elements))
        for load in self.model.loads_of(Pressure):
            pressures += load.value + (self._centroids - load.origin) @ np.array(load.gradient)
        middles = self.plating.plan(np.array([[0.5, 0.5]]))[:, 0]
        for patch in self.model.loads_of(Patch):
            pressures += patch.pressure * shapely.contains_xy(patch.outline.polygon, *middles.T)
        return pressures

    @property
    def wet_areas(self) -> Floats:
        """Per area of the mid-surface, which is smaller than a convex panel's wet face."""
        curvature = self._space.geometry.curvature.mean(axis=1)
        wet_face = np.eye(2) - self.model.stiffnesses[0].thickness / 2 * curvature
        return np.asarray(np.linalg.det(wet_face))

    @cached_property
    def forces(self) -> Floats:
        """(nodes, 6): hatch, line and in-plane loads, as forces and couples on the normal."""
        space = self._space
        forces = Forces.on_panel(self.model, space).fixed.copy()
        for centres in space.elements[:, space.element.inner_nodes].T:
            forces += space.gather(forces[centres, None] * _SERENDIPITY[:, None], self._outer)
        forces = forces[self._kept]
        return np.where(np.abs(forces) > 1e-10 * np.abs(forces).max(), forces, 0.0)

    def side_edges(self, side: int) -> Indices:
        """The nodes (edges, order + 1) along one side of the outline."""
        return np.searchsorted(self._kept, self._space.side_nodes(side))

    @cached_property
    def _unknowns(self) -> Unknowns:
        return supported(self.model, self._space, stretches=True)

    @cached_property
    def drifts(self) -> Floats:
        """(up to 3, nodes, 3): weights of the mean slides that hold a curved panel in place.

        A flat panel has none: nothing pushes it sideways, so holding a point or two is the same.
        """
        if not self.case.shape.surface.curvature:
            return np.empty((0, *self.points.shape))
        weights = np.einsum("dnc,nck->dnk", self._unknowns.drifts[..., :3], self._unknowns.moves)
        return np.asarray(weights[:, self._kept])

    @cached_property
    def supports(self) -> list[Restraint]:
        unknowns = self._unknowns
        pinned = unknowns.held.copy()
        if not len(self.drifts):
            pinned.flat[unknowns.anchors] = True
        held = pinned[self._kept]
        moves, turns = unknowns.moves[self._kept], unknowns.turns[self._kept]
        springs, shifts = self._springs(), np.zeros_like(self.points)
        nodes = np.flatnonzero(held.any(axis=1))
        if self.model.loads_of(InPlane):
            shifts[nodes] = self._moved(nodes)
        return [
            Restraint(
                node,
                bool(held[node, 2]),
                moves[node, :2][held[node, :2]],
                turns[node][held[node, 3:]],
                shifts[node],
                tuple(springs.get(node, ())),
            )
            for node in nodes.tolist()
        ]

    @property
    def shifts(self) -> Floats:
        """(nodes, 3): where each support is held."""
        shifts = np.zeros_like(self.points)
        for support in self.supports:
            shifts[support.node] = support.shift
        return shifts

    def _springs(self) -> dict[int, list[tuple[Floats, float]]]:
        """One spring at a node for each side that meets there."""
        springs: dict[int, list[tuple[Floats, float]]] = {}
        for side, edge in enumerate(self.model.edges):
            if edge.rotational_stiffness:
                outward, lengths = across_edges(self._space, self._space.side_nodes(side))
                sums = np.zeros_like(self.points)
                np.add.at(sums, self.side_edges(side), outward * lengths[..., None])
                for node in np.unique(self.side_edges(side)).tolist():
                    length = float(np.linalg.norm(sums[node]))
                    spring = (sums[node] / length, edge.rotational_stiffness * length)
                    springs.setdefault(node, []).append(spring)
        return springs

    def _moved(self, nodes: Indices) -> Floats:
        """Edges follow an in-plane load before they are held: a single step must be told where."""
        solution = LinearSolve(self.model, self._coarse, 5).solution
        found, samples = solution.at(self.plan[nodes])
        assert len(found) == len(nodes), "the deck's mesh is a refinement of the solver's"
        return samples.displacement
