"""A grillage's loads at its nodes: a unit pressure on each cell, and the further loads."""

from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from meshing.arrays import Floats, Indices
from meshing.mesher.folding import GEOMETRY
from meshing.mesher.polynomials import grid, lobatto
from meshing.mesher.quads import CORNERS
from meshing.model.grillage import GrillageModel
from meshing.model.loads import InPlane, LineLoad, Patch, Pressure
from meshing.solver.folds import FoldedSpace
from meshing.solver.forces import Forces, wet_area
from meshing.solver.shell import Shell

_LINE_POINTS = 2000
_PATCH_CUTS = 8


class GrillageForces:
    """`plan` is that of the plating's elements, which are upright rectangles."""

    def __init__(
        self, model: GrillageModel, shell: Shell, space: FoldedSpace, plan: Floats
    ) -> None:
        self._model, self._shell, self._space = model, shell, space
        self.corners = GEOMETRY.values(CORNERS) @ plan
        self._low, self._high = self.corners.min(axis=1), self.corners.max(axis=1)
        self._points = GEOMETRY.values(grid(space.element.recovery.nodes)) @ plan
        thicknesses = np.array([each.thickness for each in space.mesh.stiffnesses])
        self._wet_area = wet_area(space.geometry, thicknesses[space.regions])

    def forces(self, pressures: Floats, with_loads: bool) -> Forces:
        """Those of a pressure on each cell, MPa."""
        nothing = np.zeros((len(self._space), 6))
        fixed, on_edges = (
            (self._local + self.on_edges, self.on_edges) if with_loads else (nothing,) * 2
        )
        return Forces(self._space, self.pressures(pressures, with_loads), fixed, on_edges)

    def pressures(self, by_bay: Floats, with_loads: bool) -> Floats:
        """At the Gauss points, per area of the mid-surface."""
        x_shares, y_shares = self._shares
        table = by_bay.reshape(x_shares.shape[-1], -1)
        found = np.zeros(self._wet_area.shape)
        found[: len(self._points)] = (x_shares @ table * y_shares).sum(axis=-1)
        for load in self._model.loads if with_loads else ():
            if isinstance(load, Pressure):
                found[: len(self._points)] += load.at(self._points)
        return np.asarray(found * self._wet_area)

    @cached_property
    def _shares(self) -> list[Floats]:
        """Along x and y: each Gauss point's share in each row of cells, or half on a border."""
        beyond = (self._points[..., axis, None] - self._model.cuts(axis) for axis in (0, 1))
        return [-np.diff(np.clip(each * 1e3 + 0.5, 0, 1)) for each in beyond]

    def locate(self, plan: Floats) -> tuple[Indices, Floats]:
        """The element of the plating, and the local point, at each of the points (n, 2)."""
        lines, table = self._grid
        x, y = (np.searchsorted(lines[axis][1:], plan[:, axis]) for axis in (0, 1))
        return table[x, y], self.local(table[x, y], plan)

    @cached_property
    def _grid(self) -> tuple[list[Floats], Indices]:
        """Where each row of elements starts along x and y, and the element at each pair."""
        rows = [np.unique(self._low[:, axis].round(6), return_inverse=True) for axis in (0, 1)]
        table = np.empty([len(lines) for lines, _ in rows], dtype=np.intp)
        table[rows[0][1], rows[1][1]] = np.arange(len(self._low))
        return [lines for lines, _ in rows], table

    def local(self, elements: Indices, plan: Floats) -> Floats:
        corners = self.corners[elements]
        edges = corners[:, [1, 3]] - corners[:, :1]
        along = (edges * (plan - corners[:, 0])[:, None]).sum(axis=2)
        return np.asarray(along / (edges**2).sum(axis=2))

    @cached_property
    def _local(self) -> Floats:
        """Patch and line loads, as many small forces."""
        space, forces = self._space, np.zeros((len(self._space), 6))
        for load in self._model.loads:
            if isinstance(load, Patch | LineLoad):
                points, sizes = self._patch(load) if isinstance(load, Patch) else _line(load)
                elements, local = self.locate(points)
                shapes = lobatto(space.element.order).values(local) * sizes[:, None]
                pushes = shapes[..., None] * self._model.surface.normal(points)[:, None]
                forces[:, :3] += space.gather(pushes, space.elements[elements])
        return forces

    def _patch(self, patch: Patch) -> tuple[Floats, Floats]:
        polygon = patch.outline.polygon
        touched = shapely.intersects(polygon, shapely.box(*self._low.T, *self._high.T))
        low, sizes = self._low[touched, None], (self._high - self._low)[touched, None]
        steps = np.array(list(pairwise(np.linspace(0.0, 1.0, _PATCH_CUTS + 1))))
        starts, ends = ((low + sizes * grid(each)).reshape(-1, 2) for each in steps.T)
        pieces = shapely.intersection(polygon, shapely.box(*starts.T, *ends.T))
        pieces = pieces[shapely.area(pieces) > 0]
        centres = shapely.get_coordinates(shapely.centroid(pieces))
        # Four points a piece keep the force smooth enough for the shear to converge.
        x_min, y_min, x_max, y_max = shapely.bounds(pieces).T
        spread = np.column_stack([x_max - x_min, y_max - y_min]) / np.sqrt(3)
        points = centres[:, None] + spread[:, None] * (CORNERS - 0.5)
        return points.reshape(-1, 2), np.repeat(patch.pressure * shapely.area(pieces) / 4, 4)

    @cached_property
    def on_edges(self) -> Floats:
        """What strains the ribs as the in-plane loads strain the plating."""
        space, loads = self._space, [x for x in self._model.loads if isinstance(x, InPlane)]
        forces = np.zeros((len(space), 6))
        if not loads:
            return forces
        membrane = np.sum([(load.n_x, load.n_y, load.n_xy) for load in loads], axis=0)
        strain = np.linalg.solve(self._model.plating.abd[:3, :3], membrane)
        abd = np.array([each.abd for each in space.mesh.stiffnesses])[space.regions]
        resultants = np.zeros((*self._wet_area.shape, 8))
        resultants[..., :6] = (abd[:, :, :3] @ strain)[:, None]
        walls = ~space.mesh.is_plating
        along = np.array([rib.along for rib in self._model.ribs], dtype=np.intp)
        stretched = np.linalg.inv(abd[walls, :3, :3])[:, :, 0]
        stretched *= (strain[along[space.mesh.ribs[walls]]] / stretched[:, 0])[:, None]
        resultants[walls, :, :6] = (abd[walls, :, :3] @ stretched[..., None]).swapaxes(1, 2)
        on_rim = np.any([space.on_side(side) for side in range(len(self._model.edges))], axis=0)
        return np.asarray(self._shell.internal_forces(forces, resultants) * on_rim[:, None])


def _line(load: LineLoad) -> tuple[Floats, Floats]:
    start, step = np.array(load.start), np.subtract(load.end, load.start) / _LINE_POINTS
    points = start + step * (np.arange(_LINE_POINTS)[:, None] + 0.5)
    return points, np.full(_LINE_POINTS, load.force * np.linalg.norm(step))
