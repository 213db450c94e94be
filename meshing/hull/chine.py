"""Which of a hull's plating lies below its chine."""

import numpy as np
import shapely

from meshing.arrays import Floats, Mask
from meshing.hull.cutting import Part, parts_of
from meshing.hull.lines import frame_line
from meshing.hull.skin import CORNER, ROUND, SEAM, Skin

_STATIONS = 200
_FACES_DOWN = -0.35
"""The upward part of the normal of a bottom with 70° of deadrise."""
_ROUNDS_EVERY = 5
_TIGHT, _LEAST_TURN = 0.06, np.radians(30.0)
"""A rounded chine turns by that much within this share of the girth to either side."""
_FLAT = -0.8
_TURNED_DOWN = 0.2
"""Of the chine's half-beam: how far a chine flat's inner edge may lie above its outer one."""


def below_chine(skin: Skin) -> Mask:
    """For each triangle. A chine that fades out is carried on level; with none, all are false."""
    line = chine_line(skin)
    if not len(line):
        return np.zeros(len(skin), dtype=bool)
    # Where it has faded, a spray rail or a keel bar lower down is the only corner left.
    line[:, 2] = np.maximum.accumulate(line[:, 2])
    x, y, z = skin.centres.T
    half_beam, height = (np.interp(x, line[:, 0], line[:, axis]) for axis in (1, 2))
    # Beyond its ends, steep plating inboard of it is only a side that narrows.
    steepest = np.where((line[0, 0] <= x) & (x <= line[-1, 0]), _FACES_DOWN, _FLAT)
    is_under = (skin.normals[:, 2] < steepest) & (np.abs(y) < 1.02 * half_beam)
    return np.asarray(z < height + _TURNED_DOWN * half_beam * is_under)


def chine_line(skin: Skin) -> Floats:
    """(n, 3), aft to forward: the corner that stands furthest out from each frame line's diagonal.

    A spray rail or a knuckle is nearer to that line, which runs from the keel to the sheer. Where
    there is no corner, a tight round does for one.
    """
    is_fold = np.isin(skin.marks.ravel()[skin.pairs[0]], (SEAM, CORNER, ROUND))
    pairs = skin.pairs[:, is_fold]
    first, second = (skin.normals_along(sides) for sides in pairs)
    on_shell = (parts_of(first) == Part.SHELL) & (parts_of(second) == Part.SHELL)
    corners = pairs[0, on_shell & (np.minimum(first[:, 2], second[:, 2]) < _FACES_DOWN)]
    is_corner = np.isin(np.arange(skin.marks.size), corners)
    starts, chords = skin.corners.reshape(-1, 3), skin.chords
    found = []
    stern, bow = skin.bounds[:, 0]
    for number, x in enumerate(np.linspace(stern, bow, 2 * _STATIONS + 1)[1::2]):
        crossing = np.flatnonzero((starts[:, 0] < x) != (starts[:, 0] + chords[:, 0] < x))
        points = skin.along(crossing, (x - starts[crossing, 0]) / chords[crossing, 0])
        points[:, 1] = np.abs(points[:, 1])
        y, z = points[:, 1:].T
        # The keel and the stem are corners too.
        chosen = np.flatnonzero(is_corner[crossing] & (y > 0.1 * y.max(initial=0.0)))
        if len(chosen):
            outward = y * np.ptp(z) - z * y.max()
            found.append([x, *points[chosen[outward[chosen].argmax()], 1:]])
        elif number % _ROUNDS_EVERY == 0:
            found += [[x, *point] for point in _rounded_chine(frame_line(skin, x, halvings=1))]
    return np.array(found)


def _rounded_chine(section: Floats) -> list[Floats]:
    """The middle of the turn from bottom to side, if it is tight."""
    if len(section) < 3:
        return []
    across, up = section[-1] - section[0]
    point, line = section[(section @ (up, -across)).argmax()], shapely.LineString(section)
    girths = line.project(shapely.Point(point)) + line.length * _TIGHT * np.array(
        [-1.2, -1, 1, 1.2]
    )
    if girths[0] < 0 or girths[-1] > line.length:
        return []
    places = shapely.get_coordinates(shapely.line_interpolate_point(line, girths)) @ (1, 1j)
    below, above = np.angle(places[1::2] - places[::2])
    return [point] if above - below > _LEAST_TURN and -np.cos(below) < _FACES_DOWN else []
