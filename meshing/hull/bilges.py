"""The circles that fit a frame line's bilge and its keel, for the natural-stiffener criteria."""

from dataclasses import dataclass

import numpy as np
import shapely

from meshing.arrays import Floats

_POINTS = 1501
_FITTED_GIRTH = 0.4
"""Radii, to either side of the point where the circle touches."""
_FOLLOWS = 0.005
"""Of the radius: the frame line follows the circle for as long as it stays this near."""


@dataclass(frozen=True, eq=False)
class Round:
    """A circle that touches a frame line at `point`, and follows it over `chord`."""

    point: Floats
    radius: float
    chord: float


def diagonal(curve: Floats) -> float:
    return float(np.linalg.norm(curve[-1] - curve[0]))


def bilge(curve: Floats) -> Round | None:
    """The circle where a frame line runs parallel to its diagonal; None at a corner or a flat."""
    line = _resampled(curve)
    across, up = (curve[-1] - curve[0]) / diagonal(curve)
    found = _circle(line, int((line @ (up, -across)).argmax()))
    return found[0] if found else None


def round_keel(curve: Floats) -> Round | None:
    """The circle inscribed in the bottom of a frame line, on the centreline."""
    if curve[0, 0] > 1.0:
        return None
    line = _resampled(np.vstack([curve[:0:-1] * (-1, 1), curve]))
    found = _circle(line, _POINTS // 2)
    return found[0] if found and found[1].min() > -_FOLLOWS else None


def _resampled(curve: Floats) -> Floats:
    shares = np.linspace(0.0, 1.0, _POINTS)
    points = shapely.line_interpolate_point(shapely.LineString(curve), shares, normalized=True)
    return np.asarray(shapely.get_coordinates(points))


def _circle(line: Floats, touching: int) -> tuple[Round, Floats] | None:
    """Also how far each point of `line` is outside the circle, in radii."""
    girths = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))
    offsets, radius = line - line[touching], girths[-1] / 4
    for _ in range(20):
        near = offsets[np.abs(girths - girths[touching]) < _FITTED_GIRTH * radius]
        if len(near) < 7:
            return None
        design = np.column_stack([2 * near, np.ones(len(near))])
        *centre, rest = np.linalg.lstsq(design, (near**2).sum(axis=1))[0]
        before, radius = radius, float(np.sqrt(rest + np.dot(centre, centre)))
        if abs(radius / before - 1) < 0.01:
            break
    outside = np.linalg.norm(offsets - centre, axis=1) / radius - 1
    strays = np.flatnonzero(np.abs(outside) > _FOLLOWS)
    ahead = line[min(touching + 5, _POINTS - 1)] - line[max(touching - 5, 0)]
    is_convex = ahead[0] * centre[1] - ahead[1] * centre[0] > 0
    if touching in strays or not is_convex or abs(radius / before - 1) >= 0.01:
        return None
    first = strays[strays < touching].max(initial=-1) + 1
    last = strays[strays > touching].min(initial=_POINTS) - 1
    chord = min(float(np.linalg.norm(line[last] - line[first])), 2 * radius)
    return (Round(line[touching], radius, chord), outside) if chord else None
