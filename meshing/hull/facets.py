"""Flat facets bent back on to the smooth surface that they were taken from."""

from dataclasses import replace

import numpy as np

from meshing.arrays import Floats, Indices, Mask
from meshing.hull.creases import HARD_CORNER, LEAST_KNUCKLE
from meshing.hull.errors import HullError
from meshing.hull.orientation import consistent
from meshing.hull.skin import SEAM, SMOOTH, Skin, directions, dots, groups, sums, unmarked

_SAME_POINT = 1e-7
"""Of the hull's size: about the rounding of an STL file's single precision."""
_MOST_FACETING = np.radians(46.0)


def from_facets(triangles: Floats, hard_corner: float | None = None) -> Skin:
    """Folds that stand out stay sharp, as do all of `hard_corner` (radians) or more."""
    step = _SAME_POINT * np.ptp(triangles.reshape(-1, 3), axis=0).max()
    rounded = np.rint(triangles.reshape(-1, 3) / (step or 1.0)).astype(np.int64)
    vertices = np.unique(rounded, axis=0, return_inverse=True)[1].reshape(-1, 3)
    skin = unmarked(vertices, triangles, np.zeros_like(triangles))
    once = np.sort(np.unique(np.sort(vertices, axis=1), axis=0, return_index=True)[1])
    # Needles have no normal to trust. The slits that they leave are sewn later.
    has_width = skin.areas > 2 * step * skin.lengths.reshape(-1, 3).max(axis=1)
    if not has_width.any():
        raise HullError("its facets have no area. Export the hull again.")
    skin = consistent(skin.subset(once[has_width[once]]))

    # Below the usual limit, the facets of a round bilge would each become a supported panel.
    sharp = _sharp_pairs(skin, max(hard_corner or _MOST_FACETING, HARD_CORNER))
    marks = np.full(skin.marks.size, SMOOTH)
    marks[skin.pairs[:, sharp]] = SEAM
    bulges = _bulges(skin, skin.pairs[:, ~sharp])
    sags = np.linalg.norm(bulges, axis=2).max(axis=1)
    return replace(skin, bulges=bulges, marks=marks.reshape(-1, 3), sags=sags)


def _sharp_pairs(skin: Skin, always: float) -> Mask:
    """Faceting folds a surface again and again in one sense. A knuckle or a chine stands alone."""
    first, second = skin.pairs
    normals, along = skin.normals[skin.pairs // 3], directions(skin.chords[first])
    folds = np.arctan2(dots(np.cross(*normals), along), dots(*normals))
    # Each vertex's folds as one tensor, so that a direction picks out those along it.
    gentle = np.where(np.abs(folds) < _MOST_FACETING, folds, 0.0)
    tensors = gentle[:, None, None] * along[:, :, None] * along[:, None, :] / 2
    at_vertices = np.zeros((len(skin.points), 3, 3))
    for ends in (skin.starts[first], skin.starts[second]):
        np.add.at(at_vertices, ends, tensors)
    opposite = skin.vertices[skin.pairs // 3, (skin.pairs + 2) % 3]
    nearby = np.einsum("ni,snij,nj->sn", along, at_vertices[opposite], along) * np.sign(folds)
    stands_out = nearby.max(axis=0, initial=0.0) < np.abs(folds) / 5
    return np.asarray((np.abs(folds) >= always) | (stands_out & (np.abs(folds) > LEAST_KNUCKLE)))


def _bulges(skin: Skin, smooth_pairs: Indices) -> Floats:
    """Each side becomes the parabola that fits the normals at its ends."""
    following = smooth_pairs - smooth_pairs % 3 + (smooth_pairs + 1) % 3
    fans = groups(skin.marks.size, smooth_pairs.ravel(), following[::-1].ravel())
    leaving = directions(skin.chords).reshape(-1, 3, 3)
    angles = np.arccos(np.clip(-dots(leaving, np.roll(leaving, 1, axis=1)), -1, 1))
    # Weighted by area, so that a large flat facet takes no camber from a bilge beside it.
    weighted = (angles * skin.areas[:, None])[..., None] * skin.normals[:, None]
    starts = directions(sums(fans, weighted.reshape(-1, 3)))[fans].reshape(-1, 3, 3)
    ends = np.roll(starts, -1, axis=1)
    # On a rim a normal is one-sided, so the end with more facets round it is trusted alone.
    ranks = np.digitize(np.bincount(fans, angles.ravel()), np.radians([135, 300]))[fans]
    lead = np.sign(ranks.reshape(-1, 3) - np.roll(ranks.reshape(-1, 3), -1, axis=1))[..., None]
    heights = dots((1 - lead) * ends - (1 + lead) * starts, skin.chords.reshape(-1, 3, 3)) / 8
    return heights[..., None] * directions(starts + ends)
