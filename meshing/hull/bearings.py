"""A first guess at how a hull lies in its file. The user is told it, and can overrule it."""

import numpy as np
from scipy.spatial import KDTree

from meshing.hull.axes import Axes
from meshing.hull.fitting import cloud_of
from meshing.hull.skin import Skin

_MIRRORED = 0.012
"""Of the length: how far a whole hull's mirror image lies from it, at most, on average."""
_ON_THE_PLANE = 0.08
"""Of the extent across that plane."""


def guessed_axes(bulk: Skin, bow: str | None, up: str | None) -> Axes:
    """With the origin on the centreline. Which end is the bow is for the whole hull to tell."""
    # Of most of the plating, since a mast may be taller than the hull is long.
    extents = np.ptp(np.quantile(cloud_of(bulk).points, [0.15, 0.85], axis=0), axis=0)
    if up:
        extents["xyz".index(up[-1])] = 0.0
    along = "xyz".index(bow[-1]) if bow else int(extents.argmax())
    across, upright = (axis for axis in range(3) if axis != along)
    if up:
        across, upright = (across, upright) if up[-1] == "xyz"[upright] else (upright, across)
    elif _shows_centre_plane(bulk, upright, along) > _shows_centre_plane(bulk, across, along):
        across, upright = upright, across
    up = up or "+-"[_is_upside_down(bulk, upright)] + "xyz"[upright]
    names = (name if len(name) == 2 else f"+{name}" for name in (bow or "xyz"[along], up))
    forward, upward = names
    return Axes(forward, upward, (0.0, _centreline(bulk, across, along), 0.0))


def _shows_centre_plane(bulk: Skin, axis: int, along: int) -> int:
    """2 if it is whole about a plane across `axis`, 1 if it ends on one as a half does, or 0."""
    if _is_mirrored(bulk, axis):
        return 2
    return int(max(_rim_on(bulk, axis, end, along) for end in (0, 1)) > 0.8)


def _is_mirrored(bulk: Skin, axis: int) -> bool:
    points = cloud_of(bulk, 8000).points
    mirrored = points[::8].copy()
    mirrored[:, axis] = bulk.bounds[:, axis].sum() - mirrored[:, axis]
    return bool(np.quantile(KDTree(points).query(mirrored)[0], 0.9) < _MIRRORED * bulk.size)


def _rim_on(bulk: Skin, axis: int, end: int, along: int) -> float:
    """The share of the length over which the plating reaches the plane at that end of `axis`.

    A keel, a stem and a deck's crown all lie in the centre plane, so it is reached everywhere.
    """
    points, (low, high) = cloud_of(bulk, 20_000).points, bulk.bounds
    is_on = np.abs(points[:, axis] - bulk.bounds[end, axis]) < _ON_THE_PLANE * (high - low)[axis]
    stations = (20 * (points[is_on, along] - low[along]) / (high - low)[along]).astype(int)
    return len(np.unique(stations.clip(0, 19))) / 20


def _centreline(bulk: Skin, across: int, along: int) -> float:
    low, high = bulk.bounds[:, across]
    if _is_mirrored(bulk, across):
        middle = (low + high) / 2
        return 0.0 if abs(middle) < 0.005 * (high - low) else float(middle)
    if min(abs(low), abs(high)) < 0.02 * (high - low):
        return 0.0
    reaches = [_rim_on(bulk, across, end, along) for end in (0, 1)]
    is_low = reaches[0] > reaches[1]
    if reaches[0] == reaches[1]:
        # A half hull's side lies away from its centre plane, and weighs that way.
        is_low = np.average(bulk.centres[:, across], weights=bulk.areas) > (low + high) / 2
    plane = low if is_low else high
    # One that stops at its keel bar was most likely drawn about zero.
    return 0.0 if abs(plane) < 0.15 * (high - low) else float(plane)


def _is_upside_down(bulk: Skin, axis: int) -> bool:
    """An open hull, the right way up, has most of its level plating in its lower half."""
    level, heights = bulk.areas * bulk.normals[:, axis] ** 2, bulk.centres[:, axis]
    # By area, since a keel stretches the bounds.
    middle = np.quantile(heights, 0.5, weights=bulk.areas, method="inverted_cdf")
    return bool(level[heights <= middle].sum() < 0.25 * level.sum())
