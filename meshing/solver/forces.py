"""A model's loads as forces and couples at the nodes."""

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from meshing.arrays import Floats, Indices, cross
from meshing.errors import SolveError
from meshing.model.loads import InPlane, LineLoad, Patch, Pressure, Weight
from meshing.model.panel import PanelModel
from meshing.model.surfaces import tangent_axes
from meshing.solver.space import Geometry, PanelSpace, Space
from meshing.solver.unknowns import Unknowns, across_edges


class Forces:
    """`pressures` at the Gauss points follow the surface as it moves; other loads are `fixed`.

    `on_edges` is the part of those that in-plane loads make.
    """

    def __init__(self, space: Space, pressures: Floats, fixed: Floats, on_edges: Floats) -> None:
        self._space, self._pressures, self.fixed, self.on_edges = space, pressures, fixed, on_edges

    @classmethod
    def on_panel(cls, model: PanelModel, space: PanelSpace) -> "Forces":
        on_edges = _edge_forces(model, space)
        fixed = on_edges.copy()
        fixed[:, :3] += _hatch_forces(model, space, _line_forces(model, space))
        weight = sum(load.force for load in model.loads_of(Weight))
        if weight:
            areas = space.geometry.areas @ space.element.values
            fixed[:, 2:3] += weight * space.gather(areas[..., None])
        return cls(space, _pressures(model, space, space.elements, space.geometry), fixed, on_edges)

    def nodal(self, state: Floats | None = None) -> Floats:
        """Forces and couples (nodes, 6), with the pressure on the surface at `state`."""
        forces = self.fixed.copy()
        pushes = _pushes(self._space, self._pressures, self._tangents(state))
        forces[:, :3] += self._space.gather(pushes)
        return forces

    def _tangents(self, state: Floats | None) -> Floats:
        tangents = self._space.geometry.tangents
        return tangents if state is None else tangents + self._space.slopes(state[:, :3])

    def stiffness(
        self, unknowns: Unknowns, state: Floats | None = None, count: int | None = None
    ) -> Floats:
        """Element matrices, over the displacements, of the pressure's turning with the surface.

        Only the symmetric part is kept; it is the whole where the edges hold the deflection.
        `count` leaves out the elements after so many.
        """
        element = self._space.element
        count, nodes = self._space.elements[:count].shape
        weighted = (self._tangents(state) * (self._pressures * element.weights)[..., None, None])[
            :count
        ]
        by_xi, by_eta = element.gradients[:, :, None]
        spins = weighted[:, :, 0, :, None] * by_eta - weighted[:, :, 1, :, None] * by_xi
        spins = (element.values.T @ spins.reshape(count, nodes, -1)).reshape(count, nodes, 3, nodes)
        # (elements, direction, node, xyz). A move of node b puts spin × move on node a.
        moves = unknowns.moves[self._space.elements[:count]].swapaxes(1, 2)
        crossed = np.cross(moves[:, :, :, None], np.eye(3))
        turned = (crossed.swapaxes(3, 4) @ spins[:, None]).transpose(0, 4, 1, 2, 3)
        matrices = turned.reshape(count, nodes, -1, 3) @ moves.transpose(0, 2, 3, 1)
        matrices = matrices.transpose(0, 2, 3, 1).reshape(count, 3 * nodes, 3 * nodes)
        return np.asarray(-(matrices + matrices.swapaxes(1, 2)) / 2)


def _pressures(
    model: PanelModel, space: PanelSpace, elements: Indices, geometry: Geometry
) -> Floats:
    """Pressure at the Gauss points, per area of the mid-surface."""
    plan = space.element.values @ space.plan[elements]
    pressures = np.zeros(plan.shape[:2])
    for load in model.loads_of(Pressure):
        pressures += load.at(plan)
    for patch in model.loads_of(Patch):
        # The mesh follows the patch, so an element is wholly inside or outside it.
        inside = shapely.contains_xy(patch.outline.polygon, plan[..., 0], plan[..., 1])
        pressures += patch.pressure * (inside.mean(axis=1, keepdims=True) > 0.5)
    return pressures * wet_area(geometry, np.array([model.stiffnesses[0].thickness]))


