"""A NURBS face cut at its creases into smooth patches, and each of them meshed."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import LostFace
from meshing.hull.files.nurbs import Face, Nurbs, grid, norms
from meshing.hull.files.parts import bounds_of, misses_area
from meshing.hull.files.rims import Patch
from meshing.hull.files.triangulating import triangulated
from meshing.hull.files.trimming import region
from meshing.hull.skin import Skin

_TOLERANCE = 1 / 4000
"""Of the mesh size: how closely edges are followed."""


def meshed(face: Face, size: float) -> list[Skin | LostFace]:
    """Nothing for a face without area."""
    tolerance = _TOLERANCE * size
    lines = [np.array([0.0, *face.surface.kinks(axis), 1.0]) for axis in (0, 1)]
    try:
        inside, smooth = region(face, lines, tolerance)
    except (HullError, shapely.errors.GEOSException) as error:
        return [LostFace(*extent(face), _why(error))]
    parts: list[Skin | LostFace] = []
    for box, polygon in _cells(inside, lines):
        area, points = _measured(face.surface, polygon)
        if area <= tolerance * np.ptp(points, axis=0).max():
            continue
        patch = Patch(face.surface, box, polygon, smooth, tolerance)
        try:
            skin = _checked(patch, area, size)
            parts.append(skin.flipped(np.full(len(skin), face.is_reversed)))
        except (HullError, shapely.errors.GEOSException) as error:
            parts.append(LostFace(bounds_of(points), area, _why(error)))
    return parts


def extent(face: Face) -> tuple[Floats, float]:
    """Its bounds and its area, roughly, without relying on its edges to trim it."""
    stations = [face.surface.stations(axis, 2, 16) for axis in (0, 1)]
    points = face.surface(grid(*stations))
    diagonals = points[1:, 1:] - points[:-1, :-1], points[1:, :-1] - points[:-1, 1:]
    area = float(norms(np.cross(*diagonals)).sum()) / 2
    points = points.reshape(-1, 3)
    edges = [edge(edge.stations(0, 4, 16)[:, None]) for loop in face.loops for edge, _ in loop]
    if not edges:
        return bounds_of(points), area
    rim = np.vstack(edges)
    box = bounds_of(rim)
    sides = box[1] - box[0]
    if np.linalg.matrix_rank(points - points[0], rtol=1e-6) < 3:
        return box, min(area, float(norms(sides * np.roll(sides, 1))))
    # A curved face may swell beyond its edges.
    reach = norms(sides)
    near = points[(norms(points - np.clip(points, *box)) < reach / 2)]
    return bounds_of(np.vstack([rim, near])), min(
        area, float(2 * sides @ np.roll(sides, 1)) or area
    )


def _why(error: Exception) -> str:
    cause = error if isinstance(error, HullError) else "its outline cannot be divided"
    return f"A face could not be meshed: {cause}. Rebuild it, or export it as a mesh."


def _cells(
    inside: shapely.Geometry, lines: list[Floats]
) -> Iterator[tuple[Floats, shapely.Polygon]]:
    for spans in product(*map(pairwise, lines)):
        box = np.array(spans).T
        for part in shapely.get_parts(shapely.intersection(inside, shapely.box(*box.ravel()))):
            if isinstance(part, shapely.Polygon) and not part.is_empty:
                yield box, part


def _measured(surface: Nurbs, polygon: shapely.Polygon) -> tuple[float, Floats]:
    """Its area in space, by cells that owe nothing to the mesh, and points all over it."""
    low, high = np.reshape(polygon.bounds, (2, 2))
    stations = []
    for axis in (0, 1):
        breaks = surface.breaks(axis)
        within = breaks[(breaks > low[axis]) & (breaks < high[axis])]
        stations.append(np.union1d(within, np.linspace(low[axis], high[axis], 13)))
    nodes = grid(*stations)
    cells = shapely.box(*nodes[:-1, :-1].reshape(-1, 2).T, *nodes[1:, 1:].reshape(-1, 2).T)
    shapely.prepare(polygon)
    cut = ~shapely.covers(polygon, cells)
    cells[cut] = shapely.intersection(cells[cut], polygon)
    cells = cells[shapely.area(cells) > 0]
    centres = shapely.get_coordinates(shapely.centroid(cells))
    area = float(shapely.area(cells) @ norms(surface.area_vectors(centres)))
    return area, surface(shapely.get_coordinates(cells))


def _checked(patch: Patch, area: float, size: float) -> Skin:
    # A small part still needs enough triangles to have a shape.
    size = min(size, 6 * np.sqrt(area)) if np.ptp(patch.rim_points, axis=0).max() < size else size
    for share in (1, 1 / 3):
        skin = triangulated(patch, share * size)
        if len(skin) and not misses_area(skin.areas.sum(), area, share * size):
            return skin
    raise HullError("its triangles miss its area")
