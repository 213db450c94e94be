"""Where straight lines meet the skin."""

from dataclasses import dataclass

import numpy as np
import shapely

from meshing.arrays import Floats, Indices, unit
from meshing.hull.skin import Skin, dots

DOWN = np.array([0.0, 0.0, -1.0])
_EDGE_ON = 0.02


@dataclass(frozen=True, eq=False)
class Hits:
    """Each crossing: whose line it is on, its triangle, and how far along the line it lies."""

    lines: Indices
    triangles: Indices
    depths: Floats


def hits(skin: Skin, points: Floats, direction: Floats) -> Hits:
    """Of the lines through `points` along the unit vector `direction`, before them and behind."""
    across = unit(np.cross(direction, np.eye(3)[np.abs(direction).argmin()]))
    plane = across + 1j * np.cross(direction, across)
    facing = np.flatnonzero(np.abs(skin.normals @ direction) > _EDGE_ON)
    corners, places = skin.corners[facing] @ plane, points @ plane
    low_x, low_y, high_x, high_y = (
        pick(part, axis=1) for pick in (np.min, np.max) for part in (corners.real, corners.imag)
    )
    tree = shapely.STRtree(np.asarray(shapely.points(places.real, places.imag)))
    which, lines = tree.query(shapely.box(low_x, low_y, high_x, high_y))
    spokes = corners[which] - places[lines, None]
    areas = (np.roll(spokes, -1, axis=1).conj() * np.roll(spokes, -2, axis=1)).imag
    totals = areas.sum(axis=1, keepdims=True)
    weights = np.divide(areas, totals, out=np.full_like(areas, -1.0), where=totals != 0)
    inside = weights.min(axis=1, initial=1.0) > -1e-9
    lines, triangles = lines[inside], facing[which[inside]]
    # To the tangent plane of the curved triangle, so that a thin wall's two faces keep their order.
    normals = skin.normals[triangles]
    heights = dots(skin.position(triangles, weights[inside]) - points[lines], normals)
    return Hits(lines, triangles, heights / (normals @ direction))
