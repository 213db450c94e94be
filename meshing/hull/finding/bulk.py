"""Roughly where the hull is in its file, before anything is sewn or known of the axes."""

import numpy as np
from scipy.spatial import KDTree

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.skin import Skin, groups, sums

_TOUCHING = 1e-4
"""Of the file's size."""
_BULKY = 0.2
"""Of the bulkiest body's bulk."""


def bulky(skin: Skin, bodies: Indices) -> Mask:
    """For each body, whether it is a hull or a large part of one.

    A hull looks large from two sides. A sail, a keel or a plane of water does so from one only.
    """
    bulks = np.median(sums(bodies, np.abs(skin.normals) * skin.areas[:, None]), axis=1)
    if bulks.max() < 1e-3 * skin.areas.sum():
        bulks = np.asarray(np.bincount(bodies, skin.areas), float)
    return np.asarray(bulks >= _BULKY * bulks.max())


def bulk_of(skin: Skin) -> Skin:
    """The bulky ones among the bodies that faces make by touching."""
    loose = np.unique(skin.starts[skin.open_sides])
    close = KDTree(skin.points[loose]).query_pairs(_TOUCHING * skin.size, output_type="ndarray")
    first, second = np.hstack([[skin.starts, skin.ends], loose[close].T])
    bodies = groups(len(skin.points), first, second)[skin.vertices[:, 0]]
    return skin.subset(bulky(skin, bodies)[bodies])


def boxes(skin: Skin, labels: Indices) -> Floats:
    """(labels, 2, 3): the least and the greatest x, y and z under each label."""
    found = np.full((labels.max() + 1, 2, 3), np.inf) * [[1], [-1]]
    np.minimum.at(found[:, 0], labels, skin.corners.min(axis=1))
    np.maximum.at(found[:, 1], labels, skin.corners.max(axis=1))
    return np.asarray(found)
