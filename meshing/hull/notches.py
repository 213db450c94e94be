"""A piece of plating's outline, without the re-entrant corners that facets and cuts leave in it.

The stress at such a corner grows without limit, so no panel that has one can pass. A shallow notch
is filled, which only widens the panel. A deep one, as at a cabin's corner, is real and stays.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices
from meshing.hull.errors import HullError
from meshing.hull.outlines import STATIONS, outline_of
from meshing.model.corners import has_inward_corner
from meshing.model.faults import outline_faults
from meshing.model.shapes import Hole, Outline, Shape

_SHALLOW_SHARE, _SHALLOW_MM = 0.1, 50.0
"""A notch is shallow within the greater: the share is of the panel's width."""
_CROSSED = "its outline touches or crosses itself. Move a stringer or a frame"


def shape_within(rings: list[Floats], marks: list[Indices]) -> tuple[Shape, list[int], float]:
    """A flat shape, the mark of each side of its outline, and its rough width.

    Each ring is (edges, stations, 2), and the first is the outer one.
    """
    rough = shapely.Polygon(rings[0].reshape(-1, 2))
    width = 3 * rough.area / rough.length
    outline, supports = outline_of(rings[0], marks[0], width)
    if not _is_sound(outline) or has_inward_corner(outline):
        outline, supports = _without_notches(rings[0], marks[0], width)
    holes = []
    for ring, own in zip(rings[1:], marks[1:], strict=True):
        opening = shapely.Polygon(ring.reshape(-1, 2))
        # Smaller ones are what sewing leaves where several faces meet.
        if opening.area > 1e-4 * width**2:
            holes.append(Hole(outline_of(ring, own, np.sqrt(opening.area))[0]))
    if not all(map(_is_sound, (outline, *(hole.outline for hole in holes)))):
        raise HullError(_CROSSED)
    return Shape(outline, holes=tuple(holes)), supports, width


def _is_sound(outline: Outline) -> bool:
    return len(outline.segments) >= 3 and not any(outline_faults("", outline))


def _without_notches(ring: Floats, marks: Indices, width: float) -> tuple[Outline, list[int]]:
    plan = shapely.Polygon(ring.reshape(-1, 2))
    is_ccw = plan.exterior.is_ccw
    sound = shapely.make_valid(plan, method="structure", keep_collapsed=False)
    shallow = max(_SHALLOW_SHARE * width, _SHALLOW_MM)
    reach = sound.buffer(shallow)
    filled = sound.convex_hull
    if not reach.contains(filled):
        # As far as a ball of the panel's width, rolled round the outside, leaves them empty.
        rolled = sound.buffer(width, quad_segs=32).buffer(-width, quad_segs=32)
        notches = shapely.get_parts(rolled.difference(sound)).tolist()
        fills = [notch.buffer(1e-4 * width) for notch in notches if reach.contains(notch)]
        filled = max(shapely.get_parts(shapely.union_all([sound, *fills])), key=shapely.area)
    [rim, *_] = shapely.get_rings(shapely.orient_polygons(filled, exterior_cw=not is_ccw))
    points = shapely.get_coordinates(rim.simplify(3e-4 * width))
    edges = points[:-1, None] + STATIONS[:, None] * np.diff(points, axis=0)[:, None]
    # One mark for all, since a change of support in a smooth side would be a corner again.
    outline = outline_of(edges, np.zeros(len(edges), dtype=np.intp), width)[0]
    middles = [
        side.points[len(side.points) // 2 - 1 :][:2].mean(axis=0) for side in outline.segments
    ]
    return outline, marks[KDTree(ring[:, 2]).query(middles)[1]].tolist()
