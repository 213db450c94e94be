"""A NURBS face cut at its creases into smooth patches, and each of them meshed."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.files.faces import LostFace
from meshing.hull.files.nurbs import NurbsFace, grid, norms
from meshing.hull.files.parts import bounds_of, misses_area
from meshing.hull.files.rims import FacePatch
from meshing.hull.files.triangulating import triangulated
from meshing.hull.files.trimming import region
from meshing.hull.skin import Skin

_TOLERANCE = 1 / 4000
"""Of the mesh size: how closely edges are followed."""
_FAILURES = (ValueError, shapely.errors.GEOSException)
"""`HullError` is one, and so is what numpy and shapely raise on a degenerate shape."""


def patches(face: NurbsFace, size: float) -> list[FacePatch | LostFace]:
    """None for a face without area. The mesh's `size` need be known only roughly."""
    tolerance = _TOLERANCE * size
    lines = [np.array([0.0, *face.surface.kinks(axis), 1.0]) for axis in (0, 1)]
    try:
        inside, smooth = region(face, lines, tolerance)
        cells = [
            FacePatch(face.surface, *cell, smooth, tolerance) for cell in _cells(inside, lines)
        ]
    except _FAILURES as error:
        return [LostFace(*extent(face), _why(error))]
    return [cell for cell in cells if cell.area > tolerance * np.ptp(cell.bounds, axis=0).max()]


def meshed(patch: FacePatch | LostFace, size: float, is_reversed: bool) -> Skin | LostFace:
    if isinstance(patch, LostFace):
        return patch
    # A small part still needs enough triangles to have a shape.
    if np.ptp(patch.bounds, axis=0).max() < size:
        size = min(size, 6 * np.sqrt(patch.area))
    why = _why(HullError("its triangles miss its area"))
    for share in (1, 1 / 3):
        try:
            skin = triangulated(patch, share * size)
        except _FAILURES as error:
            why = _why(error)
            continue
        if len(skin) and not misses_area(skin.areas.sum(), patch.area, share * size):
            return skin.flipped(np.full(len(skin), is_reversed))
    return LostFace(patch.bounds, patch.area, why)


def extent(face: NurbsFace) -> tuple[Floats, float]:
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
    cause = error if isinstance(error, HullError) else "its shape is degenerate"
    return f"A face could not be meshed: {cause}. Rebuild it, or export it as a mesh."


def _cells(
    inside: shapely.Geometry, lines: list[Floats]
) -> Iterator[tuple[Floats, shapely.Polygon]]:
    for spans in product(*map(pairwise, lines)):
        box = np.array(spans).T
        for part in shapely.get_parts(shapely.intersection(inside, shapely.box(*box.ravel()))):
            if isinstance(part, shapely.Polygon) and not part.is_empty:
                yield box, part