def wet_area(geometry: Geometry, thicknesses: Floats) -> Floats:
    """Per area of the mid-surface: the wet face of convex plating is the larger."""
    wet_face = np.eye(2) - thicknesses[:, None, None, None] / 2 * geometry.curvature
    return np.asarray(np.linalg.det(wet_face))


def _pushes(space: Space, pressures: Floats, tangents: Floats) -> Floats:
    weighted = (pressures * space.element.weights)[..., None]
    return space.element.values.T @ (weighted * cross(tangents[:, :, 0], tangents[:, :, 1]))


def _line_forces(model: PanelModel, space: PanelSpace) -> Floats:
    forces = np.zeros((len(space), 3))
    for line in model.loads_of(LineLoad):
        trace = shapely.LineString([line.start, line.end])
        distances = np.asarray(shapely.distance(trace, shapely.points(space.plan)))
        on_line = distances < 1e-7 * trace.length
        edges = space.all_elements[:, space.element.edge_nodes].reshape(-1, space.element.order + 1)
        edges = edges[on_line[edges].all(axis=1)]
        edges = edges[np.unique(np.sort(edges, axis=1), axis=0, return_index=True)[1]]
        covered = np.linalg.norm(space.plan[edges[:, 0]] - space.plan[edges[:, -1]], axis=1).sum()
        if abs(covered / trace.length - 1) > 1e-4:
            raise SolveError("the mesh does not follow a line load")
        forces += space.gather(
            line.force * space.along(edges)[1][..., None] * space.normals[edges], edges
        )
    return forces


def _hatch_forces(model: PanelModel, space: PanelSpace, line_forces: Floats) -> Floats:
    """`line_forces` and the pressure on the hatches, with each hatch's load moved to its rim.

    A hatch passes its load on as a taut membrane would. That keeps the force and its moment, and
    is the shear force of a simply supported plate: greatest at the middle of the long sides.
    """
    hatches = space.all_elements[~space.mesh.solid]
    if not len(hatches):
        return line_forces
    geometry = space.geometry_of(hatches)
    pushes = _pushes(space, _pressures(model, space, hatches, geometry), geometry.tangents)
    forces = line_forces + space.gather(pushes, hatches)

    gradients = geometry.to_axes @ space.element.gradients.swapaxes(0, 1)
    gradients *= np.sqrt(geometry.areas)[..., None, None]
    gradients = gradients.reshape(len(hatches), -1, hatches.shape[1])
    rows, columns = np.broadcast_arrays(hatches[:, :, None], hatches[:, None, :])
    entries = (gradients.swapaxes(1, 2) @ gradients).ravel()
    membrane = coo_array((entries, (rows.ravel(), columns.ravel())), (len(space),) * 2).tocsc()
    inner = np.setdiff1d(hatches, space.elements)
    sag = spsolve(membrane[inner][:, inner], forces[inner])
    return np.asarray(forces - membrane[:, inner] @ sag)


def _edge_forces(model: PanelModel, space: PanelSpace) -> Floats:
    """The in-plane loads, on the line where they stretch the laminate without bending it."""
    forces = np.zeros((len(space), 6))
    for load in model.loads_of(InPlane):
        abd = model.stiffnesses[0].abd
        membrane = np.array([load.n_x, load.n_y, load.n_xy], dtype=float)
        moments = abd[3:, :3] @ np.linalg.solve(abd[:3, :3], membrane)
        for side in range(len(model.edges)):
            nodes = space.side_nodes(side)
            outward, lengths = across_edges(space, nodes)
            axes = tangent_axes(space.normals[nodes])
            facing = (axes @ outward[..., None]).swapaxes(2, 3) * lengths[..., None, None]
            tractions = [facing @ each[[[0, 2], [2, 1]]] @ axes for each in (membrane, moments)]
            forces += space.gather(np.concatenate(tractions, axis=-1), nodes)
    return forces
