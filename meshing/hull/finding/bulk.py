"""Roughly where the hull is in its file, before anything is sewn or known of the axes."""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.skin import Skin, groups, sums

_TOUCHING = 1e-4
"""Of the file's size."""
_BULKY = 0.2
"""Of the bulkiest body's bulk."""
_SPAR = 0.04
"""The most width of a mast or a rail, over its length."""
_SAMPLES, _SLICES = 10_000, 40
_SPARSE = 0.1
"""Of a usual slice's plating: a slice with less holds only a mast or a bowsprit."""


def bulky(skin: Skin, bodies: Indices) -> Mask:
    """For each body, whether it is a hull or a large part of one.

    A hull looks large from two sides. A sail, a keel or a plane of water does so from one only.
    """
    bulks = np.median(sums(bodies, np.abs(skin.normals) * skin.areas[:, None]), axis=1)
    _, width, length = np.sort(np.ptp(boxes(skin, bodies), axis=1)).T
    bulks[width < _SPAR * length] = 0.0
    if bulks.max() < 1e-3 * skin.areas.sum():
        bulks = np.asarray(np.bincount(bodies, skin.areas), float)
    return np.asarray(bulks >= _BULKY * bulks.max())


def bulk_of(skin: Skin) -> Skin:
    """The bulky ones among the bodies that faces make by touching, without their spars."""
    loose = np.unique(skin.starts[skin.open_sides])
    close = KDTree(skin.points[loose]).query_pairs(_TOUCHING * skin.size, output_type="ndarray")
    first, second = np.hstack([[skin.starts, skin.ends], loose[close].T])
    bodies = groups(len(skin.points), first, second)[skin.vertices[:, 0]]
    skin = skin.subset(bulky(skin, bodies)[bodies])
    points, is_inside = skin.position(*skin.spread(_SAMPLES)), np.ones(len(skin), dtype=bool)
    for axis in np.flatnonzero(np.ptp(points, axis=0) > _TOUCHING * skin.size):
        counts, ends = np.histogram(points[:, axis], _SLICES)
        usual = np.quantile(counts, 0.3, weights=counts, method="inverted_cdf")
        first, last = np.flatnonzero(counts > _SPARSE * usual)[[0, -1]]
        margin, places = 2 * (ends[1] - ends[0]), skin.corners[..., axis]
        is_inside &= places.min(axis=1) >= ends[first] - margin
        is_inside &= places.max(axis=1) <= ends[last + 1] + margin
    return skin.subset(is_inside) if skin.areas[is_inside].sum() > skin.areas.sum() / 2 else skin


def boxes(skin: Skin, labels: Indices) -> Floats:
    """(labels, 2, 3): the least and the greatest x, y and z under each label."""
    found = np.full((labels.max() + 1, 2, 3), np.inf) * [[1], [-1]]
    np.minimum.at(found[:, 0], labels, skin.corners.min(axis=1))
    np.maximum.at(found[:, 1], labels, skin.corners.max(axis=1))
    return np.asarray(found)
