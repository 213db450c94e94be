"""A user's own surface, from a mesh file or from an open gmsh model, as curved triangles."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from fem_bridge.exchange.outside.numbered_mesh import SOLIDS
from fem_bridge.exchange.outside.reading_meshes import read_mesh
from meshing.arrays import Floats, Indices
from meshing.hull.errors import HullError

MOST_TRIANGLES = 500_000
_DIVISIONS = 40
"""Of the side of a square as large as a gmsh surface, when it is sampled."""

# The nodes of each kind of element as triangles: three corners, then the middles of the sides.
_TRIANGLES = {
    "triangle": [[0, 1, 2]],
    "quad": [[0, 1, 2], [0, 2, 3]],
    "triangle6": [[0, 1, 2, 3, 4, 5]],
    "quad9": [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]],
}
_GMSH_KINDS = {2: "triangle", 3: "quad", 9: "triangle6", 10: "quad9", 16: "quad8"}


@dataclass(frozen=True, eq=False)
class Triangles:
    """`middles` (n, 3, 3) are the points halfway along each side; None for flat facets."""

    corners: Floats
    middles: Floats | None
    warnings: tuple[str, ...] = ()


def from_file(path: Path) -> Triangles:
    mesh = read_mesh(path)
    if any(block.dim == 3 for block in mesh.cells):
        raise HullError(SOLIDS)
    blocks: dict[str, list[Floats]] = {}
    for block in mesh.cells:
        if block.dim == 2:
            blocks.setdefault(block.type, []).append(mesh.points[block.data])
    triangles = _from_elements({kind: np.concatenate(nodes) for kind, nodes in blocks.items()})
    lines = [mesh.points[block.data[:, :2]] for block in mesh.cells if block.dim == 1]
    if lines and (beams := _count_off_the_rim(np.concatenate(lines), triangles.corners)):
        left_out = (
            f"The {beams} line elements inside {path.name} are left out. If they are stiffeners, "
            "judge the plating between them as panels, and them as stiffeners."
        )
        return replace(triangles, warnings=(left_out,))
    return triangles


def _count_off_the_rim(lines: Floats, corners: Floats) -> int:
    """Meshers mark a rim with lines, and each of those is the side of just one triangle."""
    sides = KDTree(((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 3))
    distances = sides.query(lines.mean(axis=1), k=[1, 2])[0]
    reach = 1e-3 * np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    return int(((distances <= reach[:, None]).sum(axis=1) != 1).sum())


def _from_elements(elements: Mapping[str, Floats]) -> Triangles:
    parts = []
    for kind, nodes in elements.items():
        if kind == "quad8":
            centres = nodes[:, 4:].sum(axis=1) / 2 - nodes[:, :4].sum(axis=1) / 4
            kind, nodes = "quad9", np.concatenate([nodes, centres[:, None]], axis=1)
        if kind not in _TRIANGLES:
            raise HullError(f"it holds {kind} elements. Use linear or quadratic triangles or quads")
        parts.append(nodes[:, _TRIANGLES[kind]].reshape(-1, len(_TRIANGLES[kind][0]), 3))
    count = sum(map(len, parts))
    if not count:
        raise HullError("it holds no triangles or quadrilaterals. Mesh the panel's surface")
    if count > MOST_TRIANGLES:
        raise HullError(f"it has more than {MOST_TRIANGLES:,} triangles. Mesh it more coarsely")
    is_curved = all(part.shape[1] == 6 for part in parts)
    return Triangles(
        np.concatenate([part[:, :3] for part in parts]),
        np.concatenate([part[:, 3:] for part in parts]) if is_curved else None,
    )


def from_gmsh(tag: int) -> Triangles:
    """A surface of the caller's current model, which is only ever read."""
    gmsh = sys.modules.get("gmsh")
    if gmsh is None or not gmsh.isInitialized():
        raise HullError("gmsh is not running. Call gmsh.initialize(), and build the surface")
    known = [number for _, number in gmsh.model.getEntities(2)]
    if tag not in known:
        raise HullError(
            f"the current model has no such surface (it has: {str(known[:20])[1:-1] or 'none'}). "
            "Synchronize the model first"
        )
    if gmsh.model.getType(2, tag) != "Discrete surface":
        return _sampled(gmsh.model, tag)
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    order = np.argsort(tags)
    elements = {}
    for kind, numbers, nodes in zip(*gmsh.model.mesh.getElements(2, tag), strict=True):
        points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], nodes)]]
        elements[_GMSH_KINDS.get(kind, "high-order")] = points.reshape(len(numbers), -1, 3)
    return _from_elements(elements)


def _sampled(model: Any, tag: int) -> Triangles:
    """Triangles in the surface's own parameters, since meshing it would change the model."""

    def lifted(parameters: Floats) -> Floats:
        points = model.getValue(2, tag, parameters.ravel())
        return np.asarray(points.reshape(*parameters.shape[:-1], 3))

    def traced(curve: int, steps: int) -> Floats:
        (low,), (high,) = model.getParametrizationBounds(1, curve)
        stations = np.linspace(low, high, steps + 1)
        return np.asarray(model.reparametrizeOnSurface(1, curve, stations, tag).reshape(-1, 2))

    curves = [curve for _, curve in model.getBoundary([(2, tag)], oriented=False)]
    rough = [traced(curve, 32) for curve in curves]
    if not rough:
        raise HullError("it is closed. Give the surface of one panel")
    # Scaled so that a step of either parameter is about as long on the surface.
    slopes = model.getDerivative(2, tag, np.vstack(rough).ravel()).reshape(-1, 2, 3)
    scale = np.linalg.norm(slopes, axis=2).mean(axis=0)
    size = np.sqrt(np.ptp(np.vstack(rough) * scale, axis=0).prod()) / _DIVISIONS
    traces = []
    for curve, trace in zip(curves, rough, strict=True):
        steps = np.diff(trace * scale, axis=0)
        turn = np.abs(np.diff(np.unwrap(np.arctan2(*steps.T)))).sum()
        count = max(1.5 * np.linalg.norm(steps, axis=1).sum() / size, turn / np.radians(8), 2)
        traces.append(traced(curve, int(np.ceil(count))) * scale)
    lines = shapely.set_precision([shapely.LineString(trace) for trace in traces], 1e-4 * size)
    face = shapely.build_area(shapely.union_all(lines))
    if face.is_empty:
        raise HullError("its edges do not enclose it. Give the surface of one panel")

    rim = np.vstack(traces)
    rim = rim[np.unique(np.rint(rim / (1e-4 * size)), axis=0, return_index=True)[1]]
    x_min, y_min, x_max, y_max = face.bounds
    grid = np.mgrid[x_min:x_max:size, y_min:y_max:size].reshape(2, -1).T
    points = np.vstack([rim, grid[shapely.contains_xy(face.buffer(-0.6 * size), *grid.T)]])
    cells: Indices = Delaunay(points).simplices.astype(np.intp)
    corners = points[cells]
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    kept = shapely.contains_xy(face, *corners.mean(axis=1).T) & (areas > 1e-3 * longest**2)
    corners = corners[kept] / scale
    return Triangles(lifted(corners), lifted((corners + np.roll(corners, -1, axis=1)) / 2))
