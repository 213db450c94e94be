"""A bulkhead's shape: the hull's section at its place, closed across an open top."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from meshing.arrays import Floats
from meshing.hull.errors import HullError
from meshing.hull.network import Line, Network

_STEEP = np.cos(np.radians(45.0))
_OUTER = 0.75
"""Of the half beam. Steep plating further in is that of a cabin or a cockpit."""
_LEAST_FILL = 0.5
"""Of the area round all its points. An outline that holds less has not been closed rightly."""
_LEAST_MM = 100.0


@dataclass(frozen=True, eq=False)
class BulkheadShape:
    outline: Floats
    """(n, 3), closed."""
    area: float
    centre: Floats
    depth: float
    """From the bottom to the deck edge."""
    width: float
    height: float


def bulkhead_shape(
    network: Network, numbers: Sequence[int], x: float, sheer: Floats
) -> BulkheadShape:
    """`numbers` are those of its lines. Raises HullError if they enclose next to nothing."""
    lines = [network.lines[number] for number in numbers]
    points = np.vstack([np.empty((0, 3)), *(line.points for line in lines)])[:, 1:]
    if not lines or np.ptp(points, axis=0).min() < _LEAST_MM:
        raise HullError(
            f"the hull has no section there that is {_LEAST_MM:g} mm wide and deep. Move it "
            "away from the hull's end, or from the frame or bulkhead beside it."
        )
    section = _closed([_in_section(network, line) for line in lines])
    is_steep = np.concatenate([np.abs(line.normals[..., 2]).min(axis=1) < _STEEP for line in lines])
    is_side = is_steep & (np.abs(points[:, 0]) > _OUTER * np.abs(points[:, 0]).max())
    bottom, top = points[:, 1].min(), points[is_side if is_side.any() else ..., 1].max()
    if len(sheer):  # Much flare or tumblehome hides the top of the side.
        top = np.clip(np.interp(x, *sheer.T), top, points[:, 1].max())
    outline = np.insert(shapely.get_coordinates(section.exterior.simplify(0.2)), 0, x, axis=1)
    centre = np.insert(shapely.get_coordinates(section.centroid)[0], 0, x)
    width, height = np.ptp(points, axis=0).tolist()
    depth = max(float(top - bottom), _LEAST_MM)
    return BulkheadShape(outline, section.area, centre, depth, width, height)


def _in_section(network: Network, line: Line) -> shapely.LineString:
    start, end = network.nodes[list(line.ends)]
    return shapely.LineString(np.vstack([start, line.points[1:-1], end])[:, 1:])


def _closed(lines: list[shapely.LineString]) -> shapely.Polygon:
    joined = shapely.line_merge(shapely.MultiLineString(lines))
    rings = (shapely.get_coordinates(part) for part in shapely.get_parts(joined))
    areas = [shapely.Polygon(ring).buffer(0) for ring in rings if len(ring) > 3]
    whole, around = shapely.union_all(areas), joined.convex_hull.buffer(1e-6)
    if isinstance(whole, shapely.Polygon) and whole.area > _LEAST_FILL * around.area:
        return shapely.Polygon(whole.exterior)
    return around
